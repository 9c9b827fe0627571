"""Puts the fitted cascade into the ranking of a texture, or alone into that of a signal or volume.

The ranking's own candidate is a log-normal cascade of disks, seen through a camera. It stays where
blur or noise explains the images, and where they are too far from any cascade to be worth the work.
"""

import contextlib
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Sample
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.streams import stream
from leafmosaic.inference.cascade_fit.fitting import Fitter
from leafmosaic.inference.cascade_fit.increments import NothingToFitError
from leafmosaic.inference.cascade_fit.observed import Observed
from leafmosaic.inference.cascade_fit.result import CascadeFit, fitted, variograms
from leafmosaic.inference.cascade_fit.settings import CascadeSettings
from leafmosaic.inference.results import ModelFit, TextureFit
from leafmosaic.inference.textures.discrepancies import ROUND, Features, errors
from leafmosaic.inference.textures.settings import FitSettings
from leafmosaic.inference.textures.texture import Texture
from leafmosaic.io import series
from leafmosaic.io.levels import Reading, in_one_way
from leafmosaic.io.named_values import Named
from leafmosaic.io.table_options import TableOptions
from leafmosaic.io.tally import Tally
from leafmosaic.theory.cells import CELLS

NAME = "cascade"
_TILES = {"piece": (64, 64, 64), "pixels": 2**17}
_PLAUSIBLE = 2.5
"""The misfit of a glance at such tiles, in standard errors, up to which a full fit follows."""
_MUCH = 0.01
"""A share of the pixels."""


def with_cascade(
    fit: TextureFit, samples: list[Sample], texture: Texture, tested: list[Features], seed: int
) -> TextureFit:
    """The ranking of these images, with a cascade of any law and kernel.

    `tested` holds the features of the models that were tested on the texture.
    """
    settings = texture.settings
    if (plain := next((each for each in fit.ranking if each.model == NAME), None)) is None:
        return fit
    others = [each for each in fit.ranking if each is not plain]
    data = Observed.of(samples, CascadeSettings.with_defaults(settings.cascade))
    fitter = Fitter(data, seed)
    is_asked = len(fit.ranking) <= settings.finalists or plain is fit.best or plain.fits
    row = None
    with contextlib.suppress(NothingToFitError):  # as in binary images
        if is_asked or _is_likely(fitter, others):
            row = fitted(fitter, settings, fit.lags)
    has_camera = plain.fits and (plain.blur or plain.noise) and not data.dry
    has_camera = has_camera and "log_normal" in data.settings.laws
    if row is None or (has_camera and not row.fits):
        keys = {"law": "log_normal", "kernel": "cylinder", "mean": float(f"{data.mean:.6g}")}
        kept = replace(plain, parameters=plain.parameters | keys)
        return replace(fit, ranking=[kept if each is plain else each for each in fit.ranking])
    if "normal" in row.laws and any(each.fits for each in others):
        row = replace(row, error=plain.error)  # as good as Gaussian, so it is ranked as those are
    elif not row.fits and others and tested and settings.largest_error is None:
        row = replace(row, error=_edge_error(row, texture, tested, seed))
    leaders = [row, *[each for each in others if each.fits is not None][:1]]
    best = min(leaders, key=_place)
    ranking = sorted([row, *others], key=_place)
    ranking = [best, *(each for each in ranking if each is not best)]
    near = math.hypot(best.error, settings.rival_margin)
    rivals = [each.model for each in ranking[1:] if each.fits and each.error < near]
    notes = [*fit.notes, *row.notes(), *_on_black(samples)]
    fit = replace(fit, ranking=ranking, rivals=rivals, notes=notes)
    if not others:  # whose example has its extremes clipped
        fit = replace(fit, example=data.images[0][tuple(map(slice, fit.example.shape))])
    if best is row:
        return replace(fit, **_verdict(row, settings))
    return replace(fit, objection=None if best.fits else fit.objection or row.objection)


def _place(row: ModelFit) -> tuple[bool, float]:
    return not row.fits, row.error


def _edge_error(row: CascadeFit, texture: Texture, tested: list[Features], seed: int) -> float:
    """Misfits in different features cannot be compared, so a rejected cascade gets the others'."""
    rng, pieces, side = (
        stream(seed, "fit cascade", 3),
        texture.pieces,
        texture.sample_side(math.inf),
    )
    ends = [end([end(each) for each in pieces.arrays]) for end in (np.nanmin, np.nanmax)]
    masks, tiles = texture.masks(side), []
    for _ in range(2 * len(ROUND)):
        image = np.clip((row.draw((side, side), rng) - pieces.mean) / pieces.deviation, *ends)
        if masks:
            image = np.where(masks[rng.integers(len(masks))], np.nan, image)
        tiles.append(texture.edges.measure(image))
    return float(
        errors(texture.features, [Features.of(tiles)], tested, texture.settings.tolerance)[0]
    )


def _is_likely(fitter: Fitter, others: list[ModelFit]) -> bool:
    fitting = {each.model for each in others if each.fits}
    if fitting & {*CELLS, "bombing"}:
        return False
    if fitter.data.dry > _MUCH and not fitting:
        return True
    settings = fitter.data.settings.model_copy(update=_TILES)
    return Fitter(replace(fitter.data, settings=settings), fitter.seed).glance() < _PLAUSIBLE


def _on_black(samples: list[Sample]) -> list[str]:
    if not np.mean([np.mean(sample.get("black", 0)) for sample in samples]) > _MUCH:
        return []
    return ["To fit the zeros as dry areas, in the data's units, give floats with encoding auto"]


def _verdict(row: CascadeFit, settings: FitSettings) -> dict[str, Any]:
    return {
        "objection": row.objection,
        "largest_error": settings.largest_error or row.error / math.sqrt(row.excess),
    }


def fit_series(
    source: Any,
    kind: str,
    encoding: str,
    options: TableOptions,
    ignore: Named,
    values: dict[str, Any],
    seed: int,
) -> TextureFit:
    """A cascade for signals or volumes. `values` replace those of config/fit.yaml."""
    if kind not in series.DIMENSIONS:
        raise InputError(f"kind={kind} cannot be fitted: give image, signal or volume")
    if values.get("models", [NAME]) not in ([NAME], (NAME,)):
        raise InputError(f"only the model {NAME} is fitted to a {kind}")
    settings = FitSettings.with_defaults(values)
    own = CascadeSettings.with_defaults(settings.cascade)

    def read(reading: Reading) -> tuple[list[Sample], Tally]:
        tally = Tally()
        found = series.samples(
            source, kind, encoding, tally, options, ignore=ignore, reading=reading
        )
        return _enough(found, settings.pixels), tally

    samples, tally = in_one_way(source, read)
    data = Observed.of(samples, own)
    lags = data.increments.lags
    row, each = fitted(Fitter(data, seed), settings, lags), variograms(data.pieces, lags)
    error = each.std(axis=0) / math.sqrt(len(each) - 1) if len(each) > 1 else each[0] * math.nan
    return TextureFit(
        ranking=[row],
        rivals=[],
        read=tally,
        example=data.images[0],
        lags=lags.astype(float),
        variogram=Estimate(each.mean(axis=0), error, len(each) - 1, len(samples)).within(0),
        notes=[*tally.notes, *row.notes()],
        **_verdict(row, settings),
    )


def _enough(samples: Iterable[Sample], pixels: int) -> list[Sample]:
    """The first samples, until they hold so many unmasked values. The rest are not read."""
    kept = []
    for sample in samples:
        kept.append(sample)
        if (pixels := pixels - int(np.isfinite(sample["image"]).sum())) <= 0:
            break
    return kept
