"""The statistics that nested leaves are fitted to, model by model."""

from functools import partial

import numpy as np

from leafmosaic.papers.beyond import rivals
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Result
from leafmosaic.plot import nesting, style
from leafmosaic.statistics import distances
from leafmosaic.statistics.crops import features, score, vector
from leafmosaic.statistics.distances import Features

_NAMES = {
    "nested": "nested leaves",
    "few_leaves": "dead leaves",
    "gaussian": "Gaussian field",
    rivals.FLAT: "flat leaves",
}
_PANELS = {"(a) Fitted": ("nested", rivals.FLAT), "(b) Not fitted": ("few_leaves", "gaussian")}


class FittedStatistics(rivals.StoredItem):
    def fit(self, data: Data) -> Result:
        crops = data["natural"]["crops"]
        natural, flat = crops.estimate(vector), rivals.measured(rivals.FLAT, "crops", crops)
        sums = {name: flat if name == rivals.FLAT else data[name]["crops"] for name in _NAMES}
        models = {name: Features.of(own, vector) for name, own in sums.items() if own.parts}
        names, errors = list(features(crops.total)), natural.error
        scores = {
            name: distances.estimate(partial(score, natural.value, errors=errors), own)
            for name, own in models.items()
        }
        with np.errstate(all="ignore"):
            gaps = {name: (own.pooled - natural.value) / errors for name, own in models.items()}
        table: Result = {"statistic": names, "natural": natural.value, "natural_error": errors}
        table |= {_NAMES[name]: own.pooled for name, own in models.items()}
        controls = {"dead_leaves": scores["few_leaves"], "gaussian": scores["gaussian"]}
        return {
            "names": names,
            "gaps": {
                title: {
                    f"{_NAMES[n]}: score {scores[n].value:.2f}": gaps[n] for n in own if n in gaps
                }
                for title, own in _PANELS.items()
            },
            "table": {key: list(column) for key, column in table.items()},
            "findings": {"beyond.statistics.score": Finding(scores["nested"], controls=controls)},
        }

    def plot(self, result: Result) -> style.Figure:
        figure, panels = style.panels(2, width=10, height=2.7)
        for k, (axes, (title, gaps)) in enumerate(zip(panels, result["gaps"].items(), strict=True)):
            nesting.gaps(axes, result["names"], gaps, (0, 2) if k == 0 else (1, 3))
            axes.set(title=title, ylabel="gap, in standard errors")
            axes.legend(ncols=len(gaps), loc="lower right", bbox_to_anchor=(1, 0.98))
        return figure
