"""The error that bad input raises."""

import difflib
import reprlib
from collections.abc import Iterable

_LONGEST = 80
_SHORT = reprlib.Repr()
_SHORT.maxstring = _SHORT.maxother = _LONGEST


class InputError(ValueError):
    """Input that cannot be used. The message names the file or key, and the cause."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """Say which of `known` was probably meant by `word`, or else list them."""
    choices = sorted(known)
    near = difflib.get_close_matches(word, choices, n=1)
    return f"Did you mean '{near[0]}'?" if near else f"Choose from: {', '.join(choices)}."


def out_of_memory(error: MemoryError) -> str:
    asked = f" ({error})" if str(error) else ""
    return f"out of memory{asked}: lower size or --cores, or allow more memory"


def brief(value: object) -> str:
    """A value as a message quotes it: on one line, and short."""
    text = " ".join(_SHORT.repr(value).split())
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}..."
