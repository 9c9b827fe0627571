"""The settings of a texture fit, whose meanings and defaults are in config/fit.yaml."""

from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from leafmosaic._shared.errors import suggestion
from leafmosaic._shared.parameters import Count, Parameters, Positive, Probability
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.theory.cells import CELLS

SMALLEST_SIDE = 32
_MODELS = {*CELLS, "bombing", "dead_leaves", "gaussian", "gaussian_process", "cascade"}


class FitSettings(Parameters):
    models: Annotated[tuple[str, ...], Field(min_length=1)]
    pixels: Annotated[int, Field(ge=SMALLEST_SIDE**2)]
    piece: Annotated[int, Field(ge=2 * SMALLEST_SIDE)]
    batches: Count
    mean_filters: Annotated[tuple[Literal[1, 3, 5, 7, 9], ...], Field(min_length=1)]
    blocks_per_length: Positive
    smoothing: Positive
    tile: Annotated[int, Field(ge=16)]
    reach: Annotated[int, Field(ge=2)]
    rounds: Count
    finalists: Count
    tolerance: Positive
    significance: Annotated[float, Field(ge=0.001, le=0.5)]
    largest_error: Positive | None
    rival_margin: Positive
    least_structure: Probability
    cascade: dict[str, Any]

    @field_validator("models")
    @classmethod
    def _check_models(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        for name in set(names) - _MODELS:
            raise ValueError(f"{name} cannot be fitted. {suggestion(name, _MODELS)}")
        return names

    @classmethod
    def with_defaults(cls, values: dict[str, Any]) -> "FitSettings":
        return cls.checked(read_yaml(CONFIG / "fit.yaml")["fit"] | values, "fit")
