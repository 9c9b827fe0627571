"""Data are known by their whole content, and not by size or date."""

import hashlib
import os

import numpy as np
import pytest
from PIL import Image

import leafmosaic
from leafmosaic.io import images
from leafmosaic.io.datasets import photographs, textures


@pytest.fixture(params=["just written", "long settled"], autouse=True)
def _age(request, monkeypatch):
    if request.param == "long settled":
        monkeypatch.setattr(images, "_SETTLING_SECONDS", -1)


def in_disguise(path, change):
    """Change a file or folder, and put its date back."""
    before = path.stat()
    change()
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    while path.stat().st_ctime_ns == before.st_ctime_ns:  # as it would differ, once settled
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.is_dir() or path.stat().st_size == before.st_size


def paint(path, colour):
    Image.new("RGB", (16, 16), colour).save(path)


def colours_drawn(source):
    keys = {"r_min": 1, "r_max": 4, "supersample": 1, "colours": source}
    drawn = leafmosaic.sample("dead_leaves", 8, count=12, rng=0, **keys)
    return np.unique(drawn.reshape(-1, 3), axis=0).tolist()


@pytest.mark.parametrize("reader", [textures, photographs])
def test_a_data_set_changes_with_its_content_alone(tmp_path, reader):
    paint(path := tmp_path / "a.bmp", "red")
    before = reader.open_dataset(tmp_path).identity()
    os.utime(path, (0, 0))
    assert reader.open_dataset(tmp_path).identity() == before
    in_disguise(path, lambda: paint(path, "blue"))
    assert reader.open_dataset(tmp_path).identity() != before
    assert images.identity(path) == hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize("names", [["a.bmp"], ["a.bmp", "b.bmp"]])
def test_decoded_colours_follow_the_content(tmp_path, names):
    for name in names:
        paint(tmp_path / name, "red")
    assert colours_drawn(tmp_path) == [[1, 0, 0]]
    in_disguise(tmp_path / "a.bmp", lambda: paint(tmp_path / "a.bmp", "blue"))
    assert [0, 0, 1] in colours_drawn(tmp_path)
    in_disguise(tmp_path, lambda: paint(tmp_path / "c.bmp", "lime"))
    assert [0, 1, 0] in colours_drawn(tmp_path)
