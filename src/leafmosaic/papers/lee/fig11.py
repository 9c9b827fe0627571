"""The functions of the bivariate mixture that fits dead leaves best."""

from leafmosaic.papers.item import Data, Result
from leafmosaic.papers.lee.mixture_panels import DEAD_LEAVES, FunctionsItem, draw_functions
from leafmosaic.plot import style


class SyntheticFunctions(FunctionsItem):
    def fit(self, data: Data) -> Result:
        return self._functions(data, "generic", "lee.fig11")

    def plot(self, result: Result) -> style.Figure:
        return draw_functions(result, fmt="o", color="C1", **DEAD_LEAVES)
