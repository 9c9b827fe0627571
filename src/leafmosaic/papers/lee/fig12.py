"""The co-occurrence function of dead leaves beside the mixture that fits it best."""

from leafmosaic.papers.item import Data, Result
from leafmosaic.papers.lee import mixtures
from leafmosaic.papers.lee.mixture_panels import CooccurrenceItem
from leafmosaic.plot import style


class SyntheticCooccurrence(CooccurrenceItem):
    def fit(self, data: Data) -> Result:
        batches, controls = data["generic"]["bivariate"], mixtures.controls_in(data, "generic")
        fits = mixtures.fitted(batches, self.lags)
        findings = mixtures.goodness(batches, fits, controls, "lee.fig12")
        return {"rows": self._rows(batches, fits, "Dead leaves"), "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        return self._draw(result["rows"], width=3.7, height=2.35)
