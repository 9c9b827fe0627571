"""Nested and flat leaves, fitted alike to half of the stored images, and their stored sums.

The fits take minutes, and a verdict needs more images than a run can afford. To remake them:

    python -m leafmosaic.papers.beyond.rivals
"""

import json
from typing import Any

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches, add_up, batch_ranges
from leafmosaic._shared.resources import CONFIG, RESOURCES, read_yaml
from leafmosaic._shared.streams import stream
from leafmosaic.inference.nested import fitting
from leafmosaic.inference.nested.target import Target
from leafmosaic.io import stored, sums
from leafmosaic.io.atomic import write_text
from leafmosaic.io.datasets import summaries
from leafmosaic.io.intake import Tally
from leafmosaic.io.ownership import checksum
from leafmosaic.papers.item import Item

FOLDER = RESOURCES / "beyond"
NESTED, FLAT = "nested", "flat"
_MANIFEST = FOLDER / "rivals.json"
_MEASURED = {NESTED: ("crops", "crop_pairs"), FLAT: ("crops",)}
_IMAGES, _BATCHES, _SEED = 1600, 20, 0


class StoredItem(Item):
    """An item that reads FOLDER, and so must run again when a file there changes."""

    def spec(self) -> dict[str, Any]:
        return super().spec() | {"_stored_": [checksum(p) for p in sorted(FOLDER.iterdir())]}


def manifest() -> dict[str, Any]:
    return stored.read_json(_MANIFEST)


def measured(rival: str, name: str, like: Batches) -> Batches:
    """The rival's sums of the statistic `name`. There are none if `like` has other keys."""
    about = manifest()
    is_alike = like.statistic.has_spec(about["statistics"][name])
    parts = sums.load(FOLDER / f"{rival}_{name}.npz") if is_alike else []
    return Batches(like.statistic, parts, about["images"])


def unseen(photographs: Batches, names: list[str]) -> Batches:
    """Without the batches that are mostly images of the fit."""
    fitted, parts, count = set(manifest()["fitted_to"]), [], 0
    ranges = batch_ranges(len(names), len(photographs.parts))
    for part, own in zip(photographs.parts, ranges, strict=True):
        if 2 * sum(names[k] in fitted for k in own) <= len(own):
            parts.append(part)
            count += len(own)
    return Batches(photographs.statistic, parts, count)


def remake() -> None:
    statistics: dict[str, Any] = {name: catalog.statistic(name) for name in _MEASURED[NESTED]}
    about = stored.read_json(summaries.manifest_path("natural"))["about"]
    parts, size = sums.load(summaries.path("natural", "crops")), (statistics["crops"].side,) * 2
    names = [
        about["images"][k]
        for own in batch_ranges(len(about["images"]), len(parts))[::2]
        for k in own
    ]
    target = Target(Batches(statistics["crops"], parts[::2], len(names)), [size], None, [], Tally())
    fits = {}
    for rival, changes in {NESTED: {}, FLAT: read_yaml(CONFIG / "flat_fit.yaml")}.items():
        settings = fitting.NestedSettings.with_defaults(changes)
        fit = fitting.fit(target, settings, _SEED)
        free = sum(key.grey is not None for key in settings.keys.values())
        fits[rival] = {"free_keys": free, "at_limits": fit.at_limits, "keys": fit.parameters}
        model = catalog.model(fitting.MODEL, fit.parameters)
        found: dict[str, list[Any]] = {name: [] for name in _MEASURED[rival]}
        for own in batch_ranges(_IMAGES, _BATCHES):
            drawn = [model.sample(size, stream(_SEED, f"rival {rival}", k)) for k in own]
            for name, batches in found.items():
                batches.append(add_up(map(statistics[name].measure, drawn)))
        for name, batches in found.items():
            sums.save(FOLDER / f"{rival}_{name}.npz", batches)
    content = {
        "format": stored.FORMAT,
        "command": f"python -m {__spec__.name}",
        "credit": about["credit"],
        "fitted_to": names,
        "fits": fits,
        "images": _IMAGES,
        "statistics": {name: statistic.spec() for name, statistic in statistics.items()},
    }
    write_text(_MANIFEST, json.dumps(content, indent=1) + "\n")


if __name__ == "__main__":
    remake()
