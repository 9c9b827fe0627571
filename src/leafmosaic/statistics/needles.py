"""The grey levels at the two ends of a needle (Schachter and Ahuja 1979, Sec. 5)."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.base import ImageStatistic
from leafmosaic.statistics.references import GaussianField, Lists, straight_in_log
from leafmosaic.statistics.reports import Curve, Quantities, lag_axis


def needle_ends(image: Array, lag: int) -> list[tuple[Array, Array]]:
    """The first and second ends of all needles down the columns, and of all along the rows."""
    return [(image[:-lag], image[lag:]), (image[:, :-lag], image[:, lag:])]


def offset_ends(image: Array, dy: int, dx: int) -> tuple[Array, Array]:
    """Two views whose pixels are (dy, dx) apart, in the last two axes."""

    def span(step: int) -> slice:
        return slice(None, -step) if step > 0 else slice(-step, None)

    return image[..., span(dy), span(dx)], image[..., span(-dy), span(-dx)]


def known_pairs(first: Array, second: Array) -> tuple[Array, Array]:
    """The ends of the needles that have no masked end."""
    known = np.isfinite(first) & np.isfinite(second)
    return first[known], second[known]


class Needles(ImageStatistic):
    """Moments of the differences at each lag, and histograms at the lag `needle`.

    The first and last bin of a histogram reach to infinity.
    """

    kinds = frozenset({"image"})

    lags: Annotated[tuple[Count, ...], Field(min_length=1)]
    needle: Count
    grey_range: tuple[float, float]
    bins: Annotated[int, Field(ge=2, le=1000)]

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.grey_range[0] >= self.grey_range[1]:
            raise ValueError(f"grey_range={list(self.grey_range)} must run from low to high")
        return self

    @property
    def edges(self) -> Array:
        return np.linspace(*self.grey_range, self.bins + 1)

    @property
    def difference_edges(self) -> Array:
        """As many bins again, twice as wide, about 0."""
        return 2 * self.edges - sum(self.grey_range)

    def _histogram(self, edges: Array, *axes: Array) -> Array:
        """Of the values in one array, or of the pairs in two."""
        counts = np.zeros(self.bins ** len(axes), np.int64)
        cells = np.zeros(axes[0].size, np.int32)
        start, width = np.float32(edges[0]), np.float32(edges[1] - edges[0])
        for values in axes:
            _add_digit(np.require(values, None, ["C", "W"]).ravel(), start, width, self.bins, cells)
        _count(cells, counts)
        return counts.reshape([self.bins] * len(axes))

    def measure(self, sample: Sample) -> Sums:
        self.require_squares(sample)
        image = self.pixels(sample)
        if image.ndim != 2:
            raise InputError("needles need a plane image")
        masked = not np.isfinite(image).all()

        def ends(lag: int) -> list[tuple[Array, Array]]:
            if not masked:
                return needle_ends(image, lag)
            return [known_pairs(*pair) for pair in needle_ends(image, lag)]

        pairs, squares, sizes = np.zeros((3, len(self.lags)))
        for k, lag in enumerate(self.lags):
            for first, second in ends(lag):
                steps = (second - first).ravel()
                pairs[k] += steps.size
                sizes[k] += np.abs(steps, out=steps).sum()
                squares[k] += np.square(steps, out=steps).sum()
        known = image[np.isfinite(image)] if masked else image
        values, edges, needles = known.astype(float), self.edges, ends(self.needle)
        wider = self.difference_edges
        return {
            "powers": np.array([values.size, values.sum(), np.square(values).sum()]),
            "pairs": pairs,
            "squares": squares,
            "sizes": sizes,
            "histogram": self._histogram(edges, known),
            "cooccurrence": np.add(*(self._histogram(edges, a, b) for a, b in needles)),
            "difference": np.add(*(self._histogram(wider, b - a) for a, b in needles)),
        }

    def quantities(self, batches: Batches) -> Quantities:
        return {}

    def curves(self, batches: Batches) -> list[Curve]:
        lags, correlation = lag_axis(self.lags), autocorrelation(batches).within(-1, 1)
        return [
            Curve("autocorrelation", correlation, lags, "autocorrelation"),
            Curve("edge_value", edge_value(batches).within(0), lags, "mean absolute difference"),
        ]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        return {} if reference.of_light else straight_in_log(curves, "lags", "autocorrelation")


@kernel
def _add_digit(values: Array, start: Any, width: Any, bins: int, cells: Array) -> None:
    """Append each value's bin to its cell, as a digit in base `bins`."""
    first, last = np.float32(0), np.float32(bins - 1)
    for k in range(len(values)):
        place = (values[k] - start) / width
        place = place if place > first else first
        cells[k] = cells[k] * bins + np.int32(place if place < last else last)


@kernel
def _count(cells: Array, counts: Array) -> None:
    for k in range(len(cells)):
        counts[np.uint32(cells[k])] += 1


def _variance(sums: Sums) -> Array:
    _, mean, square = sums["powers"] / sums["powers"][0]
    return square - mean**2


def shares(batches: Batches, key: str) -> Estimate:
    """The share of each bin of "histogram", "cooccurrence" or "difference"."""
    return batches.estimate(lambda sums: sums[key] / sums[key].sum())


def share_within(batches: Batches, key: str, bins: Array) -> Estimate:
    """The share of the bins that a mask picks."""
    return batches.estimate(lambda sums: sums[key][bins].sum() / sums[key].sum())


def variogram(batches: Batches) -> Estimate:
    """The mean squared difference at each lag: not halved, as in both papers."""
    return batches.ratio("squares", "pairs")


def autocorrelation(batches: Batches) -> Estimate:
    return batches.estimate(lambda sums: 1 - sums["squares"] / sums["pairs"] / 2 / _variance(sums))


def edge_value(batches: Batches) -> Estimate:
    """The mean absolute difference at each lag."""
    return batches.ratio("sizes", "pairs")
