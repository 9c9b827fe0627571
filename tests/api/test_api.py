"""The Python interface, and the examples of its manual."""

import doctest
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import leafmosaic
from leafmosaic import Estimate, InputError
from leafmosaic._shared import catalog
from leafmosaic.cli import main

MANUAL = Path(__file__).parents[2] / "docs/python.md"


def test_the_examples_in_the_manual_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = MANUAL.read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, MANUAL.name, str(MANUAL), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted > 20
    assert not outcome.failed
    assert all(name in text for name in leafmosaic.__all__)


def test_imports_are_lazy_and_leave_out_the_pipeline():
    program = """
import sys, leafmosaic.cli
assert "numpy" not in sys.modules
from leafmosaic import *
import leafmosaic.inference.textures.selection
measure_images(sample("gaussian", 32, rng=0), bivariate={"lags": [1]})
assert not {"hydra", "omegaconf", "snakemake", "matplotlib"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_seed_gives_the_images_and_labels_of_generate(tmp_path):
    paths = [tmp_path / "x.npy", tmp_path / "y.npy"]
    words = ["model=voronoi", "model.intensity=0.01", "size=[40,50]", "count=3", "seed=7"]
    main(["generate", *words, "--out", str(paths[0]), "--labels", str(paths[1]), "--cores", "1"])
    keys = {"count": np.int64(3), "labels": True, "intensity": np.float64(0.01)}
    drawn = leafmosaic.sample("voronoi", np.array([40, 50]), rng=7, **keys)
    for array, path in zip(drawn, paths, strict=True):
        np.testing.assert_array_equal(array, np.load(path), strict=True)


def test_a_generator_is_advanced():
    def two(seed):
        rng = np.random.default_rng(seed)
        return [leafmosaic.sample("gaussian", 16, rng=rng) for _ in range(2)]

    assert np.array_equal(two(0), two(0))
    assert not np.array_equal(*two(0))


@pytest.mark.parametrize("model", catalog.names("model"))
def test_every_model_with_a_theory_predicts(model):
    if not catalog.defaults("model", model).get("_theory_"):
        with pytest.raises(InputError, match="no theory"):
            leafmosaic.predict(model)
        return
    values = leafmosaic.predict(model, 64)
    assert values
    assert all(type(value) is float for value in values.values())


def test_an_estimate_prints_its_interval_if_it_has_one():
    assert f"{Estimate(np.array(1.0), np.array(0.1)):.2f}" == "1.00 (0.80 to 1.20)"
    assert str(Estimate(np.array(1.5), np.array(np.nan))) == "1.5"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: leafmosaic.sample("vornoi"), "Did you mean 'voronoi'"),
        (lambda: leafmosaic.sample("dead_leaves", rmin=1), "Did you mean 'r_min'"),
        (lambda: leafmosaic.sample("dead_leaves", r_min=9, r_max=3), "r_min=9 is above r_max=3"),
        (lambda: leafmosaic.sample("voronoi", probabilities=[0.5] * 3), "sum to 1.5"),
        (lambda: leafmosaic.sample("voronoi", 2.5), "size=2.5"),
        (lambda: leafmosaic.sample("voronoi", (4, 4, 4)), "size="),
        (lambda: leafmosaic.sample("voronoi", 10**6), "past the limit"),
        (lambda: leafmosaic.sample("voronoi", count=10**400), "past the limit"),
        (lambda: leafmosaic.sample("voronoi", count=0), "count=0"),
        (lambda: leafmosaic.sample("voronoi", rng=-1), "rng=-1"),
        (lambda: leafmosaic.sample("voronoi", rng="a"), "rng='a'"),
        (lambda: leafmosaic.sample("voronoi", seed=1), "rng="),
        (lambda: leafmosaic.sample("gaussian", labels=True), "has no leaves"),
        (lambda: leafmosaic.measure_images([]), "images is empty"),
        (lambda: leafmosaic.measure_images(None), "not NoneType"),
        (lambda: leafmosaic.measure_images([[1, 2], [3, 4]]), "array 0 is a list"),
        (lambda: leafmosaic.measure_images(np.arange(99.0)), r"shape \(99,\)"),
        (lambda: leafmosaic.measure_images(np.eye(20), encoding="sRGB"), "encoding=sRGB"),
        (lambda: leafmosaic.measure_images(np.eye(20), spectra={}), "Did you mean 'spectrum'"),
        (lambda: leafmosaic.measure_images(np.eye(20), haar={"scale": 0}), "haar.scale"),
        (lambda: leafmosaic.read_image("missing.png"), "missing.png"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
