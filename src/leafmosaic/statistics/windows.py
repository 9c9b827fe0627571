"""The ways to count components in an image whose border cuts them (Ahuja's Table II)."""

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.components import whole_mask
from leafmosaic.statistics.reports import NOT_NEGATIVE, Quantities, Quantity
from leafmosaic.statistics.runs import Runs, framed

CONVENTIONS = {
    "cut": "each piece in the image counts",
    "joined": "pieces that join outside the image count once",
    "first_pixel": "a component counts if its first pixel is in the image",
    "whole": "pieces that touch the border do not count",
    "four_connected": "each piece counts, and corners do not connect",
}


def _places(runs: Runs, padded: Array) -> tuple[Array, Array, Array]:
    """The row, first column and last column of each run, in the image without its rim."""
    row, first = np.divmod(runs.bounds[:, 0], padded.shape[1])
    return row - 1, first - 1, first - 2 + runs.bounds[:, 1] - runs.bounds[:, 0]


def _distinct(roots: Array) -> int:
    return int(np.count_nonzero(np.bincount(roots)))


class WindowCounts(Statistic):
    """The "counts" of a window in a larger binary image, by each of `CONVENTIONS`."""

    kinds = frozenset({"labels", "mask"})

    margin: Count
    """Pixels of the image on each side of the window."""

    def measure(self, sample: Sample) -> Sums:
        image, margin = whole_mask(sample, "window_counts"), self.margin
        if min(image.shape) <= 2 * margin:
            raise InputError(f"window_counts.margin={margin} needs an image over twice as wide")
        field, window = framed(image), framed(image[margin:-margin, margin:-margin])
        height, width = window.shape[0] - 2, window.shape[1] - 2
        pieces, whole = Runs.of(window, 8), Runs.of(field, 8)
        row, first, last = _places(pieces, window)
        on_border = (row == 0) | (row == height - 1) | (first == 0) | (last == width - 1)
        row, first, last = (place - margin for place in _places(whole, field))
        reaches = (row >= 0) & (row < height) & (first < width)
        counts = np.array(
            [
                pieces.components,
                _distinct(whole.roots[reaches & (last >= 0)]),
                np.count_nonzero(whole.are_first & reaches & (first >= 0)),
                pieces.components - _distinct(pieces.roots[on_border]),
                Runs.of(window, 4).components,
            ]
        )
        return {"counts": counts, "squares": counts**2, "images": np.array(1)}

    def quantities(self, batches: Batches) -> Quantities:
        counts = batches.ratio("counts", "images")
        return {
            f"components_{name}": Quantity(counts[k], NOT_NEGATIVE, meaning)
            for k, (name, meaning) in enumerate(CONVENTIONS.items())
        }
