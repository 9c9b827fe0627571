"""Measures maps of objects or classes, beside the theory of a Poisson line mosaic."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample, Sums
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic.io import label_maps
from leafmosaic.io.intake import Tally
from leafmosaic.statistics import labels as label_fits
from leafmosaic.statistics import map_graphs as cells
from leafmosaic.statistics import measuring
from leafmosaic.statistics.base import Statistic
from leafmosaic.statistics.components import run_width, touched_components
from leafmosaic.statistics.measurement import Curves, Measurement
from leafmosaic.statistics.random_mosaic import Mingling, random_mosaic
from leafmosaic.theory.transects import transition_matrix

_OTHERS, _MASKED = 30, 31
"""The colours that follow those of single labels."""
_TRANSECT_PIXELS = 2**21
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
        image = np.where(known, labels.astype(np.float32), np.float32(np.nan))
        return sample | {"colours": np.where(known, colours, np.uint8(_MASKED)), "image": image}

    def classes(self, pixels: Array) -> tuple[list[Any], Array]:
        """Their labels, and which colours each has. Too many labels make one class, "other"."""
        own = np.eye(_MASKED + 1)
        classes: dict[Any, Array] = {name: own[k] for name, k in sorted(self.colours.items())}
        if self.is_full:
            classes = {0: own[0], "other": own[1:_MASKED].sum(axis=0)}
        seen = {name: colours for name, colours in classes.items() if colours @ pixels}
        return list(seen), np.array(list(seen.values()))


class _Colours(Statistic):
    def measure(self, sample: Sample) -> Sums:
        return {"pixels": np.bincount(sample["colours"].ravel(), minlength=_MASKED + 1)}


class _MaskedMingling(Mingling):
    def measure(self, sample: Sample) -> Sums:
        return super().measure({"labels": _negative_if_masked(sample)})


def _negative_if_masked(sample: Sample) -> Array:
    labels = sample["labels"].astype(np.int64)
    labels[labels < 0] += 2**62
    return np.where(sample.get("known", True), labels, -1)


def measure(
    data: Any, names: measuring.Names, changes: measuring.Changes, seed: int, threads: int = 1
) -> Measurement:
    read, palette = Tally(), _Palette()
    shape, example, maps = measuring.peek(label_maps.samples(data, read), "labels")
    first = next(maps)
    suited = Mingling.suited_to(_negative_if_masked(first))
    fitted = {
        "random_mosaic": suited.model_dump(),
        "transitions": {"colours": _MASKED + 1, "stride": -(-math.prod(shape) // _TRANSECT_PIXELS)},
    }
    statistics = measuring.chosen_statistics("labels", names, changes, fitted)
    if "random_mosaic" in statistics:
        statistics["random_mosaic"] = _MaskedMingling(**statistics["random_mosaic"].model_dump())
    samples: Iterable[Sample] = map(palette.paint, chain([first], maps))
    if statistics.keys() & {"run_components", "window_counts"}:
        samples = (s | {"figure": s["labels"] != 0} for s in samples)
    if statistics.keys() & cells.STATISTICS:
        samples = cells.with_graphs(samples, seed)
    measured = measuring.survey(samples, statistics | {"_colours_": _Colours()}, threads)
    colours = measured.pop("_colours_")
    classes, members = palette.classes(colours.total["pixels"])
    are_cells = palette.is_full or suited.classes is None
    quantities = measuring.quantities(measured) | _sizes(measured)
    curves = _curves(measured, colours, members, are_cells) | cells.curves(measured)
    curves["classes"]["labels"] = classes
    found = Measurement(quantities, curves, measured)
    found.read, found.example = read, example
    found.theory_of, found.theory = "a Poisson line mosaic", _theory(found, are_cells)
    found.theory |= cells.theory(measured)
    if "random_mosaic" in measured:
        found.tests["random_mosaic"] = random_mosaic(measured["random_mosaic"])
    if "transitions" in measured and len(classes) < 2:
        found.notes.append(
            f"There is no transition matrix: it needs ground, or 2 to {_OTHERS - 1} labels"
        )
    elif "transitions" in measured and palette.is_full:
        found.notes.append(f"There are over {_OTHERS - 1} labels, so transitions join all but 0")
    if "regions" in found and read.pixels < _SPECKS * found["regions"].value * read.images:
        found.notes.append("The regions are tiny. If this is a picture, leave out --kind labels")
    return found


def _sizes(measured: dict[str, Batches]) -> dict[str, Estimate]:
    if "components" not in measured:
        return {}
    batches = measured["components"]
    # By Crofton's formula, a border of any direction is crossed by 4 / pi pairs for its length.
    length = batches.estimate(
        lambda s: math.pi / 2 * s["changes"] / s["pairs"] * s["pixels"] / s["images"]
    )
    return {
        "area": batches.ratio("area", "images"),
        "border_length": length,
        "width": batches.estimate(lambda s: np.where(s["changes"], run_width(s), np.nan)),
    }


def _curves(
    measured: dict[str, Batches], colours: Batches, members: Array, are_cells: bool
) -> Curves:
    def shares(sums: Sums) -> Array:
        return members @ sums["pixels"] / (members @ sums["pixels"]).sum()

    def same_cell(sums: Sums) -> Array:
        """Schachter's Eq. 1: two cells have one class by chance, too."""
        chance = 0 if are_cells else shares(sums) @ shares(sums)
        return (sums["same"] / sums["pairs"] - chance) / (1 - chance)

    def matrices(sums: Sums) -> Array:
        pairs = members @ sums["pairs"] @ members.T
        return pairs / pairs.sum(axis=2, keepdims=True)

    curves: Curves = {"classes": {"share": colours.estimate(shares)}}
    if batches := measured.get("same_label"):
        curves["same_label"] = {
            "lags": np.array(batches.statistic.lags),
            "p_same": label_fits.p_same(batches),
            "w": batches.joined(colours).estimate(same_cell).within(0 if are_cells else -1, 1),
        }
    if (batches := measured.get("transitions")) and len(members) > 1:
        batches = replace(batches, parts=[{"pairs": part["pairs"]} for part in batches.parts])
        lags = np.array(batches.statistic.lags)
        curves["transitions"] = {"lags": lags, "matrix": batches.estimate(matrices)}
    if batches := measured.get("run_components"):
        touched = batches.estimate(lambda s: np.where(s["touching"], touched_components(s), np.nan))
        lengths = np.arange(batches.statistic.longest) + 1
        curves["run_components"] = {"lengths": lengths, "touched": touched}
    return curves


def _theory(found: Measurement, are_cells: bool) -> dict[str, Any]:
    """W falls exponentially, at the rate that the maps have where W is nearest to a half."""
    shares, decays = found.curves["classes"]["share"].value, []
    chance = 0 if are_cells else shares @ shares
    same, steps = (found.curves.get(name) for name in ("same_label", "transitions"))
    with np.errstate(all="ignore"):
        if same:
            decays = list(zip(same["w"].value, same["lags"], strict=True))
        elif steps:
            stays = np.einsum("lii,i->l", steps["matrix"].value, shares)
            w = (stays - shares @ shares) / (1 - shares @ shares)
            decays = list(zip(w, steps["lags"], strict=True))
    if not (decays := [(w, lag) for w, lag in decays if 0 < w <= 1]):
        return {}
    w, lag = min(decays, key=lambda decay: abs(decay[0] - 0.5))
    theory: dict[str, Any] = {}
    step = w ** (1 / lag)
    if same:
        p_same = chance + (1 - chance) * step ** same["lags"]
        theory["same_label"] = {"p_same": p_same, "w": step ** same["lags"]}
        each = {f"p_same_{lag}": p for lag, p in zip(same["lags"], p_same, strict=True)}
        theory |= {name: p for name, p in each.items() if name in found}
    if steps:
        theory["transitions"] = {"matrix": transition_matrix(shares, step ** steps["lags"])}
    if "width" in found and not are_cells and (ground := 1 - found["area_fraction"].value):
        theory["width"] = 1 / (1 - step) / ground if step < 1 else math.nan
    return theory
