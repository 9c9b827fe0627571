"""Real textures, one to a file."""

from importlib.util import find_spec
from pathlib import Path
from typing import Any

from leafmosaic.arrays import Sample
from leafmosaic.datasets.file_set import FileSet, as_path
from leafmosaic.errors import InputError
from leafmosaic.io import images

_SHIPPED = ("brick", "grass", "gravel")


class Textures(FileSet):
    def __init__(self, paths: list[Path], name: str, credit: str) -> None:
        self._paths, self._name, self._credit = paths, name, credit
        self.files = {path.name: path for path in paths}

    def __len__(self) -> int:
        return len(self._paths)

    def sample(self, index: int) -> Sample:
        return images.only_frame(self._paths[index]).sample()

    def about(self) -> dict[str, Any]:
        stems = [path.stem for path in self._paths]
        names = stems if len(set(stems)) == len(stems) else list(self.files)
        return {"name": self._name, "credit": self._credit, "images": names}


def open_dataset(value: Any) -> Textures:
    """The images of `data.textures`. None gives those in scikit-image's wheel."""
    if value is not None:
        folder = as_path(value, "data.textures")
        return Textures(images.find_images([folder])[0], folder.resolve().name, "the user's files")
    package = find_spec("skimage")
    if package is None or package.origin is None:
        raise InputError("scikit-image is not installed: install it, or set data.textures=DIR")
    paths = [Path(package.origin).parent / "data" / f"{name}.png" for name in _SHIPPED]
    return Textures(images.find_images(paths)[0], "scikit-image", "scikit-image's textures, CC0")
