"""The table of `make calibrate`: how it is made and judged, and what the stored one shows."""

import pytest
from running import rows

from leafmosaic._shared.errors import InputError
from leafmosaic.io.tables import write_csv
from leafmosaic.papers import calibration, conclusions, index
from leafmosaic.pipeline import worlds
from leafmosaic.pipeline.real_data import READERS

HEADLINE = "lee.only_occlusion"


def table(tmp_path, seeds, **trials):
    def run(name, verdict):
        own = [(k, verdict if k == HEADLINE else "undecided") for k in conclusions.defined()]
        write_csv(tmp_path / name, ["id", "verdict"], own)
        return tmp_path / name

    calibration.write(
        tmp_path / "calibration.csv",
        {seed: run(str(seed), verdict) for seed, verdict in enumerate(seeds)},
        {world: run(world, verdict) for world, verdict in trials.items()},
    )
    return calibration.read(tmp_path / "calibration.csv")


@pytest.mark.parametrize(
    ("seeds", "true", "false", "miss"),
    [
        (["fails", "fails"], "holds", "partly", None),
        (["holds"], "undecided", "undecided", None),
        (["holds", "undecided"], "holds", "fails", "turns with the seed: holds, undecided"),
        (["holds"], "partly", "fails", "is 'partly' in dead_leaves, where it is true"),
        (["holds"], "fails", "fails", "is 'fails' in dead_leaves, where it is true"),
        (["holds"], "holds", "holds", "is 'holds' in transparent_leaves, where it is false"),
    ],
)
def test_a_verdict_that_turns_or_is_wrong_in_a_world_is_a_miss(tmp_path, seeds, true, false, miss):
    found = table(tmp_path, seeds, dead_leaves=true, transparent_leaves=false)
    assert calibration.misses(found) == [f"{HEADLINE} {miss}"] * bool(miss)


def test_another_table_is_refused(tmp_path):
    write_csv(tmp_path / "other.csv", ["id"], [["x"]])
    with pytest.raises(InputError, match="no table of `make calibrate`"):
        calibration.read(tmp_path / "other.csv")


def test_each_world_stands_in_for_data_that_its_conclusions_use():
    for name in calibration.worlds():
        for key in calibration.truths(name):
            used = (index.items()[item].get("measure", {}) for item in conclusions.items_of([key]))
            assert worlds.world(name).data in set().union(*used) & set(READERS), (name, key)


def test_the_stored_table_is_whole_meets_its_targets_and_is_the_reference():
    stored = calibration.read(calibration.STORED)
    reference = rows(calibration.STORED.with_name("paper") / "conclusions.csv")
    assert list(stored) == [row["id"] for row in reference] == list(conclusions.defined())
    assert not calibration.misses(stored)
    for row in reference:
        own, defined = stored[row["id"]], conclusions.defined()[row["id"]]
        assert [t["verdict"] for t in own if not t["world"]] == [row["verdict"]] * calibration.SEEDS
        for truth, named in (("true", defined.true_in), ("false", defined.false_in)):
            assert {t["world"] for t in own if t["truth"] == truth} == set(named)
        assert bool(defined.true_in) == bool(defined.false_in)
    assert {t["verdict"] for t in stored[HEADLINE] if t["truth"] == "true"} == {"holds"}
