"""`colours`: photographs, folders, lists, arrays and the built-in law."""

import tempfile
import tracemalloc

import numpy as np
import pytest
from PIL import Image

import leafmosaic
from leafmosaic import InputError
from leafmosaic._shared import catalog
from leafmosaic._shared.parameters import from_spec
from leafmosaic.models.colours import law, photographs, source

LEAVES = {"r_min": 1, "r_max": 6, "supersample": 1, "rng": 0}


def leaves(colours, count=None):
    return leafmosaic.sample("dead_leaves", 16, count=count, colours=colours, **LEAVES)


def photograph(red, side=8):
    """Its red tells which photograph a colour is from."""
    pixels = np.random.default_rng(red).integers(256, size=(side, side, 3), dtype=np.uint8)
    pixels[..., 0] = red
    return pixels


def album(folder, count, side=8):
    folder.mkdir(exist_ok=True)
    for red in range(count):
        Image.fromarray(photograph(red, side)).save(folder / f"{red:03}.bmp")
    return sorted(folder.iterdir())


def test_each_image_takes_one_photograph_however_they_are_given(tmp_path):
    paths = album(tmp_path, 3)
    (tmp_path / "notes.txt").write_text("no image")
    images = leaves(tmp_path, 30)
    reds = np.rint(images[..., 0] * 255).reshape(30, -1)
    assert (reds == reds[:, :1]).all() and set(reds[:, 0]) == {0, 1, 2}
    for image, red in zip(images, reds[:, 0].astype(int), strict=True):
        own = (photograph(red) / np.float32(255)).reshape(-1, 3)
        assert set(map(tuple, image.reshape(-1, 3))) <= set(map(tuple, own))
    arrays = [photograph(red) for red in range(3)]
    for same in (paths, [str(tmp_path)], arrays, np.stack(arrays)):
        np.testing.assert_array_equal(leaves(same, 30), images)


def test_one_photograph_gives_the_same_images_in_any_form(tmp_path):
    (path,), pixels = album(tmp_path, 1), photograph(0)
    forms = [tmp_path, [path], pixels, [pixels], pixels.tolist(), pixels.reshape(-1, 3)]
    for same in (
        *forms,
        pixels / np.float32(255),
        pixels * np.uint16(257),
        Image.fromarray(pixels),
    ):
        np.testing.assert_array_equal(leaves(same), leaves(path))


@pytest.mark.parametrize("white", [1, 1.0, 255])
def test_a_list_of_colours_is_used_as_it_is_and_can_be_stored(white):
    colours = [[0, 0, white], [white, 0, 0]]
    assert np.unique(leaves(colours).reshape(-1, 3), axis=0).tolist() == [[0, 0, 1], [1, 0, 0]]
    stored = catalog.model("dead_leaves", {"colours": colours}).spec()
    assert stored["colours"] == [[0, 0, 1], [1, 0, 0]] and from_spec(stored).spec() == stored


def test_a_photograph_is_decoded_once_until_it_changes(tmp_path, monkeypatch):
    paths, decoded, decode = album(tmp_path, 3), [], photographs._decode
    monkeypatch.setattr(photographs, "_decode", lambda path: decoded.append(path) or decode(path))
    leaves(tmp_path, 30)
    assert sorted(decoded) == paths
    Image.fromarray(photograph(255, 9)).save(paths[0])
    assert leaves(tmp_path, 30)[..., 0].max() == 1 and len(decoded) == 4


def test_no_temporary_folder_is_needed(tmp_path, monkeypatch):
    album(tmp_path, 3)
    expected = leaves(tmp_path, 5)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    monkeypatch.setattr(photographs, "_shelf", photographs._shelf.__wrapped__)
    np.testing.assert_array_equal(leaves(tmp_path, 5), expected)


def test_memory_does_not_grow_with_the_folder(tmp_path, rng):
    def held(count):
        album(tmp_path / str(count), count, side=130)
        tracemalloc.start()
        for _ in range(2 * count):
            source.for_image(str(tmp_path / str(count)), rng)
        kept = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        return kept

    assert held(40) < held(4) + 2 * 6 * photographs.KEPT


def test_thinning_keeps_the_shares_of_colours():
    colours = np.zeros((10**5, 3), np.float32)
    colours[::4] = 1
    assert photographs.widened(photographs.thinned(colours)).mean() == pytest.approx(0.25, abs=0.01)


def law_of(colours):
    """The nine parameters of the built-in law, for one image's colours."""
    along = np.arcsin(2 * colours.astype(float) - 1) @ law.AXES.T
    (_, a, b), (_, _, c), _ = np.corrcoef(along.T)
    partial = (c - a * b) / np.sqrt((1 - a**2) * (1 - b**2))
    return [along.mean(axis=0), np.log(along.std(axis=0)), np.arctanh([a, b, partial])]


def test_the_built_in_law_draws_its_parameters(rng):
    images = [source.for_image("builtin", rng)(rng, 500) for _ in range(300)]
    assert np.min(images) >= 0 and np.max(images) <= 1
    found = np.array([law_of(colours) for colours in images])
    assert (abs(found.mean(axis=0) - law.MEANS) < 0.3 * law.SPREADS).all()  # 5 errors, for clipping
    np.testing.assert_allclose(found.std(axis=0), law.SPREADS, rtol=0.2)


def test_the_built_in_law_is_that_of_the_photographs(shared_data):
    paths = source.files(str(shared_data / "bsds"))
    found = np.array([law_of(photographs.all_colours(path)[::7]) for path in paths])
    np.testing.assert_allclose(found.mean(axis=0), law.MEANS, atol=0.006)
    np.testing.assert_allclose(found.std(axis=0, ddof=1), law.SPREADS, atol=0.006)


@pytest.mark.parametrize(
    ("colours", "cause"),
    [
        (np.zeros((3, 200, 200)), "Channels come last"),
        (np.zeros(5000), r"shape \(5000,\)"),
        (np.zeros((0, 3)), "shape"),
        (np.full((50, 50, 3), np.nan), "no opaque pixel"),
        (np.linspace(-1, 1, 7500).reshape(50, 50, 3), "black must be 0"),
        (np.zeros((50, 50, 3), complex), "complex"),
        ([], "empty"),
        ("", "empty"),
        (["a.jpg", 3], "either paths or numbers"),
        ([[1, 2, 3], [4]], "shape"),
        (7, "not int"),
        ({"a": 1}, "not dict"),
        (["absent.jpg", "b.jpg"], "absent.jpg"),
        ("built-in", "'builtin'"),
    ],
)
def test_bad_colours_get_a_short_error(colours, cause):
    with pytest.raises(InputError, match=cause) as error:
        leaves(colours)
    assert len(str(error.value)) < 250
