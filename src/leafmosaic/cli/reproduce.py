"""leafmosaic reproduce"""

import argparse
from collections import Counter
from pathlib import Path

from leafmosaic.io.tables import read_csv
from leafmosaic.papers import claims, conclusions
from leafmosaic.pipeline import experiments, launch, layout
from leafmosaic.pipeline.reproduction import plan_experiment


def run(arguments: argparse.Namespace) -> int:
    experiment = experiments.read(arguments.words)
    return launch.execute(
        lambda folder: plan_experiment(experiment, folder), arguments, lambda: _tell(arguments.out)
    )


def _listed(counts: Counter[str], verdicts: tuple[str, ...]) -> str:
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in verdicts)


def _tell(folder: Path) -> int:
    print(f"Report: {folder / layout.REPORT}")
    judged = Counter(row["verdict"] for row in read_csv(folder / layout.CONCLUSIONS))
    print(f"Conclusions: {_listed(judged, conclusions.VERDICTS)}")
    rows = claims.tally(read_csv(folder / layout.CLAIMS))
    print(
        f"Claims: {_listed(rows, claims.VERDICTS)}, and {rows[claims.BY_CHANCE]} off by chance "
        "(rows that no paper claims left out)"
    )
    return 0
