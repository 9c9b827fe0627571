"""Stochastic image models: dead leaves, random mosaics and infinitely divisible cascades.

The names in `__all__` are the public interface. They load on first use, so that the command line
starts quickly.
"""

from typing import TYPE_CHECKING

from leafmosaic._shared.errors import InputError

if TYPE_CHECKING:
    from leafmosaic._shared.estimate import Estimate
    from leafmosaic._shared.resources import SNAKEFILE
    from leafmosaic.api.dataset import Dataset
    from leafmosaic.api.fitting import fit_texture
    from leafmosaic.api.measuring import (
        measure_images,
        measure_labels,
        measure_points,
        measure_signals,
        measure_volumes,
        read_image,
    )
    from leafmosaic.api.nesting import fit_nested
    from leafmosaic.api.sampling import predict, sample, sample_geometry
    from leafmosaic.models.base import Sampler
    from leafmosaic.statistics.base import ImageStatistic, Statistic

    __version__: str

__all__ = [
    "SNAKEFILE",
    "Dataset",
    "Estimate",
    "ImageStatistic",
    "InputError",
    "Sampler",
    "Statistic",
    "__version__",
    "fit_nested",
    "fit_texture",
    "measure_images",
    "measure_labels",
    "measure_points",
    "measure_signals",
    "measure_volumes",
    "predict",
    "read_image",
    "sample",
    "sample_geometry",
]

_HOMES = {
    "api.fitting": ["fit_texture"],
    "api.measuring": [
        "measure_images",
        "measure_labels",
        "measure_points",
        "measure_signals",
        "measure_volumes",
        "read_image",
    ],
    "api.nesting": ["fit_nested"],
    "api.sampling": ["predict", "sample", "sample_geometry"],
    "api.dataset": ["Dataset"],
    "statistics.base": ["ImageStatistic", "Statistic"],
    "models.base": ["Sampler"],
    "_shared.estimate": ["Estimate"],
    "_shared.resources": ["SNAKEFILE"],
}

if not TYPE_CHECKING:  # or a type checker would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name == "__version__":
            from importlib.metadata import version

            return version(__name__)
        from importlib import import_module

        home = next(module for module, names in _HOMES.items() if name in names)
        return getattr(import_module(f"{__name__}.{home}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
