"""Pairs and sizes of outlined objects, against plain loops."""

from itertools import product

import numpy as np
import pytest

from leafmosaic.statistics.objects import ObjectPairs, RegionSizes


@pytest.mark.parametrize("displaced", ["nothing", "objects", "parts"])
def test_pairs_agree_with_a_loop(displaced, rng):
    image = rng.normal(size=(6, 12)).astype(np.float32)
    image[2, 3] = np.nan
    parts = np.tile(np.repeat([1, 2, 3], [4, 3, 5]), (6, 1))
    drawn = np.tile(np.repeat([1, 2], [6, 6]), (6, 1))  # a pixel off the second part's border
    statistic = ObjectPairs(domain="values", lags=(2, 20), stride=2, displaced=displaced)
    sums = statistic.measure({"image": image, "labels": drawn, "parts": parts})
    objects = np.roll(parts[0] == 3, 6 * (displaced == "objects"))
    part = np.roll(parts[0], 6 * (displaced == "parts"))
    values = image[::2].astype(float) - np.nanmean(image[::2], dtype=float)
    places = list(zip(*np.nonzero(np.isfinite(values)), strict=True))
    pairs, squares, products, every = np.zeros(3), np.zeros(3), np.zeros((3, 3)), []
    for p, q in product(places, places):
        a, b = values[p], values[q]
        kind = 2 if objects[p[1]] != objects[q[1]] else int(part[p[1]] != part[q[1]])
        every.append(((b - a) ** 2, kind == 2))
        if q == (p[0], p[1] + 2):
            pairs[kind] += 1
            squares[kind] += (b - a) ** 2
            products += (kind < 2) * np.outer(*[[1, abs(a + b), abs(b - a)]] * 2)
    square, across = np.transpose(every)
    unrelated = [pairs.sum() * square.mean(), pairs[2] * square[across > 0].mean()]
    expected = {"pairs": pairs, "squares": squares, "products": products, "unrelated": unrelated}
    for key, value in expected.items():
        assert sums[key][0] == pytest.approx(value)
        assert not sums[key][1].any()


def test_a_leaf_that_is_cut_in_two_is_two_regions():
    labels = np.tile(np.repeat([0, 5, 0, 7], [20, 3, 6, 3]), (4, 1))
    sums = RegionSizes(octaves=5).measure({"labels": labels, "parts": labels // 7})
    assert sums["labels"].tolist() == [1, 0, 1, 2, 0]
    assert sums["parts"].tolist() == [1, 0, 0, 1, 0]
