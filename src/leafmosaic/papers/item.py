"""An item is a figure or table: a module here, and the file of the same name in config/.

The YAML file holds:

    title, caption   for the report
    label            such as "Table II", if the paper's differs from what the file's name gives
    settings         the fields of the module's `Item`
    ensembles        new ensembles, which other items may use too:
                     {NAME: {model: {name: voronoi, intensity: 0.01}, size: 256, count: 100}}
                     With `camera: {blur, noise}` their images are taken as photographs are.
    measure          what is measured: {ENSEMBLE: [STATISTIC, ...]}, named as in config/measure.yaml
    show             how many samples are wanted whole: {ENSEMBLE: COUNT}
    table            true if `fit` gives a table
    claims           {ID: {where, quantity, printed, ...}}; see `papers.claims.Claim`

A `quick` key in the settings or in an ensemble holds what changes at scale=quick.
"""

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from leafmosaic._shared.arrays import Sample, Size
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.parameters import Parameters

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Result = dict[str, Any]
"""Nested dicts and lists of arrays, estimates and JSON values, with text for keys.

"findings" maps claim ids to `papers.claims.Finding`, and "table" maps column names to lists.
By the time of `plot`, "findings" has become "claims", which maps ids to rows of claims.csv.
"placeholder" is true if the data for a figure were not given; the report then does not count it.
"""


@dataclass
class Ensemble:
    """What an item gets of an ensemble or of a data set (natural, labelled or textures)."""

    model: Any
    """The `Sampler`, or None for a data set."""
    size: Size
    count: int
    measured: dict[str, Batches] = field(default_factory=dict)
    samples: list[Sample] = field(default_factory=list)
    """With labels if the model has them. Empty where only stored summaries are at hand."""
    about: dict[str, Any] = field(default_factory=dict)
    """What a data set says of itself: see `io.datasets.base.Dataset.about`."""
    seed: int = 0
    """The run's, for an item that draws samples of a model which it has fitted."""

    def __getitem__(self, statistic: str) -> Batches:
        return self.measured[statistic]


Data = Mapping[str, Ensemble]


class Item(Parameters):
    """Fields are the item's settings. A module defines one subclass."""

    @abstractmethod
    def fit(self, data: Data) -> Result:
        """All the numbers that the figure, the table and the claims need."""

    @abstractmethod
    def plot(self, result: Result) -> "Figure":
        """Draw them. The pipeline adds the title and the note on the data."""


def table_of(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> dict[str, list[Any]]:
    """Rows as a result's "table"."""
    return dict(zip(columns, map(list, zip(*rows, strict=True)), strict=True))
