"""Fig. 1: the cone, a cascade, its gradient and its spectrum."""

import math
from typing import Annotated, Any

import numpy as np
import scipy
from pydantic import Field

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.streams import stream
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.papers.chainais import exact, gradient, panels, properties
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.controls import ONE_SCALE, controlled, on_controls
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import scaling, style
from leafmosaic.statistics import multifractal, spectrum

_MOST_DRAWN = 1000
"""Of the pulses outside the cone."""


class CompoundPoisson(Item):
    cone_depth: Annotated[float, Field(gt=1, le=1000)]

    def fit(self, data: Data) -> Result:
        ensemble, model = data["cascade"], exact.cascade(data, "cascade")
        boxes, power = ensemble["cascade_boxes"], ensemble["light_spectrum"]
        low, high = power.statistic.fit_range
        middle = np.geomspace(low, high, 5)[[1, 3]].tolist()
        slope, tau2 = spectrum.slope(power), multifractal.tau_of(boxes, 2)
        findings = {
            "chainais.fig1.tau2": exact.against_printed(model, tau2),
            "chainais.fig1.spectrum": Finding(slope),
            "chainais.fig1.gradient": controlled(
                properties.gradient_kurtosis, data, "cascade", properties.CONTROLS
            ),
            "chainais.eq6.mean": Finding(multifractal.mean(boxes)),
        }
        result = {
            "pulses": self._pulses(),
            "image": ensemble.samples[0]["image"],
            "tau2": float(model.theory.tau(2)),
            "gradient": gradient.curve(ensemble["gradient"]),
            "spectrum": spectrum.curve(power),
            "findings": findings,
        }
        if model.kernel != "smooth":
            sums = exact.spectrum_sums(model, power.statistic, ensemble.size)
            result["exact_spectrum"] = np.array(spectrum.rings(sums))
            findings["chainais.fig1.spectrum_exact"] = Finding(
                slope,
                spectrum.exponent(sums, (low, high)),
                controls=on_controls(
                    lambda each: spectrum.slope(each["light_spectrum"]), data, ONE_SCALE
                ),
            )
            findings["chainais.fig1.spectrum_middle"] = Finding(
                power.estimate(lambda measured: spectrum.exponent(measured, middle)),
                note=f"The exact spectrum gives {spectrum.exponent(sums, middle):.3f}.",
            )
        return result

    def _pulses(self) -> Array:
        """x, y and diameter, about the cone's axis. It is a diagram, so its seed is fixed."""
        germs = Germs([1, 1], PowerLaw(1 / self.cone_depth, 1, 3), reach=0)
        intensity = (self.cone_depth**2 - 1) / 2 / (math.pi / 4)
        pulses = np.hstack([np.empty((3, 0)), *germs.poisson(stream(0, "cone", 0), intensity)])
        pulses[:2] -= 0.5
        return pulses[:, _in_cone(pulses) | (np.arange(pulses.shape[1]) < _MOST_DRAWN)]

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 2, width=4.0, height=3.5)
        _cone(axes[0], result["pulses"], 1 / self.cone_depth)
        title = f"(b) Q with τ(2) = {result['tau2']:.2f}".replace("-", "−")
        panels.light(axes[1], result["image"], title)
        gradient.draw(axes[2], {"cascade": result["gradient"]})
        axes[2].set_title("(c) gradient of Q")
        _spectrum(axes[3], result)
        return figure


def _in_cone(pulses: Array) -> Array:
    return np.hypot(*pulses[:2]) < pulses[2] / 2


def _seen(x: Any, y: Any, r: Any) -> tuple[Any, Any]:
    """An oblique view of the plane, with the diameter upwards."""
    return x + 0.45 * y, r + 0.26 * y


def _cone(axes: style.Axes, pulses: Array, inner: float) -> None:
    turn = np.exp(2j * np.pi * np.linspace(0, 1, 97))

    def ring(diameter: float, height: float, centre: complex = 0) -> tuple[Array, Array]:
        points = centre + diameter / 2 * turn
        return _seen(points.real, points.imag, height)

    floor = _seen(np.array([-1, 1, 1, -1]) / 2, np.array([-1, -1, 1, 1]) / 2, 0)
    axes.fill(*floor, color="0.94", ec="0.6", lw=0.6)
    rims = np.hstack([ring(inner, inner), ring(1, 1)]).T
    outline = rims[scipy.spatial.ConvexHull(rims).vertices].T
    axes.fill(*outline, color="C0", alpha=0.2, lw=0, label="cone of (x, y)")
    for diameter in (inner, 1):
        axes.plot(*ring(diameter, diameter), color="C0", lw=0.8)
    inside = _in_cone(pulses)
    axes.plot(*_seen(*pulses[:, inside]), "o", c="C1", ms=5, label="multipliers of Q(x, y)")
    axes.plot(*_seen(*pulses[:, ~inside]), "o", c="C7", ms=1.8, zorder=1, label="other pulses")
    for k, (x, y, diameter) in enumerate(pulses[:, inside].T):
        axes.plot(*_seen(np.full(2, x), y, np.array([0, diameter])), ":", c="C1", lw=0.8)
        label = "" if k else "disks of the multipliers"
        axes.plot(*ring(diameter, 0, complex(x, y)), c="C1", lw=0.8, label=label)
    axes.plot([0, 0], [0, 1], color="k", lw=0.6, ls="--", marker="o", markevery=[0], ms=3)
    for text, at in (("x", (0, -0.75)), ("y", (0.6, -0.05))):
        axes.text(*_seen(at[0], at[1], 0), text, ha="center", va="center")
    axes.set(title="(a) the space-scale cone", ylabel="diameter r", xticks=[], ylim=(-0.25, 1.42))
    axes.set_yticks([inner, 1], ["ℓ", "1"])
    axes.spines["bottom"].set_visible(False)
    axes.spines["left"].set_bounds(0, 1)
    axes.legend(loc="upper center", ncols=2)


def _spectrum(axes: style.Axes, result: Result) -> None:
    curve = result["spectrum"]
    scaling.spectrum(axes, curve, "measured", marker="o", ls="")
    if "exact_spectrum" in result:
        axes.plot(*result["exact_spectrum"], color="C6", lw=0.8, label="exact")
    ends, slope = np.array(curve["fit_range"]), -2 - result["tau2"]
    centre = math.sqrt(ends.prod())
    if len(curve["frequency"]):
        level = 4 * np.interp(centre, curve["frequency"], curve["power"].value)
        label = f"slope −(2 + τ(2)) = {slope:.2f}, shifted".replace("-", "−")
        axes.plot(ends, level * (ends / centre) ** slope, "--", color="C1", label=label)
    axes.minorticks_off()
    axes.set_title("(d) power spectrum of Q")
    axes.legend(loc="lower left")
