"""From claims, their controls and their true worlds to the verdict on a conclusion."""

import numpy as np
import pytest

from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers import claims, conclusions


def near(value, error=0.1):
    return Estimate(np.array(float(value)), np.array(error))


def row(value, *controls, true=(), printed="> 0", error=0.1, **keys):
    claim = claims.Claim(where="here", quantity="x", printed=printed, **keys)
    finding = claims.Finding(
        near(value, error),
        controls={f"control{k}": near(each) for k, each in enumerate(controls)},
        true_worlds={f"world{k}": near(each) for k, each in enumerate(true)},
        samples=48,
    )
    return claims.judge("id", claim, finding)


def judged(groups, key="parts"):
    rows = {f"{g}.{k}": each for g, group in enumerate(groups) for k, each in enumerate(group)}
    named = {f"part {g}": [k for k in rows if k.startswith(f"{g}.")] for g in range(len(groups))}
    conclusion = conclusions.Conclusion(
        where="", statement="", figure="", claims=list(rows), **{key: named}
    )
    return conclusions.judge("lee.x", conclusion, {k: each for k, each in rows.items() if each})


FOR, AGAINST, OPEN = row(1, -1), row(-1, true=[1]), row(0, -1)


def test_controls_and_true_worlds_are_judged_by_the_rule_of_the_claim():
    found = row(1, 1, -1, 0, 2, true=[-1, 1, 0])
    assert (found["also_passed_by"], found["passed_when_true"]) == ("control0 control3", "world1")
    assert claims.COLUMNS[-1] == "passed_when_true"


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([FOR], "holds"),
        ([FOR, row(1, 1)], "holds"),
        ([row(1, -1, 1)], "undecided"),
        ([row(1)], "undecided"),
        ([row(1, 0)], "undecided"),  # no control fails
        ([row(1, -1, kind="identity")], "undecided"),
        ([FOR, None], "undecided"),
        ([OPEN], "undecided"),
        ([FOR, OPEN], "holds"),
        ([FOR, AGAINST], "partly"),
        ([row(1, 1), AGAINST], "fails"),
        ([row(-1, -1)], "undecided"),  # no true world was tried
        ([FOR, row(-1, -1)], "undecided"),
        ([FOR, row(-1, true=[1, -1])], "holds"),  # a true world fails too, so the test is unfair
        ([row(-1, true=[1, 0])], "undecided"),
    ],
)
def test_a_row_counts_only_if_it_tells_true_worlds_from_controls(rows, verdict):
    assert judged([rows])["verdict"] == verdict


@pytest.mark.parametrize(
    ("rows", "as_parts", "as_readings"),
    [
        ([FOR, FOR], "holds", "holds"),
        ([FOR, OPEN], "undecided", "holds"),
        ([FOR, AGAINST], "partly", "holds"),
        ([OPEN, AGAINST], "fails", "undecided"),
        ([AGAINST, AGAINST], "fails", "fails"),
    ],
)
def test_all_parts_must_hold_and_one_reading_is_enough(rows, as_parts, as_readings):
    groups = [[each] for each in rows]
    assert judged(groups)["verdict"] == as_parts
    assert judged(groups, "readings")["verdict"] == as_readings


def test_a_true_world_has_no_more_data_than_we_have():
    noisy = row(-3, true=[1], error=1.0)
    assert noisy["verdict"] == "differs" and not noisy["passed_when_true"]
    found = judged([[noisy]])
    assert found["verdict"] == "undecided"
    assert "about 180 images, and we have 48" in found["note"]  # 48 x 1.96^2


def test_true_exact_rows_seldom_turn_a_conclusion_and_a_wrong_one_does(rng):
    def verdict(values):
        rows = [row(x, 2, true=[0], printed="0", exact=True) for x in values]
        return judged([rows])["verdict"], {each["verdict"] for each in rows}

    trials = [verdict(rng.normal(0, 0.1, 8)) for _ in range(100)]
    assert {found for found, _ in trials} == {"holds"}
    assert sum("differs" in own for _, own in trials) > 20
    assert verdict([0, 0, 0.5])[0] == "partly"


def test_the_correction_grows_with_the_number_of_exact_rows():
    off = row(0.41, 2, true=[0], printed="0", exact=True)  # p = 4e-5
    assert [conclusions.standing(off, count) for count in (1, 3)] == ["against", "for"]


def test_the_count_of_differences_leaves_out_chance_and_what_no_paper_claims():
    def exact(value, **keys):
        return row(value, printed="0", exact=True, **keys)

    rows = [exact(0), exact(0.25), exact(1), exact(0.25, cause="A bias."), exact(1, kind="ours")]
    assert claims.tally(rows) == {"reproduced": 1, claims.BY_CHANCE: 1, "differs": 2}
    assert "2.5 standard errors" in rows[1]["note"] and "unknown" in rows[2]["note"]


def test_more_data_are_not_asked_for_where_a_true_world_would_still_miss():
    assert "more such data would not do" in row(-3, true=[-0.1])["note"]
    assert "over 100 times as much data" in row(0.001)["note"]
