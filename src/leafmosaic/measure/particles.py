"""Disks laid on a pattern of points, to try counting particles that did not fall independently."""

import numpy as np
import scipy

from leafmosaic.arrays import Array, Sample, Sums
from leafmosaic.errors import InputError
from leafmosaic.measure.base import Statistic
from leafmosaic.settings.parameters import Positive


class DisksOnPoints(Statistic):
    """The covered "area" of an image of so many "pixels".

    The area is judged from a grid of places that is clear of the border.
    """

    radius: Positive

    def spacing(self, window: Array) -> float:
        """Of the places. A disk's width makes them independent for Poisson points."""
        return 2 * self.radius

    def measure(self, sample: Sample) -> Sums:
        if "points" not in sample or sample["window"].min() <= 2 * self.radius:
            raise InputError("disks_on_points needs a point process in a window wider than a disk")
        points, window, radius = sample["points"], sample["window"], self.radius
        axes = (np.arange(radius, side - radius, self.spacing(window)) for side in window)
        places = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
        nearest, _ = scipy.spatial.KDTree(points).query(places, distance_upper_bound=radius)
        return {
            "area": np.isfinite(nearest).mean() * window.prod(),
            "pixels": window.prod(),
            "images": np.array(1),
        }
