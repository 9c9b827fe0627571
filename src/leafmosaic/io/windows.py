"""Reads the window of point patterns: four bounds, a polygon's vertices, GeoJSON or a mask."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.text import read_text
from leafmosaic.geometry.windows import Window, crosses_itself
from leafmosaic.io import label_maps, point_tables, sources
from leafmosaic.io.formats.npy import is_npy, memory_map
from leafmosaic.io.intake import Tally
from leafmosaic.io.table_options import TableOptions

_FORMS = "XMIN XMAX YMIN YMAX, each minimum below its maximum, or a polygon or a mask"
_LENGTHS = 1e-30, 1e30
"""The variance of K is a length to the fourth power, and its own spread one to the eighth."""
_QUPATH_OBJECTS = ("detection", "cell", "tile")


def read_window(source: Any, read: Tally, decimal: str | None = None) -> Window:
    """From a file, an array, a data frame or a dict. `read` gains the notes, and no counts."""
    name, own = "the window", Tally()
    if sources.is_path(source):
        source, name = Path(source), f"the window {source}"
        sources.status(source)
        if source.is_dir():
            raise InputError(f"{name} is a folder: give one file for all the patterns")
        if source.suffix.lower() in (".geojson", ".json"):
            source = _parsed(source, name)
        elif is_npy(source):
            source = memory_map(source)
    source = getattr(source, "__geo_interface__", source)
    if isinstance(source, Path) and source.suffix.lower() in sources.IMAGE_SUFFIXES:
        window = _mask(source, name, own)
    elif _is_geojson(source):
        window = _polygons(_outlines(source, name, own), name, own)
    elif isinstance(source, Path) or hasattr(source, "keys"):
        outlines = point_tables.patterns_of(source, name, own, TableOptions(decimal=decimal))
        if len(outlines) > 1:
            raise InputError(
                f"{name} has {len(outlines)} outlines, but all patterns share one window: keep "
                "one, or save the parts of one window as GeoJSON"
            )
        window = _polygons([outlines], name, own)
    else:
        window = _of_array(source, name, own)
    for note in own.notes:
        read.note(note if "window" in note else f"{note} (in the window)")
    return window


def require_scale(sides: Array, name: str) -> None:
    if not _LENGTHS[0] <= sides.max() <= _LENGTHS[1]:
        raise InputError(
            f"{name} spans {sides.max():.3g}, which is too far from 1 to compute with: give the "
            f"coordinates in a unit in which it spans {_LENGTHS[0]:g} to {_LENGTHS[1]:g}"
        )


def _of_array(source: Any, name: str, read: Tally) -> Window:
    try:
        array = np.asarray(source)
        if array.ndim != 2 or array.dtype.kind not in "bui":
            array = array.astype(float)
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.ndim == 2 and (array.dtype == bool or min(array.shape) > 2):
        return _mask(array, name, read)
    if array.ndim == 2 and array.shape[1] == 2 and len(array) > 2:
        return _polygons([[array.astype(float)]], name, read)
    bounds = array.astype(float).ravel()
    if len(bounds) != 4 or not np.isfinite(bounds).all() or (bounds[::2] >= bounds[1::2]).any():
        given = f"window={source}" if array.size < 9 else f"{name} has shape {array.shape}"
        raise InputError(f"{given}: give {_FORMS}. A polygon is rows of (x, y)")
    return Window.box(bounds)


def _mask(source: Path | Array, name: str, read: Tally) -> Window:
    maps = iter(label_maps.Maps(source, read, advise=False))
    labels = next(maps)["labels"]
    if next(maps, None):
        raise InputError(f"{name} has several pages, but all patterns share one mask")
    mask = labels != 0
    if not mask.any():
        raise InputError(f"{name} is 0 everywhere, and a mask's window is where it is not 0")
    if labels[mask].min() != labels[mask].max():
        if mask.all():
            raise InputError(f"{name} has several values and no 0: a mask is 0 outside the window")
        read.note("The mask has several values, and all but 0 are taken as the window")
    window = Window.of_mask(mask)
    read.note(f"The window is a mask of {window.area:.0f} pixels, whose columns are x and rows y")
    return window


def _polygons(polygons: list[list[Array]], name: str, read: Tally) -> Window:
    for ring in (ring for rings in polygons for ring in rings):
        if len(ring) < 3 or not np.isfinite(ring).all() or not np.ptp(ring, axis=0).all():
            raise InputError(f"{name} needs 3 finite vertices or more that differ in x and in y")
        require_scale(np.ptp(ring, axis=0), name)
        if crosses_itself(ring):
            raise InputError(f"{name} crosses itself: list its vertices in order along the outline")
    window = Window.of_polygons(polygons)
    subject = f"the union of {len(polygons)} polygons" if len(polygons) > 1 else "a polygon"
    read.note(f"The window is {subject}, of area {window.area:.6g}")
    return window


def _parsed(path: Path, name: str) -> Any:
    try:
        tree = json.loads(read_text(path))
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"{name} is not JSON: {error}") from error
    if isinstance(tree, dict) and not _is_geojson(tree) and "x" not in tree:
        raise InputError(f"{name} is not GeoJSON, as it has no type of geometry or feature")
    return tree


def _is_geojson(source: Any) -> bool:
    """QuPath also saves a bare list of features."""
    first = source[0] if isinstance(source, list) and source else source
    return isinstance(first, dict) and isinstance(first.get("type"), str)


def _geometries(node: Any, *, is_object: bool = False) -> Iterator[tuple[dict[str, Any], bool]]:
    """Each geometry, and whether QuPath detected it, as it does cells."""
    if isinstance(node, list):
        for child in node:
            yield from _geometries(child, is_object=is_object)
    elif node and "coordinates" in node:
        yield node, is_object
    elif node:
        about = node.get("properties") or {}
        role = str(about.get("objectType") or about.get("object_type") or node.get("id"))
        is_object = role.lower().removeprefix("path").removesuffix("object") in _QUPATH_OBJECTS
        children = [node.get(key) for key in ("features", "geometry", "geometries")]
        yield from _geometries(children, is_object=is_object)


def _outlines(tree: Any, name: str, read: Tally) -> list[list[Array]]:
    polygons, others = [], 0
    try:
        for geometry, is_object in _geometries(tree):
            kind, nested = geometry["type"], geometry["coordinates"]
            if is_object or kind not in ("Polygon", "MultiPolygon"):
                others += 1
                continue
            for rings in filter(None, [nested] if kind == "Polygon" else nested):
                polygons.append([np.array(ring, float)[:, [0, 1]] for ring in rings])
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(f"{name} is not valid GeoJSON: {error}") from error
    if not polygons:
        raise InputError(f"{name} has no Polygon or MultiPolygon, other than detected objects")
    if others:
        read.note(f"Detected objects, points and lines are no part of the window ({others})")
    return polygons
