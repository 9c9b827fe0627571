"""The places from which one disk meets another."""

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Positive
from leafmosaic.geometry.contacts import meet
from leafmosaic.geometry.grains import RADIUS
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style


class MeetingArea(Item):
    radius: Positive
    """Of the fixed disk."""

    def fit(self, data: Data) -> Result:
        model, (sample,) = data["disk_centres"].model, data["disk_centres"].samples
        if model.shape != "disk" or model.radius_max is not None:
            raise InputError("ensemble.disk_centres.model: Fig. 9 is drawn for disks of one radius")
        fixed = np.array([*sample["window"] / 2, self.radius, 1, 0, 1])[:, None]
        return {
            "centres": sample["grains"][:RADIUS] - fixed[:RADIUS],
            "meets": meet(fixed, sample["grains"], ellipses=True),
            "radius": model.radius,
        }

    def plot(self, result: Result) -> style.Figure:
        from matplotlib.patches import Circle

        figure, (axes,) = style.panels(width=5, height=4.9)
        reach, meets = self.radius + result["radius"], result["meets"]
        axes.add_patch(
            Circle((0, 0), reach, color="C5", alpha=0.25, label=r"$\alpha(K_0, K, \theta)$")
        )
        axes.plot(*result["centres"][:, meets], ".", color="C0", label="a disk here meets $K_0$")
        axes.plot(*result["centres"][:, ~meets], ".", color="0.75", label="and here misses it")
        for name, x, radius in ("$K_0$", 0, self.radius), ("$K$", reach, result["radius"]):
            axes.add_patch(Circle((x, 0), radius, fill=False, linewidth=1.5, zorder=3))
            box = {"facecolor": "white", "edgecolor": "none", "boxstyle": "circle,pad=0.15"}
            axes.text(x, 0, name, ha="center", va="center", size=12, bbox=box)
        limit = reach + 1.2 * result["radius"]
        axes.set(xlim=(-limit, limit), ylim=(-limit, limit), aspect="equal")
        axes.set(xlabel="x (pixels)", ylabel="y (pixels)")
        axes.legend(loc="upper left", frameon=True, framealpha=1)
        return figure
