"""Dead leaves against natural images, on the statistics of Sec. 3.6."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from leafmosaic.arrays import Array, Sums
from leafmosaic.fit import derivative, distances, distribution, laplace, spectrum, variogram
from leafmosaic.fit.derivative import scale_index
from leafmosaic.fit.distances import Features
from leafmosaic.measure.distribution import EDGES, rebinned
from leafmosaic.numerics.estimate import Estimate
from leafmosaic.papers import controls
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.lee.mixtures import shared
from leafmosaic.plot import style
from leafmosaic.plot.densities import log_histograms
from leafmosaic.plot.spectrum import spectrum as draw_spectrum
from leafmosaic.settings.parameters import Count, Positive
from leafmosaic.theory import dead_leaves

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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


def _scaling(ensemble: Ensemble) -> Estimate:
    statistic = ensemble["derivative"].statistic
    ends = statistic.alpha_scale, statistic.fit_range[1]
    return derivative.scaling_exponent(ensemble["derivative"], ends)


def _spectrum(ensemble: Ensemble) -> Estimate:
    return spectrum.slope(ensemble["spectrum"])


_COMPARED: dict[str, tuple[str, Callable[[Ensemble], Estimate]]] = {
    "alpha": ("α of D", lambda own: derivative.alpha(own["derivative"])),
    "scaling": ("scaling exponent", _scaling),
    "covariance": ("slope of dV/dx", lambda own: variogram.slope(own["variogram"])),
    "spectrum": ("slope of the spectrum", _spectrum),
}


class Summary(Item):
    limit: Positive
    bins: Count

    def fit(self, data: Data) -> Result:
        findings, gaps = {}, {}
        for key, (_, test) in _COMPARED.items():
            natural = test(data["natural"])
            gaps[key] = {name: test(data[name]) - natural for name in ("generic", *controls.ALL)}
            others = {name: gaps[key][name] for name in controls.ALL}
            findings[f"lee.agrees.{key}"] = Finding(gaps[key]["generic"], controls=others)
        findings["lee.sec3_6.derivative"] = _same_histogram(data)
        findings["lee.eq21.spectrum"] = _power_law(data)
        findings |= _single_pixels(data)
        counts = {name: data[key]["contrast"].total["counts"] for key, name in _NAMES.items()}
        return {
            "pixels": {
                k: distribution.log_density(v, self.limit, self.bins) for k, v in counts.items()
            },
            "spectra": {
                name: spectrum.curve(data[key]["spectrum"]) for key, name in _NAMES.items()
            },
            "gaps": gaps,
            "findings": findings,
        }

    def plot(self, result: Result) -> "Figure":
        figure, (pixels, spectra, gaps) = style.panels(1, 3, width=3.9, height=3.5)
        log_histograms(pixels, result["pixels"], "(a) Single pixels", "log-contrast")
        for name, curve in result["spectra"].items():
            draw_spectrum(spectra, curve, name)
        spectra.set_title("(b) Power spectra")
        spectra.minorticks_off()
        spectra.legend(loc="lower left")
        bounds = np.array(
            [result["claims"][f"lee.agrees.{key}"]["printed"].split()[1] for key in _COMPARED],
            float,
        )
        gaps.barh(range(len(bounds)), 2 * bounds, left=-bounds, color="0.91", label="our bound")
        shown = {
            "generic": "dead leaves",
            "additive_sparse": "additive, sparse",
            "gaussian": "1/f² Gaussian",
        }
        for k, (name, label) in enumerate(shown.items()):
            found = [result["gaps"][key][name] for key in _COMPARED]
            values, margins = np.transpose(
                [(own.value, np.nan_to_num(own.margin)) for own in found]
            )
            look = {
                "fmt": style.MARKERS[k],
                "color": f"C{k + 1}",
                "label": label,
                "elinewidth": 0.8,
            }
            gaps.errorbar(values, np.arange(len(found)) + 0.2 * (k - 1), xerr=margins, **look)
        gaps.set_yticks(range(len(_COMPARED)), [label for label, _ in _COMPARED.values()])
        gaps.set(title="(c) Models less natural images", xlabel="difference")
        gaps.use_sticky_edges = False
        gaps.invert_yaxis()
        gaps.legend(loc="center right")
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
    return controls.controlled(
        lambda own: distances.estimate(shared, natural, histogram(own)),
        data,
        "generic",
        controls.ALL,
    )


def _power_law(data: Data) -> Finding:
    """The slope of the spectrum, less that of 1/f^(2 - eta) with the eta of Fig. 2b."""
    model, ends = data["generic"].model, (4, 128)
    eta = dead_leaves.power_law(
        np.arange(ends[0], ends[1] + 1), ends, model.radii(), model.outline
    ).eta
    names = (*controls.ONE_SCALE, "gaussian")
    return controls.controlled(lambda own: _spectrum(own) - (eta - 2), data, "generic", names)


def _single_pixels(data: Data) -> dict[str, Finding]:
    leaves = data["generic"]
    _, mean, square = (
        leaves["contrast"].total["moments"][:3] / leaves["contrast"].total["moments"][0]
    )
    variances = (
        leaves.model.grey_moments()[1],
        square - mean**2,
        _moment(leaves["contrast"].total, 2),
    )
    note = "Leaves have std {:.2f}, pixels {:.2f}, and pixels less their image's mean {:.2f}."
    return {
        "lee.pixels.tails": controls.controlled(
            lambda own: _pixel_alpha(own) - 1,
            data,
            "natural",
            ("white_noise", "gaussian_one_length"),
        ),
        "lee.pixels.spread": Finding(
            _log_spread(leaves) - _log_spread(data["natural"]),
            note=note.format(*np.sqrt(variances)),
        ),
    }
