"""The intervals of `measure` and `sweep`, tried where the truth is known."""

import itertools
import json
import math
import os
from pathlib import Path

import numpy as np
import pytest
import scipy
import tifffile

import leafmosaic as lm
from leafmosaic._shared.batches import Batches, halves, picked
from leafmosaic._shared.estimate import Estimate
from leafmosaic.cli import main
from leafmosaic.io.tables import read_csv
from leafmosaic.statistics import measuring, multifractal, tails
from leafmosaic.statistics.reports import SHARE, Quantity
from tests.support import coverage
from tests.support.coverage import World
from tests.support.running import leafmosaic

SIGNAL = World("cascade", {"dimensions": 1, "outer": 4096}, ("boxes",))


def plain(monkeypatch):
    """Student's interval alone, as a control."""
    for name, sign in (("low", -1), ("high", 1)):
        end = property(lambda own, sign=sign: own.value + sign * own.margin)
        for kind in (Estimate, type(Estimate.exact(0).within())):
            monkeypatch.setattr(kind, name, end)


@pytest.mark.parametrize(
    ("world", "size", "count", "names"),
    [
        (World("cascade", {}, ("derivative",)), 128, 6, ("kurtosis_8", "kurtosis_1", "alpha")),
        (SIGNAL, 4096, 20, ("tau3", "tau4")),
        (World("dead_leaves", {}, ("contrast", "boxes")), 64, 6, ("variance", "tau3")),
        (World("poisson_line", {}, (), ("same_label",)), 128, 4, ("p_same_64",)),
        (World("gaussian", {}, ("collapse",)), 64, 4, ("collapse_distance",)),
    ],
    ids=lambda each: getattr(each, "model", None),
)
def test_hard_cases_keep_their_rate_where_students_interval_does_not(
    world, size, count, names, monkeypatch
):
    def missed():
        found = coverage.of_sets(world, size, 400, {count: 100}, seed=0)[count]
        return np.mean([found[name].missed / found[name].sets for name in names])

    assert missed() <= 0.1
    plain(monkeypatch)
    assert missed() > 0.15


@pytest.mark.parametrize(("count", "widest"), [(4, 2.2), (20, 1.5)])
def test_easy_cases_keep_both_ends_and_are_not_wide(count, widest):
    world = World("bombing", {}, ("contrast", "derivative"), ("components",))
    found = coverage.of_sets(world, 64, 300, {count: 60}, seed=0)[count]
    easy = [found[name] for name in ("mean", "std_1", "kurtosis_1", "area_fraction", "components")]
    assert all(own.whole == own.sets and own.width < widest for own in easy)
    assert sum(own.missed for own in easy) <= 0.1 * 60 * len(easy)


@pytest.mark.parametrize(
    ("world", "size", "names"),
    [
        (World("bombing", {"radius": 3}, (), ("components",)), 256, ("area_fraction", "perimeter")),
        (World("cascade", {"dimensions": 1, "outer": 32}, ("boxes",)), 2**14, ("tau2",)),
        (World("cascade", {"dimensions": 3, "outer": 4}, ("contrast",)), 64, ("mean",)),
    ],
    ids=["map", "signal", "volume"],
)
def test_one_large_sample_gets_intervals_from_its_blocks(world, size, names):
    found = coverage.of_single_samples(world, size, 40, 20, seed=0)
    for own in (found[name] for name in names):
        assert own.whole >= 17
        assert own.missed <= 2
        assert 0.7 < own.width < 2.5


@pytest.mark.parametrize(
    ("model", "given", "withheld"),
    [
        ("gaussian", ["std_1"], ["variance"]),  # its values drift, and its roughness does not
        ("cascade", [], ["variance", "std_1"]),
        ("poisson_line", [], ["variance", "std_1"]),
        ("hexagonal", [], ["variance", "std_1"]),
    ],
)
def test_a_sample_that_is_correlated_over_its_blocks_says_so(model, given, withheld):
    found = lm.measure_images(lm.sample(model, 256, rng=0), statistics=["contrast", "derivative"])
    assert all(np.isfinite([found[name].low, found[name].high]).all() for name in given)
    for name in withheld:
        assert np.isnan([found[name].low, found[name].high]).all()
        assert "not independent" in found.open_intervals[name]


def test_a_masked_sample_keeps_its_intervals():
    noise = np.random.default_rng(0).normal(size=(256, 256))
    noise[:90, :120] = np.nan
    found = lm.measure_images(noise, statistics="contrast")["mean"]
    assert found.error == pytest.approx(np.isfinite(noise).sum() ** -0.5, rel=0.35)


@pytest.mark.parametrize(
    ("model", "count", "statistic", "name", "cause"),
    [
        ("gaussian", 4, "bivariate", "lambda_4", "any weight fits"),
        ("gaussian_process", 1, "components", "area_fraction", "Otsu's threshold"),
        ("cascade", 6, "cooccurrence", "needle_correlation", "bins too wide"),
    ],
)
def test_what_the_data_do_not_fix_has_no_interval(model, count, statistic, name, cause):
    def measured(model):
        images = lm.sample(model, 512 if count == 1 else 128, count=count, rng=0)
        return lm.measure_images(images, statistics=statistic)

    assert cause in measured(model).open_intervals[name]
    control = measured("bombing" if count == 1 else "dead_leaves")[name]
    assert control.low < control.value < control.high < math.inf


class Own(lm.Statistic):
    def measure(self, sample):
        image = sample["image"]
        return {"share": np.mean(image > 0), "count": np.sum(image > 0), "top": int(image.size > 9)}


class Whole(lm.Statistic):
    def measure(self, sample):
        return {"corner": sample["image"][200, 200]}


def test_blocks_serve_a_users_means_and_counts_and_spare_what_needs_the_whole_sample():
    noise = np.random.default_rng(0).normal(size=(256, 256))
    found = lm.measure_images(noise, statistics=[Own(), Whole()])
    assert found["share"].error == pytest.approx(0.5 / 256, rel=0.3)
    assert found["count"].error == pytest.approx(0.5 * 256, rel=0.3)
    assert found["corner"].value == pytest.approx(noise[200, 200])
    assert math.isnan(found["corner"].low)


def pores(seed, shape=(160, 48, 48)):
    noise = np.random.default_rng(seed).normal(size=shape)
    return scipy.ndimage.gaussian_filter(noise, 2.5, mode="wrap") > 0


def area_fraction(maps):
    found = lm.measure_labels(list(maps), statistics="components")
    return found["area_fraction"], " ".join(found.notes)


def test_neighbouring_slices_are_not_taken_for_independent_ones():
    held = []
    for seed in range(12):
        found, notes = area_fraction(pores(seed))
        assert "slabs" in notes
        held.append(found.low < 0.5 < found.high)
    assert sum(held) >= 11
    found, notes = area_fraction(pores(0)[:6])
    assert math.isnan(found.low)
    assert "Consecutive samples are alike" in notes


def test_separate_scenes_in_one_frame_are_not_taken_for_slices():
    y, x = np.mgrid[-24:24, -24:24]
    found, notes = area_fraction(pores(k, (48, 48)) & (np.hypot(x, y) < 20) for k in range(30))
    assert found.freedom == 19
    assert "alike" not in notes


def test_the_octants_of_a_sandstone_hold_its_porosity():
    if not (path := Path(os.environ.get("LEAFMOSAIC_DATA", "")) / "rocks/berea.tif").is_file():
        pytest.skip("needs LEAFMOSAIC_DATA")
    rock = tifffile.imread(path)
    octants = itertools.product([slice(200), slice(200, None)], repeat=3)
    found = [area_fraction(rock[at])[0] for at in octants]
    assert sum(own.low < rock.mean() < own.high for own in found) >= 7
    assert max(own.high - own.low for own in found) < 0.2


@pytest.mark.parametrize("count", [1, 7, 20, 41, 100, 333])
def test_batches_are_consecutive_and_lose_no_sample(count):
    class Place(lm.Statistic):
        def measure(self, sample):
            return {"seen": np.arange(count) == sample["place"]}

    samples = ({"place": np.array(k)} for k in range(count))
    batches = measuring.survey(samples, {"": Place()})[""]
    assert len(batches.parts) == min(count, 20)
    held = [np.flatnonzero(part["seen"]) for part in batches.parts]
    assert np.concatenate(held).tolist() == list(range(count))
    assert batches.sizes == [len(own) for own in held]


def test_parts_of_unequal_batches_keep_their_counts():
    parts = [{"x": np.array([2.0 * count])} for count in (1, 5, 2)]
    batches = Batches(None, parts, 8, (1, 5, 2))
    assert picked(batches, 0).mean("x").error == 0
    assert [float(half.mean("x")[0]) for half in halves(batches)] == [2, 2]


@pytest.mark.parametrize(("index", "is_endless"), [(2.5, True), (12, False)])
def test_the_tail_of_a_pareto_law_is_extended_by_its_index(index, is_endless):
    values = (np.arange(0.5, 10**5) / 10**5) ** (-1 / index)
    sizes, counts = np.unique(values, return_counts=True)
    more, endless = tails.beyond_the_largest(counts, sizes, 4)
    assert bool(endless) == is_endless
    assert is_endless or more == pytest.approx(values[0] ** 4 * index / (index - 4), rel=0.02)


def test_the_boxes_that_carry_a_moment_are_those_of_its_entropy():
    light = lm.sample("cascade", 256, rng=0)
    batches = lm.measure_images(light, statistics="boxes").sums["boxes"]
    shares = light.reshape(64, 4, 64, 4).mean(axis=(1, 3), dtype=float).reshape(-1, 1)
    expected = np.exp(scipy.stats.entropy(shares ** np.array(batches.statistic.orders)))
    assert multifractal.carriers(batches.statistic, batches.total) == pytest.approx(expected, 0.15)


def test_tau_comes_with_its_diagnostics(tmp_path, capsys):
    highest = {}
    for tau2 in (-0.02, -0.3):
        signals = [lm.sample("cascade", 4096, rng=k, dimensions=1, tau2=tau2) for k in range(4)]
        np.save(path := tmp_path / "signals.npy", signals)
        assert main(["measure", str(path), "--kind", "signal", "--json"]) == 0
        found = json.loads(capsys.readouterr().out)
        boxes, highest[tau2] = found["boxes"], found["boxes"]["highest_order"]
        slopes = np.polyfit(np.log(boxes["scales"][2:6]), np.log(boxes["moments"]).T[2:6], 1)[0]
        assert slopes == pytest.approx(boxes["tau"], abs=1e-9)
        assert boxes["tau_intervals"][1] == pytest.approx([0, 0], abs=1e-6)
        assert boxes["tau_intervals"][3] == found["intervals"]["tau2"]
        assert (boxes["tau_intervals"][-1][0] is None) == (tau2 < -0.1)
    assert highest[-0.02] == 4
    assert 1.5 <= highest[-0.3] <= 3  # by theory, no moment above order 2.6 has a power law


def test_an_open_end_is_explained_in_the_table_and_the_json(tmp_path, capsys):
    np.save(path := tmp_path / "cascades.npy", [lm.sample("cascade", 128, rng=k) for k in range(6)])
    assert main(["measure", str(path), "--statistic", "derivative", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    low, high = found["intervals"]["kurtosis_1"]
    assert 1 < low < found["kurtosis_1"]
    assert high is None
    assert "extreme values" in found["open_intervals"]["kurtosis_1"]
    assert "std_1" not in found["open_intervals"]
    assert main(["measure", str(path), "--statistic", "derivative"]) == 0
    assert f"(over {low:.3g})" in capsys.readouterr().out


def test_samples_that_agree_give_no_interval_of_no_width():
    same = Batches(None, [{"x": np.array(0.0)}] * 20, 20).mean("x")
    share, count = Quantity(same, SHARE).bounded, Quantity(same, (0, math.inf)).bounded
    assert (share.low, (1 - share.high) ** 20) == pytest.approx((0, 0.05))
    assert (count.low, count.high) == (0, math.inf)


def test_arithmetic_keeps_the_ends():
    one = Estimate(np.array(2.0), np.array(0.3), 9).reaching(0.5).within(0)
    assert ((one * -2).low, (one * -2).high) == pytest.approx((-2 * one.high, -2 * one.low))
    assert ((one - 1).low, (one - 1).high) == pytest.approx((one.low - 1, one.high - 1))
    gap = one - one.reaching(math.inf)
    assert gap.low == -math.inf
    assert gap.high == pytest.approx(math.hypot(one.high - 2, 2 - one.low))
    assert Estimate.stack([one, gap]).high == pytest.approx([one.high, gap.high])


def test_a_sweep_has_the_intervals_of_measure(tmp_path):
    words = ["sweep", "model=bombing", "model.radius=3", "size=256", "count=1,3"]
    done = leafmosaic(*words, "statistics=[contrast]", "--out", tmp_path, "--cores", "1")
    assert "64 blocks" in done.stderr
    rows = [row for row in read_csv(tmp_path / "sweep.csv") if row["quantity"] == "variance"]
    for row, count in zip(rows, (1, 3), strict=True):
        images = lm.Dataset("bombing", 256, count, 0, radius=3)
        found = lm.measure_images(list(images), statistics="contrast")["variance"]
        assert [float(row["low"]), float(row["high"])] == pytest.approx([found.low, found.high])
        assert 0 < found.low < found.value < found.high < math.inf
