"""Denoisers that have learned from synthetic images, against one that has seen photographs."""

from collections.abc import Iterable
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from leafmosaic._shared import streams
from leafmosaic._shared.arrays import Array
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Parameters, Positive
from leafmosaic.io.tables import read_csv
from leafmosaic.papers.beyond import denoiser, rivals
from leafmosaic.papers.claims import Finding, with_ends
from leafmosaic.papers.item import Data, Result, table_of
from leafmosaic.plot import style

_SOURCES = {"grey": ("natural", "nested_grey"), "colour": ("photographs", "nested_colour")}
_CREDITS = {
    "grey": "48 images of van Hateren and van der Schaaf (1998)",
    "colour": "34 Berkeley photographs (Martin et al. 2001)",
}
_FEWEST = 4
_COLUMNS = ("task", "learned_from", "decibels_lost", "low", "high", "from")


def _stored(kind: str) -> dict[str, Estimate]:
    """The losses in the table of a run with real photographs, with the same intervals."""
    unit, losses = Estimate(np.array(0.0), np.array(1.0)).margin, {}
    for row in read_csv(rivals.FOLDER / "denoising.csv"):
        if row["task"] == kind:
            value, high = (np.array(float(row[key])) for key in ("decibels_lost", "high"))
            losses[row["learned_from"]] = Estimate(value, (high - value) / unit)
    return losses


def _finding(losses: dict[str, Estimate]) -> Finding:
    return Finding(losses["nested_leaves"], controls={"dead_leaves": losses["dead_leaves"]})


class Task(Parameters):
    side: Annotated[int, Field(ge=2, le=16)]
    noise: Positive


class Denoising(rivals.StoredItem):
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
        clean = denoiser.patches(unseen, task.side, -(-self.test_patches // len(unseen)), rng)
        noisy = [each + task.noise * rng.standard_normal(each.shape, np.float32) for each in clean]

        def errors(images: Iterable[Array], count: int) -> Array:
            cut = denoiser.patches(images, task.side, -(-self.patches // count), rng)
            mixture = denoiser.learn(np.concatenate(cut), self.components, task.noise, rng)
            return denoiser.errors(mixture, clean, noisy, task.noise)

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
            found = _stored(kind)
            findings[f"beyond.stored_denoising.{kind}"] = _finding(found)
            if len(photographs) < _FEWEST:
                note = f"Set data.{source} to a folder of {_FEWEST} photographs or more."
                findings[f"beyond.denoising.{kind}"] = Finding(None, note=note)
                origin, images = "stored result at the defaults", _CREDITS[kind]
            else:
                models = {"nested_leaves": data[ensemble], "dead_leaves": data["few_leaves"]}
                models = {name: each.model for name, each in models.items()}
                found = self._losses(task, photographs, models, data[ensemble].seed)
                findings[f"beyond.denoising.{kind}"] = _finding(found)
                origin, images = "this run", f"{len(photographs)} images of data.{source}"
            losses[f"{kind.capitalize()}: {origin}\n{images}"] = found
            rows += [(kind, name, *with_ends(own), origin) for name, own in found.items()]
        return {"losses": losses, "table": table_of(_COLUMNS, rows), "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, panels = style.panels(1, 2, width=4.6, height=2, sharex=True)
        for axes, (title, losses) in zip(panels, result["losses"].items(), strict=True):
            found = Estimate.stack(losses.values())
            names = [
                f"{name.replace('_', ' ')}\n{own.value:.2f} dB" for name, own in losses.items()
            ]
            axes.barh(names, found.value, xerr=style.arms(found), color=["C0", "C1"], capsize=2)
            axes.set(title=title, xlabel="dB lost against learning from photographs")
        return figure
