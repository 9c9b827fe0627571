"""The tests that Figs. 5 to 7 put to the derivative's shape and scaling."""

from collections.abc import Callable, Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches, picked
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers import controls
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data
from leafmosaic.statistics import derivative, distribution, laplace
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.theory import blur


def controlled(
    test: Callable[[Batches], Estimate],
    data: Data,
    subject: str,
    names: Sequence[str],
    worlds: Sequence[str] = controls.LEAVES,
) -> Finding:
    """`controls.controlled` for a test of the derivative's sums."""
    return controls.controlled(lambda own: test(own["derivative"]), data, subject, names, worlds)


def at_scale(batches: Batches, scale: int) -> Batches:
    return picked(batches, scale_index(batches, scale))


def _falls(sums: Sums, start: float, step: float) -> Array:
    """`start` and `step` are in std(D)."""
    std = float(distribution.std(sums))
    return distribution.falls(sums["counts"], start * std, step * std)


def _alpha(sums: Sums) -> float:
    return laplace.by_kurtosis(distribution.kurtosis(sums).item())


def cusp(batches: Batches, scale: int, step: float) -> Estimate:
    """1/2 at a round peak, 1 at a corner and more at a sharper one. `step` is in std(D)."""
    return at_scale(batches, scale).estimate(lambda sums: np.divide(*_falls(sums, 0, step)))


def shoulder(batches: Batches, scale: int, step: float = 1) -> Estimate:
    """The bend of the log-histogram from 1 to 1 + 3 `step` std(D). A shoulder's is negative."""
    return at_scale(batches, scale).estimate(lambda sums: np.subtract(*_falls(sums, 1, step)))


def alpha(batches: Batches, scale: int) -> Estimate:
    return at_scale(batches, scale).estimate(_alpha)


def misfit(batches: Batches, scale: int, edges: Array) -> Estimate:
    """What the generalised Laplace law misplaces, with alpha kept at 1 or under for a cusp."""

    def misplaced(sums: Sums) -> float:
        std = float(distribution.std(sums))
        return laplace.misplaced(sums["counts"], edges * std, np.minimum(_alpha(sums), 1), std)

    return at_scale(batches, scale).estimate(misplaced)


def coarse_range(batches: Batches) -> tuple[int, int]:
    """The fitted scales from `alpha_scale` on."""
    return batches.statistic.alpha_scale, batches.statistic.fit_range[1]


def coarse_exponent(batches: Batches) -> Estimate:
    return derivative.scaling_exponent(batches, coarse_range(batches))


def shape_change(batches: Batches) -> Estimate:
    """How much alpha rises over `coarse_range`."""
    scales, (first, last) = batches.statistic.scales, coarse_range(batches)
    return batches.estimate(
        lambda s: derivative.alpha_at(s, scales, last) - derivative.alpha_at(s, scales, first)
    )


def spreads(batches: Batches, index: int) -> Estimate:
    """std(D) at each scale, over that at the scale with this index."""
    return batches.estimate(lambda sums: distribution.std(sums) / distribution.std(sums)[index])


def blur_width(sums: Sums, scales: Sequence[int]) -> float:
    """The blur that explains the rise of std(D) from N = 1 to 2. NaN without those scales."""
    if tuple(scales[:2]) != (1, 2):
        return np.nan
    finest, second = distribution.std(sums)[:2]
    return blur.width_for(second / finest)


def unblurred_exponent(batches: Batches) -> Estimate:
    """`coarse_exponent` less that of a scale-invariant field under `blur_width`."""
    scales, (first, last) = np.array(batches.statistic.scales), coarse_range(batches)
    chosen = (first <= scales) & (scales <= last)

    def rest(sums: Sums) -> Array:
        blurred = blur.derivative_std(scales, blur_width(sums, batches.statistic.scales))
        return log_slope(scales[chosen], (distribution.std(sums) / blurred)[chosen])

    return batches.estimate(rest)
