"""The quantities of a user's statistic that names no function of its own."""

import numpy as np

from leafmosaic._shared.batches import Batches, batch_ranges
from leafmosaic._shared.estimate import Estimate

_SAMPLES = "_samples_"


def quantities(batches: Batches) -> dict[str, Estimate]:
    """The mean over the samples of each sum that is a single number."""
    ranges = batch_ranges(batches.samples, len(batches.parts))
    counted = batches.joined(Batches(None, [{_SAMPLES: np.array(len(r))} for r in ranges], 0))
    names = [name for name, value in batches.total.items() if np.ndim(value) == 0]
    return {name: counted.ratio(name, _SAMPLES) for name in names}
