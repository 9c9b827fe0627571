"""Fetches files of a known size over HTTP: singly, with resuming, or out of a remote zip."""

import http.client
import io
import sys
import time
import urllib.error
import urllib.request
import zipfile
import zlib
from collections.abc import Callable
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any, TypeVar

import tenacity

from leafmosaic.io.atomic import PARTIAL, atomic

Result = TypeVar("Result")

_TIMEOUT = 30
_TRIES = 3
_BACKOFF = tenacity.wait_exponential(multiplier=0.2, exp_base=5, max=1)
_SILENT_PAUSE, _LONGEST_PAUSE = 5, 900
_PAGES = (b"<!doctype html", b"<html")
_CHUNK = 2**20


class HostError(Exception):
    """The host did not deliver. The message gives the address and the cause."""


class NotOffered(HostError):
    """The host answers, but not with this file."""


def _get(url: str, span: str | None) -> http.client.HTTPResponse:
    headers = {"User-Agent": "leafmosaic"} | ({"Range": f"bytes={span}"} if span else {})
    return urllib.request.urlopen(urllib.request.Request(url, headers=headers), timeout=_TIMEOUT)


def _asked_pause(error: BaseException | None) -> float:
    """The seconds that a Retry-After header asks for, as a number or as a date."""
    text = getattr(error, "headers", {}).get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    try:
        return parsedate_to_datetime(text).timestamp() - time.time()
    except ValueError:
        return 0


def _may_pass(error: BaseException) -> bool:
    if isinstance(error, urllib.error.HTTPError):
        is_busy = error.code >= 500 or error.code in (408, 429)
        return is_busy and _asked_pause(error) <= _LONGEST_PAUSE
    return isinstance(error, OSError | http.client.HTTPException)


def _pause(state: tenacity.RetryCallState) -> float:
    asked = _asked_pause(state.outcome.exception() if state.outcome else None)
    if asked > _SILENT_PAUSE:
        print(f"The host asks to wait {asked:.0f} s.", file=sys.stderr, flush=True)
    return max(asked, _BACKOFF(state))


def _retried(url: str, attempt: Callable[[], Result], progress: Callable[[], int] = int) -> Result:
    """The tries are counted from the last one that took `progress` further than before."""
    furthest, first = progress(), 1

    def is_stuck(state: tenacity.RetryCallState) -> bool:
        nonlocal furthest, first
        if progress() > furthest:
            furthest, first = progress(), state.attempt_number
        return state.attempt_number - first + 1 >= _TRIES

    retry = tenacity.retry_if_exception(_may_pass)
    try:
        return tenacity.Retrying(retry=retry, stop=is_stuck, wait=_pause, reraise=True)(attempt)
    except (OSError, http.client.HTTPException) as error:
        is_absent = isinstance(error, urllib.error.HTTPError) and error.code in (403, 404, 410)
        asked = _asked_pause(error)
        wait = f", and it asks to wait {asked:.0f} s" * (asked > _LONGEST_PAUSE)
        raise (NotOffered if is_absent else HostError)(f"{url}: {error}{wait}") from error


def partial_of(path: Path) -> Path:
    """Where the start of `path` waits for the rest."""
    return path.with_name(f".{path.name}{PARTIAL}")


def fetch(url: str, path: Path, size: int) -> None:
    """Download `size` bytes, going on from where an earlier try stopped."""
    partial = partial_of(path)

    def progress() -> int:
        return partial.stat().st_size if partial.exists() else 0

    def attempt() -> None:
        held = progress() if progress() < size else 0
        with _get(url, f"{held}-" if held else None) as response:
            is_page = response.headers.get_content_type() == "text/html" and response.length is None
            if is_page or response.peek(64).lstrip().lower().startswith(_PAGES):
                raise NotOffered(f"{url} is an HTML page")
            start = held if response.status == 206 else 0
            span = response.headers.get("Content-Range", "")
            if start and not span.startswith(f"bytes {start}-"):
                partial.unlink()
                raise http.client.HTTPException(f"it sent '{span}' when asked for byte {start} on")
            is_promised = response.length is not None
            if response.length not in (None, size - start):
                raise NotOffered(f"{url} has {start + (response.length or 0)} bytes, not {size}")
            with partial.open("ab" if start else "wb") as file:
                while file.tell() <= size and (chunk := response.read1(_CHUNK)):
                    file.write(chunk)
                held = file.tell()
        if held != size:
            if not is_promised:  # perhaps a page of apology, which must not be resumed
                partial.unlink()
            raise http.client.HTTPException(f"it sent {held} bytes, not {size}")

    _retried(url, attempt, progress)
    partial.replace(path)


class _RangedFile(io.RawIOBase):
    """A remote file that is read in ranges."""

    def __init__(self, url: str) -> None:
        self._url, self._position = url, 0
        self._size = self._span(0, 1)[1]

    def _span(self, start: int, stop: int) -> tuple[bytes, int]:
        """These bytes, and the size of the whole."""

        def attempt() -> tuple[bytes, int]:
            with _get(self._url, f"{start}-{stop - 1}") as response:
                whole = response.headers.get("Content-Range", "").rpartition("/")[2]
                if response.status != 206 or not whole.isdecimal():
                    raise NotOffered(f"{self._url} cannot be read in parts")
                return response.read(stop - start), int(whole)

        return _retried(self._url, attempt)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self._size)[whence])
        return self._position

    def readinto(self, buffer: Any) -> int:
        stop = min(self._position + len(buffer), self._size)
        data = self._span(self._position, stop)[0] if self._position < stop else b""
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)


class Archive:
    """A remote zip, of which only the members that are asked for are downloaded."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._zip: zipfile.ZipFile | None = None

    def fetch(self, path: Path, size: int) -> None:
        """Extract the member with the name of `path`, from whichever folder holds it."""
        try:
            self._zip = self._zip or zipfile.ZipFile(io.BufferedReader(_RangedFile(self._url)))
            for member in self._zip.infolist():
                if member.filename.rpartition("/")[2] == path.name and member.file_size == size:
                    with atomic(path) as partial:
                        partial.write_bytes(self._zip.read(member))
                    return
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
            raise NotOffered(f"{self._url}: {error}") from error
        raise NotOffered(f"{self._url} has no {path.name} of {size} bytes")
