"""Dead leaves whose leaves have parts: Lee's occlusion joined to Chainais's cascade."""

import math
from collections.abc import Mapping
from dataclasses import fields
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, model_validator

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Size
from leafmosaic._shared.bulk_random import fill_normal
from leafmosaic._shared.parameters import Count, Probability
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.geometry.leaves import leaves_per_layer
from leafmosaic.geometry.parts import OBJECT, PARENT
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.geometry.subpixels import centres, require_subpixels
from leafmosaic.models.base import SPREAD, Exponent, Sampler
from leafmosaic.models.colours import source
from leafmosaic.models.nested import camera, light
from leafmosaic.models.nested.scene import Layout, Scene, lay

_Radius = Annotated[float, Field(ge=0.05, le=1e6)]
_Amount = Annotated[float, Field(ge=0, le=8)]
_Aspect = Annotated[float, Field(ge=0.01, le=1)]
_Pull = Annotated[float, Field(gt=-1, lt=1)]
_BAND = 64
"""So many rows of pixels are exposed at a time, to stay in the cache."""
_MARGIN_STEP = 4
"""The margin is a multiple of this, so that a small change of blur leaves the scene alone."""


@cache
def fitted_defaults(*, colour: bool) -> dict[str, Any]:
    return read_yaml(CONFIG / "shared" / "nested_fitted.yaml")["colour" if colour else "grey"]


class NestedLeaves(Sampler):
    """Leaves filled with smaller leaves, which inherit light, contrast and direction."""

    has_labels: ClassVar[bool] = True
    further_maps: ClassVar[tuple[str, ...]] = ("parts", "depth")

    levels: Count
    r_min: _Radius
    r_max: _Radius
    exponent: Exponent
    part_radii: tuple[_Radius, ...]
    aspect: _Aspect
    cover: Annotated[float, Field(ge=0, le=20)]
    twigs: _Amount
    twig_aspect: _Aspect
    concavity: Annotated[float, Field(ge=0, lt=1)]
    stretch: Annotated[float, Field(ge=1, le=100)]
    upright: _Pull
    axial: _Pull
    object_step: _Amount
    steps: tuple[_Amount, ...]
    skew: Annotated[float, Field(ge=-1, le=1)]
    gain_spread: _Amount
    part_gain_spread: _Amount
    roughness_spread: _Amount
    plain: Probability
    sky: Annotated[float, Field(ge=-8, le=8)]
    shading: _Amount
    colours: source.Colours
    tint: _Amount
    supersample: Annotated[int, Field(ge=1, le=16)]
    camera: bool
    blur: _Amount
    defocus: Annotated[float, Field(ge=0, le=32)]
    hue_blur: _Amount
    far: Probability
    saturation: _Amount
    noise: _Amount
    labelled_level: Count

    @model_validator(mode="before")
    @classmethod
    def _take_fitted(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        fitted = fitted_defaults(colour=values.get("colours") is not None)
        return {**values, **{k: value for k, value in fitted.items() if values.get(k) is None}}

    @model_validator(mode="after")
    def _check_levels(self) -> Self:
        if self.r_min > self.r_max:
            raise ValueError(f"r_min={self.r_min:g} is above r_max={self.r_max:g}")
        if any(larger <= smaller for larger, smaller in pairwise(self.part_radii)):
            raise ValueError(f"part_radii={list(self.part_radii)} must fall")
        if self.levels > max(min(len(self.part_radii), len(self.steps) + 1), 1):
            raise ValueError(
                f"levels={self.levels} needs {self.levels} part_radii and {self.levels - 1} steps"
            )
        return self

    def _own(self, kind: Any, **given: Any) -> Any:
        names = (field.name for field in fields(kind) if field.name not in given)
        return kind(**{name: getattr(self, name) for name in names}, **given)

    @property
    def layout(self) -> Layout:
        bands = tuple((low, high) for high, low in pairwise(self.part_radii[: self.levels]))
        objects = PowerLaw(self.r_min, self.r_max, self.exponent)
        return self._own(Layout, objects=objects, bands=bands)

    @property
    def lighting(self) -> light.Lighting:
        return self._own(light.Lighting)

    @property
    def _reach(self) -> int:
        """The pixels on each side that the camera draws on."""
        blurs = (self.blur, self.defocus, self.hue_blur * (self.colours is not None))
        return sum(map(camera.reach, blurs)) * self.camera

    @property
    def margin(self) -> int:
        return -(-self._reach // _MARGIN_STEP) * _MARGIN_STEP

    def window(self, size: Size) -> Size:
        return tuple((side + 2 * self.margin) * self.supersample for side in size)

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        colours = self.draw_colours(rng)
        scene = lay(self.layout, self.window(size), rng)
        image = self.photograph(scene, colours, rng)
        return {"image": image, **self._maps(scene)} if labels else {"image": image}

    def draw_colours(self, rng: np.random.Generator) -> Array | None:
        """The log-light of the colours that one image chooses from."""
        if self.colours is None:
            return None
        return camera.untoned(source.for_image(self.colours, rng)(rng, light.CHOICES))

    def photograph(self, scene: Scene, colours: Array | None, rng: np.random.Generator) -> Array:
        """The image of a scene that has this model's layout and margin."""
        lit, step = self.lighting.on(scene, colours), self.supersample
        rows, columns = (side // step - 2 * self.margin for side in scene.plane.shape)
        image = np.empty((rows, columns, 1 if colours is None else 3), np.float32)
        is_far = (np.exp(-scene.depths) < self.far)[scene.tree.links[: len(lit.planes), OBJECT]]
        border = self._reach
        spare, band = self.margin - border, max(_BAND, 8 * border)
        for top in range(0, rows, band):
            out = image[top : top + band]
            first, end = (top + spare) * step, (top + spare + len(out) + 2 * border) * step
            pixels = self._exposed(lit.log_light(first, end), is_far, scene.plane[first:end])
            for k, channel in enumerate(pixels):
                out[..., k] = channel[:, spare : spare + columns]
        if self.camera and self.noise:
            noise = self.noise * fill_normal(rng, np.empty((rows, columns), np.float32))
            for k in range(image.shape[2]):
                image[..., k] += noise
        return image[..., 0] if colours is None else image.clip(0, 1, out=image)

    def _exposed(self, log_light: Array, is_far: Array, leaves: Array) -> Array:
        """Channels of pixels from those of subpixels, less the camera's reach at every border."""
        is_grey, step = len(log_light) == 1, self.supersample
        if not self.camera:
            values = log_light if is_grey else camera.toned(camera.as_light(log_light))
            return camera.blurred(values, 0, step)
        pixels = camera.blurred(camera.as_light(log_light), self.blur, step)
        if self.defocus:
            far = is_far.take(camera.trimmed(centres(leaves, step), camera.reach(self.blur)))
            pixels = camera.defocused(pixels, far, self.defocus)
        pixels = camera.saturated(pixels, self.saturation)
        return (
            np.log(pixels) if is_grey else camera.hue_blurred(camera.toned(pixels), self.hue_blur)
        )

    def _maps(self, scene: Scene) -> Sample:
        leaves, grain = (
            camera.trimmed(centres(plane, self.supersample), self.margin)
            for plane in (scene.plane, scene.grain)
        )
        links, end = scene.tree.links, scene.ends[min(self.labelled_level, self.levels) - 1]
        objects = links[leaves, OBJECT]
        for _ in range(scene.nested + 1 - self.labelled_level):
            leaves = np.where(leaves < end, leaves, links[leaves, PARENT])
        if self.labelled_level > scene.nested + 1:
            pairs = leaves.astype(np.int64) * end + grain
            leaves = np.unique(pairs, return_inverse=True)[1].reshape(pairs.shape)
        depth = scene.depths.astype(np.float32)[objects]
        return {"labels": _numbered(objects), "parts": _numbered(leaves), "depth": depth}

    def check_limits(self, size: Size) -> None:
        window, layout = self.window(size), self.layout
        require_subpixels(window)
        subpixels = math.prod(window)
        per_layer = leaves_per_layer(window, layout.long_radii(self.supersample), layout.shape)
        objects = per_layer * math.log(subpixels + 2)
        limits.require_within(objects, limits.CELLS, "objects", "raise model.r_min or lower size")
        parts = layout.expected_parts(subpixels / self.supersample**2)
        limits.require_within(parts, 4 * limits.CELLS, "parts", "lower size or model.levels")
        source.check(self.colours)

    def value_range(self) -> tuple[float, float]:
        if self.colours is not None:
            return 0, 1
        steps = (self.object_step, *self.steps[: self.levels - 1])
        spread = math.hypot(*steps, self.lighting.object_offsets().std(), self.noise) or 1.0
        return -SPREAD * spread, SPREAD * spread

    def files(self) -> list[Path]:
        return source.files(self.colours)


def _numbered(rows: Array) -> Array:
    """From 1 without gaps, in the same order."""
    return np.cumsum(np.bincount(rows.ravel()) > 0, dtype=np.int32)[rows]
