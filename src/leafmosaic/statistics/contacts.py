"""How many bombs meet a figure or another bomb (Schachter's Theorems I and II)."""

import math
from typing import Annotated, ClassVar

import numpy as np
import scipy
from numpy.typing import ArrayLike
from pydantic import Field

from leafmosaic._shared import limits
from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Positive
from leafmosaic.geometry.contacts import bounding_radii, meet
from leafmosaic.geometry.grains import RADIUS
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.reports import NOT_NEGATIVE, SHARE, Axis, Curve, Quantities, Quantity

MOST = 255
"""Histograms of contacts end here."""


def _bombs(sample: Sample) -> tuple[Array, bool, Array]:
    if "grains" not in sample:
        raise InputError("contacts are counted on model=bomb_positions")
    return sample["grains"], bool(sample["round"]), sample["window"]


def histogram(contacts: Array, remedy: str) -> Sums:
    """Entry n of "counts" is how many figures have n contacts."""
    limits.require_within(contacts.max(initial=0), MOST, "contacts of a figure", remedy)
    return {"counts": np.bincount(contacts, minlength=MOST + 1)}


def _contacts(figures: Array, grains: Array, ellipses: bool, *, are_grains: bool) -> Sums:
    """Figures that `are_grains` do not meet themselves."""
    own, others = (bounding_radii(part, ellipses=ellipses) for part in (figures, grains))
    trees = [scipy.spatial.KDTree(part[:RADIUS].T) for part in (figures, grains)]
    reach = own.max(initial=0) + others.max(initial=0)
    candidates = trees[0].count_neighbors(trees[1], reach)
    limits.require_within(candidates, limits.CELLS, "pairs of bombs", "lower the intensity or size")
    pairs = trees[0].sparse_distance_matrix(trees[1], reach, output_type="ndarray")
    pairs = pairs[pairs["v"] > 0] if are_grains else pairs
    pairs = pairs[pairs["v"] <= own[pairs["i"]] + others[pairs["j"]]]
    met = meet(figures[:, pairs["i"]], grains[:, pairs["j"]], ellipses=ellipses)
    each = np.bincount(pairs["i"][met], minlength=figures.shape[1])
    return histogram(each, "lower the intensity or the radii")


class Contacts(Statistic):
    """The law of the number of contacts, whose "counts" `histogram` gives."""

    kinds = frozenset({"bombs"})
    noun: ClassVar[str] = "bomb"
    """What has the contacts."""

    def quantities(self, batches: Batches) -> Quantities:
        found = {
            "contacts": Quantity(mean(batches), NOT_NEGATIVE, "their mean number"),
            "dispersion": Quantity(dispersion(batches), NOT_NEGATIVE, "variance over mean"),
            "isolated": Quantity(isolation(batches), SHARE, "share with no contact"),
        }
        return {f"{self.noun}_{name}": quantity for name, quantity in found.items()}

    def curves(self, batches: Batches) -> list[Curve]:
        numbers = _NUMBERS[: np.flatnonzero(batches.total["counts"]).max(initial=0) + 2]
        met = Axis("contacts", numbers, "disks met")
        return [Curve("share", shares(batches)[numbers].within(0, 1), met, "share of figures")]


class Probes(Contacts):
    """The contacts of copies of one figure, an ellipse among ellipses or else a rectangle."""

    noun = "probe"

    radius: Positive
    aspect: Annotated[float, Field(gt=0, le=1)]
    angle: float
    """Of its long axis, in degrees from x towards y."""

    @property
    def spacing(self) -> float:
        return 2 * self.radius * math.hypot(1, self.aspect)

    def placed(self, x: Array, y: Array) -> Array:
        """Copies with these centres, as grains."""
        turn = math.radians(self.angle)
        rest = self.radius, math.cos(turn), math.sin(turn), self.aspect
        return np.array(np.broadcast_arrays(x, y, *rest), dtype=float)

    def measure(self, sample: Sample) -> Sums:
        grains, ellipses, window = _bombs(sample)
        return self.contacts(self.centres(window), grains, ellipses=ellipses)

    def centres(self, window: Array) -> Array:
        spacing = self.spacing
        limits.require_within(
            window.prod() / spacing**2, limits.CELLS, "probes", "raise its radius"
        )
        x, y = np.meshgrid(*(spacing * (np.arange(side // spacing) + 0.5) for side in window))
        return np.column_stack([x.ravel(), y.ravel()])

    def contacts(self, centres: Array, grains: Array, *, ellipses: bool) -> Sums:
        return _contacts(self.placed(*centres.T), grains, ellipses, are_grains=False)


class Neighbours(Contacts):
    """The contacts of the bombs, of any size, whose centres are `margin` inside the window."""

    margin: Positive

    def measure(self, sample: Sample) -> Sums:
        grains, ellipses, window = _bombs(sample)
        if bounding_radii(grains, ellipses=ellipses).max(initial=0) > self.margin:
            raise InputError(f"margin={self.margin:g} is less than a bomb reaches from its centre")
        centres = grains[:RADIUS].T
        inner = ((centres >= self.margin) & (centres <= window - self.margin)).all(axis=1)
        return _contacts(grains[:, inner], grains, ellipses, are_grains=True)


_NUMBERS = np.arange(MOST + 1)


def _shares(sums: Sums) -> Array:
    return sums["counts"] / sums["counts"].sum()


def shares(batches: Batches) -> Estimate:
    return batches.estimate(_shares)


def mean(batches: Batches) -> Estimate:
    return batches.estimate(lambda sums: _shares(sums) @ _NUMBERS)


def dispersion(batches: Batches) -> Estimate:
    """The variance over the mean, which is 1 for a Poisson law."""

    def ratio(sums: Sums) -> Array:
        first, second = _shares(sums) @ _NUMBERS, _shares(sums) @ _NUMBERS**2
        return second / first - first

    return batches.estimate(ratio)


def isolation(batches: Batches, kept: ArrayLike = 1.0) -> Estimate:
    """The chance of no contact, if each bomb is `kept` with that chance to lower the intensity."""
    all_lost = (1 - np.asarray(kept, dtype=float))[..., None] ** _NUMBERS
    return batches.estimate(lambda sums: all_lost @ _shares(sums))
