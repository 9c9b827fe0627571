"""The functions of the bivariate mixture that fits natural images best."""

from leafmosaic.papers.item import Data, Result
from leafmosaic.papers.lee.mixture_panels import FunctionsItem, draw_functions
from leafmosaic.plot import style
from leafmosaic.statistics import bivariate


class NaturalFunctions(FunctionsItem):
    def fit(self, data: Data) -> Result:
        result = self._functions(data, "natural", "lee.fig14")
        leaves = bivariate.mixtures(data["generic"]["bivariate"])
        return result | {"model": [fit.same for fit in leaves]}

    def plot(self, result: Result) -> style.Figure:
        return draw_functions(result, fmt="*", markersize=8, color="C0", label="λ, natural images")
