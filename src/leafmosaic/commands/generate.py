"""`leafmosaic generate`: samples of a model, written as they are drawn."""

import argparse
import json
import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from leafmosaic import catalog, limits, streams
from leafmosaic.arrays import Sample, Size
from leafmosaic.bar import bar
from leafmosaic.commands import workers
from leafmosaic.errors import InputError
from leafmosaic.io import stored
from leafmosaic.io.atomic import write_text
from leafmosaic.io.disk import require_room
from leafmosaic.io.images import SUFFIXES, sha256
from leafmosaic.io.outputs import FORMATS, Layout, Numbered, OneFile, Output, Writer, to_integers
from leafmosaic.models.base import Sampler
from leafmosaic.pipeline.config import compose

_DTYPES = {8: "|u1", 16: "<u2", 32: "<f4"}
_PROBE_SIDE = 16
_PIXELS_PER_PIECE = 2**19
_PIECES_PER_WORKER = 16


@dataclass(frozen=True)
class Levels:
    """How values become integers."""

    low: float
    high: float
    white: int

    def __str__(self) -> str:
        return f"Values from {self.low:.6g} to {self.high:.6g} map linearly to 0 to {self.white}"


@dataclass(frozen=True)
class Job:
    model: Sampler
    size: Size
    seed: int
    levels: Levels | None
    writers: dict[str, Writer]

    def __call__(self, indices: range) -> tuple[int, int]:
        """Draw and write these images. Count them, and their clipped values."""
        labels = "labels" in self.writers
        samples = ((k, _draw(self.model, self.size, self.seed, k, labels)) for k in indices)
        return len(indices), sum(self.write(k, sample) for k, sample in samples)

    def write(self, index: int, sample: Sample) -> int:
        clipped = 0
        if levels := self.levels:
            image, clipped = to_integers(sample["image"], levels.low, levels.high, levels.white)
            sample = sample | {"image": image}
        for key, writer in self.writers.items():
            writer.write(index, sample[key])
        return clipped


def _draw(model: Sampler, size: Size, seed: int, index: int, labels: bool) -> Sample:
    with np.errstate(over="ignore", invalid="ignore"):
        sample = model.sample(size, streams.stream(seed, streams.GENERIC, index), labels=labels)
    if not np.isfinite(sample["image"]).all():
        raise InputError(
            f"image {index} overflows 32-bit floats: lower the model's means, variances or noise"
        )
    return sample


def run(arguments: argparse.Namespace) -> int:
    for word in set(arguments.overrides) & set(catalog.names("model")):
        raise InputError(f"'{word}' is not KEY=VALUE. Did you mean 'model={word}'?")
    config = compose(arguments.overrides)
    catalog.defaults("model", config.model_name)  # the pipeline's other samplers draw no images
    size, count = config.model.frame(config.size), config.count or 1
    if arguments.labels and not config.model.has_labels:
        raise InputError(f"--labels: model={config.model_name} has no leaves, cells or bombs")
    outputs = _outputs(arguments, count, len(size))
    if not arguments.force:
        _refuse_to_replace(outputs)
    model = config.sampler()
    bits = arguments.bits or (8 if outputs["image"].format == "png" else 32)
    levels = _levels(model, bits, arguments.range)

    # A small sample shows whether there is colour, and loads the kernels once for all workers.
    probe_size = size if count == 1 else tuple(min(side, _PROBE_SIDE) for side in size)
    probe = _draw(model, probe_size, config.seed, 0, "labels" in outputs)
    channels = probe["image"].shape[len(size) :]
    layouts = {"image": Layout((*size, *channels), _DTYPES[bits], bool(channels))}
    if labels := outputs.get("labels"):
        layouts["labels"] = Layout(size, "<u2" if labels.format == "png" else "<i4", False)
    needed = sum(output.bytes(layouts[key]) for key, output in outputs.items())
    for output in outputs.values():
        require_room(output.folder, needed, "lower count or size")

    record = {
        "format": stored.FORMAT,
        "leafmosaic": version("leafmosaic"),
        "model": config.model_name,
        "parameters": model.model_dump(mode="json"),
        "size": size,
        "count": count,
        "seed": config.seed,
        "overrides": list(arguments.overrides),
        "inputs": {path.name: sha256(path) for path in model.files()},
    }
    records = {key: record | _about(outputs[key], layouts[key]) for key in outputs}
    records["image"]["range"] = [levels.low, levels.high] if levels else None
    try:
        with workers.terminate_as_interrupt(), _opened(outputs, layouts, records) as writers:
            job = Job(model, size, config.seed, levels, writers)
            clipped = job.write(0, probe) if count == 1 else _spread(job, count, arguments.cores)
    except OSError as error:
        raise InputError(f"{arguments.out} could not be written: {error}") from error
    _report(outputs, layouts["image"], levels, clipped)
    return 0


@contextmanager
def _opened(
    outputs: dict[str, Output], layouts: dict[str, Layout], records: dict[str, dict[str, Any]]
) -> Iterator[dict[str, Writer]]:
    """A folder gets its record first, so that it holds even if the run is cut short."""
    with ExitStack() as stack:
        writers = {key: stack.enter_context(outputs[key].open(layouts[key])) for key in outputs}
        for key, output in outputs.items():
            if isinstance(output, Numbered):
                output.clear()
                _save_record(output, records[key])
        yield writers
    for key, output in outputs.items():
        if isinstance(output, OneFile):
            _save_record(output, records[key])


def _outputs(arguments: argparse.Namespace, count: int, axes: int) -> dict[str, Output]:
    plain = "npy" if axes != 2 else "tif" if arguments.bits == 32 else "png"
    image = _output("--out", Path(arguments.out), arguments.format or plain, count, axes)
    if arguments.format not in (None, image.format):
        raise InputError(f"--format {arguments.format} does not agree with --out {image.path}")
    if image.format == "png" and arguments.bits == 32:
        raise InputError("--bits 32: PNG holds no floats. Use .npy or .tif")
    if not arguments.labels:
        return {"image": image}
    exact = "npy" if image.format == "npy" else "tif"
    labels = _output("--labels", Path(arguments.labels), exact, count, axes)
    for one, other in ((image, labels), (labels, image)):
        path, beside = one.path.resolve(), other.path.resolve()
        is_numbered = isinstance(other, Numbered) and other.owns(path.name)
        if path == beside or (path.parent == beside and is_numbered):
            raise InputError(f"--out and --labels would both write {one.path}")
    return {"image": image, "labels": labels}


def _output(option: str, path: Path, folder_format: str, count: int, axes: int) -> Output:
    path = path.expanduser()
    suffix = path.suffix.lower()
    output: Output
    if path.is_dir():
        output = Numbered(path, folder_format, count)
    elif suffix in FORMATS:
        output = OneFile(path, FORMATS[suffix], count)
    elif suffix in SUFFIXES or suffix[1:].isalpha():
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


def _levels(model: Sampler, bits: int, given: list[float] | None) -> Levels | None:
    if bits == 32:
        if given:
            raise InputError("--range applies to integers: add --bits 8 or --bits 16")
        return None
    low, high = map(float, given or model.value_range())
    if not 0 < high - low < math.inf:
        raise InputError(f"--range {low:g} {high:g}: give two finite values, the lower first")
    return Levels(low, high, 2**bits - 1)


def _refuse_to_replace(outputs: dict[str, Output]) -> None:
    for output in outputs.values():
        for path in output.existing():
            raise InputError(f"{path} exists. Add --force to replace it")


def _about(output: Output, layout: Layout) -> dict[str, Any]:
    return {"file_type": output.format, "dtype": np.dtype(layout.dtype).name}


def _save_record(output: Output, record: dict[str, Any]) -> None:
    write_text(output.record, json.dumps(record, indent=2) + "\n")


def _spread(job: Job, count: int, cores: int) -> int:
    """Do the job on several cores, and count the clipped values."""
    pixels = math.prod(job.size)
    processes = min(cores, count, limits.PIXELS // pixels)
    step = max(1, min(_PIXELS_PER_PIECE // pixels, count // (_PIECES_PER_WORKER * processes)))
    pieces = (range(start, min(start + step, count)) for start in range(0, count, step))
    total = 0
    with bar("Generating", count) as advance, workers.results(job, pieces, processes) as results:
        for done, clipped in results:
            advance(done)
            total += clipped
    return total


def _report(
    outputs: dict[str, Output], layout: Layout, levels: Levels | None, clipped: int
) -> None:
    image = outputs["image"]
    lines = [
        f"Wrote {image.count} image{'s' * (image.count > 1)} of "
        f"{' x '.join(map(str, layout.shape))} {np.dtype(layout.dtype).name} to {image.path}"
    ]
    if "labels" in outputs:
        lines.append(f"Labels are in {outputs['labels'].path}")
    lines.append(f"Parameters are in {image.record}")
    if levels:
        share = clipped / (image.count * math.prod(layout.shape))
        lines.append(f"{levels}; {100 * share:.2g}% were clipped (see --range)")
        lines.append("To measure or fit these values as they are, add --encoding log")
    print("\n".join(lines))
