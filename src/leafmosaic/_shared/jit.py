"""How kernels are compiled and cached.

There is no fast-math, so that a seed gives the same image on every processor.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from leafmosaic._shared.fingerprints import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they do without reference counting, which is slow in hot loops.
_OPTIONS = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True, "_nrt": False}


def kernel(function: Function) -> Function:
    """Compile `function` on first use, and keep the machine code between runs.

    numba's own cache misses an edit to a callee in another file, so the folder is named after
    every source that the kernel's module imports. It lies outside the installation.
    """
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("leafmosaic")
    settings: Any = numba.config
    previous = settings.CACHE_DIR
    settings.CACHE_DIR = str(Path(base) / fingerprint(function.__module__))
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no writable folder
        return cast(Function, numba.njit(**_OPTIONS)(function))
    finally:
        settings.CACHE_DIR = previous


def inline(function: Function) -> Function:
    """Compile a helper that only kernels call, and fold it into them."""
    return cast(
        Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)
    )
