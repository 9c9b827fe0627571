"""Checks that output has somewhere to go, before any is made."""

import os
import shutil
from pathlib import Path

from leafmosaic._shared.errors import InputError


def require_room(folder: Path, size: int, remedy: str) -> None:
    """Refuse unless `size` bytes can be written in `folder`, which need not exist yet."""
    folder = folder.absolute()
    existing = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"{existing} is not a folder")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"{existing} cannot be written to")
    free = shutil.disk_usage(existing).free
    if size > free:
        raise InputError(
            f"{folder} needs {size / 1e9:.3g} GB, and {free / 1e9:.3g} GB is free: {remedy}"
        )
