"""Vegetation-like and man-made-like dead leaves."""

from dataclasses import replace
from itertools import permutations
from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.fit import derivative, distribution
from leafmosaic.numerics.estimate import Estimate
from leafmosaic.numerics.lines import log_slope
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.lee import derivatives
from leafmosaic.plot import style
from leafmosaic.plot.densities import log_histograms
from leafmosaic.settings.parameters import Count, Positive, Range

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NAMES = {"vegetation": "Vegetation-like", "man_made": "Man-made-like"}
_MORE_NOISE = 0.2


class Variants(Item):
    fit_range: Range
    limit: Positive
    bins: Count

    def fit(self, data: Data) -> Result:
        result: Result = {}
        exponents: dict[str, dict[str, Estimate]] = {"scaling": {}, "scaling_from_1": {}}
        for name in _NAMES:
            batches = data[name]["derivative"]
            scales = range(self.fit_range[0], self.fit_range[1] + 1)
            exponent = derivative.scaling_exponent(batches, self.fit_range)
            result[name] = {
                "image": data[name].samples[0]["image"],
                "curves": derivative.curves(
                    batches, scales, self.limit, self.bins, renormalise=False
                ),
                "exponent": exponent,
            }
            exponents["scaling"][name] = exponent
            exponents["scaling_from_1"][name] = derivative.scaling_exponent(batches)
        findings = {
            f"lee.fig7.{key}.{name}": Finding(own[name], controls={f"{other}_like": own[other]})
            for key, own in exponents.items()
            for name, other in permutations(_NAMES)
        }
        bends = {n: derivatives.shoulder(data[n]["derivative"], self.fit_range[0]) for n in _NAMES}
        findings["lee.fig7.shoulders"] = Finding(
            bends["man_made"], controls={"vegetation_like": bends["vegetation"]}
        )
        key = "lee.fig7.scaling_from_1.vegetation"
        findings[key] = replace(findings[key], note=_with_more_noise(data["vegetation"]))
        return result | {"findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 2, width=4, height=3.6)
        for k, (name, title) in enumerate(_NAMES.items()):
            own = result[name]
            exponent = f"{own['exponent'].value:.3f}".replace("-", "−")
            style.picture(axes[k], own["image"], f"({'ab'[k]}) {title}")
            log_histograms(
                axes[k + 2], own["curves"], f"({'cd'[k]}) Scaling exponent {exponent}", "D"
            )
        return figure


def _with_more_noise(ensemble: Ensemble) -> str:
    """White noise adds twice its variance, over N^2, to that of D."""
    batches = ensemble["derivative"]
    scales, (low, high) = np.array(batches.statistic.scales), batches.statistic.fit_range
    added = 2 * (_MORE_NOISE**2 - ensemble.model.noise**2) / scales**2
    variances, chosen = (
        distribution.std(batches.total) ** 2 + added,
        (low <= scales) & (scales <= high),
    )
    return (
        f"Noise of {_MORE_NOISE} would give {log_slope(scales[chosen], variances[chosen]) / 2:.3f}."
    )
