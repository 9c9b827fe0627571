"""Turns what Snakemake prints about every job into one progress bar."""

import contextlib
import io
import re
from collections.abc import Callable, Iterator

from leafmosaic.io.bar import bar

FLAGS = ("--quiet", "rules", "reason", "host", "--nocolor")
_PROGRESS = re.compile(r"(\d+) of (\d+) steps \(")


class _Condenser(io.StringIO):
    """Keeps what is written to it, but for the lines on progress."""

    def __init__(self, stack: contextlib.ExitStack, title: str) -> None:
        super().__init__()
        self._stack, self._title, self._done = stack, title, 0
        self._advance: Callable[[int], None] | None = None

    def write(self, text: str) -> int:
        if not (found := _PROGRESS.match(text)):
            return super().write(text)
        if self._advance is None:
            self._stack.close()  # the bar needs the real stream, and Snakemake's logger keeps this
            self._advance = self._stack.enter_context(bar(self._title, int(found[2])))
        self._advance(int(found[1]) - self._done)
        self._done = int(found[1])
        return len(text)


@contextlib.contextmanager
def condensed(title: str) -> Iterator[io.StringIO]:
    """Yield all else that Snakemake has printed, to be shown if it fails."""
    with contextlib.ExitStack() as stack:
        yield stack.enter_context(contextlib.redirect_stderr(_Condenser(stack, title)))
