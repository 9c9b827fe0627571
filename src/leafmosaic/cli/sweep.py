"""leafmosaic sweep"""

import argparse
import sys
from collections import defaultdict
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic.io import stored
from leafmosaic.pipeline import launch, layout
from leafmosaic.pipeline.sweeps import plan_sweep


def run(arguments: argparse.Namespace) -> int:
    return launch.execute(
        lambda folder: plan_sweep(arguments.words, folder), arguments, lambda: _tell(arguments.out)
    )


def _tell(folder: Path) -> int:
    notes, by_reason = stored.read_json(folder / layout.SWEEP_NOTES), defaultdict(list)
    for quantity, reason in notes["undefined"].items():
        by_reason[reason].append(quantity)
    for reason, quantities in by_reason.items():
        print(f"Not defined at any point: {', '.join(quantities)}; {reason}.", file=sys.stderr)
    for note in notes["notes"]:
        print(f"{note}.", file=sys.stderr)
    if not notes["defined"]:
        raise InputError(f"{folder / layout.SWEEP} has no number, as no quantity is defined")
    print(f"Page: {folder / layout.SWEEP_PAGE}")
    print(f"Table: {folder / layout.SWEEP}")
    print(f"Plots: {folder / layout.SWEEP_PLOTS}")
    return 0
