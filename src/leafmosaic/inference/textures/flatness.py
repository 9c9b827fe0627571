"""Tests whether a texture is as flat inside its shapes as a model's samples are.

Samples with a few large shapes differ so much that their edges would let any smooth ramp pass.
"""

import math
from collections.abc import Sequence

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.subpixels import block_means

_BLOCKS_ACROSS = 16
_FLATTEST = 0.1
_LEAST_SLOPE = 1e-3
"""In standard deviations of the texture."""
_TOLERANCE = 0.1
_SETS = 1999


def least_slope(image: Array, side: int) -> float:
    """The logarithm of the slope where the image is flattest, in blocks that suit that side."""
    means = block_means(image, max(side // _BLOCKS_ACROSS, 1))
    slopes = np.hypot(means[1:, 1:] - means[:-1, :-1], means[1:, :-1] - means[:-1, 1:])
    slopes = slopes[np.isfinite(slopes)]
    return math.log(np.quantile(slopes, _FLATTEST) + _LEAST_SLOPE) if len(slopes) else math.nan


def p_value(texture: Sequence[float], model: Sequence[float], rng: np.random.Generator) -> float:
    """The share of sets of the model's samples whose least slopes are as steep as the texture's."""
    observed, samples = (np.compress(np.isfinite(each), each) for each in (texture, model))
    if not len(observed) or not len(samples):
        return 1.0
    sets = rng.choice(samples, (_SETS, len(observed))).mean(axis=1)
    sets += _TOLERANCE * rng.standard_normal(_SETS)
    return float((1 + np.sum(sets >= observed.mean())) / (1 + _SETS))
