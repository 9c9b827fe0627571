"""Measures patterns of points in their windows."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.api.surveys import point_models
from leafmosaic.geometry.windows import Window
from leafmosaic.inference.points import frames as framing
from leafmosaic.inference.points.frames import FEWEST, Frame
from leafmosaic.io import point_tables
from leafmosaic.io.intake import Tally
from leafmosaic.io.sources import named_sources
from leafmosaic.io.table_options import TableOptions
from leafmosaic.io.windows import read_window, require_scale
from leafmosaic.statistics import measuring, registry
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.references import PoissonPoints
from leafmosaic.statistics.registry import Request
from leafmosaic.statistics.ripley import PooledRipley, Ripley

_OPTION = "--window (window= in Python)"
_THINNEST = 1e-3
_NEAR = 0.01
"""How far outside a polygon or mask a point may be, over the root of its area."""
_USUAL_OVERLAP, _LEAST_OVERLAP = 0.25, 0.01
"""Of a window with its copy, shifted by the usual reach of K and by the longest."""
_SEARCHED_FOR_VOIDS = 16

Tables = list[tuple[str, list[Array]]]
"""The name and the patterns of each."""


def measure(
    data: Any, window: Any, request: Request, seed: int, options: TableOptions
) -> Measurement:
    read, rules = Tally(), measuring.settings()["points"]
    given = None if window is None else read_window(window, read, options.decimal)
    tables = [
        (name, point_tables.patterns_of(source, name, read, options))
        for name, source in named_sources(data, point_tables.SUFFIXES, read)
    ]
    frames = _guessed(tables, read) if given is None else [_framed(tables, given, read)]
    if not any(len(points) >= FEWEST for frame in frames for points in frame.patterns):
        raise InputError(f"no pattern has the {FEWEST} points that are needed")
    read.images = sum(len(frame.patterns) for frame in frames)
    count = sum(frame.count for frame in frames)
    intensity = count / sum(frame.window.area * len(frame.patterns) for frame in frames)
    windows = [frame.window for frame in frames]
    side = min(min(own.sides.min(), 4 * own.longest_shift(_USUAL_OVERLAP)) for own in windows)
    lengths = {"side": np.array(side), "radius": np.array(rules["disk_radius"] / intensity**0.5)}
    statistics = request.statistics(next(_samples(frames)) | lengths)
    for name, statistic in statistics.items():
        if isinstance(statistic, Ripley):
            _require_reach(name, statistic, windows)
        elif windows[0].inside is not None and not registry.is_shipped(statistic, {}):
            read.note(f'{name} gets the bounding box as "window", and its shape as "inside"')
    found = Measurement(measuring.survey(_samples(frames), statistics), request)
    found.set_theory("Poisson points", lambda _: PoissonPoints(intensity, count / read.images))
    found.read, found.example = read, next(_samples(frames)) | {"bounds": windows[0].bounds}
    fullest = sorted(frames, key=lambda frame: -frame.count)[:_SEARCHED_FOR_VOIDS]
    if any(map(framing.has_empty_parts, fullest)):
        read.note(
            "Parts of the window are empty. If no points could lie there, the intensity is too low "
            f"and the points seem clustered: give the true outline or a mask with {_OPTION}"
        )
    found.notes += read.notes
    for name in found.of_class(PooledRipley):
        point_models.add_tests(found, name, frames, seed)
    return found


def _samples(frames: list[Frame]) -> Iterator[Sample]:
    return (sample for frame in frames for sample in frame.samples())


def _require_reach(name: str, ripley: Ripley, windows: list[Window]) -> None:
    longest = min(window.longest_shift(_LEAST_OVERLAP) for window in windows)
    is_box = windows[0].inside is None
    if ripley.reach >= longest and (isinstance(ripley, PooledRipley) or not is_box):
        limit = "the window's side" if is_box else "the width of the window"
        raise InputError(f"{name}.reach={ripley.reach:g} must be below {limit}, {longest:g}")


def _is_line(sides: Array, count: int) -> bool:
    """Whether a box is so thin that its points have next to no neighbours across it."""
    return bool(sides.min() <= sides.max() * min(_THINNEST, 1 / count))


def _guessed(tables: Tables, read: Tally) -> list[Frame]:
    def spans_area(patterns: list[Array]) -> bool:
        points = np.concatenate(patterns)
        return len(points) >= FEWEST and not _is_line(np.ptp(points, axis=0), len(points))

    name = tables[0][0] if len(tables) == 1 else "the data"
    patterns = [points for _, own in tables for points in own]
    if sum(map(len, patterns)):
        with np.errstate(over="ignore"):
            sides = np.ptp(np.concatenate(patterns), axis=0)
        if sides.any():
            require_scale(sides, name)
    groups = framing.sharing_a_box([own for _, own in tables]) if spans_area(patterns) else []
    if not (kept := list(filter(spans_area, groups))):
        raise InputError(
            f"{name} needs {FEWEST} points that differ in x and in y, and do not lie on one line "
            f"but for rounding, or else {_OPTION}"
        )
    if len(groups) == 1:
        read.note(
            "The window is the bounding box, which is a little smaller than the true one. "
            f"{_OPTION} gives another"
        )
    else:
        read.note(
            f"The patterns differ in extent, so they have {len(kept)} windows: their bounding "
            f"boxes, widened by the mean gap between coordinates. {_OPTION} gives one for all"
        )
    if lost := len(patterns) - sum(map(len, kept)):
        read.note(f"Patterns too small or too thin to give a box are left out ({lost})")
    frames = [framing.boxed(own, widened=len(groups) > 1) for own in kept]
    for frame in frames:
        require_scale(frame.window.sides, f"a pattern of {name}")
    return frames


def _framed(tables: Tables, window: Window, read: Tally) -> Frame:
    """A polygon or a mask only approximates an outline, so points may lie just outside it."""
    require_scale(window.sides, "the window")
    is_box, strays = window.inside is None, 0
    slack = 0 if is_box else max(_NEAR * window.area**0.5, window.cell.max())
    for name, patterns in tables:
        points = np.concatenate(patterns)
        outside = points[~window.holds(points - window.corner)]
        beyond = -window.depth(outside - window.corner) if len(outside) else np.empty(0)
        if len(far := outside[beyond > slack]):
            spans = "x from {:g} to {:g} and y from {:g} to {:g}".format(*window.bounds)
            raise InputError(
                f"{name} has {len(far)} of {len(points)} points outside the window, such as "
                f"({far[0, 0]:g}, {far[0, 1]:g}). It spans {spans}. A box is XMIN XMAX YMIN YMAX, "
                "and a polygon or mask must have the units of the points"
            )
        strays += int((beyond > window.cell.max()).sum())
    if strays:
        read.note(f"Points less than {slack:.2g} outside the window count as inside ({strays})")
    patterns = [(own - window.corner).clip(0, window.sides) for _, table in tables for own in table]
    if _is_line(window.sides, max(*map(len, patterns), 1)):
        sides = "{:.3g} by {:.3g}".format(*window.sides)
        raise InputError(f"the window is {sides}, which is a line and not a part of the plane")
    return Frame(patterns, window)
