"""`fit`: the ranking, on mosaics drawn by code of the tests' own, and the command."""

import json
import shlex

import numpy as np
import pytest
import scipy
import twin_textures as twin
from PIL import Image

import leafmosaic
from leafmosaic import InputError
from leafmosaic.cli import main
from leafmosaic.inference.textures.appearance import Camera
from leafmosaic.inference.textures.levels import GreyLevels
from leafmosaic.inference.textures.variogram_fit import VariogramFitter
from leafmosaic.statistics.edge_features import EdgeFeatures
from leafmosaic.statistics.rings import Rings, cross_moments, ring_variogram

QUICK = {"mean_filters": [1], "rounds": 1}


def six(draw, scale, levels, rng, noise=0.4, **options):
    return [twin.painted(draw(512, scale, rng, **options), levels, noise, rng) for _ in range(6)]


@pytest.mark.parametrize(
    ("model", "rival", "key", "scale", "levels", "options"),
    [
        ("poisson_line", "delaunay", "intensity", 0.06, [-1, 1], {}),
        ("voronoi", "johnson_mehl", "intensity", 0.006, None, {}),
        ("checkerboard", "hexagonal", "side", 10, [-1, 0, 1, 2], {"upright": True}),
    ],
)
def test_six_noisy_samples_give_the_model_and_its_scale(
    model, rival, key, scale, levels, options, rng
):
    images = six(getattr(twin, model), scale, levels, rng, **options)
    fit = leafmosaic.fit_texture(images, rng=0, models=[model, rival], **QUICK)
    assert (fit.best.model, fit.objection) == (model, None)
    assert fit.best.parameters[key] == pytest.approx(scale, rel=0.1)
    assert 0 < fit.best.estimates[key].margin < 0.2 * scale


def test_the_command_ranks_png_files_and_prints_a_command_that_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    main(["generate", "model=bombing", "count=3", "size=[160,200]", "--out", "in", "--cores", "1"])
    capsys.readouterr()
    assert main(["fit", "in", "--json", "--out", "out"]) == 0
    found = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert found == json.loads((tmp_path / "out/fit.json").read_text())
    assert (found["images"], found["skipped_files"], found["encoding"]) == (3, 1, "srgb")
    errors, best = [each["error"] for each in found["ranking"]], found["ranking"][0]
    assert errors == sorted(errors)
    assert len({each["model"] for each in found["ranking"]}) == len(errors) == 12
    assert (best["model"], found["fits"]) == ("bombing", True)
    assert best["fits"] and best["p_value"] > 0.01
    assert best["parameters"]["radius"] == pytest.approx(7, rel=0.1)
    assert best["parameters"]["coverage"] == pytest.approx(0.5, abs=0.05)
    assert min(Image.open("out/fit.png").size) > 500
    for each in found["ranking"]:
        assert main(shlex.split(each["command"])[1:]) == 0
        again = leafmosaic.sample(each["model"], (160, 200), count=1, rng=0, **each["parameters"])
        assert np.array_equal(np.load(f"{each['model']}.npy"), again)


@pytest.mark.parametrize(("blur", "reason"), [(0, "white noise"), (3, "the least error")])
def test_none_fits_a_gaussian_field(blur, reason, rng):
    field = scipy.ndimage.gaussian_filter(rng.normal(size=(2, 200, 200)), (0, blur, blur))
    fit = leafmosaic.fit_texture(field, rng=0, models=["voronoi", "bombing"], **QUICK)
    assert not fit.fits
    assert reason in fit.objection


def test_no_cell_fits_a_ramp_that_is_longer_than_the_image(rng):
    ramp = np.arange(64.0)[:, None] + rng.normal(size=(64, 64))
    fit = leafmosaic.fit_texture(ramp, rng=0, models=["checkerboard", "bombing"], **QUICK)
    assert [each.fits for each in fit.ranking] == [False, False]


def test_a_blur_is_found_in_masked_images_of_mixed_sizes():
    keys = {"side": 9, "mean_filter": 3}
    images = [leafmosaic.sample("hexagonal", size, rng=1, **keys) for size in (256, (150, 300))]
    images[0][40:70, 100:160] = np.nan
    fit = leafmosaic.fit_texture(images, rng=0, rounds=1, models=["hexagonal", "voronoi"])
    assert (fit.best.model, fit.best.parameters["mean_filter"]) == ("hexagonal", 3)
    assert fit.best.parameters["side"] == pytest.approx(9, rel=0.05)
    assert fit.read.masked_pixels == 30 * 60


def test_leaves_finer_than_a_pixel_are_recognised():
    images = leafmosaic.sample("dead_leaves", 84, count=8, rng=0, grey="uniform", r_max=16)
    fit = leafmosaic.fit_texture(images, rng=0, models=["dead_leaves", "poisson_line"], **QUICK)
    assert (fit.best.model, fit.objection) == ("dead_leaves", None)
    assert fit.best.parameters["r_min"] < 1
    assert fit.best.parameters["r_max"] == pytest.approx(16, rel=0.4)


def test_bad_input_is_named(rng):
    noise = rng.normal(size=(64, 64))
    speck, patch = np.zeros((128, 128)), np.full((128, 128), np.nan)
    speck[0, 0], patch[:9, :9] = 1, noise[:9, :9]
    for images, settings, message in [
        (noise[:20], {}, "array 0 is too small: 20 x 64 pixels, and at least 32 x 32"),
        (speck, {}, "constant but for a few pixels"),
        (patch, {}, "mostly masked"),
        (noise, {"round": 2}, "Did you mean 'rounds'"),
        (noise, {"models": ["additive"]}, "additive cannot be fitted"),
        (noise, {"mean_filters": [2]}, "fit.mean_filters"),
    ]:
        with pytest.raises(InputError, match=message):
            leafmosaic.fit_texture(images, **settings)


def test_ring_variogram_equals_the_sum_over_pairs(rng):
    image, rings = rng.normal(size=(9, 12)), Rings(5, growth=1.5)
    image[2, 3:6] = np.nan
    places = np.argwhere(np.isfinite(image))
    values = image[tuple(places.T)]
    distances = scipy.spatial.distance.cdist(places, places)
    halves = np.subtract.outer(values, values) ** 2 / 2
    sums = ring_variogram(image, rings)
    assert np.array_equal(sums["pairs"], np.histogram(distances, rings.edges)[0])
    assert np.allclose(sums["halves"], np.histogram(distances, rings.edges, weights=halves)[0])


@pytest.mark.parametrize(("mean_filter", "supersample"), [(1, 1), (3, 1), (1, 4)])
def test_an_exact_variogram_gives_back_its_length_sill_and_noise(mean_filter, supersample):
    rings, shape = Rings(7, growth=1.25), (99, 99)
    steps = np.arange(mean_filter * supersample) / supersample
    points = (steps + 1j * steps[:, None]).ravel()
    apart = np.abs(rings.lags[..., None] + np.subtract.outer(points, points).ravel())
    noise = 0.5 * (rings.lags == 0) if mean_filter == 1 else 0.5 * (apart == 0).mean(axis=-1)
    covariance = 2 * np.exp(-apart / 3).mean(axis=-1) + noise
    pairs = rings.members * rings.pairs(shape)
    halves = pairs * (covariance.max() - covariance)
    sums = {"halves": halves.sum(axis=(1, 2)), "pairs": pairs.sum(axis=(1, 2))}
    fit = VariogramFitter(rings, shape).fit(
        np.append(sums["halves"] / sums["pairs"], [0, 0]),
        lambda d, lengths: np.exp(-d / lengths[0]),
        np.array([[1, 50]]),
        Camera(mean_filter=mean_filter, supersample=supersample),
    )
    assert [fit.lengths[0], fit.sill, fit.noise] == pytest.approx([3, 2, 0.5], rel=0.01)


def test_colours_are_recovered_from_under_noise(rng):
    levels, shares = np.array([-2.0, 0.0, 1.0]), np.array([0.2, 0.4, 0.4])
    image = twin.painted(twin.checkerboard(1000, 16, rng), levels, 0.5, rng, shares)
    found, probabilities = GreyLevels.of(cross_moments(image - image.mean(), 1)).colours()
    assert found * np.sqrt(shares @ levels**2) == pytest.approx(levels, abs=0.15)
    assert probabilities == pytest.approx(shares, abs=0.06)


def test_edge_features_do_not_change_when_the_image_is_turned(rng):
    image = twin.painted(twin.voronoi(96, 0.004, rng), None, 0.1, rng)
    features = EdgeFeatures(block=3, tile=32, smoothing=0.8, rings=Rings(10, growth=1.5))
    assert features.measure(np.rot90(image)) == pytest.approx(features.measure(image), abs=1e-5)
