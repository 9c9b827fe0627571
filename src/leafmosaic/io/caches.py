"""Gives numba, matplotlib and Snakemake somewhere to write if the home folder is read-only."""

import os
import tempfile
from pathlib import Path


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK | os.X_OK)


def _private_folder() -> str:
    """Compiled kernels are code, so nobody else may be able to write there."""
    folder = Path(tempfile.gettempdir()) / f"leafmosaic-{os.getuid()}"
    folder.mkdir(0o700, exist_ok=True)
    status = folder.lstat()
    is_private = status.st_uid == os.getuid() and not status.st_mode & 0o077
    return str(folder) if is_private else tempfile.mkdtemp(prefix="leafmosaic-")


def ensure_writable() -> None:
    if os.name != "posix":
        return
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))  # noqa: PTH111
    if not _is_writable(cache):
        os.environ["XDG_CACHE_HOME"] = folder = _private_folder()
        os.environ.setdefault("MPLCONFIGDIR", f"{folder}/matplotlib")
