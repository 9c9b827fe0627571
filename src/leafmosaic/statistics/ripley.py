"""Pairs of points by distance, for Ripley's K and the pair density (Schachter's Sec. 2)."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jit import inline, kernel
from leafmosaic._shared.parameters import Positive
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.references import Lists, PoissonPoints
from leafmosaic.statistics.reports import NOT_NEGATIVE, Quantities, Quantity


class Ripley(Statistic):
    """Sums over "patterns" the "points" and, for each ring, the ordered "pairs", per unit area.

    The edge correction is by translation: a pair is divided by the area of the places where it
    would fit in the window. "uncorrected" divides by the whole area. The intensity is pooled over
    all patterns, so a mixed Poisson process is told from a plain one.
    """

    kinds = frozenset({"points"})

    reach: Positive
    rings: Annotated[int, Field(ge=1, le=10**4)]

    @property
    def edges(self) -> Array:
        """A ring holds its outer edge."""
        return np.linspace(0, self.reach, self.rings + 1)

    @property
    def reported(self) -> dict[float, int]:
        """The rings that end at 1/8, 1/4, 1/2 and all of the reach, by their outer edges."""
        ends = sorted({math.ceil(self.rings / parts) for parts in (8, 4, 2, 1)})
        return {float(self.edges[end]): end - 1 for end in ends}

    def measure(self, sample: Sample) -> Sums:
        if "points" not in sample:
            raise InputError("Ripley's K needs a point process")
        points, window = sample["points"], sample["window"]
        if self.reach > window.min():
            raise InputError(f"measure.ripley.reach={self.reach:g} is more than the image's side")
        area = float(sample.get("area", window.prod()))
        expected = len(points) ** 2 * math.pi * self.reach**2 / area / 2
        remedy = "lower measure.ripley.reach or the number of points"
        limits.require_within(expected, limits.SHAPES, "pairs of points", remedy)
        weighted, counts, _ = self.pairs(sample)
        return {
            "patterns": np.array(1),
            "points": np.array(len(points) / area),
            "pairs": 2 * weighted,
            "uncorrected": 2 / area * counts,
        }

    def pairs(self, sample: Sample) -> tuple[Array, Array, float]:
        """Each ring's pairs with and without correction, and the least distance within reach."""
        window, (weighted, counts) = np.array(sample["window"], float), np.zeros((2, self.rings))
        near = _candidates(np.asarray(sample["points"], float), float(window[0]), self.reach)
        shape = sample.get("overlap", np.empty((0, 0))), sample.get("lag", window)
        return weighted, counts, _add_pairs(*near, window, *shape, self.edges**2, weighted, counts)

    def quantities(self, batches: Batches) -> Quantities:
        return _quantities(self, intensity(batches), ripley_k(batches))

    def reference_values(self, batches: Batches, curves: Lists, reference: PoissonPoints) -> Lists:
        return {f"ripley_k_{t:g}": math.pi * t**2 for t in self.reported}


class PooledRipley(Ripley):
    """Sums whose ratio is spatstat's translation estimate of K, which divides by n (n - 1)."""

    @classmethod
    def keys_suited_to(cls, first: Sample) -> dict[str, Any]:
        return {"reach": float(first["side"] / 4)}

    def measure(self, sample: Sample) -> Sums:
        sums, n = super().measure(sample), len(sample["points"])
        area = sample.get("area", sample["window"].prod())
        counts = {"count": n, "area": area, "patterns": 1, "all_pairs": n * (n - 1)}
        return {"pairs": sums["pairs"] * area**2} | {k: np.array(v) for k, v in counts.items()}

    def quantities(self, batches: Batches) -> Quantities:
        points = Quantity(batches.ratio("count", "patterns"), NOT_NEGATIVE, "in a pattern")
        others = _quantities(self, batches.ratio("count", "area"), batches.estimate(pooled_k))
        return {"points": points} | others


def _quantities(ripley: Ripley, intensity: Estimate, k: Estimate) -> Quantities:
    meaning = "other points within this distance of a point, over the intensity"
    with np.errstate(all="ignore"):  # patterns whose intensities differ by more would raise K
        k = k.reaching(np.nan_to_num(k.value * (intensity.margin / intensity.value) ** 2))
    chosen = Quantity(k[list(ripley.reported.values())], NOT_NEGATIVE, meaning)
    first = {"intensity": Quantity(intensity, NOT_NEGATIVE, "points per unit area")}
    return first | chosen.series("ripley_k_", ripley.reported)


def pooled_k(sums: Sums) -> Array:
    return sums["pairs"].cumsum() / sums["all_pairs"]


def _candidates(points: Array, width: float, reach: float) -> tuple[Array, Array]:
    """The points in reading order, by rows a `reach` high, and where their later neighbours are.

    Those of point i lie before spans[0, i] in its own row, and in spans[1:, i] in the next.
    """
    reach *= 1 + 1e-6  # for rounding
    period = width + 2 * reach
    places = points[:, 1] // reach * period + points[:, 0]
    order = np.argsort(places)
    ends = places[order] + np.array([reach, period - reach, period + reach])[:, None]
    return np.ascontiguousarray(points[order]), np.searchsorted(places[order], ends)


@inline
def _interpolated(overlap: Array, x: float, y: float) -> float:
    """A `Window`'s overlap at a shift, in steps of its table. Opposite shifts have the same."""
    x, y = (-x if y < 0 else x) + overlap.shape[1] // 2, abs(y)
    column, row = int(x), int(y)
    x, y = x - column, y - row
    below = (1 - x) * overlap[row, column] + x * overlap[row, column + 1]
    above = (1 - x) * overlap[row + 1, column] + x * overlap[row + 1, column + 1]
    return (1 - y) * below + y * above


@kernel
def _add_pairs(
    points: Array,
    spans: Array,
    window: Array,
    overlap: Array,
    lag: Array,
    squares: Array,
    weighted: Array,
    counts: Array,
) -> float:
    """Returns the least distance of a pair that was counted. A box has an empty `overlap`."""
    last, scale, least = len(counts) - 1, len(counts) / math.sqrt(squares[-1]), math.inf
    for i in range(len(points)):
        for start, stop in ((i + 1, spans[0, i]), (spans[1, i], spans[2, i])):
            for j in range(start, stop):
                dx, dy = points[i, 0] - points[j, 0], points[i, 1] - points[j, 1]
                square = dx * dx + dy * dy
                if square > squares[-1]:
                    continue
                if len(overlap):
                    room = _interpolated(overlap, dx / lag[0], dy / lag[1])
                else:
                    room = (window[0] - abs(dx)) * (window[1] - abs(dy))
                if room > 0:
                    ring = min(int(math.sqrt(square) * scale), last)
                    ring += square > squares[ring + 1]
                    ring -= ring > 0 and square <= squares[ring]
                    weighted[ring] += 1 / room
                    counts[ring] += 1
                    least = min(least, square)
    return math.sqrt(least)


def _rises(sums: Sums, key: str = "pairs") -> Array:
    """What each ring adds to K."""
    return sums[key] * sums["patterns"] / sums["points"] ** 2


def intensity(batches: Batches) -> Estimate:
    return batches.ratio("points", "patterns")


def ripley_k(batches: Batches, *, corrected: bool = True) -> Estimate:
    """At the outer edge of each ring."""
    return batches.estimate(lambda s: _rises(s, "pairs" if corrected else "uncorrected").cumsum())


def pair_correlation(batches: Batches) -> Estimate:
    """The pair density over the squared intensity, in each ring."""
    return batches.estimate(_rises) * (1 / np.diff(np.pi * batches.statistic.edges**2))
