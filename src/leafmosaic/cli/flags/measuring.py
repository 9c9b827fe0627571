"""The flags of `measure`."""

import argparse

from leafmosaic.cli.flags.common import add_config_dir, add_cores, add_image_options, whole

_KINDS = ("image", "labels", "points", "signal", "volume")


def measure(parser: argparse.ArgumentParser) -> None:
    """Measure the papers' statistics on your images, label maps, points, signals or volumes."""
    add_image_options(parser)
    parser.add_argument("--kind", choices=_KINDS, default="image", help="default: image")
    parser.add_argument(
        "--statistic",
        action="append",
        metavar="NAME[,NAME]",
        help="measure these in place of the usual ones",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME.KEY=VALUE",
        help="change a statistic, as in 'boxes.fit_range=[2,16]'",
    )
    parser.add_argument(
        "--window",
        nargs=4,
        type=float,
        metavar=("XMIN", "XMAX", "YMIN", "YMAX"),
        help="where points were looked for; default: their bounding box",
    )
    parser.add_argument(
        "--seed", type=whole, default=0, metavar="N", help="of simulated points and colourings"
    )
    add_cores(parser)
    add_config_dir(parser)
