"""Rectangles written in any order make the files that numpy, tifffile and Pillow read."""

import numpy as np
import pytest
import tifffile
from PIL import Image

from leafmosaic.io.outputs import Numbered, OneFile, writing
from leafmosaic.io.writer import Layout
from leafmosaic.models.pieces.base import Grid

READERS = {"npy": np.load, "tif": tifffile.imread, "png": lambda p: np.array(Image.open(p))}


def opened(output, layout):
    return writing({"image": output}, {"image": layout}, {"image": {}})


def write(output, images, step, rng):
    layout = Layout(images.shape[1:], images.dtype.str, images.ndim == 4, in_pieces=True)
    pieces = list(Grid(images.shape[1:3], step))
    with opened(output, layout) as writers:
        for index, image in enumerate(images):
            with writers["image"](index) as canvas:
                for k in rng.permutation(len(pieces)):
                    _, _, top, left, (height, width) = pieces[k]
                    canvas(image[top : top + height, left : left + width], top, left)


@pytest.mark.parametrize("kind", ["npy", "tif"])
@pytest.mark.parametrize("step", [100, 256, 512])
@pytest.mark.parametrize("shape", [(2, 300, 530), (2, 5, 600, 3)])
def test_a_stack_holds_every_piece(kind, step, shape, tmp_path, rng):
    images, path = rng.random(shape, np.float32), tmp_path / f"x.{kind}"
    write(OneFile(path, kind, 2), images, step, rng)
    np.testing.assert_array_equal(READERS[kind](path), images)
    if kind == "tif":
        with tifffile.TiffFile(path) as tiff:
            assert tiff.is_bigtiff and all(page.is_tiled for page in tiff.pages)


@pytest.mark.parametrize("kind", READERS)
def test_a_folder_holds_a_file_for_each_image(kind, tmp_path, rng):
    images = rng.integers(256, size=(2, 40, 70, 3), dtype=np.uint8)
    write(Numbered(tmp_path / "x", kind, 2), images, 32, rng)
    files = sorted((tmp_path / "x").glob("0*"))
    np.testing.assert_array_equal([READERS[kind](path) for path in files], images)


def test_an_interrupted_image_leaves_no_file(tmp_path):
    output, layout = OneFile(tmp_path / "x.tif", "tif", 1), Layout((40, 40), "<f4", False)
    with pytest.raises(KeyboardInterrupt), opened(output, layout):
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())
