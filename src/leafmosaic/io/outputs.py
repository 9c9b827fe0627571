"""Where generated arrays go: one file for them all, or a folder with a numbered file for each.

A name never holds half of a file.
"""

import os
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from itertools import repeat
from pathlib import Path

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic.io import sidecars
from leafmosaic.io.atomic import PARTIAL, atomic
from leafmosaic.io.locks import Lock
from leafmosaic.io.ownership import require_ours
from leafmosaic.io.writer import ImageFile, Layout

FORMATS = {".npy": "npy", ".png": "png", ".tif": "tif", ".tiff": "tif"}
TEXTS = {".csv": "csv", ".svg": "svg"}
_BLOCK = 4096
"""A file takes up to this much more room than its pixels."""
_DRAFT_END = rf"\.[0-9a-f]{{12}}{re.escape(PARTIAL)}"

Canvas = Callable[..., None]
"""Takes an image, or a piece with its top and left, or an image's lines of text."""
Writer = Callable[[int], AbstractContextManager[Canvas]]
"""Opens the place of one image. A writer and its canvas can go to other processes."""


@dataclass(frozen=True)
class OneFile:
    """A stack, or a single PNG. It takes its name when it is whole."""

    path: Path
    format: str
    count: int

    @property
    def folder(self) -> Path:
        return self.path.parent

    @property
    def sidecar(self) -> Path:
        return self.path.with_name(f"{self.path.name}.json")

    def existing(self) -> Iterator[Path]:
        """The files, beside the sidecar, that writing would replace or be mixed with."""
        return filter(os.path.lexists, [self.path])

    def clear(self) -> None:
        """Remove the files of an earlier run, but for its sidecar."""
        self.path.unlink(missing_ok=True)

    def clear_drafts(self) -> None:
        """Remove what a run that was killed had begun."""
        for draft in _matching(self.folder, rf"\.{re.escape(self.path.name)}{_DRAFT_END}"):
            draft.unlink()

    def bytes(self, layout: Layout) -> int:
        """The room that it needs."""
        return self.count * layout.bytes

    @contextmanager
    def open(self, draft: Path, layout: Layout) -> Iterator[Writer]:
        file = ImageFile(draft, self.format, layout, self.count)
        yield partial(_stack_canvas, file)
        file.finish()


def _stack_canvas(file: ImageFile, index: int) -> AbstractContextManager[Canvas]:
    return nullcontext(partial(file.write, index))


@dataclass(frozen=True)
class Text(OneFile):
    """A passage for each image, in order, between a head and a tail."""

    head: str = ""
    tail: str = ""

    def bytes(self, layout: Layout) -> int:
        """The least that the passages take; their length is not known before they are drawn."""
        return self.count * _BLOCK

    @contextmanager
    def open(self, draft: Path, layout: Layout) -> Iterator[Writer]:
        with _drafts(self.folder) as drafts:
            yield partial(_passage_canvas, drafts)
            with draft.open("wb") as file:
                file.write(self.head.encode())
                for passage in (drafts / str(index) for index in range(self.count)):
                    with passage.open("rb") as lines:
                        shutil.copyfileobj(lines, file)
                    passage.unlink()
                file.write(self.tail.encode())


@contextmanager
def _passage_canvas(drafts: Path, index: int) -> Iterator[Canvas]:
    with (drafts / str(index)).open("w", encoding="utf-8", newline="") as file:
        yield file.writelines


@dataclass(frozen=True)
class Numbered:
    """000000.png and so on. The files that were finished outlast an interruption."""

    path: Path
    format: str
    count: int

    @property
    def folder(self) -> Path:
        return self.path

    @property
    def sidecar(self) -> Path:
        return self.path / "parameters.json"

    def name(self, index: int) -> str:
        return f"{index:0{max(6, len(str(self.count - 1)))}d}.{self.format}"

    def owns(self, name: str) -> bool:
        stem = name.partition(".")[0]
        return stem.isdecimal() and int(stem) < self.count and name == self.name(int(stem))

    def earlier(self) -> "Numbered":
        """The set that the sidecar describes. Without one it is empty."""
        record = sidecars.read(self.sidecar) or {"file_type": self.format, "count": 0}
        return Numbered(self.path, record["file_type"], record["count"])

    def existing(self) -> Iterator[Path]:
        earlier = self.earlier()
        numbered = _matching(self.path, r"\d+\.\w+")
        return (path for path in numbered if self.owns(path.name) or earlier.owns(path.name))

    def clear(self) -> None:
        for path in self.earlier().existing():
            path.unlink()

    def clear_drafts(self) -> None:
        earlier = self.earlier()
        for drafts in _matching(self.path, rf"\.\w{{8}}{re.escape(PARTIAL)}"):
            if drafts.is_dir() and all(earlier.owns(path.name) for path in drafts.iterdir()):
                shutil.rmtree(drafts, ignore_errors=True)
        for draft in _matching(self.path, rf"\..*{_DRAFT_END}"):
            name = draft.name[1:].rsplit(".", 2)[0]
            if earlier.owns(name) or name == self.sidecar.name:
                draft.unlink()

    def bytes(self, layout: Layout) -> int:
        return self.count * (layout.bytes + _BLOCK)

    @contextmanager
    def canvas(self, drafts: Path, layout: Layout, index: int) -> Iterator[Canvas]:
        file = ImageFile(drafts / self.name(index), self.format, layout)
        yield partial(file.write, 0)
        file.finish()
        target = self.path / file.path.name
        require_ours([target], lambda _: False)  # it may have been saved there meanwhile
        sidecars.fill_slot(self.sidecar, index, self.count, sidecars.image_checksum(file.path))
        file.path.replace(target)


Output = OneFile | Numbered


@contextmanager
def locked(output: Output) -> Iterator[None]:
    lock = Lock(output.sidecar.with_name(f".{output.sidecar.name[-200:]}.lock"))
    if not lock.take():
        raise InputError(f"another run is writing to {output.path}.{lock.remedy}")
    try:
        yield
    finally:
        lock.release()


def _matching(folder: Path, pattern: str) -> Iterator[Path]:
    """Unlike `glob`, it does not hold all of a large folder in memory."""
    if folder.is_dir():
        with os.scandir(folder) as entries:
            yield from (Path(entry) for entry in entries if re.fullmatch(pattern, entry.name))


@contextmanager
def _drafts(folder: Path) -> Iterator[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(PARTIAL, ".", folder, ignore_cleanup_errors=True) as drafts:
        yield Path(drafts)


@contextmanager
def writing(
    outputs: Mapping[str, Output],
    layouts: Mapping[str, Layout],
    records: Mapping[str, sidecars.Record],
    kept: Mapping[str, Array] | None = None,
) -> Iterator[dict[str, Writer]]:
    """A writer for each output. Wherever the run is killed, the files of two runs do not mix.

    To resume, `kept` has the checksums of the images that folders have already. The caller holds
    the locks, and has made sure that all which is in the way is ours.
    """
    files = {key: each for key, each in outputs.items() if isinstance(each, OneFile)}
    folders = {key: each for key, each in outputs.items() if isinstance(each, Numbered)}
    for output in outputs.values():
        output.clear_drafts()
    with ExitStack() as renames:
        drafts = {key: renames.enter_context(atomic(file.path)) for key, file in files.items()}
        with ExitStack() as opened:
            writers = {
                key: opened.enter_context(file.open(drafts[key], layouts[key]))
                for key, file in files.items()
            }
            if folders and kept is None:
                _clear(outputs.values())
            for key, folder in folders.items():
                made = (kept or {}).get(key, repeat(b"", folder.count))
                sidecars.save_for_folder(folder.sidecar, records[key], made)
                inside = opened.enter_context(_drafts(folder.path))
                writers[key] = partial(folder.canvas, inside, layouts[key])
            before = {file.path: _last_change(file.path) for file in files.values()}
            yield writers
        checksums = {key: sidecars.file_checksum(draft) for key, draft in drafts.items()}
        require_ours(before, lambda path: _last_change(path) == before[path])
        _clear(files.values())
        for key, file in files.items():
            sidecars.save_for_file(file.sidecar, records[key], checksums[key])


def _last_change(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_size, path.stat().st_ctime_ns) if path.exists() else None


def _clear(outputs: Iterable[Output]) -> None:
    """The first keeps its sidecar until that is replaced, so that a folder can be resumed."""
    for place, output in enumerate(outputs):
        output.clear()
        if place:
            output.sidecar.unlink(missing_ok=True)
