"""Measures maps of objects or classes, beside the theory of a Poisson line mosaic."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic.io import label_maps
from leafmosaic.io.named_values import Named
from leafmosaic.io.tally import Tally
from leafmosaic.statistics import measuring
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.components import MapComponents
from leafmosaic.statistics.graphs import OfColourings
from leafmosaic.statistics.labels import Objects, SameLabel
from leafmosaic.statistics.map_graphs import with_graphs
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.random_mosaic import (
    MapMingling,
    Mingling,
    negative_if_masked,
    random_mosaic,
)
from leafmosaic.statistics.references import LineMosaic
from leafmosaic.statistics.registry import Request
from leafmosaic.statistics.reports import Curve
from leafmosaic.statistics.transitions import Transitions

_OTHERS, _MASKED = 30, 31
"""The colours that follow those of single labels."""
_SPECKS = 4
"""Regions of so few pixels on average are hardly objects."""


class _Palette:
    """Gives each label a colour when it is first seen, and the ground colour 0."""

    def __init__(self) -> None:
        self.colours, self.is_full = {0: 0}, False

    def paint(self, sample: Sample) -> Sample:
        labels, known = sample["labels"], sample.get("known", True)
        colours = np.full(labels.shape, _OTHERS, np.uint8)
        names = np.unique(labels).tolist()
        self.is_full |= len(self.colours.keys() | set(names)) > _OTHERS
        for name in [0] if self.is_full else names:
            colours[labels == name] = self.colours.setdefault(name, len(self.colours))
        image = labels.astype(np.float32 if max(-names[0], names[-1]) <= 2**24 else float)
        image[~np.asarray(known)] = np.nan
        return sample | {"colours": np.where(known, colours, np.uint8(_MASKED)), "image": image}

    def classes(self, pixels: Array, renamed: dict[int, int]) -> tuple[list[Any], Array]:
        """Their stored labels, and which colours each has. Too many labels make one, "other"."""
        own = np.eye(_MASKED + 1)
        stored = sorted((renamed.get(name, name), k) for name, k in self.colours.items())
        classes: dict[Any, Array] = {name: own[k] for name, k in stored if own[k] @ pixels}
        if self.is_full:
            classes = {renamed.get(0, 0): own[0], "other": own[1:_MASKED].sum(axis=0)}
        seen = {name: colours for name, colours in classes.items() if colours @ pixels}
        return list(seen), np.array(list(seen.values()))


class _Colours(Statistic):
    def measure(self, sample: Sample) -> Sums:
        return {"pixels": np.bincount(sample["colours"].ravel(), minlength=_MASKED + 1)}


def measure(
    data: Any,
    request: Request,
    seed: int,
    threads: int = 1,
    *,
    ground: Named = None,
    ignore: Named = None,
) -> Measurement:
    read, palette = Tally(), _Palette()
    reader = label_maps.Maps(data, read, ground, ignore)
    first, maps = measuring.peek(iter(reader))
    statistics = request.statistics(first)
    samples: Iterable[Sample] = map(palette.paint, maps)
    if request.includes(OfColourings):
        samples = with_graphs(samples, measuring.settings()["colourings"], seed)
    measured = measuring.survey(samples, statistics | {"_colours_": _Colours()}, threads)
    colours = measured.pop("_colours_")
    classes, members = palette.classes(colours.total["pixels"], reader.renamed)
    are_cells = palette.is_full or Mingling.suited_to(negative_if_masked(first)).classes is None
    found = Measurement(measured, request)
    found.read, found.example = read, measuring.example(first, "labels")
    found.notes[:0] = read.notes
    _add_curves_by_class(found, colours, members, are_cells)
    found.curves["classes"]["labels"] = classes
    shares = found.curves["classes"]["share"].value
    mosaic = LineMosaic(_step(found, shares), shares, are_cells)
    found.set_theory("a Poisson line mosaic", lambda _: mosaic)
    found.tests |= {name: random_mosaic(own) for name, own in found.of_class(MapMingling).items()}
    if found.of_class(Transitions) and len(classes) < 2:
        found.notes.append(
            f"There is no transition matrix: it needs ground, or 2 to {_OTHERS - 1} labels"
        )
    elif found.of_class(Transitions) and palette.is_full:
        found.notes.append(f"There are over {_OTHERS - 1} labels, so transitions join all but 0")
    if any(batches.total["hidden"] for batches in found.of_class(MapComponents).values()):
        found.notes.append(
            "Masked pixels hide the figure's border, which is taken to run midway under them. "
            "Statistics of pairs, such as p_same, miss the changes there at short distances"
        )
    if any(read.pixels < _SPECKS * b.total["regions"] for b in found.of_class(Objects).values()):
        found.notes.append("The regions are tiny. If this is a picture, leave out --kind labels")
    return found


def _add_curves_by_class(
    found: Measurement, colours: Batches, members: Array, are_cells: bool
) -> None:
    """Those that need the classes of all the maps, which no single statistic knows."""

    def shares(sums: Sums) -> Array:
        return members @ sums["pixels"] / (members @ sums["pixels"]).sum()

    def same_cell(sums: Sums) -> Array:
        """Schachter's Eq. 1: two cells have one class by chance, too."""
        chance = 0 if are_cells else shares(sums) @ shares(sums)
        return (sums["same"] / sums["pairs"] - chance) / (1 - chance)

    def matrices(sums: Sums) -> Array:
        counted = members[:, : sums["pairs"].shape[1]]
        pairs = counted @ sums["pairs"] @ counted.T
        return pairs / pairs.sum(axis=2, keepdims=True)

    found.curves["classes"] = {"share": colours.estimate(shares).within(0, 1)}
    for name, batches in found.of_class(SameLabel).items():
        w = batches.joined(colours).estimate(same_cell).within(0 if are_cells else -1, 1)
        own = found.drawings[name]
        found.set_curves(name, [*own, Curve("w", w, own[0].x, "W(d), the chance of one cell")])
    for name, batches in found.of_class(Transitions).items():
        pairs = batches.mapped(lambda sums: {"pairs": sums["pairs"]})
        matrix = Curve("matrix", pairs.estimate(matrices).within(0, 1), found.drawings[name][0].x)
        found.set_curves(name, [matrix] if len(members) > 1 else [])


def _step(found: Measurement, shares: Array) -> float:
    """W(1), if W falls exponentially at the rate that the maps have where it is nearest to 1/2."""
    same, steps = (
        next((found.curves[name] for name in found.of_class(own) if name in found.curves), None)
        for own in (SameLabel, Transitions)
    )
    decays = []
    with np.errstate(all="ignore"):
        if same:
            decays = list(zip(same["w"].value, same["lags"], strict=True))
        elif steps:
            stays = np.einsum("lii,i->l", steps["matrix"].value, shares)
            w = (stays - shares @ shares) / (1 - shares @ shares)
            decays = list(zip(w, steps["lags"], strict=True))
    if not (decays := [(w, lag) for w, lag in decays if 0 < w <= 1]):
        return math.nan
    w, lag = min(decays, key=lambda decay: abs(decay[0] - 0.5))
    return w ** (1 / lag)
