"""The singularity of D at 0, which Sec. 3.6 and note 6 say that transparent leaves lack."""

from dataclasses import replace
from functools import partial

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic.papers import controls
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics import distribution
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.statistics.distribution import grey_law, rebinned
from leafmosaic.theory import transparent

_NAMES = {
    "natural": "natural images",
    "generic": "dead leaves",
    "transparent_leaves": "transparent leaves",
    "additive_sparse": r"the same, with $r_\min$ = 0.5",
    "scale_mixture": "Gaussian scale mixture",
}
_CONTROLS = ("transparent_leaves", "additive_sparse", "scale_mixture", "gaussian")
_EXCESSES = np.geomspace(0.02, 200, 41)
"""Of the kurtosis over 3, at which the exact peak is known."""


def _density_within(sums: Sums, width: float) -> Array:
    """At each scale, the count within `width` std(D) of zero, over `width`."""
    scales = zip(sums["counts"], width * distribution.std(sums), strict=True)
    return np.array([rebinned(counts, np.array([-end, end]))[0] for counts, end in scales]) / width


class Peak(Item):
    scale: Count
    """The block side N that is judged."""
    widths: tuple[Positive, Positive]
    """The peak is the mean density of D within the first over that within the second, in std(D)."""

    def _peaks(self, sums: Sums) -> Array:
        """Its logarithm at each scale."""
        narrow, wide = (_density_within(sums, width) for width in self.widths)
        return np.log(narrow / wide)

    def _exact_peaks(self, data: Data) -> Array:
        """The same at _EXCESSES, for the model's disks made transparent, with the natural greys."""
        edges, counts = map(np.array, grey_law(data["natural"]["contrast"].total))
        greys = (edges[1:] + edges[:-1]) / 2, counts / counts.sum()
        radii, widths = data["generic"].model.radii(), np.array(self.widths)
        shares = [
            transparent.shares_within(radii, *greys, side, 3 + _EXCESSES, widths) / widths
            for side in data["natural"]["derivative"].statistic.scales
        ]
        return -np.diff(np.log(shares))[..., 0]

    def _sharpness(self, exact: Array, sums: Sums) -> Array:
        """At each scale, the log of the peak over that of transparent leaves of equal kurtosis."""
        logs = np.log(np.maximum(distribution.kurtosis(sums) - 3, _EXCESSES[0]))
        rivals = map(np.interp, logs, [np.log(_EXCESSES)] * len(logs), exact)
        return self._peaks(sums) - np.array(list(rivals))

    def fit(self, data: Data) -> Result:
        exact, natural = self._exact_peaks(data), data["natural"]["derivative"]
        sharpness, k = partial(self._sharpness, exact), scale_index(natural, self.scale)

        def judged(ensemble: Ensemble) -> Estimate:
            return ensemble["derivative"].estimate(sharpness)[k]

        def typical(ensemble: Ensemble) -> Estimate:
            own = ensemble["derivative"]
            with np.errstate(all="ignore"):
                parts = [{"sum": sharpness(part)[k], "one": np.ones(())} for part in own.parts]
            return replace(own, parts=parts).ratio("sum", "one")

        findings = {
            f"{family}.{key}": controls.controlled(test, data, name, _CONTROLS, controls.LEAVES)
            for family, test in (("peak", judged), ("batches", typical))
            for key, name in (("natural", "natural"), ("model", "generic"))
        }
        findings["peak.transparent"] = Finding(
            judged(data["transparent_leaves"]), 0, controls={"dead_leaves": judged(data["generic"])}
        )
        drawn = {}
        with np.errstate(all="ignore"):
            for name in _NAMES:
                own = data[name]["derivative"]
                unit = float(distribution.std(own.total)[k])
                drawn[name] = {
                    "histogram": distribution.log_density(own.total["counts"][k], 1.55, 31, unit),
                    "kurtosis": distribution.kurtosis(own.total)[k],
                    "peak": own.estimate(lambda sums: np.exp(self._peaks(sums)[k])),
                    "sharpness": own.estimate(sharpness),
                }
            batches = [
                (distribution.kurtosis(p)[k], np.exp(self._peaks(p)[k])) for p in natural.parts
            ]
        return {
            "drawn": drawn,
            "batches": np.array(batches).T,
            "exact": np.array([3 + _EXCESSES, np.exp(exact[k])]),
            "scales": list(natural.statistic.scales),
            "findings": {f"lee.occlusion.{key}": found for key, found in findings.items()},
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (middle, plane, scales) = style.panels(1, 3, width=3.8, height=3.5)
        plane.plot(*result["exact"], color="black", label="transparent, any depth (exact)")
        plane.plot(*result["batches"], ".", color="C0", alpha=0.45, label="batches of photographs")
        for k, (name, own) in enumerate(result["drawn"].items()):
            look = {"color": f"C{k}", "fmt": style.MARKERS[k], "markersize": 5}
            marked = {"color": f"C{k}", "marker": style.MARKERS[k], "markevery": (k, 5)}
            middle.plot(*own["histogram"].values(), label=_NAMES[name], linewidth=1, **marked)
            style.points(plane, own["kurtosis"], own["peak"], **look)
            places = np.multiply(result["scales"], 1.05 ** (k - 2))
            style.points(scales, places, own["sharpness"], **look)
        middle.set(title=f"(a) The middle of the histogram, N = {self.scale}", xlabel="D / std(D)")
        middle.set_ylabel("log probability density")
        middle.set_ylim(bottom=middle.get_ylim()[0] - 0.8)
        middle.legend(loc="lower center")
        plane.set(title=f"(b) Peak against tails, N = {self.scale}", xlabel="kurtosis of D")
        plane.set_ylabel("density within {:g} std, over that within {:g}".format(*self.widths))
        plane.set_xlim(2.5, max(16, 1.1 * np.nan_to_num(result["batches"][0]).max()))
        plane.set_ylim(0.95, max(2.2, 1.25 * np.nan_to_num(result["batches"][1], posinf=0).max()))
        plane.legend(loc="upper left")
        bound = float(result["claims"]["lee.occlusion.peak.natural"]["printed"].split()[1])
        scales.axhline(0, color="black", linewidth=0.8)
        scales.plot(self.scale * np.array([0.8, 1.25]), [bound] * 2, ":k", label="our bound")
        scales.set(title="(c) Sharpness at each scale", xlabel="scale N")
        scales.set_ylabel("log of the peak over the exact line of (b)")
        style.doubling(scales, result["scales"])
        scales.legend(loc="upper right")
        return figure
