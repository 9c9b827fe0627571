"""Puts a user's own models into the ranking of a texture, beside the shipped ones."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.batches import add_up
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.resources import CONFIG
from leafmosaic._shared.streams import stream
from leafmosaic.inference.results import ModelFit
from leafmosaic.inference.simulation.clouds import OwnSettings
from leafmosaic.inference.simulation.fitting import OwnFit
from leafmosaic.inference.simulation.own_model import ENTRY, OwnModel
from leafmosaic.inference.simulation.simulator import Observed
from leafmosaic.inference.textures import discrepancies
from leafmosaic.inference.textures.settings import FitSettings
from leafmosaic.inference.textures.texture import Texture
from leafmosaic.io.frame import from_srgb
from leafmosaic.io.intake import Intake
from leafmosaic.statistics.rings import ring_variogram

_ROUNDS = 3
"""Of the samples whose edges rank the model."""
_LIGHT = {"srgb", "linear", "profile"}

Conversion = Callable[[Array], Array]


@dataclass(frozen=True)
class OwnModelFit(ModelFit):
    folders: tuple[Path, ...] = ()

    def command(self, *arguments: str) -> str:
        if not self.folders:
            raise InputError(
                f"{self.model} was given as a class, and a command needs its YAML file"
            )
        flags = [word for folder in self.folders for word in ("--config-dir", str(folder))]
        return super().command(*flags, *arguments)


class OwnCandidate:
    """It is fitted and tested on features of its own, and ranked on those of all the models."""

    def __init__(
        self, texture: Texture, fit: OwnFit, to_texture: Conversion, rng: np.random.Generator
    ) -> None:
        self.texture, self._fit, self.family = texture, fit, fit.model
        self._to_texture = to_texture
        self.error, self.p_value, self.excess = math.nan, fit.p_value, fit.excess
        count, rings = len(discrepancies.ROUND), texture.batches.statistic
        samples = np.array([self._draw(texture.shape, rng) for _ in range(_ROUNDS * count)])
        sums = add_up(ring_variogram(sample, rings) for sample in samples[:count])
        self._variogram = sums["halves"] / np.maximum(sums["pairs"], 1)
        samples = (samples - np.nanmean(samples)) / np.nanstd(samples)
        self.features = discrepancies.Features.of([self._tiles(each, rng) for each in samples])

    def _draw(self, size: Size, rng: np.random.Generator) -> Array:
        return self._to_texture(self._fit.draw(size, rng))

    def _tiles(self, sample: Array, rng: np.random.Generator) -> Array:
        side = self.texture.sample_side(math.inf)
        top, left = (rng.integers(length - side + 1) for length in sample.shape)
        square = np.nan_to_num(sample[top : top + side, left : left + side])
        if masks := self.texture.masks(side):
            square = np.where(masks[rng.integers(len(masks))], np.nan, square)
        return self.texture.edges.measure(square)

    @property
    def objection(self) -> str | None:
        settings = self.texture.settings
        if (largest := settings.largest_error) is not None:
            too_large = f"the least error, {self.error:.3g}, is above {largest:g}"
            return too_large if self.error > largest else None
        too_far = (
            f"the texture lies further from {self.family.name}, with its keys fitted, than "
            f"{100 * (1 - settings.significance):g}% of its own simulated sets do"
        )
        return too_far if self.p_value < settings.significance else None

    @property
    def fits(self) -> bool:
        return self.objection is None

    def result(self) -> ModelFit:
        return OwnModelFit(
            model=self.family.name,
            parameters=self._fit.parameters,
            estimates=dict(self._fit.estimates),
            error=self.error,
            variogram=self._variogram,
            p_value=self.p_value,
            fits=self.fits,
            blur=0.0,
            noise=0.0,
            draw=self._draw,
            folders=self.family.folders,
        )


class OwnModels:
    """The user's models in one fit. They need whole images, so they watch those being read."""

    def __init__(self, models: list[OwnModel], settings: OwnSettings) -> None:
        self._models, self._settings = models, settings
        self._measured, self._pixels = Observed(settings.side), Observed(settings.side)

    def watching(self, intake: Intake) -> Iterator[Sample]:
        self._read = read = intake.tally
        for frame, sample in intake.pictures():
            self._measured.add(sample["image"])
            self._measured.is_log_contrast = bool(_LIGHT & read.encodings.keys())
            if read.encodings.keys() <= _LIGHT:
                masked = np.isnan(sample["image"]) & ~sample.get("black", np.False_)
                self._pixels.add(np.where(masked, np.nan, frame.sample("log")["image"]))
            yield sample

    def candidates(self, texture: Texture, seed: int) -> Iterator[OwnCandidate]:
        for model in self._models:
            fit = self._fit(model, texture.settings.significance, seed)
            to_texture: Conversion = np.asarray
            if fit.observed is self._pixels:
                to_texture = self._as_log_contrast
                self._read.note(
                    f"{model.name} is compared with the pixel values, on a scale where white is 1, "
                    "and not with their log-contrast."
                )
            for note in fit.notes():
                self._read.note(note)
            yield OwnCandidate(texture, fit, to_texture, stream(seed, "own rank", 0))

    def _fit(self, model: OwnModel, significance: float, seed: int) -> OwnFit:
        """Against light, a model may give either pixel values or, in grey, log-contrast."""
        fits = []
        if len(self._pixels.sizes) == len(self._measured.sizes):
            fits.append(OwnFit(model, self._pixels, self._settings, significance, seed))
        if not (fits and fits[0].is_colour):
            fits.append(OwnFit(model, self._measured, self._settings, significance, seed))
        return min(
            fits, key=lambda f: (f.is_rejected, f.is_rescaled and not f.is_rejected, f.excess)
        )

    def _as_log_contrast(self, pixels: Array) -> Array:
        darkest = min(each[each > 0].min(initial=1) for each in self._pixels.middles)
        pixels = pixels.clip(darkest)
        logarithms = np.log(pixels if "linear" in self._read.encodings else from_srgb(pixels))
        return logarithms - np.nanmean(logarithms)


def chosen(
    values: dict[str, Any],
    *,
    has_folders: bool,
    free: Any = None,
    search: Mapping[str, Any] | None = None,
) -> tuple[FitSettings, OwnModels | None]:
    """The settings for the shipped models among `values["models"]`, and the user's own.

    If none is named and the fit `has_folders` of config, all of theirs that have free keys join.
    """
    usual = list(FitSettings.with_defaults({}).models)
    mine = [
        name for name, path in catalog.files("model").items() if not path.is_relative_to(CONFIG)
    ]
    if (models := values.get("models")) is None:
        ready = [name for name in mine if has_folders and ENTRY in catalog.defaults("model", name)]
        models = [*usual, *(ready or mine[:1] * has_folders)]  # one that is not ready says why
    if not isinstance(models, list | tuple) or not models:
        return FitSettings.with_defaults(values), None  # which refuses them
    shipped = []
    own: dict[str, OwnModel] = {}
    for model in models:
        if not isinstance(model, str):
            given = OwnModel.given(model, free)
            if own.setdefault(given.name, given) is not given:
                raise InputError(f"two of the models are {given.name}: fit them one at a time")
        elif model in mine:
            own[model] = OwnModel.named(model, free)
        elif model in catalog.names("model"):
            shipped.append(model)
        else:
            raise InputError(
                f"fit.models: {model} cannot be fitted. {suggestion(model, [*usual, *mine])} "
                "A model of your own needs its folder as --config-dir, or config_dir= in Python"
            )
    if not own and (free is not None or search is not None):
        raise InputError("free= and search= are for models of your own, and models= names none")
    settings = FitSettings.with_defaults(values | {"models": shipped or usual})
    found = OwnModels(list(own.values()), OwnSettings.with_defaults(search or {})) if own else None
    return settings.model_copy(update={"models": tuple(shipped)}), found
