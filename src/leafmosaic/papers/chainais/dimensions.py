"""Cascades on a line and in a volume: do the laws of the plane hold in N dimensions?"""

from dataclasses import replace

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count
from leafmosaic.inference import cascades
from leafmosaic.models.cascade import Cascade
from leafmosaic.papers.chainais import exact, panels, properties
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics import multifractal, spectrum

_SPACES = {"signal": 1, "volume": 3}
_SMALL_BOXES = 4, 32
_FINITE = "finite_cascade"
"""A true world: the exact value for our finite range of scales."""


class Dimensions(Item):
    shown: Count

    def fit(self, data: Data) -> Result:
        spaces = {}
        findings: dict[str, Finding] = {}
        for name, dimensions in _SPACES.items():
            model = exact.cascade(data, f"cascade_{name}", dimensions)
            both = data[f"cascade_{name}"], data[f"one_scale_{name}"]
            boxes, spectra = ([e[f"{name}_{kind}"] for e in both] for kind in ("boxes", "spectrum"))
            found = _box_findings(model, *boxes)
            limit = -dimensions - float(model.theory.tau(2))
            slope, fake = map(spectrum.slope, spectra)
            found["spectrum"] = Finding(
                slope - limit, note=f"Measured: {slope:.3f}.", controls={"one_scale": fake - limit}
            )
            findings |= {f"chainais.nd.{key}.{name}": finding for key, finding in found.items()}
            statistic = boxes[0].statistic
            orders = np.linspace(0, statistic.orders[-1], 81)
            second = multifractal.order_index(statistic, 2)
            spaces[name] = {
                "dimensions": dimensions,
                "sample": both[0].samples[0]["image"][: self.shown],
                "tau": multifractal.curve(boxes[0]),
                "prescribed": np.array([orders, model.theory.tau(orders)]),
                "tau2": float(model.theory.tau(2)),
                "sides": list(statistic.scales),
                "fitted": statistic.fitted,
                "squares": [each.estimate(multifractal.log_moments)[second] for each in boxes],
                "spectrum": spectrum.curve(spectra[0]),
            }
        return {"spaces": spaces, "findings": findings | _of_many_volumes(data)}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 4, width=2.9, height=2.6)
        signal, volume = (result["spaces"][name]["sample"] for name in _SPACES)
        axes[0].plot(signal, lw=0.6)
        axes[0].set(title="(a) a signal, N = 1", xlabel="position", ylabel="Q")
        _cube(axes[4], volume)
        for row, letters, space in zip(
            axes.reshape(2, 4), ("bcd", "fgh"), result["spaces"].values(), strict=True
        ):
            _laws(row[1:], letters, space)
        return figure


def _of_many_volumes(data: Data) -> dict[str, Finding]:
    """Pulses of one scale are a control for the power law alone: their slope may be anything."""
    boxes = (data[name]["volume_boxes"] for name in ("cascade_volumes", "one_scale_volume"))
    found = _box_findings(exact.cascade(data, "cascade_volumes", 3), *boxes)
    for key in ("tau2", "tau3"):
        controls = {name: own for name, own in found[key].controls.items() if name != "one_scale"}
        found[key] = replace(found[key], controls=controls)
    return {f"chainais.nd.volumes.{key}": found[key] for key in ("tau2", "tau3", "steady")}


def _box_findings(model: Cascade, boxes: Batches, control: Batches) -> dict[str, Finding]:
    statistic, sides = boxes.statistic, boxes.statistic.scales

    def against_limit(own: Batches, other: Batches, order: int) -> Finding:
        limit = float(model.theory.tau(order)) if model.theory.scales(order) else np.nan
        tau, fake = (multifractal.tau_of(each, order) for each in (own, other))
        excess = tau * (1 / limit) - 1
        rivals = {"one_scale": fake * (1 / limit) - 1} | exact.with_printed_measure(model, excess)
        note, worlds = f"Measured: {tau:.3f}.", {}
        if order == 2 and model.kernel != "smooth":
            finite = cascades.box_tau2(model, own.statistic)
            note += f" The exact value on these boxes: {finite:.3f}."
            worlds = {_FINITE: Estimate.exact(finite / limit - 1)}
        return Finding(excess, note=note, controls=rivals, true_worlds=worlds)

    small = statistic.model_copy(update={"fit_range": _SMALL_BOXES})
    near = [replace(each, statistic=small) for each in (boxes, control)]
    ends, worlds = (1, sides[-1]), {}
    if model.kernel != "smooth":
        squares = np.log([model.theory.box_square(n, model.inner, model.outer) for n in sides])
        worlds = {_FINITE: Estimate.exact(properties.steadiness(sides, squares, ends))}
    steady, unsteady = (properties.box_steadiness(each, ends) for each in (boxes, control))
    return {
        "tau2": against_limit(boxes, control, 2),
        "tau3": against_limit(boxes, control, 3),
        "tau2_small_boxes": against_limit(near[0], near[1], 2),
        "steady": Finding(steady, controls={"one_scale": unsteady}, true_worlds=worlds),
    }


def _cube(axes: style.Axes, volume: Array) -> None:
    """Three faces, in an oblique projection."""
    from matplotlib.transforms import Affine2D

    faces = volume[0], volume[:, -1], volume[:, :, -1].T
    shears = (1, 0, 0, 1, 0, 0), (1, 0, 0.4, 0.3, 0, 1), (0.4, 0.3, 0, 1, 1, 0)
    low, high = np.percentile(panels.on_screen(volume), [0.5, 99.5])
    for face, shear in zip(faces, shears, strict=True):
        placed = Affine2D.from_values(*shear) + axes.transData
        look = {"cmap": "gray", "vmin": low, "vmax": high, "transform": placed}
        axes.imshow(panels.on_screen(face), origin="lower", extent=(0, 1, 0, 1), **look)
        axes.plot([0, 1, 1, 0, 0], [0, 0, 1, 1, 0], color="k", lw=0.6, transform=placed)
    axes.set(title="(e) a volume, N = 3", xlim=(-0.02, 1.42), ylim=(-0.02, 1.32))
    axes.set_axis_off()


def _laws(axes: Array, letters: str, space: Result) -> None:
    from matplotlib.ticker import LogLocator

    moments, exponents, power = axes
    sides, (own, control) = np.array(space["sides"]), space["squares"]
    fitted = sides[space["fitted"]]
    line = space["tau2"] * (np.log(fitted) - np.log(fitted).mean())
    line += own.value[space["fitted"]].mean()
    style.points(moments, sides, own, label="cascade")
    style.points(moments, sides, control, label="one scale", color="C7", fmt="s:")
    moments.plot(fitted, line, color="C1", label="slope τ(2)")
    moments.set(xlabel="box side r", ylabel="ln mean square")
    style.doubling(moments, space["sides"])
    style.points(exponents, space["tau"]["orders"], space["tau"]["tau"], label="measured")
    exponents.plot(*space["prescribed"], color="C1", label="Eq. 8")
    exponents.set(xlabel="order q", ylabel="τ(q)")
    curve, dimensions = space["spectrum"], space["dimensions"]
    frequency, ends = curve["frequency"], np.array(curve["fit_range"])
    found = curve["power"] * frequency**dimensions
    level = replace(found, value=np.log(found.value), error=found.error / found.value)
    style.points(power, frequency, level, label="measured", ms=2.5)
    if len(frequency):
        centre = np.sqrt(ends.prod())
        line = np.interp(centre, frequency, level.value) - space["tau2"] * np.log(ends / centre)
        power.plot(ends, line, color="C1", label="slope −τ(2)")
    power.set(xscale="log", xlabel="frequency k", ylabel="ln ($k^N$ × power)")
    power.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if dimensions > 1 else (1,)))
    power.xaxis.set_major_formatter("{x:g}")
    power.minorticks_off()
    titles = ("second moment", "exponents", "spectrum")
    for letter, panel, title in zip(letters, axes, titles, strict=True):
        panel.set_title(f"({letter}) {title}, N = {dimensions}")
        panel.legend()
