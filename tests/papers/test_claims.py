import math

import numpy as np
import pytest
from running import rows

from leafmosaic._shared.batches import Batches, batch_ranges
from leafmosaic._shared.estimate import Estimate
from leafmosaic.io.tables import write_csv
from leafmosaic.papers.claims import Finding, expand, judge


def row(printed, value, error=0.0, finding=None, **keys):
    claim = expand({"id": {"where": "here", "quantity": "x", "printed": printed, **keys}})["id"]
    estimate = None if value is None else Estimate(np.array(value), np.array(error), samples=100)
    return judge("id", claim, Finding(estimate, **finding or {}))


@pytest.mark.parametrize(
    ("printed", "value", "error", "keys", "verdict"),
    [
        ("0.14", 0.1351, 0, {}, "reproduced"),
        ("0.14", 0.1349, 0, {}, "differs"),
        ("0.140", 0.1351, 0, {}, "differs"),
        ("1", 0.9, 0, {"exact": True}, "differs"),
        ("1", 0.9, 0.052, {"exact": True}, "reproduced"),
        ("1", 0.9, 0.050, {"exact": True}, "differs"),
        # One sample has a spread of 1, so a mean of four may be 0.98 off, beside our 0.196.
        ("10.0", 11.2, 0.1, {"samples": 4}, "reproduced"),
        ("10.0", 11.25, 0.1, {"samples": 4}, "differs"),
        ("> 0", 0.2, 0.1, {}, "reproduced"),
        ("> 0", 0.19, 0.1, {}, "needs-data"),
        ("> 0", -0.2, 0.1, {}, "differs"),
        ("within 0.5", -0.3, 0.1, {}, "reproduced"),
        ("within 0.5", -0.4, 0.1, {}, "needs-data"),
        ("within 0.5", 0.7, 0.1, {}, "differs"),
        ("!= 0", 0.0, 0.0, {}, "differs"),
        ("< 1", 0.5, 0.1, {}, "reproduced"),
        ("!= 0", -0.3, 0.1, {}, "reproduced"),
        ("!= 0", -0.1, 0.1, {}, "needs-data"),
        ("0.5", None, 0, {}, "needs-data"),
        ("0.5", 0.5, math.nan, {}, "needs-data"),
    ],
)
def test_one_rule_gives_every_verdict(printed, value, error, keys, verdict):
    assert row(printed, value, error, **keys)["verdict"] == verdict


def test_a_formula_is_not_rounded():
    assert row("theory", 1.01, 0.01, {"expected": 1.0})["verdict"] == "reproduced"
    assert row("theory", 1.03, 0.01, {"expected": 1.0})["verdict"] == "differs"


def test_only_a_row_that_differs_shows_a_cause():
    assert row("1.0", 2.0, cause="A misprint.", note="By hand.")["note"] == "A misprint. By hand."
    assert row("1.0", 1.0, cause="A misprint.")["note"] == ""
    assert "unknown" in row("1.0", 2.0)["note"]
    assert "undecided" in row("> 0", 0.1, 0.1)["note"]
    assert "undecided" not in row("> 0", -1.0, 0.1)["note"]


def test_a_cause_is_not_vouched_for_once_parameters_change():
    keys = {"where": "here", "quantity": "x", "printed": "1.0", "cause": "A misprint."}
    note = judge("id", expand({"id": keys})["id"], Finding(Estimate.exact(2)), ["size=8"])["note"]
    assert note.startswith("This run changes size=8") and note.endswith("defaults: A misprint.")


def test_jackknife_intervals_cover_a_ratio_nineteen_times_in_twenty(rng):
    covered = 0
    for _ in range(600):
        parts = [{"a": rng.gamma(50, 2), "b": rng.gamma(50, 1)} for _ in range(8)]
        estimate = Batches(None, parts, 8).ratio("a", "b")
        covered += estimate.low <= 2 <= estimate.high
    assert covered == pytest.approx(570, abs=4 * math.sqrt(600 * 0.95 * 0.05))


@pytest.mark.parametrize(("count", "batches"), [(1, 20), (7, 20), (45, 20), (1000, 20)])
def test_batches_hold_every_sample_once(count, batches):
    assert [k for batch in batch_ranges(count, batches) for k in batch] == list(range(count))


def test_text_in_a_table_stays_text(tmp_path):
    write_csv(tmp_path / "t.csv", ["a", "b", "c", "d"], [["=1+1", 'x,"y"\nz', -1.5, math.nan]])
    assert rows(tmp_path / "t.csv") == [{"a": "'=1+1", "b": 'x,"y"\nz', "c": "-1.5", "d": ""}]
