"""`leafmosaic measure`: the papers' statistics of a user's data."""

import argparse
from typing import TYPE_CHECKING, Any

import yaml

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.api.surveys import among_models, fields, labels, points
from leafmosaic.cli import findings, measure_output, process_pool
from leafmosaic.io import series
from leafmosaic.io.bar import bar
from leafmosaic.io.intake import Intake, Tally
from leafmosaic.plot import style
from leafmosaic.plot.measured import beside_theory
from leafmosaic.plot.survey import beside_models
from leafmosaic.statistics import haar, measuring
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.registry import Request

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def run(arguments: argparse.Namespace) -> int:
    kind = arguments.kind
    if arguments.window and kind != "points":
        raise InputError("--window is for --kind points")
    if arguments.encoding != "auto" and kind in ("points", "labels"):
        raise InputError(f"--encoding means nothing for --kind {kind}")
    names = [name.strip() for given in arguments.statistic or [] for name in given.split(",")]
    changes = _changes(arguments.set)
    with process_pool.terminate_as_interrupt():
        found = _measured(arguments, measuring.request(kind, names, changes))
        record = measure_output.record(found, kind)
        if arguments.out:
            note = measure_output.account(found, kind) + "\n"
            note += "Bars are 95% intervals. " * (found.read.images > 1)
            with style.applied():
                if kind == "image" and not names and not changes and not _replaces_usual(found):
                    title, figure = "Your images among the models", _figure(found, arguments.cores)
                    note += _models_note()
                else:
                    beside = f" beside {found.theory_of}" if found.theory else ""
                    title = measure_output.verdict(found) or f"Your data{beside}"
                    figure = beside_theory(found)
                findings.write(arguments.out, "measure", figure, title, note, record)
    print(findings.as_json(record) if arguments.json else measure_output.text(found, kind, names))
    return 0


def _changes(assignments: list[str]) -> dict[str, dict[str, Any]]:
    changes: dict[str, dict[str, Any]] = {}
    for assignment in assignments:
        path, equals, value = assignment.removeprefix("measure.").partition("=")
        name, _, key = path.partition(".")
        if not (key and equals):
            raise InputError(f"--set {assignment}: write NAME.KEY=VALUE, as in haar.scale=1")
        try:
            changes.setdefault(name, {})[key] = yaml.safe_load(value)
        except yaml.YAMLError:
            raise InputError(f"--set {assignment}: {value} is not a number, word or list") from None
    return changes


def _measured(arguments: argparse.Namespace, request: Request) -> Measurement:
    kind, paths, cores = arguments.kind, arguments.images, arguments.cores
    if kind == "image":
        intake = Intake(paths, arguments.encoding)
        findings.check_out(arguments, "measure", intake.files)
        with bar("Measuring", len(intake.files)) as advance:
            return fields.measure_images(intake, request, cores, advance)
    findings.check_out(arguments, "measure", paths)
    if kind == "points":
        return points.measure(paths, arguments.window, request, arguments.seed)
    if kind == "labels":
        return labels.measure(paths, request, arguments.seed, cores)
    samples = series.samples(paths, kind, arguments.encoding, read := Tally())
    return fields.measure(samples, read, request, cores)


def _figure(found: Measurement, cores: int) -> "Figure":
    yours, models = among_models.comparable(found), among_models.of_models(found, cores)
    return beside_models(found, yours, haar.log_densities(found.sums["haar"].total)[0], models)


def _replaces_usual(found: Measurement) -> bool:
    return any(catalog.statistic_keys()[name].get("_own_") for name in found.sums)


def _models_note() -> str:
    chosen = measuring.settings()
    return (
        f"Each model's curve comes from {chosen['count']} samples of {chosen['size']} x "
        f"{chosen['size']} pixels, scaled to the log-contrast of your images and not otherwise "
        "fitted. A Gaussian image does not fix λ."
    )
