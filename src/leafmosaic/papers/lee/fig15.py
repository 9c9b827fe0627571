"""Leaves that overlap or cover a circular screen, and the chance of a uniform image."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from leafmosaic._shared.batches import Batches
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.papers.lee.rivals import against_formula
from leafmosaic.plot import style
from leafmosaic.theory import dead_leaves

_EXAMPLES = (("Overlaps", 0.45, 0.3), ("Overlaps", 1.15, 1.1), ("Overlaps and covers", 1.7, 0.45))
"""A leaf's radius and the distance of its centre, where the screen has radius 1."""
_SOURCES = {"front_leaf": ("front leaves", "o", "C0"), "filled_screen": ("whole images", "s", "C1")}
_PANELS = {
    "filled": ("r_max", "P(image is constant)", 45),
    "small": ("r_max", "share of the area", 37),
    "tenth": ("ratio", "share of the area", 37),
}
_ALONG = {"r_max": r"$r_\max$ (pixels)", "ratio": r"$r_\min / r_\max$"}


class UniformImages(Item):
    def fit(self, data: Data) -> Result:
        runs, findings = [], {}
        for name, ensemble in data.items():
            (source,) = ensemble.measured.keys() & _SOURCES
            batches = ensemble[source]
            radii, screen = ensemble.model.radii(), min(ensemble.size) / 2
            run = {"source": source, "r_max": radii.high, "ratio": radii.low / radii.high}
            run["filled"] = batches.ratio("filled", "screens")
            formula = partial(dead_leaves.p_constant, screen)
            findings[f"lee.eq45.{name}"] = against_formula(run["filled"], formula, radii)
            if source == "front_leaf":
                findings[f"lee.eq37.{name}"] = _small_leaves(batches, radii)
                run["small"] = findings[f"lee.eq37.{name}"].estimate
            for tenth in ensemble.measured.keys() - _SOURCES:
                findings[f"lee.sec2_3.r_min.{name}"] = _small_leaves(ensemble[tenth], radii)
                run["tenth"] = findings[f"lee.sec2_3.r_min.{name}"].estimate
            runs.append(run)
        front = {"front_leaves": findings["lee.eq45.front_1e9"]}  # Eq. 45 is their definition
        for key in (f"lee.eq45.{name}" for name in data if "filled_screen" in data[name].measured):
            findings[key] = replace(findings[key], true_worlds=front)
        first = next(iter(data.values()))
        radii, screen = first.model.radii(), min(first.size) / 2
        small_radius = first["front_leaf"].statistic.small_radius
        r_max = np.geomspace(max(screen, radii.low), 4 * max(run["r_max"] for run in runs), 120)
        laws = [replace(radii, high=high) for high in r_max]
        *_, before, last = (run["filled"] for run in runs if run["source"] == "front_leaf")
        findings["lee.eq49.rises"] = Finding(last - before)
        return {
            "runs": runs,
            "r_max": r_max,
            "filled": np.array([dead_leaves.p_constant(screen, law) for law in laws]),
            "small": np.array([dead_leaves.area_below(small_radius, law) for law in laws]),
            "ratio": radii.low / r_max,
            "tenth": np.array([dead_leaves.area_below(law.high / 10, law) for law in laws]),
            "titles": {
                "tenth": r"(d) Leaves of radius under $r_\max$ / 10",
                "filled": rf"(b) Screen of radius {screen:g}, $r_\min$ = {radii.low:g}",
                "small": f"(c) Leaves of radius under {small_radius:g}",
            },
            "findings": findings,
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (sketch, *axes) = style.panels(2, 2, width=3.9, height=3)
        _draw_examples(sketch)
        for panel, (key, (along, label, equation)) in zip(axes, _PANELS.items(), strict=True):
            panel.plot(result[along], result[key], color="black", label=f"Eq. {equation}")
            for source, (name, marker, colour) in _SOURCES.items():
                runs = [run for run in result["runs"] if run["source"] == source and key in run]
                for k, run in enumerate(runs):
                    look: dict[str, Any] = {"fmt": marker, "color": colour, "markersize": 4.5}
                    style.points(panel, run[along], run[key], label=None if k else name, **look)
            panel.set(xscale="log", xlabel=_ALONG[along], ylabel=label, ylim=(0, 1.02))
            panel.set_title(result["titles"][key])
            panel.legend()
        return figure


def _small_leaves(batches: Batches, radii: PowerLaw) -> Finding:
    formula = partial(dead_leaves.area_below, batches.statistic.small_radius)
    return against_formula(batches.ratio("small", "over_centre"), formula, radii)


def _draw_examples(axes: style.Axes) -> None:
    from matplotlib.patches import Circle

    places = (-1.9, 2.2), (1.1, 2.2), (-0.2, -1.6)
    for (name, radius, distance), (x, y) in zip(_EXAMPLES, places, strict=True):
        axes.add_patch(Circle((x + distance, y), radius, color="C5", alpha=0.6, linewidth=0))
        axes.add_patch(Circle((x, y), 1, fill=False, linestyle="--"))
        axes.text(x + 0.3, y - max(radius, 1.15) - 0.15, name, ha="center", va="top", size=8)
    axes.set(xlim=(-3.5, 3.7), ylim=(-4, 3.6), aspect="equal")
    axes.set_title("(a) A leaf and the screen (dashed)")
    axes.set_axis_off()
