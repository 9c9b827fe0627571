"""The command line. A command's module is imported only when it runs, so that help is quick."""

import argparse
import atexit
import gc
import importlib
import os
import sys
from pathlib import Path

from leafmosaic.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130

_ENCODINGS = ("auto", "linear", "srgb", "log")
_PASS_THROUGH = "Flags after -- go to Snakemake."


def _whole(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(text)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _add_cores(parser: argparse.ArgumentParser) -> None:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser.add_argument("--cores", type=_positive, default=usable, metavar="N", help="default: all")


def _add_run_options(parser: argparse.ArgumentParser, out: str) -> None:
    parser.epilog = _PASS_THROUGH
    parser.add_argument(
        "--out", type=Path, default=Path(out), metavar="DIR", help=f"default: {out}"
    )
    parser.add_argument("--profile", default="local", help="local, slurm or a Snakemake profile")
    _add_cores(parser)


def _add_image_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("images", nargs="+", type=Path, metavar="IMAGE_OR_FOLDER")
    parser.add_argument(
        "--encoding",
        choices=_ENCODINGS,
        default="auto",
        help="what the values mean; auto takes 8-bit as srgb, deeper as linear, floats as they are",
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of a table")
    parser.add_argument("--out", type=Path, metavar="DIR", help="write figures there")


def _reproduce(parser: argparse.ArgumentParser) -> None:
    """Reproduce the papers' figures, tables and claims."""
    parser.add_argument(
        "words", nargs="*", metavar="TARGET|KEY=VALUE", help="such as lee, lee/fig05 or scale=quick"
    )
    _add_run_options(parser, "results")


def _sweep(parser: argparse.ArgumentParser) -> None:
    """Measure a model over a grid of parameters."""
    parser.add_argument(
        "words",
        nargs="+",
        metavar="KEY=A,B|NAME",
        help="such as model.r_min=0.5,2 or 'seed=range(4)'; a named sweep; or a YAML file",
    )
    _add_run_options(parser, "results")


def _check(parser: argparse.ArgumentParser) -> None:
    """Compare a run's claims with the reference numbers."""
    parser.epilog = "Status 0: they agree. 1: something moved. 2: the run cannot be compared."
    parser.add_argument("folder", nargs="?", type=Path, default=Path("results"), metavar="DIR")
    parser.add_argument("--update", action="store_true", help="make this run the reference")
    parser.add_argument("--reference", type=Path, metavar="DIR", help="in place of the shipped one")


def _generate(parser: argparse.ArgumentParser) -> None:
    """Write samples of a model."""
    add = parser.add_argument
    add("overrides", nargs="*", metavar="KEY=VALUE", help="model=NAME, its keys, size, count, seed")
    add("--out", type=Path, required=True, metavar="PATH", help=".npy, .png, .tif or a folder")
    add("--labels", type=Path, metavar="PATH", help="write the label maps too")
    add("--format", choices=("png", "tif", "npy"), help="of a folder's files; default: png")
    add("--bits", type=int, choices=(8, 16, 32), help="32 is float; default: 8 for PNG, else 32")
    add("--range", type=float, nargs=2, metavar=("BLACK", "WHITE"), help="default: the model's")
    add("--force", action="store_true", help="replace existing files")
    _add_cores(parser)


def _measure(parser: argparse.ArgumentParser) -> None:
    """Measure the papers' statistics on your images."""
    _add_image_options(parser)
    _add_cores(parser)


def _fit(parser: argparse.ArgumentParser) -> None:
    """Rank the models on samples of one texture."""
    _add_image_options(parser)
    parser.add_argument(
        "--seed", type=_whole, default=0, metavar="N", help="of the models' samples; default: 0"
    )


def _download(parser: argparse.ArgumentParser) -> None:
    """Fetch natural images."""
    parser.add_argument("dataset", choices=("van-hateren",))
    parser.add_argument("--count", type=_positive, metavar="N", help="default: all 4167 (13 GB)")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.add_argument("--url", help="a mirror of the folder of images")


def _listing(parser: argparse.ArgumentParser) -> None:
    """List the targets, models and named sweeps."""


def _summarise(parser: argparse.ArgumentParser) -> None:
    """Remake the stored summaries of real images."""
    parser.add_argument(
        "overrides", nargs="+", metavar="KEY=VALUE", help="such as data.natural=DIR"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="in place of workflow/resources")


_COMMANDS = {
    "reproduce": _reproduce,
    "sweep": _sweep,
    "check": _check,
    "generate": _generate,
    "measure": _measure,
    "fit": _fit,
    "download": _download,
    "list": _listing,
    "summarise": _summarise,
}


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="leafmosaic", description="Dead leaves, random mosaics and cascades."
    )
    choices = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, define in _COMMANDS.items():
        command = choices.add_parser(name, help=define.__doc__, description=define.__doc__)
        command.set_defaults(module=define.__name__.lstrip("_"), flags=[])
        define(command)
    if not words or words[0] not in _COMMANDS:
        return parser.parse_args(words)
    command, words = choices.choices[words[0]], words[1:]
    if "--" not in words:
        return command.parse_intermixed_args(words)
    if command.epilog != _PASS_THROUGH:
        return command.parse_args(words)
    end = words.index("--")
    return command.parse_intermixed_args(words[:end], argparse.Namespace(flags=words[end + 1 :]))


def main(argv: list[str] | None = None) -> int:
    """Run a command and return its exit status."""
    if argv is None:  # our own process: searching the libraries for garbage costs 0.5 s
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are too small for more
    arguments = _parse(sys.argv[1:] if argv is None else argv)
    try:
        return importlib.import_module(f"leafmosaic.commands.{arguments.module}").run(arguments)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (InputError, OSError) as error:
        print(f"leafmosaic: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("leafmosaic: interrupted", file=sys.stderr)
        return INTERRUPTED
