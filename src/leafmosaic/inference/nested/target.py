"""What a fit keeps of the photographs: sums, the sizes of their crops, and a few colours."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from leafmosaic._shared.arrays import Array, Size, Sums
from leafmosaic._shared.batches import Batches, add_up
from leafmosaic._shared.errors import InputError
from leafmosaic.io.intake import Intake, Tally
from leafmosaic.models.colours.given import Given, from_numbers
from leafmosaic.statistics.base import logarithms
from leafmosaic.statistics.crops import Crops, of_crop

SMALLEST_SIDE = 48
FEW = 4
"""With fewer photographs the errors come from leaving out crops, and are too small."""
_COLOURS = 4096
_EXAMPLES = 4
_LARGEST_LOG_CONTRAST = 5.0
"""The standard deviation of a crop beyond which its values cannot be logarithms of light."""


@dataclass(frozen=True)
class Target:
    batches: Batches
    sizes: list[Size]
    """Of all the crops. The model's images are given the same."""
    colours: Given | None
    examples: list[Array]
    read: Tally

    @property
    def colour(self) -> bool:
        return self.colours is not None


@dataclass
class _Photographs:
    """The photographs that can serve a grey fit, or those that can serve one in colour."""

    crops: Crops
    sums: list[list[Sums]] = field(default_factory=list)
    sizes: list[Size] = field(default_factory=list)
    examples: list[Array] = field(default_factory=list)

    def add(self, image: Array) -> None:
        crops = list(self.crops.cut(image))
        sums = [of_crop(crop) for crop in crops]
        self.sums.append(sums if len(self.sums) < FEW else [add_up(sums)])
        self.sizes += [crop.shape[:2] for crop in crops]
        self.examples += [crops[len(crops) // 2].copy()] * (len(self.examples) < _EXAMPLES)

    def target(self, colours: Given | None, read: Tally) -> Target:
        is_few = len(self.sums) < FEW
        parts = [p for sums in self.sums for p in (sums if is_few else [add_up(sums)])]
        batches = Batches(self.crops, parts, len(self.sums))
        return Target(batches, self.sizes, colours, self.examples, read)


def _as_srgb(light: Array) -> Array:
    return np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def read(
    intake: Intake,
    crops: Crops,
    encoding: str,
    *,
    grey: bool,
    advance: Callable[[int], None] = lambda _: None,
) -> Target:
    """If most photographs are in colour, those are the target; otherwise all, as log-contrast."""
    greys, coloured, colours = _Photographs(crops), _Photographs(crops), []
    for frame, sample in intake.pictures(advance):
        greys.add(logarithms(sample))
        if not grey and frame.pixels.ndim == 3 and encoding != "log":
            rgb = _as_srgb(frame.rgb()) if frame.resolved(encoding) == "linear" else frame.rgb()
            coloured.add(rgb)
            rows = rgb[np.isfinite(rgb).all(axis=2)]
            colours.append(rows[np.linspace(0, len(rows) - 1, _COLOURS, dtype=int)])
    if 2 * len(colours) > len(greys.sums):
        intake.note_colours_kept(len(greys.sums) - len(colours))
        return _checked(coloured.target(from_numbers(colours), intake.tally))
    return _checked(greys.target(None, intake.tally))


def _checked(target: Target) -> Target:
    total = target.batches.total
    if not total["derivative"][..., 2].all():
        raise InputError("the photographs are too flat, or too much of them is masked, for a fit")
    if (spread := np.sqrt(total["pixel"][2] / total["pixel"][0])) > _LARGEST_LOG_CONTRAST:
        raise InputError(
            f"the values have a standard deviation of {spread:.3g}, too much for logarithms of "
            "light: use --encoding linear or srgb"
        )
    return target
