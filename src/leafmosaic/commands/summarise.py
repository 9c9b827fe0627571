"""leafmosaic summarise: stores the pipeline's measurements of real images."""

import argparse
import json

from leafmosaic.errors import InputError
from leafmosaic.fit.batches import batch_ranges
from leafmosaic.io import stored, summaries
from leafmosaic.io.atomic import write_text
from leafmosaic.pipeline.config import compose
from leafmosaic.pipeline.readers import open_dataset
from leafmosaic.pipeline.reproduction import statistics_of
from leafmosaic.pipeline.sources import SUMMARISED
from leafmosaic.pipeline.steps import measure


def run(arguments: argparse.Namespace) -> int:
    config = compose(arguments.overrides, items=True)
    given = {key: config.tree["data"][key] for key in SUMMARISED if config.tree["data"][key]}
    if not given:
        raise InputError("set data.natural, data.labelled or both")
    for dataset, value in given.items():
        images, manifest = open_dataset(dataset, value), summaries.manifest_path(dataset)
        folder = arguments.out / dataset if arguments.out else manifest.parent
        names = {*statistics_of(dataset), *[summaries.GREY_STATISTIC] * (dataset == "natural")}
        statistics = {name: config.statistic(name).spec() for name in sorted(names)}
        spec = {
            "source": {"dataset": dataset, "value": value},
            "batches": [[b.start, b.stop] for b in batch_ranges(len(images), config.batches)],
            "compress": True,
        }
        for name, statistic in statistics.items():
            measure.run(
                spec | {"statistic": statistic}, [folder / summaries.path(dataset, name).name]
            )
        content = {
            "format": stored.FORMAT,
            "command": f"leafmosaic summarise data.{dataset}=PATH_TO_THESE_FILES",
            "about": images.about(),
            "sha256": images.hashes(),
            "statistics": statistics,
        }
        write_text(folder / manifest.name, json.dumps(content, indent=1) + "\n")
        print(f"Stored {len(statistics)} statistics of {len(images)} images in {folder}")
    return 0
