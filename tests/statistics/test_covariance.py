"""Covariances, the collapse of Eq. 10, and distances between ensembles."""

import numpy as np
import pytest
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic.statistics import blocks, collapse, covariance, distances, multifractal
from leafmosaic.statistics.multifractal import BoxesOfPowers


def measured(name, images, **values):
    return Batches.measure(catalog.statistic(name, **values), ({"image": i} for i in images))


def assert_within(estimate, expected, error_below):
    assert np.all(np.abs(estimate.value - expected) < 4 * estimate.error)
    assert np.all(estimate.error < error_below)


@pytest.mark.parametrize("masked", [0, 0.1])
@pytest.mark.parametrize("domain", ["log", "light"])
@pytest.mark.parametrize("increments", [False, True])
@pytest.mark.parametrize("shape", [(11, 14), (30,), (2, 7, 9)])
def test_products_match_a_loop_over_pixels(shape, increments, domain, masked, rng):
    image = rng.standard_normal(shape).round(1)  # so that some increments are 0
    image[rng.random(shape) < masked] = np.nan
    lags, directions = [1, 3, 20], [[0, 1], [1, 0], [2, -1], [-1, 1], [0, 0]]
    settings = {"lags": lags, "directions": directions, "domain": domain, "increments": increments}
    sums = measured("covariance", [image], **settings).total
    field = np.atleast_2d(np.exp(image) if domain == "light" else image)
    if increments:
        steps = np.abs(np.diff(field))
        field = np.log(np.where(steps > 0, steps, np.nan))
    divided = domain == "light" and not increments
    field = field / np.nanmean(field) if divided else field - np.nanmean(field)
    for d, (dy, dx) in enumerate(directions):
        for k, lag in enumerate(lags):
            products = [
                field[(*z, y, x)] * field[(*z, y + lag * dy, x + lag * dx)]
                for *z, y, x in np.ndindex(field.shape)
                if 0 <= y + lag * dy < field.shape[-2] and 0 <= x + lag * dx < field.shape[-1]
            ]
            assert sums["pairs"][d, k] == np.isfinite(products).sum()
            assert sums["products"][d, k] == pytest.approx(np.nansum(products), abs=2e-3)


def test_a_cascade_has_its_covariances_and_block_variances(rng):
    model = catalog.model("cascade", {"law": "uniform", "tau2": -0.1, "inner": 2, "outer": 24})
    logs = [np.log(model.sample((160, 200), rng)["image"]) for _ in range(60)]
    theory, lags = model.theory, np.array([1, 2, 4, 8])
    settings = {"lags": lags.tolist(), "fit_range": [1, 8], "normalise": False}
    found = covariance.curve(measured("covariance", logs, **settings))
    exact = theory.log_covariance([0, lags], 2, 24)
    assert_within(found["covariance"], exact, 0.005)
    assert_within(found["slope"], np.polyfit(np.log(lags), exact, 1)[0], 0.002)
    found = covariance.curve(measured("covariance", logs, domain="light", **settings))
    exact = theory.product_moment([0, lags], 2, 24)
    assert_within(found["covariance"], exact - 1, 0.01)
    assert_within(found["exponent"], np.polyfit(np.log(lags), np.log(exact), 1)[0], 0.002)
    found = collapse.curve(measured("collapse", logs, scales=[1, 3, 8]))
    assert_within(found["variance"], [theory.box_log_variance(n, 2, 24) for n in (1, 3, 8)], 0.005)


@pytest.mark.parametrize("contrast", [1e-3, 1, 500])
def test_gaussian_noise_collapses_at_any_contrast(contrast, rng):
    images = contrast * (7 + rng.standard_normal((8, 256, 256)))
    images[0, :40, :50] = np.nan
    found = collapse.curve(measured("collapse", images, scales=[1, 2, 4]))
    assert found["distance"].value < 0.008
    assert_within(found["kurtosis"], 3, 0.06)
    assert_within(found["variance"] * contrast**-2, [1, 1 / 4, 1 / 16], 0.005)
    assert np.abs(found["density"] - scipy.stats.norm.pdf(found["x"])).max() < 0.02


def test_skewed_noise_does_not_collapse(rng):
    images = rng.standard_exponential((6, 256, 256))
    found = collapse.curve(measured("collapse", images, scales=[1, 2]))
    x = np.linspace(-4, 4, 801)
    exact = np.abs(scipy.stats.expon.cdf(1 + x) - scipy.stats.gamma.cdf(4 + 2 * x, 4)).max()
    assert found["distance"].value == pytest.approx(exact, abs=0.008)
    assert found["skewness"].value == pytest.approx([2, 1], abs=0.05)
    assert found["kurtosis"].value == pytest.approx([9, 4.5], rel=0.05)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("image", [np.ones((1, 1)), np.full((40, 40), np.nan), np.ones((70, 70))])
def test_images_that_say_nothing_give_nan(image):
    assert np.isnan(collapse.curve(measured("collapse", [image] * 2))["straightness"].value)
    found = covariance.curve(measured("covariance", [image] * 2, increments=True))
    assert np.isnan(found["slope"].value)


@pytest.mark.parametrize("name", ["covariance", "collapse"])
def test_lengths_must_rise(name):
    with pytest.raises(InputError, match="must rise"):
        catalog.statistic(name, **{"lags" if name == "covariance" else "scales": [4, 2]})


def test_a_power_of_light_is_a_gain_in_log_contrast(rng):
    images = rng.standard_normal((3, 64, 64))
    statistic = BoxesOfPowers(boxes=catalog.statistic("boxes"), powers=(0.5, 2))
    split = multifractal.by_power(Batches.measure(statistic, ({"image": i} for i in images)))
    assert list(split) == [0.5, 2]
    for power, batches in split.items():
        found, expected = map(multifractal.tau, (batches, measured("boxes", power * images)))
        np.testing.assert_allclose(found.value, expected.value, atol=1e-5)
        np.testing.assert_allclose(found.error, expected.error, atol=1e-5)


@pytest.mark.parametrize("contrast", [0.1, 3, 9])
def test_all_powers_at_once_give_the_sums_of_each_alone(contrast, rng):
    sample = {"image": (contrast * rng.standard_normal((130, 150))).astype(np.float32)}
    statistic = BoxesOfPowers(boxes=catalog.statistic("boxes"), powers=(0.3, 1, 1.7))
    together = statistic.measure(sample)
    for k in range(3):
        for key, alone in statistic.raised[k].measure(sample).items():
            np.testing.assert_allclose(together[key][k], alone, rtol=2e-5)


@pytest.mark.parametrize("side", [2, 3, 4, 7, 40])
def test_block_means_have_the_bits_of_plain_sums(side, rng):
    image = rng.standard_normal((37, 50), np.float32)
    image[5, 6] = np.nan
    plain = blocks.combine(np.add, image, side) / side**2
    np.testing.assert_array_equal(blocks.coarsen(image, side), plain, strict=True)


def test_the_distance_of_two_means_has_the_error_of_a_t_test(rng):
    def features(values):
        batches = Batches(None, [{"sum": v, "n": np.array(1)} for v in values], len(values))
        return distances.Features.of(batches, lambda sums: sums["sum"] / sums["n"])

    first, second = rng.normal(0, 1, 12), rng.normal(9, 3, 30)
    found = distances.estimate(distances.rms, features(first), features(second))
    assert found.value == pytest.approx(second.mean() - first.mean())
    assert found.error == pytest.approx(np.hypot(scipy.stats.sem(first), scipy.stats.sem(second)))
    assert found.freedom == 11
    assert features(second).spread == pytest.approx(second.std(ddof=1))
    assert np.isnan(distances.estimate(distances.rms, features(first[:1]), features(second)).error)
