"""`fit` with the models of a --config-dir."""

import json
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest

import leafmosaic as lm
from leafmosaic._shared import catalog
from leafmosaic.cli import main

BLOBS = "_target_: own_models.Blobs\nlength: 4\nlevel: 0\n"
CELLS = "defaults: [voronoi]\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", sys.dont_write_bytecode)
    Path("my own/model").mkdir(parents=True)
    np.save("data.npy", np.random.default_rng(0).normal(size=(40, 40)))
    yield Path("my own")
    catalog.use_config_dirs([])


def test_an_own_model_is_ranked_with_a_shipped_one(folder, capsys):
    (folder / "model/mine.yaml").write_text(BLOBS + "_fit_: {length: [0.5, 1e1], level: [-2, 2]}")
    own = ["--config-dir", str(folder), "--cores", "1"]
    words = "generate model=mine model.length=2 model.level=-0.5 size=46 count=6 --out own.npy"
    assert main([*words.split(), *own]) == 0
    assert "_fit_" not in Path("own.npy.json").read_text()
    capsys.readouterr()
    assert main(["fit", "own.npy", "--model", "hexagonal,mine", "--json", *own]) == 0
    best, other = json.loads(capsys.readouterr().out)["ranking"]
    assert (best["model"], best["fits"], other["fits"]) == ("mine", True, False)
    assert best.keys() == other.keys()
    assert best["error"] < other["error"]
    low, high = best["intervals"]["length"]
    assert 1.7 < low < 2 < high < 2.3
    assert main([*shlex.split(best["command"])[1:], "--cores", "1"]) == 0
    assert json.loads(Path("mine.npy.json").read_text())["parameters"].items() >= (
        best["parameters"].items()
    )


def test_a_file_may_free_the_keys_of_a_shipped_class(folder):
    (folder / "model/mine.yaml").write_text(CELLS + "_fit_: {intensity: [1e-4, 0.1]}")
    images = lm.sample("voronoi", 46, count=4, intensity=0.02, rng=0)
    search = {"check_images": 60, "round_images": 24}
    best = lm.fit_texture(images, models=["mine"], config_dir=folder, search=search, rng=0).best
    assert best.fits
    assert 0.01 < best.estimates["intensity"].low < 0.02 < best.estimates["intensity"].high < 0.04
    assert lm.sample(best.model, 8, **best.parameters).shape == (8, 8)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BLOBS, "Add a line such as '_fit_: {stretch: [0.25, 4], length: [1, 16]}'"),
        (BLOBS + "_fit_: {lenght: [1, 2]}", "has no key 'lenght'. Did you mean 'length'?"),
        (BLOBS + "_fit_: {length: [9, 2]}", "of length must rise: write [2, 9]"),
        (BLOBS + "_fit_: {length: [2, .inf]}", "must be two finite numbers"),
        (BLOBS + "_fit_: [length]", "must give each key a range"),
        ("_target_: own_models.Blobs\nlevel: 0\n_fit_: {length: [1, 2]}", "give length a value"),
        (CELLS + "_fit_: {intensity: [0, 1]}", "out of bounds: intensity must be greater than"),
        (CELLS + "_fit_: {supersample: [1, 2.5]}", "must be whole numbers"),
        (CELLS + "_fit_: {probabilities: [0, 1]}", "is not a number"),
    ],
)
def test_a_bad_entry_is_named(folder, capsys, text, message):
    (folder / "model/mine.yaml").write_text(text)
    assert main(["fit", "data.npy", "--config-dir", str(folder)]) == 2
    error = " ".join(capsys.readouterr().err.split())
    assert "mine.yaml" in error
    assert message in error


def test_an_own_model_needs_its_folder(folder, capsys):
    assert main(["fit", "data.npy", "--model", "mine"]) == 2
    assert "--config-dir" in capsys.readouterr().err
