"""The co-occurrence function of natural images, its best mixture, and dead leaves like it."""

from dataclasses import replace

import numpy as np

from leafmosaic.papers.item import Data, Result
from leafmosaic.papers.lee import mixtures
from leafmosaic.papers.lee.mixture_panels import CooccurrenceItem, measured_mesh
from leafmosaic.plot import style
from leafmosaic.statistics import bivariate


class NaturalCooccurrence(CooccurrenceItem):
    def fit(self, data: Data) -> Result:
        natural, model = data["natural"]["bivariate"], data["generic"]["bivariate"]
        fits, controls = mixtures.fitted(natural, self.lags), mixtures.controls_in(data, "natural")
        findings = mixtures.goodness(natural, fits, controls, "lee.fig13")
        rows = self._rows(natural, fits, "Natural images")
        same = np.array([fit.same for fit in bivariate.mixtures(model)])
        for lag, (place, fit), row in zip(self.lags, fits.items(), rows, strict=True):
            k = int(np.nan_to_num(abs(same - fit.same), nan=np.inf).argmin())
            x = model.statistic.lags[k]
            row[f"Dead leaves, x = {x}, λ = {same[k]:.2f}"] = measured_mesh(model, k)
            note = f"Lambda is {fit.same:.2f}, and {same[k]:.2f} in the model at x = {x}."
            shared = mixtures.shared_with(natural, place, model, k)
            findings[f"lee.fig13.equal_lambda.{lag}"] = replace(shared, note=note)
        return {"rows": rows, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        return self._draw(result["rows"], width=3.3, height=2.6)
