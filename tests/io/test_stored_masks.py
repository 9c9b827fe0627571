"""Masks, label maps and volumes give back what they store, however they were saved."""

import tempfile
import warnings
from pathlib import Path

import numpy as np
import pytest
import tifffile
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from leafmosaic._shared.errors import InputError
from leafmosaic.api.measuring import measure_images, measure_labels, read_image
from leafmosaic.io import series
from leafmosaic.io.label_maps import Maps
from leafmosaic.io.table_options import TableOptions
from leafmosaic.io.tally import Tally

seeds = st.integers(0, 2**32).map(np.random.default_rng)
sides = st.integers(16, 23)
few = settings(max_examples=4)
RAMP = np.arange(256).repeat(3).reshape(256, 3)
COLOURS = np.random.default_rng(0).permuted(RAMP, axis=0)


def tiff(**options):
    def write(path, array):
        with warnings.catch_warnings(action="ignore"):
            tifffile.imwrite(path, array, **options)

    return write


def pillow(**options):
    return lambda path, array: Image.fromarray(array).save(path, **options)


def paletted(palette, **options):
    def write(path, array):
        image = Image.fromarray(array.astype(np.uint8))
        image.putpalette(palette.astype(np.uint8).tobytes())
        image.save(path, **options)

    return write


def labels_of(data, **options):
    read = Tally()
    return list(Maps(data, read, **options)), " ".join(read.notes)


def volumes_of(data, **options):
    read = Tally()
    samples = series.samples(data, "volume", "auto", read, TableOptions(), **options)
    return [sample["image"] for sample in samples], " ".join(read.notes)


MASKS = {
    "bool.tif": tiff(),
    "black_is_zero.tif": tiff(photometric="minisblack"),
    "fax.tif": pillow(compression="group4"),
    **{f"one_bit.{suffix}": pillow() for suffix in ("png", "pbm", "bmp")},
    "white_is_zero.tif": lambda path, a: tiff(photometric="miniswhite")(path, a.view(np.uint8)),
    "inverted.png": paletted(255 - RAMP[[0, 255]]),
    "inverted.gif": paletted(255 - RAMP[[0, 255]]),
    "bool.npy": np.save,
}
MAPS = {
    **{
        f"{name}.{suffix}": paletted(palette, **{"optimize": False} if suffix == "gif" else {})
        for name, palette in {"inverted": 255 - RAMP, "white": RAMP.clip(0, 1) * 255}.items()
        for suffix in ("png", "tif", "bmp", "gif")
    },
    "colours.png": paletted(COLOURS),
    "dim.png": paletted(RAMP * 3 % 256),
    **{f"grey.{suffix}": pillow() for suffix in ("png", "tif", "gif", "pgm")},
    "white_is_zero.tif": tiff(photometric="miniswhite"),
    "imagej.tif": tiff(imagej=True, colormap=(COLOURS.T * 257).astype(np.uint16)),
    "floats.tif": lambda path, a: tiff()(path, a.astype(np.float32)),
}


@pytest.mark.parametrize("name", MASKS)
@few
@given(rng=seeds, rows=sides, columns=sides, share=st.floats(0.1, 0.9))
def test_a_mask_comes_back_as_a_map_an_image_and_a_volume(name, rng, rows, columns, share):
    volume = rng.random((16, rows, columns)) < share
    volume[5], volume[6] = False, True
    with tempfile.TemporaryDirectory() as folder:
        for k, mask in enumerate(volume):
            MASKS[name](Path(folder, f"{k}_{name}"), mask)
        first = Path(folder, f"0_{name}")
        np.testing.assert_array_equal(labels_of(first)[0][0]["labels"], volume[0])
        np.testing.assert_array_equal(labels_of(first, ground=1)[0][0]["labels"], ~volume[0])
        np.testing.assert_array_equal(read_image(first), volume[0])
        if "gif" not in name:  # Pillow renumbers the palette of a blank slice
            np.testing.assert_array_equal(volumes_of(folder)[0][0] > 0, volume)


@pytest.mark.parametrize("name", MAPS)
@few
@given(rng=seeds, rows=sides, columns=sides, count=st.integers(3, 40))
def test_a_label_map_comes_back(name, rng, rows, columns, count):
    names = rng.choice(256, count, replace=False).astype(np.uint8)
    labels = rng.choice(names, (rows, columns))
    labels.flat[:2] = names[:2]
    with tempfile.TemporaryDirectory() as folder:
        MAPS[name](path := Path(folder, name), labels)
        np.testing.assert_array_equal(labels_of(path)[0][0]["labels"], labels)
        ((found,), _) = labels_of(path, ground=names[0], ignore=names[1])
    np.testing.assert_array_equal(found["known"], labels != names[1])
    np.testing.assert_array_equal(found["labels"] == 0, np.isin(labels, names[:2]))
    assert len(np.unique(found["labels"])) == len(np.unique(labels)) - 1


def test_a_photograph_keeps_the_colours_of_its_palette(tmp_path, rng):
    indices = rng.integers(1, 255, (20, 20))
    for palette in (COLOURS, 255 - RAMP):
        paletted(palette)(tmp_path / "palette.png", indices)
        Image.fromarray(palette[indices].astype(np.uint8)).save(tmp_path / "plain.png")
        np.testing.assert_array_equal(*map(read_image, tmp_path.iterdir()))


def test_a_mask_in_the_alpha_channel_alone(tmp_path, rng):
    mask = rng.random((20, 20)) < 0.3
    for grey in (0, 255):
        pixels = np.dstack([np.full((20, 20, 3), grey), 255 * mask]).astype(np.uint8)
        Image.fromarray(pixels).save(tmp_path / "a.png")
        np.testing.assert_array_equal(labels_of(tmp_path)[0][0]["labels"], mask)


AXES = [
    *((axes, {"imagej": True}) for axes in ("ZC", "TZ", "TZC", "TC")),
    ("ZC", {"imagej": True, "truncate": True}),
    *((axes, {"ome": True}) for axes in ("ZC", "CZ", "ZT", "CZT")),
    *((axes, {"photometric": "minisblack"}) for axes in ("ZC", "TZ")),
]


@pytest.mark.parametrize(("axes", "options"), AXES)
@few
@given(rng=seeds, depth=sides, others=st.integers(2, 4))
def test_the_axes_of_a_tiff_are_read(axes, options, rng, depth, others):
    along = axes.index("Z" if "Z" in axes else "T")
    shape = [depth if k == along else others for k in range(len(axes))]
    array = rng.integers(1, 999, (*shape, 16, 17), np.uint16)
    with tempfile.TemporaryDirectory() as folder:
        tiff(metadata={"axes": axes + "YX"}, **options)(Path(folder, "a.tif"), array)
        (volumes, notes), (maps, map_notes) = volumes_of(folder), labels_of(folder)
    np.testing.assert_array_equal(volumes, np.moveaxis(array, along, -3).reshape(-1, depth, 16, 17))
    np.testing.assert_array_equal([own["labels"] for own in maps], array.reshape(-1, 16, 17))
    assert f"({axes})" in notes and f"({axes})" in map_notes


@pytest.mark.parametrize("count", [2, 3, 4])
@pytest.mark.parametrize("options", [{}, {"imagej": True}, {"compression": "zlib"}])
def test_a_tiff_that_was_not_told_its_axes(count, options, tmp_path, rng):
    array, path = rng.integers(9, size=(count, 16, 17, 18), dtype=np.uint16), tmp_path / "a.tif"
    for stored in (array, array.swapaxes(0, 1)):
        tiff(**options)(path, stored)
        np.testing.assert_array_equal(volumes_of(path)[0], array)
    tiff(**options)(path, array[0])
    np.testing.assert_array_equal(volumes_of(path)[0], array[:1])
    tiff(**options)(path, array[:, 0])
    np.testing.assert_array_equal([own["labels"] for own in labels_of(path)[0]], array[:, 0])
    tiff(**options)(path, np.float32(array[:, 0]))
    assert measure_images(path, statistics="contrast").read.images == count


def test_series_are_volumes_but_pages_written_one_by_one_are_slices(tmp_path, rng):
    array = rng.integers(999, size=(2, 16, 17, 18), dtype=np.uint16)
    for name, pieces in {"two.ome.tif": array, "pages.tif": array[0]}.items():
        with tifffile.TiffWriter(tmp_path / name) as file:
            for piece in pieces:
                file.write(piece)
    np.testing.assert_array_equal(volumes_of(tmp_path)[0], array[[0, 0, 1]])


def test_an_ome_set_of_files_gives_each_volume_once(tmp_path, rng):
    array = rng.integers(999, size=(2, 16, 2, 17, 18), dtype=np.uint16)
    images = "".join(
        f'<Image ID="Image:{k}"><Pixels ID="Pixels:{k}" DimensionOrder="XYCZT" Type="uint16" '
        'SizeX="18" SizeY="17" SizeC="2" SizeZ="16" SizeT="1"><TiffData PlaneCount="32">'
        f'<UUID FileName="{k}.ome.tif">urn:uuid:{k}</UUID></TiffData></Pixels></Image>'
        for k in range(2)
    )
    for k, own in enumerate(array):
        xml = f'<?xml version="1.0"?><OME UUID="urn:uuid:{k}">{images}</OME>'
        tiff(description=xml, metadata=None)(tmp_path / f"{k}.ome.tif", own)
    volumes = array.swapaxes(1, 2).reshape(4, 16, 17, 18)
    np.testing.assert_array_equal(volumes_of(tmp_path)[0], volumes)
    (tmp_path / "0.ome.tif").unlink()
    np.testing.assert_array_equal(volumes_of(tmp_path)[0], volumes[2:])


def test_a_folder_of_slices_is_put_in_order_and_its_faults_are_named(tmp_path, rng):
    array = rng.integers(999, size=(18, 17, 18), dtype=np.uint16)
    paths = [tmp_path / f"scan2_z{k}.png" for k in range(18)]
    for path, plane in zip(paths, array, strict=True):
        pillow()(path, plane)
    for data in (tmp_path, sorted(paths), paths):
        np.testing.assert_array_equal(volumes_of(data)[0], [array])
    np.testing.assert_array_equal(volumes_of(paths[::-1])[0], [array[::-1]])
    pillow()(tmp_path / "preview.png", array[0, :9])
    paths[7].unlink()
    volumes, notes = volumes_of(tmp_path)
    np.testing.assert_array_equal(volumes, [np.delete(array, 7, 0)])
    assert "preview.png is a single image" in notes and "may be missing" in notes
    for plane, fault in [(array[0, :16], "differs in size"), (np.uint8(array[0]), "holds uint8")]:
        pillow()(paths[7], plane)
        with pytest.raises(InputError, match=f"z7.png {fault}"):
            volumes_of(tmp_path)
    for k in range(2):
        pillow()(tmp_path / f"scan3_z{k}.png", array[0])
    with pytest.raises(InputError, match="numbered in several ways"):
        volumes_of(tmp_path)
    with pytest.raises(InputError, match="a single image"):
        volumes_of(paths[0])


def framed_squares(ground, figure, void=None):
    labels = np.full((20, 40, *np.shape(ground)), ground)
    labels[3:13, 3:13] = ground if void is None else void
    labels[4:12, 4:12] = labels[4:12, 24:32] = figure
    return labels


@pytest.mark.parametrize(
    ("values", "dtype", "options", "advice"),
    [
        ((1, 2), "u1", {"ground": 1}, "--ground 1"),
        ((255, 0), "u1", {"ground": "255"}, "--ground 255"),
        ((-1, 0), "i2", {"ground": -1}, "--ground -1"),
        ((0, 3, 255), "u1", {"ignore": 255}, "--ignore 255"),
        ((0, 3, -1), "i8", {"ignore": "-1"}, "--ignore -1"),
        ((1, 2**40 + 1, -9999), "f8", {"ground": 1.0, "ignore": [-9999, 7]}, "--ignore -9999"),
        (([255] * 3, [255, 0, 0]), "u1", {"ground": "#ffffff"}, "--ground 255,255,255"),
        (([9, 9, 0], [0, 0, 0]), "u1", {"ground": (9, 9, 0)}, "--ground 9,9,0"),
        (([0] * 3, [9, 0, 0], [224, 224, 192]), "u1", {"ignore": "224,224,192"}, "--ignore 224,"),
    ],
)
def test_the_ground_and_the_void_are_named_and_suggested(values, dtype, options, advice):
    labels, keys = framed_squares(*values).astype(dtype), ["objects", "components"]
    assert advice in " ".join(measure_labels(labels, statistics=keys).notes)
    found, void = measure_labels(labels, statistics=keys, **options), 36 * (len(values) - 2)
    assert (found["objects"].value, found["components"].value) == (1, 2)
    assert found.read.masked_pixels == void
    assert found["area_fraction"].value == 128 / (800 - void)
    assert "use --" not in " ".join(found.notes)
    if labels.ndim == 2:
        assert found.curves["classes"]["labels"] == sorted(values[:2])


def test_plain_maps_get_no_notes_and_wrong_options_are_told(rng):
    for figure in (1, 255, 65535):
        assert not labels_of(framed_squares(0, figure))[1]
    assert not labels_of(np.kron(rng.integers(3, size=(9, 12, 12)), np.ones((3, 3), int)))[1]
    assert "volume" in labels_of(np.array([framed_squares(0, 1)] * 5))[1]
    assert "--ground 7 is not in the maps" in labels_of(framed_squares(0, 1), ground=7)[1]
    assert "--ignore 7 masks nothing" in labels_of(framed_squares(0, 1), ignore=7)[1]
    for options, fault in [
        ({"ground": "sky"}, "give a number"),
        ({"ground": 0.5}, "whole numbers"),
        ({"ground": 1, "ignore": 1}, "both name 1"),
        ({"ignore": [0, 1]}, "all masked"),
    ]:
        with pytest.raises(InputError, match=fault):
            labels_of(framed_squares(0, 1), **options)


def test_labels_past_the_reach_of_float32_stay_apart():
    labels = framed_squares(0, 2**24, 2**24 + 1)
    found = measure_labels(labels)
    assert found["objects"].value == 2
    assert found.curves["classes"]["labels"] == [0, 2**24, 2**24 + 1]
