"""Connected components of the foreground of an image (Ahuja and Rosenfeld 1981, Sec. IV)."""

from typing import ClassVar, Literal

import numpy as np
import scipy

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.measure.base import ImageStatistic

Connectivity = Literal[4, 8]

_SQUARED = ("components", "area", "border_pixels")
_BINS = 256
_JOINS = {4: None, 8: np.ones((3, 3), bool)}


def brighter_phase(pixels: Array) -> Array:
    """The pixels above Otsu's threshold. Masked pixels are not among them."""
    from skimage.filters import threshold_otsu

    known = pixels[np.isfinite(pixels)].astype(float)
    if not known.size:
        return np.zeros(pixels.shape, bool)
    # scikit-image gives the middle of the last dark bin, and all of that bin is dark.
    threshold = threshold_otsu(known, _BINS) + np.ptp(known) / _BINS / 2
    return np.isfinite(pixels) & (pixels > threshold)


def _euler_number(mask: Array, connectivity: Connectivity) -> int:
    """Components less holes: vertices less edges plus faces, of the pixels or of their centres."""
    join = np.logical_or if connectivity == 8 else np.logical_and
    across, down = join(mask[:, 1:], mask[:, :-1]), join(mask[1:], mask[:-1])
    count = np.count_nonzero
    return int(count(mask) - count(across) - count(down) + count(join(across[1:], across[:-1])))


def changes(foreground: Array, known: Array) -> tuple[int, int]:
    """How many neighbours along rows and columns differ, and how many are both known."""
    across, down = known[:, 1:] & known[:, :-1], known[1:] & known[:-1]
    count = np.count_nonzero
    differing = count(across & (foreground[:, 1:] != foreground[:, :-1]))
    differing += count(down & (foreground[1:] != foreground[:-1]))
    return int(differing), int(count(across) + count(down))


def labelled(foreground: Array, connectivity: Connectivity) -> tuple[Array, int]:
    """The components, numbered from 1 in the order of their first pixels, and their number."""
    return scipy.ndimage.label(foreground, _JOINS[connectivity])


def component_sums(foreground: Array, known: Array, connectivity: Connectivity) -> Sums:
    """The counts of a binary image, whose foreground lies within the `known` pixels.

    "border_pixels" counts the background pixels that have foreground among their 8 neighbours.
    "pairs" counts neighbours along rows and columns, and "changes" those that straddle a border.
    """
    framed = np.zeros(np.add(foreground.shape, 2), bool)
    framed[1:-1, 1:-1] = foreground
    tall = framed[:-2] | framed[1:-1] | framed[2:]
    near = tall[:, :-2] | tall[:, 1:-1] | tall[:, 2:]
    counts = {
        "components": labelled(foreground, connectivity)[1],
        "euler_number": _euler_number(framed, connectivity),
        "pixels": np.count_nonzero(known),
        "area": np.count_nonzero(foreground),
        "border_pixels": np.count_nonzero(near & known & ~foreground),
    }
    counts["changes"], counts["pairs"] = changes(foreground, known)
    return {key: np.array(value) for key, value in counts.items()}


class Components(ImageStatistic):
    """The number, area and border of the components of the foreground, and their squares.

    Where a sample has a map of colours, the foreground is every colour but the first: the covered
    ground of bombing, or the cells of a mosaic that did not take the first of its probabilities.
    A boolean image is its own foreground. Any other is cut at Otsu's threshold, and the brighter
    phase is taken.
    """

    needs_labels: ClassVar[bool] = True

    connectivity: Connectivity

    def measure(self, sample: Sample) -> Sums:
        if "colours" in sample or sample["image"].dtype == bool:
            foreground = sample.get("colours", sample["image"]).astype(bool, copy=False)
            known = np.ones_like(foreground)
        else:
            pixels = self.pixels(sample)
            foreground, known = brighter_phase(pixels), np.isfinite(pixels)
        sums = component_sums(foreground, known, self.connectivity)
        squares = {f"{key}_squared": np.square(sums[key], dtype=float) for key in _SQUARED}
        return sums | squares | {"images": np.array(1)}
