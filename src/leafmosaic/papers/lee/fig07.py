"""Vegetation-like and man-made-like dead leaves."""

from typing import TYPE_CHECKING

from leafmosaic.fit import derivative
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.parameters import Count, Positive, Range
from leafmosaic.plot import style
from leafmosaic.plot.densities import log_histograms

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NAMES = {"vegetation": "Vegetation-like", "man_made": "Man-made-like"}


class Variants(Item):
    fit_range: Range
    limit: Positive
    bins: Count

    def fit(self, data: Data) -> Result:
        result: Result = {"findings": {}}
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
            result["findings"] |= {
                f"lee.fig7.scaling.{name}": Finding(exponent),
                f"lee.fig7.scaling_from_1.{name}": Finding(derivative.scaling_exponent(batches)),
            }
        return result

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
