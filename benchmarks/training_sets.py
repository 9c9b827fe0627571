"""What the colours of photographs add to an image, in time and in memory."""

import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.timing import Rows, command_cost, duration
from leafmosaic.api.dataset import Dataset

LEAVES = {"r_min": 1, "r_max": 200, "supersample": 1}
SIDE, COUNT = 256, 100


def _album(folder: Path, count: int, size: tuple[int, int]) -> Path:
    folder.mkdir()
    for k in range(count):
        coarse = np.random.default_rng(k).integers(256, size=(30, 40, 3), dtype=np.uint8)
        Image.fromarray(coarse).resize(size).save(folder / f"{k}.jpg")
    return folder


def _seconds(colours: object) -> tuple[float, float]:
    """CPU time of an image in a first pass, which decodes, and in a second."""
    images, times = Dataset("dead_leaves", SIDE, COUNT, colours=colours, **LEAVES), []
    for _ in range(2):
        start = time.process_time()
        for _ in images:
            pass
        times.append((time.process_time() - start) / COUNT)
    return times[0], times[1]


def _megabytes(folder: Path) -> float:
    words = [f"model.{key}={value}" for key, value in (LEAVES | {"colours": folder}).items()]
    arguments = ["size=16", "count=2000", "--cores", 1, "--out", "x.npy"]
    return command_cost("generate", *words, *arguments).megabytes


def run() -> Rows:
    task = f"Dead leaves, {SIDE} x {SIDE}"
    with tempfile.TemporaryDirectory() as name:
        builtin = _seconds("builtin")[1]
        first, later = _seconds(_album(Path(name, "large"), 3, (4000, 3000)))
        few, many = (_megabytes(_album(Path(name, str(n)), n, (200, 150))) for n in (10, 1000))
    return [
        (f"{task}, built-in colours", duration(builtin)),
        (
            f"{task}, three 12-megapixel JPEGs",
            f"{duration(later)}; {duration(first)} over the first {COUNT}, with the decoding",
        ),
        ("Peak memory of 2,000 images from 10 and 1,000 photographs", f"{few:.0f}, {many:.0f} MB"),
    ]
