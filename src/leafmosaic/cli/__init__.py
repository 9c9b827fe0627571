"""The command line. A command's module is imported only when it runs, so that help is quick."""

import argparse
import atexit
import gc
import importlib
import os
import sys

from leafmosaic._shared.errors import InputError, out_of_memory
from leafmosaic.cli import flags

BAD_INPUT = 2
INTERRUPTED = 130

_COMMANDS = {
    "reproduce": flags.reproduce,
    "sweep": flags.sweep,
    "check": flags.check,
    "generate": flags.generate,
    "measure": flags.measure,
    "fit": flags.fit,
    "download": flags.download,
    "list": flags.listing,
    "summarise": flags.summarise,
}


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from leafmosaic import __version__

        print(f"leafmosaic {__version__}")
        parser.exit()


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="leafmosaic", description="Dead leaves, random mosaics and cascades."
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    choices = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, define in _COMMANDS.items():
        command = choices.add_parser(name, help=define.__doc__, description=define.__doc__)
        command.set_defaults(module=define.__name__, flags=[], config_dir=None)
        define(command)
    if not words or words[0] not in _COMMANDS:
        return parser.parse_args(words)
    command, words = choices.choices[words[0]], flags.with_ignore_joined(words[1:])
    if command is choices.choices["measure"]:
        words = flags.with_window_joined(words)
    if "--" not in words:
        return command.parse_intermixed_args(words)
    if command.epilog != flags.PASS_THROUGH:
        return command.parse_args(words)
    end = words.index("--")
    return command.parse_intermixed_args(words[:end], argparse.Namespace(flags=words[end + 1 :]))


def _run(arguments: argparse.Namespace) -> int:
    from leafmosaic.io import caches

    caches.ensure_writable()
    from leafmosaic._shared import catalog

    catalog.use_config_dirs(arguments.config_dir or [])
    return importlib.import_module(f"leafmosaic.cli.{arguments.module}").run(arguments)


def main(argv: list[str] | None = None) -> int:
    """Run a command and return its exit status."""
    if argv is None:  # our own process: searching the libraries for garbage costs 0.5 s
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are too small for more
    arguments = _parse(sys.argv[1:] if argv is None else argv)
    try:
        return _run(arguments)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (InputError, OSError) as error:
        print(f"leafmosaic: {error}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError as error:
        print(f"leafmosaic: {out_of_memory(error)}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("leafmosaic: interrupted", file=sys.stderr)
        return INTERRUPTED
