"""Dead leaves against Pillow, by shape, and with ten times the pixels: CPU time on one core.

The two sides of a ratio take turns, so that both see the same load.
"""

import math
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from benchmarks.timing import Rows, against, duration
from leafmosaic._shared import catalog, streams
from leafmosaic.geometry.leaves import falling_leaves
from leafmosaic.geometry.occlusion import Screen

Work = Callable[[int], object]

TURNS = 100
AGAINST_PILLOW: list[tuple[str, int, dict[str, Any], int]] = [
    ("the paper's settings", 256, {}, 1_400_000),
    ("512 x 512, r in [2, 256]", 512, {"r_min": 2, "r_max": 256, "supersample": 1}, 30_000),
    ("1024 x 1024, r in [2, 2000]", 1024, {"r_min": 2, "r_max": 2000, "supersample": 1}, 105_000),
]
SHAPES: dict[str, dict[str, Any]] = {
    "Ellipses": {"shape": "ellipse"},
    "Squares": {"shape": "square"},
    "Rectangles": {"shape": "rectangle"},
    "Hexagons": {"shape": "polygon", "sides": 6},
    "Triangles": {"shape": "polygon", "sides": 3},
}


def _in_turns(works: Sequence[Work], turns: int = TURNS) -> list[float]:
    """The mean CPU time of each, after a call that compiles its kernels."""
    totals = [0.0] * len(works)
    for work in works:
        work(0)
    for turn in range(turns):
        for k, work in enumerate(works):
            start = time.process_time()
            work(turn)
            totals[k] += time.process_time() - start
    return [total / turns for total in totals]


def _stream(index: int) -> np.random.Generator:
    return streams.stream(0, streams.GENERIC, index)


def _images(model: Any, side: int, count: int = 1, *, labels: bool = False) -> Work:
    def work(turn: int) -> None:
        for index in range(turn * count, (turn + 1) * count):
            model.sample((side, side), _stream(index), labels=labels)

    return work


def _pillow(model: Any, side: int, disks: int) -> Work:
    """Paint `disks` a turn with centres inside the image. Only the drawing calls are timed."""
    rng, side = _stream(0), side * model.supersample
    radii = model.radii(model.supersample).quantile(rng.random((TURNS, disks)))
    x, y = rng.uniform(0, side, (2, TURNS, disks))
    boxes = np.stack([x - radii, y - radii, x + radii, y + radii], axis=-1).tolist()
    greys = rng.integers(256, size=(TURNS, disks)).tolist()
    ellipse = ImageDraw.Draw(Image.new("L", (side, side), 1)).ellipse

    def work(turn: int) -> None:
        for box, grey in zip(boxes[turn], greys[turn], strict=True):
            ellipse(box, grey)

    return work


def _leaves_drawn(model: Any, side: int) -> float:
    """The mean number of leaves that the sampler draws for an image."""
    drawn, scale = 0, model.supersample
    for index in range(TURNS):
        screen = Screen(side * scale, side * scale)
        for grains, _ in falling_leaves(screen, model.radii(scale), model.outline, _stream(index)):
            drawn += grains.shape[1]
            list(screen.paint(grains, model.outline))
    return drawn / TURNS


def _against_pillow() -> Rows:
    rows = []
    for name, side, values, disks in AGAINST_PILLOW:
        model, each = catalog.model("dead_leaves", values), max(disks // TURNS, 3000)
        ours, pillow = _in_turns([_images(model, side), _pillow(model, side, each)])
        label, drawn = f"Dead leaves, {name}", round(_leaves_drawn(model, side), -3)
        rows += [
            (label, against(ours, pillow * disks / each, f"Pillow, {disks:,} disks,")),
            (
                f"{label}, equal counts",
                against(ours, pillow * drawn / each, f"Pillow, {drawn:,.0f} disks,"),
            ),
        ]
    return rows


def _shapes() -> Rows:
    """At equal radii a shape of less area needs more leaves, so equal areas are timed too."""
    rows, disks = [], catalog.defaults("model", "dead_leaves")
    for name, values in SHAPES.items():
        same_radii: Any = catalog.model("dead_leaves", values)
        scale = math.sqrt(math.pi / same_radii.outline.area)
        radii = {key: disks[key] * scale for key in ("r_min", "r_max")}
        models = (
            catalog.model("dead_leaves"),
            same_radii,
            catalog.model("dead_leaves", values | radii),
        )
        disk, by_radius, by_area = _in_turns([_images(model, 256) for model in models])
        ratios = f"{by_radius / disk:.2f} times disks of equal radius"
        rows += [(name, f"{duration(by_radius)}; {ratios}; {by_area / disk:.2f} at equal area")]
    return rows


def _options() -> Rows:
    works = {
        "Dead leaves with labels": _images(catalog.model("dead_leaves"), 256, labels=True),
        "Dead leaves, supersample=4": _images(
            catalog.model("dead_leaves", {"supersample": 4}), 256
        ),
        "Dead leaves, filter=gaussian": _images(
            catalog.model("dead_leaves", {"filter": "gaussian"}), 256
        ),
        "Additive control": _images(catalog.model("additive"), 256),
        "Gaussian control": _images(catalog.model("gaussian"), 256),
    }
    return list(zip(works, map(duration, _in_turns(list(works.values()), 20)), strict=True))


def _more_pixels() -> Rows:
    rows = []
    for name, side, values, _ in AGAINST_PILLOW[:2]:
        model, larger = catalog.model("dead_leaves", values), round(side * math.sqrt(10))
        ten, one = _in_turns([_images(model, side, 10), _images(model, larger)], 30)
        rows += [(f"Ten times the pixels of {name}", f"{10 * one / ten:.1f} times the time")]
    return rows


def run() -> Rows:
    return _against_pillow() + _shapes() + _options() + _more_pixels()
