"""A progress bar on standard error. It starts no thread, so a process that shows it may fork."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SECONDS_PER_REDRAW = 0.1
_SECONDS_PER_LINE = 5.0


@contextmanager
def bar(title: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that adds to the amount done. A log gets a line now and then instead."""
    with _drawn(title, total) if sys.stderr.isatty() else _logged(title, total) as (show, pause):
        done, shown_at = 0, time.monotonic()

        def advance(amount: int) -> None:
            nonlocal done, shown_at
            done += amount
            if done == total > 1 or time.monotonic() > shown_at + pause:
                show(done)
                shown_at = time.monotonic()

        yield advance


@contextmanager
def _logged(title: str, total: int) -> Iterator[tuple[Callable[[int], None], float]]:
    yield lambda done: print(f"{title}: {done}/{total}", file=sys.stderr), _SECONDS_PER_LINE


@contextmanager
def _drawn(title: str, total: int) -> Iterator[tuple[Callable[[int], None], float]]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = [*Progress.get_default_columns(), MofNCompleteColumn()]
    console = Console(stderr=True)
    with Progress(*columns, console=console, auto_refresh=False, transient=True) as progress:
        task = progress.add_task(title, total=total)
        yield lambda done: progress.update(task, completed=done, refresh=True), _SECONDS_PER_REDRAW
