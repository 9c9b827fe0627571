"""The items of Ahuja and Rosenfeld, from small samples to their claims, tables and figures."""

import numpy as np
import pytest
import scipy
from small_items import config, data_of, item_of, result_of, run

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic.io import stored
from leafmosaic.io.datasets import textures as texture_files
from leafmosaic.papers import claims, conclusions, index
from leafmosaic.papers.ahuja import likenesses
from leafmosaic.papers.ahuja import rows as table_rows
from leafmosaic.statistics.components import run_width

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
    whole = rows["ahuja.table2.convention.whole"]  # these few samples cannot decide it
    assert whole["value"] > 5 * float(whole["printed"].removeprefix("< "))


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
    assert len(item_of("ahuja/textures").plot(result).axes) == 12


def verdict(name, result):
    key = f"ahuja.{name}"
    return conclusions.judge(key, conclusions.defined()[key], result["claims"])["verdict"]


def segmented(levels):
    sums = config().statistic("segmented_tiles").measure({"levels": levels})
    return {key: value.sum(axis=0) for key, value in sums.items()}


def squares(rng, side=12, p=0.3):
    """An upright checkerboard mosaic."""
    return np.kron(rng.random((32, 32)) < p, np.ones((side, side)))


def test_the_bounds_are_the_agreement_that_the_tables_show():
    def printed(item, key):
        own = index.items()[f"ahuja/{item}"]["claims"][f"ahuja.{item}.{key}"]["printed"]
        return np.array([value.removeprefix("< ") for value in own.values()], float)

    gaps = np.abs(
        [
            printed("table1", f"{name}.observed") / printed("table1", f"{name}.predicted") - 1
            for name in ("poisson_line", "voronoi", "delaunay")
        ]
    )
    assert printed("table1", "twin_gap") == pytest.approx(
        [gaps.mean(), gaps[:, :3].mean()], abs=5e-4
    )
    predicted, observed = (printed("table2", f"components.{k}") for k in ("predicted", "observed"))
    gap = np.abs(predicted - observed).sum() / observed.sum()
    assert printed("table2", "held_out") == pytest.approx([gap, gap], abs=5e-4)


def test_held_out_halves_share_no_sample():
    batches = Batches(None, [{"bits": np.array(2**k)} for k in range(5)], 5)
    assert table_rows.held_out(batches, lambda a, b: [a["bits"], b["bits"]]).value.tolist() == [
        5,
        10,
    ]
    assert np.isnan(table_rows.held_out(Batches(None, batches.parts[:1], 1), lambda *_: 0).value)


def test_a_window_alone_takes_regular_cells_from_their_block():
    worlds = result_of("ahuja/table1")["claims"]["ahuja.table1.conjecture.voronoi"]["true_worlds"]
    assert worlds["twin_in_window"][0] > 3 * abs(worlds["second_block"][0])


@pytest.mark.parametrize("noise", [0, 0.4])
def test_segmenting_finds_the_components_width_and_noise_of_a_mosaic(noise, rng):
    figure = np.pad(squares(rng), 24)  # no cell lies in the margin of the tiles
    total = segmented(figure + noise * rng.standard_normal(figure.shape))
    if not noise:
        assert total["components"] == scipy.ndimage.label(figure)[1]
    assert run_width(total) == pytest.approx(np.pi / 4 * 12 / 0.7, rel=0.15)
    assert total["noise"] / total["pixels"] == pytest.approx(noise**2 / figure.var(), abs=0.05)


def test_turned_triangles_are_not_joined_at_their_vertices(rng):
    keys = {"side": 20, "probabilities": [0.65, 0.35], "means": [0, 1], "variances": 0}
    total = segmented(catalog.model("triangular", keys).sample((600, 600), rng)["image"])
    per_cell = total["components"] / total["pixels"] * np.sqrt(3) / 4 * 20**2
    assert per_cell == pytest.approx(0.167, rel=0.2)  # 8-connected pixels give 0.05


@pytest.mark.parametrize("name", likenesses.NAMES)
def test_a_likeness_has_the_share_and_width_of_its_texture(name, rng):
    greys = scipy.ndimage.gaussian_filter(squares(rng, side=8), 0.6)
    total = segmented(greys)
    made = segmented(likenesses.likeness(name, greys, total, 400, rng)[0])
    assert made["area"] / made["pixels"] == pytest.approx(total["area"] / total["pixels"], abs=0.07)
    assert run_width(made) == pytest.approx(run_width(total), rel=0.3)
    if name != likenesses.CONTROL:
        assert made["blur"] / made["pixels"] == pytest.approx(0.6, abs=0.25)


@pytest.mark.parametrize(
    ("world", "widths"),
    [("two colours", "undecided"), ("many greys", "holds"), ("blobs", "undecided")],
)
def test_the_texture_verdicts_in_known_worlds(world, widths, rng, tmp_path):
    image = {
        "two colours": squares(rng) + 0.2 * rng.standard_normal((384, 384)),
        "many greys": np.kron(rng.standard_normal((48, 48)), np.ones((8, 8))),
        "blobs": scipy.ndimage.gaussian_filter(rng.standard_normal((384, 384)), 4) > 0.02,
    }[world]
    texture_files.write(tmp_path, [{"image": image}])
    result = run("ahuja/textures", {world: texture_files.open_dataset(tmp_path).sample(0)})
    assert verdict("texture_widths", result) == widths
    assert verdict("texture_choice", result) == "undecided"


def test_a_texture_of_floats_keeps_its_levels(rng, tmp_path):
    levels = 255 * squares(rng)
    np.save(tmp_path / "mosaic.npy", levels)
    assert np.array_equal(texture_files.open_dataset(tmp_path).sample(0)["levels"], levels)
