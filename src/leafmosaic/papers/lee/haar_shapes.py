"""What Secs. 1 and 3.3 say of the shapes of Haar contours: cusps, and rounder smooth filters."""

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers import controls
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Result
from leafmosaic.papers.lee.contoured import ContouredItem
from leafmosaic.plot import style
from leafmosaic.plot.densities import contours, level_legend
from leafmosaic.statistics import haar

_SCALES = {"scale_1": "fine_haar", "scale_2": "haar"}
_NAMES = {
    "natural": "natural images",
    "leaf_photographs": "dead leaves",
    "blurred_leaves": "dead leaves, blurred",
    "gaussian": "Gaussian field",
    "rounded_field": "the same, rounded",
}
_ELLIPTIC = ("gaussian", "scale_mixture")
_NO_CORNERS = ("gaussian", "rounded_field")
_DRAWN = (("natural", "fine_haar"), ("natural", "haar"), ("leaf_photographs", "haar"))


def _of_cousins(sums: Sums, key: str = "moments") -> Array:
    """The root-mean-square departure from elliptic contours of the two pairs of cousins."""
    return np.sqrt(np.mean(haar.departure({"moments": sums[key]})[:2] ** 2))


def _departure(ensemble: Ensemble) -> Estimate:
    return ensemble["haar"].estimate(_of_cousins)


def _lead_over_smooth(ensemble: Ensemble) -> Estimate:
    both = ensemble["haar"].joined(ensemble["smooth_haar"])
    return both.estimate(lambda sums: _of_cousins(sums) - _of_cousins(sums, "smooth_moments"))


class HaarShapes(ContouredItem):
    def fit(self, data: Data) -> Result:
        def cusps(statistic: str, subject: str, world: str) -> Finding:
            return controls.controlled(
                lambda own: own[statistic].estimate(haar.cusp), data, subject, _NO_CORNERS, [world]
            )

        findings = {
            "cusps.natural.scale_1": cusps("fine_haar", "natural", "leaf_photographs"),
            "cusps.natural.scale_2": cusps("haar", "natural", "blurred_leaves"),
            "cusps.model.scale_2": cusps("haar", "generic", "leaf_photographs"),
        }
        for key, test in (("departure", _departure), ("over_smooth", _lead_over_smooth)):
            findings[key] = controls.controlled(test, data, "natural", _ELLIPTIC, controls.LEAVES)
        with np.errstate(all="ignore"):
            profiles = {
                key: {name: haar.profile(data[name][statistic].total) for name in _NAMES}
                for key, statistic in _SCALES.items()
            }
        departures = {
            name: [
                data[name]["haar"].estimate(_of_cousins),
                data[name]["smooth_haar"].estimate(lambda s: _of_cousins(s, "smooth_moments")),
            ]
            for name in ("natural", "leaf_photographs", "gaussian")
        }
        meshes = [
            {
                "title": f"{_NAMES[name].capitalize()}, N = {data[name][key].statistic.scale}",
                "mesh": haar.log_densities(data[name][key].total)[1],
            }
            for name, key in _DRAWN
        ]
        return {
            "meshes": meshes,
            "profiles": profiles,
            "scales": [data["natural"][key].statistic.scale for key in _SCALES.values()],
            "departures": departures,
            "findings": {f"lee.haar.{key}": finding for key, finding in findings.items()},
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (*axes, filters) = style.panels(2, 3, width=3.7, height=3.1)
        colours = {name: f"C{k}" for k, name in enumerate(_NAMES)}
        for panel, letter, own in zip(axes[:3], "abc", result["meshes"], strict=True):
            labels = {"title": f"({letter}) {own['title']}", "xlabel": "cH / σ", "ylabel": "cD / σ"}
            contours(panel, own["mesh"], self.levels, self.limit, **labels)
            panel.set_ylim(-0.7 * self.limit, 0.7 * self.limit)
            for slope in (1, -1):
                panel.axline((0, 0), slope=slope, color="0.7", linewidth=0.6, zorder=0)
        for panel, letter, scale, profiles in zip(
            axes[3:], "de", result["scales"], result["profiles"].values(), strict=True
        ):
            panel.axvline(0.5, color="0.7", linewidth=0.6)
            for name, logs in profiles.items():
                shares = np.linspace(0, 1, len(logs))
                line = ":" if name == "rounded_field" else ".-"
                panel.plot(shares, logs, line, color=colours[name], label=_NAMES[name])
            panel.set(title=f"({letter}) Across the diagonals, N = {scale}", ylim=(-8, 0))
            panel.set(xlabel="|cD| / (|cH| + |cD|)", ylabel="log share of the strong responses")
        axes[4].legend(loc="lower left")
        for k, (name, both) in enumerate(result["departures"].items()):
            for place, own in enumerate(both):
                look = {"color": colours[name], "fmt": style.MARKERS[k], "markersize": 5}
                label = None if place else _NAMES[name]
                style.points(filters, place + 0.1 * (k - 1), own.within(0), label=label, **look)
        filters.set_xticks([0, 1], ["Haar", "smooth"])
        filters.set(title="(f) Two kinds of filter", xlim=(-0.5, 1.5), ylim=(0, None))
        filters.set_ylabel("departure from elliptic contours")
        filters.legend(loc="upper right")
        level_legend(figure, self.levels)
        return figure
