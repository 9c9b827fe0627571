"""What a texture fit returns."""

import json
import shlex
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Size
from leafmosaic._shared.estimate import Estimate
from leafmosaic.inference.textures.intervals import Interval
from leafmosaic.io.intake import Tally


@dataclass(frozen=True)
class ModelFit:
    """One model, fitted to a texture."""

    model: str
    parameters: dict[str, Any]
    """Keys for `sample` and `leafmosaic generate`."""
    estimates: dict[str, Interval]
    """The keys of its geometry, with intervals or bounds that hold if the model is right."""
    error: float
    """Root-mean-square discrepancy from the texture, in standard errors: about 1 if it fits."""
    variogram: Array = field(repr=False)
    p_value: float
    """The share of its own simulated sets that lie as far from it. NaN if it was not tested."""
    fits: bool | None
    """None if it was too far down the ranking to be tested."""
    blur: float
    noise: float
    """The standard deviations of the camera's Gaussian blur, and of the noise."""
    draw: Callable[[Size, np.random.Generator], Array] = field(repr=False)
    """Gives a sample in the texture's units, with that blur and noise."""

    def command(self, *arguments: str) -> str:
        """The shell command that generates this model, with `arguments` at its end."""
        keys = (
            f"model.{key}={json.dumps(value, separators=(',', ':')).strip(chr(34))}"
            for key, value in self.parameters.items()
        )
        return shlex.join(["leafmosaic", "generate", f"model={self.model}", *keys, *arguments])


@dataclass(frozen=True)
class TextureFit:
    """Every model, fitted to a texture."""

    ranking: list[ModelFit]
    """Those that fit come first, and then the least error."""
    objection: str | None
    """Why none of them fits, or None if the best does."""
    largest_error: float
    """About the error at which the best model would cease to fit."""
    rivals: list[str]
    """The other models that fit nearly as well as the best."""
    read: Tally
    """The counts of images used, masked pixels and skipped files, and the encodings applied."""
    example: Array = field(repr=False)
    """The first image, or a piece of it."""
    lags: Array = field(repr=False)
    variogram: Estimate = field(repr=False)
    """Half the mean squared difference at `lags`, over all directions."""

    @property
    def best(self) -> ModelFit:
        return self.ranking[0]

    @property
    def fits(self) -> bool:
        return self.objection is None
