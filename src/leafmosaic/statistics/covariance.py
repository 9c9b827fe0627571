"""Products of pixels at a distance, for the covariances of Chainais 2005, Sec. 3."""

from typing import Annotated

import numpy as np
from pydantic import Field

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.parameters import Count
from leafmosaic.statistics.base import ImageStatistic
from leafmosaic.statistics.bins import Lengths


class Covariance(ImageStatistic):
    """Sums "products" and "pairs" (direction, lag), and the "total" of all "pixels".

    The two pixels of a pair are a lag times a direction apart, and neither is masked.
    """

    lags: Lengths
    directions: Annotated[tuple[tuple[int, int], ...], Field(min_length=1)]
    """Steps (dy, dx). A volume is taken plane by plane, and a signal as one row."""
    fit_range: tuple[Count, Count]
    increments: bool
    """Take ln |difference of neighbours in a row| for the pixels, masked where there is none."""
    normalise: bool
    """Divide each image by its mean if it is light, and otherwise subtract the mean."""

    def measure(self, sample: Sample) -> Sums:
        with np.errstate(all="ignore"):
            image = np.atleast_2d(self.pixels(sample))
            if self.increments:
                image = np.log(np.abs(np.diff(image)))
            valid = np.isfinite(image)
            pixels = np.count_nonzero(valid)
            whole = pixels == image.size
            image = image if whole else np.where(valid, image, 0)
            if self.normalise and (mean := np.float32(image.sum(dtype=float) / max(pixels, 1))):
                is_light = self.domain == "light" and not self.increments
                own = None if np.may_share_memory(image, sample["image"]) else image
                image = (np.divide if is_light else np.subtract)(image, mean, out=own)
                if not whole:
                    image *= valid
        products = np.zeros((len(self.directions), len(self.lags)))
        pairs = np.zeros(products.shape, np.int64)
        for at in np.ndindex(products.shape):
            dy, dx = (step * self.lags[at[1]] for step in self.directions[at[0]])
            rows = np.vecdot(*_apart(image, dy, dx))
            here, there = _apart(valid, dy, dx)
            products[at] = rows.sum(dtype=float)
            pairs[at] = here.size if whole else np.count_nonzero(here & there)
        total = np.array(image.sum(dtype=float))
        return {"products": products, "pairs": pairs, "total": total, "pixels": np.array(pixels)}


def _apart(image: Array, dy: int, dx: int) -> tuple[Array, Array]:
    """Two views whose pixels are (dy, dx) apart."""

    def span(step: int) -> slice:
        return slice(None, -step) if step > 0 else slice(-step, None)

    return image[..., span(dy), span(dx)], image[..., span(-dy), span(-dx)]
