"""The exact law of Lee's derivative D for transparent disks (Eq. 4), at any depth of leaves.

D sums, over a Poisson process of disks, a grey level times the disk's weight: the share of one
block that it covers, less that of the other. So its characteristic function is known.
"""

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.sizes import PowerLaw

_RADII, _RINGS, _TURNS = 80, 96, 24
_REACH = np.hypot(1, 0.5)
"""From the middle of two adjacent unit blocks to their far corners."""
_WEIGHTS = np.geomspace(1e-7, 1.001, 161)
_FREQUENCIES = np.geomspace(1e-3, 1500, 4000)
"""In units of 1 / std(D)."""
_TAPER = 500


def _corner(x: Array, y: Array, radius: Array) -> Array:
    """The signed area of a disk about the origin within the rectangle from there to (x, y)."""
    a, b = (np.minimum(abs(side) / radius, 1) for side in (x, y))
    cut = sum(t * np.sqrt(1 - t * t) + np.arcsin(t) for t in (a, b)) / 2 - np.pi / 4
    return np.sign(x * y) * radius**2 * np.where(a * a + b * b <= 1, a * b, cut)


def _weights(radii: PowerLaw, side: int) -> tuple[Array, Array]:
    """Sizes of the weight, and a number in proportion to that of the disks which have each."""
    ends = np.log([radii.low / side, radii.high / side])
    radius = np.exp(np.interp(np.arange(_RADII) + 0.5, [0, _RADII], ends))[:, None, None]
    nearest = np.maximum(radius - _REACH, 0)
    span = radius + _REACH - nearest
    ring = nearest + span * (np.arange(_RINGS)[:, None] + 0.5) / _RINGS
    centre = ring * np.exp(0.5j * np.pi * (np.arange(_TURNS) + 0.5) / _TURNS)
    weights: Array = np.abs(
        sum(
            across * up * _corner(x - centre.real, y - centre.imag, radius)
            for x, across in ((-1, 1), (0, -2), (1, 1))
            for y, up in ((-0.5, -1), (0.5, 1))
        )
    )
    numbers = np.broadcast_to(radius ** (1 - radii.exponent) * ring * span, np.shape(weights))
    counts, squares = (
        np.histogram(weights, _WEIGHTS, weights=numbers * weights**power)[0] for power in (0, 2)
    )
    return np.sqrt(squares[counts > 0] / counts[counts > 0]), counts[counts > 0]


def shares_within(
    radii: PowerLaw, greys: Array, chances: Array, side: int, kurtoses: Array, widths: Array
) -> Array:
    """P(|D| < width x std(D)) on blocks of `side` pixels, as (kurtoses, widths).

    The leaves lie as deep as gives D each kurtosis, which must be above 3. A leaf has each of
    `greys` with its chance.
    """
    weights, numbers = _weights(radii, side)
    second, fourth = (numbers @ weights**n * (chances @ greys**n) for n in (2, 4))
    densities = fourth / second**2 / (np.asarray(kurtoses) - 3)
    stds = np.sqrt(densities * second)
    # 1 - E cos(s grey), and then its sum over the disks, on grids that span all that is needed.
    s = np.geomspace(1e-6, 1e3, 600) / np.sqrt(chances @ greys**2)
    one = np.log(2 * np.sin(np.outer(s, greys) / 2) ** 2 @ chances / s**2)
    t = np.geomspace(_FREQUENCIES[0] / stds.max(), _FREQUENCIES[-1] / stds.min(), 400)
    scaled = np.minimum(np.outer(t, weights), s[-1])
    every = np.log((np.exp(np.interp(np.log(scaled), np.log(s), one)) * scaled**2) @ numbers)
    exponents = np.exp(np.interp(np.log(_FREQUENCIES / stds[:, None]), np.log(t), every))
    tapered = np.exp(-densities[:, None] * exponents - (_FREQUENCIES / _TAPER) ** 2)
    step = np.log(_FREQUENCIES[1] / _FREQUENCIES[0])
    waves = np.sin(np.outer(_FREQUENCIES, widths))
    return 2 / np.pi * (step * tapered @ waves + waves[0])
