"""Denoisers that have learned from synthetic images, against one that has seen photographs."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic.arrays import Array
from leafmosaic.errors import InputError
from leafmosaic.nesting import denoising
from leafmosaic.numerics import streams
from leafmosaic.numerics.batches import Batches
from leafmosaic.numerics.estimate import Estimate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result, table_of
from leafmosaic.plot import style
from leafmosaic.settings.parameters import Count, Parameters, Positive

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SOURCES = {"grey": ("natural", "nested_grey"), "colour": ("photographs", "nested_colour")}
_FEWEST = 4
_COLUMNS = ("task", "learned_from", "decibels_lost", "low", "high")


class Task(Parameters):
    side: Annotated[int, Field(ge=2, le=16)]
    noise: Positive


class Denoising(Item):
    grey: Task
    colour: Task
    components: Annotated[int, Field(ge=1, le=128)]
    patches: Annotated[int, Field(ge=2000)]
    test_patches: Count
    images: Count
    """Synthetic images that the patches are cut from."""
    image_side: Annotated[int, Field(ge=16, le=4096)]

    def _losses(
        self, task: Task, photographs: list[Array], models: dict[str, Any], seed: int
    ) -> dict[str, Estimate]:
        """Photographs take turns to be learned from and to be denoised."""
        seen, unseen, rng = photographs[::2], photographs[1::2], streams.stream(seed, "patches", 0)
        clean = denoising.patches(unseen, task.side, -(-self.test_patches // len(unseen)), rng)
        noisy = [each + task.noise * rng.standard_normal(each.shape, np.float32) for each in clean]

        def errors(images: Iterable[Array], count: int) -> Array:
            cut = denoising.patches(images, task.side, -(-self.patches // count), rng)
            mixture = denoising.learn(np.concatenate(cut), self.components, task.noise, rng)
            return denoising.errors(mixture, clean, noisy, task.noise)

        least, losses = errors(seen, len(seen)), {}
        for name, model in models.items():
            if task is self.colour:
                model = model.checked(dict(model) | {"colours": list(seen)})
            size = model.frame(self.image_side)
            drawn = (model.sample(size, streams.stream(seed, name, k)) for k in range(self.images))
            own = errors((sample["image"] for sample in drawn), self.images)
            parts = [{"own": a, "least": b} for a, b in zip(own, least, strict=True)]
            losses[name] = Batches(None, parts, len(parts)).estimate(
                lambda sums: 10 * np.log10(sums["own"] / sums["least"])
            )
        return losses

    def fit(self, data: Data) -> Result:
        losses: dict[str, Any] = {}
        rows: list[tuple[Any, ...]] = []
        findings = {}
        for kind, (source, ensemble) in _SOURCES.items():
            task, photographs = getattr(self, kind), [s["image"] for s in data[source].samples]
            if any(min(image.shape[:2]) < task.side for image in photographs):
                raise InputError(f"data.{source}: an image is smaller than a patch of {task.side}")
            if len(photographs) < _FEWEST:
                note = f"Set data.{source} to a folder of {_FEWEST} photographs or more."
                losses[kind], finding = {"note": note}, Finding(None, note=note)
                rows.append((kind, "nested_leaves", math.nan, math.nan, math.nan))
            else:
                models = {"nested_leaves": data[ensemble], "dead_leaves": data["few_leaves"]}
                models = {name: each.model for name, each in models.items()}
                losses[kind] = found = self._losses(task, photographs, models, data[ensemble].seed)
                controls = {"dead_leaves": found["dead_leaves"]}
                finding = Finding(found["nested_leaves"], controls=controls)
                rows += [(kind, n, *map(float, (e.value, e.low, e.high))) for n, e in found.items()]
            findings[f"beyond.denoising.{kind}"] = finding
        table = table_of(_COLUMNS, rows)
        is_empty = all("note" in each for each in losses.values())
        return {"losses": losses, "table": table, "findings": findings, "placeholder": is_empty}

    def plot(self, result: Result) -> "Figure":
        figure, panels = style.panels(1, 2, width=4.2, height=1.7)
        for axes, (kind, losses) in zip(panels, result["losses"].items(), strict=True):
            axes.set_title(kind.capitalize())
            if "note" in losses:
                axes.text(0, 0.5, f"Needs data.\n{losses['note']}", va="center", size=8)
                axes.set_axis_off()
                continue
            values, margins = np.array([(own.value, own.margin) for own in losses.values()]).T
            names = [name.replace("_", " ") for name in losses]
            axes.barh(names, values, xerr=np.nan_to_num(margins), color=["C0", "C1"], capsize=2)
            axes.set_xlabel("dB lost against learning from photographs")
        return figure
