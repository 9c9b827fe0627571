"""leafmosaic reproduce"""

import argparse
import csv
from collections import Counter
from pathlib import Path

from leafmosaic.papers import claims, conclusions
from leafmosaic.pipeline import experiments, launch, layout
from leafmosaic.pipeline.reproduction import plan_experiment


def run(arguments: argparse.Namespace) -> int:
    experiment = experiments.read(arguments.words)
    return launch.execute(
        lambda folder: plan_experiment(experiment, folder), arguments, lambda: _tell(arguments.out)
    )


def _tally(path: Path, verdicts: tuple[str, ...]) -> str:
    with path.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file)
        counts = Counter(row["verdict"] for row in rows if row.get("kind") != "identity")
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in verdicts)


def _tell(folder: Path) -> int:
    print(f"Report: {folder / layout.REPORT}")
    print(f"Conclusions: {_tally(folder / layout.CONCLUSIONS, conclusions.VERDICTS)}")
    print(f"Claims: {_tally(folder / layout.CLAIMS, claims.VERDICTS)} (identities left out)")
    return 0
