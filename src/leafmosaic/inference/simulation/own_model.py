"""A user's model with its free keys, which `_fit_` names in its YAML file."""

import inspect
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from leafmosaic._shared import catalog
from leafmosaic._shared.code import locate
from leafmosaic._shared.errors import InputError, brief, suggestion
from leafmosaic._shared.parameters import TARGET
from leafmosaic.inference.simulation.search import Key
from leafmosaic.models.base import Sampler

ENTRY = "_fit_"
_WIDE = 4
"""A positive range whose ends differ by this factor is searched in the logarithm."""
_NEAR_ZERO = 0.02
"""A range from 0 is too, down to about this share of it."""
_LARGEST = 1e100
_BOUNDS = ("greater_than", "less_than")
_OF_NUMBERS = (*_BOUNDS, "int_from_float", "multiple_of", "value_error", "assertion_error")
"""The faults that a key may find with a number, though it takes others."""


class FreeKey(Key):
    """Its unit is its whole range."""

    whole: bool
    offset: float
    """It is added before the logarithm is taken, so that a range may start at 0."""

    @classmethod
    def between(cls, low: float, high: float, *, whole: bool) -> "FreeKey":
        offset = _NEAR_ZERO * high if low == 0 else 0.0
        log = low >= 0 and high >= _WIDE * low
        unit = math.log(high + offset) - math.log(low + offset) if log else high - low
        return cls(unit=unit, range=(low, high), log=log, whole=whole, offset=offset)

    def place(self, value: float) -> float:
        return super().place(value + self.offset)

    def value(self, place: float) -> float:
        return super().value(place) - self.offset

    def setting(self, place: float) -> float:
        """The value that the model is given."""
        value = self.value(place)
        for end, sign in zip(self.range, (-1, 1), strict=True):
            value = end if sign * (place - self.place(end)) > -1e-12 else value
        return round(value) if self.whole else value


@dataclass(frozen=True)
class OwnModel:
    name: str
    kind: type[Sampler]
    values: dict[str, Any]
    """Of the keys, as the file or the instance gives them."""
    free: dict[str, FreeKey]
    folders: tuple[Path, ...]
    """The folders of config that `generate` needs. Without any, the model has no file."""

    @classmethod
    def named(cls, name: str, ranges: Any = None) -> "OwnModel":
        """`ranges` replaces those of its file."""
        keys, path = catalog.defaults("model", name), catalog.file_of("model", name)
        kind = _sampler(locate(keys[TARGET]))
        values = {key: value for key, value in keys.items() if not key.startswith("_")}
        where = "free" if ranges is not None else f"{path}: {ENTRY}"
        if (ranges := keys.get(ENTRY) if ranges is None else ranges) is None:
            raise InputError(
                f"{name} cannot be fitted until {path} names the free keys and their ranges. "
                f"Add a line such as '{ENTRY}: {_example(kind, values)}'"
            )
        free = _free_keys(kind, values, ranges, where)
        for key in free.keys() - values.keys():
            raise InputError(
                f"{path} must also give {key} a value, as in '{key}: {ranges[key][0]}'"
            )
        return cls(name, kind, values, free, tuple(catalog.config_dirs()))

    @classmethod
    def given(cls, model: Any, ranges: Any) -> "OwnModel":
        """From a subclass of Sampler, or an instance."""
        values = dict(model) if isinstance(model, Sampler) else {}
        kind = _sampler(type(model) if isinstance(model, Sampler) else model)
        if ranges is None:
            raise InputError(
                f"{kind.__name__} needs its free keys and their ranges, as in "
                "free={'KEY': (LOW, HIGH)}"
            )
        return cls(kind.__name__, kind, values, _free_keys(kind, values, ranges, "free"), ())

    def guess(self) -> list[float] | None:
        """The places of the free keys' present values, if all lie in their ranges."""
        pairs: list[tuple[FreeKey, Any]] = [
            (key, self.values.get(name)) for name, key in self.free.items()
        ]
        places = [k.place(v) for k, v in pairs if _is_number(v) and k.range[0] <= v <= k.range[1]]
        return places if len(places) == len(pairs) else None

    def at(self, settings: Mapping[str, float]) -> Sampler:
        try:
            return self.kind.checked(self.values | dict(settings), "model")
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"a validator of {self.kind.__name__} raised {error!r}") from error


def _sampler(kind: Any) -> type[Sampler]:
    if not (isinstance(kind, type) and issubclass(kind, Sampler)):
        raise InputError(f"{brief(kind)} is neither a model's name nor a subclass of Sampler")
    if inspect.isabstract(kind):
        raise InputError(f"{kind.__name__} needs a method `sample`")
    return kind


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < _LARGEST


def _faults(kind: type[Sampler], values: dict[str, Any], key: str, value: float) -> dict[str, str]:
    """What the declaration of `key` says against `value`, by pydantic's types of error."""
    try:
        kind.model_validate(values | {key: value})
    except ValidationError as error:
        return {each["type"]: each["msg"] for each in error.errors() if each["loc"][:1] == (key,)}
    except Exception:  # a user's validator may raise anything, which the search reports
        return {}
    return {}


def _example(kind: type[Sampler], values: dict[str, Any]) -> str:
    """Ranges about the present values of the first few keys, as far as the class allows them."""
    ranges = []
    for key, value in values.items():
        if _is_number(value) and value > 0:
            ends = [value / 4, value * 4]
            if "int_from_float" in _faults(kind, values, key, 1.5):
                ends = [math.ceil(end) for end in ends]
            low, high = (value if _faults(kind, values, key, end) else end for end in ends)
            ranges += [f"{key}: [{low:g}, {high:g}]"] * (low < high)
    return f"{{{', '.join(ranges[:3]) or 'KEY: [LOW, HIGH]'}}}"


def _free_keys(
    kind: type[Sampler], values: dict[str, Any], ranges: Any, where: str
) -> dict[str, FreeKey]:
    if not isinstance(ranges, Mapping):
        raise InputError(f"{where} must give each key a range, as in {_example(kind, values)}")
    free = {}
    for key, ends in ranges.items():
        if key not in kind.model_fields:
            hint = suggestion(str(key), kind.model_fields)
            raise InputError(f"{where}: {kind.__name__} has no key '{key}'. {hint}")
        free[key] = _free_key(kind, values, key, ends, f"{where}: the range {brief(ends)} of {key}")
    return free


def _free_key(
    kind: type[Sampler], values: dict[str, Any], key: str, ends: Any, subject: str
) -> FreeKey:
    if not (isinstance(ends, list | tuple) and len(ends) == 2 and all(map(_is_number, ends))):
        raise InputError(f"{subject} must be two finite numbers, [low, high]")
    low, high = ends
    if low >= high:
        remedy = f"write [{high}, {low}]" if low > high else "leave out a key that is fixed"
        raise InputError(f"{subject} must rise: {remedy}")
    between = _faults(kind, values, key, math.floor((low + high) / 2) + 0.5)
    is_whole = "int_from_float" in between
    for end in ends:
        faults = _faults(kind, values, key, end)
        for name, message in faults.items():
            if name.startswith(_BOUNDS):
                must = message.replace("Input should", "must")
                raise InputError(f"{subject} is out of bounds: {key} {must}")
        if "int_from_float" in faults:
            raise InputError(f"{subject} must be whole numbers, as {key} is one")
    if between and not any(name.startswith(_OF_NUMBERS) for name in between):
        raise InputError(
            f"{subject} cannot be searched, as {key} is not a number that varies freely"
        )
    return FreeKey.between(low, high, whole=is_whole)
