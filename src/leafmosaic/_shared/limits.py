"""Limits on a request, checked before anything is allocated."""

from leafmosaic._shared.errors import InputError

PIXELS = 2**28
"""Pixels in one image, read or generated; also the subpixels of a model that stores them."""

SUBPIXELS = 2**32
"""Subpixels in one image painted at a bit each, as dead leaves are."""

SHAPES = 10**9
"""Expected shapes in one image, where they are painted in batches and forgotten."""

CELLS = 10**7
"""Expected cells or points in one image, where all are held at once."""

PIXELS_IN_PIECES = 2**32
"""Pixels in one image that is painted and written piece by piece."""

SUBPIXELS_IN_PIECES = 2**40
"""Subpixels in such an image."""

SHAPES_IN_PIECES = 10**12
"""Expected shapes in all the pieces of one image: some hours of work."""


def require_within(amount: float, limit: float, what: str, remedy: str) -> None:
    """Refuse an `amount` of `what` past `limit`. The remedy names the keys or file to change."""
    if not amount <= limit:
        raise InputError(
            f"{min(amount, 1e300):.3g} {what} is past the limit of {limit:.3g}: {remedy}"
        )
