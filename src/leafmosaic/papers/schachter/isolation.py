"""The probability that a bomb meets no other, for each shape."""

import math
from dataclasses import replace

import numpy as np

from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics import contacts
from leafmosaic.theory.coverage import Coverage

_KEPT = np.linspace(0, 1, 41)
_MARKED = slice(10, None, 10)


class Isolation(Item):
    def fit(self, data: Data) -> Result:
        curves, findings = {}, {}
        for name, ensemble in data.items():
            bombs, shape = Coverage.of(ensemble.model), name.removeprefix("isolated_")
            thinned = (replace(bombs, intensity=kept * bombs.intensity) for kept in _KEPT)
            simulated = contacts.isolation(ensemble["neighbours"], _KEPT[_MARKED])
            curves[shape] = {
                "x": _KEPT * bombs.intensity * 4 * bombs.radii.moment(2),
                "exact": np.array([fewer.isolation for fewer in thinned]),
                "simulated": simulated,
            }
            findings[f"schachter.isolation.{shape}"] = Finding(simulated[-1], bombs.isolation)
        ellipses = data["isolated_ellipses"]
        mean, means = contacts.mean(ellipses["neighbours"]), _ellipse_means(ellipses)
        findings |= {f"schachter.ellipse_mean.{k}": Finding(mean, v) for k, v in means.items()}
        return {"curves": curves, "ellipse_means": means, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(1, 2, width=4.4, height=3.5)
        for k, (shape, curve) in enumerate(result["curves"].items()):
            look = {"color": f"C{k}", "fmt": style.MARKERS[k], "markersize": 4.5}
            for panel in axes if shape == "ellipses" else axes[:1]:
                panel.plot(curve["x"], curve["exact"], color=f"C{k}")
                label = shape.replace("_", " ") if panel is axes[0] else "simulated, and with $E^2$"
                style.points(panel, curve["x"][_MARKED], curve["simulated"], label=label, **look)
        x, means = result["curves"]["ellipses"]["x"], result["ellipse_means"]
        printed = {key: np.exp(-_KEPT * mean) for key, mean in means.items()}
        axes[1].plot(x, printed["as_printed"], "k--", label="as printed, with E")
        axes[1].plot(x, printed["approximation"], "k:", label="printed approximation")
        for panel, title in zip(axes, ("(a) Each shape", "(b) Ellipses"), strict=True):
            panel.set(title=title, yscale="log", ylabel="probability of isolation")
            panel.set_xlabel(r"intensity $\times$ squared length, $\lambda\,\langle 4r^2\rangle$")
            ticks = [0.02, 0.05, 0.1, 0.2, 0.5, 1]
            panel.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
            panel.legend(loc="lower right" if panel is axes[0] else "lower left")
        return figure


def _ellipse_means(ensemble: Ensemble) -> dict[str, float]:
    """The mean number of ellipses that meet one: by Theorem II, and by the paper's two forms."""
    bombs, long = Coverage.of(ensemble.model), ensemble.model.radius
    short, elliptic = long * bombs.shape.aspect[0], bombs.shape.perimeter / 4
    printed = 2 * long * (math.pi * short + 4 * long * elliptic / math.pi)
    return {
        "corrected": float(bombs.neighbours(long)),
        "as_printed": bombs.intensity * printed,
        "approximation": bombs.intensity * math.pi * (long + short) ** 2,
    }
