"""Images with a label map each: folders of files, or the Sowerby .mat file."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic.io import images
from leafmosaic.io.atomic import write_text
from leafmosaic.io.datasets import classes
from leafmosaic.io.datasets.base import USERS_CREDIT, Dataset, as_path, mat_cells
from leafmosaic.io.frame import ENCODINGS, Frame
from leafmosaic.io.sources import images_by_stem, list_folder, status
from leafmosaic.statistics import blocks

_KEY = "data.labelled"
_FIELDS = ("images", "labels", "classes", "encoding")
_TABLES = ("classes.csv", "classes.tsv", "classes.yaml", "classes.yml")
_UNLISTED = (0, 255, classes.COLOUR)
"""Labels that mean unlabelled unless the table lists them. The last is black."""

_SOURCES = {
    "sowerby": ("Sowerby", "British Aerospace (Sowerby), labelled by its makers"),
    "camvid": ("CamVid", "Brostow, Fauqueur and Cipolla (CamVid), labelled by its makers"),
}
_OUR_PART = "Which of Lee's categories each class stands for is model-labelled, by a language model"
_SOWERBY_SIZE, _SOWERBY_REDUCTION = (64, 96), 8
"""The copies at hand of the paper's images of 512 x 768 pixels."""


class Labelled(Dataset):
    """A sample adds three maps to "image", each 0 where the pixel is unlabelled.

    "labels" is 1 + the index into about()["classes"]; "classes" has bit k set for category k + 1
    of Table 1; "groups" is 1 + the index into `classes.GROUPS`.
    """

    _reduction = 1
    """How many of the paper's pixels lie along one of these."""

    def __init__(self, folder: Path, names: list[str], table: Path, encoding: str) -> None:
        self._table_path, self._encoding = table, encoding
        self._table = classes.read_classes(table)
        self._classes = [kind for kind in dict.fromkeys(self._table.values()) if kind]
        if table.parent == classes.SHIPPED:
            name, credit = _SOURCES[table.stem]
            super().__init__(name, f"{credit}. {_OUR_PART}", names)
        else:
            super().__init__(folder.resolve().name, USERS_CREDIT, names)
        self.files[table.name] = table

    @abstractmethod
    def _frames(self, index: int) -> tuple[Frame, Frame]:
        """The picture and its label map."""

    def sample(self, index: int) -> Sample:
        picture, label_map = self._frames(index)
        sizes = [" x ".join(map(str, frame.pixels.shape[:2])) for frame in (label_map, picture)]
        if sizes[0] != sizes[1]:
            raise InputError(f"{label_map.name} is {sizes[0]}, but {picture.name} is {sizes[1]}")
        labels = self._numbers(label_map)
        bits = np.array([0, *(kind.bits for kind in self._classes)], np.uint16)
        groups = np.array([0, *(kind.group_number for kind in self._classes)], np.uint8)
        maps = {"labels": labels, "classes": bits[labels], "groups": groups[labels]}
        return picture.sample(self._encoding) | maps

    def _numbers(self, label_map: Frame) -> Array:
        raw = self._raw_labels(label_map)
        found, places = np.unique(raw, return_inverse=True)
        numbers = np.zeros(len(found), np.uint8)
        for k, label in enumerate(found.tolist()):
            if label not in self._table and label not in _UNLISTED:
                shown = f"#{int(label) - classes.COLOUR:06x}" if label > classes.COLOUR else label
                raise InputError(
                    f"{label_map.name} holds the label {shown}, which {self._table_path} lacks"
                )
            if kind := self._table.get(label):
                numbers[k] = self._classes.index(kind) + 1
        return numbers[places].reshape(raw.shape)

    def _raw_labels(self, label_map: Frame) -> Array:
        by_colour = max(self._table) >= classes.COLOUR
        if label_map.indices is not None and not by_colour:
            return label_map.indices
        pixels = label_map.pixels
        if pixels.ndim == 2 and not by_colour:  # a TIFF may show its numbers inverted
            return pixels if label_map.place is None else label_map.numbers
        channels = np.broadcast_to(np.atleast_3d(pixels), (*pixels.shape[:2], 3))
        return classes.COLOUR + channels.astype(np.int64) @ [1 << 16, 1 << 8, 1]

    def about(self) -> dict[str, Any]:
        kinds = [asdict(kind) | {"categories": list(kind.categories)} for kind in self._classes]
        return super().about() | {"classes": kinds, "reduction": self._reduction}

    def identity(self) -> Any:
        return [super().identity(), self._encoding]


class Folders(Labelled):
    """A folder of images, and a folder of label maps with the same names but for the extension."""

    def __init__(self, pictures: Path, label_maps: Path, table: Path, encoding: str) -> None:
        if pictures.resolve() == label_maps.resolve():
            raise InputError(f"{_KEY}: images and labels are both {pictures}")
        self._pictures, self._maps = images_by_stem(pictures), images_by_stem(label_maps)
        super().__init__(pictures.resolve().parent, list(self._pictures), table, encoding)
        for stem, path in self._pictures.items():
            if stem not in self._maps:
                raise InputError(
                    f"{path} has no label map: {label_maps} lacks {stem}.png or the like"
                )
            self.files[f"images/{path.name}"] = path
            self.files[f"labels/{self._maps[stem].name}"] = self._maps[stem]

    def _frames(self, index: int) -> tuple[Frame, Frame]:
        stem = self._image_names[index]
        return images.only_frame(self._pictures[stem]), images.only_frame(self._maps[stem])


class MatFile(Labelled):
    """A MATLAB file with the cell arrays `imgs` and `gts`."""

    def __init__(self, path: Path, table: Path, encoding: str) -> None:
        cells = mat_cells(path, ["imgs", "gts"])
        if not 0 < len(cells[0]) == len(cells[1]):
            raise InputError(f"{path} must hold the cell arrays imgs and gts, of one length")
        self._path, (self._pictures, self._maps) = path, cells
        names = [f"{path.stem}[{k}]" for k in range(len(self._pictures))]
        super().__init__(path, names, table, encoding)
        self.files[path.name] = path
        if np.shape(self._pictures[0])[:2] == _SOWERBY_SIZE:
            self._reduction = _SOWERBY_REDUCTION

    def _frames(self, index: int) -> tuple[Frame, Frame]:
        return (
            images.frame_of(self._pictures[index], f"{self._path}: imgs{{{index + 1}}}"),
            images.frame_of(self._maps[index], f"{self._path}: gts{{{index + 1}}}"),
        )


def open_dataset(value: Any) -> Labelled:
    """The images of `data.labelled`: a .mat file, a folder, or {images, labels, classes}."""
    given = value if isinstance(value, Mapping) else _layout(as_path(value, _KEY))
    fields: dict[str, Any] = {key: field for key, field in given.items() if field is not None}
    for key in fields.keys() - set(_FIELDS):
        raise InputError(f"{_KEY}: unknown key '{key}'. {suggestion(str(key), _FIELDS)}")
    encoding = fields.get("encoding", "auto")
    if encoding not in ENCODINGS:
        hint = suggestion(str(encoding), ENCODINGS)
        raise InputError(f"{_KEY}.encoding={encoding} is not known. {hint}")

    def path(key: str) -> Path:
        if key not in fields:
            raise InputError(f"{_KEY}.{key}: a value is needed")
        return as_path(fields[key], f"{_KEY}.{key}")

    if path("images").suffix.lower() == ".mat":
        fields.setdefault("classes", "sowerby")
        return MatFile(path("images"), _table(path("classes")), encoding)
    return Folders(path("images"), path("labels"), _table(path("classes")), encoding)


def _table(path: Path) -> Path:
    shipped = classes.shipped()
    if not path.is_file() and str(path).lower() not in shipped:
        raise InputError(
            f"{_KEY}.classes={path} is neither a file nor a shipped table ({', '.join(shipped)})"
        )
    return shipped.get(str(path).lower(), path)


def _layout(path: Path) -> dict[str, Path]:
    """The fields that a single path stands for."""
    status(path)
    if path.suffix.lower() == ".mat":
        return {"images": path}
    entries = list_folder(path)[0] if path.is_dir() else []
    inside = {entry.name.lower(): entry for entry in entries}
    mats = [entry for name, entry in inside.items() if name.endswith(".mat")]
    table = next(({"classes": inside[name]} for name in _TABLES if name in inside), {})
    if "images" not in inside or "labels" not in inside:
        if len(mats) == 1:
            return {"images": mats[0]} | table
        raise InputError(
            f"{_KEY}={path} must be a .mat file, or a folder with images/, labels/ and classes.csv"
        )
    if not table and path.name.lower() in classes.shipped():
        table = {"classes": classes.shipped()[path.name.lower()]}
    if not table:
        raise InputError(
            f"{path} has no classes.csv. Add one with the columns label,name, or name a table "
            f"(a file, or one of {', '.join(classes.shipped())}): "
            f"'{_KEY}={{images:{inside['images']},labels:{inside['labels']},classes:camvid}}'"
        )
    return {"images": inside["images"], "labels": inside["labels"]} | table


def write(folder: Path, samples: Iterable[Sample]) -> None:
    """Save log light, reduced as the Sowerby file is. Each image is the group of its "turn"."""
    pictures, maps = [], []
    for sample in samples:
        pictures.append(blocks.coarsen(sample["image"], _SOWERBY_REDUCTION))
        maps.append(np.full(pictures[-1].shape, 1 + sample["turn"] % len(classes.GROUPS), np.uint8))
    cells = {key: np.fromiter(own, object) for key, own in (("imgs", pictures), ("gts", maps))}
    scipy.io.savemat(folder / "scenes.mat", cells)
    rows = (f"{k + 1},{group}\n" for k, group in enumerate(classes.GROUPS))
    write_text(folder / _TABLES[0], "".join(["label,name\n", *rows]))
