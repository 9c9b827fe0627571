"""leafmosaic summarise: stores the pipeline's measurements of real images."""

import argparse
import json
from pathlib import Path

from leafmosaic._shared.batches import batch_ranges
from leafmosaic._shared.errors import InputError
from leafmosaic.io import ownership, stored
from leafmosaic.io.atomic import write_text
from leafmosaic.io.datasets import summaries
from leafmosaic.pipeline.config import compose
from leafmosaic.pipeline.real_data import SUMMARISED, open_dataset
from leafmosaic.pipeline.reproduction import statistics_of
from leafmosaic.pipeline.steps import measure


def _names(dataset: str) -> list[str]:
    return sorted({*statistics_of(dataset), *[summaries.GREY_STATISTIC] * (dataset == "natural")})


def _place(arguments: argparse.Namespace, shipped: Path) -> Path:
    return arguments.out / shipped.parent.name / shipped.name if arguments.out else shipped


def _is_ours(path: Path) -> bool:
    if path.suffix == ".json":
        return ownership.is_record(path, "about", "statistics")
    try:
        return "parts" in stored.load(path)
    except InputError:
        return False


def run(arguments: argparse.Namespace) -> int:
    config = compose(arguments.overrides, items=True)
    given = {key: config.tree["data"][key] for key in SUMMARISED if config.tree["data"][key]}
    if not given:
        raise InputError(f"set at least one of {', '.join(f'data.{key}' for key in SUMMARISED)}")
    for dataset in given:
        paths = [_place(arguments, summaries.path(dataset, name)) for name in _names(dataset)]
        ownership.require_ours(
            [_place(arguments, summaries.manifest_path(dataset)), *paths], _is_ours
        )
    for dataset, value in given.items():
        images = open_dataset(dataset, value)
        manifest = _place(arguments, summaries.manifest_path(dataset))
        statistics = {name: config.statistic(name).spec() for name in _names(dataset)}
        spec = {
            "source": {"dataset": dataset, "value": value},
            "batches": [[b.start, b.stop] for b in batch_ranges(len(images), config.batches)],
        }
        for name, statistic in statistics.items():
            parts = measure.parts(spec | {"statistic": statistic})
            path = _place(arguments, summaries.path(dataset, name))
            stored.save(path, {"parts": parts}, compression=6)
        content = {
            "format": stored.FORMAT,
            "command": f"leafmosaic summarise data.{dataset}=PATH_TO_THESE_FILES",
            "about": images.about(),
            "sha256": images.hashes(),
            "statistics": statistics,
        }
        write_text(manifest, json.dumps(content, indent=1) + "\n")
        print(f"Stored {len(statistics)} statistics of {len(images)} images in {manifest.parent}")
    return 0
