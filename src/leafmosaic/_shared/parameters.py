"""The base of everything that is configured: validated, frozen, and able to pass through JSON."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator

from leafmosaic._shared.code import current_name, locate
from leafmosaic._shared.errors import InputError, brief, suggestion

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Probability = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(gt=0)]

TARGET = "_target_"


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError(f"{list(ends)} must be [low, high]")
    return ends


Range = Annotated[tuple[Count, Count], AfterValidator(_rising)]
AS_SHIPPED = "as shipped"
"""A context in which a slow check may be left to the step that uses the values."""


class Parameters(BaseModel):
    """Fields are declared here; their defaults live in config/."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_strays(cls, values: Any) -> Any:
        for key, value in values.items() if isinstance(values, Mapping) else ():
            if key not in cls.model_fields:
                raise ValueError(f"unknown key '{key}'. {suggestion(str(key), cls.model_fields)}")
            if isinstance(value, bool) and "bool" not in str(cls.model_fields[key].annotation):
                raise ValueError(f"{key} cannot be {str(value).lower()}")
        return values

    @classmethod
    def checked(cls, values: Mapping[str, Any], where: str = "", context: Any = None) -> Self:
        """Validate `values`, naming the key at fault as it is spelt below `where`."""
        try:
            return cls.model_validate(values, context=context)
        except ValidationError as error:
            raise InputError(_explain(error, where)) from None

    def spec(self) -> dict[str, Any]:
        """This object as JSON data, from which `from_spec` rebuilds it."""
        kind = type(self)
        return {TARGET: f"{kind.__module__}.{kind.__name__}", **self.model_dump(mode="json")}

    def has_spec(self, stored: Mapping[str, Any]) -> bool:
        """Whether a stored `spec` is this object's, though its class may have moved since."""
        return {**stored, TARGET: current_name(stored[TARGET])} == self.spec()


def _explain(error: ValidationError, where: str) -> str:
    own = [e for e in error.errors() if e["loc"][:1] == error.errors()[0]["loc"][:1]]
    first = min(own, key=lambda e: e["type"].endswith("_type"))  # of a union, the type meant
    # Pydantic adds the members of a union to the location; keys are plain lower-case names.
    parts = [p for p in map(str, first["loc"]) if p.isidentifier() and p.islower()]
    key = ".".join(filter(None, [where, *(p for p in parts if p not in ("int", "float", "str"))]))
    if first["type"] == "value_error":
        return ": ".join(filter(None, [key, str(first["ctx"]["error"])]))
    if first["type"] == "missing":
        return f"{key}: a value is needed"
    return f"{key}={brief(first['input'])}: {first['msg'].replace('Input should', 'must')}"


def from_spec(spec: Mapping[str, Any], where: str = "", context: Any = None) -> Any:
    """Build the `Parameters` that `spec` names. Keys like `_this_` are not parameters."""
    values = {key: value for key, value in spec.items() if not key.startswith("_")}
    kind = locate(spec[TARGET])
    if not (isinstance(kind, type) and issubclass(kind, Parameters)):
        raise InputError(f"{spec[TARGET]} is not a subclass of leafmosaic.Sampler or Statistic")
    return kind.checked(values, where, context)
