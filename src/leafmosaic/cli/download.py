"""`leafmosaic download`: van Hateren's images, from a mirror."""

import argparse
import shlex
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from leafmosaic._shared.errors import InputError
from leafmosaic.io import remote
from leafmosaic.io.bar import bar
from leafmosaic.io.datasets import van_hateren
from leafmosaic.io.disk import require_room
from leafmosaic.io.formats import iml
from leafmosaic.io.ownership import require_ours

MIRROR = "https://pirsquared.org/research/vhatdb"
_ARCHIVE = "full/vanhateren_iml.zip"
_FAILURES_IN_A_ROW = 3


def run(arguments: argparse.Namespace) -> int:
    url, folder = _address(arguments.url or MIRROR), Path(arguments.out).expanduser()
    names = van_hateren.file_names()
    if arguments.count is not None and not 1 <= arguments.count <= len(names):
        raise InputError(f"--count {arguments.count}: must be from 1 to {len(names)}")
    paths = [folder / name for name in names[: arguments.count]]
    require_room(folder, 0, "")
    wanted = [path for path in paths if not _is_whole(path)]
    require_ours(wanted, lambda _: False)  # ours take their names only when they are whole
    require_room(folder, len(wanted) * iml.BYTES, "lower --count")
    print(
        f"These images are {van_hateren.TERMS}. Please cite:\n{van_hateren.CITATION}.", flush=True
    )
    folder.mkdir(parents=True, exist_ok=True)
    failures = _fetch_all(url, wanted)
    held = sum(map(_is_whole, paths))
    key = shlex.quote(f"data.natural={folder}")
    print(
        f"{folder} has {held} of {len(paths)} images; {len(paths) - len(wanted)} were there before."
    )
    if not failures:
        print(f"Use them with: leafmosaic reproduce {key}")
        return 0
    print(
        *(f"Not downloaded: {failure}" for failure in failures),
        "Run the command again to resume, or name another mirror with --url.",
        f"To do it manually, get {url}/{_ARCHIVE} with a browser, or any copy of the collection.",
        f"Unpack its .iml files, of {iml.BYTES} bytes each, into {folder} and use {key}.",
        sep="\n",
        file=sys.stderr,
    )
    return 1


def _address(url: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(url)
        is_web = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        if is_web and url.isascii():
            return url.rstrip("/")
    raise InputError(f"--url {url}: must be an http:// or https:// address, in ASCII")


def _is_whole(path: Path) -> bool:
    return path.is_file() and path.stat().st_size == iml.BYTES


def _fetch_all(url: str, paths: list[Path]) -> list[str]:
    """Go on past a file that the host lacks, but not past a host that fails. List the failures."""
    archive = remote.Archive(f"{url}/{_ARCHIVE}")
    failures: list[str] = []
    in_a_row = 0
    with bar("Downloading", len(paths)) as advance:
        for path in paths:
            try:
                _fetch(url, archive, path)
                in_a_row = 0
                advance(1)
            except remote.HostError as error:
                failures.append(str(error))
                in_a_row += 1
                if in_a_row == _FAILURES_IN_A_ROW or not isinstance(error, remote.NotOffered):
                    break
    return failures


def _fetch(url: str, archive: remote.Archive, path: Path) -> None:
    """A mirror may offer only the first images singly, and the rest in its archive."""
    try:
        remote.fetch(f"{url}/{path.name}", path, iml.BYTES)
    except remote.NotOffered as single:
        try:
            archive.fetch(path, iml.BYTES)
        except remote.HostError as error:
            raise type(error)(f"{single}; {error}") from error
        remote.partial_of(path).unlink(missing_ok=True)
