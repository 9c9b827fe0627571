"""`leafmosaic fit --model nested_leaves`: the model, fitted to photographs."""

import argparse
import math
from functools import partial
from typing import Any

import numpy as np

from leafmosaic.api.sampling import sample
from leafmosaic.cli import findings, process_pool
from leafmosaic.inference.nested import fitting, target
from leafmosaic.inference.nested.fitting import MODEL
from leafmosaic.inference.results import NestedFit, as_typed, generate_command
from leafmosaic.io.bar import bar
from leafmosaic.io.intake import Intake
from leafmosaic.plot import nesting, style

_NAMED = 5
"""How many of the statistics that differ are named."""
_POOR = 3
"""The score from which a fit is called poor."""


def run(arguments: argparse.Namespace) -> int:
    settings = fitting.NestedSettings.with_defaults({})
    intake = Intake(arguments.images, arguments.encoding, target.SMALLEST_SIDE, arguments.ignore)
    findings.check_out(arguments, "fit", intake.files)
    with bar("Reading", len(intake.files)) as advance:
        read = target.read(
            intake, settings.crops, arguments.encoding, grey=arguments.grey, advance=advance
        )
    with bar("Fitting", settings.work) as advance:
        spread = partial(process_pool.results, workers=arguments.cores)
        fit = fitting.fit(read, settings, arguments.seed, spread, advance)
    command = _command(fit, arguments)
    record = _record(fit, command)
    if arguments.out:
        keys: dict[str, Any] = fit.parameters | {"colours": read.colours}
        size, count = read.examples[0].shape[:2], len(read.examples)
        samples = list(sample(MODEL, size, count=count, rng=arguments.seed, **keys))
        with style.applied():
            figure, note = nesting.fitted(fit, read.examples, samples), _account(fit)
            findings.write(arguments.out, "fit", figure, _verdict(fit), note, record)
    print(findings.as_json(record) if arguments.json else _text(fit, command))
    return 0


def _command(fit: NestedFit, arguments: argparse.Namespace) -> str:
    colours = {"colours": [str(path) for path in arguments.images]} if fit.colour else {}
    return generate_command(MODEL, fit.parameters | colours, "--out", "nested.png")


def _record(fit: NestedFit, command: str) -> dict[str, Any]:
    columns = zip(fit.photographs.value, fit.photographs.error, fit.model, strict=True)
    return findings.record(fit.read) | {
        "model": MODEL,
        "colour": fit.colour,
        "fitted_images": fit.photographs.samples,
        "parameters": fit.parameters,
        "at_limits": fit.at_limits,
        "score": fit.score,
        "command": command,
        "statistics": {
            name: dict(zip(("photographs", "error", "model"), values, strict=True))
            for name, values in zip(fit.names, columns, strict=True)
        },
    }


def _account(fit: NestedFit) -> str:
    if not fit.colour:
        return findings.account(fit.read)
    images, skipped = fit.read.images, findings.counted(fit.read.skipped_files, "other file")
    return "\n".join([f"{findings.counted(images, 'image')}; {skipped} skipped", *fit.read.notes])


def _verdict(fit: NestedFit) -> str:
    kind = "RGB" if fit.colour else "grey log-contrast"
    subject = f"Fitted to {findings.counted(fit.photographs.samples, 'image')}, as {kind}."
    if math.isnan(fit.score):
        return f"{subject} One crop gives no errors, so the fit has no score."
    poor = ", which is a poor fit" if fit.score > _POOR else ""
    return f"{subject} The statistics differ by {fit.score:.2f} standard errors{poor}."


def _text(fit: NestedFit, command: str) -> str:
    rows = [("key", "value"), *((key, as_typed(value)) for key, value in fit.parameters.items())]
    lines, sizes = [_verdict(fit)], np.nan_to_num(np.abs(fit.gaps))
    if worst := [k for k in np.argsort(-sizes)[:_NAMED] if sizes[k] > 2]:
        lines.append("Most: " + ", ".join(f"{fit.names[k]} {fit.gaps[k]:+.1f}" for k in worst))
    if fit.photographs.samples < target.FEW and not math.isnan(fit.score):
        lines.append("With so few images the errors are those between crops, and too small.")
    if fit.at_limits:
        lines.append(f"At the end of the range searched: {', '.join(fit.at_limits)}.")
    lines += ["To draw it:", command]
    return "\n\n".join([_account(fit), findings.table(rows), "\n".join(lines)])
