"""Each image has its own random stream, so it is the same however the work is divided."""

import zlib

import numpy as np

GENERIC = "generic"
"""The ensemble that the top-level keys `model` and `size` describe."""


def stream(seed: int, ensemble: str, index: int) -> np.random.Generator:
    """The stream of image `index` of `ensemble`."""
    sequence = np.random.SeedSequence(seed, spawn_key=(zlib.crc32(ensemble.encode()), index))
    return np.random.Generator(np.random.SFC64(sequence))
