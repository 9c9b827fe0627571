"""`leafmosaic measure`: the papers' statistics of a user's data."""

import argparse
import math
from typing import Any

import yaml

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.api.surveys import among_models, fields, labels, points
from leafmosaic.cli import findings, process_pool
from leafmosaic.io import stored
from leafmosaic.io.bar import bar
from leafmosaic.io.intake import Intake
from leafmosaic.io.table_options import TableOptions
from leafmosaic.plot import style
from leafmosaic.plot.measured import beside_models, beside_theory
from leafmosaic.statistics import measuring
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.multifractal import Boxes
from leafmosaic.statistics.random_mosaic import MosaicTest
from leafmosaic.statistics.registry import Request
from leafmosaic.statistics.transitions import Transitions

_NOUNS = {"labels": "map", "points": "pattern"}
_MOST_CLASSES_SHOWN = 8
_TABLE_FLAGS = {
    "by": ["points"],
    "xy": ["points"],
    "column": ["signal"],
    "decimal": ["points", "signal"],
}


@process_pool.terminate_as_interrupt()
def run(arguments: argparse.Namespace) -> int:
    kind = arguments.kind
    if arguments.window and kind != "points":
        raise InputError("--window is for --kind points")
    for flag, kinds in _TABLE_FLAGS.items():
        if getattr(arguments, flag) is not None and kind not in kinds:
            raise InputError(f"--{flag} is for --kind {' or '.join(kinds)}")
    if arguments.ground is not None and kind != "labels":
        raise InputError("--ground is for --kind labels")
    if arguments.ignore and kind == "points":
        raise InputError("--ignore means nothing for --kind points")
    if arguments.encoding != "auto" and kind in ("points", "labels"):
        raise InputError(f"--encoding means nothing for --kind {kind}")
    names = [name.strip() for given in arguments.statistic or [] for name in given.split(",")]
    changes = _changes(arguments.set)
    found = _measured(arguments, measuring.request(kind, names, changes))
    record = _record(found, kind)
    if arguments.out:
        bars = "Bars are 95% intervals, and an arrow is an open end. " * _has_intervals(found)
        note = f"{_account(found, kind)}\n{bars}"
        with style.applied():
            if kind == "image" and not names and not changes and not _replaces_usual(found):
                yours = among_models.comparable(found)
                figure = beside_models(found, yours, among_models.of_models(found, arguments.cores))
                title, note = "Your images among the models", note + _models_note()
            else:
                beside = f" beside {found.theory_of}" if found.theory else ""
                title = _verdict(found) or f"Your data{beside}"
                figure = beside_theory(found)
            findings.write(arguments.out, "measure", figure, title, note, record)
    print(findings.as_json(record) if arguments.json else _text(found, kind, names))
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
        intake = Intake(paths, arguments.encoding, ignore=arguments.ignore)
        findings.check_out(arguments, "measure", intake.files)
        with bar("Measuring", len(intake.files)) as advance:
            return fields.measure_images(intake, request, cores, advance)
    findings.check_out(arguments, "measure", paths)
    options = TableOptions(**{flag: getattr(arguments, flag) for flag in _TABLE_FLAGS})
    if kind == "points":
        return points.measure(paths, arguments.window, request, arguments.seed, options)
    if kind == "labels":
        named = {"ground": arguments.ground, "ignore": arguments.ignore}
        return labels.measure(paths, request, arguments.seed, cores, **named)
    return fields.measure_series(
        paths, arguments.encoding, request, cores, options, arguments.ignore
    )


def _replaces_usual(found: Measurement) -> bool:
    return any(catalog.statistic_keys()[name].get("_own_") for name in found.sums)


def _models_note() -> str:
    chosen = measuring.settings()
    return (
        f"Each model's curve comes from {chosen['count']} samples of {chosen['size']} x "
        f"{chosen['size']} pixels, scaled to the log-contrast of your images and not otherwise "
        "fitted. A Gaussian image does not fix λ."
    )


def _record(found: Measurement, kind: str) -> dict[str, Any]:
    head, read = findings.record(found.read), found.read
    if kind in _NOUNS:
        counts = ("pixels", "masked_pixels") if kind == "labels" else ()
        head = {"format": stored.FORMAT, f"{_NOUNS[kind]}s": read.images}
        head |= {key: getattr(read, key) for key in (*counts, "skipped_files")}
    head.pop("notes", None)  # those of the measurement include them
    tests = dict(found.tests)
    if kind == "points":
        head["window"] = found.example["bounds"]
    for name, test in _mosaic_tests(found).items():
        conditions = {name: condition.p for name, condition in test.conditions.items()}
        keys = ("p", "failed", "obstacle", "needle", "intensity")
        tests[name] = {k: getattr(test, k) for k in keys} | {"conditions": conditions}
    last = {"theory_of": found.theory_of, "theory": found.theory, "notes": found.notes}
    curves = {f"{name}.curves" if name in found else name: c for name, c in found.curves.items()}
    tree = head | {"kind": kind} | found | curves | tests | last
    tree |= {"intervals": findings.intervals(found), "open_intervals": found.open_intervals}
    return tree | head


def _mosaic_tests(found: Measurement) -> dict[str, MosaicTest]:
    return {name: test for name, test in found.tests.items() if isinstance(test, MosaicTest)}


def _account(found: Measurement, kind: str) -> str:
    """What was read, how it was taken, and what to bear in mind."""
    read = found.read
    if kind == "image":
        return findings.account(read, found.notes)
    unit = "pixel" if kind == "labels" else "value"
    amount = f"{findings.counted(read.pixels, unit)}, {read.masked_pixels:,} masked"
    if kind == "points":
        amount = "the first in x from {:g} to {:g}, y from {:g} to {:g}"
        amount = amount.removeprefix("the first " * (read.images == 1)).format(
            *found.example["bounds"]
        )
    first = f"{findings.counted(read.images, _NOUNS.get(kind, kind))}, {amount}"
    lines = [f"{first}; {findings.counted(read.skipped_files, 'other file')} skipped"]
    if kind not in _NOUNS:
        lines.append(f"Values as they are{findings.taken_for_light(read)}")
    return "\n".join(lines + found.notes)


def _verdict(found: Measurement) -> str:
    """The outcome of the tests, if there were any."""
    for test in _mosaic_tests(found).values():
        return f"Schachter's test for a random mosaic: {test}."
    if "models" not in found.tests:
        return ""
    if (best := found.tests["best"]) == "poisson_points":
        return "Poisson points are not rejected."
    chosen = f"The best model is {best}" if best else "The other models are rejected too"
    return f"The points are too {found.tests['tendency']} to be Poisson. {chosen}."


def _text(found: Measurement, kind: str, names: list[str]) -> str:
    rows = [["quantity", "value" + " (95% interval)" * _has_intervals(found), "theory", ""]]
    is_usual, above = kind == "image" and not names, ""
    for name, (quantity, *_) in found.rows.items():
        if is_usual and not quantity.headline:
            continue
        estimate, theory = found[name], found.theory.get(name, math.nan)
        is_count = 999.5 <= abs(estimate.value) < 1e9 and not is_usual
        spec = ".0f" if is_count else f".{_digits(estimate)}g"
        value = format(estimate, spec) if math.isfinite(estimate.value) else "not defined"
        known = f"{theory:.3g}" if math.isfinite(theory) else ""
        rows.append([name, value, known, "" if quantity.meaning == above else quantity.meaning])
        above = quantity.meaning
    last = [f"--json gives all {len(found)} quantities and the curves."]
    if is_usual or not any(row[2] for row in rows[1:]):
        rows = [[*row[:2], row[3]] for row in rows]
    else:
        last.insert(0, f"The theory is that of {found.theory_of}.")
    for name in found.of_class(Boxes):
        last.insert(0, _supported(found.curves[name]["highest_order"]))
    parts = [
        _account(found, kind),
        findings.table(rows) if found else "",
        _matrix(found),
        _models(found),
        _verdict(found),
        " ".join(last) if found else "There are only curves: see them with --json or --out.",
    ]
    return "\n\n".join(filter(None, parts))


def _digits(estimate: Estimate) -> int:
    """Three, or as many more as tell the ends of the interval apart."""
    enough = (n for n in range(3, 9) if f"{estimate.low:.{n}g}" != f"{estimate.high:.{n}g}")
    return next(enough, 3)


def _has_intervals(found: Measurement) -> bool:
    ends = (end for each in found.values() for end in (each.low, each.high))
    return any(map(math.isfinite, ends)) if found else found.read.images > 1


def _supported(order: float) -> str:
    if math.isnan(order):
        return "Too few boxes carry the moments to support tau(q) at any order."
    return f"The data support tau(q) up to q = {order:g}."


def _matrix(found: Measurement) -> str:
    if not (steps := found.curves.get(next(iter(found.of_class(Transitions)), ""))):
        return ""
    labels = list(map(str, found.curves["classes"]["labels"]))
    if not 1 < len(labels) <= _MOST_CLASSES_SHOWN:
        return ""
    at = len(steps["lags"]) // 2
    rows = [[f"from, to {steps['lags'][at]} pixels on", *labels]]
    for label, chances in zip(labels, steps["matrix"].value[at], strict=True):
        rows.append([label, *(f"{chance:.3f}" for chance in chances)])
    return findings.table(rows)


def _fitted_key(model: dict[str, Any], key: str) -> str:
    low, high = (f"{end:.3g}" if math.isfinite(end) else "?" for end in model["intervals"][key])
    return f"{key} {model['parameters'][key]:.3g}" + f" ({low} to {high})" * model["fits"]


def _models(found: Measurement) -> str:
    rows = [("model", "p", "parameters (95% interval, unless the model is rejected)")]
    for name, model in found.tests.get("models", {}).items():
        keys = ", ".join(_fitted_key(model, key) for key in model["parameters"])
        rows.append((name, f"{model['p']:.3f}", keys))
    return findings.table(rows) if len(rows) > 1 else ""
