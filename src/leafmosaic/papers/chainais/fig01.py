"""Fig. 1: the cone, a cascade, its gradient and its spectrum."""

import math
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic.fit import distribution, multifractal, spectrum
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.papers.chainais import exact, gradient, pictures
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import spectrum as spectrum_plot
from leafmosaic.plot import style
from leafmosaic.streams import stream

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LINE = 2.0
"""The length of the line in (a), in outer diameters."""


class CompoundPoisson(Item):
    cone_depth: Annotated[float, Field(gt=1, le=1000)]

    def fit(self, data: Data) -> Result:
        ensemble, model = data["cascade"], exact.cascade(data, "cascade")
        boxes, power = ensemble["cascade_boxes"], ensemble["light_spectrum"]
        low, high = power.statistic.fit_range
        middle = np.geomspace(low, high, 5)[[1, 3]].tolist()
        findings = {
            "chainais.fig1.tau2": Finding(multifractal.tau_of(boxes, 2)),
            "chainais.fig1.spectrum": Finding(spectrum.slope(power)),
            "chainais.fig1.gradient": Finding(
                ensemble["gradient"].estimate(distribution.kurtosis)[0]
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
                spectrum.slope(power), spectrum.exponent(sums, (low, high))
            )
            findings["chainais.fig1.spectrum_middle"] = Finding(
                power.estimate(lambda measured: spectrum.exponent(measured, middle)),
                note=f"The exact spectrum gives {spectrum.exponent(sums, middle):.3f}.",
            )
        return result

    def _pulses(self) -> Any:
        """Positions and diameters of a cascade on a line. It is a diagram, so its seed is fixed."""
        germs = Germs([_LINE], PowerLaw(1 / self.cone_depth, 1, 2), reach=0.5)
        return np.hstack(
            [np.empty((2, 0)), *germs.poisson(stream(0, "cone", 0), self.cone_depth - 1)]
        )

    def plot(self, result: Result) -> "Figure":
        figure, axes = style.panels(2, 2, width=4.0, height=3.5)
        self._cone(axes[0], *result["pulses"])
        title = f"(b) Q with τ(2) = {result['tau2']:.2f}".replace("-", "−")
        pictures.light(axes[1], result["image"], title)
        gradient.draw(axes[2], {"cascade": result["gradient"]})
        axes[2].set_title("(c) gradient of Q")
        _spectrum(axes[3], result)
        return figure

    def _cone(self, axes: "Axes", position: Any, diameter: Any) -> None:
        x, inner = _LINE / 2, 1 / self.cone_depth
        inside, ends = np.abs(position - x) < diameter / 2, np.array([inner, 1])
        axes.fill_betweenx(ends, x - ends / 2, x + ends / 2, alpha=0.2, label="cone of x")
        axes.plot(
            position[inside], diameter[inside], "o", c="C1", ms=5, label="multipliers of Q(x)"
        )
        axes.plot(position[~inside], diameter[~inside], "o", c="C7", label="other pulses")
        axes.hlines(ends, 0, _LINE, color="0.6", lw=0.6, ls=":")
        axes.set(title="(a) the space-scale cone", xlim=(0, _LINE), ylim=(0, 1.32))
        axes.set_xticks([x], ["x"])
        axes.set_yticks([0, inner, 1], ["0", "ℓ", "1"])
        axes.set(xlabel="position", ylabel="diameter r")
        axes.legend(loc="upper center", ncols=2)


def _spectrum(axes: "Axes", result: Result) -> None:
    curve = result["spectrum"]
    spectrum_plot.spectrum(axes, curve, "measured", marker="o", ls="")
    if "exact_spectrum" in result:
        axes.plot(*result["exact_spectrum"], color="C6", lw=0.8, label="exact")
    ends, slope = np.array(curve["fit_range"]), -2 - result["tau2"]
    centre = math.sqrt(ends.prod())
    if len(curve["frequency"]):
        level = 4 * np.interp(centre, curve["frequency"], curve["power"].value)
        label = f"slope −(2 + τ(2)) = {slope:.2f}, shifted".replace("-", "−")
        axes.plot(ends, level * (ends / centre) ** slope, "--", color="C1", label=label)
    axes.set_title("(d) power spectrum of Q")
    axes.legend(loc="lower left")
