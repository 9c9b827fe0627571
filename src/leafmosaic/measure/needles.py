"""The grey levels at the two ends of a needle (Schachter and Ahuja 1979, Sec. 5)."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.errors import InputError
from leafmosaic.measure.base import ImageStatistic
from leafmosaic.parameters import Count


def needle_ends(image: Array, lag: int) -> list[tuple[Array, Array]]:
    """The first and second ends of all needles down the columns, and of all along the rows."""
    return [(image[:-lag], image[lag:]), (image[:, :-lag], image[:, lag:])]


class Needles(ImageStatistic):
    """Moments of the differences at each lag, and histograms at the lag `needle`.

    The first and last bin of a histogram reach to infinity.
    """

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

    def _binned(self, values: Array, edges: Array) -> Array:
        places = (values - float(edges[0])) / float(edges[1] - edges[0])
        return places.clip(0, self.bins - 1).astype(np.intp)

    def measure(self, sample: Sample) -> Sums:
        image = self.pixels(sample)
        if image.ndim != 2 or not np.isfinite(image).all():
            raise InputError("needles need a plane image with no masked pixels")
        pairs, squares, sizes = np.zeros((3, len(self.lags)))
        for k, lag in enumerate(self.lags):
            for first, second in needle_ends(image, lag):
                steps = np.abs(second - first)
                pairs[k] += steps.size
                sizes[k] += steps.sum()
                squares[k] += np.square(steps, out=steps).sum()
        bins, values = self._binned(image, self.edges), image.astype(float)
        joint = [a * self.bins + b for a, b in needle_ends(bins, self.needle)]
        apart = [
            self._binned(b - a, self.difference_edges) for a, b in needle_ends(image, self.needle)
        ]
        return {
            "powers": np.array([values.size, values.sum(), np.square(values).sum()]),
            "pairs": pairs,
            "squares": squares,
            "sizes": sizes,
            "histogram": _counts([bins], self.bins),
            "cooccurrence": _counts(joint, self.bins**2).reshape(self.bins, -1),
            "difference": _counts(apart, self.bins),
        }


def _counts(parts: list[Array], length: int) -> Array:
    return np.sum([np.bincount(part.ravel(), minlength=length) for part in parts], axis=0)
