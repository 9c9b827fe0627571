"""Peak memory and CPU time of `measure` on one colour JPEG of 48 megapixels."""

import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from benchmarks.timing import Rows, command_cost, duration

WIDTH, HEIGHT = 8000, 6000
_BLACK_SHARE = 0.03


def write_photograph(path: Path, *, masked: bool) -> None:
    """Smooth colours under noise. A masked one has black specks and a black surround."""
    rng = np.random.default_rng(0)
    coarse = Image.fromarray(rng.integers(60, 200, (HEIGHT // 40, WIDTH // 40, 3), np.uint8))
    pixels = np.array(coarse.resize((WIDTH, HEIGHT), Image.Resampling.BILINEAR))
    pixels += rng.integers(24, size=(HEIGHT, WIDTH, 1), dtype=np.uint8)
    if masked:
        seen = Image.new("1", (WIDTH, HEIGHT))
        ImageDraw.Draw(seen).ellipse((0, 0, WIDTH, HEIGHT), fill=1)
        specks = rng.random((HEIGHT, WIDTH), np.float32) < _BLACK_SHARE
        pixels[specks | ~np.asarray(seen)] = 0
    Image.fromarray(pixels).save(path, quality=100 if masked else 90, subsampling=0)


def run() -> Rows:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "photograph.jpg"
        for masked, words in ((False, ""), (True, ", with black specks and a black surround")):
            write_photograph(path, masked=masked)
            cost = command_cost("measure", path)
            result = f"{cost.megabytes:.0f} MB; {duration(cost.cpu)} of CPU"
            rows.append((f"`measure` on a JPEG of 48 megapixels{words}", result))
    return rows
