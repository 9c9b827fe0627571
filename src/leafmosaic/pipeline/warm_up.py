"""What a step server can do before its first step, while the run is still being planned."""

import importlib

from numba.core.registry import cpu_target

from leafmosaic.plot import templates

_MODULES = (
    *(f"leafmosaic.pipeline.steps.{step}" for step in ("fit", "plot", "claims", "page")),
    "leafmosaic.models.dead_leaves",
    "scipy.special",
    "matplotlib.figure",
    "matplotlib.backends.backend_pdf",
    "PIL.WebPImagePlugin",
)


def run() -> None:
    for module in _MODULES:
        importlib.import_module(module)
    cpu_target.target_context.refresh()  # or the first kernel would, even from the cache
    templates.compile_all()
