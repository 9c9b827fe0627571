"""Imports the classes and functions that config names.

Code outside the package is imported only if a file in the user's --config-dir names it. A name in a
stored result or a sidecar is never enough.
"""

import importlib
import sys
from collections.abc import Iterable
from typing import Any

from leafmosaic._shared.errors import InputError

_PACKAGE = "leafmosaic."
_allowed: set[str] = set()

_MOVED = {
    "measure": "statistics",
    "measure.boxes": "statistics.multifractal",
    "measure.mingling": "statistics.random_mosaic",
    "measure.particles": "statistics.disks_on_points",
    "measure.points": "statistics.ripley",
    "fit.bivariate.quantities": "statistics.bivariate.Bivariate",
    "fit.collapse.quantities": "statistics.collapse.Collapse",
    "fit.components.quantities": "statistics.components.Components",
    "fit.components.cover_quantities": "statistics.disks_on_points.DisksOnPoints",
    "fit.components.graph_quantities": "statistics.graphs.GraphComponents",
    "fit.components.window_quantities": "statistics.windows.WindowCounts",
    "fit.contacts.quantities": "statistics.contacts.Contacts",
    "fit.covariance.quantities": "statistics.covariance.Covariance",
    "fit.derivative.quantities": "statistics.derivative.Derivative",
    "fit.distribution.quantities": "statistics.distribution.Contrast",
    "fit.haar.quantities": "statistics.haar.Haar",
    "fit.labels.quantities": "statistics.labels.SameLabel",
    "fit.labels.object_quantities": "statistics.labels.Objects",
    "fit.labels.screen_quantities": "statistics.screens.FilledScreen",
    "fit.means.quantities": "statistics.base.Statistic",
    "fit.multifractal.quantities": "statistics.multifractal.Boxes",
    "fit.points.quantities": "statistics.ripley.Ripley",
    "fit.spectrum.quantities": "statistics.spectrum.Spectrum",
    "fit.variogram.quantities": "statistics.variogram.Variogram",
    "nesting.pairs": "statistics.crop_pairs",
    "nesting.statistics": "statistics.crops",
    "survey.cells": "statistics.map_graphs",
}
"""Where the packages, modules and classes that released files name are now.

A function of quantities has become the method `quantities` of the class that is given.
"""


def current_name(name: str) -> str:
    """The dotted name that a released one has now."""
    for old in sorted(_MOVED, key=len, reverse=True):
        if f"{name}.".startswith(f"{_PACKAGE}{old}."):
            return name.replace(_PACKAGE + old, _PACKAGE + _MOVED[old], 1)
    return name


def is_outside(name: str) -> bool:
    return not name.startswith(_PACKAGE)


def allow(names: Iterable[str], path: Iterable[str] = ()) -> None:
    """Let `locate` import these dotted names, which may also lie in the folders of `path`."""
    _allowed.update(names)
    sys.path += [folder for folder in path if folder not in sys.path]


def allowed() -> list[str]:
    return sorted(_allowed)


def forget() -> None:
    _allowed.clear()


def locate(name: str) -> Any:
    """The class or function that has the dotted `name`."""
    module, _, attribute = current_name(name).rpartition(".")
    if not is_outside(module):
        return getattr(importlib.import_module(module), attribute)
    if name not in _allowed:
        raise InputError(f"{name!r} is not part of leafmosaic, and no --config-dir names it")
    try:
        found = getattr(importlib.import_module(module), attribute)
    except Exception as error:
        is_absent = isinstance(error, ModuleNotFoundError)
        remedy = ". Put its file in the --config-dir, or its folder on PYTHONPATH" * is_absent
        raise InputError(f"{name} cannot be imported: {error!r}{remedy}") from error
    if isinstance(found, type):  # a package may offer a class from one of its modules
        _allowed.add(f"{found.__module__}.{found.__name__}")
    return found
