"""Joint histograms of pairs of Haar wavelet responses (Lee's Eq. 25)."""

import math

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, Unseen
from leafmosaic._shared.jit import kernel
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic.statistics import bins, blocks, tails
from leafmosaic.statistics.base import FIELDS, ImageStatistic
from leafmosaic.statistics.references import GaussianField, Lists
from leafmosaic.statistics.reports import Quantities, Quantity

PAIRS = ("hv", "hd", "hh", "vv")
"""The cousins cH, cV and cH, cD; then cH and cV, each with its left brother."""

_BITS = 2
RADII = bins.edges(_BITS)
"""The edges of the bins of |x| + |y|."""
SECTORS = 64
"""Equal parts of the square |x| + |y| = 1, anticlockwise, the first centred on (1, 0)."""

POWERS = ((0, 0), (2, 0), (1, 1), (0, 2), (4, 0), (3, 1), (2, 2), (1, 3), (0, 4))
_ON_AN_AXIS = math.sqrt(0.5)
"""As far from the origin as (0.5, 0.5), whose |x| + |y| is 1."""


class Haar(ImageStatistic):
    """Sums "counts" (pair, radius, sector) and "moments" (pair, POWERS of x and y).

    The responses are those of disjoint 2 x 2 blocks of the image at `scale`.
    """

    kinds = FIELDS
    sees_only_steps = True

    scale: Count

    def level(self, sample: Sample) -> Array:
        return blocks.coarsen(self.centred(sample), self.scale)

    def measure(self, sample: Sample) -> Sums:
        counts = np.zeros((len(PAIRS), len(RADII) - 1, SECTORS), np.int64)
        moments = np.zeros((len(PAIRS), len(POWERS)))
        with np.errstate(all="ignore"):
            image = blocks.whole_blocks(self.level(sample), 2)
            top, bottom = (np.atleast_2d(image)[..., k::2, :] for k in range(2))
            if top.size and bottom.size:
                total, change = blocks.plane(top + bottom) / 2, blocks.plane(top - bottom) / 2
                h, v = change[:, ::2] + change[:, 1::2], total[:, ::2] - total[:, 1::2]
                d = change[:, ::2] - change[:, 1::2]
                pairs = (h, v), (h, d), (h[:, 1:], h[:, :-1]), (v[:, 1:], v[:, :-1])
                for k, (x, y) in enumerate(pairs):
                    _tally(x.ravel(), y.ravel(), counts[k], moments[k])
        return {"counts": counts, "moments": moments}

    def unseen_sums(self, sums: Sums) -> list[Unseen]:
        """The next large response may lie on an axis, or on a diagonal."""
        if not {"counts", "moments"} <= sums.keys():
            return []
        more = tails.beyond_the_largest(sums["counts"].sum(axis=-1), bins.middles(_BITS), 4)
        found = []
        for x, y in ((_ON_AN_AXIS, 0.0), (0.5, 0.5)):
            fourth = np.array([x**i * y**j * (i + j == 4) for i, j in POWERS])
            found.append(Unseen(*({"moments": np.multiply.outer(own, fourth)} for own in more)))
        return found

    def quantities(self, batches: Batches) -> Quantities:
        found = batches.estimate(departure)
        meaning = "departure of Haar responses from elliptic contours"
        return {
            f"haar_{pair}": Quantity(found[k], meaning=meaning, headline=k == 0)
            for k, pair in enumerate(PAIRS)
        }

    def reference_values(self, batches: Batches, curves: Lists, reference: GaussianField) -> Lists:
        return {} if reference.of_light else {f"haar_{pair}": 0 for pair in PAIRS}


class SmoothHaar(Haar):
    """The "smooth_moments" of the same pairs after a Gaussian blur: smooth derivatives."""

    blur: Positive
    """Its standard deviation, in blocks."""

    def level(self, sample: Sample) -> Array:
        """What the filter would draw from beyond the border is masked."""
        sharp = super().level(sample)
        return scipy.ndimage.gaussian_filter(sharp, self.blur, mode="constant", cval=np.nan)

    def measure(self, sample: Sample) -> Sums:
        return {"smooth_moments": super().measure(sample)["moments"]}

    def quantities(self, batches: Batches) -> Quantities:
        return super().quantities(batches.mapped(lambda sums: {"moments": sums["smooth_moments"]}))


@kernel
def _tally(xs: Array, ys: Array, counts: Array, moments: Array) -> None:
    n = x2 = x1y1 = y2 = x4 = x3y1 = x2y2 = x1y3 = y4 = 0.0
    for k in range(len(xs)):
        x, y = np.float64(xs[k]), np.float64(ys[k])
        radius = abs(x) + abs(y)
        if radius < np.inf:
            quarters = np.copysign(1 - x / max(radius, 1e-300), y)
            sector = np.int64(quarters * (SECTORS / 4) + (SECTORS + 0.5)) & (SECTORS - 1)
            counts[np.uint64(bins.bin_of(radius, _BITS)), np.uint64(sector)] += 1
            xx, xy, yy = x * x, x * y, y * y
            n, x2, x1y1, y2 = n + 1, x2 + xx, x1y1 + xy, y2 + yy
            x4, x3y1, x2y2 = x4 + xx * xx, x3y1 + xx * xy, x2y2 + xx * yy
            x1y3, y4 = x1y3 + xy * yy, y4 + yy * yy
    for k, total in enumerate((n, x2, x1y1, y2, x4, x3y1, x2y2, x1y3, y4)):
        moments[k] = total


def _moment(sums: Sums, i: int, j: int) -> Array:
    return sums["moments"][:, POWERS.index((i, j))] / sums["moments"][:, 0]


def _kurtosis_along(sums: Sums, a: float, b: float) -> Array:
    """Of a x / std(x) + b y / std(y), for each pair."""
    wx, wy = a / np.sqrt(_moment(sums, 2, 0)), b / np.sqrt(_moment(sums, 0, 2))
    second, fourth = (
        sum(math.comb(n, i) * wx**i * wy ** (n - i) * _moment(sums, i, n - i) for i in range(n + 1))
        for n in (2, 4)
    )
    return np.asarray(fourth / second**2)


def departure(sums: Sums) -> Array:
    """log(kurtosis along the axes / kurtosis along the diagonals), for each pair.

    Every projection of a law with elliptic contours has the same kurtosis, so this is 0 for
    Gaussians and their scale mixtures. It is positive where the contours reach out along the axes.
    """
    axes = _kurtosis_along(sums, 1, 0) + _kurtosis_along(sums, 0, 1)
    return np.log(axes / (_kurtosis_along(sums, 1, 1) + _kurtosis_along(sums, 1, -1)))


def profile(sums: Sums) -> Array:
    """The log shares of the strong pairs (cH, cD), in sectors from cD = 0 to cH = 0.

    A pair is strong if |cH| + |cD| is over twice std(cH). An empty sector counts as half a pair.
    """
    pair, quarter = PAIRS.index("hd"), np.arange(SECTORS // 4 + 1)
    counts = sums["counts"][pair][RADII[:-1] > 2 * np.sqrt(_moment(sums, 2, 0)[pair])].sum(axis=0)
    folded = sum(counts[start + sign * quarter] for start in (0, SECTORS // 2) for sign in (1, -1))
    return np.log(np.maximum(folded, 0.5) / counts.sum())


def cusp(sums: Sums) -> Array:
    """How far the `profile` at cH = ±cD lies above the cubic through four sectors beside it."""
    logs, middle = profile(sums), SECTORS // 8
    near, far = (logs[middle - step] + logs[middle + step] for step in (2, 4))
    return logs[middle] - (4 * near - far) / 6


def log_densities(sums: Sums) -> list[dict[str, Array]]:
    """For each pair, the log density "z" on a closed polar mesh "x", "y", in units of std(x)."""
    quarters = np.arange(SECTORS + 1) * 4 / SECTORS
    across, up = np.abs(quarters - 2) - 1, np.abs((quarters - 1) % 4 - 2) - 1
    radii, areas = (RADII[1:] + RADII[:-1]) / 2, 2 * np.diff(RADII**2) / SECTORS
    meshes = []
    with np.errstate(all="ignore"):
        for counts, unit in zip(sums["counts"], np.sqrt(_moment(sums, 2, 0)), strict=True):
            kept = (radii > unit / 4) & (radii < unit * 64)
            closed = np.column_stack([counts, counts[:, 0]])[kept]
            density = np.maximum(closed, 0.5) / counts.sum() / areas[kept, None] * unit**2
            x, y = (np.outer(radii[kept] / unit, direction) for direction in (across, up))
            meshes.append({"x": x, "y": y, "z": np.log(density)})
    return meshes
