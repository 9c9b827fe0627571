"""Front to back equals back to front (Eq. 7)."""

import numpy as np

from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics import labels
from leafmosaic.theory import dead_leaves

_NAMES = {
    "images_1e4": "front to back, until covered",
    "back_to_front": "back to front, until stationary",
    "stopped_when_covered": "back to front, until covered",
}


def _filled(ensemble: Ensemble) -> Estimate:
    return ensemble["filled_screen"].ratio("filled", "screens")


def _same(ensemble: Ensemble) -> Estimate:
    return ensemble["near_label"].estimate(lambda sums: np.mean(sums["same"] / sums["pairs"]))


class Orders(Item):
    def fit(self, data: Data) -> Result:
        findings = {}
        for key, test in (("p_same", _same), ("constant", _filled)):
            forwards, backwards, stopped = (test(data[name]) for name in _NAMES)
            controls = {"stopped_when_covered": stopped - forwards}
            findings[f"lee.eq7.{key}"] = Finding(backwards - forwards, controls=controls)
        front = data["images_1e4"]
        lags, radii = front["near_label"].statistic.lags, front.model.radii()
        x = np.linspace(0, lags[-1], 50)
        return {
            "lags": lags,
            "same": {name: labels.p_same(data[name]["near_label"]) for name in _NAMES},
            "filled": {name: _filled(data[name]) for name in _NAMES},
            "x": x,
            "exact_same": dead_leaves.p_same(x, radii, front.model.outline),
            "exact_filled": dead_leaves.p_constant(min(front.size) / 2, radii),
            "findings": findings,
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (same, filled) = style.panels(1, 2, width=4, height=3.1)
        same.plot(result["x"], result["exact_same"], color="black", label="Eq. 16")
        filled.axhline(result["exact_filled"], color="black", label="Eq. 45")
        for k, (name, label) in enumerate(_NAMES.items()):
            look = {"color": f"C{k}", "fmt": style.MARKERS[k]}
            lags = np.add(result["lags"], 0.25 * (k - 1))
            style.points(same, lags, result["same"][name], label=label, **look)
            style.points(filled, k, result["filled"][name], **look)
        same.set(title="(a) Two points on one leaf", xlabel="distance x (pixels)")
        same.set(ylabel=r"$P_\mathrm{same}(x)$", ylim=(0.5, 1.02))
        filled.set(title="(b) One leaf fills the screen", ylabel="P(image is constant)")
        filled.set(xlim=(-0.5, 2.5), ylim=(0, 1))
        filled.set_xticks(range(3), [label.replace(", ", ",\n") for label in _NAMES.values()])
        same.legend(loc="lower left")
        filled.legend(loc="upper left")
        return figure
