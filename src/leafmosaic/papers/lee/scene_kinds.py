"""The tests of Sec. 3.2.3, at the paper's own scales."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches, halves, picked
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data
from leafmosaic.papers.lee.derivatives import at_scale
from leafmosaic.statistics import distances, distribution
from leafmosaic.statistics.classes import GROUPS
from leafmosaic.statistics.distances import Features
from leafmosaic.theory import blur

_PAPERS_SCALES = np.array([2, 4, 8, 16])


def _ratio(moment: Callable[[Sums], Array], first: Batches, second: Batches) -> Estimate:
    """For independent images."""
    with np.errstate(all="ignore"):
        both = Features.of(first, moment), Features.of(second, moment)
        return distances.estimate(lambda a, b: float(a[0] / b[0]), *both)


def differences(data: Data, scale: int, reduction: int) -> dict[str, Finding]:
    """Sky against vegetation, at a `scale` of the labelled images."""
    inner = data["labelled"]["inner_derivative"]
    place = inner.statistic.scales.index(scale)
    sky, vegetation = map(list(GROUPS).index, ("sky", "vegetation"))
    plain = at_scale(data["plain_leaves"]["derivative"], scale * reduction)
    cluttered = at_scale(data["cluttered_leaves"]["derivative"], scale * reduction)
    alike = {
        "vegetation_of_other_scenes": halves(picked(inner, (vegetation, place))),
        "one_kind_of_leaves": halves(cluttered),
    }
    both = picked(inner, [sky, vegetation])

    def finding(moment: Callable[[Sums], Array]) -> Finding:
        return Finding(
            both.estimate(lambda sums: np.divide(*moment(sums)[:, place])),
            note=f"At the paper's N = {scale * reduction}.",
            controls={name: _ratio(moment, *pair) for name, pair in alike.items()},
            true_worlds={"plain_and_cluttered_leaves": _ratio(moment, plain, cluttered)},
            samples=inner.samples,
        )

    return {
        "lee.fig6.kinds.contrast": finding(distribution.std),
        "lee.fig6.kinds.shape": finding(lambda sums: 1 / distribution.kurtosis(sums)),
    }


def bent_exponent(printed: float, scales: Sequence[int]) -> float:
    """Over `scales`, of a 1/f^2 field whose grain or blur gives `printed` over the paper's."""

    def over(sides: Array, amount: float) -> float:
        stds = np.hypot(1, amount / sides) if printed < 2 else blur.derivative_std(sides, amount)
        return float(2 + 2 * log_slope(sides, stds))

    amounts = np.geomspace(0.01, 16, 200)
    reached = [over(_PAPERS_SCALES, a) for a in amounts]
    return over(np.array(scales), amounts[np.abs(np.subtract(reached, printed)).argmin()])


def exponent_gap(
    group: str, exponent: Estimate, scales: Sequence[int], printed: Mapping[str, float]
) -> Finding:
    """An exponent that was fitted over `scales` of the paper's, less the printed one."""
    own = printed[group]
    return Finding(
        exponent - own,
        note=f"Over the paper's N = {scales[0]} to {scales[-1]} the exponent is {exponent:.2f}.",
        controls={
            f"power_law_of_{name}": Estimate.exact(other - own)
            for name, other in printed.items()
            if name != group
        },
        true_worlds={
            "power_law": Estimate.exact(0),
            "bent_by_grain_or_blur": Estimate.exact(bent_exponent(own, scales) - own),
        },
        samples=exponent.samples,
    )
