"""Spares matplotlib from working out the same ticks and texts a dozen times for each figure.

It has no public way to say that a figure is finished, so private methods are wrapped while one is
saved. A version that lacks one of them is only slower.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any


def _ticks(axis: Any) -> Hashable:
    leader = axis.get_major_locator().axis  # axes that share their ticks follow one of them
    return *axis.get_view_interval(), leader.get_tick_space()


def _tick_labels(axis: Any, ticks: list[Any], renderer: Any) -> Hashable:
    return *ticks, renderer, axis.axes.bbox.bounds, _ticks(axis)


def _text(text: Any, renderer: Any) -> Hashable:
    place = text.get_wrap() and tuple(text.get_transform().transform(text.get_position()))
    return renderer, text.get_text(), text.get_rotation(), place


@contextmanager
def _remembered(kind: type, name: str, key: Callable[..., Hashable]) -> Iterator[None]:
    """Only an artist's last answer is kept, since the next one may move the same ticks."""
    method = getattr(kind, name)
    cases: dict[Any, Hashable] = {}
    answers: dict[Any, Any] = {}

    def recall(artist: Any, *arguments: Any) -> Any:
        if cases.get(artist) != (case := key(artist, *arguments)):
            cases[artist], answers[artist] = case, method(artist, *arguments)
        return answers[artist]

    setattr(kind, name, recall)
    try:
        yield
    finally:
        setattr(kind, name, method)


@contextmanager
def finished() -> Iterator[None]:
    """Within this, figures may be laid out and drawn, but not edited."""
    from matplotlib.axis import Axis
    from matplotlib.text import Text

    with ExitStack() as stack:
        for kind, name, key in (
            (Axis, "_update_ticks", _ticks),
            (Axis, "_get_ticklabel_bboxes", _tick_labels),
            (Text, "_get_layout", _text),
        ):
            if hasattr(kind, name):
                stack.enter_context(_remembered(kind, name, key))
        yield
