"""Exact properties of infinitely divisible cascades (Chainais 2005).

The control measure is dx dr / r^(N+1) divided by the volume of the kernel's support at unit
diameter, so that every cone has measure ln(outer / inner), as Eq. 8 needs. A `density` other
than 1 multiplies it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.theory.laws import LAWS
from leafmosaic.theory.quadrature import gauss

_BALL = {1: 1.0, 2: math.pi / 4, 3: math.pi / 6}
_STEP = 1e-5
_DISKS = 2**14
_LEVELS, _SPREADS = 2**14, 30
"""The law of ln Q is found on so many levels, which reach so many of its spreads each way."""


@dataclass(frozen=True)
class Kernel:
    """An integration kernel of Definition 2, of unit diameter."""

    name: str
    dimensions: int
    aspect: float = 1.0
    angle: float = 0.0
    """Of the anisotropic kernel's long axis, in radians from x towards y."""

    @property
    def volume(self) -> float:
        if self.name == "square":
            return 1.0
        return _BALL[self.dimensions] * (self.aspect if self.name == "anisotropic" else 1)

    def levels(self) -> tuple[Array, Array]:
        """The kernel's values over its support, and their weights."""
        if self.name != "smooth":
            return np.ones(1), np.ones(1)
        nodes, weights = gauss(64)
        return (1 - nodes**2) ** 2, weights * self.dimensions * nodes ** (self.dimensions - 1)

    def overlap(self, offsets: Sequence[ArrayLike], inner: float, outer: float) -> Array:
        """The measure of f(x) f(x + offset) over all pulses. Offsets are (..., dy, dx)."""
        steps = [np.asarray(offset, dtype=float) for offset in offsets]
        if self.name == "square":
            return _square_overlap([np.abs(step) for step in steps], inner, outer)
        if self.name == "anisotropic":
            turned = (steps[-1] + 1j * steps[-2]) * np.exp(-1j * self.angle)
            steps = [*steps[:-2], turned.real, turned.imag / self.aspect]
        distance = np.sqrt(sum(step**2 for step in steps))
        grid, deficit, peak = _radial_overlap(self.dimensions, self.name == "smooth")
        lowest = np.clip(distance, inner, outer)
        lost = [np.interp(distance / diameter, grid, deficit) for diameter in (lowest, outer)]
        return peak * np.log(outer / lowest) - (lost[0] - lost[1])


def _square_overlap(steps: list[Array], inner: float, outer: float) -> Array:
    """The integral over ln r of the product of (1 - step / r)."""
    lowest = np.clip(reduce(np.maximum, steps), inner, outer)
    terms: list[Any] = [1.0]
    for step in steps:
        terms = [a - step * b for a, b in zip([*terms, 0], [0, *terms], strict=True)]
    powers = (terms[k] * (lowest**-k - outer**-k) / k for k in range(1, len(terms)))
    return np.log(outer / lowest) + sum(powers)


@cache
def _radial_overlap(dimensions: int, smooth: bool) -> tuple[Array, Array, float]:
    """u, the integral of (K(0) - K) / u, and K(0), for kernels u diameters apart that share K."""
    grid = np.linspace(0, 1, 1025)
    nodes, weights = gauss(24)
    # Half of the lens where two unit balls overlap: x along the line of centres, y away from it.
    apart, power = grid[:, None, None], 2 if smooth else 0
    limit = np.arccos(apart)
    x, height = np.cos(limit * nodes[:, None]), np.sin(limit * nodes[:, None])
    y = height * nodes * (dimensions > 1)
    across = height * weights * (1, 2, 2 * np.pi * y)[dimensions - 1] if dimensions > 1 else weights
    product = ((1 - x**2 - y**2) * (1 - (x - 2 * apart) ** 2 - y**2)) ** power
    lens = 2 * (product * across * height * limit * weights[:, None]).sum(axis=(1, 2))
    overlap = lens / (_BALL[dimensions] * 2**dimensions)
    loss = np.empty_like(grid)
    loss[1:] = (overlap[0] - overlap[1:]) / grid[1:]
    loss[0] = 2 * loss[1] - loss[2]
    return grid, scipy.integrate.cumulative_simpson(loss, x=grid, initial=0), float(overlap[0])


class Drying(NamedTuple):
    """Q, set to 0 where ln Q is below `level`, is 0 on this `share` and has this `mean`."""

    level: float
    share: float
    mean: float


@dataclass(frozen=True)
class Cascade:
    """A law, its parameter, a kernel, and a factor on the control measure."""

    law: str
    parameter: float
    kernel: Kernel
    density: float = 1.0

    @classmethod
    def with_tau2(cls, law: str, tau2: float, kernel: Kernel, density: float = 1.0) -> "Cascade":
        """Solve for the parameter. Raises ValueError, with the reason, if there is none."""
        if tau2 <= -kernel.dimensions:
            raise ValueError(
                f"tau2={tau2:g} must be above -{kernel.dimensions}: the second moment of box "
                "averages diverges there as the inner scale shrinks"
            )
        weak = cls(law, LAWS[law].weakest, kernel, density)
        strong = replace(weak, parameter=LAWS[law].strongest)
        if not strong.tau(2) <= tau2 <= min(float(weak.tau(2)), -1e-9):
            bound = max(float(strong.tau(2)), -kernel.dimensions)
            raise ValueError(
                f"tau2={tau2:g} is out of reach: law={law} with kernel={kernel.name} "
                f"and density={density:g} gives tau(2) between {bound:.4g} and 0"
            )

        def miss(log_parameter: float) -> float:
            return max(float(replace(weak, parameter=math.exp(log_parameter)).tau(2)), -1e3) - tau2

        ends = math.log(weak.parameter), math.log(strong.parameter)
        return replace(weak, parameter=math.exp(scipy.optimize.brentq(miss, *ends, xtol=1e-14)))

    def psi(self, q: ArrayLike) -> Array:
        """ln E exp(q M) over a cone with ln(outer / inner) = 1: -rho(q) in the paper."""
        levels, weights = self.kernel.levels()
        orders = np.asarray(q)[..., None] * levels
        return LAWS[self.law].psi(orders, self.parameter) @ weights * self.density

    def tau(self, q: ArrayLike, power: float = 1.0) -> Array:
        """Eq. 8, for Q raised to `power`. It is -inf where the moment does not exist."""
        q = np.asarray(q, dtype=float)
        return q * self.psi(power) - self.psi(q * power)

    @property
    def degenerate(self) -> bool:
        """Whether all the mass ends up in ever fewer points: tau'(1) <= -N."""
        with np.errstate(all="ignore"):
            slope = (self.tau(1 + _STEP) - self.tau(1 - _STEP)) / (2 * _STEP)
        return not slope > -self.kernel.dimensions

    def scales(self, q: ArrayLike, power: float = 1.0) -> Array:
        """Whether Eq. 7 holds: past tau(q) = -N (q - 1), box moments diverge as `inner` shrinks."""
        q = np.asarray(q, dtype=float)
        return (q <= 1) | (self.tau(q, power) > -self.kernel.dimensions * (q - 1))

    def observable(self, q: ArrayLike, power: float = 1.0) -> Array:
        """Whether one image shows tau(q): past q tau' - tau = -N, its largest box rules the sum."""
        q = np.asarray(q, dtype=float)
        with np.errstate(all="ignore"):
            slope = (self.tau(q + _STEP, power) - self.tau(q - _STEP, power)) / (2 * _STEP)
            return q * slope - self.tau(q, power) > -self.kernel.dimensions

    def drying(self, share: float, log_range: float) -> Drying:
        """The cut that dries this share, or the nearest share that the atoms of the law allow.

        `log_range` is ln(outer / inner). The law of ln Q, weighted by the root of Q so that both
        tails are short, is the Fourier transform of the moments of order 1/2 + it.
        """
        drift = self.psi(1)
        spread = math.sqrt(8 * float(self.tau(0.5)) * log_range)  # the std, if ln Q is normal
        step = 2 * _SPREADS * spread / _LEVELS
        t = 2 * np.pi * np.fft.rfftfreq(_LEVELS, step)
        q, smoothing = 0.5 - 1j * t, 2 * (step * t) ** 2  # an atom becomes two steps wide
        weighted = np.fft.fftshift(
            np.fft.irfft(np.exp(log_range * (self.psi(q) - q * drift) - smoothing))
        )
        logs = step * (np.arange(_LEVELS) - _LEVELS // 2)
        masses = weighted * np.exp(-logs / 2)
        below = 1 - np.cumsum(masses[::-1])[::-1]
        k = int(np.argmin(np.abs(below - share) + 8 * np.abs(masses)))  # beside an atom, not in it
        lost = weighted[:k] @ np.exp(logs[:k] / 2)
        return Drying(float(logs[k] - step / 2), float(below[k]), float(1 - lost))

    def product_moment(
        self, offsets: Sequence[ArrayLike], inner: float, outer: float, power: float = 1.0
    ) -> Array:
        """E Q(x) Q(x + offset) for a kernel that is flat, with Q^power scaled to mean 1."""
        return np.exp(-self.tau(2, power) * self.kernel.overlap(offsets, inner, outer))

    def log_covariance(self, offsets: Sequence[ArrayLike], inner: float, outer: float) -> Array:
        """The covariance of ln Q, for a law with a variance."""
        curve = LAWS[self.law].psi(np.array([-1e-3, 0, 1e-3]), self.parameter) * self.density
        return np.diff(curve, 2)[0] / 1e-6 * self.kernel.overlap(offsets, inner, outer)

    def box_square(self, side: int, inner: float, outer: float, power: float = 1.0) -> float:
        """E of the squared mean of a box of pixels, as in `product_moment`."""
        offsets, shares = self._pairs_in_box(side)
        return float((shares * self.product_moment(offsets, inner, outer, power)).sum())

    def box_log_variance(self, side: int, inner: float, outer: float) -> float:
        """The variance of the mean of ln Q over a box of pixels."""
        offsets, shares = self._pairs_in_box(side)
        return float((shares * self.log_covariance(offsets, inner, outer)).sum())

    def _pairs_in_box(self, side: int) -> tuple[Sequence[Array], Any]:
        offsets = np.ix_(*[np.arange(1 - side, side)] * self.kernel.dimensions)
        return offsets, math.prod((side - np.abs(offset)) / side**2 for offset in offsets)


def difference_measure(order: int, side: int, inner: float, outer: float) -> float:
    """The measure, over all disks, of the difference of two adjacent blocks' covered shares, raised
    to `order`. Times density and E (ln W)^order, it is that cumulant of the derivative of ln Q.
    """
    index = np.arange(_DISKS) + 0.5
    # A lattice of diameters, and of centres in the ring from which a disk's rim can cut the blocks.
    radius = inner / 2 * (outer / inner) ** (index / _DISKS)
    near, far = np.maximum(radius - 1.2 * side, 0), radius + 1.2 * side
    away, turn = np.outer([0.7548776662466927, 0.5698402909980532], index) % 1
    centre = np.sqrt(near**2 + away * (far**2 - near**2)) * np.exp(0.5j * np.pi * turn)
    y, x = np.indices((side, side)).reshape(2, -1, 1) + 0.5
    left, right = (np.abs(x + dx + 1j * (y - side / 2) - centre) < radius for dx in (-side, 0))
    shares = np.abs(right.mean(axis=0) - left.mean(axis=0)) ** order
    return math.log(outer / inner) * float(np.mean(shares * (far**2 - near**2) / radius**2))


def predict(model: Any, size: Size, statistics: Any) -> dict[str, float]:
    """The exponents of Eq. 8, which hold far from both `inner` and `outer`, if nothing is dry."""
    if model.dry:
        return {}
    cascade: Cascade = model.theory
    values = {f"tau{q}": float(cascade.tau(q)) for q in (2, 3) if cascade.scales(q)}
    if model.log_contrast:
        values["spectrum_slope"] = -len(size)
    elif "tau2" in values:
        values["spectrum_slope"] = -(len(size) + values["tau2"])
    return values
