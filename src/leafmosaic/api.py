"""The Python interface: sample, measure, fit and theory, with arrays in and out."""

import math
import operator
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np

from leafmosaic import catalog, streams
from leafmosaic.arrays import Array, Size
from leafmosaic.errors import InputError, suggestion
from leafmosaic.estimate import Estimate
from leafmosaic.fit import survey
from leafmosaic.fit.ranking import TextureFit
from leafmosaic.io.images import only_frame
from leafmosaic.io.intake import Images, Intake, Tally
from leafmosaic.limits import PIXELS, require_within
from leafmosaic.measure.base import Statistic
from leafmosaic.models.base import Sampler
from leafmosaic.parameters import locate
from leafmosaic.resources import CONFIG, read_yaml

Encoding = Literal["auto", "linear", "srgb", "log"]
Random = int | np.random.Generator | None
Extent = int | Sequence[int] | None

_STACKED_PIXELS = 16 * PIXELS


@overload
def sample(
    model: str,
    size: Extent = None,
    *,
    count: int | None = None,
    labels: Literal[False] = False,
    rng: Random = None,
    **parameters: Any,
) -> Array: ...


@overload
def sample(
    model: str,
    size: Extent = None,
    *,
    count: int | None = None,
    labels: Literal[True],
    rng: Random = None,
    **parameters: Any,
) -> tuple[Array, Array]: ...


def sample(
    model: str,
    size: Extent = None,
    *,
    count: int | None = None,
    labels: bool = False,
    rng: Random = None,
    **parameters: Any,
) -> Array | tuple[Array, Array]:
    """Draw a float32 image of a model, or a stack of `count` of them.

    `model` and `parameters` are the names and keys that `leafmosaic generate` takes, and `size` is
    a side or (rows, columns). With `labels`, the leaf, cell or bomb at each pixel's centre comes
    too. An integer `rng` gives the same images as `seed=` does on the command line.
    """
    sampler, frame = _model(model, size, parameters)
    if labels and not sampler.has_labels:
        raise InputError(f"labels: model={model} has no leaves, cells or bombs")
    seed, total = _seed(rng), 1 if count is None else _whole(count, "count", least=1)
    pixels = total * math.prod(frame)
    require_within(pixels, _STACKED_PIXELS, "pixels in one stack", "lower count or size")
    stacks: dict[str, Array] = {}
    for index in range(total):
        drawn = sampler.sample(frame, streams.stream(seed, streams.GENERIC, index), labels=labels)
        for key, dtype in [("image", np.float32), ("labels", np.int32)][: 2 if labels else 1]:
            if not index:
                stacks[key] = np.empty((total, *drawn[key].shape), dtype)
            stacks[key][index] = drawn[key]
    arrays = [stack[0] if count is None else stack for stack in stacks.values()]
    return (arrays[0], arrays[1]) if labels else arrays[0]


class Measurement(dict[str, Estimate]):
    """Quantities by name."""

    read: Tally
    """The counts of images, masked pixels and skipped files, and the encodings applied."""


def measure_images(
    images: Images, *, encoding: Encoding = "auto", **settings: Mapping[str, Any]
) -> Measurement:
    """Measure the papers' statistics, pooled over images of any sizes.

    `images` is a file, a folder, an image or a stack, or an iterable of them, which is read one
    image at a time. A keyword changes a statistic: `spectrum={"fit_range": (0.01, 0.1)}`.
    """
    statistics = survey.usual_statistics()
    for name, values in settings.items():
        if name not in statistics:
            known = [*statistics, "encoding"]
            raise InputError(f"unknown statistic '{name}'. {suggestion(name, known)}")
        if not isinstance(values, Mapping):
            raise InputError(f"{name}={values!r}: must be a dict of keys and values")
        statistics[name] = catalog.statistic(name, **_plain(values))
    intake = Intake(images, encoding)
    found = Measurement(survey.quantities(survey.survey(intake.samples(), statistics)))
    found.read = intake.tally
    return found


def fit_texture(
    images: Images, *, encoding: Encoding = "auto", rng: Random = None, **settings: Any
) -> TextureFit:
    """Rank the cell models, bombing and dead leaves on samples of one texture.

    `images` is as for `measure_images`. `rng` draws the samples that the texture is compared with,
    and `settings` replace those of config/fit.yaml.
    """
    from leafmosaic.fit.selection import rank_models
    from leafmosaic.fit.settings import SMALLEST_SIDE, FitSettings

    checked, seed = FitSettings.with_defaults(_plain(settings)), _seed(rng)
    return rank_models(Intake(images, encoding, SMALLEST_SIDE), checked, seed)


def predict(model: str, size: Extent = None, **parameters: Any) -> dict[str, float]:
    """What theory gives for a model, by the names that `measure_images` and sweeps use."""
    sampler, frame = _model(model, size, parameters)
    keys = catalog.defaults("model", model)
    if not keys.get("_theory_"):
        raise InputError(f"model={model} has no theory to predict from")
    theory = locate(keys["_theory_"])
    statistics: dict[str, Statistic] = {name: catalog.statistic(name) for name in keys["_sweep_"]}
    values = theory(sampler, frame, statistics)
    return {name: float(value) for name, value in values.items()}


def read_image(path: str | os.PathLike[str], *, encoding: Encoding = "auto") -> Array:
    """A file's picture as it is measured: grey float32, NaN where masked, light as log-contrast."""
    return only_frame(Path(path)).sample(encoding)["image"]


def _model(name: str, size: Extent, parameters: Mapping[str, Any]) -> tuple[Sampler, Size]:
    if "seed" in parameters:
        raise InputError("unknown key 'seed'. In Python it is given as rng=")
    sampler = catalog.model(name, _plain(parameters))
    given: Any = read_yaml(CONFIG / "config.yaml")["size"] if size is None else size
    if np.ndim(given) == 0:
        return sampler, sampler.frame(_whole(given, "size", least=1))
    return sampler, sampler.frame([_whole(side, "size", least=1) for side in given])


def _plain(values: Mapping[str, Any]) -> dict[str, Any]:
    """Arrays and paths as the lists and text that a config would hold."""

    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray | np.generic):
            return value.tolist()
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        return os.fspath(value) if isinstance(value, os.PathLike) else value

    return {key: plain(value) for key, value in values.items()}


def _whole(value: Any, key: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{key}={value!r}: must be a whole number, {least} or more")
    return operator.index(value)


def _seed(rng: Random) -> int:
    if rng is None or isinstance(rng, np.random.Generator):
        return int(np.random.default_rng(rng).integers(2**63))
    if not isinstance(rng, int | np.integer):
        raise InputError(f"rng={rng!r}: must be a seed, a numpy Generator or None")
    return _whole(rng, "rng", least=0)
