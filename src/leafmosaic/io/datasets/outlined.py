"""Photographs with the segments that several people outlined, in the format of BSDS500."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.io import images
from leafmosaic.io.datasets.base import USERS_CREDIT, Dataset, as_path, mat_cells
from leafmosaic.io.sources import images_by_stem, list_folder, status

_KEY = "data.outlined"
_OUTLINES = ("segmentations", "groundTruth")
_BERKELEY = (
    "Berkeley Segmentation Dataset",
    "Martin, Fowlkes, Tal and Malik 2001, and Arbeláez, Maire, Fowlkes and Malik 2011; "
    "outlined by the people whom they asked",
)
_BERKELEY_TRAINING = ("100075", "100080", "100098")
"""The first names of its training set, by which it is known."""


class Outlined(Dataset):
    """A sample adds two maps to "image", whose segments are numbered from 1.

    "parts" is the work of the person who drew most segments, and "labels" that of the middle
    person in that order (of two, the coarser).
    """

    def __init__(self, pictures: Path, outlines: Path, name: str) -> None:
        self._pictures, self._outlines = images_by_stem(pictures), outlines
        is_berkeley = self._pictures.keys() >= set(_BERKELEY_TRAINING)
        name, credit = _BERKELEY if is_berkeley else (name, USERS_CREDIT)
        super().__init__(name, credit, list(self._pictures))
        for stem, path in self._pictures.items():
            if not (drawn := outlines / f"{stem}.mat").is_file():
                raise InputError(f"{path} has no outlines: {outlines} lacks {drawn.name}")
            self.files |= {f"images/{path.name}": path, f"segmentations/{drawn.name}": drawn}
        for path in list_folder(outlines)[0]:
            if path.suffix == ".mat" and path.stem not in self._pictures:
                raise InputError(
                    f"{path} has no photograph: {pictures} lacks {path.stem}.jpg or the like"
                )

    def sample(self, index: int) -> Sample:
        stem, path = list(self._pictures.items())[index]
        sample = images.only_frame(path).sample()
        maps = _segmentations(self._outlines / f"{stem}.mat", path, sample["image"].shape)
        maps.sort(key=np.max)
        return sample | {"labels": maps[(len(maps) - 1) // 2], "parts": maps[-1]}


def _segmentations(path: Path, picture: Path, shape: tuple[int, ...]) -> list[Array]:
    (people,) = mat_cells(path, ["groundTruth"])
    if not len(people) or any("Segmentation" not in (own.dtype.names or ()) for own in people):
        raise InputError(f"{path} must hold the cell array groundTruth, each with a Segmentation")
    maps = [own for person in people for own in person["Segmentation"].ravel()]
    for own in maps:
        if own.shape != shape:
            sizes = [" x ".join(map(str, sides)) for sides in (own.shape, shape)]
            raise InputError(f"a Segmentation of {path} is {sizes[0]}, but {picture} is {sizes[1]}")
        if own.dtype.kind not in "buif" or not np.array_equal(own, np.rint(own)):
            raise InputError(f"a Segmentation of {path} holds values that are not whole numbers")
    return [np.searchsorted(np.unique(own), own).astype(np.int32) + 1 for own in maps]


def open_dataset(value: Any) -> Outlined:
    """The photographs of `data.outlined`. Of a set that is split, the training part is read."""
    folder = as_path(value, _KEY)
    status(folder)
    for root in (folder, folder / "data", folder / "BSDS500" / "data"):
        for outlines in (root / name for name in _OUTLINES):
            if (root / "images").is_dir() and outlines.is_dir():
                split = "train" if (root / "images" / "train").is_dir() else ""
                return Outlined(root / "images" / split, outlines / split, folder.resolve().name)
    raise InputError(
        f"{_KEY}={folder} must be a folder with images/ and either segmentations/ or groundTruth/"
    )


def write(folder: Path, samples: Iterable[Sample]) -> None:
    """Save log light, with one person's outlines of the objects and another's of their parts.

    The objects of a model without parts are cut where nothing is: by their outlines upside down.
    """
    pictures, outlines = folder / "images", folder / _OUTLINES[0]
    pictures.mkdir(parents=True)
    outlines.mkdir()
    for index, sample in enumerate(samples):
        labels = sample["labels"].astype(np.int64)
        parts = sample.get("parts", labels * (labels.max() + 1) + labels[::-1])
        people = np.array([{"Segmentation": own} for own in (labels, parts)])
        np.save(pictures / f"{index:05}.npy", sample["image"].astype(np.float32))
        scipy.io.savemat(outlines / f"{index:05}.mat", {"groundTruth": people}, do_compression=True)
