"""The image statistics against their twins, and their fits against known laws."""

import math

import numpy as np
import pytest
import scipy
import twin_statistics

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic.io.datasets import van_hateren
from leafmosaic.statistics import bivariate, distribution, haar, laplace, variogram
from leafmosaic.statistics.derivative import GroupDerivative
from leafmosaic.statistics.distribution import EDGES, grey_law, tally
from leafmosaic.statistics.registry import estimates

NAMES = ["contrast", "derivative", "haar", "variogram", "bivariate"]
SETTINGS = [
    *((name, {}) for name in NAMES),
    ("derivative", {"scales": [2, 4, 64]}),
    ("haar", {"scale": 1}),
    ("variogram", {"lags": [5, 70]}),
    ("bivariate", {"lags": [3], "width": 0.3, "limit": 1.5, "remove_mean": True}),
]


def measured(name, images, **values):
    return Batches.measure(catalog.statistic(name, **values), ({"image": i} for i in images))


def exact_image(rng, size):
    """Multiples of 1/64, so that sums do not depend on their order and many lie on bins' edges."""
    return (np.rint(rng.laplace(0.5, 1.5, size) * 64) / 64).astype(np.float32)


def assert_same(ours, twin):
    assert ours.keys() == twin.keys()
    for key in ours:
        tolerance = 0 if ours[key].dtype.kind == "i" else 1e-6
        np.testing.assert_allclose(ours[key], twin[key], rtol=tolerance, atol=tolerance)


def assert_near(estimate, expected, slack=0.0):
    assert np.all(abs(estimate.value - expected) < 4 * estimate.error + slack)


@pytest.mark.filterwarnings("ignore:invalid value:RuntimeWarning")
@pytest.mark.parametrize(("name", "values"), SETTINGS)
@pytest.mark.parametrize("size", [(67, 141), (40, 7), (1, 50), (3, 1)])
@pytest.mark.parametrize("masked", [0, 0.01, 1])
def test_statistic_equals_its_twin(rng, name, values, size, masked):
    image = exact_image(rng, size)
    if name == "derivative" and masked < 1:  # test_masks.py has holes that spoil many blocks
        masked /= 20
        values = values | {"scales": [1, 2, 4, 8]} if masked else values
    holes = rng.random(size) < masked
    image[holes] = rng.choice([np.nan, np.inf, -np.inf], holes.sum())
    statistic, sample = catalog.statistic(name, **values), {"image": image}
    assert_same(statistic.measure(sample), getattr(twin_statistics, name)(statistic, sample))


@pytest.mark.parametrize("name", NAMES)
def test_strided_and_read_only_images_are_measured_alike(rng, name):
    view, statistic = exact_image(rng, (50, 80)).T, catalog.statistic(name)
    locked = view.copy()
    locked.flags.writeable = False
    assert_same(statistic.measure({"image": view}), statistic.measure({"image": locked}))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("fill", [0.0, np.nan])
def test_flat_and_masked_images_give_no_exponent_or_shape(name, fill):
    found = estimates(measured(name, np.full((3, 40, 40), fill)))
    spreads = ("std", "mean", "variance")
    for key, estimate in found.items():
        np.testing.assert_equal(estimate.value, fill if key.startswith(spreads) else np.nan)


@pytest.mark.parametrize("shape", [(300,), (8, 16, 40)])
def test_signals_and_volumes_are_measured_along_their_last_axis(shape):
    ramp = np.broadcast_to(np.arange(shape[-1]) / 4, shape)
    spread = distribution.std(measured("derivative", [ramp], scales=[1, 2, 4]).total)
    np.testing.assert_allclose(spread, [0.25, 0.5, 1])
    np.testing.assert_allclose(variogram.values(measured("variogram", [ramp], lags=[8]).total), 4)
    assert measured("haar", [ramp]).total["counts"].any() == (len(shape) > 1)


def test_groups_use_only_pairs_of_blocks_wholly_inside_them(rng):
    groups = np.kron(rng.integers(0, 5, (6, 5)), np.ones((11, 23), int)).astype(np.uint8)
    statistic = GroupDerivative(domain="values", scales=(1, 2, 4, 8, 128))
    sample = {"image": exact_image(rng, groups.shape), "groups": groups}
    sums = statistic.measure(sample)
    assert_same(sums, twin_statistics.group_derivative(statistic, sample))
    assert sums["moments"][:, :3, 0].all()


def test_extreme_values_fall_in_the_middle_and_end_bins():
    counts = tally(np.array([0, -0.0, 1e-30, -1e-30, 1e30, -1e30]))["counts"]
    assert (counts[0], counts[len(counts) // 2], counts[-1], counts.sum()) == (1, 4, 1, 6)


def test_the_grey_law_is_that_of_pixels_less_their_images_mean(rng):
    images = rng.gamma(4, 0.3, (4, 200, 200)) + np.arange(4)[:, None, None]
    batches = measured("contrast", images)
    edges, counts = map(np.array, grey_law(batches.total))
    expected = scipy.stats.gamma.cdf(edges[1:] + 1.2, 4, scale=0.3)
    np.testing.assert_allclose(counts.cumsum() / images.size, expected, atol=0.005)
    found = estimates(batches)
    assert found["mean"].value == pytest.approx(images.mean())
    assert found["variance"].value == pytest.approx(images.var())
    with pytest.raises(InputError, match="masked"):
        grey_law({"counts": np.zeros(len(EDGES) - 1)})


@pytest.mark.parametrize(("alpha", "s"), [(0.6, 1e-3), (1, 1), (2, 500)])
def test_all_three_estimators_recover_a_generalised_laplace_law(rng, alpha, s):
    law = scipy.stats.gennorm(alpha, scale=s)
    sums = tally(law.rvs(400_000, random_state=rng))
    curve = distribution.log_density(sums["counts"], 4 * law.std(), 200)
    assert laplace.by_kurtosis(law.stats("k") + 3) == pytest.approx(alpha)
    assert laplace.by_kurtosis(distribution.kurtosis(sums)) == pytest.approx(alpha, rel=0.04)
    assert laplace.scale(alpha, law.std()) == pytest.approx(s)
    assert laplace.by_likelihood(sums["counts"]) == pytest.approx((alpha, s), rel=0.02)
    assert laplace.by_least_squares(curve["x"], curve["y"]) == pytest.approx((alpha, s), rel=0.06)
    np.testing.assert_allclose(laplace.log_density(curve["x"], alpha, s), law.logpdf(curve["x"]))


def test_white_noise_is_gaussian_and_scales_as_one_over_n(rng):
    found = estimates(measured("derivative", rng.normal(0, 3, (20, 96, 96))))
    assert_near(found["alpha"], 2)
    assert_near(found["scaling_exponent"], -1)
    assert_near(found["std_4"], 3 * math.sqrt(2) / 4)
    assert_near(found["kurtosis_1"], 3)


def test_haar_densities_and_departure_of_known_laws(rng):
    noise = rng.normal(0, 7, (20, 200, 200))
    for mesh in haar.log_densities(measured("haar", noise, scale=1).total):
        square = mesh["x"] ** 2 + mesh["y"] ** 2
        errors = (mesh["z"] + square / 2 + math.log(2 * math.pi))[(square > 0.5) & (square < 4)]
        assert abs(errors.mean()) < 0.02
        assert errors.std() < 0.12
    correlated = noise[:, 1:, 1:] + noise[:, 1:, :-1]
    mixed = correlated * rng.lognormal(0, 0.3, (20, 1, 1))
    assert_near(measured("haar", mixed, scale=1).estimate(haar.departure), 0)
    # Four Laplace pixels have the kurtosis 3 + 3/4; cH + cV has two, and two brothers eight.
    spiky = measured("haar", rng.laplace(size=(20, 200, 200)), scale=1)
    assert_near(spiky.estimate(haar.departure), np.log(3.75 / np.array([4.5, 4.5, 3.375, 3.375])))


@pytest.mark.parametrize("parameters", [(1, -0.8, 0, 0.16), (2, -1, 1e-3, 0.4), (0, 1, 0, -0.5)])
def test_variogram_fits_recover_their_laws(parameters):
    statistic = catalog.statistic("variogram")
    lags = np.array(statistic.lags)
    sums = {"squares": variogram.law(lags, parameters), "pairs": np.ones(len(lags))}
    batches, linear = Batches(statistic, [sums], 1), parameters[2] > 0
    fitted = variogram.law_parameters(batches, (4, 256), linear=linear).value
    np.testing.assert_allclose(fitted, parameters, atol=1e-5)
    if not linear:
        assert variogram.slope(batches).value == pytest.approx(-1 - parameters[3], abs=1e-3)


def test_a_random_walk_has_a_flat_gradient(rng):
    walks = rng.standard_normal((20, 100, 200)).cumsum(axis=2)
    assert_near(variogram.slope(measured("variogram", walks)), 0)


@pytest.mark.parametrize("same", [0.15, 0.8])
def test_the_fit_recovers_an_exact_mixture(same):
    a = np.arange(-30, 31)[:, None]
    q = np.exp(-abs(a) / 4)
    together = np.exp(-(((a + a.T) / 12) ** 2) - abs(a - a.T) ** 0.8)
    joint = (1 - same) * q * q.T / q.sum() ** 2 + same * together / together.sum()
    mixture = bivariate.fit(joint)
    assert mixture.same == pytest.approx(same, abs=0.01)  # the valley is flat where it is small
    assert bivariate.distance(joint, mixture.joint()) < 1e-6
    laws = mixture.laws()
    np.testing.assert_allclose(laws["q"], q.ravel() / q.sum(), atol=1e-3)
    g = np.bincount((a - a.T + 60).ravel(), together.ravel()) / together.sum()
    np.testing.assert_allclose(laws["g"], g, atol=0.02)
    assert laws["h"] @ a.ravel() ** 2 == pytest.approx(12**2 / 8, rel=0.02)


def test_lambda_is_the_chance_of_one_cell_in_a_mosaic_without_smoothing(rng):
    cells = (rng.random((10, 200, 400)) < 0.1).cumsum(axis=2)
    images = np.take_along_axis(rng.laplace(0, 0.5, (10, 200, 401)), cells, axis=2)
    found = estimates(measured("bivariate", images, lags=[2, 12], width=0.2))
    assert_near(found["lambda_2"], 0.9**2, slack=0.01)
    assert_near(found["lambda_12"], 0.9**12, slack=0.01)


def test_lambda_is_undefined_where_the_grid_misses_the_data(rng):
    batches = measured("bivariate", rng.normal(0, 5, (2, 50, 50)), lags=[1])
    assert np.isnan(estimates(batches)["lambda_1"].value)


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("derivative", {"scales": [2, 1]}, "scales.*rise"),
        ("derivative", {"fit_range": [8, 8]}, "fit_range"),
        ("variogram", {"lags": [0]}, "lags"),
        ("variogram", {"fit_range": [32, 4]}, "fit_range"),
        ("bivariate", {"width": 1e-4}, "width"),
        ("bivariate", {"limit": 0.1}, "limit"),
    ],
)
def test_bad_settings_are_named(name, values, message):
    with pytest.raises(InputError, match=message):
        catalog.statistic(name, **values)


def test_van_hateren_moments_match_a_separate_computation(shared_data):
    images = van_hateren.open_dataset(str(shared_data / "vanhateren"))
    sums = measured("derivative", (images.sample(k)["image"] for k in range(len(images)))).total
    std, kurtosis = [0.1801, 0.2323, 0.2654, 0.2721, 0.2629], [10.933, 10.129, 9.232, 9.017, 9.076]
    np.testing.assert_allclose(distribution.std(sums), std, atol=1e-4)
    np.testing.assert_allclose(distribution.kurtosis(sums), kurtosis, atol=1e-3)
