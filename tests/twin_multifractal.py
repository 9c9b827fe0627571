"""Plain numpy twins of the statistics `spectrum` and `boxes`: twin(statistic, sample) -> sums."""

import numpy as np
import scipy


def spectrum(statistic, sample):
    image = statistic.pixels(sample).astype(float)
    window = np.isfinite(image).astype(float)
    for position, side in zip(np.indices(image.shape, sparse=True), image.shape, strict=True):
        window *= np.sin(np.pi * (position + 0.5) / side) ** 2
    image = np.nan_to_num(image)
    tapered = (image - np.average(image, weights=window)) * window
    shape = [scipy.fft.next_fast_len(side, real=True) for side in image.shape]
    power = np.abs(np.fft.fftn(tapered, shape, range(image.ndim))) ** 2 / np.sum(window**2)
    axes = np.meshgrid(*map(np.fft.fftfreq, shape), indexing="ij")
    frequency = np.sqrt(sum(axis**2 for axis in axes))
    kept = frequency >= 2 / min(image.shape) - 1e-12
    frequency, edges = frequency[kept], statistic.edges * (1 + 1e-9)
    weights = {"power": power[kept], "modes": None, "log_frequency": np.log(frequency)}
    return {key: np.histogram(frequency, edges, weights=w)[0] for key, w in weights.items()}


def _averages(image, side):
    counts = [length // side for length in image.shape]
    image = image[tuple(slice(count * side) for count in counts)]
    blocks = image.reshape([n for count in counts for n in (count, side)])
    means = blocks.mean(axis=tuple(range(1, blocks.ndim, 2)))
    return means[np.isfinite(means)]


def boxes(statistic, sample):
    image = statistic.pixels(sample).astype(float) ** statistic.power
    largest = max(side for side in statistic.scales if side <= statistic.fit_range[1])
    if min(image.shape) >= largest:
        image = image[tuple(slice(length // largest * largest) for length in image.shape)]
    if statistic.normalise:
        image = image / _averages(image, statistic.scales[0]).mean()
    levels = [_averages(image, side) for side in statistic.scales]
    return {
        "moments": np.array([[np.sum(level**q) for q in statistic.orders] for level in levels]),
        "boxes": np.array([level.size for level in levels]),
    }
