"""The cubic law of sizes against its neighbours (Eqs. 8 to 13)."""

from dataclasses import replace
from functools import partial
from typing import Annotated

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared.estimate import Estimate
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.lee import derivatives, rivals
from leafmosaic.plot import style
from leafmosaic.statistics import derivative, distribution
from leafmosaic.theory import dead_leaves

_NEIGHBOURS = ("exponent_2_5", "exponent_3_5")
_UNSTEADY = (*_NEIGHBOURS, "one_scale_mosaic")
_EXPONENTS = np.linspace(2.4, 3.6, 49)


def _drift(radii: PowerLaw, exponent: float) -> float:
    return dead_leaves.scaling_exponent(replace(radii, exponent=exponent))


class CubicLaw(Item):
    octaves: Annotated[int, Field(ge=1, le=40)]
    """By which the cut-offs are moved outwards, on either side, for the limit."""

    def fit(self, data: Data) -> Result:
        radii = replace(data["generic"].model.radii(), exponent=3)
        middle, wide = (
            replace(radii, low=radii.low / 2**k, high=radii.high * 2**k)
            for k in (self.octaves // 4, self.octaves)
        )
        curves = [[_drift(law, each) for each in _EXPONENTS] for law in (radii, middle, wide)]
        ends = _EXPONENTS[0], _EXPONENTS[-1]
        crosses = curves[0][0] > 0 > curves[0][-1]
        best = scipy.optimize.brentq(lambda each: _drift(radii, each), *ends) if crosses else np.nan
        (limit,) = rivals.of_formula(lambda law: [dead_leaves.scaling_exponent(law)], wide)
        tried = partial(derivatives.controlled, data=data, subject="generic", worlds=["gaussian"])
        findings = {
            "lee.eq13.spread": tried(derivative.scaling_exponent, names=_NEIGHBOURS),
            "lee.eq13.shape": tried(derivatives.shape_change, names=_UNSTEADY),
            "lee.eq13.limit": limit,
            "lee.eq13.finite": Finding(Estimate.exact(best)),
        }
        runs = [_run(data[name]) for name in (_NEIGHBOURS[0], "generic", _NEIGHBOURS[1])]
        ratios = [np.log2(law.high / law.low) for law in (radii, middle, wide)]
        return {"runs": runs, "curves": np.array(curves), "ratios": ratios, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 3, width=3.4, height=3.1)
        spread, shape, limit = axes[3:]
        for k, run in enumerate(result["runs"]):
            law = f"$r^{{-{run['exponent']:g}}}$"
            style.picture(axes[k], run["image"], f"({'abc'[k]}) Sizes as {law}")
            look = {"color": f"C{k}", "fmt": f"-{style.MARKERS[k]}", "label": law}
            style.points(spread, run["scales"], run["std"], **look)
            style.points(shape, run["scales"], run["kurtosis"], **look)
        spread.set(title="(d) Spread of D", ylabel="std(D), over that at the first scale")
        shape.set(title="(e) Shape of D", ylabel="kurtosis of D")
        for panel in (spread, shape):
            style.doubling(panel, run["scales"])
            panel.set(xlabel="scale N", ylim=(0, None))
            panel.legend()
        limit.axhline(0, color="0.8", linewidth=0.8)
        limit.axvline(3, color="0.8", linewidth=0.8)
        for curve, ratio, dashes in zip(
            result["curves"], result["ratios"], (":", "--", "-"), strict=True
        ):
            label = rf"$r_\max / r_\min = 2^{{{ratio:.3g}}}$"
            limit.plot(_EXPONENTS, curve, dashes, color="black", label=label)
        limit.set(title="(f) Exact, as the cut-offs widen", xlabel="exponent of the law of sizes")
        limit.set_ylabel("scaling exponent")
        limit.legend(loc="upper right")
        return figure


def _run(ensemble: Ensemble) -> Result:
    batches = ensemble["derivative"]
    return {
        "exponent": ensemble.model.exponent,
        "image": ensemble.samples[0]["image"],
        "scales": list(batches.statistic.scales),
        "std": derivatives.spreads(batches, 0),
        "kurtosis": batches.estimate(distribution.kurtosis),
    }
