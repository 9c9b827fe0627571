"""Histograms and moments of signed values, and of log-contrast (Lee's Eq. 22)."""

import math

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, Unseen
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.jit import kernel
from leafmosaic.statistics import bins, blocks, tails
from leafmosaic.statistics.base import FIELDS, ImageStatistic, gauge_of
from leafmosaic.statistics.references import GaussianField, Lists
from leafmosaic.statistics.reports import NOT_NEGATIVE, Axis, Curve, Quantities, Quantity

_BITS = 5
_SIDE = len(bins.edges(_BITS)) - 1
_GREY_BINS = 256
DEVIATIONS, DENSITY_BINS = 8, 65
"""A density is listed out to this many standard deviations on either side, in this many bins."""

EDGES = np.concatenate([-bins.edges(_BITS)[:0:-1], bins.edges(_BITS)[1:]])
"""32 bins an octave on either side of one that holds zero. A bin holds its edge nearer to zero."""
_SIZES = bins.middles(_BITS)


class Contrast(ImageStatistic):
    """The "counts" of pixels less their image's mean, their "moments", and the number "masked"."""

    kinds = FIELDS
    has_covariance_theory = True

    def measure(self, sample: Sample) -> Sums:
        image, gauge = self.gauged(sample)
        moments = tally(image)["moments"]
        mean = np.float32(moments[1] / max(moments[0], 1))
        masked = np.asarray(image.size - int(moments[0]))
        counts = np.sum([tally(image[s] - mean)["counts"] for s in blocks.strips(image)], axis=0)
        return {"counts": counts, "moments": moments, "masked": masked} | gauge

    def unseen_sums(self, sums: Sums) -> list[Unseen]:
        return unseen_moments(sums, (2,))

    def quantities(self, batches: Batches) -> Quantities:
        both = batches.estimate(_mean_and_variance)
        variance = both[1].reaching(both[0].margin ** 2)  # which an error of the mean hides
        return {
            "mean": Quantity(both[0], meaning="of the pixels"),
            "variance": Quantity(variance, NOT_NEGATIVE, "of the pixels", headline=True),
        }

    def curves(self, batches: Batches) -> list[Curve]:
        deviation = float(np.sqrt(_mean_and_variance(batches.total)[1]))
        counts, unit = batches.total["counts"], gauge_of(batches.total)[1]
        density = log_density(counts, DEVIATIONS * deviation, DENSITY_BINS, 1 / unit)
        values = Axis("values", density["x"], "value less the mean")
        return [Curve("log_density", density["y"], values, "ln density")]

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        values, density = curves["values"], np.nan_to_num(np.exp(curves["log_density"]))
        deviation = np.sqrt(density @ values**2 / density.sum())
        normal = -((values / deviation) ** 2) / 2 - np.log(deviation * math.sqrt(math.tau))
        return {} if reference.of_light else {"log_density": np.where(density > 0, normal, np.nan)}


def tally(values: Array, noise: Array | None = None) -> Sums:
    """The "counts" between EDGES and the "moments" (powers 0 to 4) of the finite values.

    The moments are freed of errors in the values whose variances are `noise`.
    """
    if noise is not None:
        kept = np.isfinite(values) & np.isfinite(noise)
        sums = tally(values[kept])
        x, v = values[kept].astype(float), noise[kept].astype(float)
        sums["moments"][2:] -= v.sum(), 3 * (v @ x), 6 * (v @ x**2) - 3 * (v @ v)
        return sums
    sums = {"counts": np.zeros(len(EDGES) - 1, np.int64), "moments": np.zeros(5)}
    _tally(np.require(values, np.float32, ["C", "W"]).reshape(-1), sums["counts"], sums["moments"])
    return sums


@kernel
def _tally(values: Array, counts: Array, moments: Array) -> None:
    count, first, second, third, fourth = 0, 0.0, 0.0, 0.0, 0.0
    for k in range(len(values)):
        value = np.float64(values[k])
        if abs(value) < np.inf:
            sign = 1 - 2 * (value < 0)
            counts[np.uint64(_SIDE - 1 + sign * bins.bin_of(values[k], _BITS))] += 1
            square = value * value
            count += 1
            first += value
            second += square
            third += square * value
            fourth += square * square
    moments[0], moments[1], moments[2], moments[3], moments[4] = count, first, second, third, fourth


def unseen_moments(sums: Sums, powers: tuple[int, ...]) -> list[Unseen]:
    """For the sums of `tally`, with any axes in front."""
    if not {"counts", "moments"} <= sums.keys():
        return []
    counts = sums["counts"]
    both = counts[..., _SIDE - 1 :].copy()
    both[..., 1:] += counts[..., : _SIDE - 1][..., ::-1]
    likely, unbounded = np.zeros((2, *sums["moments"].shape))
    for power in powers:
        likely[..., power], unbounded[..., power] = tails.beyond_the_largest(both, _SIZES, power)
    return [Unseen({"moments": likely}, {"moments": unbounded})]


def rebinned(counts: Array, edges: Array) -> Array:
    """The counts between other edges, taking values to be uniform within each bin."""
    return np.diff(np.interp(edges, EDGES, np.append(0, np.cumsum(counts))))


def grey_law(sums: Sums) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The edges and counts of equal bins that span the sums of `Contrast`."""
    filled = np.flatnonzero(sums["counts"])
    if not filled.size:
        raise InputError("the empirical grey law needs images with pixels that are not masked")
    edges = np.linspace(EDGES[filled[0]], EDGES[filled[-1] + 1], _GREY_BINS + 1)
    counts = np.maximum(rebinned(sums["counts"], edges), 0)
    return tuple(edges.tolist()), tuple(counts.tolist())


_FEWEST = 4
"""Values in a bin, below which its density is not drawn."""


def std(sums: Sums) -> Array:
    """About zero."""
    return np.sqrt(sums["moments"][..., 2] / sums["moments"][..., 0])


def kurtosis(sums: Sums) -> Array:
    """About zero. It is 3 for a Gaussian."""
    moments = sums["moments"]
    return moments[..., 4] * moments[..., 0] / moments[..., 2] ** 2


def log_density(counts: Array, limit: float, bins: int, unit: float = 1) -> dict[str, Array]:
    """The curve ("x", "y") of the log density of values / unit, from -limit to limit."""
    edges = np.linspace(-limit, limit, bins + 1)
    inside = rebinned(counts, edges * unit)
    with np.errstate(all="ignore"):
        density = np.where(inside >= _FEWEST, inside, np.nan) / counts.sum() / np.diff(edges)
        return {"x": (edges[1:] + edges[:-1]) / 2, "y": np.log(density)}


def falls(counts: Array, start: float, step: float) -> Array:
    """How far the log count of |value| falls between three equal bins from `start`.

    The two falls are equal where the log-histogram is straight. The second is the smaller in Lee's
    "concave" tails, and twice the first at a round peak. An empty bin counts as half a value.
    """
    edges = start + step * np.arange(4)
    inside = rebinned(counts, edges) + rebinned(counts, -edges[::-1])[::-1]
    return -np.diff(np.log(np.maximum(inside, 0.5)))


def _mean_and_variance(sums: Sums) -> Array:
    mean, square = sums["moments"][1:3] / sums["moments"][0]
    origin, unit = gauge_of(sums)
    return np.array([origin + unit * mean, unit**2 * (square - mean**2)])
