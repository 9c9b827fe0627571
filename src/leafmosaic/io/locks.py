"""One writer at a time. The system drops a lock however its holders die."""

import contextlib
import os
import socket
import sys
import time
from pathlib import Path

_SECONDS_PER_TRY = 0.2


class Lock:
    """A lock on a file, which exists while it is held.

    Where the file system has no `flock`, a second file names the process that holds it.
    """

    def __init__(self, path: Path) -> None:
        self.path, self._note = path, path.with_name(f"{path.name}.held")
        self._descriptor: int | None = None
        self._is_noted = False

    def take(self) -> bool:
        """Whether the lock was free, and is now ours."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        while True:
            descriptor = os.open(self.path, os.O_RDWR | os.O_CREAT, 0o666)
            try:
                _flock(descriptor)
            except BlockingIOError:
                os.close(descriptor)
                return False
            except (OSError, ImportError):
                os.close(descriptor)
                return self._take_by_note()
            with contextlib.suppress(FileNotFoundError):  # its last holder may have removed it
                if os.path.samestat(os.fstat(descriptor), self.path.stat()):
                    self._descriptor = descriptor
                    return True
            os.close(descriptor)

    def _take_by_note(self) -> bool:
        with contextlib.suppress(OSError, ValueError):
            host, process = self._note.read_text().split()
            if host == socket.gethostname() and not _is_alive(int(process)):
                self._note.unlink()
        try:
            with self._note.open("x") as note:
                note.write(f"{socket.gethostname()} {os.getpid()}")
        except FileExistsError:
            return False
        self._is_noted = True
        return True

    @property
    def remedy(self) -> str:
        """What to add to a message that the lock is taken."""
        return f" If there is none, delete {self._note}." if self._note.exists() else ""

    def wait(self, message: str) -> None:
        if not self.take():
            print(message + self.remedy, file=sys.stderr, flush=True)
            while not self.take():
                time.sleep(_SECONDS_PER_TRY)

    def release(self) -> None:
        if self._descriptor is None and not self._is_noted:
            return
        with contextlib.suppress(OSError):
            if not self.path.stat().st_size:  # else it was a user's file of the same name
                self.path.unlink()
        if self._descriptor is None:
            self._note.unlink(missing_ok=True)
        else:
            os.close(self._descriptor)
        self._descriptor, self._is_noted = None, False


def _flock(descriptor: int) -> None:
    import fcntl

    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _is_alive(process: int) -> bool:
    try:
        if os.name == "posix":  # elsewhere any signal kills
            os.kill(process, 0)
    except ProcessLookupError:
        return False
    return True
