"""Connected components of the foreground of an image (Ahuja and Rosenfeld 1981, Sec. IV)."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.jackknife import Doubt
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics import blocks, holes
from leafmosaic.statistics.base import ImageStatistic
from leafmosaic.statistics.references import LineMosaic, Lists
from leafmosaic.statistics.reports import NOT_NEGATIVE, SHARE, Axis, Curve, Quantities, Quantity
from leafmosaic.statistics.runs import Runs, framed

Connectivity = Literal[4, 8]

_SQUARED = ("components", "area", "border_pixels")
_BINS = 256
_VOTES = np.array([[2, 6, 2], [7, 0, 6], [2, 6, 2]], np.int8)
"""The weights of a pixel's neighbours. The odd one breaks ties."""
_VOTING_ROUNDS = 2
"""The second reaches pixels with no known neighbour."""
_NEGLIGIBLE = 1e-3
_BRIDGED = 4
"""How far a border is followed under masked pixels, from either side."""
_LEAST_SEEN = 0.6
"""Of the border that holes at random would leave. With less, the holes follow the border."""


def brighter_phase(pixels: Array) -> Array:
    """The pixels above Otsu's threshold. Masked pixels are not among them."""
    from skimage.filters import threshold_otsu

    known = np.isfinite(pixels)
    low = float(pixels.min(where=known, initial=np.inf))
    high = float(pixels.max(where=known, initial=-np.inf))
    if not low < high:
        return np.zeros(pixels.shape, bool)
    parts = (pixels[strip][known[strip]].astype(float) for strip in blocks.strips(pixels))
    counts, edges = zip(*(np.histogram(part, _BINS, (low, high)) for part in parts), strict=True)
    middles = (edges[0][:-1] + edges[0][1:]) / 2
    # scikit-image gives the middle of the last dark bin, and all of that bin is dark.
    threshold = threshold_otsu(hist=(np.sum(counts, axis=0), middles)) + (high - low) / _BINS / 2
    return known & (pixels > threshold)


def _just_above(pixels: Array, bright: Array) -> int:
    """How many pixels would turn dark if the threshold rose by one of its bins."""
    width = (float(np.fmax.reduce(pixels, None)) - float(np.fmin.reduce(pixels, None))) / _BINS
    darkest = float(pixels.min(where=bright, initial=np.inf))
    if darkest - pixels.max(where=~bright & np.isfinite(pixels), initial=-np.inf) > width:
        return 0  # it lies in a gap, as between the levels of a mask
    return int(np.count_nonzero(bright & (pixels < darkest + width)))


def whole_mask(sample: Sample, name: str) -> Array:
    """A binary image or a label map's figure, for a statistic that cannot allow for holes."""
    if "known" in sample:
        raise InputError(f"{name} needs maps with no masked pixels")
    if sample["image"].dtype != bool and "labels" not in sample:
        raise InputError(f"{name} needs a binary image, as of model=grid_squares or bomb_mask")
    return sample["image"] if sample["image"].dtype == bool else sample["labels"] != 0


def changes(foreground: Array, known: Array, *, diagonal: bool = False) -> Sums:
    """The "pairs" of known neighbours along rows and columns, and the "changes" among them.

    Both images are `framed`. With `diagonal`, the neighbours are those at the corners.
    """
    stride, values, known = foreground.shape[1], foreground.ravel(), known.ravel()
    differing = pairs = 0
    for step in (stride - 1, stride + 1) if diagonal else (1, stride):
        both = known[step:] & known[:-step]
        pairs += int(np.count_nonzero(both))
        both &= values[step:] != values[:-step]
        differing += int(np.count_nonzero(both))
    return {"changes": np.array(differing), "pairs": np.array(pairs)}


def _topology(runs: Runs) -> Sums:
    return {"components": np.array(runs.components), "euler_number": np.array(runs.euler_number)}


def _local_sums(foreground: Array, known: Array) -> Sums:
    stride, flat, area = foreground.shape[1], foreground.ravel(), np.count_nonzero(foreground)
    tall = flat[: -2 * stride] | flat[stride:-stride] | flat[2 * stride :]
    near = tall[:-2] | tall[1:-1]
    near |= tall[2:]
    near &= known.ravel()[stride + 1 : -stride - 1]
    counts = {
        "pixels": np.count_nonzero(known),
        "area": area,
        "border_pixels": np.count_nonzero(near) - area,
    }
    return {key: np.array(value) for key, value in counts.items()}


def component_sums(foreground: Array, known: Array, connectivity: Connectivity) -> Sums:
    """The counts of a binary image, whose foreground lies within the `known` pixels.

    "border_pixels" counts the background pixels that have foreground among their 8 neighbours.
    """
    foreground, known = framed(foreground), framed(known)
    sums = _topology(Runs.of(foreground, connectivity)) | _local_sums(foreground, known)
    return sums | changes(foreground, known)


def _vote(foreground: Array, missing: Array, seen: Array) -> None:
    """Give each `missing` pixel the phase of most of its neighbours, in place."""
    for strip in blocks.strips(foreground):
        top = max(strip.start - _VOTING_ROUNDS, 0)
        wider = slice(top, strip.stop + _VOTING_ROUNDS)
        votes = (2 * foreground[wider].view(np.int8) - 1) * (seen[wider] & ~missing[wider])
        for _ in range(_VOTING_ROUNDS):
            np.copyto(votes, np.sign(scipy.ndimage.correlate(votes, _VOTES)), where=missing[wider])
        foreground[strip] = votes[strip.start - top : strip.stop - top] > 0


def masked_sums(foreground: Array, known: Array, connectivity: Connectivity) -> Sums:
    """`component_sums` of all but the wide holes. Scattered holes neither cut nor pierce.

    They are filled, which loses fine detail. Filling as many again elsewhere shows how much.
    """
    if known.all():
        return component_sums(foreground, known, connectivity)
    seen, filled = framed(known | ~holes.wide(~known)), framed(foreground)
    direct = _local_sums(filled, framed(known)) | changes(filled, framed(known))

    def counted(missing: Array) -> Sums:
        _vote(filled, missing, seen)
        del missing
        border = _local_sums(filled, seen)["border_pixels"]
        return _topology(Runs.of(filled, connectivity)) | {"border_pixels": border}

    def scattered() -> Array:  # made anew, so that a large one is not kept
        return seen & framed(~known)

    sums = counted(scattered())
    if np.count_nonzero(scattered()) > _NEGLIGIBLE * known.size:
        again = counted(np.roll(scattered(), [side // 2 for side in known.shape], (0, 1)) & seen)
        sums = {key: 2 * sums[key] - again[key] for key in sums}
        for key in ("components", "border_pixels"):
            sums[key] = np.maximum(sums[key], np.minimum(again[key], 1))
    pixels = np.count_nonzero(seen)  # scattered holes have the known pixels' share of foreground
    area = round(float(direct["area"]) * pixels / max(int(direct["pixels"]), 1))
    return direct | sums | {"pixels": np.array(pixels), "area": np.array(area)}


class Components(ImageStatistic):
    """The number, area and border of the components of the foreground, and their squares.

    Where a sample has a map of colours, the foreground is every colour but the first: the covered
    ground of bombing, or the cells of a mosaic that did not take the first of its probabilities.
    A boolean image is its own foreground. Any other is cut at Otsu's threshold, and the brighter
    phase is taken.
    """

    kinds = frozenset({"image", "labels", "mask"})
    needs_labels = True

    connectivity: Connectivity

    def measure(self, sample: Sample) -> Sums:
        if "colours" in sample or sample["image"].dtype == bool:
            foreground = sample.get("colours", sample["image"]).astype(bool, copy=False)
            known = sample["known"] if "known" in sample else np.ones_like(foreground)
            foreground, borderline = foreground & known, 0
        else:
            pixels = self.centred(sample)
            foreground, known = brighter_phase(pixels), np.isfinite(pixels)
            borderline = _just_above(pixels, foreground)
        sums = _with_squares(masked_sums(foreground, known, self.connectivity))
        return sums | {"borderline": np.array(borderline)}

    def quantities(self, batches: Batches) -> Quantities:
        """Counts are per image."""
        count, euler = (batches.ratio(key, "images") for key in ("components", "euler_number"))
        share, border = batches.ratio("area", "pixels"), batches.ratio("border_pixels", "images")
        parts = "connected parts of the figure: all but label 0, or all above Otsu's threshold"
        hidden = "of randomly placed particles that would cover so much, hidden parts too"
        found = {
            "components": Quantity(count, NOT_NEGATIVE, parts, headline=True),
            "euler_number": Quantity(euler, meaning="components less their holes"),
            "area_fraction": Quantity(share, SHARE, "share of the figure"),
            "perimeter": Quantity(border, NOT_NEGATIVE, "ground pixels next to the figure"),
            "particle_area": Quantity(particles(batches, 1.0), NOT_NEGATIVE, hidden),
        }
        moved = batches.total["borderline"] / batches.total["pixels"]
        if batches.samples > 1 or not moved > share.error:
            return found
        return {  # each block has a threshold of its own, so their errors average out
            name: replace(own, estimate=own.estimate.without_interval(Doubt.ONE_THRESHOLD))
            for name, own in found.items()
        }


class MapComponents(Components):
    """The same for a user's label map, with the figure's sizes."""

    kinds = frozenset({"labels"})

    def measure(self, sample: Sample) -> Sums:
        figure = sample["labels"] != 0
        known = sample["known"] if "known" in sample else np.ones_like(figure)
        counts = {"known_area": np.count_nonzero(figure & known), "known": np.count_nonzero(known)}
        counted = {key: np.array(count) for key, count in counts.items()}
        return super().measure(sample) | counted | _crossings(figure, known)

    def quantities(self, batches: Batches) -> Quantities:
        length = batches.estimate(_border_length)
        width = batches.estimate(lambda s: np.where(s["changes"], run_width(s), np.nan))
        runs = "mean length of the figure's runs along rows and columns"
        area, share = batches.ratio("area", "images"), batches.ratio("known_area", "known")
        found = super().quantities(batches)
        return found | {
            "area_fraction": replace(found["area_fraction"], estimate=share),
            "area": Quantity(area, NOT_NEGATIVE, "of the figure, in pixels"),
            "border_length": Quantity(length, NOT_NEGATIVE, "of the figure, in pixel sides"),
            "width": Quantity(width, NOT_NEGATIVE, runs),
        }

    def reference_values(self, batches: Batches, curves: Lists, reference: LineMosaic) -> Lists:
        step, ground = reference.step, 1 - batches.total["area"] / batches.total["pixels"]
        if reference.are_cells or math.isnan(step) or not ground:
            return {}
        return {"width": 1 / (1 - step) / ground if step < 1 else math.nan}


class RunComponents(Components):
    """The number, area and border for a mask, with `Runs.merges` for the run recursion."""

    kinds = frozenset({"labels", "mask"})

    longest: Count

    def measure(self, sample: Sample) -> Sums:
        image = whole_mask(sample, "run_components")
        padded = framed(image)
        runs = Runs.of(padded, self.connectivity, self.longest)
        sums = _topology(runs) | _local_sums(padded, framed(np.ones_like(image)))
        return _with_squares(sums) | runs.merges()

    def quantities(self, batches: Batches) -> Quantities:
        return {}

    def curves(self, batches: Batches) -> list[Curve]:
        lengths = Axis("lengths", np.arange(self.longest) + 1, "run length r (pixels)")
        touched = batches.estimate(touched_if_any).within(1)
        return [Curve("touched", touched, lengths, "T(r), components touched above")]


def _crossings(figure: Array, known: Array) -> Sums:
    """`changes` in four directions.

    Some label maps mask just the borders. Those are "hidden", and run midway under the mask.
    """

    def counted(figure: Array, known: Array) -> Sums:
        figure, known = framed(figure), framed(known)
        across = changes(figure, known, diagonal=True)
        return changes(figure, known) | {f"diagonal_{key}": own for key, own in across.items()}

    seen = counted(figure, known)
    if known.any() and not known.all():
        distance, nearest = scipy.ndimage.distance_transform_edt(~known, return_indices=True)
        filled = counted(figure[tuple(nearest)], distance <= _BRIDGED)
        expected = filled["changes"] / filled["pairs"] * seen["pairs"]
        if seen["changes"] < _LEAST_SEEN * expected:
            return filled | {"hidden": np.array(1)}
    return seen | {"hidden": np.array(0)}


def _border_length(sums: Sums) -> Array:
    """Crofton's formula in four directions: a unit step crosses 2 / pi of the border in its area.

    It is exact on average over directions, and 5.2% short for a border along one of the four.
    """
    upright = sums["changes"] / sums["pairs"]
    diagonal = sums["diagonal_changes"] / sums["diagonal_pairs"] / math.sqrt(2)
    return math.pi / 2 * (upright + diagonal) / 2 * sums["pixels"] / sums["images"]


def _with_squares(sums: Sums) -> Sums:
    squares = {f"{key}_squared": np.array(float(sums[key]) ** 2) for key in _SQUARED}
    return sums | squares | {"images": np.array(1)}


def particles(batches: Batches, area: float) -> Estimate:
    """How many particles of mean `area` lie in an image, hidden ones too, by Theorem III.

    They must have fallen independently. It is NaN if they cover everything.
    """

    def count(sums: Sums) -> Array:
        bare = 1 - sums["area"] / sums["pixels"]
        return -np.log(np.where(bare > 0, bare, np.nan)) * sums["pixels"] / sums["images"] / area

    return batches.estimate(count)


def touched_components(sums: Sums) -> Array:
    """T(r): the mean number of components above that a run of r touches, if it touches any."""
    return np.where(sums["touching"] > 0, sums["touched"] / np.maximum(sums["touching"], 1), 1)


def touched_if_any(sums: Sums) -> Array:
    """The same, but NaN where no run of that length touches a component."""
    return np.where(sums["touching"], touched_components(sums), np.nan)


def run_width(sums: Sums) -> Array:
    """The mean length of the foreground's runs along rows and columns, free of the image's edge."""
    return sums["area"] / sums["pixels"] / (sums["changes"] / sums["pairs"] / 2)


def deviation(total: Array, squares: Array, count: Array) -> Array:
    """The standard deviation of one sample."""
    return np.sqrt(np.maximum(squares / count - (total / count) ** 2, 0))
