"""The dead leaves model (Lee, Mumford and Huang 2001, Sec. 2.5)."""

import math
from pathlib import Path
from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from leafmosaic import limits
from leafmosaic.arrays import Array, Sample, Size
from leafmosaic.geometry.fragments import Sensor, filter_margin
from leafmosaic.geometry.leaves import falling_leaves, leaves_per_layer
from leafmosaic.models.greys import photograph_colours
from leafmosaic.models.leaves import Leaves


class DeadLeaves(Leaves):
    """Opaque leaves, laid front to back until every subpixel is covered."""

    has_labels: ClassVar[bool] = True

    filter: Literal["block", "gaussian"]
    filter_sigma: Annotated[float, Field(ge=0.01, le=16)]
    colours: str | None

    @property
    def _sigma(self) -> float | None:
        return self.filter_sigma if self.filter == "gaussian" else None

    def sample(self, size: Size, rng: np.random.Generator, *, labels: bool = False) -> Sample:
        palette = None if self.colours is None else photograph_colours(self.colours)
        channels = 1 if palette is None else 3
        sensor = Sensor(size, self.supersample, sigma=self._sigma, channels=channels, labels=labels)
        shape = self.outline
        for grains in falling_leaves(sensor.screen, self.radii(self.supersample), shape, rng):
            for fragments in sensor.screen.paint(grains, shape):
                sensor.add(fragments, self._values(palette, rng, fragments.grains))
        image = sensor.image().astype(np.float32, copy=False)
        if self.noise:
            image += self.noise * rng.standard_normal(image.shape, dtype=np.float32)
        return {"image": image, "labels": sensor.labels} if labels else {"image": image}

    def _values(self, palette: Array | None, rng: np.random.Generator, count: int) -> Array:
        if palette is None:
            return self.draw_greys(rng, count)[None]
        return palette[rng.integers(len(palette), size=count)].T.astype(float)

    def check_limits(self, size: Size) -> None:
        margin = filter_margin(self.supersample, self._sigma)
        window = tuple(side * self.supersample + 2 * margin for side in size)
        subpixels = math.prod(window)
        limits.require_within(
            subpixels, limits.SUBPIXELS, "subpixels", "lower size or model.supersample"
        )
        per_layer = leaves_per_layer(window, self.radii(self.supersample), self.outline)
        leaves = per_layer * math.log(subpixels + 2)
        limits.require_within(leaves, limits.SHAPES, "leaves", "raise model.r_min or lower size")
        if self.colours is not None:
            photograph_colours(self.colours)

    def value_range(self) -> tuple[float, float]:
        return super().value_range() if self.colours is None else (0, 1)

    def files(self) -> list[Path]:
        return super().files() if self.colours is None else [Path(self.colours)]
