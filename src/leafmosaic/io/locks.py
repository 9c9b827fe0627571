"""One writer at a time. A lock is dropped however its holder dies."""

import sys
import time
from contextlib import suppress
from pathlib import Path

import filelock

_SECONDS_PER_TRY = 0.2


class Lock:
    """A lock on a file, which exists while it is held. Keep the object for as long.

    Where the file system has no `flock`, a second file names the process that holds it.
    """

    def __init__(self, path: Path) -> None:
        self.path, self._marker = path, path.with_name(f"{path.name}.held")
        self._held: filelock.BaseFileLock | None = None

    def take(self) -> bool:
        """Whether the lock was free, and is now ours."""
        try:
            # filelock's own fallback would take a user's file of this name for a stale marker.
            native = filelock.FileLock(self.path, thread_local=False, preserve_lock_file=True)
            return self._try(native)
        except PermissionError:
            raise
        except OSError:
            soft = filelock.SoftFileLock(self._marker, thread_local=False)
            is_foreign = self._marker.exists() and soft.pid is None
            return not is_foreign and self._try(soft)

    def _try(self, lock: filelock.BaseFileLock) -> bool:
        with suppress(filelock.Timeout):
            lock.acquire(blocking=False)
            self._held = lock
        return lock.is_locked

    @property
    def remedy(self) -> str:
        """What to add to a message that the lock is taken."""
        return f" If there is none, delete {self._marker}." if self._marker.exists() else ""

    def wait(self, message: str) -> None:
        if not self.take():
            print(message + self.remedy, file=sys.stderr, flush=True)
            while not self.take():
                time.sleep(_SECONDS_PER_TRY)

    def release(self) -> None:
        if self._held:
            with suppress(OSError):
                if not self.path.stat().st_size:  # else it is a user's file of the same name
                    self.path.unlink()
            self._held.release()
            self._held = None
