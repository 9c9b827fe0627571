"""Colour photographs of the user's own, one to a file."""

from typing import Any

from leafmosaic._shared.arrays import Sample
from leafmosaic.io import images
from leafmosaic.io.datasets.base import FilePerImage, as_path
from leafmosaic.io.sources import find_files

_SIDE = 768
"""No more is kept, since a step holds all the photographs at once."""


class Photographs(FilePerImage):
    def sample(self, index: int) -> Sample:
        """The middle of a photograph, as RGB from 0 to 1 in place of log-contrast."""
        rgb = images.only_frame(self._paths[index]).rgb()
        top, left = (max(side - _SIDE, 0) // 2 for side in rgb.shape[:2])
        return {"image": rgb[top : top + _SIDE, left : left + _SIDE].copy()}


def open_dataset(value: Any) -> Photographs:
    """The images of `data.photographs`. None gives no images, as none can be shipped."""
    if value is None:
        return Photographs([], "No colour photographs")
    folder = as_path(value, "data.photographs")
    return Photographs(find_files(folder), folder.resolve().name)
