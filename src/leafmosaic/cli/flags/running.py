"""The flags of the pipeline's commands."""

import argparse
from pathlib import Path

from leafmosaic.cli.flags.common import add_config_dir, add_cores, positive

PASS_THROUGH = "Flags after -- go to Snakemake."


def _add_run_options(parser: argparse.ArgumentParser) -> None:
    parser.epilog = PASS_THROUGH
    parser.add_argument(
        "--out", type=Path, default=Path("results"), metavar="DIR", help="default: results"
    )
    parser.add_argument("--profile", default="local", help="local, slurm or a Snakemake profile")
    add_cores(parser)
    add_config_dir(parser)


def reproduce(parser: argparse.ArgumentParser) -> None:
    """Reproduce the papers' figures, tables and claims."""
    parser.add_argument(
        "words",
        nargs="*",
        metavar="TARGET|KEY=VALUE|FILE",
        help="such as lee, lee/fig05, scale=quick or mine.yaml",
    )
    _add_run_options(parser)


def sweep(parser: argparse.ArgumentParser) -> None:
    """Measure a model over a grid of parameters."""
    parser.add_argument(
        "words",
        nargs="+",
        metavar="KEY=A,B|NAME",
        help="such as model.r_min=0.5,2 or 'seed=range(4)'; a named sweep; or a YAML file",
    )
    _add_run_options(parser)


def check(parser: argparse.ArgumentParser) -> None:
    """Compare a run's claims with the reference numbers."""
    parser.epilog = "Status 0: they agree. 1: something moved. 2: the run cannot be compared."
    parser.add_argument("folder", nargs="?", type=Path, default=Path("results"), metavar="DIR")
    parser.add_argument("--update", action="store_true", help="make this run the reference")
    parser.add_argument("--reference", type=Path, metavar="DIR", help="in place of the shipped one")


def download(parser: argparse.ArgumentParser) -> None:
    """Fetch natural images."""
    parser.add_argument("dataset", choices=("van-hateren",))
    parser.add_argument("--count", type=positive, metavar="N", help="default: all 4167 (13 GB)")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--url", help="a mirror of the folder of images")


def listing(parser: argparse.ArgumentParser) -> None:
    """List the targets, models, statistics and named sweeps."""
    parser.add_argument("name", nargs="?", metavar="NAME", help="show this one, with its keys")
    add_config_dir(parser)


def summarise(parser: argparse.ArgumentParser) -> None:
    """Remake the stored summaries of real images."""
    parser.add_argument(
        "overrides", nargs="+", metavar="KEY=VALUE", help="such as data.natural=DIR"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="in place of workflow/resources")
    add_config_dir(parser)
