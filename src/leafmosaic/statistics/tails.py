"""How much of a moment may lie in values that are larger than any in the data.

The batches of a heavy-tailed moment agree too well, as all of them lack its rarest values. So a
power law is fitted to the largest values, and one more value is drawn from beyond them.
"""

import numpy as np

from leafmosaic._shared.arrays import Array

_LEAST_ROOM = 0.05
_FEW_CARRY = 0.02
"""The share of a moment that one value must have, for its tail to be taken as endless."""


def beyond_the_largest(counts: Array, sizes: Array, power: int) -> tuple[Array, Array]:
    """What one more value adds to the sum of a power, and what the largest does if that is endless.

    The last axis of `counts` is a histogram of values with these rising `sizes`. The tail's index
    is Hill's, from the largest sqrt(N) of N values. A power that reaches the index has no mean.
    """
    filled = np.flatnonzero(counts.reshape(-1, counts.shape[-1]).any(axis=0))
    if not filled.size:
        return np.zeros(counts.shape[:-1]), np.zeros(counts.shape[:-1])
    counts, sizes = counts[..., filled[::-1]], sizes[filled[::-1]]
    above, logs = np.cumsum(counts, axis=-1), np.log(sizes)
    last = np.argmax(above >= np.sqrt(above[..., -1:]), axis=-1)
    tail = counts * (np.arange(len(sizes)) <= last[..., None])
    heaviness = tail @ logs / np.maximum(tail.sum(axis=-1), 1) - logs[last]
    largest = np.where(above[..., -1] > 0, sizes[np.argmax(counts > 0, axis=-1)] ** power, 0)
    total, room = counts @ sizes**power, 1 - power * heaviness
    more = largest / np.maximum(room, _LEAST_ROOM)
    is_endless = (more > total) | ((room <= 0) & (largest > _FEW_CARRY * total))
    return np.where(is_endless, 0, more), np.where(is_endless, largest, 0)
