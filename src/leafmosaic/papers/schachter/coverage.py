"""The two-point statistics of coverage mosaics, against theory."""

import math

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Positive
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.schachter import grey_levels
from leafmosaic.papers.schachter.structures import PLAIN_PIXELS, has_plain_pixels
from leafmosaic.plot import style
from leafmosaic.statistics import transitions
from leafmosaic.theory.coverage import Coverage, switzer
from leafmosaic.theory.mosaics import greys_of, pairs_on_bombs

_MODELS = {
    "disks": "disks",
    "rectangles": "rectangles of two colours",
    "squares": "upright squares",
}
_CURVES = {
    "histogram": ("(b) Histogram", "grey level", "share of pixels"),
    "difference": ("(d) Difference", "difference of grey levels", "share of needles"),
    "variogram": ("(e) Variogram", "distance d (pixels)", "mean squared difference"),
    "autocorrelation": ("(f) Autocorrelation", "distance d (pixels)", r"$\rho(d)$"),
    "edge_value": ("(g) Edge value", "distance d (pixels)", "mean absolute difference"),
}


class CoverageStatistics(Item):
    dark: float
    """The claims take the bins below this grey level."""
    small: Positive
    """And those of differences within this of 0."""

    def fit(self, data: Data) -> Result:
        models: Result = {}
        findings: dict[str, Finding] = {}
        for name in _MODELS:
            models[name], found = self._statistics(data[f"coverage_{name}"])
            findings |= {f"schachter.coverage.{key}.{name}": value for key, value in found.items()}
        chances, found = _transitions(data["coverage_disks"])
        return {"models": models, "transitions": chances, "findings": findings | found}

    def _statistics(self, ensemble: Ensemble) -> tuple[Result, dict[str, Finding]]:
        model, batches = ensemble.model, ensemble["needles"]
        bombs, statistic = Coverage.of(model), batches.statistic
        if model.palette().channels > 1 or model.noise_length or not has_plain_pixels(model):
            raise InputError(f"schachter/coverage needs greys, noise_length=0, {PLAIN_PIXELS}")
        greys = greys_of(model, bombs.colours(model.shares))

        def pairs(distance: Array) -> Array:
            return pairs_on_bombs(model, np.asarray(distance)).joint

        curves = grey_levels.histograms(batches, greys, pairs(statistic.needle))
        found = grey_levels.shares(batches, curves, self.dark, self.small)
        lags, x = np.array(statistic.lags), np.linspace(0, max(statistic.lags), 97)
        curves |= grey_levels.moments(batches, greys, pairs(x), x)
        at = int(np.abs(lags - statistic.needle).argmin())
        for key in ("variogram", "autocorrelation"):
            expected = float(getattr(greys, key)(pairs(lags[at])))
            found[key] = Finding(curves[key]["measured"][at], expected)
        density = transitions.edge_density(ensemble["transitions"], greys.means)
        expected = bombs.edge_density(model.shares, greys.means)
        curves["edge_density"] = {"measured": density, "theory": expected}
        found["edge_density"] = Finding(density, expected)
        return curves, found

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 4, width=3.1, height=2.8)
        _draw_transitions(axes[0], result["transitions"])
        _draw_cooccurrence(axes[2], result["models"]["rectangles"]["cooccurrence"])
        for panel, (key, (title, x, y)) in zip(axes[[1, 3, 4, 5, 6]], _CURVES.items(), strict=True):
            for k, (name, label) in enumerate(_MODELS.items()):
                curve = result["models"][name][key]
                look = {"color": f"C{k}", "fmt": style.MARKERS[k], "markersize": 3, "label": label}
                fine = curve.get("distances", curve["lags"])
                panel.plot(fine, curve["theory"], color=f"C{k}", linewidth=0.9)
                style.points(panel, curve["lags"], curve["measured"], **look)
            panel.set(title=title, xlabel=x, ylabel=y)
        axes[3].set(yscale="log", ylim=(1e-4, 1))
        axes[5].legend()
        for k, name in enumerate(_MODELS):
            density = result["models"][name]["edge_density"]
            axes[7].bar(k, density["theory"], color="0.85")
            style.points(axes[7], k, density["measured"], color=f"C{k}", fmt=style.MARKERS[k])
        axes[7].set_xticks(range(len(_MODELS)), list(_MODELS))
        axes[7].set(
            title=r"(h) Edge density; bars are $2P\delta/\pi$", ylabel="grey levels per pixel"
        )
        return figure


def _transitions(ensemble: Ensemble) -> tuple[Result, dict[str, Finding]]:
    """Switzer's formulas. Colour 1 is covered and colour 0 bare."""
    model, batches = ensemble.model, ensemble["transitions"]
    if model.shape != "disk" or model.radius_max is not None or len(model.means) > 1:
        raise InputError("ensemble.coverage_disks.model: Switzer's disks have one size and colour")
    bombs, lags = Coverage.of(model), np.array(batches.statistic.lags)

    def changes(distance: Array) -> tuple[Array, Array]:
        """The chances of covered after covered, and of covered after bare."""
        stays = switzer(bombs.covered, distance / model.radius)
        return stays, (1 - stays) * bombs.covered / bombs.bare

    x, matrices = np.linspace(0, lags.max(), 97), transitions.matrices(batches)
    at = int(np.abs(lags - ensemble["needles"].statistic.needle).argmin())
    stays, enters = map(float, changes(lags[at]))
    findings = {
        "schachter.switzer.covered": Finding(matrices[at, 1, 1], stays),
        "schachter.switzer.bare": Finding(matrices[at, 0, 1], enters),
        "schachter.coverage.transition_as_printed": Finding(matrices[at, 0, 1], 2 * enters),
    }
    simulated = [matrices[:, 1, 1], matrices[:, 0, 1]]
    curves = {"x": x / model.radius, "exact": list(changes(x)), "at": lags / model.radius}
    return curves | {"simulated": simulated}, findings


def _draw_transitions(axes: style.Axes, curves: Result) -> None:
    for k, label in enumerate(("from covered", "from bare")):
        axes.plot(curves["x"], curves["exact"][k], style.DASHES[k], color="C0", linewidth=0.9)
        face = "white" if k else "C0"
        style.points(axes, curves["at"], curves["simulated"][k], color="C0", mfc=face, label=label)
    axes.set(title="(a) Switzer's transitions, disks", xlabel="distance over radius, d / r")
    axes.set(ylabel="probability of covered", ylim=(0, 1))
    axes.legend()


def _draw_cooccurrence(axes: style.Axes, part: Result) -> None:
    levels, x = part["theory"].max() * np.array([0.003, 0.03, 0.3]), part["lags"]
    shades = ["#FBE3D0", "#F2B184", "C1"]
    axes.contourf(x, x, part["measured"].value, [*levels, math.inf], colors=shades)
    axes.contour(x, x, part["theory"], levels, colors="black", linewidths=0.6)
    axes.set(title="(c) Co-occurrence, rectangles", xlabel="grey level at one end")
    axes.set(ylabel="grey level at the other", aspect="equal")
