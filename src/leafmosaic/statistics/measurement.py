"""What `measure` returns for any kind of data."""

import math
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from leafmosaic._shared.arrays import Sample
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate

if TYPE_CHECKING:
    from leafmosaic.io.intake import Tally

Curves = dict[str, dict[str, Any]]

_POSSIBLE = {  # the least and most of the quantities and curves whose names begin so
    r"kurtosis|touched": (1, math.inf),
    r"components_(cut|joined|first_pixel|whole|four_connected)|points_inferred": (0, math.inf),
    r"tau[23]": (-math.inf, 0),
    r"lambda|p_same|\w+_fraction|collapse_distance|components_per_cell": (0, 1),
    r"share|matrix|histogram|difference|near_\w+|per_cell|\w+_isolated": (0, 1),
    r"border_density|\w+_(contacts|dispersion)": (0, math.inf),
    r"autocorrelation": (-1, 1),
    r"alpha|std|variance|mean_square|power|edge_value|intensity|ripley_k|k|g|points": (0, math.inf),
    r"components|objects|regions|cells|area|particle_area|perimeter|border_length|width": (
        0,
        math.inf,
    ),
}


def possible(name: str, found: Any) -> Any:
    """An estimate whose interval keeps to the values that a quantity of this name can have."""
    for pattern, bounds in _POSSIBLE.items() if type(found) is Estimate else ():
        if re.fullmatch(rf"(\w+\.)?({pattern})(_p?[0-9][0-9.e+-]*)?", name):
            return found.within(*bounds)
    return found


class Measurement(dict[str, Estimate]):
    """Quantities by name."""

    read: "Tally"
    """The counts of images or other samples, masked pixels and skipped files, and the encodings."""
    curves: Curves
    """For each statistic, arrays of scales or distances and an `Estimate` at each."""
    theory: dict[str, Any]
    """What the model `theory_of` gives for the quantities and curves, under their names."""
    theory_of: str
    tests: dict[str, Any]
    """The models that were tested: "random_mosaic" for labels, and "models" for points."""
    notes: list[str]
    """What to know when reading the numbers."""
    example: Sample
    """The first sample, reduced if it is large."""
    sums: Mapping[str, Batches]

    def __init__(
        self, quantities: Mapping[str, Estimate], curves: Curves, sums: Mapping[str, Batches]
    ) -> None:
        super().__init__({name: possible(name, found) for name, found in quantities.items()})
        self.curves = {
            name: {key: possible(key, found) for key, found in curve.items()}
            for name, curve in curves.items()
        }
        self.sums, self.theory, self.theory_of, self.tests, self.notes = sums, {}, "", {}, []
