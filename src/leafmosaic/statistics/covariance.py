"""Products of pixels at a distance, for the covariances of Chainais 2005, Sec. 3."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, Unseen
from leafmosaic._shared.curve_fits import slope
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics import blocks
from leafmosaic.statistics.base import FIELDS, ImageStatistic
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.needles import offset_ends
from leafmosaic.statistics.references import GaussianField, Lists, straight_in_log
from leafmosaic.statistics.reports import Curve, Quantities, Quantity, lag_axis

_HEAVY = 20
"""A kurtosis. That of a Laplace law is 6."""


class Covariance(ImageStatistic):
    """Sums "products" and "pairs" (direction, lag), and the "total" and "powers" of "pixels".

    The two pixels of a pair are a lag times a direction apart, and neither is masked.
    """

    kinds = FIELDS

    lags: Lengths
    directions: Annotated[tuple[tuple[int, int], ...], Field(min_length=1)]
    """Steps (dy, dx). A volume is taken plane by plane, and a signal as one row."""
    fit_range: tuple[Count, Count]
    increments: bool
    """Take ln |difference of neighbours in a row| for the pixels, masked where there is none."""
    normalise: bool
    """Divide each image by its mean if it is light, and otherwise subtract the mean."""

    def measure(self, sample: Sample) -> Sums:
        is_light = self.domain == "light" and not self.increments
        ignores_offset = self.increments or (self.normalise and not is_light)
        if not self.increments and not (self.normalise and is_light):
            self.require_squares(sample)
        with np.errstate(all="ignore"):
            image = np.atleast_2d(self.centred(sample) if ignores_offset else self.pixels(sample))
            if self.increments:
                image = np.log(np.abs(np.diff(image)))
            valid = np.isfinite(image)
            pixels = np.count_nonzero(valid)
            whole = pixels == image.size
            image = image if whole else np.where(valid, image, 0)
            if self.normalise and (
                mean := image.dtype.type(image.sum(dtype=float) / max(pixels, 1))
            ):
                own = None if np.may_share_memory(image, sample["image"]) else image
                image = (np.divide if is_light else np.subtract)(image, mean, out=own)
                if not whole:
                    image *= valid
        products = np.zeros((len(self.directions), len(self.lags)))
        pairs = np.zeros(products.shape, np.int64)
        for at in np.ndindex(products.shape):
            dy, dx = (step * self.lags[at[1]] for step in self.directions[at[0]])
            rows = np.vecdot(*offset_ends(image, dy, dx))
            here, there = offset_ends(valid, dy, dx)
            products[at] = rows.sum(dtype=float)
            pairs[at] = here.size if whole else np.count_nonzero(here & there)
        total = np.array(image.sum(dtype=float))
        sums = {"products": products, "pairs": pairs, "total": total, "pixels": np.array(pixels)}
        return sums | {"powers": _even_powers(image)}

    def unseen_sums(self, sums: Sums) -> list[Unseen]:
        """The products of values as heavy-tailed as a stable law's may have no mean."""
        if not {"powers", "products"} <= sums.keys() or self.domain == "light":
            return []
        squares, fourths = sums["powers"]
        is_heavy = fourths / squares * sums["pixels"] / squares > _HEAVY
        return [Unseen({}, {"products": sums["products"] * is_heavy})]

    def quantities(self, batches: Batches) -> Quantities:
        meaning, needs = "of the covariance with ln lag", "a covariance above 0 at every lag"
        slope = curve(batches)["slope"]
        return {"covariance_slope": Quantity(slope, meaning=meaning, needs=f"{needs} of fit_range")}

    def curves(self, batches: Batches) -> list[Curve]:
        covariance = batches.estimate(_moments)[0]
        return [Curve("covariance", covariance, lag_axis(self.lags), "covariance")]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        return {} if reference.of_light else straight_in_log(curves, "lags", "covariance")


def _even_powers(image: Array) -> Array:
    """The sums of the squares and of the fourth powers."""
    squares = (np.square(image[strip], dtype=float).ravel() for strip in blocks.strips(image))
    return np.sum([(own.sum(), own @ own) for own in squares], axis=0)


def by_direction(sums: Sums) -> Array:
    """The covariance, as (direction, lag)."""
    return sums["products"] / sums["pairs"] - (sums["total"] / sums["pixels"]) ** 2


def anisotropy(sums: Sums) -> Array:
    """At the first lag, the covariance in the first direction less that in the last."""
    first = by_direction(sums)[:, 0]
    return first[0] - first[-1]


def fitted(statistic: Covariance) -> Array:
    """Which lags the law is fitted over."""
    lags = np.array(statistic.lags)
    return (lags >= statistic.fit_range[0]) & (lags <= statistic.fit_range[1])


def _moments(sums: Sums) -> Array:
    """The covariance and the mean product at each lag, over all directions."""
    product = sums["products"].sum(axis=0) / sums["pairs"].sum(axis=0)
    return np.array([product - (sums["total"] / sums["pixels"]) ** 2, product])


def log_slope(statistic: Covariance, sums: Sums) -> Array:
    """Of the covariance against ln lag."""
    chosen = fitted(statistic)
    return slope(np.log(statistic.lags)[chosen], _moments(sums)[0, chosen])


def curve(batches: Batches) -> dict[str, Any]:
    """The "covariance" and the mean "product" at each of the "lags", over all directions.

    Against ln lag, "slope" is that of the covariance, "exponent" that of ln product, and
    "centred_exponent" that of ln covariance. "straightness" is R² of these three fits.
    """
    chosen = fitted(batches.statistic)
    logs = np.log(batches.statistic.lags)[chosen]

    def lines(sums: Sums) -> Array:
        if len(logs) < 3:
            return np.full((2, 3), math.nan)
        covariance, product = _moments(sums)[:, chosen]
        curves = np.array([covariance, np.log(product), np.log(covariance)])
        return np.array([slope(logs, curves), np.corrcoef(logs, curves)[0, 1:] ** 2])

    values, fits = batches.estimate(_moments), batches.estimate(lines)
    return {
        "lags": np.array(batches.statistic.lags),
        "covariance": values[0],
        "product": values[1],
        "slope": fits[0, 0],
        "exponent": fits[0, 1],
        "centred_exponent": fits[0, 2],
        "straightness": fits[1],
    }
