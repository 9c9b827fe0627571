"""A fitted cascade as a row of a ranking: its keys, its rivals, and what to say about them."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.batches import add_up
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.streams import stream
from leafmosaic.inference.cascade_fit import intervals, matching
from leafmosaic.inference.cascade_fit.fitting import Fitter
from leafmosaic.inference.cascade_fit.search import Point, Solution
from leafmosaic.inference.cascade_fit.trial import Trial
from leafmosaic.inference.results import ModelFit
from leafmosaic.inference.textures.settings import FitSettings

_RIVAL, _CLOSE_RIVAL = 9.0, 4.0
"""How far behind a law or kernel is still named, and how far it still widens the intervals."""
_ROUND = 0.8
"""Above this aspect, the anisotropic kernel is no rival but a cylinder."""
_WHITE = 2.2
"""A cascade with a smaller `outer` cannot be told from white noise."""
_SHOWN_SAMPLES = 12


class Evidence(NamedTuple):
    """What the figure shows. Each pair is the data's and the model's."""

    is_light: bool
    sides: Array
    squares: tuple[Array, Array]
    """The mean squares of box averages, over that of the smallest. The model has a row a set."""
    shares: Array
    quantiles: tuple[Array, Array]
    """Of the values. The model has a row for each sample, and the data one for each piece."""
    lags: Array
    steps: tuple[Array, Array]
    """The mean size of the difference of ln Q between wet pixels, with the same rows."""
    behind: dict[tuple[str, str], float]
    """How far each law and kernel that was tried is behind the best, in chi-squared."""
    rival: float
    """Up to there, the data cannot tell it from the best."""


@dataclass(frozen=True)
class CascadeFit(ModelFit):
    """A cascade that was fitted with all laws and kernels."""

    laws: list[str]
    kernels: list[str]
    """Those that the data cannot tell apart, with the best first. Empty if no cascade fits."""
    measured_tau2: float
    """What `measure` gives for the data."""
    drawn_tau2: Estimate
    """The same for sets of the model's samples: the median, and the range that holds 95%."""
    objection: str | None
    """Why it does not fit."""
    excess: float = field(repr=False)
    """The data's squared distance from the model, over the largest that passes."""
    evidence: Evidence = field(repr=False)

    def record(self) -> dict[str, Any]:
        """What it adds to its row in JSON."""
        drawn = self.drawn_tau2
        return {
            "laws": self.laws,
            "kernels": self.kernels,
            "measured_tau2": self.measured_tau2,
            "drawn_tau2": drawn.value,
            "drawn_tau2_range": [drawn.low, drawn.high],
        }

    def notes(self) -> Iterator[str]:
        law, kernel = self.parameters["law"], self.parameters["kernel"]
        nearest = min(self.evidence.behind, key=lambda form: abs(self.evidence.behind[form]))[0]
        instead = f", as the nearer {nearest} law cannot be set to this tau(2) and dry share"
        yield f"The cascade has the {kernel} kernel and the {law} law" + instead * (law != nearest)
        for noun, names in (("laws", self.laws), ("kernels", self.kernels)):
            if len(names) > 1:
                *first, last = names
                yield f"The data cannot tell the {noun} {', '.join(first)} and {last} apart"
        if not self.fits:
            yield (
                "No law and kernel fits, so tau2 is set to draw the measured tau(2) as nearly as "
                "it can, and the intervals only describe the nearest cascade"
            )
        yield (
            f"Measured on boxes, tau(2) is {self.measured_tau2:.3g} for the data, "
            f"and {self.drawn_tau2:.3g} for as many samples of the cascade"
        )
        if "dry" in self.parameters:
            yield "The cascade is dry where it is least, as rain is below a threshold"


def fitted(fitter: Fitter, settings: FitSettings, lags: Array) -> CascadeFit:
    """`lags` are those of its variogram."""
    data, seed = fitter.data, fitter.seed
    attempt = fitter.solve(settings.significance)
    (trial, (best, *others), distances), p_value = attempt, attempt.p_value
    error = math.sqrt(best.misfit / np.mean(trial.misfits(best)))
    objection = _objection(best.point, error, p_value, settings)
    fits = objection is None
    tried = [(each, trial.lag(each, best)) for each in others]
    behind = [(each, lag) for each, lag in tried if not _is_round(each.point)]
    ends = intervals.key_ends(trial, best, [each for each, lag in behind if lag < _CLOSE_RIVAL])
    ends |= intervals.unit_ends(data, best.point, ends["outer"][1])
    keys = best.point.keys() | {"mean": data.mean} | ({"dry": data.dry} if data.dry else {})
    keys["log_contrast"] = not data.is_light
    keys = _rounded(keys if fits else matching.matched(data, keys, seed))
    drawn, squares = matching.measured_tau2(data, keys, seed + 1)
    if not fits:
        ends = matching.moved_ends(ends, best.point, keys, drawn)
    rivals = [best, *(each for each, lag in behind if lag < _RIVAL)] if fits else []
    kernels = _unique(each.point.form.kernel for each in rivals)
    if data.dimensions == 1 and "cylinder" in kernels:
        kernels.append("square")
    samples = data.draw(keys, data.rounds(_SHOWN_SAMPLES), stream(seed, "fit cascade", 2))
    shown = list(itertools.islice(samples, _SHOWN_SAMPLES))
    return CascadeFit(
        model="cascade",
        parameters=keys,
        estimates=intervals.as_intervals(ends, keys, len(data.images)),
        error=error,
        variogram=variograms(shown, lags).mean(axis=0),
        p_value=p_value,
        fits=fits,
        blur=0.0,
        noise=0.0,
        draw=partial(_draw, keys),
        laws=_unique(each.point.theory.law for each in rivals),
        kernels=kernels,
        measured_tau2=data.tau2(data.own_box_sums),
        drawn_tau2=drawn,
        objection=objection,
        excess=float(distances[0] / np.quantile(distances[1:], 1 - settings.significance)),
        evidence=_evidence(trial, shown, squares, [(best, 0.0), *(behind if fits else tried)]),
    )


def _objection(point: Point, error: float, p_value: float, settings: FitSettings) -> str | None:
    if point.outer < _WHITE:
        return "neighbouring values are hardly more alike than distant ones, as in white noise"
    if (largest := settings.largest_error) is not None:
        return (
            f"the cascade's error, {error:.3g}, is above {largest:g}" if error > largest else None
        )
    too_far = (
        "the data lie further from the nearest cascade than "
        f"{100 * (1 - settings.significance):g}% of its own simulated sets do"
    )
    return too_far if p_value < settings.significance else None


def _evidence(
    trial: Trial, shown: list[Array], squares: Array, behind: list[tuple[Solution, float]]
) -> Evidence:
    data, sums = trial.data, add_up(trial.data.own_box_sums)
    with np.errstate(all="ignore"):
        own = sums["moments"][:, 0] / sums["boxes"]
    pieces, lags = data.pieces[:_SHOWN_SAMPLES], data.increments.lags
    shares = 1 / (1 + np.exp(-np.linspace(-6.9, 6.9, 47)))

    def quantiles(arrays: list[Array]) -> Array:
        return np.array([np.nanquantile(each, shares) for each in arrays])

    def steps(arrays: list[Array]) -> Array:
        return np.array([_differences(data.logs(each), lags, 1) for each in arrays])

    worst_first = sorted(behind, key=lambda pair: -abs(pair[1]))  # log_poisson comes twice
    return Evidence(
        is_light=data.is_light,
        sides=np.array(data.boxes.scales),
        squares=(own / own[0], squares / squares[:, :1]),
        shares=shares,
        quantiles=(quantiles(pieces), quantiles(shown)),
        lags=lags,
        steps=(steps(pieces), steps(shown)),
        behind={(s.point.theory.law, s.point.form.kernel): lag for s, lag in worst_first},
        rival=_RIVAL,
    )


def variograms(arrays: Sequence[Array], lags: Array) -> Array:
    """Of each array along its axes, interpolated from the lags that are powers of two."""
    known = 2 ** np.arange(math.ceil(math.log2(lags[-1])) + 1)
    halves = (_differences(each.astype(float), known, 2) / 2 for each in arrays)
    return np.array([np.interp(np.log(lags), np.log(known), each) for each in halves])


def _differences(array: Array, lags: Array, power: int) -> Array:
    """The mean of |difference|^power along the axes. A lag that is too long gets the longest."""
    means = []
    for lag in lags:
        rows = (np.moveaxis(array, axis, 0) for axis in range(array.ndim))
        steps = [np.abs(a[(k := min(lag, len(a) - 1)) :] - a[:-k]).ravel() for a in rows]
        known = np.concatenate(steps)
        known = known[~np.isnan(known)]
        means.append(np.mean(known**power) if len(known) else np.nan)
    return np.array(means)


def _is_round(point: Point) -> bool:
    return point.form.kernel == "anisotropic" and point.theory.kernel.aspect > _ROUND


def _unique(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _rounded(keys: dict[str, Any]) -> dict[str, Any]:
    """For the command line. A `tau2` at its law's limit has to stay within reach."""
    digits = {"mean": 6, "parameter": 6}
    short = {
        name: float(f"{value:.{digits.get(name, 4)}g}") if isinstance(value, float) else value
        for name, value in keys.items()
    }
    try:
        catalog.model("cascade", short)
    except InputError:
        short["tau2"] = float(f"{0.998 * keys['tau2']:.4g}")
    return short


def _draw(keys: dict[str, Any], size: Size, rng: np.random.Generator) -> Array:
    return catalog.model("cascade", keys).sample(size, rng)["image"]
