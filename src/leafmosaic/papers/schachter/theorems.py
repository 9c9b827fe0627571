"""The three coverage theorems against simulation."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import scipy

from leafmosaic.fit import contacts, distribution
from leafmosaic.geometry.shapes import Shape
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.theory.coverage import Coverage

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PROBED = {
    "theorem1": ("probed_upright", "(a) Theorem I: upright rectangles"),
    "theorem2": ("probed_isotropic", "(b) Theorem II: isotropic ellipses"),
    "theorem1.leaning": ("probed_leaning", "(c) Theorem I: ellipses about two angles"),
}
_COVERED = "covered_"


class Theorems(Item):
    def fit(self, data: Data) -> Result:
        result: Result = {"covered": {}}
        findings = {}
        for theorem, (name, _) in _PROBED.items():
            batches, mean = data[name]["probes"], _mean_contacts(data[name])
            shown = min(int(mean + 4 * math.sqrt(mean)) + 2, len(batches.total["counts"]))
            numbers = np.arange(shown)
            logs = scipy.special.xlogy(numbers, mean) - mean - scipy.special.gammaln(numbers + 1)
            shares = contacts.shares(batches)[:shown]
            result[theorem] = {"mean": mean, "exact": np.exp(logs), "shares": shares}
            findings[f"schachter.{theorem}.mean"] = Finding(contacts.mean(batches), mean)
            findings[f"schachter.{theorem}.dispersion"] = Finding(contacts.dispersion(batches))
            errors = {
                rival: contacts.mean(batches) * (1 / value) - 1
                for rival, value in ({"own": mean} | _rivals(data[name])).items()
            }
            findings[f"schachter.{theorem}.error"] = Finding(errors.pop("own"), controls=errors)
        for name in (name for name in data if name.startswith(_COVERED)):
            exact, shape = Coverage.of(data[name].model), name.removeprefix(_COVERED)
            fraction = distribution.quantities(data[name]["contrast"])["mean"]
            result["covered"][shape] = {"depth": exact.depth, "fraction": fraction}
            findings[f"schachter.theorem3.{shape}"] = Finding(fraction, exact.covered)
        depths = np.linspace(0, 1.1 * max(run["depth"] for run in result["covered"].values()))
        return result | {"depths": depths, "fractions": -np.expm1(-depths), "findings": findings}

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(1, 4, width=3.0, height=3.1)
        for panel, (theorem, (_, title)) in zip(axes, _PROBED.items(), strict=False):
            part = result[theorem]
            numbers, label = np.arange(len(part["exact"])), f"Poisson, mean {part['mean']:.2f}"
            panel.bar(numbers, part["exact"], color="0.85", label=label)
            style.points(panel, numbers, part["shares"], label="simulated")
            panel.set(title=title, xlabel="bombs that meet the figure", ylabel="probability")
            panel.set(ylim=(0, 1.3 * part["exact"].max()))
            panel.locator_params(axis="x", integer=True)
        panel = axes[3]
        panel.plot(result["depths"], result["fractions"], "k", label=r"$1 - e^{-\lambda\alpha}$")
        for k, (shape, run) in enumerate(result["covered"].items()):
            look = {"fmt": style.MARKERS[k], "markersize": 5, "label": shape.replace("_", " ")}
            style.points(panel, run["depth"], run["fraction"], **look)
        panel.set(
            title="(d) Theorem III: any shape", xlabel=r"$\lambda\alpha$ (bombs over a point)"
        )
        panel.set(ylabel="covered fraction", ylim=(0, 1))
        for panel in axes:
            panel.legend()
        return figure


def _mean_contacts(ensemble: Ensemble) -> float:
    bombs, probe = Coverage.of(ensemble.model), ensemble["probes"].statistic
    return float(bombs.meeting_figure(probe.radius, probe.aspect, math.radians(probe.angle)))


def _rivals(ensemble: Ensemble) -> dict[str, float]:
    """The mean by formulas that ignore the bombs' outlines, or the law of their angles."""
    bombs, probe = Coverage.of(ensemble.model), ensemble["probes"].statistic
    figure = Shape.of("ellipse" if bombs.shape.round else "rectangle", probe.aspect)
    area, isotropic = figure.area * probe.radius**2, bombs.shape.isotropic
    turned = replace(bombs, shape=replace(bombs.shape, upright=isotropic, turns=None))
    mean = turned.meeting_figure(probe.radius, probe.aspect, math.radians(probe.angle))
    return {
        "as_disks": bombs.intensity * (math.sqrt(area) + math.sqrt(bombs.bomb_area)) ** 2,
        "as_upright" if isotropic else "as_isotropic": float(mean),
    }
