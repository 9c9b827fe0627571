"""The three coverage theorems against simulation."""

import math
from dataclasses import replace

import numpy as np
import scipy

from leafmosaic.geometry.shapes import Shape
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics import contacts
from leafmosaic.statistics.registry import estimates
from leafmosaic.theory.coverage import Coverage

_PROBED = {
    "theorem1": ("probed_upright", "(a) Theorem I: upright rectangles"),
    "theorem2": ("probed_isotropic", "(b) Theorem II: isotropic ellipses"),
    "theorem1.leaning": ("probed_leaning", "(c) Theorem I: ellipses about two angles"),
}
_COVERED = "covered_"
_TRUE = "disks_on_poisson_points"
_DEPENDENT = ("neyman_scott", "matern")


class Theorems(Item):
    def fit(self, data: Data) -> Result:
        result: Result = {"covered": {}}
        findings: dict[str, Finding] = {}
        for theorem, (name, _) in _PROBED.items():
            batches, mean = data[name]["probes"], _means(data[name], "probes")[0]
            shown = min(int(mean + 4 * math.sqrt(mean)) + 2, len(batches.total["counts"]))
            numbers = np.arange(shown)
            logs = scipy.special.xlogy(numbers, mean) - mean - scipy.special.gammaln(numbers + 1)
            shares = contacts.shares(batches)[:shown]
            result[theorem] = {"mean": mean, "exact": np.exp(logs), "shares": shares}
            findings |= {f"schachter.{theorem}.{k}": v for k, v in _tests(data, name).items()}
        for name in (name for name in data if name.startswith(_COVERED)):
            exact, shape = Coverage.of(data[name].model), name.removeprefix(_COVERED)
            fraction = estimates(data[name]["contrast"])["mean"]
            result["covered"][shape] = {"depth": exact.depth, "fraction": fraction}
            findings[f"schachter.theorem3.{shape}"] = Finding(fraction, exact.covered)
        depths = np.linspace(0, 1.1 * max(run["depth"] for run in result["covered"].values()))
        return result | {"depths": depths, "fractions": -np.expm1(-depths), "findings": findings}

    def plot(self, result: Result) -> style.Figure:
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


def _tests(data: Data, name: str) -> dict[str, Finding]:
    """In the true world a disk meets a disk, so the count is that of Poisson points in a circle."""
    points, short, long = data["points_poisson"], data[name]["probes"], data[name]["long_probes"]
    disks = points["round_probes"]
    circle = math.pi * (disks.statistic.radius + disks.statistic.disk_radius) ** 2
    true_mean = {_TRUE: Finding(contacts.mean(disks), points.model.theory.intensity * circle)}
    true_law = {_TRUE: contacts.dispersion(disks)}
    dependent = {n: contacts.dispersion(data[f"points_{n}"]["round_probes"]) for n in _DEPENDENT}
    mean, rivals = _means(data[name], "probes")
    long_mean, long_rivals = _means(data[name], "long_probes")
    found, long_found = contacts.mean(short), contacts.mean(long)
    return {
        "mean": Finding(found, mean, true_worlds=true_mean),
        "dispersion": Finding(contacts.dispersion(short), true_worlds=true_law),
        "error": Finding(
            found * (1 / mean) - 1, controls={k: found * (1 / v) - 1 for k, v in rivals.items()}
        ),
        "long_mean": Finding(
            long_found,
            long_mean,
            controls={key: Finding(long_found, value) for key, value in long_rivals.items()},
            true_worlds=true_mean,
        ),
        "long_dispersion": Finding(
            contacts.dispersion(long), controls=dependent, true_worlds=true_law
        ),
    }


def _means(ensemble: Ensemble, probes: str) -> tuple[float, dict[str, float]]:
    """By the theorem, and by formulas that ignore the bombs' outlines or their angles."""
    bombs, probe = Coverage.of(ensemble.model), ensemble[probes].statistic
    figure = Shape.of("ellipse" if bombs.shape.round else "rectangle", probe.aspect)
    area, isotropic = figure.area * probe.radius**2, bombs.shape.isotropic
    turned = replace(bombs, shape=replace(bombs.shape, upright=isotropic, turns=None))
    mean, other = (
        float(each.meeting_figure(probe.radius, probe.aspect, math.radians(probe.angle)))
        for each in (bombs, turned)
    )
    return mean, {
        "as_disks": bombs.intensity * (math.sqrt(area) + math.sqrt(bombs.bomb_area)) ** 2,
        "as_upright" if isotropic else "as_isotropic": other,
    }
