"""Dead leaves against natural images, on the statistics of Sec. 3.6."""

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Positive
from leafmosaic.papers import controls
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.lee import derivatives, equal_lambda
from leafmosaic.papers.lee.mixtures import shared
from leafmosaic.plot import style
from leafmosaic.plot.densities import log_histograms
from leafmosaic.plot.scaling import spectrum as draw_spectrum
from leafmosaic.statistics import (
    bivariate,
    derivative,
    distances,
    distribution,
    laplace,
    spectrum,
    variogram,
)
from leafmosaic.statistics.bins import Lengths
from leafmosaic.statistics.bivariate import ROUGH
from leafmosaic.statistics.derivative import scale_index
from leafmosaic.statistics.distances import Features
from leafmosaic.statistics.distribution import EDGES, rebinned
from leafmosaic.theory import dead_leaves

_NAMES = {"natural": "natural images", "generic": "dead leaves"}
_STANDARD_EDGES = np.linspace(-10, 10, 122)
_MIDDLES = (EDGES[1:] + EDGES[:-1]) / 2


def _moment(sums: Sums, order: int) -> Array:
    """Of the pixels less their image's mean."""
    return sums["counts"] @ _MIDDLES**order / sums["counts"].sum()


def _pixel_alpha(ensemble: Ensemble) -> Estimate:
    return ensemble["contrast"].estimate(
        lambda sums: laplace.by_kurtosis(float(_moment(sums, 4) / _moment(sums, 2) ** 2))
    )


def _log_spread(ensemble: Ensemble) -> Estimate:
    return ensemble["contrast"].estimate(lambda sums: np.log(_moment(sums, 2)) / 2)


def _spectrum(ensemble: Ensemble) -> Estimate:
    return spectrum.slope(ensemble["spectrum"])


def _unblurred_scaling(ensemble: Ensemble) -> Estimate:
    return derivatives.unblurred_exponent(ensemble["derivative"])


_COMPARED: dict[str, controls.Test] = {
    "alpha": lambda own: derivative.alpha(own["derivative"]),
    "scaling": lambda own: derivatives.coarse_exponent(own["derivative"]),
    "covariance": lambda own: variogram.slope(own["variogram"]),
    "spectrum": _spectrum,
}
_ALIKE = {
    "alpha": ("α of D", _COMPARED["alpha"], controls.GAUSSIAN),
    "scaling": ("scaling exponent,\nless blur", _unblurred_scaling, ("white_noise",)),
    "covariance": ("slope of dV/dx", _COMPARED["covariance"], ("brownian_strips",)),
}
"""What the verdict rests on: each number's label, its test, and controls that lack it."""


def _alike(data: Data) -> dict[str, Finding]:
    """Each control and true world takes the place of the photographs."""

    def gap(test: controls.Test, lacking: tuple[str, ...]) -> Finding:
        leaves = test(data["generic"])
        return controls.controlled(
            lambda own: leaves - test(own), data, "natural", lacking, controls.LEAVES
        )

    return {f"lee.alike.{key}": gap(test, lacking) for key, (_, test, lacking) in _ALIKE.items()}


class Summary(Item):
    limit: Positive
    bins: Count
    lags: Lengths
    """Of the joint histograms that are compared."""

    def fit(self, data: Data) -> Result:
        findings = {}
        for key, test in _COMPARED.items():
            natural = test(data["natural"])
            gaps = {name: test(data[name]) - natural for name in ("generic", *controls.ALL)}
            findings[f"lee.agrees.{key}"] = Finding(gaps.pop("generic"), controls=gaps)
        findings["lee.sec3_6.derivative"] = _same_histogram(data)
        findings["lee.eq21.spectrum"] = _power_law(data)
        findings |= _single_pixels(data) | _alike(data) | self._pairs(data)
        framed = {"natural": "natural images", "leaf_photographs": "dead leaves, same frame"}
        counts = {name: data[key]["contrast"].total["counts"] for key, name in framed.items()}
        pixels = {k: distribution.log_density(v, self.limit, self.bins) for k, v in counts.items()}
        spectra = {name: spectrum.curve(data[key]["spectrum"]) for key, name in _NAMES.items()}
        return {"pixels": pixels, "spectra": spectra, "findings": findings}

    def _pairs(self, data: Data) -> dict[str, Finding]:
        model = data["generic"]["bivariate"]
        weights = np.array([fit.same for fit in bivariate.mixtures(model, tolerance=ROUGH)])
        found = {
            name: equal_lambda.shared(data[name]["bivariate"], self.lags, model, weights)
            for name in ("natural", "gaussian", *controls.LEAVES)
        }
        return {
            f"lee.alike.pairs.{lag}": Finding(
                found["natural"][lag],
                controls={"gaussian": found["gaussian"][lag]},
                true_worlds={name: found[name][lag] for name in controls.LEAVES},
                samples=data["natural"].count,
            )
            for lag in self.lags
        }

    def plot(self, result: Result) -> style.Figure:
        figure, (pixels, spectra, gaps) = style.panels(1, 3, width=3.9, height=3.5)
        log_histograms(pixels, result["pixels"], "(a) Single pixels", "log-contrast")
        for name, curve in result["spectra"].items():
            draw_spectrum(spectra, curve, name)
        spectra.set_title("(b) Power spectra")
        spectra.minorticks_off()
        spectra.legend(loc="lower left")
        rows = [result["claims"][f"lee.alike.{key}"] for key in _ALIKE]
        bounds = np.array([row["printed"].split()[1] for row in rows], float)
        gaps.barh(range(len(rows)), 2 * bounds, left=-bounds, color="0.91", label="our bound")
        shown = {
            "natural images": [[row[key] for key in ("value", "low")] for row in rows],
            "a true world": [row["true_worlds"]["leaf_photographs"][:2] for row in rows],
        }
        for k, (label, numbers) in enumerate(shown.items()):
            values, lows = np.array(numbers, float).T
            look = {"fmt": style.MARKERS[k], "color": f"C{k}", "label": label, "elinewidth": 0.8}
            places = np.arange(len(rows)) + 0.25 * (k - 0.5)
            gaps.errorbar(values, places, xerr=np.nan_to_num(values - lows), **look)
        gaps.set_yticks(range(len(rows)), [label for label, *_ in _ALIKE.values()])
        gaps.set(title="(c) Dead leaves less the images", xlabel="difference", ylim=(-1.4, 2.6))
        gaps.use_sticky_edges = False
        gaps.invert_yaxis()
        gaps.legend(loc="upper left")
        return figure


def _same_histogram(data: Data) -> Finding:
    """The probability that the histogram of D / std(D) shares with that of natural images."""

    def histogram(ensemble: Ensemble) -> Features:
        batches = ensemble["derivative"]
        k = scale_index(batches)

        def shares(sums: Sums) -> Array:
            counts = sums["counts"][k]
            return rebinned(counts, _STANDARD_EDGES * distribution.std(sums)[k]) / counts.sum()

        return Features.of(batches, shares)

    natural = histogram(data["natural"])

    def in_common(ensemble: Ensemble) -> Estimate:
        return distances.estimate(shared, natural, histogram(ensemble))

    return controls.controlled(in_common, data, "generic", controls.ALL)


def _power_law(data: Data) -> Finding:
    """The slope of the spectrum, less that of 1/f^(2 - eta) with the eta of Fig. 2b."""
    model = data["generic"].model
    eta = dead_leaves.power_law(np.arange(4, 129), (4, 128), model.radii(), model.outline).eta
    names = (*controls.ONE_SCALE, "gaussian")
    return controls.controlled(lambda own: _spectrum(own) - (eta - 2), data, "generic", names)


def _single_pixels(data: Data) -> dict[str, Finding]:
    leaves, natural = data["generic"], data["natural"]
    sums, spread = leaves["contrast"].total, _log_spread(leaves)
    mean, square = sums["moments"][1:3] / sums["moments"][0]
    stds = np.sqrt([leaves.model.grey_moments()[1], square - mean**2, _moment(sums, 2)])
    note = "Leaves have std {:.2f}, pixels {:.2f}, and pixels less their image's mean {:.2f}."
    in_crops = natural["crops"].estimate(lambda s: np.log(s["pixel"][2] / s["pixel"][0]) / 2)
    gaussian = ("white_noise", "gaussian_one_length")
    tails = controls.controlled(lambda own: _pixel_alpha(own) - 1, data, "natural", gaussian)
    return {
        "lee.pixels.tails": tails,
        "lee.pixels.spread_of_crops": Finding(spread - in_crops),
        "lee.pixels.spread": Finding(spread - _log_spread(natural), note=note.format(*stds)),
    }
