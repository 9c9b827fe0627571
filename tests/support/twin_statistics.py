"""Plain numpy twins of the image statistics: `twin(statistic, sample)` gives the same sums."""

import numpy as np

from leafmosaic.io.datasets.classes import GROUPS
from leafmosaic.statistics.distribution import EDGES
from leafmosaic.statistics.haar import POWERS, RADII, SECTORS


def _blocks(image, side):
    rows, columns = image.shape[0] // side, image.shape[1] // side
    return image[: rows * side, : columns * side].reshape(rows, side, columns, side)


def _means(image, side):
    return _blocks(image, side).mean(axis=(1, 3))


def _stack(rows):
    return {key: np.array([row[key] for row in rows]) for key in rows[0]}


def tally(values):
    values = values[np.isfinite(values)].astype(float)
    zero = len(EDGES) // 2 - 1
    edges = np.append(EDGES[zero + 1 : -1], np.inf)
    above, below = (np.histogram(side, edges)[0] for side in (values, -values))
    counts = np.concatenate([below[::-1], [len(values) - above.sum() - below.sum()], above])
    squares = values * values
    moments = [len(values), values.sum(), squares.sum(), (squares * values).sum()]
    return {"counts": counts, "moments": np.array([*moments, (squares * squares).sum()])}


def contrast(statistic, sample):
    image = statistic.pixels(sample)
    values = image[np.isfinite(image)]
    mean = np.float32(values.mean(dtype=float) if values.size else 0)
    sums = {"counts": tally(values - mean)["counts"], "moments": tally(values)["moments"]}
    return sums | {"masked": np.asarray(image.size - values.size)}


def derivative(statistic, sample):
    image = statistic.pixels(sample)
    return _stack([tally(np.diff(_means(image, side))) for side in statistic.scales])


def group_derivative(statistic, sample):
    image, groups = statistic.pixels(sample), sample["groups"]
    masked = [np.where(groups == k + 1, image, np.nan) for k in range(len(GROUPS))]
    return _stack([derivative(statistic, {"image": own}) for own in masked])


def haar(statistic, sample):
    a = _blocks(_means(statistic.pixels(sample), statistic.scale), 2)
    a00, a01, a10, a11 = a[:, 0, :, 0], a[:, 0, :, 1], a[:, 1, :, 0], a[:, 1, :, 1]
    h, v, d = (a00 + a01 - a10 - a11) / 2, (a00 - a01 + a10 - a11) / 2, (a00 - a01 - a10 + a11) / 2
    rows = []
    for x, y in (h, v), (h, d), (h[:, 1:], h[:, :-1]), (v[:, 1:], v[:, :-1]):
        kept = np.isfinite(x) & np.isfinite(y)
        x, y = x[kept].astype(float), y[kept].astype(float)
        radius = abs(x) + abs(y)
        upper = 1 - x / np.maximum(radius, 1e-300)
        sector = np.floor(np.where(np.signbit(y), 4 - upper, upper) * SECTORS / 4 + 0.5) % SECTORS
        edges = np.append(RADII[:-1], np.inf), np.arange(SECTORS + 1)
        xs, ys = (np.vander(z, 5, increasing=True).T for z in (x, y))
        moments = [(xs[i] * ys[j]).sum() for i, j in POWERS]
        rows.append({"counts": np.histogram2d(radius, sector, edges)[0], "moments": moments})
    return _stack(rows)


def variogram(statistic, sample):
    image, rows = statistic.pixels(sample), []
    for lag in statistic.lags:
        squares = (image[:, lag:] - image[:, :-lag]) ** 2
        squares = squares[np.isfinite(squares)]
        rows.append({"squares": squares.sum(dtype=float), "pairs": squares.size})
    return _stack(rows)


def bivariate(statistic, sample):
    image, reach, rows = statistic.pixels(sample), statistic.reach, []
    if statistic.remove_mean and np.isfinite(image).any():
        image = image - np.float32(image[np.isfinite(image)].mean(dtype=float))
    steps, side = np.rint(image.astype(float) / statistic.width), 2 * reach + 1
    for lag in statistic.lags:
        a, b = steps[:, :-lag], steps[:, lag:]
        inside = (abs(a) <= reach) & (abs(b) <= reach)
        cells = ((a[inside] + reach) * side + b[inside] + reach).astype(int)
        counts = np.bincount(cells, minlength=side**2).reshape(side, side)
        pairs = (np.isfinite(a) & np.isfinite(b)).sum()
        rows.append({"counts": (counts + counts[::-1, ::-1])[reach:], "pairs": pairs})
    return _stack(rows)
