"""Masks and label maps of a user."""

import numpy as np
import pytest
from PIL import Image

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.api.measuring import measure_labels

COUNTS = ("objects", "regions", "components", "area", "perimeter")


def six_squares():
    labels = np.zeros((48, 64), np.uint8)
    for k in range(6):
        labels[4 + 20 * (k // 3) :, 4 + 20 * (k % 3) :][:8, :8] = 10 * (k + 1)
    return labels


def counts(maps):
    found = measure_labels(maps, statistics=["objects", "components"])
    return [float(found[key].value) for key in COUNTS]


def test_six_objects_are_six_in_any_file(tmp_path):
    labels = six_squares()
    colours = np.dstack([labels, labels // 2, labels * 0])
    palette = Image.fromarray(labels)
    palette.putpalette([255, 255, 255] + [k % 251 for k in range(765)])
    pictures = {
        "grey.png": Image.fromarray(labels),
        "deep.tif": Image.fromarray(labels.astype(np.uint16) * 1000),
        "palette.png": palette,
        "colour.png": Image.fromarray(colours),
        "clear.png": Image.fromarray(np.dstack([colours, (labels > 0) * np.uint8(255)])),
    }
    for name, picture in pictures.items():
        picture.save(tmp_path / name)
        assert counts(tmp_path / name) == [6, 6, 6, 6 * 64, 6 * 36], name
    assert counts(-labels.astype(float)) == [6, 6, 6, 6 * 64, 6 * 36]
    assert counts(labels > 0) == [1, 6, 6, 6 * 64, 6 * 36]


def test_objects_that_touch_are_one_component_and_a_cut_one_is_two_regions():
    labels = six_squares()
    labels[4:12, 12:24], labels[24:32, 7] = 10, 0
    assert counts(labels)[:3] == [6, 7, 6]


def test_a_disk_has_its_width_and_border():
    y, x = np.indices((200, 200)) - 99.5
    found = measure_labels(np.hypot(x, y) < 60, statistics="components")
    assert found["width"].value == pytest.approx(np.pi * 60 / 2, rel=0.02)
    assert found["border_length"].value == pytest.approx(2 * np.pi * 60, rel=0.02)


def test_a_border_is_followed_under_a_band_of_void_but_not_under_random_holes(rng):
    radii = np.hypot(*np.indices((200, 200)) - 99.5)
    for void, is_hidden in [(abs(radii - 60) < 1.5, True), (rng.random(radii.shape) < 0.2, False)]:
        found = measure_labels(np.where(void, 255, radii < 60), ignore=255, statistics="components")
        assert found["border_length"].value == pytest.approx(2 * np.pi * 60, rel=0.05)
        assert ("midway" in found.notes[-1]) == is_hidden


@pytest.mark.parametrize("degrees", [0, 10, 22.5, 45])
def test_a_square_has_nearly_its_border_at_any_angle(degrees):
    y, x = np.indices((400, 400)) - 199.5
    turned = (x + 1j * y) * np.exp(1j * np.radians(degrees))
    square = np.maximum(abs(turned.real), abs(turned.imag)) < 50
    found = measure_labels(square, statistics="components")
    # Crofton's formula in four directions, for the exact square
    exact = np.pi * 100 * np.abs(np.cos(np.radians(degrees + 45 * np.arange(4)))).sum() / 2
    assert found["border_length"].value == pytest.approx(exact, rel=0.01)
    assert exact == pytest.approx(400, rel=0.053)


@pytest.mark.parametrize("masked", [0, 0.1])
def test_a_poisson_line_mosaic_gives_its_theory(masked, rng):
    model = catalog.model("poisson_line", {"intensity": 0.05})
    maps = np.array([model.sample((128, 128), rng, labels=True)["colours"] for _ in range(12)])
    found = measure_labels(np.where(rng.random(maps.shape) < masked, np.nan, 7.0 * maps))
    assert found.curves["classes"]["labels"] == [0, 7, 14]
    same, steps = found.curves["same_label"], found.curves["transitions"]
    assert same["w"].value[:9] == pytest.approx(np.exp(-0.1 * same["lags"][:9]), abs=0.05)
    matrices = found.theory["transitions"]["matrix"]
    assert steps["matrix"].value == pytest.approx(matrices, abs=0.04)
    assert found["width"].value == pytest.approx(found.theory["width"], rel=0.05)
    assert not found.tests["random_mosaic"].failed


def test_stripes_are_no_random_mosaic(rng):
    stripes = np.repeat(rng.integers(3, size=32), 8) * np.ones((256, 1), int)
    assert "direction" in measure_labels(stripes).tests["random_mosaic"].failed


def test_holes_cut_no_object(rng):
    holed = np.ma.array(six_squares(), mask=rng.random((48, 64)) < 0.1)
    assert counts(holed)[:3] == [6, 6, 6]
    assert counts(holed)[3] == pytest.approx(6 * 64, rel=0.05)


def test_a_row_of_cells_has_the_components_of_a_chain():
    cells = np.repeat(np.arange(1, 401), 2) * np.ones((8, 1), int)
    found = measure_labels(cells, statistics="graph_components", graph_components={"p": 0.3})
    assert found["components"].value == pytest.approx(400 * 0.3 - 399 * 0.09, rel=0.05)


def test_pictures_are_not_taken_for_labels(tmp_path, rng):
    Image.fromarray(six_squares()).save(tmp_path / "mask.png", "JPEG")
    with pytest.raises(InputError, match="JPEG"):
        measure_labels(tmp_path / "mask.png")
    with pytest.raises(InputError, match="whole numbers"):
        measure_labels(rng.random((20, 20)))
    assert "picture" in measure_labels(rng.integers(255, size=(20, 20))).notes[-1]


def test_runs_and_windows_of_a_map_are_counted():
    labels = np.zeros((24, 24), np.uint8)
    labels[1:14, [10, 12]], labels[0, 10:13] = 1, 1  # an arch whose top is outside the window
    labels[16:18, [2, 4, 6]], labels[18, 2:7] = 7, 9  # a comb, whose back joins three teeth
    keys = {"statistics": ["run_components", "window_counts"], "window_counts": {"margin": 1}}
    found = measure_labels(labels, **keys)
    counts = [found[f"components_{way}"].value for way in ("cut", "joined", "first_pixel", "whole")]
    assert counts == [3, 2, 1, 1]
    touched = found.curves["run_components"]["touched"].value
    assert touched[[0, 4]].tolist() == [1, 3] and np.isnan(touched[1:4]).all()
    with pytest.raises(InputError, match="no masked pixels"):
        measure_labels(np.where(labels == 9, np.nan, labels), **keys)
