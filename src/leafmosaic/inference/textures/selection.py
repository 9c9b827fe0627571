"""Ranks the models on a texture, and tests the leading ones.

Each model's lengths come from the variogram and its grey levels from the moments. The variogram
can hardly tell the models apart, so each is then sampled, and ranked on the features of its edges.
A leading model fits unless the texture lies further from it than sets of its own samples do.
"""

import math
from collections.abc import Iterator

from leafmosaic._shared.streams import stream
from leafmosaic.inference.textures import matching
from leafmosaic.inference.textures.families import (
    Cells,
    Disks,
    Family,
    FineLeaves,
    Leaves,
    NaturalLeaves,
    UprightSquares,
)
from leafmosaic.inference.textures.fields import Cascade, PowerSpectrum, Process
from leafmosaic.inference.textures.pieces import Pieces
from leafmosaic.inference.textures.results import TextureFit
from leafmosaic.inference.textures.settings import FitSettings
from leafmosaic.inference.textures.texture import Texture
from leafmosaic.inference.textures.trial import Trial
from leafmosaic.io.intake import Intake
from leafmosaic.theory.cells import CELLS

_BEHIND = 2.0
"""A model is far behind another if its error is this many times as large."""
_DOUBT = 1.3
"""Unresolved leaves wait for their turn as if their error were this many times as large."""
_NEAR_MISS = 5.0
"""In multiples of the largest discrepancy that passes."""


def rank_models(intake: Intake, settings: FitSettings, seed: int) -> TextureFit:
    """Fit every family to samples of one texture."""
    pieces = Pieces.cut(intake.samples(), settings)
    texture = Texture(pieces, settings)
    trials = list(_trials(texture, seed))
    _test_leaders(trials, settings)
    trials.sort(key=lambda trial: (not trial.fits, trial.p_value is None, trial.error))
    order = _best_of_each(trials)
    order[1:] = sorted(order[1:], key=lambda trial: (not trial.fits, trial.error))
    best, ranking = order[0], [trial.result() for trial in order]
    near = math.hypot(best.error, settings.rival_margin)
    variogram = texture.variogram
    return TextureFit(
        ranking=ranking,
        objection=best.objection,
        largest_error=settings.largest_error or best.error / math.sqrt(best.excess),
        rivals=[each.model for each in ranking[1:] if each.fits and each.error < near],
        read=intake.tally,
        example=pieces.arrays[0].astype(float) * pieces.deviation + pieces.mean,
        lags=texture.fitter.radii,
        variogram=(variogram * pieces.deviation**2).within(0),
    )


def _trials(texture: Texture, seed: int) -> Iterator[Trial]:
    pieces, settings = texture.pieces, texture.settings
    families: list[Family] = [
        *map(Cells, CELLS),
        UprightSquares("checkerboard"),
        *(Disks("bombing", colour) for colour in (0, 1)),
        Leaves("dead_leaves"),
        FineLeaves("dead_leaves"),
        NaturalLeaves("dead_leaves"),
        PowerSpectrum("gaussian", max(texture.shape)),
        *(Process("gaussian_process", power) for power in (1, 2)),
        Cascade("cascade", of_light=pieces.logarithms is not None),
    ]
    for index, family in enumerate(families):
        if family.name not in settings.models:
            continue
        seen = texture
        if isinstance(family, Cascade) and pieces.logarithms:
            seen = Texture(pieces.logarithms, settings)
        yield Trial(seen, family, stream(seed, "fit", index))


def _score(trials: list[Trial]) -> None:
    """Set the errors. A cascade of light has a texture of its own, and so its own covariance."""
    for texture in dict.fromkeys(trial.texture for trial in trials):
        own = {trial: trial.features for trial in trials if trial.texture is texture}
        tested = [features for trial, features in own.items() if trial.p_value is not None]
        every, tolerance = list(own.values()), texture.settings.tolerance
        errors = matching.errors(texture.features, every, tested or every, tolerance)
        for trial, error in zip(own, errors, strict=True):
            trial.error = float(error)


def _turn(trial: Trial) -> float:
    """Leaves that come out near a pixel are likelier to be finer still, so those go first."""
    is_unresolved = type(trial.family) is Leaves and trial.fit.lengths[0] < 1.5
    return 0.0 if trial.is_noise else trial.error * (_DOUBT if is_unresolved else 1)


def _test_leaders(trials: list[Trial], settings: FitSettings) -> None:
    """Test the leading models in turn. Once one has passed, those far behind it are spared."""
    _score(trials)
    order = sorted(trials, key=_turn)
    leaders = {trial.family.name: trial for trial in _best_of_each(order)}
    finalists, least = list(leaders)[: settings.finalists], math.inf
    for trial in order:
        name, is_near = trial.family.name, trial.error < _BEHIND * least
        if trial is leaders[name]:
            is_finalist = name in finalists or trial.texture is not trials[0].texture
            is_wanted = is_finalist and (is_near or len(leaders) == len(finalists))
        else:  # another form of a model that has failed, such as an upright checkerboard
            is_close = trial.error < _BEHIND * leaders[name].error
            is_wanted = is_near and is_close and leaders[name].fits is False
        if not is_wanted:
            continue
        trial.test()
        is_near_miss = not trial.fits and trial.excess < _NEAR_MISS and least == math.inf
        if is_near_miss and (other := trial.through_other_camera()):
            other.test()
            trials.append(trial := other)
        if trial.fits:
            least, leaders[name] = min(least, trial.error), trial
    while True:
        _score(trials)  # the further samples have changed the errors, and perhaps the leader
        if (first := min(trials, key=lambda trial: trial.error)).p_value is not None:
            return
        first.test()


def _best_of_each(trials: list[Trial]) -> list[Trial]:
    """The first trial of each model."""
    first: dict[str, Trial] = {}
    for trial in trials:
        first.setdefault(trial.family.name, trial)
    return list(first.values())
