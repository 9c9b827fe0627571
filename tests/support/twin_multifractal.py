"""Plain numpy twins of the statistics `spectrum` and `boxes`: twin(statistic, sample) -> sums."""

import numpy as np
import scipy

from leafmosaic.statistics.spectrum import _edges


def spectrum(statistic, sample):
    image = statistic.pixels(sample).astype(float)
    window = np.ones(image.shape)
    for position, side in zip(np.indices(image.shape, sparse=True), image.shape, strict=True):
        window *= np.sin(np.pi * (position + 0.5) / side) ** 2
    tapered = (image - np.average(image, weights=window)) * window
    shape = [scipy.fft.next_fast_len(side, real=True) for side in image.shape]
    power = np.abs(np.fft.fftn(tapered, shape, range(image.ndim))) ** 2 / np.sum(window**2)
    axes = np.meshgrid(*map(np.fft.fftfreq, shape), indexing="ij")
    frequency = np.sqrt(sum(axis**2 for axis in axes))
    kept = frequency >= 2 / min(image.shape) - 1e-12
    frequency, edges = frequency[kept], _edges(statistic.rings_per_octave) * (1 + 1e-9)
    weights = {"power": power[kept], "modes": None, "log_frequency": np.log(frequency)}
    return {key: np.histogram(frequency, edges, weights=w)[0] for key, w in weights.items()}


def _boxes(image, side):
    """A row of pixels for each box."""
    counts = [length // side for length in image.shape]
    image = image[tuple(slice(count * side) for count in counts)]
    blocks = image.reshape([n for count in counts for n in (count, side)])
    order = [*range(0, blocks.ndim, 2), *range(1, blocks.ndim, 2)]
    return blocks.transpose(order).reshape(-1, side**image.ndim)


def _box_sums(rows, orders):
    known = np.ma.masked_invalid(rows[np.isfinite(rows).any(axis=1)])
    count, mean = known.count(axis=1), known.mean(axis=1).filled(0)
    share = count / rows.shape[1]
    noise = known.var(axis=1).filled(0) / np.maximum(count - 1, 1) * (1 - share)
    terms = (share * mean**q * (1 - noise / mean**2) ** (q * (q - 1) / 2) for q in orders)
    return share.sum(), *(term.sum() for term in terms)


def boxes(statistic, sample):
    """For images with no wide hole."""
    image = statistic.pixels(sample).astype(float) ** statistic.power
    largest = max(side for side in statistic.scales if side <= statistic.fit_range[1])
    if min(image.shape) >= largest:
        image = image[tuple(slice(length // largest * largest) for length in image.shape)]
    if statistic.normalise:
        image = image / np.nanmean(image)
    sums = np.array([_box_sums(_boxes(image, side), statistic.orders) for side in statistic.scales])
    return {"moments": sums[:, 1:], "boxes": sums[:, 0]}
