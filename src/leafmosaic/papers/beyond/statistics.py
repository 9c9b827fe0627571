"""The statistics that nested leaves are fitted to, model by model."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.fit import distances
from leafmosaic.fit.distances import Features
from leafmosaic.nesting.statistics import features, score, vector
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import nesting, style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NAMES = {"nested": "nested leaves", "few_leaves": "dead leaves", "gaussian": "Gaussian field"}


class FittedStatistics(Item):
    def fit(self, data: Data) -> Result:
        natural = Features.of(data["natural"]["crops"], vector)
        models = {name: Features.of(data[name]["crops"], vector) for name in _NAMES}
        names, errors = list(features(data["natural"]["crops"].total)), natural.estimate.error
        scores = {
            name: distances.estimate(partial(score, natural.pooled, errors=errors), own)
            for name, own in models.items()
        }
        with np.errstate(all="ignore"):
            gaps = {name: (own.pooled - natural.pooled) / errors for name, own in models.items()}
        table: Result = {"statistic": names, "natural": natural.pooled, "natural_error": errors}
        table |= {_NAMES[name]: own.pooled for name, own in models.items()}
        controls = {"dead_leaves": scores["few_leaves"], "gaussian": scores["gaussian"]}
        return {
            "names": names,
            "gaps": {f"{_NAMES[n]}: score {scores[n].value:.2f}": gaps[n] for n in _NAMES},
            "table": {key: list(column) for key, column in table.items()},
            "findings": {"beyond.statistics.score": Finding(scores["nested"], controls=controls)},
        }

    def plot(self, result: Result) -> "Figure":
        figure, (axes,) = style.panels(width=10, height=4)
        nesting.gaps(axes, result["names"], result["gaps"])
        axes.set_yscale("symlog", linthresh=2)
        ticks = [-30, -10, -2, 0, 2, 10, 30]
        axes.set_yticks(ticks, [str(tick).replace("-", "−") for tick in ticks])
        axes.legend(ncols=len(_NAMES), loc="lower left", bbox_to_anchor=(0, 1))
        return figure
