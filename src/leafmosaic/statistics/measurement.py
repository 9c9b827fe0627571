"""What `measure` returns for any kind of data."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from leafmosaic._shared.arrays import Sample
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.statistics import doubts, registry
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.references import Lists
from leafmosaic.statistics.reports import Curve

if TYPE_CHECKING:
    from leafmosaic.io.intake import Tally


class Measurement(dict[str, Estimate]):
    """Quantities by name."""

    read: "Tally"
    """The counts of images or other samples, masked pixels and skipped files, and the encodings."""
    curves: dict[str, Lists]
    """For each statistic, arrays of scales or distances and an `Estimate` at each."""
    theory: dict[str, Any]
    """What the model `theory_of` gives for the quantities and curves, under their names."""
    theory_of: str
    tests: dict[str, Any]
    """The models that were tested: "random_mosaic" for labels, and "models" for points."""
    open_intervals: dict[str, str]
    """For each quantity whose interval lacks an end, why, and what would help."""
    notes: list[str]
    """What to know when reading the numbers."""
    example: Sample
    """The first sample, reduced if it is large."""
    sums: Mapping[str, Batches]
    rows: dict[str, registry.Row]
    """The quantities with their ranges and meanings."""
    drawings: dict[str, list[Curve]]
    """The curves with their axes and labels."""

    def __init__(self, sums: Mapping[str, Batches], request: registry.Request) -> None:
        self.rows, self._request = registry.report(sums, request.entries), request
        super().__init__({name: row.quantity.bounded for name, row in self.rows.items()})
        self.sums, self.theory, self.theory_of, self.tests, self.notes = sums, {}, "", {}, []
        self.curves, self.drawings, self.open_intervals = {}, {}, doubts.reasons(self)
        if self and request.kind != "points":
            self.notes += doubts.source(sums, getattr(sums, "span", 1))
        self.notes += doubts.notes(self.open_intervals)
        for name, batches in sums.items():
            own = type(batches.statistic)  # a user's field may hide a method from the instance
            with np.errstate(all="ignore"):
                self.set_curves(name, own.curves(batches.statistic, batches))
            self.notes += own.remarks(batches.statistic, name)

    def of_class(self, base: type[Statistic]) -> dict[str, Batches]:
        return {name: own for name, own in self.sums.items() if isinstance(own.statistic, base)}

    def set_curves(self, name: str, curves: list[Curve]) -> None:
        if not isinstance(curves, list | tuple) or not all(isinstance(c, Curve) for c in curves):
            raise InputError(f"measure.{name}: its curves must be a list of leafmosaic.Curve")
        self.drawings.pop(name, None)
        self.curves.pop(name, None)
        if curves:
            self.drawings[name], self.curves[name] = curves, _listed(curves)

    def set_theory(self, title: str, reference: Callable[[Statistic], Any]) -> None:
        """Ask each statistic what it would give for its `reference`: see `references`."""
        self.theory_of = title
        for name, batches in self.sums.items():
            statistic, own = batches.statistic, self.curves.get(name, {})
            is_shipped = registry.is_shipped(statistic, self._request.entries[name])
            if not is_shipped or self._request.kind not in type(statistic).kinds:
                continue
            values = {key: getattr(each, "value", each) for key, each in own.items()}
            with np.errstate(all="ignore"):
                known = statistic.reference_values(batches, values, reference(statistic))
            curves = {key: value for key, value in known.items() if np.ndim(value)}
            if curves and name not in self:  # a user may have given it a quantity's name
                self.theory[name] = curves
            for label, row in self.rows.items():
                if row.statistic == name and row.key in known.keys() - curves.keys():
                    self.theory[label] = known[row.key]
                    if self._request.entries[name].get("_own_"):  # as a release has named it
                        self.theory[f"{name}.{row.key}"] = known[row.key]


def _listed(curves: list[Curve]) -> Lists:
    found: Lists = {}
    for curve in curves:
        found |= ({curve.x.name: curve.x.values} if curve.x else {}) | {curve.name: curve.y}
    return found
