"""How kernels are compiled and cached.

There is no fast-math, so that a seed gives the same image on every processor.
"""

import functools
import os
import shutil
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.extending import register_jitable

from leafmosaic._shared.fingerprints import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "nogil": True}
# Counting references in helpers makes the labels of cells 1.4 times as slow. The option that stops
# it is described only in this docstring, so it is used for as long as it stands there.
_UNCOUNTED = {"_nrt": False} if "_nrt=False" in (register_jitable.__doc__ or "") else {}


def kernel(function: Function) -> Function:
    """Compile `function` for Python to call, and keep the machine code between runs.

    A cache that cannot be read or written costs only the time to compile.
    """
    compiled: Any = None
    version = fingerprint(function.__module__)  # now, as the files may change before the first call

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        nonlocal compiled
        try:
            compiled = compiled or _cached(function, version)
            return compiled(*arguments, **keywords)
        except Exception as error:  # a damaged pickle raises any kind
            if compiled and not _is_from_numba(error):
                raise  # the kernel has run, and may have written to its arguments
        with suppress(Exception):
            compiled.recompile()  # empties its cache, for the next process to fill
        compiled = numba.njit(**_OPTIONS)(function)
        return compiled(*arguments, **keywords)

    return cast(Function, call)


def _is_from_numba(error: Exception) -> bool:
    frames = traceback.walk_tb(error.__traceback__)
    return any(frame.f_globals.get("__name__", "").startswith("numba.") for frame, _ in frames)


def _cached(function: Callable[..., Any], version: str) -> Any:
    """numba keeps its cache by the source file, and misses an edit to a callee in another file.

    So it is shown a copy of the file, in a folder named after the `version` of all the source
    that the module imports. That also keeps the cache out of the installation.
    """
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("leafmosaic")
    source = Path(function.__code__.co_filename)
    copy = Path(base, version, source.name)
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=copy.parent) as drafts:
            Path(shutil.copyfile(source, Path(drafts, source.name))).replace(copy)
    function.__code__ = function.__code__.replace(co_filename=str(copy))
    return numba.njit(cache=True, **_OPTIONS)(function)


def inline(function: Function) -> Function:
    """Let kernels call this helper, and fold it into them. It must not make or return an array."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS, **_UNCOUNTED)(function))
