"""Fits the lengths in a correlation function to a variogram, with a free sill, noise and blur."""

import copy
import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array
from leafmosaic.inference.textures.appearance import Camera
from leafmosaic.statistics.rings import Rings

Correlation = Callable[[Array, Array], Array]
"""A function of distances and of a model's lengths."""

BLURS = np.geomspace(0.35, 4, 10)
"""The range of blurs, and the knots between which their effect is interpolated."""
_RIM = 32
"""How far the widest blur moves a lag."""
_NODES_PER_E = 60
_SHORT_LAG = 8
_PIXEL_NOISE = 1.5
"""Added to a ring's width in its weight: between narrow rings, pixel noise outweighs the slope."""
_STEP = 0.03
"""In a logarithm, for derivatives."""
_TIE = 30.0
"""The weight of the variance, if the fit has to keep to it."""


@dataclass(frozen=True)
class ScaleFit:
    """The variogram is noise + sill x (1 - correlation), seen through a camera."""

    lengths: Array
    camera: Camera
    sill: float
    noise: float
    curve: Array
    roughness: float
    """How unevenly the first rings miss, over the steepest rise. A wrong camera shows there."""
    kept: Array
    """The shares of the sill and of the noise that the camera leaves in a pixel's variance."""


def by_distance(distance: Array) -> tuple[Array, Array]:
    """Groups of nearly equal distances: the group of each, and the mean of each group."""
    node = np.round(_NODES_PER_E * np.log1p(distance.ravel())).astype(int)
    node = (np.bincount(node) > 0).cumsum()[node] - 1
    return node, np.bincount(node, distance.ravel()) / np.bincount(node)


class VariogramFitter:
    """Weighted least squares on the rise from ring to ring, so that short lags count.

    The rises are far less correlated than the values, and the first few give the density of edges.
    A variogram that is fitted has two more entries than there are rings: the variance, and the
    noise as the moments give it. They count only in a fitter that is `constrained`.
    """

    def __init__(self, rings: Rings, shape: tuple[int, ...]) -> None:
        quadrant = np.s_[..., rings.reach :, rings.reach :]
        lags = rings.lags[quadrant]
        copies = (1 + (lags.real > 0)) * (1 + (lags.imag > 0))
        weights = rings.members[quadrant] * (rings.pairs(shape)[quadrant] * copies)
        weights /= weights.sum(axis=(1, 2), keepdims=True)
        self.radii = (weights * np.abs(lags)).sum(axis=(1, 2))
        # Variogram = covariance at lag 0 - covariance in the ring: one linear map for each ring.
        weights[:, 0, 0] -= 1
        self._rings = np.concatenate([-weights, [lags == 0, 0 * lags.real]])
        self._weights = 1 / (np.diff(self.radii, prepend=0) + _PIXEL_NOISE)
        self._steps = np.arange(rings.reach + _RIM + 1)
        wide = self._steps + 1j * self._steps[:, None]
        self._node, self._distances = by_distance(np.abs(wide))
        first = np.unique(self._node, return_index=True)[1]
        self._short = wide.ravel()[first[self._distances <= _SHORT_LAG]]
        self._mean_filters: dict[int, Array] = {}
        self.is_tied, self.has_noise, self.noise_weight = False, True, 0.0

    def constrained(
        self, *, is_tied: bool, has_noise: bool, noise_weight: float
    ) -> "VariogramFitter":
        """The same, but the sill and the noise may have to add up to the variance."""
        other = copy.copy(self)
        other.is_tied, other.has_noise, other.noise_weight = is_tied, has_noise, noise_weight
        return other

    def _through(self, kernel: Array) -> Array:
        """From the scene's covariance at each distance to the variogram of the filtered pixels."""
        spread = np.correlate(kernel, kernel, "full")[len(kernel) - 1 :]
        spread = np.pad(spread, (0, 2 * len(self._steps)))
        near, far = self._steps[: self._rings.shape[1], None], self._steps
        moved = spread[np.abs(near - far)] + spread[near + far] * (far > 0)
        return np.array([np.bincount(self._node, r.ravel()) for r in moved.T @ self._rings @ moved])

    @cached_property
    def _blurred(self) -> Callable[[float], Array]:
        impulse = (np.arange(_RIM + 1) == _RIM // 2) * 1.0
        maps = [self._through(scipy.ndimage.gaussian_filter1d(impulse, blur)) for blur in BLURS]
        return scipy.interpolate.CubicSpline(np.log(BLURS), maps)

    def _curves(self, correlation: Correlation, lengths: Array, camera: Camera) -> Array:
        """The variograms of a sill of 1 and of a noise of 1."""
        covariance = correlation(self._distances, lengths)
        if (fine := camera.supersample) > 1:  # the mean over the pairs of two pixels' subpixels
            steps = np.arange(1 - fine, fine) / fine
            shares = (1 - np.abs(steps)) / fine
            apart = np.abs(self._short[:, None, None] + steps + 1j * steps[:, None])
            covariance[: len(apart)] = correlation(apart, lengths) @ shares @ shares
        if (width := camera.mean_filter) not in self._mean_filters:
            self._mean_filters[width] = self._through(np.full(width, 1 / width))
        filtered = self._mean_filters[width]
        scene = self._blurred(np.log(camera.blur)) if camera.blur else filtered
        return np.array([scene @ covariance, np.append(filtered[:-1, 0], 1) * self.has_noise])

    def rises(self, variogram: Array) -> Array:
        """Of all the rings, or of the first few."""
        rises = variogram.copy()
        rises[..., 1:] -= variogram[..., :-1]
        return rises * self._weights[: rises.shape[-1]]

    def _rows(self, variogram: Array) -> Array:
        """What is fitted: the rises, the variance and the noise."""
        others = variogram[..., -2:] * [_TIE * self.is_tied, self.noise_weight]
        return np.concatenate([self.rises(variogram[..., :-2]), others], axis=-1)

    def at(
        self, variogram: Array, correlation: Correlation, lengths: Array, camera: Camera
    ) -> ScaleFit:
        """The best sill and noise for these lengths."""
        curves, rows = self._curves(correlation, lengths, camera), self._rows(variogram)
        amounts = scipy.optimize.nnls(self._rows(curves).T, rows)[0]
        curve, rises = (amounts @ curves)[:-2], rows[:-2]
        uneven = np.diff((self.rises(curve) - rises)[1:_SHORT_LAG], prepend=0)
        first = (curve[0] - variogram[0]) * self._weights[0]
        uneven[0] = first  # a miss that all the rings share is not the camera's
        roughness = np.linalg.norm(uneven) / (np.abs(rises[1:]).max() + 1e-12)
        sill, noise = amounts
        return ScaleFit(lengths, camera, sill, noise, curve, float(roughness), curves[:, -2])

    def fit(
        self,
        variogram: Array,
        correlation: Correlation,
        bounds: Array,
        camera: Camera,
        start: Array | None = None,
        most_blur: Callable[[Array], float] = lambda _: BLURS[-1],
    ) -> ScaleFit:
        """`bounds` has a row for each length. Without `start`, a grid between them is searched.

        If the camera has a blur, that is fitted too, up to `most_blur` of the lengths.
        """
        count = len(bounds)

        def solve(logs: Array) -> ScaleFit:
            lengths, seen = np.exp(logs[:count]), camera
            if camera.blur:
                blur = max(min(np.exp(logs[-1]), most_blur(lengths)), BLURS[0])
                seen = replace(camera, blur=float(blur))
            return self.at(variogram, correlation, lengths, seen)

        def residuals(logs: Array) -> Array:
            fit = solve(logs)
            others = [float(fit.kept @ [fit.sill, fit.noise]), fit.noise]
            return self._rows(np.append(fit.curve, others) - variogram) / scale

        scale = np.linalg.norm(self._rows(variogram)[1:-2]) + 1e-12
        low, high = np.log([*bounds, BLURS[[0, -1]]] if camera.blur else bounds).T
        axes = list(np.linspace(low, high, 24 // count**2 + 2)[1:-1].T[:count])
        if start is not None:
            axes = list(np.clip(np.log(start), low[:count], high[:count])[:, None])
        axes += [np.log(BLURS[2::2])] * bool(camera.blur)
        points = map(np.array, itertools.product(*axes))
        first = min(points, key=lambda logs: np.linalg.norm(residuals(logs)))
        options = {"xtol": 1e-4, "ftol": 1e-4, "gtol": 1e-10, "max_nfev": 25}
        return solve(
            scipy.optimize.least_squares(residuals, first, bounds=(low, high), **options).x
        )

    def response(self, correlation: Correlation, fit: ScaleFit) -> Callable[..., Array]:
        """How the lengths' logarithms move with the variogram and the correlation function.

        It is linear and knows no bounds, so a length that the data cannot fix swings widely.
        """

        def rises(law: Correlation, lengths: Array, camera: Camera = fit.camera) -> Array:
            return self._rows(self._curves(law, lengths, camera))

        scene, noise = rises(correlation, fit.lengths)
        longer = fit.lengths * np.exp(_STEP * np.eye(len(fit.lengths)))
        moved = [rises(correlation, lengths)[0] for lengths in longer]
        if fit.camera.blur:
            wider = replace(fit.camera, blur=fit.camera.blur * np.exp(_STEP))
            moved.append(rises(correlation, fit.lengths, wider)[0])
        slopes = [*((np.array(moved) - scene) / _STEP), scene, noise]
        if len(longer) > 1 and fit.lengths[0] < 2 * fit.camera.blur:
            slopes[0] = 0 * scene  # the blur hides the smallest shapes, and stands for them
        inverse = np.linalg.pinv(np.transpose(slopes))[: len(longer)] / max(fit.sill, 1e-9)

        def logs(variogram: Array, law: Correlation) -> Array:
            return inverse @ (self._rows(variogram) - fit.sill * rises(law, fit.lengths)[0])

        return logs
