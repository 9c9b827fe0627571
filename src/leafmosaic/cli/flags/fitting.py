"""The flags of `fit`."""

import argparse

from leafmosaic.cli.flags.common import add_cores, add_image_options, whole


def fit(parser: argparse.ArgumentParser) -> None:
    """Rank the models on samples of one texture, or fit nested_leaves to photographs."""
    add_image_options(parser)
    parser.add_argument(
        "--model",
        action="extend",
        type=lambda names: names.split(","),
        metavar="NAME[,NAME]",
        help="the only models to try, or nested_leaves alone; default: all but nested_leaves",
    )
    parser.add_argument(
        "--seed", type=whole, default=0, metavar="N", help="of the models' samples; default: 0"
    )
    parser.add_argument(
        "--grey",
        action="store_true",
        help="with nested_leaves: fit grey log-contrast even to colour photographs",
    )
    add_cores(parser)
