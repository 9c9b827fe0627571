"""Disks laid on points, to try Schachter's theorems where bombs are not independent."""

import math
from typing import Any

import numpy as np
import scipy

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Positive
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.geometry.windows import Window
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.components import particles
from leafmosaic.statistics.contacts import Contacts, Probes, histogram
from leafmosaic.statistics.references import Lists, PoissonPoints
from leafmosaic.statistics.reports import NOT_NEGATIVE, SHARE, Quantities, Quantity
from leafmosaic.theory.coverage import Coverage

_PLACES = 2**18


def _clear_of_border(window: Window, places: Array, margin: float, key: str) -> Array:
    """Those at least `margin` inside a window that is not a box."""
    if not len(clear := places[window.deeper_than(places, margin)]):
        raise InputError(f"no disk or probe fits the window clear of its border: lower {key}")
    return clear


class DisksOnPoints(Statistic):
    """The covered "area" of an image of so many "pixels".

    The area is judged from a grid of places that is clear of the border.
    """

    kinds = frozenset({"points"})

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
        shape = Window.of_sample(sample)
        if "inside" in sample:
            places = _clear_of_border(shape, places, radius, "disks_on_points.radius")
        nearest, _ = scipy.spatial.KDTree(points).query(places, distance_upper_bound=radius)
        return {
            "area": np.isfinite(nearest).mean() * shape.area,
            "pixels": np.array(shape.area),
            "images": np.array(1),
        }

    def quantities(self, batches: Batches) -> Quantities:
        share, points = batches.ratio("area", "pixels"), particles(batches, np.pi * self.radius**2)
        return {
            "covered_fraction": Quantity(share, SHARE, "share that the disks cover"),
            "points_inferred": Quantity(points, NOT_NEGATIVE, "from that share, by Theorem III"),
        }

    def reference_values(self, batches: Batches, curves: Lists, reference: PoissonPoints) -> Lists:
        covered = -math.expm1(-reference.intensity * math.pi * self.radius**2)
        return {"covered_fraction": covered, "points_inferred": reference.points}

    def remarks(self, name: str) -> list[str]:
        return [f"The disks have radius {self.radius:.3g}"]


class FinelyCovered(DisksOnPoints):
    """A user may have one pattern, so the grid's own error must be small."""

    @classmethod
    def keys_suited_to(cls, first: Sample) -> dict[str, Any]:
        return {"radius": float(min(first["radius"], first["side"] / 4))}

    def spacing(self, window: Array) -> float:
        return math.sqrt(window.prod() / _PLACES)


class _AmongDisks(Contacts):
    """Theorems I and II: among Poisson points, the number of contacts is Poisson too."""

    kinds = frozenset({"points"})

    disk_radius: Positive

    @property
    def figure(self) -> tuple[float, float]:
        """The radius and aspect of what has the contacts."""
        return self.disk_radius, 1

    @classmethod
    def keys_suited_to(cls, first: Sample) -> dict[str, Any]:
        radius = float(min(first["radius"], first["side"] / 8))
        return {"disk_radius": radius, "radius": radius}

    def reference_values(self, batches: Batches, curves: Lists, reference: PoissonPoints) -> Lists:
        radii = PowerLaw(self.disk_radius, self.disk_radius, 0)
        disks = Coverage(Shape.of("disk"), radii, reference.intensity)
        mean = float(disks.meeting_figure(*self.figure, 0))
        known = {"contacts": mean, "dispersion": 1, "isolated": math.exp(-mean)}
        shares = scipy.stats.poisson.pmf(curves["contacts"], mean)
        return {f"{self.noun}_{key}": value for key, value in known.items()} | {"share": shares}

    def remarks(self, name: str) -> list[str]:
        return [f"The disks of {name} have radius {self.disk_radius:.3g}"]


class DiskNeighbours(_AmongDisks):
    """The "counts" of contacts of the disks whose neighbours must all lie in the window."""

    noun = "disk"

    def measure(self, sample: Sample) -> Sums:
        points, window, reach = sample["points"], sample["window"], 2 * self.disk_radius
        if window.min() <= 2 * reach:
            raise InputError("neighbours.disk_radius must be below a quarter of the window's side")
        inner = points[Window.of_sample(sample).deeper_than(points, reach)]
        near = scipy.spatial.KDTree(points).query_ball_point(inner, reach, return_length=True)
        return histogram(near - 1, "lower neighbours.disk_radius")


class DiskProbes(_AmongDisks, Probes):
    """Ellipses, clear of the border, among the disks."""

    noun = "probe"

    @property
    def figure(self) -> tuple[float, float]:
        return self.radius, self.aspect

    def remarks(self, name: str) -> list[str]:
        return [f"{super().remarks(name)[0]}, and the probes {self.radius:.3g}"]

    def measure(self, sample: Sample) -> Sums:
        window = sample["window"] - 2 * self.disk_radius
        if window.min() < self.spacing:
            raise InputError("no probe fits the window: lower probes.radius or probes.disk_radius")
        x, y = (sample["points"] - self.disk_radius).T
        disks = np.array(np.broadcast_arrays(x, y, self.disk_radius, 1, 0, 1), float)
        centres = self.centres(window)
        if "inside" in sample:
            shape, margin = Window.of_sample(sample), self.radius + self.disk_radius
            centres = centres + self.disk_radius
            centres = _clear_of_border(shape, centres, margin, "probes.radius") - self.disk_radius
        return self.contacts(centres, disks, ellipses=True)
