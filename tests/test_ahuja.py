"""The items of Ahuja and Rosenfeld, from small samples to their claims, tables and figures."""

from functools import cache

import numpy as np
import pytest

from leafmosaic.errors import InputError
from leafmosaic.fit.batches import Batches
from leafmosaic.io import stored
from leafmosaic.io.textures import open_dataset
from leafmosaic.papers import claims, index
from leafmosaic.papers.item import Ensemble
from leafmosaic.pipeline.config import compose
from leafmosaic.streams import stream

ITEMS = [f"ahuja/{name}" for name in ("table1", "table2", "components", "textures")]


@cache
def config():
    return compose(["scale=quick"], items=True)


@cache
def samples(name):
    simulation = config().simulation(name)
    streams = (stream(0, name, k) for k in range(min(simulation.count, 20)))
    return [simulation.sampler.sample(simulation.size, rng, labels=True) for rng in streams]


def ensemble(name, statistics, textures=None):
    if name == "textures":
        textures = textures or {"gravel": open_dataset(None).sample(2)}
        drawn = list(textures.values())
        found = Ensemble(None, (), len(drawn), samples=drawn, about={"images": list(textures)})
    else:
        simulation, drawn = config().simulation(name), samples(name)
        found = Ensemble(simulation.sampler, simulation.size, len(drawn))
    found.measured = {key: Batches.measure(config().statistic(key), drawn) for key in statistics}
    return found


def data_of(name, textures=None):
    wanted = index.items()[name]["measure"]
    return {key: ensemble(key, statistics, textures) for key, statistics in wanted.items()}


def item_of(name):
    return index.item_class(name).checked(config().tree["ahuja"][name.partition("/")[2]])


def run(name, textures=None):
    result = item_of(name).fit(data_of(name, textures))
    findings, wanted = result.pop("findings"), claims.expand(index.items()[name]["claims"])
    return result | {
        "claims": {k: claims.judge(k, claim, findings[k]) for k, claim in wanted.items()}
    }


result_of = cache(run)


@pytest.mark.parametrize("name", ITEMS)
def test_every_claim_is_judged_and_the_figure_is_drawn(name, tmp_path):
    stored.save(tmp_path / "numbers", result_of(name))
    result = stored.load(tmp_path / "numbers")
    assert all(row["verdict"] != claims.NEEDS_DATA for row in result["claims"].values())
    assert all(axes.has_data() for axes in item_of(name).plot(result).axes)


def test_table_one():
    result = result_of("ahuja/table1")
    table, rows = result["table"], result["claims"]
    assert len(table["p"]) == 27
    assert np.allclose(table["recursion"], table["predicted"], atol=0.2)
    assert rows["ahuja.table1.conjecture.voronoi"]["low"] > 0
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
