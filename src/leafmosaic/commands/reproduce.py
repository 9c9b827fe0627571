"""leafmosaic reproduce"""

import argparse
import csv
from collections import Counter

from leafmosaic.papers.claims import VERDICTS
from leafmosaic.pipeline import launch, layout
from leafmosaic.pipeline.config import compose
from leafmosaic.pipeline.reproduction import plan_reproduction


def run(arguments: argparse.Namespace) -> int:
    overrides = [word for word in arguments.words if "=" in word or word.startswith("~")]
    targets = [word for word in arguments.words if word not in overrides]
    config = compose(overrides, items=True)
    status = launch.execute(lambda folder: plan_reproduction(config, targets, folder), arguments)
    report, claims = arguments.out / layout.REPORT, arguments.out / layout.CLAIMS
    if status == 0 and launch.builds(arguments.flags) and report.exists():
        with claims.open(encoding="utf-8", newline="") as file:
            counts = Counter(row["verdict"] for row in csv.DictReader(file))
        print(f"Report: {report}")
        print("Claims: " + ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS))
    return status
