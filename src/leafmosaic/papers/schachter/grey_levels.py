"""The statistics of Sec. 5 beside their theory, for cells and bombs alike.

`pairs` are the chances of the colours at the two ends of a needle.
"""

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Result
from leafmosaic.statistics import needles
from leafmosaic.theory.needles import Greys


def moments(batches: Batches, greys: Greys, pairs: Array, distances: Array) -> Result:
    return {
        key: {
            "lags": batches.statistic.lags,
            "measured": getattr(needles, key)(batches),
            "distances": distances,
            "theory": getattr(greys, key)(pairs),
        }
        for key in ("variogram", "autocorrelation", "edge_value")
    }


def histograms(batches: Batches, greys: Greys, pairs: Array) -> Result:
    """Their "lags" are the middles of the bins."""
    edges, wide = batches.statistic.edges, batches.statistic.difference_edges
    theories = {
        "histogram": (edges, greys.histogram(edges)),
        "cooccurrence": (edges, greys.cooccurrence(pairs, edges)),
        "difference": (wide, greys.difference(pairs, wide)),
    }
    return {
        key: {"lags": (e[1:] + e[:-1]) / 2, "measured": needles.shares(batches, key), "theory": t}
        for key, (e, t) in theories.items()
    }


def shares(batches: Batches, curves: Result, dark: float, small: float) -> dict[str, Finding]:
    """Of the bins of the `histograms` that lie below `dark`, or within `small` of no difference."""
    is_dark = curves["histogram"]["lags"] < dark
    chosen = {
        "histogram": is_dark,
        "cooccurrence": np.outer(is_dark, is_dark),
        "difference": np.abs(curves["difference"]["lags"]) < small,
    }
    return {
        key: Finding(needles.share_within(batches, key, bins), curves[key]["theory"][bins].sum())
        for key, bins in chosen.items()
    }
