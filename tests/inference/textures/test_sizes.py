"""Fits of shapes that are as small as pixels or as large as the images, and of exact levels."""

import json
import shlex

import numpy as np
import pytest
import scipy
import twin_textures as twin
from PIL import Image

import leafmosaic
from leafmosaic.cli import main
from leafmosaic.inference.textures import levels
from leafmosaic.inference.textures.levels import ExactLevels, GreyLevels, neighbour_moments

QUICK = {"rng": 0, "rounds": 2}
LEVELS, SHARES = np.array([-2.0, 0.0, 1.0]), np.array([0.2, 0.4, 0.4])


def says(fit, words):
    return any(words in note for note in fit.notes)


def holds(fit, truth):
    found = fit.best.estimates
    return all(found[key].low < value < found[key].high for key, value in truth.items())


def test_neighbour_moments_equal_the_sum_over_pairs(rng):
    image = rng.normal(size=(5, 7))
    image[2, 3:5] = np.nan
    places = np.argwhere(np.isfinite(image))
    values = image[tuple(places.T)]
    one, other = np.nonzero(scipy.spatial.distance.cdist(places, places) == 1)
    plain = [[values[one] ** j @ values[other] ** k for k in range(6)] for j in range(6)]
    assert np.allclose(neighbour_moments(image)["neighbours"], plain)


def test_colours_and_their_noise_are_recovered_from_cells_of_two_pixels(rng):
    clean = twin.painted(twin.checkerboard(800, 2, rng), LEVELS, 0, rng, SHARES)
    variances = 0.2 + 0.05 * LEVELS
    image = clean + np.sqrt(0.2 + 0.05 * clean) * rng.normal(size=clean.shape)
    sums = neighbour_moments(image)
    assert levels.noise_of_points(sums)[0] == pytest.approx(0.2, abs=0.02)
    law = GreyLevels.of_points(sums, 0.2)
    found, shares = law.colours()
    assert found * np.sqrt(SHARES @ LEVELS**2) == pytest.approx(LEVELS, abs=0.05)
    assert shares == pytest.approx(SHARES, abs=0.02)
    assert 0.2 * law.noise_shares() == pytest.approx(variances, abs=0.03)


def test_colours_are_recovered_from_pixels_that_mix_them(rng):
    clean = twin.painted(twin.checkerboard(900, 6, rng), LEVELS, 0, rng, SHARES)
    mixed = scipy.ndimage.uniform_filter(clean, 3)
    sums = neighbour_moments(mixed + 0.3 * rng.normal(size=mixed.shape))
    found, shares = GreyLevels.of_means(sums, 0.09, mixed.var() / clean.var()).colours()
    assert found * np.sqrt(SHARES @ LEVELS**2) == pytest.approx(LEVELS, abs=0.15)
    assert shares == pytest.approx(SHARES, abs=0.05)


@pytest.mark.parametrize(
    ("model", "truth", "wrong"),
    [
        ("bombing", {"radius": 2, "coverage": 0.35}, "johnson_mehl"),
        ("johnson_mehl", {"intensity": 0.4}, "bombing"),
        ("hexagonal", {"side": 1}, "poisson_line"),
    ],
)
def test_shapes_of_a_few_pixels_fit_their_model_and_not_another(model, truth, wrong):
    images = leafmosaic.sample(model, 128, count=4, rng=0, **truth)
    fit = leafmosaic.fit_texture(images, models=[model, wrong], **QUICK)
    assert [(each.model, each.fits) for each in fit.ranking] == [(model, True), (wrong, False)]
    assert holds(fit, truth) and says(fit, "too coarse") and not says(fit, "too large")
    assert {key: fit.best.parameters[key] for key in truth} == pytest.approx(truth, rel=0.06)


def test_leaves_of_one_size_fit():
    images = leafmosaic.sample("dead_leaves", 96, count=4, rng=0, r_min=2, r_max=2, supersample=4)
    assert leafmosaic.fit_texture(images, models=["dead_leaves"], **QUICK).fits


def test_cells_as_large_as_the_images_fit_and_their_size_is_a_bound(rng):
    images = [twin.painted(twin.voronoi(96, 96.0**-2, rng), [-1, 1], 0.3, rng) for _ in range(4)]
    fit = leafmosaic.fit_texture(images, models=["voronoi"], **QUICK)
    assert fit.fits and holds(fit, {"intensity": 96.0**-2})
    assert fit.best.estimates["intensity"].bound == "at most"
    assert fit.best.parameters["means"] == pytest.approx([-1, 1], abs=0.05)
    assert says(fit, "too large") and not says(fit, "too coarse")


@pytest.mark.parametrize(
    ("name", "dtype", "values"),
    [
        ("a.npy", np.float32, [0, 1]),
        ("a.npy", np.float64, [-0.123456, 1234.5678]),
        ("a.npy", bool, [0, 1]),
        ("a.png", np.uint8, [0, 255]),
        ("a.png", np.uint8, [60, 200]),
        ("a.png", np.uint8, [0, 1, 2, 7]),
    ],
)
def test_exact_levels_are_kept(name, dtype, values, tmp_path, monkeypatch, capsys, rng):
    monkeypatch.chdir(tmp_path)
    cells = twin.painted(twin.checkerboard(128, 9, rng), range(len(values)), 0, rng)
    image = np.array(values, dtype)[cells.astype(int)]
    np.save(name, image) if name.endswith("npy") else Image.fromarray(image).save(name)
    assert main(["fit", name, "--model", "checkerboard", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    best, expected = found["ranking"][0], np.float32([0, 1] if 255 in values else values)
    assert (best["fits"], best["noise"], best["blur"], found["masked_pixels"]) == (True, 0, 0, 0)
    assert any("no noise and no blur" in note for note in found["notes"])
    assert main(shlex.split(best["command"])[1:]) == 0
    assert np.array_equal(np.unique(np.load("checkerboard.npy")), expected)


def test_a_mask_that_no_model_fits_stays_binary(rng):
    mask = scipy.ndimage.gaussian_filter(rng.normal(size=(160, 160)), (1.5, 6)) > 0
    models = ["gaussian_process", "dead_leaves", "bombing"]
    fit = leafmosaic.fit_texture(mask, models=models, **QUICK)
    assert not fit.fits and fit.best.model != "gaussian_process"
    for each in fit.ranking:
        if each.model != "gaussian_process":
            again = leafmosaic.sample(each.model, 64, rng=0, **each.parameters)
            assert set(again.flat) == set(each.draw((64, 64), rng).flat) == {0, 1}


def test_levels_that_lie_only_along_edges_are_not_exact():
    keys = {"side": 9, "means": [0, 1], "probabilities": [0.5, 0.5], "variances": 0}
    sharp, mixed = (
        leafmosaic.sample("hexagonal", 96, rng=0, supersample=k, **keys) for k in (1, 2)
    )
    assert ExactLevels.of([sharp]).values.tolist() == [0, 1]
    assert len(np.unique(mixed)) == 5 and ExactLevels.of([mixed]) is None
