"""The flags of each command. Nothing heavy is imported here, so that help is quick."""

import argparse
import os
from itertools import takewhile
from pathlib import Path

PASS_THROUGH = "Flags after -- go to Snakemake."

_ENCODINGS = ("auto", "linear", "srgb", "log")
_KINDS = ("image", "labels", "points", "signal", "volume")


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(text)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def _window(text: str) -> list[float] | Path:
    if not all(map(_is_number, words := text.split())):
        return Path(text)
    if len(words) != 4:
        raise argparse.ArgumentTypeError("give four numbers, XMIN XMAX YMIN YMAX, or a file")
    return list(map(float, words))


def with_ignore_joined(words: list[str]) -> list[str]:
    """argparse would take a value such as -3.4e38 for a flag."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] == ["--ignore"] and word[:1] == "-" and word[1:2].isdecimal():
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def with_window_joined(words: list[str]) -> list[str]:
    """The numbers after --window become its one value, as argparse cannot take one or four."""
    joined, rest = [], list(words)
    while rest and rest[0] != "--":
        joined.append(word := rest.pop(0))
        if word.startswith("--w") and "--window".startswith(word):
            numbers = list(takewhile(_is_number, rest[:4]))
            joined[-1] += f"={' '.join(numbers)}" * bool(numbers)
            del rest[: len(numbers)]
    return joined + rest


def _add_cores(parser: argparse.ArgumentParser) -> None:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser.add_argument("--cores", type=_positive, default=usable, metavar="N", help="default: all")


def _add_image_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("images", nargs="+", type=Path, metavar="IMAGE_OR_FOLDER")
    parser.add_argument(
        "--encoding",
        choices=_ENCODINGS,
        default="auto",
        help="what the values mean; auto takes 8-bit as srgb, deeper as linear, floats as they are",
    )
    parser.add_argument(
        "--ignore",
        action="append",
        metavar="VALUE",
        help="a stored value to mask, such as 255, -9999 or '#ff00ff'; may be repeated",
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--out", type=Path, metavar="DIR", help="write figures there")


def _add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("tables", "A column is a name, or a number from 1.")
    add = group.add_argument
    add("--by", action="append", metavar="COLUMN|none", help="what separates patterns of points")
    add("--xy", nargs=2, metavar=("X", "Y"), help="the columns of the points' coordinates")
    add("--column", metavar="COLUMN", help="the column of a signal")
    add("--decimal", choices=("point", "comma"), help="the decimal mark; default: detected")


def _add_config_dir(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--config-dir",
        type=Path,
        action="append",
        metavar="DIR",
        help="your own models, statistics and sweeps: model/NAME.yaml and so on",
    )


def _add_run_options(parser: argparse.ArgumentParser) -> None:
    parser.epilog = PASS_THROUGH
    parser.add_argument(
        "--out", type=Path, default=Path("results"), metavar="DIR", help="default: results"
    )
    parser.add_argument("--profile", default="local", help="local, slurm or a Snakemake profile")
    _add_cores(parser)
    _add_config_dir(parser)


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
    _add_cores(parser)
    _add_config_dir(parser)


def measure(parser: argparse.ArgumentParser) -> None:
    """Measure the papers' statistics on your images, label maps, points, signals or volumes."""
    _add_image_options(parser)
    parser.add_argument("--kind", choices=_KINDS, default="image", help="default: image")
    parser.add_argument(
        "--ground", metavar="VALUE", help="the label or colour of a map's ground; default: 0"
    )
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
        type=_window,
        metavar="XMIN XMAX YMIN YMAX|FILE",
        help="where points were looked for: a box, a polygon (a table of vertices or GeoJSON) or "
        "a mask image; default: their bounding box",
    )
    parser.add_argument(
        "--seed", type=_whole, default=0, metavar="N", help="of simulated points and colourings"
    )
    _add_table_options(parser)
    _add_cores(parser)
    _add_config_dir(parser)


def fit(parser: argparse.ArgumentParser) -> None:
    """Rank the models on samples of one texture, or fit nested_leaves to photographs."""
    _add_image_options(parser)
    parser.add_argument(
        "--kind",
        choices=("image", "signal", "volume"),
        default="image",
        help="signals and volumes are fitted with a cascade; default: image",
    )
    parser.add_argument(
        "--column", metavar="COLUMN", help="of a signal: a name, or a number from 1"
    )
    parser.add_argument("--decimal", choices=("point", "comma"), help="its mark; default: detected")
    parser.add_argument(
        "--model",
        action="extend",
        type=lambda names: names.split(","),
        metavar="NAME[,NAME]",
        help="the only models to try, or nested_leaves alone; default: all but nested_leaves",
    )
    parser.add_argument(
        "--seed", type=_whole, default=0, metavar="N", help="of the models' samples; default: 0"
    )
    parser.add_argument(
        "--grey",
        action="store_true",
        help="with nested_leaves: fit grey log-contrast even to colour photographs",
    )
    _add_cores(parser)
    _add_config_dir(parser)


def download(parser: argparse.ArgumentParser) -> None:
    """Fetch natural images."""
    parser.add_argument("dataset", choices=("van-hateren",))
    parser.add_argument("--count", type=_positive, metavar="N", help="default: all 4167 (13 GB)")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--url", help="a mirror of the folder of images")


def listing(parser: argparse.ArgumentParser) -> None:
    """List the targets, models, statistics and named sweeps."""
    parser.add_argument("name", nargs="?", metavar="NAME", help="show this one, with its keys")
    _add_config_dir(parser)


def summarise(parser: argparse.ArgumentParser) -> None:
    """Remake the stored summaries of real images."""
    parser.add_argument(
        "overrides", nargs="+", metavar="KEY=VALUE", help="such as data.natural=DIR"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="in place of workflow/resources")
    _add_config_dir(parser)
