"""Colour photographs of the user's own, one to a file."""

from pathlib import Path
from typing import Any

from leafmosaic._shared.arrays import Sample
from leafmosaic.io import images
from leafmosaic.io.datasets.file_set import FileSet, as_path

_SIDE = 768
"""No more is kept, since a step holds all the photographs at once."""


class Photographs(FileSet):
    def __init__(self, paths: list[Path], name: str) -> None:
        self._paths, self._name = paths, name
        self.files = {path.name: path for path in paths}

    def __len__(self) -> int:
        return len(self._paths)

    def sample(self, index: int) -> Sample:
        """The middle of a photograph, as RGB from 0 to 1 in place of log-contrast."""
        rgb = images.only_frame(self._paths[index]).rgb()
        top, left = (max(side - _SIDE, 0) // 2 for side in rgb.shape[:2])
        return {"image": rgb[top : top + _SIDE, left : left + _SIDE].copy()}

    def about(self) -> dict[str, Any]:
        names = [path.name for path in self._paths]
        return {"name": self._name, "credit": "the user's files", "images": names}


def open_dataset(value: Any) -> Photographs:
    """The images of `data.photographs`. None gives no images, as none can be shipped."""
    if value is None:
        return Photographs([], "No colour photographs")
    folder = as_path(value, "data.photographs")
    return Photographs(images.find_images([folder])[0], folder.resolve().name)
