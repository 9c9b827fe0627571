"""Ranks the models on a texture, and tests the leading ones.

Each model's lengths come from the variogram and its grey levels from the moments. The variogram
can hardly tell the models apart, so each is then sampled, and ranked on the features of its edges.
A leading model fits unless the texture lies further from it than sets of its own samples do.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

from leafmosaic._shared.streams import stream
from leafmosaic.inference.cascade_fit.ranking import with_cascade
from leafmosaic.inference.results import TextureFit
from leafmosaic.inference.simulation.ranking import OwnCandidate, OwnModels
from leafmosaic.inference.textures import discrepancies, families
from leafmosaic.inference.textures.candidate import Candidate
from leafmosaic.inference.textures.fields import Cascade, PowerSpectrum, Process
from leafmosaic.inference.textures.levels import MOST_EXACT
from leafmosaic.inference.textures.notes import notes
from leafmosaic.inference.textures.settings import FitSettings
from leafmosaic.inference.textures.texture import Pieces, Texture
from leafmosaic.io.intake import Intake
from leafmosaic.io.levels import withdraw_notes_on_zeros
from leafmosaic.theory.cells import CELLS

_BEHIND = 2.0
"""A model is far behind another if its error is this many times as large."""
_DOUBT = 1.3
"""Unresolved leaves wait for their turn as if their error were this many times as large."""
_NEAR_MISS = 5.0
"""In multiples of the largest discrepancy that passes."""
_SMALL = 8.0
"""Below this correlation length in pixels, the wrong camera may miss by any amount."""

Ranked = TypeVar("Ranked", bound=Candidate | OwnCandidate)


def rank_models(
    intake: Intake, settings: FitSettings, seed: int, own: OwnModels | None = None
) -> TextureFit:
    """Fit every family to samples of one texture."""
    intake.most_stored_levels = MOST_EXACT
    samples, again = itertools.tee(own.watching(intake) if own else intake.samples())
    pieces = Pieces.cut(samples, settings)
    if pieces.exact:
        withdraw_notes_on_zeros(intake.tally)
    texture = Texture(pieces, settings)
    if shipped := list(_candidates(texture, seed)):
        _test_leaders(shipped, settings)
    candidates: list[Candidate | OwnCandidate] = [*shipped]
    if own:
        candidates += own.candidates(texture, seed)
        _score(candidates)
    candidates.sort(key=_place)
    order = _best_of_each(candidates)
    order[1:] = sorted(order[1:], key=lambda candidate: (not candidate.fits, candidate.error))
    best, ranking = order[0], [candidate.result() for candidate in order]
    near = math.hypot(best.error, settings.rival_margin)
    variogram = texture.variogram
    fit = TextureFit(
        ranking=ranking,
        objection=best.objection,
        largest_error=settings.largest_error or best.error / math.sqrt(best.excess),
        rivals=[each.model for each in ranking[1:] if each.fits and each.error < near],
        read=intake.tally,
        example=pieces.arrays[0].astype(float) * pieces.deviation + pieces.mean,
        lags=texture.fitter.radii,
        variogram=(variogram * pieces.deviation**2).within(0),
        notes=[
            *intake.tally.notes,
            *notes(texture, [c for c in order if isinstance(c, Candidate)]),
        ],
    )
    tested = [c.features for c in candidates if c.texture is texture and c.p_value is not None]
    return with_cascade(fit, list(itertools.islice(again, pieces.images)), texture, tested, seed)


def _place(candidate: Candidate | OwnCandidate) -> tuple[bool, bool, bool, float]:
    """If none fits, the nearest is still one that keeps a binary texture binary."""
    is_too_smooth = isinstance(candidate, Candidate) and candidate.is_too_smooth
    return not candidate.fits, is_too_smooth, candidate.p_value is None, candidate.error


def _candidates(texture: Texture, seed: int) -> Iterator[Candidate]:
    pieces, settings = texture.pieces, texture.settings
    every = [  # its place in this list seeds a family, so a new one goes last
        *map(families.Cells, CELLS),
        families.UprightSquares("checkerboard"),
        *(families.Disks("bombing", colour) for colour in (0, 1)),
        families.Leaves("dead_leaves"),
        families.FineLeaves("dead_leaves"),
        families.NaturalLeaves("dead_leaves"),
        PowerSpectrum("gaussian", max(texture.shape)),
        *(Process("gaussian_process", power) for power in (1, 2)),
        Cascade("cascade", of_light=pieces.logarithms is not None),
    ]
    for index, family in enumerate(every):
        has_own_greys = isinstance(family, families.NaturalLeaves)
        if family.name not in settings.models or (has_own_greys and pieces.exact):
            continue
        seen = texture
        if isinstance(family, Cascade) and pieces.logarithms:
            seen = Texture(pieces.logarithms, settings)
        yield Candidate(seen, family, stream(seed, "fit", index))


def _score(candidates: Sequence[Candidate | OwnCandidate]) -> None:
    """Set the errors. A cascade of light has a texture of its own, and so its own covariance."""
    for texture in dict.fromkeys(candidate.texture for candidate in candidates):
        own = {
            candidate: candidate.features
            for candidate in candidates
            if candidate.texture is texture
        }
        tested = [features for candidate, features in own.items() if candidate.p_value is not None]
        every, tolerance = list(own.values()), texture.settings.tolerance
        errors = discrepancies.errors(texture.features, every, tested or every, tolerance)
        for candidate, error in zip(own, errors, strict=True):
            candidate.error = float(error)


def _turn(candidate: Candidate) -> float:
    """Leaves that come out near a pixel are likelier to be finer still, so those go first."""
    if candidate.is_too_smooth:
        return math.inf
    is_unresolved = type(candidate.family) is families.Leaves and candidate.fit.lengths[0] < 1.5
    return 0.0 if candidate.is_noise else candidate.error * (_DOUBT if is_unresolved else 1)


def _test_leaders(candidates: list[Candidate], settings: FitSettings) -> None:
    """Test the leading models in turn. Once one has passed, those far behind it are spared."""
    _score(candidates)
    order = sorted(candidates, key=_turn)
    leaders = {candidate.family.name: candidate for candidate in _best_of_each(order)}
    finalists, least = list(leaders)[: settings.finalists], math.inf
    if order[0].texture.is_coarse() or order[0].estimator.is_sparse:  # the ranks then say little
        finalists += [name for name in leaders if _turn(leaders[name]) < _BEHIND * order[0].error]
    is_all = settings.finalists >= len(leaders)
    for candidate in order:
        name, is_near = candidate.family.name, candidate.error < _BEHIND * least
        if candidate is leaders[name]:
            is_finalist = name in finalists or candidate.texture is not candidates[0].texture
            is_wanted = is_finalist and (is_near or is_all)
        else:  # another form of a model that has failed, such as an upright checkerboard
            is_close = candidate.error < _BEHIND * leaders[name].error
            is_open = leaders[name].fits is False or (leaders[name].fits and name == "bombing")
            is_wanted = bool(is_near and is_close and is_open)
        if not is_wanted:
            continue
        candidate.test()
        is_near_miss = candidate.excess < _NEAR_MISS and least == math.inf
        is_small = candidate.family.has_edges and 0 < candidate.texture.length < _SMALL
        may_be_camera = not candidate.fits and (is_near_miss or (is_small and is_near))
        if may_be_camera and (other := candidate.through_other_camera()):
            other.test()
            candidates.append(candidate := other)
        if candidate.fits:
            if leaders[name].fits and leaders[name] is not candidate:
                candidate.twin, leaders[name].twin = leaders[name], candidate
            least, leaders[name] = min(least, candidate.error), candidate
    while True:
        _score(candidates)  # the further samples have changed the errors, and perhaps the leader
        first = min(candidates, key=lambda candidate: (candidate.is_too_smooth, candidate.error))
        if first.p_value is not None:
            return
        first.test()


def _best_of_each(candidates: list[Ranked]) -> list[Ranked]:
    """The first candidate of each model."""
    first: dict[str, Ranked] = {}
    for candidate in candidates:
        first.setdefault(candidate.family.name, candidate)
    return list(first.values())
