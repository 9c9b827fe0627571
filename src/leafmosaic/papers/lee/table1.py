"""The share of each category among the labelled pixels."""

import math

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic.io.datasets.classes import CATEGORIES
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style


class Frequencies(Item):
    printed: dict[str, float]

    def fit(self, data: Data) -> Result:
        labelled = data["labelled"]
        owned = [set(kind["categories"]) for kind in labelled.about["classes"]]
        rows = _inseparable(owned)
        members = np.array([[bool(own & set(row)) for own in owned] for row in rows], dtype=float)

        def per_cent(sums: Sums) -> Array:
            pixels = members @ sums["pixels"][1 : len(owned) + 1]
            return 100 * pixels / pixels.sum()

        shares = labelled["class_counts"].estimate(per_cent)
        findings: dict[str, Finding] = {}
        printed = [round(sum(self.printed.get(c, math.nan) for c in row), 2) for row in rows]
        names = [" + ".join(row).replace("_", " ") for row in rows]
        present = members.sum(axis=1) > 0
        for k, row in enumerate(rows):
            finding = Finding(shares[k])
            if not present[k]:
                finding = Finding(None, note="These label maps have no such class.")
            elif len(row) > 1:
                together = f"{shares.value[k]:.2f}, where the paper has {printed[k]}"
                finding = Finding(None, note=f"These label maps merge {names[k]}: {together}.")
            findings |= {f"lee.table1.{category}": finding for category in row}
        shares = shares * np.where(present, 1, math.nan)
        table = {
            "category": [" + ".join(str(CATEGORIES.index(c) + 1) for c in row) for row in rows],
            "description": names,
            "printed": printed,
            **{key: getattr(shares, key).tolist() for key in ("value", "low", "high")},
        }
        return {"table": table, "shares": shares, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        table, shares = result["table"], result["shares"]
        figure, (axes,) = style.panels(width=6.4, height=3.8)
        places, arms = np.arange(len(shares.value)), style.arms(shares)
        axes.barh(places - 0.2, table["printed"], 0.4, color="0.7", label="printed")
        look = {"label": "measured, with 95% interval", "error_kw": {"elinewidth": 0.8}}
        axes.barh(places + 0.2, shares.value, 0.4, xerr=arms, **look)
        for place, printed, value, reach in zip(
            places, table["printed"], shares.value, arms[1], strict=True
        ):
            ours = f"{value:.2f}" if np.isfinite(value) else "no such class"
            axes.text(printed, place - 0.2, f" {printed:.2f}", va="center", size=7)
            axes.text(np.nan_to_num(value) + reach, place + 0.2, f" {ours}", va="center", size=7)
        axes.set_yticks(places, table["description"])
        axes.set(xlabel="per cent of labelled pixels", ylim=(len(places) - 0.4, -0.6), xmargin=0.12)
        axes.set_xlim(left=0)
        axes.legend(loc="lower right")
        return figure


def _inseparable(owned: list[set[str]]) -> list[list[str]]:
    """The categories in order, with those together that some class does not tell apart."""
    rows = [{category} for category in CATEGORIES]
    for own in filter(None, owned):
        joined = set().union(*(row for row in rows if row & own))
        rows = [row for row in rows if not row & own] + [joined]
    ordered = [sorted(row, key=CATEGORIES.index) for row in rows]
    return sorted(ordered, key=lambda row: CATEGORIES.index(row[0]))
