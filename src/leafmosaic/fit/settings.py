"""The settings of a texture fit, whose meanings and defaults are in config/fit.yaml."""

from typing import Annotated, Any, Literal

from pydantic import Field

from leafmosaic.parameters import Count, Parameters, Positive, Probability
from leafmosaic.resources import CONFIG, read_yaml

SMALLEST_SIDE = 32


class FitSettings(Parameters):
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
    largest_error: Positive
    rival_margin: Positive
    least_structure: Probability

    @classmethod
    def with_defaults(cls, values: dict[str, Any]) -> "FitSettings":
        return cls.checked(read_yaml(CONFIG / "fit.yaml")["fit"] | values, "fit")
