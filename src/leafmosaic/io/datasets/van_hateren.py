"""The calibrated natural images of van Hateren and van der Schaaf."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io import images
from leafmosaic.io.datasets.base import FilePerImage, as_path
from leafmosaic.io.formats import iml
from leafmosaic.io.sources import find_files, status

CREDIT = "van Hateren and van der Schaaf (1998)"
TERMS = "free for scientific, non-commercial use"
CITATION = (
    "J. H. van Hateren and A. van der Schaaf (1998). Independent component filters of natural "
    "images compared with simple cells in primary visual cortex. Proc. R. Soc. Lond. B 265, 359-366"
)

_LAST = 4212
_NEVER_PUBLISHED = {
    *(2829, 2831, 2835, 2837, 2839, 2846, 2859, 2860, 2863, 2864, 2865, 2872, 2873, 2875, 2876),
    *(2877, 2879, 2880, 2882, 2885, 2886, 2888, 2890, 2891, 2892, 2893, 2922, 2924, 2925, 2927),
    *(2936, 2938, 2939, 2941, 2963, 2964, 2965, 2969, 2971, 2974, 2975, 2977, 2984, 3000, 3001),
}


def file_names() -> list[str]:
    """The whole collection, in order."""
    return [f"imk{k:05d}.iml" for k in range(1, _LAST + 1) if k not in _NEVER_PUBLISHED]


class VanHateren(FilePerImage):
    """A folder of .iml or .imc files."""

    def __init__(self, folder: Path) -> None:
        super().__init__(find_files(folder, iml.SUFFIXES), "van Hateren", f"{CREDIT}; {TERMS}")
        scenes: dict[str, Path] = {}
        for path in self._paths:
            iml.require_whole(path, status(path).st_size)
            if (twin := scenes.setdefault(path.stem, path)) != path:
                raise InputError(
                    f"{twin} and {path.name} show one scene: keep .iml and .imc in separate folders"
                )

    def sample(self, index: int) -> Sample:
        return images.only_frame(self._paths[index]).sample("linear")


def open_dataset(value: Any) -> VanHateren:
    """The images of `data.natural`."""
    return VanHateren(as_path(value, "data.natural"))


def write(folder: Path, samples: Iterable[Sample]) -> None:
    """Save log-contrast in this format, each image exposed so that its brightest pixel is white."""
    for name, sample in zip(file_names(), samples, strict=False):
        light = np.exp(sample["image"] - sample["image"].max()) * np.iinfo(np.uint16).max
        light.round().clip(1).astype(">u2").tofile(folder / name)
