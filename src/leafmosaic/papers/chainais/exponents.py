"""Measured against prescribed tau(q), for each law and for powers of Q."""

from dataclasses import replace
from typing import Any

import numpy as np

from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.inference import cascades
from leafmosaic.models.cascade import Cascade
from leafmosaic.papers.chainais import exact
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result, table_of
from leafmosaic.plot import style
from leafmosaic.statistics import multifractal
from leafmosaic.theory.cascade import Kernel

_COLUMNS = ("law", "power", "q", "prescribed", "value", "low", "high", "observable")
_AGREEMENTS = {"tau2": (1, 2), "tau3": (1, 3), "tau3_of_the_root": (0.5, 3)}
"""The power of Q, and the order."""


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
            findings[claim] = exact.against_printed(
                model,
                multifractal.tau_of(boxes, 2),
                cascades.box_tau2(model, boxes.statistic),
                note=f"Eq. 8 gives {limit:.4f}.",
            )
    if 1 in powers and model.theory.scales(3):
        tau3, limit = multifractal.tau_of(powers[1], 3), float(model.theory.tau(3))
        finding = exact.against_printed(model, tau3, limit)
        linear = Finding(tau3, 2 * float(model.theory.tau(2)))
        findings["eq8.tau3"] = replace(finding, controls={**finding.controls, "linear_tau": linear})
    return {f"chainais.{claim}.{model.law}": finding for claim, finding in findings.items()}


def _agreement(model: Cascade, laws: list[Result], power: float, order: float) -> Finding:
    """Measured over prescribed, less 1, on average over the laws that show this order."""
    ratios = [
        curve["tau"][k] * (1 / curve["prescribed"][k])
        for law in laws
        for curve in law["curves"]
        for k, q in enumerate(curve["orders"])
        if (curve["power"], q) == (power, order) and curve["observable"][k]
    ]
    if not ratios:
        return Finding(None)
    values, excess = Estimate.stack(ratios).value, Estimate.sum(ratios) * (1 / len(ratios)) - 1
    note = f"{len(values)} laws, from {values.min() - 1:+.3f} to {values.max() - 1:+.3f}."
    return Finding(excess, note=note, controls=exact.with_printed_measure(model, excess))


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
        for claim, (power, order) in _AGREEMENTS.items():
            findings[f"chainais.eq8.agreement.{claim}"] = _agreement(model, laws, power, order)
        return {"laws": laws, "table": table_of(_COLUMNS, rows), "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        from matplotlib.lines import Line2D

        figure, axes = style.panels(2, 4, width=2.7, height=2.8)
        together = axes[-1]
        for panel, law in zip(axes, result["laws"], strict=False):
            for k, curve in enumerate(law["curves"]):
                look = {"color": f"C{k}", "fmt": style.MARKERS[k % 8]}
                q, tau, seen = curve["orders"], curve["tau"], curve["observable"]
                style.points(panel, q[seen], tau[seen], **look)
                if not seen.all():  # their intervals mean nothing, as the estimates are biased
                    panel.plot(q[~seen], tau.value[~seen], look["fmt"], c=f"C{k}", mfc="white")
                style.points(together, curve["prescribed"][seen], tau[seen], ms=2, **look)
            name = law["law"].replace("_", "-").replace("poisson", "Poisson").replace("par", "Par")
            panel.set(title=name, xlabel="order q", ylabel="τ(q) of $Q^a$")
        limits = np.array([panel.get_ylim() for panel in axes[: len(result["laws"])]])
        for panel, law in zip(axes, result["laws"], strict=False):
            panel.set_ylim(limits.min(), limits.max() + 0.1)
            for k, curve in enumerate(law["curves"]):
                panel.plot(*curve["line"], color=f"C{k}", lw=0.8)
        labels = [f"a = {curve['power']:g}" for curve in result["laws"][0]["curves"]]
        keys = [
            Line2D([], [], c=f"C{k}", marker=style.MARKERS[k % 8], ls="", label=label)
            for k, label in enumerate(labels)
        ]
        keys.append(Line2D([], [], c="0.3", lw=0.8, label="Eq. 8"))
        keys.append(Line2D([], [], c="0.3", marker="o", mfc="w", ls="", label="order too high"))
        axes[0].legend(handles=keys, loc="lower left")
        together.axline((0, 0), slope=1, color="0.5", lw=0.8)
        together.set(title="all filled points", xlabel="prescribed τ(q)", ylabel="measured τ(q)")
        return figure
