"""Every way of colouring cells, and the Gaussian process."""

import math

import numpy as np

from leafmosaic._shared.parameters import Count
from leafmosaic.models.mosaic import Mosaic
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.schachter.structures import lag_index
from leafmosaic.plot import cells, style
from leafmosaic.statistics import needles
from leafmosaic.theory import mosaics

_TITLES = {
    "palette": "Three greys with noise",
    "rgb": "RGB means and covariances",
    "normal": "A normal constant in each cell",
    "borders": "Drawn borders",
    "filtered": "3 × 3 mean filter",
    "supersampled": "Supersampled, without noise",
    "white": "White Gaussian process",
    "correlated": "Correlated RGB process",
}
_GROUPS = {
    "Noise in pixels": ("palette", "rgb"),
    "No noise in pixels": ("normal", "supersampled"),
    "Mean filter": ("filtered",),
    "Gaussian process": ("white", "correlated"),
}
_LETTERS = dict(zip([*_TITLES, *_GROUPS], "abcdefghijkl", strict=True))


def _picture(ensemble: Ensemble) -> np.ndarray:
    """From 0 for black to 1 for white."""
    image = ensemble.samples[0]["image"]
    low, high = np.percentile(image, [0.2, 99.8])
    return ((image - low) / (high - low or 1)).clip(0, 1)


def _autocorrelation(ensemble: Ensemble) -> Result:
    model, batches = ensemble.model, ensemble["needles"]
    surface_of = mosaics.of_mosaic if isinstance(model, Mosaic) else mosaics.of_gaussian_process
    covariance = surface_of(model).along_row(max(batches.statistic.lags))
    return {
        "lags": batches.statistic.lags,
        "measured": needles.autocorrelation(batches),
        "distances": np.arange(1, len(covariance)),
        "theory": covariance[1:] / covariance[0],
    }


def _interior(ensemble: Ensemble) -> Finding:
    """A point is on no border if no line meets a disk about it. Interiors are 1 and borders 0."""
    model = ensemble.model
    mean = ensemble["needles"].estimate(lambda sums: sums["powers"][1] / sums["powers"][0])
    return Finding(mean, math.exp(-math.pi * model.intensity * model.border_width))


class Colourings(Item):
    lag: Count

    def fit(self, data: Data) -> Result:
        ensembles = {name: data[f"colouring_{name}"] for name in _TITLES}
        curves = {n: _autocorrelation(ensembles[n]) for names in _GROUPS.values() for n in names}
        k = lag_index(ensembles["palette"]["needles"].statistic, self.lag)
        findings = {
            f"schachter.colourings.autocorrelation.{name}": Finding(
                own["measured"][k], own["theory"][self.lag - 1]
            )
            for name, own in curves.items()
        }
        findings["schachter.colourings.interior"] = _interior(ensembles["borders"])
        pictures = {name: _picture(ensemble) for name, ensemble in ensembles.items()}
        return {"pictures": pictures, "curves": curves, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(3, 4, width=2.6, height=2.5)
        for panel, (name, title) in zip(axes, _TITLES.items(), strict=False):
            title = f"({_LETTERS[name]}) {title}"
            style.picture(panel, result["pictures"][name], title, vmin=0, vmax=1)
        for panel, (title, names) in zip(axes[len(_TITLES) :], _GROUPS.items(), strict=True):
            for k, name in enumerate(names):
                cells.compare(panel, result["curves"][name], k, f"simulation of ({_LETTERS[name]})")
            panel.plot([], color="0.4", lw=0.9, label="theory")
            panel.set(title=f"({_LETTERS[title]}) {title}", xlabel=cells.DISTANCE, ylim=(-0.05, 1))
            panel.legend()
        axes[len(_TITLES)].set_ylabel("autocorrelation")
        return figure
