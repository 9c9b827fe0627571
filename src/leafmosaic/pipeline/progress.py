"""Turns Snakemake's lines about every job into one progress bar."""

import contextlib
import logging
from collections.abc import Callable, Iterator

from leafmosaic.io.bar import bar
from leafmosaic.pipeline import workers


class _Chatter(logging.Filter):
    def __init__(self, stack: contextlib.ExitStack, title: str) -> None:
        self._stack, self._title, self._done = stack, title, 0
        self._advance: Callable[[int], None] | None = None

    def filter(self, record: logging.LogRecord) -> bool:
        fields = vars(record)
        if fields.get("event") == "progress":
            self._advance = self._advance or self._stack.enter_context(
                bar(self._title, fields["total"])
            )
            self._advance(fields["done"] - self._done)
            self._done = fields["done"]
        if record.levelno >= logging.ERROR:
            return not workers.failures  # these are reported at the end, without a traceback
        return record.levelno >= logging.WARNING


@contextlib.contextmanager
def condensed(title: str) -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        logger, chatter = logging.getLogger("snakemake.logging"), _Chatter(stack, title)
        logger.addFilter(chatter)
        stack.callback(logger.removeFilter, chatter)
        yield
