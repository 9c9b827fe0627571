"""Vector colours with correlated noise: the general case of Schachter and Ahuja's Sec. 5."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from leafmosaic._shared.arrays import Array


def correlation(law: str, length: float, distance: Array) -> Array:
    """Of the noise. It is white if `length` is 0."""
    if not length:
        return (distance == 0) * 1.0
    return np.exp(-((distance / length) ** {"exponential": 1, "gaussian": 2}[law]))


@dataclass(frozen=True)
class Pairs:
    """The two ends of needles. Their lengths take the first axes, and the colours the last two."""

    joint: Array
    """The chance of colours i and j."""
    linked: Array
    """The part of that chance in which both ends lie in one field of noise."""
    correlation: Array

    @classmethod
    def of(cls, model: Any, distance: Array, joint: Array, together: Array) -> Self:
        """`together`[..., i] is the chance that both ends lie in one region, of colour i."""
        alike = np.eye(joint.shape[-1])
        linked = {"region": together[..., None] * alike, "colour": joint * alike, "image": joint}
        rho = correlation(model.noise_correlation, model.noise_length, distance)
        return cls(joint, linked[model.noise_scope], rho)

    def noise_covariance(self, palette: Any) -> Array:
        """[..., a, b]: of the noise in channel a at one end and channel b at the other."""
        products = np.einsum("ica,jcb->ijab", palette.roots, palette.roots)
        return np.tensordot(self.correlation[..., None, None] * self.linked, products)

    def covariance(self, palette: Any) -> Array:
        """The same for the whole colour."""
        shares = self.joint.sum(axis=-1).reshape(-1, len(palette.means))[0]
        levels = palette.means - shares @ palette.means
        return levels.T @ self.joint @ levels + self.noise_covariance(palette)

    def mixture(self, palette: Any) -> tuple[Array, Array, Array]:
        """The law of both ends' channels, for one length: weights, means and covariances."""
        near, far = np.indices(self.joint.shape).reshape(2, -1)
        roots, cross = palette.roots, self.correlation * palette.roots[near] @ palette.roots[far]
        own = [roots[end] @ roots[end] for end in (near, far)]
        covariances = [np.block([[own[0], c], [c.mT, own[1]]]) for c in (cross, 0 * cross)]
        means = np.hstack([palette.means[near], palette.means[far]])
        weights = np.append(self.linked, self.joint - self.linked)
        return weights, np.vstack([means, means]), np.vstack(covariances)


def smoothed(
    weights: Array, means: Array, covariances: Array, probes: Array, window: float
) -> Array:
    """The mean of exp(-|x - probe|^2 / 2 window^2) over a mixture of normal laws."""
    widened = np.eye(means.shape[1]) + covariances / window**2
    gaps = (probes[:, None] - means) / window
    exponents = np.einsum("pka,kab,pkb->pk", gaps, np.linalg.inv(widened), gaps)
    return np.exp(-exponents / 2) @ (weights / np.sqrt(np.linalg.det(widened)))
