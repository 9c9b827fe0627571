"""Compares a run's claims with those of a reference run."""

import csv
import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import scipy

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.jackknife import CONFIDENCE
from leafmosaic.io import stored
from leafmosaic.io.tables import read_csv
from leafmosaic.papers.claims import NEEDS_DATA
from leafmosaic.pipeline import layout

FALSE_ALARMS = 0.01
"""The chance that a sound run with another seed fails, over all rows together."""

# Processors round differently, which can move a value across the edge of a histogram's bin.
_ROUNDING, _SMALLEST, _SHARE_OF_INTERVAL = 1e-5, 1e-9, 0.01
_UNDECIDED = "so this is undecided."
_WIDTH_CHANGE = 0.05
"""An interval's width comes from the differences of many fits, so rounding moves it more."""


@dataclass(frozen=True)
class Row:
    printed: str
    value: float
    margin: float
    """The longer of the interval's finite arms."""
    verdict: str
    controls: str | None = None
    """Those that pass too. A reference from before there were controls has None."""
    is_open: bool = False
    """Whether the interval has an infinite end."""


@dataclass(frozen=True)
class Run:
    seed: int
    parameters: dict[str, Any]
    rows: dict[str, Row]
    versions: dict[str, str]
    given: set[str]
    """The data sets whose images were at hand."""
    intervals: int = 1
    """The version of the method that gave them."""


@dataclass(frozen=True)
class Change:
    identifier: str
    what: str
    fails: bool
    before: Row | None
    after: Row | None
    allowed: float = math.nan


def load(folder: Path) -> Run:
    path = folder / layout.CLAIMS
    if not path.is_file():
        raise InputError(f"there is no {path}: leafmosaic reproduce --out {folder} makes it")
    record, rows = stored.read_json(folder / layout.RECORD), {}
    try:
        for row in read_csv(path):
            value, low, high = (float(row[key] or "nan") for key in ("value", "low", "high"))
            if row["id"] in rows:
                raise ValueError(f"{row['id']} has two rows")
            # Before claims had a kind, an undecided row was said to differ.
            is_undecided = "kind" not in row and _UNDECIDED in (row.get("note") or "")
            verdict = NEEDS_DATA if is_undecided else row["verdict"]
            arms = [arm for arm in (value - low, high - value) if math.isfinite(arm)]
            margin, controls = max(arms, default=math.nan), row.get("also_passed_by")
            is_open = math.isinf(high - low)
            rows[row["id"]] = Row(row["printed"], value, margin, verdict, controls, is_open)
        versions, given = record.get("versions", {}), set(record.get("given", []))
        method = record.get("intervals", 1)
        return Run(record["seed"], record["parameters"], rows, versions, given, method)
    except KeyError as error:
        raise InputError(f"{path} or its {layout.RECORD} lacks {error}") from None
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path} cannot be read: {error}") from None


def compare(reference: Run, run: Run) -> list[Change]:
    """What moved. With another seed, sampling error is allowed for by Bonferroni's rule."""
    margins = None
    if run.seed != reference.seed:
        freedom, rows = reference.parameters["batches"] - 1, len(reference.rows)
        wide, usual = (1 - FALSE_ALARMS / rows / 2), (1 + CONFIDENCE) / 2
        margins = scipy.special.stdtrit(freedom, wide) / scipy.special.stdtrit(freedom, usual)
    # A claim that needs the images themselves is new to a reference made from their summaries.
    has_more = bool(run.given - reference.given)
    known = {
        k: row for k, row in reference.rows.items() if not (has_more and math.isnan(row.value))
    }
    changes = [_change(key, before, run.rows.get(key), margins) for key, before in known.items()]
    if reference.intervals != run.intervals:
        changes = [_by_values_alone(change) for change in changes if change]
    new = (key for key, row in run.rows.items() if key not in known and row.verdict != NEEDS_DATA)
    return [*filter(None, changes), *(Change(k, "new", False, None, run.rows[k]) for k in new)]


def _by_values_alone(change: Change) -> Change | None:
    """Another method gives the same value another interval, and so perhaps another verdict."""
    if change.what == "interval":
        return None
    if change.what.startswith(("verdict", "controls")):
        return replace(change, what=f"{change.what}, with the new intervals", fails=False)
    return change


def _apart(a: float, b: float, allowed: float) -> bool:
    return not (abs(a - b) <= allowed or a == b or (math.isnan(a) and math.isnan(b)))


def _printed_apart(a: str, b: str, allowed: float) -> bool:
    try:
        return _apart(float(a), float(b), allowed + _ROUNDING * abs(float(a)))
    except ValueError:
        return a != b


def _change(
    identifier: str, before: Row, after: Row | None, margins: float | None
) -> Change | None:
    if after is None:
        return Change(identifier, "missing", True, before, None)
    margin = before.margin if math.isfinite(before.margin) else 0.0
    rounding = _ROUNDING * abs(before.value) + _SMALLEST if math.isfinite(before.value) else 0.0
    allowed = rounding + _SHARE_OF_INTERVAL * margin
    resampled = margins is not None and _apart(before.value, after.value, rounding)
    if margins is not None and (before.is_open or after.is_open):
        allowed = math.inf
    elif margins is not None and math.isfinite(after.margin):
        allowed += margins * math.hypot(margin, after.margin)
    if _apart(before.value, after.value, allowed):
        return Change(identifier, "drift", True, before, after, allowed)
    if before.verdict != after.verdict:
        # One interval in twenty misses, so another seed turns some verdicts by chance.
        chance = resampled and all(r.is_open or math.isfinite(r.margin) for r in (before, after))
        what = "verdict, by chance" if chance else "verdict"
        return Change(identifier, what, not chance, before, after, allowed)
    if _printed_apart(before.printed, after.printed, allowed):
        return Change(
            identifier, f"printed: {before.printed} to {after.printed}", True, before, after
        )
    if margins is None and before.controls not in (None, after.controls):
        what = f"controls that pass: {after.controls or 'none'}, not {before.controls or 'none'}"
        return Change(identifier, what, True, before, after)
    allowed = rounding + _WIDTH_CHANGE * margin
    has_moved = before.is_open != after.is_open or _apart(before.margin, after.margin, allowed)
    if margins is None and has_moved:
        return Change(identifier, "interval", True, before, after, allowed)
    return None
