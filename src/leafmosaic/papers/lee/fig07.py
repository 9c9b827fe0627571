"""Vegetation-like and man-made-like dead leaves."""

import math
from dataclasses import replace
from itertools import permutations

import numpy as np

from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Positive, Range
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.lee import derivatives
from leafmosaic.plot import style
from leafmosaic.plot.densities import log_histograms
from leafmosaic.statistics import derivative, distribution
from leafmosaic.theory import predictions

_NAMES = {"vegetation": "Vegetation-like", "man_made": "Man-made-like"}
_RANKS = {"cleanest": 0, "median": 0.5, "most cluttered": 1}
_MORE_NOISE = 0.2


class Variants(Item):
    fit_range: Range
    limit: Positive
    bins: Count

    def fit(self, data: Data) -> Result:
        result: Result = {}
        measured: dict[str, dict[str, Estimate]] = {}
        first, last = self.fit_range
        for name in _NAMES:
            batches = data[name]["derivative"]
            measured[name] = {
                "scaling": derivative.scaling_exponent(batches, self.fit_range),
                "scaling_from_1": derivative.scaling_exponent(batches),
                "tails": _bend_of_tails(data[name], first),
            }
            result[name] = {
                "pictures": _by_clutter(data[name]),
                "curves": derivative.log_densities(
                    batches, range(first, last + 1), self.limit, self.bins, renormalise=False
                ),
                "exponent": measured[name]["scaling"],
            }
        found = {
            f"{key}.{name}": Finding(own, controls={f"{other}_like": measured[other][key]})
            for name, other in permutations(_NAMES)
            for key, own in measured[name].items()
        }
        straight, curved = found["tails.vegetation"], _bend_of_tails(data["gaussian"], first)
        others = {**straight.controls, "gaussian": curved}
        found["tails.vegetation"] = replace(straight, controls=others)
        bends = {n: derivatives.shoulder(data[n]["derivative"], first) for n in _NAMES}
        found["shoulders"] = Finding(
            bends["man_made"], controls={"vegetation_like": bends["vegetation"]}
        )
        larger = derivative.scaling_exponent(data["larger_squares"]["derivative"], self.fit_range)
        notes = {
            "scaling.man_made": f"Squares twice as large give {larger.value:.3f}.",
            "scaling_from_1.vegetation": _with_more_noise(data["vegetation"]),
        }
        found |= {key: replace(found[key], note=note) for key, note in notes.items()}
        found["expected_from_1"] = _expected(data["vegetation"])
        return result | {"findings": {f"lee.fig7.{key}": one for key, one in found.items()}}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 4, width=2.9, height=2.9, width_ratios=[1, 1, 1, 1.2])
        for k, (name, title) in enumerate(_NAMES.items()):
            own, (*frames, last) = result[name], axes[4 * k : 4 * k + 4]
            for frame, (rank, picture) in zip(frames, own["pictures"].items(), strict=True):
                style.picture(
                    frame, picture["image"], f"({'ab'[k]}) {title}: {rank}", vmin=-2.5, vmax=2.5
                )
                frame.set_xlabel(f"an edge at {picture['edges']:.0%} of steps")
            exponent = f"{own['exponent'].value:.3f}".replace("-", "−")
            log_histograms(last, own["curves"], f"({'cd'[k]}) Scaling exponent {exponent}", "D")
        return figure


def _by_clutter(ensemble: Ensemble) -> Result:
    """Samples ranked by the share of the steps along rows that pass to another leaf."""
    pictures: list[Result] = [
        {"image": each["image"], "edges": float(np.mean(np.diff(each["labels"]) != 0))}
        for each in ensemble.samples
    ]
    pictures.sort(key=lambda picture: picture["edges"])
    return {rank: pictures[int(share * (len(pictures) - 1))] for rank, share in _RANKS.items()}


def _bend_of_tails(ensemble: Ensemble, scale: int) -> Estimate:
    """From 1 to 6.25 standard deviations."""
    return derivatives.shoulder(ensemble["derivative"], scale, step=1.75)


def _expected(ensemble: Ensemble) -> Finding:
    """The exact scaling exponent, beside the scatter of one image."""
    batches = ensemble["derivative"]
    known = predictions.dead_leaves(
        ensemble.model, ensemble.size, {"derivative": batches.statistic}
    )
    spread = float(derivative.scaling_exponent(batches).error) * math.sqrt(batches.samples)
    is_known = "scaling_exponent" in known and math.isfinite(spread)
    return Finding(Estimate.exact(known["scaling_exponent"]) if is_known else None, spread=spread)


def _with_more_noise(ensemble: Ensemble) -> str:
    """White noise adds twice its variance, over N^2, to that of D."""
    batches = ensemble["derivative"]
    scales, (low, high) = np.array(batches.statistic.scales), batches.statistic.fit_range
    added = 2 * (_MORE_NOISE**2 - ensemble.model.noise**2) / scales**2
    variances = distribution.std(batches.total) ** 2 + added
    chosen = (low <= scales) & (scales <= high)
    exponent = log_slope(scales[chosen], variances[chosen]) / 2
    return f"Noise of {_MORE_NOISE} would give {exponent:.3f}."
