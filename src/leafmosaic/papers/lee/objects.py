"""Lee's mixture, parts and law of sizes, put to objects that people outlined."""

from collections.abc import Callable
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Range
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.controls import by_member
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics.objects import ONE_PART, TWO_OBJECTS, TWO_PARTS

_PAIRS = {
    "photographs": ("outlined", "object_pairs"),
    "displaced_outlines": ("outlined", "pairs_displaced"),
    "displaced_parts": ("outlined", "pairs_displaced_parts"),
    "light_without_logarithm": ("outlined", "pairs_in_light"),
    "flat_leaves": ("flat_leaves", "object_pairs"),
    "leaves_with_parts": ("leaves_with_parts", "object_pairs"),
}
_LAWS = {"cubic_leaves": "r⁻³", "square_law_leaves": "r⁻²", "quartic_leaves": "r⁻⁴"}
_PEOPLE = {"middle_person": "labels", "finest_person": "parts"}


def _spread(sums: Sums, *kinds: int) -> Array:
    """The root-mean-square difference of these kinds of pair, at each lag."""
    return np.sqrt(sums["squares"][:, kinds].sum(axis=1) / sums["pairs"][:, kinds].sum(axis=1))


def _across(sums: Sums) -> Array:
    """The correlation of pixels on two objects. An image's mean has no effect on it."""
    return 1 - sums["squares"][:, TWO_OBJECTS] / sums["unrelated"][:, 1]


def _crossing(sums: Sums) -> Array:
    """The same over that of all pairs."""
    return _across(sums) / (1 - sums["squares"].sum(axis=1) / sums["unrelated"][:, 0])


def _sum_with_difference(sums: Sums) -> Array:
    means = sums["products"] / sums["products"][:, :1, :1]
    covariance = means - means[:, :1] * means[:, :, :1]
    return covariance[:, 1, 2] / np.sqrt(covariance[:, 1, 1] * covariance[:, 2, 2])


def _within(sums: Sums) -> Array:
    return _spread(sums, ONE_PART, TWO_PARTS)


def _jump(sums: Sums) -> Array:
    return _spread(sums, TWO_PARTS) / _spread(sums, ONE_PART)


def _kinship(sums: Sums) -> Array:
    return _spread(sums, TWO_PARTS) / _spread(sums, TWO_OBJECTS)


_CURVES: dict[tuple[str, str], dict[str, tuple[str, Callable[[Sums], Array]]]] = {
    ("(a) Pixels on different objects", "correlation"): {
        "photographs": ("photographs", _across),
        "with displaced outlines": ("displaced_outlines", _across),
        "flat leaves": ("flat_leaves", _across),
    },
    ("(b) Sum u and difference v on one object", "correlation of |u| and |v|"): {
        "photographs": ("photographs", _sum_with_difference),
        "without the logarithm": ("light_without_logarithm", _sum_with_difference),
        "flat leaves": ("flat_leaves", _sum_with_difference),
    },
    ("(c) The difference on one object", "root-mean-square difference"): {
        "photographs, within a part": ("photographs", lambda s: _spread(s, ONE_PART)),
        "across displaced parts": ("displaced_parts", lambda s: _spread(s, TWO_PARTS)),
        "flat leaves": ("flat_leaves", _within),
        "across parts": ("photographs", lambda s: _spread(s, TWO_PARTS)),
        "across objects, for comparison": ("photographs", lambda s: _spread(s, TWO_OBJECTS)),
    },
}
"""By each panel's title and y label, and each curve's label: its _PAIRS, and what it shows."""


class OutlinedObjects(Item):
    compared: tuple[Count, Count]
    """The distances at which the difference within an object is compared."""
    fractions: Range
    """The sizes are fitted from the frame over the second to the frame over the first."""
    cubic_slope: float

    def fit(self, data: Data) -> Result:
        pairs = {name: data[source][statistic] for name, (source, statistic) in _PAIRS.items()}
        lags, count = pairs["photographs"].statistic.lags, data["outlined"].count
        if not set(self.compared) <= set(lags):
            raise InputError(f"lee.objects.compared must be among the lags {list(lags)}")
        near, far = map(lags.index, self.compared)

        def tried(test: Callable[[Sums], Any], control: str, true_world: str) -> Finding:
            found = pairs["photographs"].estimate(test)
            controls, worlds = ({k: pairs[k].estimate(test)} for k in (control, true_world))
            return Finding(found, controls=controls, true_worlds=worlds, samples=count)

        families = {
            "independent": tried(_crossing, "displaced_outlines", "flat_leaves"),
            "sum_and_difference": tried(
                _sum_with_difference, "light_without_logarithm", "flat_leaves"
            ),
            "jumps": tried(_jump, "displaced_parts", "leaves_with_parts"),
            "parts_alike": Finding(pairs["photographs"].estimate(_kinship), samples=count),
        }
        findings = {
            "lee.objects.widens": tried(
                lambda s: _within(s)[far] / _within(s)[near], "flat_leaves", "leaves_with_parts"
            )
        }
        for family, finding in families.items():
            findings |= by_member(finding, f"lee.objects.{family}", lags)
        sizes = {name: (data["outlined"]["region_sizes"], key) for name, key in _PEOPLE.items()}
        sizes |= {name: (data[name]["region_sizes"], "labels") for name in _LAWS}
        slopes = {name: self._slope(*own) - self.cubic_slope for name, own in sizes.items()}
        cubic, *others = _LAWS
        for name in _PEOPLE:
            findings[f"lee.objects.sizes.{name}"] = Finding(
                slopes[name],
                controls={other: slopes[other] for other in others},
                true_worlds={cubic: slopes[cubic]},
                samples=count,
            )
        return {
            "findings": findings,
            "lags": list(lags),
            "curves": [
                {label: pairs[name].estimate(shown) for label, (name, shown) in panel.items()}
                for panel in _CURVES.values()
            ],
            "sizes": {name: own.ratio(key, "maps") for name, (own, key) in sizes.items()},
        }

    def _slope(self, batches: Batches, key: str) -> Estimate:
        """Of the log count of regions in an octave on the log of their area."""
        tops = 2.0 ** -np.arange(batches.statistic.octaves)
        used = (tops <= 1 / self.fractions[0]) & (tops > 1 / self.fractions[1])
        return batches.estimate(lambda sums: log_slope(tops[used], sums[key][used]))

    def plot(self, result: Result) -> style.Figure:
        figure, grid = style.panels(2, 2, width=4.6, height=3.4)
        for axes, (title, label), curves in zip(grid[:3], _CURVES, result["curves"], strict=True):
            for marker, (name, curve) in zip(style.MARKERS, curves.items(), strict=False):
                look = {"fmt": f"{marker}{'--' if 'leaves' in name else '-'}", "label": name}
                style.points(axes, result["lags"], curve, **look)
            axes.axhline(0, color="0.8", linewidth=0.6, zorder=0)
            axes.set(title=title, xlabel="distance x (pixels)", ylabel=label)
            style.doubling(axes, result["lags"])
        for axes, top, place in zip(grid[:3], (1, 1, None), ("right", "left", "left"), strict=True):
            axes.set_ylim(top=top or 1.5 * axes.get_ylim()[1])
            axes.legend(loc=f"upper {place}")
        axes = grid[3]
        for marker, (name, counts) in zip(style.MARKERS, result["sizes"].items(), strict=False):
            label = f"leaves, radii as {_LAWS[name]}" if name in _LAWS else name.replace("_", " ")
            look = {"fmt": f"{marker}{'--' if name in _LAWS else '-'}", "label": label}
            style.points(axes, 0.5 ** (np.arange(len(counts.value)) + 0.5), counts, **look)
        axes.axvspan(*(1 / end for end in self.fractions), color="0.93", zorder=0)
        axes.set(title="(d) Sizes of regions", xscale="log", xlabel="area as a share of the frame")
        axes.set(yscale="log", ylabel="regions per image and octave", ylim=(0.02, 300))
        axes.minorticks_off()
        axes.legend(loc="upper right")
        return figure
