"""Works out the quantities at one point of a sweep, and their theory."""

import math
import re
from pathlib import Path
from typing import Any

from leafmosaic._shared.code import is_outside, locate
from leafmosaic._shared.errors import InputError
from leafmosaic.io import stored
from leafmosaic.pipeline.steps.gather import gather
from leafmosaic.statistics import doubts, registry

_SPANS = ("lags", "scales")


def _why(row: registry.Row, statistic: Any, size: tuple[int, ...]) -> str:
    """What a quantity needs that these samples do not give."""
    key, side, keys = f"measure.{row.statistic}", min(size), statistic.model_dump()
    if is_outside(type(statistic).__module__):  # its keys may mean anything
        keys = {}
    spans = [span for field in _SPANS for span in keys.get(field, ())]
    own = [span for span in spans if span == row.quantity.place]
    low, high = keys.get("fit_range", (0, 0))
    fitted = [span for span in spans if low <= span <= high]
    if own and 2 * own[0] > side:
        return f"images of {side} pixels are too small for a distance of {own[0]}"
    if high and spans and not own and len(fitted) < 3:
        return f"{key}.fit_range={[low, high]} holds too few of its lags or scales"
    if not own and 2 * max(fitted or spans, default=0) > side:
        return f"images of {side} pixels are too small for the lags or scales of {key}"
    needs = row.quantity.needs or "images that vary, and enough of them"
    return f"{key} needs {needs}, which these samples do not give"


def _theory(spec: dict[str, Any], ensemble: Any, rows: dict[str, registry.Row]) -> dict[str, float]:
    """A user's theory goes by the names in the table. Ours knows only our own quantities."""
    entries, predict = spec["entries"], locate(spec["theory"])
    statistics = {name: ensemble[name].statistic for name in entries}
    labels = {label: label for label in rows}
    if not is_outside(spec["theory"]):
        statistics = {
            name: own
            for name, own in statistics.items()
            if registry.is_shipped(own, entries[name]) and not entries[name].get("_variant_")
        }
        labels = {}
        for label, row in rows.items():  # of two with one key, it is for the one that it names
            if row.statistic in statistics and (
                row.key not in labels or entries[row.statistic].get("_reserved_")
            ):
                labels[row.key] = label
    theory = predict(ensemble.model, ensemble.size, statistics)
    return {labels[key]: float(value) for key, value in theory.items() if key in labels}


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    ensemble, entries = gather(spec["data"]), spec["entries"]
    measured = {name: ensemble[name] for name in entries}
    rows = registry.report(measured, entries, or_curves=True)
    for name in entries.keys() - {row.statistic for row in rows.values()}:
        raise InputError(f"measure.{name} gives a sweep nothing to report: define its quantities")
    numbers, undefined = {}, {}
    estimates = {label: row.quantity.bounded for label, row in rows.items()}
    for label, row in rows.items():
        if not re.fullmatch(r"\w[\w.]*", label):
            raise InputError(
                f"measure.{row.statistic}: {row.key!r} names a file, so it must be one word"
            )
        found = estimates[label]
        numbers[label] = [float(found.value), float(found.low), float(found.high)]
        if not math.isfinite(found.value):
            undefined[label] = _why(row, measured[row.statistic].statistic, ensemble.size)
    known = _theory(spec, ensemble, rows) if spec["theory"] else {}
    why = {"open": doubts.reasons(estimates), "from": doubts.source(measured)}
    stored.save(outputs[0], {"measured": numbers, "theory": known, "undefined": undefined, **why})
