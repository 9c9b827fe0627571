"""The settings of a cascade's fit, whose meanings and defaults are in config/cascade_fit.yaml."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field

from leafmosaic._shared.parameters import Count, Parameters, Positive
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.models.cascade import KernelName, LawName

Side = Annotated[int, Field(ge=63)]


class CascadeSettings(Parameters):
    laws: Annotated[tuple[LawName, ...], Field(min_length=1)]
    kernels: Annotated[tuple[KernelName, ...], Field(min_length=1)]
    piece: tuple[Side, Side, Side]
    pixels: Count
    weight_samples: Annotated[int, Field(ge=16)]
    test_samples: Annotated[int, Field(ge=64)]
    rounds: Count
    dry_samples: Count
    match_samples: Count
    tolerance: Positive
    dry_tolerance: Positive

    @classmethod
    def with_defaults(cls, values: Mapping[str, Any]) -> Self:
        return cls.checked(read_yaml(CONFIG / "cascade_fit.yaml") | dict(values), "cascade")
