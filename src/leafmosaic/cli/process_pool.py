"""Spreads numbered pieces of work over processes, with flat memory and a prompt stop."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, as_completed, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

from leafmosaic.io.bar import bar

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_QUEUED_PER_WORKER = 3
_STOPS = [stop for stop in signal.Signals if stop.name in ("SIGTERM", "SIGHUP")]
_work: Callable[[Any], Any]


@contextmanager
def terminate_as_interrupt() -> Iterator[None]:
    """Treat a scheduler's SIGTERM or a hang-up like Ctrl-C, so that drafts are cleared away."""
    stops = [stop for stop in _STOPS if signal.getsignal(stop) == signal.SIG_DFL]  # not nohup's
    for stop in stops:
        signal.signal(stop, signal.default_int_handler)
    try:
        yield
    finally:
        for stop in stops:
            signal.signal(stop, signal.SIG_DFL)


@contextmanager
def results(
    work: Callable[[Piece], Result], pieces: Iterable[Piece], workers: int
) -> Iterator[Iterator[Result]]:
    """The result of each piece, in any order. No worker outlives the block."""
    if workers == 1:
        yield map(work, pieces)
        return
    # A forked worker inherits the loaded kernels, and so starts at once.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(workers, context, _start_worker, (work,)) as pool:
        try:
            yield _finished(pool, pieces, _QUEUED_PER_WORKER * workers)
        except BrokenProcessPool:
            raise ChildProcessError(
                "a worker was killed, perhaps for lack of memory: try fewer --cores"
            ) from None
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


def total(
    work: Callable[[Piece], tuple[int, int]],
    pieces: Iterable[Piece],
    workers: int,
    title: str,
    steps: int,
) -> int:
    """Add up the second results of `work`. Its first advances a bar of so many `steps`."""
    amount = 0
    with bar(title, steps) as advance, results(work, pieces, workers) as pairs:
        for done, more in pairs:
            advance(done)
            amount += more
    return amount


def _finished(pool: ProcessPoolExecutor, pieces: Iterable[Any], most: int) -> Iterator[Any]:
    pending: set[Future[Any]] = set()
    for piece in pieces:
        pending.add(pool.submit(_do, piece))
        if len(pending) == most:
            done, pending = wait(pending, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in done)
    yield from (future.result() for future in as_completed(pending))


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    for stop in _STOPS:
        if signal.getsignal(stop) != signal.SIG_IGN:
            signal.signal(stop, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do(piece: Any) -> Any:
    return _work(piece)
