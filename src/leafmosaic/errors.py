"""The error that bad input raises."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the file or key, and the cause."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """Say which of `known` was probably meant by `word`, or else list them."""
    choices = sorted(known)
    near = difflib.get_close_matches(word, choices, n=1)
    return f"Did you mean '{near[0]}'?" if near else f"Choose from: {', '.join(choices)}."
