"""Quantities of the components of images and of graphs."""

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.statistics.windows import CONVENTIONS


def quantities(batches: Batches) -> dict[str, Estimate]:
    """Counts are per image. The perimeter is the background pixels next to the foreground."""
    return {
        "components": batches.ratio("components", "images"),
        "euler_number": batches.ratio("euler_number", "images"),
        "area_fraction": batches.ratio("area", "pixels"),
        "perimeter": batches.ratio("border_pixels", "images"),
        "particle_area": particles(batches, 1.0),
    }


def particles(batches: Batches, area: float) -> Estimate:
    """How many particles of mean `area` lie in an image, hidden ones too, by Theorem III.

    They must have fallen independently. It is NaN if they cover everything.
    """

    def count(sums: Sums) -> Array:
        bare = 1 - sums["area"] / sums["pixels"]
        return -np.log(np.where(bare > 0, bare, np.nan)) * sums["pixels"] / sums["images"] / area

    return batches.estimate(count)


def touched_components(sums: Sums) -> Array:
    """T(r): the mean number of components above that a run of r touches, if it touches any."""
    return np.where(sums["touching"] > 0, sums["touched"] / np.maximum(sums["touching"], 1), 1)


def window_quantities(batches: Batches) -> dict[str, Estimate]:
    """The components in a window, by each way of counting those that its border cuts."""
    counts = batches.ratio("counts", "images")
    return {f"components_{name}": counts[k] for k, name in enumerate(CONVENTIONS)}


def cover_quantities(batches: Batches) -> dict[str, Estimate]:
    """What disks on a pattern's points cover, and how many points Theorem III infers from that."""
    return {
        "covered_fraction": batches.ratio("area", "pixels"),
        "points_inferred": particles(batches, np.pi * batches.statistic.radius**2),
    }


def graph_quantities(batches: Batches) -> dict[str, Estimate]:
    """Counts are per mosaic. Where p is a list, each name ends in _p and its value."""
    found = {
        "components": batches.ratio("components", "mosaics"),
        "components_per_cell": batches.ratio("components", "cells"),
    }
    if "euler_number" in batches.total:
        found["euler_number"] = batches.ratio("euler_number", "mosaics")
    statistic = batches.statistic
    return {"cells": batches.ratio("cells", "mosaics")} | {
        name + suffix: estimate[list(statistic.chances).index(p)]
        for name, estimate in found.items()
        for suffix, p in statistic.suffixes.items()
    }


def run_width(sums: Sums) -> Array:
    """The mean length of the foreground's runs along rows and columns, free of the image's edge."""
    return sums["area"] / sums["pixels"] / (sums["changes"] / sums["pairs"] / 2)


def deviation(total: Array, squares: Array, count: Array) -> Array:
    """The standard deviation of one sample."""
    return np.sqrt(np.maximum(squares / count - (total / count) ** 2, 0))
