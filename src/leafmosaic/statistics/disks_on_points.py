"""Disks laid on points, to try Schachter's theorems where bombs are not independent."""

from typing import ClassVar

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Positive
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.contacts import Probes, histogram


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


class DiskNeighbours(Statistic):
    """The "counts" of contacts of the disks whose neighbours must all lie in the window."""

    noun: ClassVar[str] = "disk"

    disk_radius: Positive

    def measure(self, sample: Sample) -> Sums:
        points, window, reach = sample["points"], sample["window"], 2 * self.disk_radius
        if window.min() <= 2 * reach:
            raise InputError("neighbours.disk_radius must be below a quarter of the window's side")
        inner = points[((points >= reach) & (points <= window - reach)).all(axis=1)]
        near = scipy.spatial.KDTree(points).query_ball_point(inner, reach, return_length=True)
        return histogram(near - 1, "lower neighbours.disk_radius")


class DiskProbes(Probes):
    """Ellipses, clear of the border, among the disks."""

    noun: ClassVar[str] = "probe"

    disk_radius: Positive

    def measure(self, sample: Sample) -> Sums:
        window = sample["window"] - 2 * self.disk_radius
        if window.min() < self.spacing:
            raise InputError("no probe fits the window: lower probes.radius or probes.disk_radius")
        x, y = (sample["points"] - self.disk_radius).T
        disks = np.array(np.broadcast_arrays(x, y, self.disk_radius, 1, 0, 1), float)
        return super().measure({"grains": disks, "round": np.array(True), "window": window})
