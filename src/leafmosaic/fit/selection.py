"""Ranks the cell models, bombing and dead leaves on a texture.

Each model's lengths come from the variogram and its grey levels from the moments. The variogram
can hardly tell the models apart, so each is then sampled, and scored on the features of its edges.
"""

import math
from collections.abc import Sequence

import numpy as np

from leafmosaic.arrays import Array
from leafmosaic.fit import matching
from leafmosaic.fit.families import FAMILIES, Family, FineLeaves, Leaves
from leafmosaic.fit.pieces import Pieces
from leafmosaic.fit.ranking import TextureFit
from leafmosaic.fit.scales import ScaleFit
from leafmosaic.fit.settings import FitSettings
from leafmosaic.fit.texture import Texture
from leafmosaic.io.intake import Intake
from leafmosaic.streams import stream

_FINE = 2.0
"""An r_min below this, in pixels, may stand for leaves finer than a pixel."""


def rank_models(intake: Intake, settings: FitSettings, seed: int) -> TextureFit:
    """Fit every family to samples of one texture."""
    images = (sample["image"] for sample in intake.samples())
    texture = Texture(Pieces.cut(images, settings), settings)
    families, fits = zip(*_candidates(texture).items(), strict=True)
    streams = [stream(seed, "fit", FAMILIES.index(family)) for family in families]
    simulations = list(map(texture.simulation, families, fits, streams))
    for simulation in simulations:
        simulation.run(1)
    errors = matching.errors(texture.features, simulations, simulations, settings.tolerance)
    finalists = [simulations[k] for k in _best_of_each(families, errors)[: settings.finalists]]
    for simulation in finalists:
        simulation.run(settings.rounds)
    errors = matching.errors(texture.features, simulations, finalists, settings.tolerance)
    ranking = [
        texture.result(families[k], fits[k], errors[k]) for k in _best_of_each(families, errors)
    ]
    best = int(errors.argmin())
    near = min(math.hypot(errors.min(), settings.rival_margin), settings.largest_error)
    unit = texture.pieces.deviation
    return TextureFit(
        ranking=ranking,
        objection=_objection(texture, families[best], fits[best], errors[best]),
        largest_error=settings.largest_error,
        rivals=[each.model for each in ranking[1:] if each.error < near],
        read=intake.tally,
        example=texture.pieces.arrays[0].astype(float) * unit + texture.pieces.mean,
        lags=texture.fitter.radii,
        variogram=texture.variogram * unit**2,
    )


def _candidates(texture: Texture) -> dict[Family, ScaleFit]:
    """Fine leaves are slow to sample, so they are tried only if the other leaves come out small."""
    fits: dict[Family, ScaleFit] = {}
    for family in (each for each in FAMILIES if each.name in texture.settings.models):
        if not isinstance(family, FineLeaves) or fits[Leaves(family.name)].lengths[0] < _FINE:
            fits[family] = texture.fit(family)
    return fits


def _best_of_each(families: Sequence[Family], errors: Array) -> list[int]:
    """The best family of each model, best first."""
    best: dict[str, int] = {}
    for k in np.argsort(errors):
        best.setdefault(families[k].name, int(k))
    return list(best.values())


def _objection(texture: Texture, family: Family, fit: ScaleFit, error: float) -> str | None:
    settings = texture.settings
    if texture.structure < settings.least_structure:
        return "neighbouring pixels are hardly more alike than distant ones, as in white noise"
    if error > settings.largest_error:
        return f"the least error, {error:.3g}, is above {settings.largest_error:g}"
    if not isinstance(family, Leaves) and fit.lengths[0] > 0.9 * texture.side:
        return "the images are too small to hold a whole cell or bomb"
    return None
