"""The second yardstick: how well a denoiser that has learned from some images does on photographs.

The denoiser is the posterior mean under a mixture of Gaussians on patches less their means.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from leafmosaic._shared.arrays import Array

_RIDGE = 1e-3
"""Added to every variance, as a share of the noise's."""
_CHUNK = 4096
_NEGLIGIBLE = 1e-3
"""A patch with a smaller share in a Gaussian is left out of its covariance."""
_STAGES = ((8, 12), (3, 8), (1, 6))
"""Rounds of EM: on one patch in so many, so many rounds."""


def patches(images: Iterable[Array], side: int, each: int, rng: np.random.Generator) -> list[Array]:
    """For each image, so many random patches: (patch, channel, pixel). Masked ones are dropped."""
    found = []
    for image in images:
        windows = sliding_window_view(np.atleast_3d(image), (side, side), axis=(0, 1))
        chosen = windows[tuple(rng.integers(length, size=each) for length in windows.shape[:2])]
        chosen = chosen.reshape(each, -1, side * side).astype(np.float32)
        found.append(chosen[np.isfinite(chosen).all(axis=(1, 2))])
    return found


def _centred(patches: Array) -> Array:
    return (patches - patches.mean(axis=2, keepdims=True)).reshape(len(patches), -1)


@dataclass(frozen=True)
class Mixture:
    """Gaussians of mean zero."""

    weights: Array
    covariances: Array

    def shares(self, rows: Array, variance: float) -> Array:
        """The posterior (row, Gaussian), after white noise of `variance`."""
        count, length = self.covariances.shape[:2]
        roots = np.linalg.cholesky(self.covariances + variance * np.eye(length))
        whiten = np.linalg.inv(roots).reshape(-1, length).T.astype(np.float32)
        prior = np.log(self.weights) - np.log(np.diagonal(roots, axis1=1, axis2=2)).sum(axis=1)
        logs = np.empty((len(rows), count), np.float32)
        for at in range(0, len(rows), _CHUNK):
            white = (rows[at : at + _CHUNK] @ whiten).reshape(-1, count, length)
            logs[at : at + _CHUNK] = prior - np.einsum("nkd,nkd->nk", white, white) / 2
        shares = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -50))
        return shares / shares.sum(axis=1, keepdims=True)

    def denoise(self, noisy: Array, noise: float) -> Array:
        """Patches keep their noisy means."""
        rows = _centred(noisy)
        shares, removed = self.shares(rows, noise**2), np.zeros_like(rows)
        for share, covariance in zip(shares.T, self.covariances, strict=True):
            inverse = np.linalg.inv(covariance / noise**2 + np.eye(len(covariance)))
            own = share > _NEGLIGIBLE**2
            removed[own] += share[own, None] * (rows[own] @ inverse.astype(np.float32))
        return noisy - removed.reshape(noisy.shape)


def _maximised(rows: Array, shares: Array) -> Mixture:
    totals, covariances = shares.sum(axis=0, dtype=float) + 1e-3, []
    for share, total in zip(shares.T, totals, strict=True):
        own = share > _NEGLIGIBLE
        weighted = rows[own] * np.sqrt(share[own, None])
        covariances.append((weighted.T @ weighted) / total)
    return Mixture(totals / totals.sum(), np.array(covariances, float))


def learn(patches: Array, components: int, noise: float, rng: np.random.Generator) -> Mixture:
    """By EM, from Gaussians that share out the patches by their contrast."""
    rows = _centred(rng.permutation(patches))
    first = rows[:: _STAGES[0][0]]
    ranks = np.einsum("nd,nd->n", first, first).argsort().argsort()
    shares = np.eye(components, dtype=np.float32)[ranks * components // len(first)]
    mixture = _maximised(first, shares)
    for stride, rounds in _STAGES:
        some = np.ascontiguousarray(rows[::stride])
        for _ in range(rounds):
            mixture = _maximised(some, mixture.shares(some, _RIDGE * noise**2))
    return mixture


def errors(mixture: Mixture, clean: Sequence[Array], noisy: Sequence[Array], noise: float) -> Array:
    """The sum of squared errors over the patches of each photograph."""
    left = mixture.denoise(np.concatenate(noisy), noise) - np.concatenate(clean)
    owners = np.repeat(np.arange(len(clean)), [len(each) for each in clean])
    return np.bincount(owners, np.einsum("ncp,ncp->n", left, left), len(clean))
