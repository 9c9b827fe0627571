"""`leafmosaic generate`: samples of a model, written as they are drawn."""

import argparse
import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic.cli import process_pool
from leafmosaic.cli.generating import destinations, pieces, recognising, records, resuming
from leafmosaic.cli.generating.destinations import Outputs
from leafmosaic.cli.generating.job import Job, Levels, draw
from leafmosaic.io import sidecars
from leafmosaic.io.disk import require_room
from leafmosaic.io.outputs import Numbered, Text, locked, writing
from leafmosaic.io.writer import Layout
from leafmosaic.models.base import Sampler
from leafmosaic.models.drawing import MAPS, require_map
from leafmosaic.models.outlines import scenes, svg, table
from leafmosaic.pipeline import experiments
from leafmosaic.pipeline.config import configured

_DTYPES = {8: "|u1", 16: "<u2", 32: "<f4"}
_PROBE_SIDE = 16
_FLOAT_RGB_NOTE = (
    "This TIFF holds RGB as floats, which Pillow and ImageJ do not open: "
    "read it with tifffile, or add --bits 8 or --bits 16"
)


def run(arguments: argparse.Namespace) -> int:
    inherited = resuming.inherited_words(arguments)
    experiment = experiments.read([*inherited, *arguments.overrides])
    for word in experiment.names + experiment.targets:
        hint = f" Did you mean 'model={word}'?" * (word in catalog.names("model"))
        raise InputError(f"'{word}' is not KEY=VALUE, a YAML file or a sidecar.{hint}")
    config = configured(experiment)
    catalog.defaults("model", config.model_name)  # the pipeline's other samplers draw no images
    job = Job.of(config)
    for key in (key for key in MAPS if getattr(arguments, key)):
        require_map(config.model, config.model_name, key, "--")
    records.take_format(experiment.sidecar, arguments)
    outputs = destinations.named(arguments, job.count, len(job.size))
    destinations.refuse_to_replace(outputs, arguments)
    destinations.refuse_to_clear(outputs, job.model.files())
    bits = arguments.bits or (8 if outputs["image"].format == "png" else 32)
    job = replace(job, levels=_levels(job.model, bits, arguments.range))
    if isinstance(text := outputs.get("geometry"), Text):
        outputs["geometry"], job = _with_geometry(text, job, config.model_name)

    if job.in_pieces:
        probe, layouts = None, pieces.layouts(job.model, job.size, outputs, _DTYPES[bits])
    else:
        probe, layouts = _probed(job, outputs, _DTYPES[bits])

    earlier = (
        experiment.sidecar.get("overrides", []) if inherited or not arguments.overrides else []
    )
    words = [*earlier, *(word for word in arguments.overrides if word not in earlier)]
    record = records.of_run(job, config.model_name, config.sampler(), words)
    records.compare(experiment.sidecar, record)
    own = {key: record | records.about(key, outputs[key], layouts[key], job) for key in outputs}
    try:
        with (
            process_pool.terminate_as_interrupt(),
            _ready(job, outputs, layouts, own, arguments) as job,
        ):
            is_probe = probe is not None and job.count == 1
            clipped = job.write(0, probe) if is_probe else job.run(arguments.cores)
    except OSError as error:
        raise InputError(f"{arguments.out} could not be written: {error}") from error
    _report(outputs, layouts["image"], job, clipped)
    return 0


def _levels(model: Sampler, bits: int, given: list[float] | None) -> Levels | None:
    if bits == 32:
        if given:
            raise InputError("--range applies to integers: add --bits 8 or --bits 16")
        return None
    low, high = map(float, given or model.value_range())
    if not 0 < high - low < math.inf:
        raise InputError(f"--range {low:g} {high:g}: give two finite values, the lower first")
    return Levels(low, high, 2**bits - 1)


def _probed(job: Job, outputs: Outputs, dtype: str) -> tuple[Sample, dict[str, Layout]]:
    """A small sample shows whether there is colour, and loads the kernels once for all workers."""
    size = job.size if job.count == 1 else tuple(min(side, _PROBE_SIDE) for side in job.size)
    probe = draw(job.model, size, job.seed, 0, outputs)
    channels = probe["image"].shape[len(size) :]
    layouts = dict.fromkeys(outputs, Layout((*job.size, *channels), dtype, bool(channels)))
    for key in outputs.keys() & MAPS:
        whole = "<u2" if outputs[key].format == "png" else "<i4"
        layouts[key] = Layout(job.size, "<f4" if key == "depth" else whole, is_colour=False)
    return probe, layouts


def _with_geometry(text: Text, job: Job, name: str) -> tuple[Text, Job]:
    scenes.require_geometry(job.model, name, "--geometry")
    lines: Any = table.lines
    if text.format == "svg":
        ends = (job.levels.low, job.levels.high) if job.levels else job.model.value_range()
        sheet = svg.Sheet(job.size, job.count, *ends)
        text, lines = replace(text, head=sheet.head(), tail=svg.TAIL), sheet.lines
    return text, replace(job, geometry=scenes.SceneText(job.model, job.size, job.seed, lines))


@contextmanager
def _ready(
    job: Job,
    outputs: Outputs,
    layouts: dict[str, Layout],
    own: dict[str, sidecars.Record],
    arguments: argparse.Namespace,
) -> Iterator[Job]:
    """The job with its writers, once the outputs are locked and hold no file but ours."""
    if not arguments.resume:  # before a lock makes any folder
        _require_room(outputs, layouts, {})
    with ExitStack() as stack:
        kept, finished, unfinished = {}, {}, dict(outputs)
        # Those whose folders exist come first, so that a refusal leaves no new folder.
        for key, output in sorted(outputs.items(), key=lambda item: not item[1].folder.exists()):
            stack.enter_context(locked(output))
            destinations.refuse_to_replace({key: output}, arguments)  # another run may have ended
            earlier = sidecars.read(output.sidecar) if output.path.exists() else None
            if not (arguments.resume and earlier):
                recognising.require_ours(output, None, arguments.cores)
                continue
            resuming.require_same(output, earlier, own[key])
            if key == "image" and not resuming.inherited_words(arguments):
                records.warn_of_versions(earlier, own[key])
            checksums = recognising.require_ours(output, job, arguments.cores)
            if isinstance(output, Numbered):
                kept[key], finished[key] = checksums, checksums != b""
            elif earlier["count"] == output.count and output.path.stat().st_size:
                finished[key] = np.ones(output.count, bool)
                del unfinished[key]
        _require_room(outputs, layouts, finished)
        opened = writing(unfinished, layouts, own, kept if arguments.resume else None)
        yield replace(job, writers=stack.enter_context(opened), finished=finished)


def _require_room(outputs: Outputs, layouts: dict[str, Layout], finished: dict[str, Array]) -> None:
    shares = {key: 1 - finished[key].mean() if key in finished else 1 for key in outputs}
    needed = sum(int(output.bytes(layouts[key]) * shares[key]) for key, output in outputs.items())
    for output in outputs.values():
        require_room(output.folder, needed, "lower count or size")


def _report(outputs: Outputs, layout: Layout, job: Job, clipped: int) -> None:
    image = outputs["image"]
    kept = int(np.sum(job.finished.get("image", 0)))
    made = image.count - kept
    lines = [
        f"Wrote {made} image{'s' * (made != 1)} of {' x '.join(map(str, layout.shape))} "
        f"{np.dtype(layout.dtype).name} to {image.path}" + f", which had {kept}" * (kept > 0)
    ]
    for key, output in list(outputs.items())[1:]:
        lines.append(f"{key.title()} {'are' if key.endswith('s') else 'is'} in {output.path}")
    lines.append(f"Parameters are in {image.sidecar}")
    if job.levels and made:
        share = clipped / (made * math.prod(layout.shape))
        lines.append(f"{job.levels}; {100 * share:.2g}% were clipped (see --range)")
        lines.append("To measure or fit these values as they are, add --encoding log")
    if image.format == "tif" and layout.is_colour and not job.levels:
        lines.append(_FLOAT_RGB_NOTE)
    print("\n".join(lines))
