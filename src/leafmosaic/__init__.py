"""Stochastic image models: dead leaves, random mosaics and infinitely divisible cascades.

The names in `__all__` are the public interface. They load on first use, so that the command line
starts quickly.
"""

from typing import TYPE_CHECKING

from leafmosaic.errors import InputError

if TYPE_CHECKING:
    from leafmosaic.api import fit_texture, measure_images, predict, read_image, sample
    from leafmosaic.estimate import Estimate

    __version__: str

__all__ = [
    "Estimate",
    "InputError",
    "__version__",
    "fit_texture",
    "measure_images",
    "predict",
    "read_image",
    "sample",
]

if not TYPE_CHECKING:  # or a type checker would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name == "__version__":
            from importlib.metadata import version

            return version(__name__)
        from importlib import import_module

        return getattr(import_module(f"{__name__}.api"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
