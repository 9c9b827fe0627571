"""The quick part of `python -m benchmarks cascade_fit`, and the fit as a user meets it."""

import json
import shlex

import numpy as np
import pytest

import leafmosaic
from leafmosaic.cli import main

QUICK = {"weight_samples": 24, "test_samples": 64, "match_samples": 16}


def fit(data, kind="signal", **cascade):
    return leafmosaic.fit_texture(data, kind=kind, rng=0, cascade=QUICK | cascade)


def signals(count=4, **keys):
    return leafmosaic.sample("cascade", 4096, count=count, rng=3, dimensions=1, **keys)


def tau2(data):
    return float(leafmosaic.measure_signals(data, statistics=["boxes"])["tau2"].value)


def assert_found(row, truth):
    assert row.fits
    assert (row.parameters["law"], row.parameters["kernel"]) == (truth["law"], truth["kernel"])
    for key in truth.keys() - {"law", "kernel"}:
        assert row.estimates[key].low <= truth[key] <= row.estimates[key].high, key
    assert row.parameters["tau2"] == pytest.approx(truth["tau2"], rel=0.2)


def test_a_stable_cascade_leads_a_ranking_with_its_own_tau2():
    truth = {"law": "stable", "kernel": "cylinder", "tau2": -0.16, "outer": 48, "mean": 300}
    images = leafmosaic.sample("cascade", 96, count=3, rng=1, **truth)
    found = leafmosaic.fit_texture(
        images, models=["cascade", "gaussian"], rounds=1, rng=0, cascade=QUICK
    )
    assert found.fits
    assert [(row.model, row.fits) for row in found.ranking] == [
        ("cascade", True),
        ("gaussian", False),
    ]
    assert_found(found.best, truth)
    assert found.best.parameters["mean"] == pytest.approx(images.mean(), rel=1e-4)
    assert found.best.variogram[0] == pytest.approx(found.variogram.value[0], rel=0.4)


def test_a_masked_signal_gives_its_law_and_rejects_another():
    truth = {"law": "pareto", "kernel": "smooth", "tau2": -0.1, "inner": 2, "density": 0.6}
    data = signals(**truth)
    data[:, 1000:1500] = np.nan
    assert_found(fit(data).best, truth)
    assert not fit(data, laws=["gamma", "normal"]).fits


def test_laws_that_the_data_cannot_tell_apart_are_named():
    found = fit(signals(1, law="normal"))
    assert {"normal", "log_normal"} <= set(found.best.laws)
    assert "stable" not in found.best.laws
    assert any("cannot tell the laws" in note for note in found.notes)


def test_a_dry_signal_is_drawn_again_in_its_units():
    truth = {"law": "log_normal", "kernel": "cylinder", "tau2": -0.2, "outer": 64}
    data = 50 * signals(**truth)
    data[data < np.quantile(data, 0.3)] = 0
    only = {"laws": ["log_normal", "stable"], "kernels": ["cylinder"]}
    row = leafmosaic.fit_texture(data, kind="signal", rng=0, cascade=only).best
    assert_found(row, truth)
    again = leafmosaic.sample(row.model, 4096, count=16, rng=5, **row.parameters)
    assert again.mean() == pytest.approx(data.mean(), rel=0.1)
    assert np.mean(again == 0) == pytest.approx(0.3, abs=0.03)
    assert row.measured_tau2 == pytest.approx(tau2(data), abs=1e-4)
    assert tau2(again) == pytest.approx(tau2(data), abs=0.04)


def test_what_is_no_cascade_is_rejected_and_still_gets_its_measured_tau2(rng):
    walks = np.cumsum(rng.standard_normal((4, 2048)), axis=1)
    data = np.exp(np.sin(walks / 4))
    found = fit(data, laws=["log_normal", "normal"])
    assert not found.fits
    assert found.best.laws == []
    again = leafmosaic.sample("cascade", 2048, count=32, rng=5, **found.best.parameters)
    assert tau2(again) == pytest.approx(tau2(data), rel=0.15)


def test_one_peak_does_not_reject_a_true_cascade():
    data = signals(2, outer=64)
    data[0, 2000] = 400
    row = fit(data, laws=["log_normal"], kernels=["cylinder"]).best
    assert row.measured_tau2 < row.drawn_tau2.low - 0.2
    assert_found(row, {"law": "log_normal", "kernel": "cylinder", "tau2": -0.16})


def test_white_noise_is_no_cascade(rng):
    assert "white noise" in fit(rng.standard_normal(600), laws=["normal"]).objection


def test_the_command_draws_logarithms_with_their_offset(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    data = signals(1, law="log_poisson", parameter=1.4, outer=32, log_contrast=True)[0] - 7
    np.savetxt("wind.csv", np.c_[0 * data + 1, data], delimiter=",", header="a,b", comments="")
    assert (
        main(["fit", "wind.csv", "--kind", "signal", "--column", "b", "--json", "--out", "f"]) == 0
    )
    (row,) = json.loads(capsys.readouterr().out)["ranking"]
    assert row["fits"]
    assert row["parameters"]["parameter"] == pytest.approx(1.4, abs=0.03)
    assert row["intervals"]["tau2"][0] < -0.16 < row["intervals"]["tau2"][1]
    assert row["kernels"] == ["cylinder", "square"]
    assert (tmp_path / "f/fit.png").exists()
    assert main([*shlex.split(row["command"])[1:], "--cores", "1"]) == 0
    assert np.load("cascade.npy").size == 4096
    assert np.load("cascade.npy").mean() == pytest.approx(data.mean(), abs=0.15)


@pytest.mark.parametrize(
    ("data", "keys", "cause"),
    [
        (np.arange(100.0), {}, "at least 256 values"),
        (np.arange(1000) // 50 % 2 * 3.0, {}, "all equal"),
        (np.arange(1000.0), {"models": ["voronoi"]}, "only the model cascade"),
        (np.arange(1000.0), {"cascade": {"laws": ["cauchy"]}}, "cascade.laws"),
        (np.arange(1000.0), {"cascade": {"kernels": ["anisotropic"]}}, "two or three dimensions"),
        (np.arange(1000.0), {"kind": "points"}, "image, signal or volume"),
    ],
)
def test_bad_input_is_refused(data, keys, cause):
    with pytest.raises(leafmosaic.InputError, match=cause):
        leafmosaic.fit_texture(data, **{"kind": "signal"} | keys)
