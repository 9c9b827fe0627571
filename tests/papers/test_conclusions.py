"""From claims and their controls to the verdict on a conclusion."""

import numpy as np
import pytest

from leafmosaic.numerics.estimate import Estimate
from leafmosaic.papers import claims, conclusions


def near(value):
    return Estimate(np.array(value), np.array(0.1))


def row(value, *controls, **keys):
    claim = claims.Claim(where="here", quantity="x", printed="> 0", **keys)
    tried = {f"control{k}": near(control) for k, control in enumerate(controls)}
    return claims.judge("id", claim, claims.Finding(near(value), controls=tried))


def test_controls_are_judged_by_the_rule_of_the_claim():
    assert row(1, 1, -1, 0, 2)["also_passed_by"] == "control0 control3"


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([row(1, -1)], "holds"),
        ([row(1, -1), row(1, 1)], "holds"),
        ([row(1, -1, 1)], "undecided"),
        ([row(1)], "undecided"),
        ([row(1, -1, kind="identity")], "undecided"),
        ([row(0, -1)], "undecided"),
        ([row(1, -1), row(-1, -1)], "partly"),
        ([row(1, -1), row(0, -1)], "partly"),
        ([row(1, 1), row(-1, -1)], "fails"),
        ([row(1, -1), None], "undecided"),
    ],
)
def test_a_conclusion_holds_only_on_rows_that_controls_fail(rows, verdict):
    ids = [str(k) for k in range(len(rows))]
    conclusion = conclusions.Conclusion(where="", statement="", claims=ids, figure="")
    made = {key: each for key, each in zip(ids, rows, strict=True) if each}
    assert conclusions.judge("lee.x", conclusion, made)["verdict"] == verdict
