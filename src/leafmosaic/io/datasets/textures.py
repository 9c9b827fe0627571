"""Real textures, one to a file."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Sample
from leafmosaic._shared.resources import RESOURCES
from leafmosaic.io import images
from leafmosaic.io.datasets.base import FilePerImage, as_path
from leafmosaic.io.sources import find_files
from leafmosaic.io.writer import write_png

_SHIPPED = [RESOURCES / "textures" / f"{name}.png" for name in ("brick", "grass", "gravel")]


class Textures(FilePerImage):
    def sample(self, index: int) -> Sample:
        """It has "levels" too: the greys as the file stores them, in which the paper works."""
        frame = images.only_frame(self._paths[index])
        return frame.sample() | {"levels": frame.vectors().mean(axis=2)}

    def about(self) -> dict[str, Any]:
        stems = [path.stem for path in self._paths]
        return super().about() | ({"images": stems} if len(set(stems)) == len(stems) else {})


def open_dataset(value: Any) -> Textures:
    """The images of `data.textures`. None gives the shipped copies of scikit-image's."""
    if value is not None:
        folder = as_path(value, "data.textures")
        return Textures(find_files(folder), folder.resolve().name)
    return Textures(_SHIPPED, "scikit-image", "scikit-image's textures, CC0")


def write(folder: Path, samples: Iterable[Sample]) -> None:
    """Save simulated textures as 8-bit PNG files, each stretched from 16 to 240."""
    for index, sample in enumerate(samples):
        image = sample["image"].astype(float)
        levels = np.interp(image, (image.min(), image.max()), (16, 240))
        write_png(folder / f"texture{index:03d}.png", levels.round().astype(np.uint8))
