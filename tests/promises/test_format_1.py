"""Programs written for commit 88d5f24 still run, and what it stored still opens.

That commit wrote every file in format_1/. They are never to be made again by a later one.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from running import leafmosaic, rows

import leafmosaic as lm
from leafmosaic._shared import catalog
from leafmosaic.cli import main
from leafmosaic.io import stored
from leafmosaic.io.datasets import summaries
from leafmosaic.papers import conclusions, index
from leafmosaic.pipeline import real_data, record
from leafmosaic.pipeline.config import compose
from leafmosaic.pipeline.reproduction import plan_reproduction
from leafmosaic.pipeline.sweeps import plan_sweep

RELEASED = Path(__file__).with_name("format_1")
VALUES = json.loads((RELEASED / "values.json").read_text())


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED, tmp_path / "files"))
    return Path.cwd()


@pytest.mark.parametrize(("model", "keys", "sums"), VALUES["images"])
def test_a_seed_gives_the_same_images(model, keys, sums):
    image = lm.sample(model, 40, count=2, rng=7, **keys)[1].astype(float).ravel()
    weights = np.cos(np.arange(image.size) ** 2 % 1009)
    assert image @ image == pytest.approx(sums[1], rel=1e-5)
    assert image @ weights == pytest.approx(sums[0], abs=1e-4 * sums[1] ** 0.5)


def test_measurements_are_the_same():
    found = lm.measure_images(lm.sample("dead_leaves", 160, count=3, rng=1, r_min=1))
    for name, value in VALUES["measured"].items():
        assert found[name].value == pytest.approx(value, rel=1e-3, abs=1e-5), name


def test_names_keys_and_claim_ids_remain():
    assert all(hasattr(lm, name) for name in VALUES["names"])
    for model, keys in VALUES["keys"].items():
        assert catalog.defaults("model", model).keys() >= set(keys)
    assert conclusions.claim_items().keys() >= set((RELEASED / "claim_ids.txt").read_text().split())


def test_a_reference_stays_comparable(tmp_path):
    before = stored.read_json(RELEASED / "quick_run.json")["parameters"]
    plan = plan_reproduction(compose(["scale=quick"], items=True), [], tmp_path)
    now = json.loads(json.dumps(plan.steps["claims"].spec["parameters"]))
    assert not list(record.differences(before, now))
    for name, keys in before.items():
        assert not isinstance(keys, dict) or now[name].keys() >= keys.keys(), name
    assert {name.replace("/", ".") for name in index.items()} <= now.keys()


def test_a_run_folder_is_ours_and_gives_the_same_numbers(files):
    shutil.copytree("run", "reference/quick")
    leafmosaic(
        "sweep", "model=gaussian", "size=16", "count=4", "statistics=contrast", "--out", "run"
    )
    for now, before in zip(*(rows(at / "run/sweep.csv") for at in (files, RELEASED)), strict=True):
        assert now | {"low": "", "high": ""} == before | {"low": "", "high": ""}
        assert float(now["low"]) < float(now["value"]) < float(now["high"])
    leafmosaic("reproduce", "lee/fig02", "scale=quick", "--out", "run")
    assert "All claims agree" in leafmosaic("check", "run", "--reference", "reference").stdout


def test_sidecars_replay_and_vouch_for_their_files(files):
    assert (
        main(["generate", "cells.npy.json", "--out", "cells.npy", "--force", "--cores", "1"]) == 0
    )
    np.testing.assert_allclose(np.load("cells.npy"), np.load(RELEASED / "cells.npy"), rtol=1e-6)
    words = ["leaves/parameters.json", "--out", "leaves", "--force", "--cores", "1"]
    assert main(["generate", *words]) == 0
    now, before = (
        np.asarray(Image.open(at / "leaves/000001.png"), int) for at in (files, RELEASED)
    )
    assert np.abs(now - before).max() <= 1


def test_a_sweep_file_gives_its_points(tmp_path):
    assert len(plan_sweep([str(RELEASED / "sweep.yaml")], tmp_path).steps["sweep"].after) == 32


def test_summaries_open_and_serve_the_same_statistics(monkeypatch):
    before, now = (
        stored.load(path)["parts"]
        for path in (RELEASED / "natural/variogram.npz", summaries.path("natural", "variogram"))
    )
    np.testing.assert_allclose(before[3]["squares"], now[3]["squares"], rtol=1e-6)
    held = json.loads((RELEASED / "natural/statistics.json").read_text())
    monkeypatch.setattr(real_data, "manifest", lambda _: {"statistics": held})
    config = compose([], items=True)
    for name in held:
        real_data.require_stored("natural", name, config.statistic(name))


def test_a_sidecar_that_names_the_shipped_grey_law_replays(files):
    assert main(["generate", "natural_greys.npy.json", "--out", "again.npy"]) == 0
    np.testing.assert_allclose(np.load("again.npy"), np.load("natural_greys.npy"), atol=1e-6)
