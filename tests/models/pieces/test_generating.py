"""`generate` in pieces, with the limits lowered so that a small image needs them."""

import numpy as np
import pytest
import tifffile

from leafmosaic._shared import limits
from leafmosaic.cli import main
from leafmosaic.models.pieces import base as pieces

LEAVES = ["model.r_min=1", "model.r_max=50", "model.supersample=4", "size=[40,300]"]


@pytest.fixture(autouse=True)
def _small_limits(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(limits, "SUBPIXELS", 2**15)
    monkeypatch.setattr(pieces, "_LONGEST_SIDE", 32)


def generate(words):
    return main(["generate", *LEAVES, *words.split()])


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_images_depend_on_neither_the_cores_nor_the_count_nor_the_file():
    assert generate("model.colours=builtin count=2 --out a.npy --labels b.npy --cores 1") == 0
    assert generate("model.colours=builtin --out a.tif --labels b.tif --cores 3") == 0
    images = np.load("a.npy")
    assert images.shape == (2, 40, 300, 3)
    assert (images[0] != images[1]).mean() > 0.9
    np.testing.assert_array_equal(tifffile.imread("a.tif"), images[0])
    np.testing.assert_array_equal(tifffile.imread("b.tif"), np.load("b.npy")[0])
    with tifffile.TiffFile("a.tif") as tiff:
        assert tiff.pages[0].is_tiled


def test_integers_are_the_floats_on_the_given_scale():
    assert generate("--out a.npy --cores 1") == 0
    assert generate("--out b.npy --bits 8 --range -1 1 --cores 1") == 0
    expected = np.rint((np.load("a.npy").astype(float) + 1) * 127.5).clip(0, 255)
    np.testing.assert_array_equal(np.load("b.npy"), expected)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--labels y.png", "PNG"),
        ("--depth y.npy", "--depth"),
        ("--geometry y.csv", "--geometry"),
        ("model.noise=1e300", "noise"),
    ],
)
def test_what_pieces_cannot_give_is_named_and_leaves_nothing(words, cause, capsys, tmp_path):
    assert generate(f"{words} --out x.npy --cores 1") == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
