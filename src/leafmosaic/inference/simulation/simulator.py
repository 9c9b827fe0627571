"""Draws a user's model at the sizes of the data, and masks and measures it as the data were."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.streams import stream
from leafmosaic.inference.simulation.own_model import OwnModel
from leafmosaic.models import drawing
from leafmosaic.models.base import Sampler
from leafmosaic.statistics.pyramid_features import middle, pyramid_features

BLANK = "its images are constant"
_ATTEMPTS = 4
"""Blank images are skipped in the data, so a blank sample is drawn again, up to so many times."""


@dataclass
class Observed:
    """The images that a fit uses, each cut down to its middle."""

    side: int
    is_log_contrast: bool = False
    sizes: list[Size] = field(default_factory=list)
    middles: list[Array] = field(default_factory=list)

    def add(self, image: Array) -> None:
        self.sizes.append(image.shape)
        self.middles.append(middle(image, self.side).copy())


class Simulator:
    def __init__(self, model: OwnModel, observed: Observed, seed: int) -> None:
        self.model, self.observed, self._seed = model, observed, seed
        self._side = min(min(each.shape) for each in observed.middles)
        rows = [pyramid_features(each, self._side) for each in observed.middles]
        self._used = [k for k, row in enumerate(rows) if row is not None]
        if not self._used:
            raise InputError(f"the middle {observed.side} pixels of the images are blank or masked")
        data = np.array([rows[k] for k in self._used])
        self.unit = float(np.exp(data[:, 1].mean()))
        """The data's deviation, in which the mean is measured."""
        self.images, self.target = len(data), self._scaled(data.mean(axis=0))
        self.drawn = 0
        self.refusals: list[str] = []
        self.is_colour = False

    def _scaled(self, features: Array) -> Array:
        """Log-contrast has lost its mean."""
        features[0] = 0 if self.observed.is_log_contrast else features[0] / self.unit
        return features

    def settings(self, places: Iterable[float]) -> dict[str, float]:
        free = self.model.free.items()
        return {name: key.setting(at) for (name, key), at in zip(free, places, strict=True)}

    def grey(self, sampler: Sampler, size: Size, rng: np.random.Generator) -> Array:
        """One sample. Its channels are averaged, as are those of a user's pixel values."""
        if sampler.axes != 2:
            raise InputError(f"its samples have {sampler.axes} axes, and images have 2")
        with np.errstate(all="ignore"), drawing.blaming(sampler, "check_limits"):
            image = np.asarray(drawing.draw(sampler, sampler.frame(size), rng)["image"], np.float32)
        self.is_colour |= image.ndim == 3
        return image.mean(axis=2) if image.ndim == 3 else image

    def features(self, places: Iterable[float]) -> Array | None:
        """Of a new sample, or None if the model refuses these keys or draws only blank images."""
        index, settings = self.drawn, self.settings(places)
        self.drawn += 1
        like, rng = self._used[index % self.images], stream(self._seed, "own fit", index)
        masked = np.isnan(self.observed.middles[like])
        try:
            sampler = self.model.at(settings)
            for _ in range(_ATTEMPTS):
                image = self.grey(sampler, self.observed.sizes[like], rng)
                image = np.where(masked, np.nan, middle(image, self.observed.side))
                if (found := pyramid_features(image, self._side)) is not None:
                    return self._scaled(found)
            reason = BLANK
        except InputError as error:
            reason = str(error)
        keys = ", ".join(f"{name}={value:.4g}" for name, value in settings.items())
        self.refusals.append(f"with {keys}: {reason}" if keys else reason)
        return None

    def at_each(self, points: Array) -> tuple[Array, Array]:
        """The points that gave a sample, and a row of features for each."""
        found = [self.features(point) for point in points]
        rows = [row for row in found if row is not None]
        kept = np.array([row is not None for row in found])
        return points[kept], np.reshape(rows, (len(rows), len(self.target)))

    def at(self, places: Array, count: int) -> Array:
        return self.at_each(np.tile(places, (count, 1)))[1]

    def refusal(self) -> InputError:
        return InputError(
            f"{self.model.name} cannot be fitted, as {len(self.refusals)} of its {self.drawn} "
            f"samples failed, the first {'' if self.model.free else 'as '}{self.refusals[0]}"
        )
