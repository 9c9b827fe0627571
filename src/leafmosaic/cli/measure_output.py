"""The text and the JSON of `leafmosaic measure`."""

import math
from typing import Any

from leafmosaic.cli import findings
from leafmosaic.io import stored
from leafmosaic.io.intake import Tally
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.random_mosaic import MosaicTest
from leafmosaic.statistics.transitions import Transitions

_NOUNS = {"labels": "map", "points": "pattern"}
_MOST_CLASSES_SHOWN = 8


def record(found: Measurement, kind: str) -> dict[str, Any]:
    head, read = findings.record(found.read), found.read
    if kind in _NOUNS:
        counts = ("pixels", "masked_pixels") if kind == "labels" else ()
        head = {"format": stored.FORMAT, f"{_NOUNS[kind]}s": read.images}
        head |= {key: getattr(read, key) for key in (*counts, "skipped_files")}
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
    return tree | {"intervals": findings.intervals(found)} | head


def _mosaic_tests(found: Measurement) -> dict[str, MosaicTest]:
    return {name: test for name, test in found.tests.items() if isinstance(test, MosaicTest)}


def account(found: Measurement, kind: str) -> str:
    """What was read, how it was taken, and what to bear in mind."""
    read = found.read
    if kind == "image":
        return "\n".join([findings.account(read) + _light(read), *found.notes])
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
        lines.append(f"Values as they are{_light(read, kind)}")
    return "\n".join(lines + found.notes)


def _light(read: Tally, noun: str = "image") -> str:
    """How plain values were taken by the statistics that need light."""
    if not (floats := read.encodings["values"]):
        return ""
    if 0 < read.values_as_light < floats:
        return (
            f"\ntau2 mixes {findings.counted(read.values_as_light, f'positive {noun}')}, taken for "
            "light, with the rest, taken for its logarithm: choose with --encoding"
        )
    return f"; tau2 takes them for {'light' if read.values_as_light else 'logarithms of light'}"


def verdict(found: Measurement) -> str:
    """The outcome of the tests, if there were any."""
    for test in _mosaic_tests(found).values():
        return f"Schachter's test for a random mosaic: {test}."
    if "models" not in found.tests:
        return ""
    if (best := found.tests["best"]) == "poisson_points":
        return "Poisson points are not rejected."
    chosen = f"The best model is {best}" if best else "The other models are rejected too"
    return f"The points are too {found.tests['tendency']} to be Poisson. {chosen}."


def text(found: Measurement, kind: str, names: list[str]) -> str:
    several, noun = found.read.images > 1, _NOUNS.get(kind, kind)
    rows = [["quantity", "value (95% interval)" if several else "value", "theory", ""]]
    is_usual, above = kind == "image" and not names, ""
    for name, (quantity, *_) in found.rows.items():
        if is_usual and not quantity.headline:
            continue
        estimate, theory = found[name], found.theory.get(name, math.nan)
        spec = ".0f" if 999.5 <= abs(estimate.value) < 1e9 and not is_usual else ".3g"
        value = format(estimate, spec) if math.isfinite(estimate.value) else "not defined"
        known = f"{theory:.3g}" if math.isfinite(theory) else ""
        rows.append([name, value, known, "" if quantity.meaning == above else quantity.meaning])
        above = quantity.meaning
    last = [f"--json gives all {len(found)} quantities and the curves."]
    if is_usual or not any(row[2] for row in rows[1:]):
        rows = [[*row[:2], row[3]] for row in rows]
    else:
        last.insert(0, f"The theory is that of {found.theory_of}.")
    if not several:
        last.insert(0, f"Intervals need two {noun}s or more.")
    parts = [
        account(found, kind),
        findings.table(rows) if found else "",
        _matrix(found),
        _models(found),
        verdict(found),
        " ".join(last) if found else "There are only curves: see them with --json or --out.",
    ]
    return "\n\n".join(filter(None, parts))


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


def _models(found: Measurement) -> str:
    rows = [("model", "p", "parameters")]
    for name, model in found.tests.get("models", {}).items():
        keys = ", ".join(f"{key} {value:.3g}" for key, value in model["parameters"].items())
        rows.append((name, f"{model['p']:.3f}", keys))
    return findings.table(rows) if len(rows) > 1 else ""
