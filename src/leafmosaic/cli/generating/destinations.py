"""The files and folders that the flags name, and whether they may be written."""

import argparse
from collections.abc import Iterable
from itertools import chain, permutations
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic.io import sidecars
from leafmosaic.io.disk import require_room
from leafmosaic.io.outputs import FORMATS, TEXTS, Numbered, OneFile, Output, Text
from leafmosaic.io.ownership import require_ours
from leafmosaic.io.sources import IMAGE_SUFFIXES
from leafmosaic.models.drawing import MAPS

Outputs = dict[str, Output]
"""By what they hold: "image", a map or "geometry"."""


def named(arguments: argparse.Namespace, count: int, axes: int) -> Outputs:
    plain = "npy" if axes != 2 else "tif" if arguments.bits == 32 else "png"
    image = _output("--out", arguments.out, arguments.format or plain, count, axes)
    if arguments.format not in (None, image.format):
        raise InputError(f"--format {arguments.format} does not agree with --out {image.path}")
    if image.format == "png" and arguments.bits == 32:
        raise InputError("--bits 32: PNG holds no floats. Use .npy or .tif")
    outputs, exact = {"image": image}, "npy" if image.format == "npy" else "tif"
    for key in MAPS:
        if path := getattr(arguments, key):
            outputs[key] = _output(f"--{key}", path, exact, count, axes)
    if "depth" in outputs and outputs["depth"].format == "png":
        raise InputError("--depth: PNG holds no floats. Use .npy, .tif or a folder")
    if arguments.geometry:
        outputs["geometry"] = _geometry(arguments.geometry.expanduser(), count)
    _refuse_overlaps(outputs)
    if arguments.resume and not isinstance(image, Numbered):
        raise InputError(f"--resume needs a folder, and --out {image.path} is a single file")
    return outputs


def _output(option: str, path: Path, folder_format: str, count: int, axes: int) -> Output:
    path = path.expanduser()
    suffix = "" if path.is_dir() else path.suffix.lower()
    output: Output
    if suffix in FORMATS:
        output = OneFile(path, FORMATS[suffix], count)
    elif suffix in IMAGE_SUFFIXES or suffix[1:].isalpha():
        raise InputError(f"{option} {path}: use .npy, .png or .tif, or a folder with no extension")
    else:
        output = Numbered(path, folder_format, count)
    if output.format != "npy" and axes != 2:
        raise InputError(f"{option} {path}: a sample in {axes}-D needs .npy")
    if output.format == "png" and count > 1 and isinstance(output, OneFile):
        raise InputError(
            f"{option} {path} holds one image, and count={count}: name a folder, .npy or .tif"
        )
    require_room(output.folder, 0, "")
    return output


def _geometry(path: Path, count: int) -> Text:
    if path.suffix.lower() not in TEXTS or path.is_dir():
        raise InputError(f"--geometry {path}: name a .csv or .svg file")
    require_room(path.parent, 0, "")
    return Text(path, TEXTS[path.suffix.lower()], count)


def _refuse_overlaps(outputs: Outputs) -> None:
    flags = {"--out" if key == "image" else f"--{key}": output for key, output in outputs.items()}
    for (flag, one), (other_flag, other) in permutations(flags.items(), 2):
        path, beside = one.path.resolve(), other.path.resolve()
        is_numbered = isinstance(other, Numbered) and other.owns(path.name)
        if path == beside or (path.parent == beside and is_numbered):
            raise InputError(f"{flag} and {other_flag} would both write {one.path}")


def refuse_to_replace(outputs: Outputs, arguments: argparse.Namespace) -> None:
    """Refuse all that needs no look at a file's content, which `recognising` takes."""
    for key, output in outputs.items():
        if not sidecars.read(output.sidecar):
            require_ours(chain(output.existing(), [output.sidecar]), lambda _: False)
        if arguments.force or arguments.resume:
            continue
        # The sidecar of a single file means nothing once that file has gone.
        is_set = isinstance(output, Numbered) and output.sidecar.exists()
        for path in chain(output.existing(), [output.sidecar] * is_set):
            goes_on = ", or --resume" * (key == "image" and isinstance(output, Numbered))
            raise InputError(f"{path} exists. Add --force to replace it{goes_on}")


def refuse_to_clear(outputs: Outputs, inputs: Iterable[Path]) -> None:
    """A run that writes to a folder removes the earlier files before it draws the new ones."""
    folders = {o.path.resolve(): o.earlier() for o in outputs.values() if isinstance(o, Numbered)}
    files = {output.path.resolve() for output in outputs.values()}
    for path in inputs if folders else ():
        earlier = folders.get(path.parent.resolve())
        if path.resolve() in files or (earlier and earlier.owns(path.name)):
            raise InputError(f"{path} would be replaced, and the images are drawn from it")
