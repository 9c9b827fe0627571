"""Pairs of pixels by whether they share an object or a part, and the sizes of such regions."""

from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches, stacked
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.base import ImageStatistic, Statistic
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.reports import NOT_NEGATIVE, SHARE, Quantities, Quantity

ONE_PART, TWO_PARTS, TWO_OBJECTS = range(3)


class ObjectPairs(ImageStatistic):
    """For each lag along rows, sums over the pairs (a, b) of pixels less their image's mean.

    "pairs" and "squares", of b - a, have a column for ONE_PART, TWO_PARTS of one object and
    TWO_OBJECTS. "unrelated" has what the squares of all pairs, and of those on two objects, would
    be if such pixels were taken from anywhere in the image. "products" is the Gram matrix of
    1, |a + b| and |b - a| on one object.
    """

    kinds = frozenset({"outlined"})
    needs_labels = True

    lags: Lengths
    stride: Count
    """Rows from one that is used to the next."""
    displaced: Literal["nothing", "objects", "parts"]
    """The outlines that are moved by half the frame, so that they follow nothing in the image."""

    def measure(self, sample: Sample) -> Sums:
        maps = {"objects": sample["labels"], "parts": sample.get("parts", sample["labels"])}
        if "parts" in sample:
            maps["objects"] = _as_unions(maps["objects"], maps["parts"])
        if (moved := maps.get(self.displaced)) is not None:
            maps[self.displaced] = np.roll(moved, [side // 2 for side in moved.shape], (0, 1))
        objects, parts = (own[:: self.stride] for own in maps.values())
        image = self.pixels(sample)[:: self.stride].astype(float)
        known = np.isfinite(image)
        image -= image[known].sum() / max(known.sum(), 1)
        anywhere = _mean_squares(image[known], objects[known])

        def at(lag: int) -> Sums:
            u, v = image[:, lag:] + image[:, :-lag], image[:, lag:] - image[:, :-lag]
            kept, is_across = np.isfinite(v), objects[:, lag:] != objects[:, :-lag]
            kinds = np.where(is_across, TWO_OBJECTS, parts[:, lag:] != parts[:, :-lag])[kept]
            pairs, within = np.bincount(kinds, minlength=3), kept & ~is_across
            terms = np.abs([np.ones(pairs[:TWO_OBJECTS].sum()), u[within], v[within]])
            return {
                "pairs": pairs,
                "squares": np.bincount(kinds, v[kept] ** 2, 3),
                "unrelated": anywhere * [pairs.sum(), pairs[TWO_OBJECTS]],
                "products": terms @ terms.T,
            }

        return stacked([at(lag) for lag in self.lags])

    def quantities(self, batches: Batches) -> Quantities:
        across = batches.estimate(lambda s: s["squares"][:, TWO_OBJECTS] / s["squares"].sum(axis=1))
        meaning = "share of the squared differences that lies between objects"
        return Quantity(across, SHARE, meaning).series("across_objects_", self.lags)


def _as_unions(objects: Array, parts: Array) -> Array:
    """Give each part to the object that holds most of it, as two people's borders never tally."""
    count = int(objects.max()) + 1
    both, areas = np.unique(parts.astype(np.int64) * count + objects, return_counts=True)
    part, owner = np.divmod(both[np.lexsort((-areas, both // count))], count)
    found, largest = np.unique(part, return_index=True)
    owners = np.zeros(found[-1] + 1, objects.dtype)
    owners[found] = owner[largest]
    return owners[parts]


def _mean_squares(values: Array, objects: Array) -> Array:
    """Of the difference of any two values, and of any two on different objects."""
    n, first, second = (np.bincount(objects, values**power) for power in range(3))
    whole = 2 * (n.sum() * second.sum() - first.sum() ** 2)
    across = whole - 2 * (n @ second - first @ first)
    return np.array([whole, across]) / np.maximum([n.sum() ** 2, n.sum() ** 2 - n @ n], 1)


class RegionSizes(Statistic):
    """Counts the connected regions of "labels" and of "parts" by octave of area, and the "maps"."""

    kinds = frozenset({"outlined"})
    needs_labels = True

    octaves: Annotated[int, Field(ge=2, le=30)]
    """Octave k runs from 2^-(k + 1) to 2^-k of the frame."""

    def measure(self, sample: Sample) -> Sums:
        labels = self._counts(sample["labels"])
        parts = self._counts(sample["parts"]) if "parts" in sample else labels
        return {"labels": labels, "parts": parts, "maps": np.array(1)}

    def _counts(self, labels: Array) -> Array:
        from skimage.measure import label

        areas = np.bincount(label(labels, background=-1).ravel())[1:]
        octaves = np.log2(labels.size / areas).astype(int)
        return np.bincount(octaves, minlength=self.octaves)[: self.octaves]

    def quantities(self, batches: Batches) -> Quantities:
        counts = Quantity(batches.ratio("labels", "maps"), NOT_NEGATIVE, "in an octave of area")
        return counts.series("regions_", range(self.octaves))
