"""leafmosaic sweep"""

import argparse

from leafmosaic.pipeline import launch, layout
from leafmosaic.pipeline.sweeps import plan_sweep


def run(arguments: argparse.Namespace) -> int:
    status = launch.execute(lambda folder: plan_sweep(arguments.words, folder), arguments)
    if status == 0 and launch.builds(arguments.flags):
        print(f"Table: {arguments.out / layout.SWEEP}")
        print(f"Plots: {arguments.out / layout.SWEEP_PLOTS}")
    return status
