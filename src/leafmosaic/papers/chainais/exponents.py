"""Measured against prescribed tau(q), for each law and for powers of Q."""

from typing import TYPE_CHECKING, Any

import numpy as np

from leafmosaic.estimate import Estimate
from leafmosaic.fit import multifractal
from leafmosaic.fit.batches import Batches
from leafmosaic.models.cascade import Cascade
from leafmosaic.papers.chainais import exact
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style
from leafmosaic.theory.cascade import Kernel

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS = ("law", "power", "q", "prescribed", "value", "low", "high", "observable")


def _curve(model: Cascade, boxes: Batches) -> dict[str, Any]:
    theory, power, curve = model.theory, boxes.statistic.power, multifractal.curve(boxes)

    def prescribed(q: Any) -> Any:
        return np.where(theory.scales(q, power), theory.tau(q, power), np.nan)

    fine = np.linspace(0, curve["orders"][-1], 161)
    return curve | {
        "power": power,
        "prescribed": prescribed(curve["orders"]),
        "observable": theory.observable(curve["orders"], power),
        "line": np.array([fine, prescribed(fine)]),
    }


def _findings(model: Cascade, powers: dict[float, Batches]) -> dict[str, Finding]:
    findings = {}
    for claim, power in (("eq8.tau2", 1), ("power.tau2", 0.5)):
        if power in powers and model.kernel != "smooth":
            boxes, limit = powers[power], float(model.theory.tau(2, power))
            findings[claim] = Finding(
                multifractal.tau_of(boxes, 2),
                exact.box_tau2(model, boxes.statistic),
                note=f"Eq. 8 gives {limit:.4f}.",
            )
    if 1 in powers and model.theory.scales(3):
        findings["eq8.tau3"] = Finding(
            multifractal.tau_of(powers[1], 3), float(model.theory.tau(3))
        )
    return {f"chainais.{claim}.{model.law}": finding for claim, finding in findings.items()}


class Exponents(Item):
    def fit(self, data: Data) -> Result:
        laws, rows = [], []
        findings = {"chainais.eq8.cone": Finding(Estimate.exact(Kernel("cylinder", 2).volume))}
        for name, ensemble in data.items():
            model = exact.cascade(data, name)
            powers = multifractal.by_power(ensemble["cascade_powers"])
            curves = [_curve(model, boxes) for boxes in powers.values()]
            laws.append({"law": model.law, "curves": curves})
            findings |= _findings(model, powers)
            for c in curves:
                numbers = c["orders"], c["prescribed"], c["tau"].value, c["tau"].low, c["tau"].high
                columns = (column.tolist() for column in (*numbers, c["observable"]))
                rows += [(model.law, c["power"], *row) for row in zip(*columns, strict=True)]
        table = dict(zip(_COLUMNS, map(list, zip(*rows, strict=True)), strict=True))
        return {"laws": laws, "table": table, "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 4, width=2.7, height=2.8)
        together = axes[-1]
        for panel, law in zip(axes, result["laws"], strict=False):
            for k, curve in enumerate(law["curves"]):
                look = {"color": f"C{k}", "fmt": style.MARKERS[k % 8]}
                q, tau, seen = curve["orders"], curve["tau"], curve["observable"]
                panel.plot(*curve["line"], color=f"C{k}", lw=0.8)
                style.points(panel, q[seen], tau[seen], label=f"a = {curve['power']:g}", **look)
                style.points(panel, q[~seen], tau[~seen], mfc="white", **look)
                style.points(together, curve["prescribed"][seen], tau[seen], ms=2, **look)
            name = law["law"].replace("_", "-").replace("poisson", "Poisson").replace("par", "Par")
            panel.set(title=name, xlabel="order q", ylabel="τ(q) of $Q^a$", ylim=(-3, 0.25))
        axes[0].legend(loc="lower left")
        together.axline((0, 0), slope=1, color="0.5", lw=0.8)
        together.set(title="all laws", xlabel="prescribed τ(q)", ylabel="measured τ(q)")
        return figure
