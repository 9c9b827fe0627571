"""The flags of `generate`."""

import argparse
from pathlib import Path

from leafmosaic.cli.flags.common import add_config_dir, add_cores


def generate(parser: argparse.ArgumentParser) -> None:
    """Write samples of a model."""
    add = parser.add_argument
    add(
        "overrides",
        nargs="*",
        metavar="KEY=VALUE|FILE",
        help="model=NAME, its keys, size, count, seed; a YAML file; or a sidecar to replay",
    )
    add("--out", type=Path, required=True, metavar="PATH", help=".npy, .png, .tif or a folder")
    add("--labels", type=Path, metavar="PATH", help="write the label maps too")
    add("--parts", type=Path, metavar="PATH", help="and the label maps of the objects' parts")
    add("--depth", type=Path, metavar="PATH", help="and the depth of each pixel's leaf")
    add("--geometry", type=Path, metavar="FILE", help="and the shapes, as .csv or .svg")
    add("--format", choices=("png", "tif", "npy"), help="of a folder's files; default: png")
    add("--bits", type=int, choices=(8, 16, 32), help="32 is float; default: 8 for PNG, else 32")
    add("--range", type=float, nargs=2, metavar=("BLACK", "WHITE"), help="default: the model's")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--force", action="store_true", help="replace what generate wrote there before")
    either("--resume", action="store_true", help="make only the images that a folder lacks")
    add_cores(parser)
    add_config_dir(parser)
