"""The test of a fit, the candidates without edges, the camera, and the bounds."""

import json
import math

import numpy as np
import pytest
import scipy
import twin_textures as twin

import leafmosaic
from leafmosaic._shared.estimate import Estimate
from leafmosaic.cli import main
from leafmosaic.inference.results import Resolution, interval
from leafmosaic.inference.textures import discrepancies

QUICK = {"rng": 0, "rounds": 2}


@pytest.mark.parametrize("sets", [2, 60])
def test_a_model_s_own_data_get_uniform_p_values_and_shifted_data_do_not(sets, rng):
    """The rows of a sample are correlated, as an image's tiles are."""

    def samples(count):
        return rng.normal(size=(count, 4, 6)) + rng.normal(size=(count, 1, 6))

    def p_value(shift):
        target = samples(sets).mean(axis=(0, 1)) + shift
        found = discrepancies.discrepancies(
            target, 4 * sets, discrepancies.Features.of(samples(40)), 0, rng
        )
        return np.mean(found >= found[0])

    own = np.array([p_value(0) for _ in range(60)])
    assert np.mean(own < 0.05) <= 0.1
    assert 0.35 < np.median(own) < 0.8
    assert p_value(4 * math.sqrt(1 / sets + 1 / 40)) < 0.01


@pytest.mark.parametrize(
    ("model", "truth", "keys"),
    [
        ("gaussian", {"exponent": 1.5}, {}),
        ("gaussian_process", {"length": 3}, {"correlation": "gaussian"}),
        ("cascade", {"tau2": -0.1, "inner": 3, "outer": 24}, {}),
    ],
)
def test_a_field_is_named_and_does_not_pass_for_a_mosaic(model, truth, keys):
    images = leafmosaic.sample(model, 128, count=8, rng=0, **truth, **keys)
    fit = leafmosaic.fit_texture(images, models=[model, "voronoi"], **QUICK)
    assert [(each.model, each.fits) for each in fit.ranking] == [(model, True), ("voronoi", False)]
    for key, value in truth.items():
        assert fit.best.estimates[key].low < value < fit.best.estimates[key].high
        assert fit.best.parameters[key] == pytest.approx(value, rel=0.25)
    again = leafmosaic.sample(model, 128, count=8, rng=1, **fit.best.parameters)
    assert again.std() == pytest.approx(images.std(), rel=0.2)


def test_white_noise_is_a_gaussian_process_only_if_it_is_gaussian(rng):
    options = {"models": ["gaussian_process"], **QUICK}
    fit = leafmosaic.fit_texture(3 * rng.normal(size=(200, 200)), **options)
    assert (fit.fits, fit.best.estimates["length"].bound) == (True, "at most")
    assert fit.best.parameters["variance"] == pytest.approx(9, rel=0.05)
    assert not leafmosaic.fit_texture(rng.laplace(size=(200, 200)), **options).fits


def test_blur_comes_before_the_noise(rng):
    sharp = np.array([twin.painted(twin.checkerboard(256, 16, rng), None, 0, rng) for _ in "abcd"])
    images = scipy.ndimage.gaussian_filter(sharp, (0, 1.2, 1.2)) + rng.normal(0, 0.3, sharp.shape)
    best = leafmosaic.fit_texture(images, models=["checkerboard"], **QUICK).best
    assert best.fits
    assert [best.parameters["side"], best.blur, best.noise] == pytest.approx(
        [16, 1.2, 0.3], rel=0.07
    )
    again = leafmosaic.sample("checkerboard", 256, count=4, rng=0, **best.parameters)
    assert np.diff(again).std() == pytest.approx(np.diff(images).std(), rel=0.05)


def test_what_the_data_cannot_fix_is_a_bound(tmp_path, capsys):
    np.save(tmp_path / "d.npy", leafmosaic.sample("dead_leaves", 128, count=8, rng=1))
    assert main(["fit", str(tmp_path / "d.npy"), "--model", "dead_leaves", "--json"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["ranking"]
    assert found["bounds"] == {"r_min": "at most", "r_max": "at least"}
    assert found["intervals"]["r_min"][0] == 0 and 0.125 < found["intervals"]["r_min"][1] < 3
    assert 4 < found["intervals"]["r_max"][0] < 2048 and found["intervals"]["r_max"][1] is None


@pytest.mark.parametrize(
    ("key", "value", "least", "most"),
    [("intensity", 0.01, 0, math.inf), ("coverage", 0.9, 0, 1), ("tau2", -0.9, -2.0001, 0)],
)
def test_a_wide_interval_keeps_to_possible_values(key, value, least, most):
    wide = Estimate(np.array(0.0), np.array(0.7))
    found = interval(key, value, wide, False, Resolution(1, 256, math.inf))
    assert least < found.low < value < found.high < most


def test_no_mosaic_fits_a_photograph(shared_data):
    photograph = shared_data / "bsds" / "101085.jpg"
    fit = leafmosaic.fit_texture(photograph, models=["delaunay", "poisson_line"], **QUICK)
    assert [each.fits for each in fit.ranking] == [False, False]
