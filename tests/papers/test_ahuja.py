"""The items of Ahuja and Rosenfeld, from small samples to their claims, tables and figures."""

import numpy as np
import pytest
from small_items import data_of, item_of, result_of, run

from leafmosaic.errors import InputError
from leafmosaic.io import stored
from leafmosaic.numerics.batches import Batches
from leafmosaic.papers import claims

ITEMS = [f"ahuja/{name}" for name in ("table1", "table2", "components", "textures")]


@pytest.mark.parametrize("name", ITEMS)
def test_every_claim_is_judged_and_the_figure_is_drawn(name, tmp_path):
    stored.save(tmp_path / "numbers", result_of(name))
    result = stored.load(tmp_path / "numbers")
    assert all(np.isfinite([row["low"], row["high"]]).all() for row in result["claims"].values())
    assert all(axes.has_data() for axes in item_of(name).plot(result).axes)


def test_table_one():
    result = result_of("ahuja/table1")
    table, rows = result["table"], result["claims"]
    assert len(table["p"]) == 27
    assert np.allclose(table["recursion"], table["predicted"], atol=0.2)
    assert rows["ahuja.table1.conjecture.voronoi"]["low"] > 0
    noise = [rows[f"ahuja.table1.noise.hexagonal{end}"]["value"] for end in ("", "_less_one")]
    assert noise[0] > 100 > 10 > noise[1]
    # Far outside our interval, and yet a likely mean of three mosaics.
    row = rows["ahuja.table1.voronoi.observed.p0.5"]
    assert row["low"] > float(row["printed"]) + 1 and row["verdict"] == claims.REPRODUCED


def test_table_one_needs_the_same_p_for_both_methods():
    data = data_of("ahuja/table1")
    runs = data["table1_checkerboard"]["row_runs"]
    other = runs.statistic.model_copy(update={"p": 0.5})
    data["table1_checkerboard"].measured["row_runs"] = Batches(other, runs.parts, runs.samples)
    with pytest.raises(InputError, match=r"row_runs\.p"):
        item_of("ahuja/table1").fit(data)


def test_table_two():
    rows = result_of("ahuja/table2")["claims"]
    area = {key: row["verdict"] for key, row in rows.items() if "table2.area." in key}
    assert [key for key in area if area[key] == claims.DIFFERS] == [
        "ahuja.table2.area.observed.n4.0"
    ]
    assert all(row["value"] > 0 for key, row in rows.items() if ".components.predicted" in key)
    assert rows["ahuja.table2.recursion.n1.0"]["also_passed_by"] == ""
    assert rows["ahuja.table2.convention.whole"]["verdict"] == claims.DIFFERS


def test_simulated_components_are_near_their_theory():
    rows = result_of("ahuja/components")["claims"].values()
    for row in (row for row in rows if "conjecture" not in row["id"]):
        assert abs(row["value"] - float(row["printed"])) <= row["high"] - row["low"] + 1e-9, row[
            "id"
        ]


def test_textures_too_small_or_plain_to_fit(rng):
    textures = {
        "$tiny$": {"image": rng.random((8, 8))},
        "ramp": {"image": np.mgrid[:40, :40][0] / 40},
    }
    result = run("ahuja/textures", textures)
    assert result["table"]["texture"] == ["$tiny$"] * 7 + ["ramp"] * 7
    assert np.isnan(result["table"]["area_error"][7:]).all()
    assert len(item_of("ahuja/textures").plot(result).axes) == 10
