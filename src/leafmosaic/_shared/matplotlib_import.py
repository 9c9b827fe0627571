"""matplotlib's import fails if MPLBACKEND names a backend that is absent, as a notebook's may."""

import os
import sys
from contextlib import suppress
from types import ModuleType


def import_matplotlib() -> ModuleType:
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):  # we use no backend, but the caller's own figures may
            matplotlib.rcParams["backend"] = backend
    return matplotlib
