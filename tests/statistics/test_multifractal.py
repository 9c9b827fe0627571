import numpy as np
import pytest
import scaleinvariance
import twin_multifractal as twin

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.curve_fits import log_slope
from leafmosaic._shared.errors import InputError
from leafmosaic.statistics import multifractal, spectrum
from leafmosaic.statistics.registry import estimates

LIGHT = {"is_light": np.array(True)}


def measured(name, samples, **values):
    return Batches.measure(catalog.statistic(name, **values), samples)


def cascades(size, count, rng, **values):
    model = catalog.model("cascade", values)
    return model, [model.sample(size, rng) for _ in range(count)]


def assert_within(estimate, expected, error_below):
    assert np.all(np.abs(estimate.value - expected) < 4 * estimate.error)
    assert np.all(estimate.error < error_below)


def assert_twins(name, sample, **values):
    statistic = catalog.statistic(name, **values)
    fast, slow = statistic.measure(sample), getattr(twin, name)(statistic, sample)
    assert fast.keys() == slow.keys()
    for key in fast:
        np.testing.assert_allclose(fast[key], slow[key], rtol=1e-4, atol=1e-9)


@pytest.mark.parametrize("masked", [0, 0.02])
@pytest.mark.parametrize("shape", [(64, 64), (135, 301), (9, 45), (1000,), (12, 20, 33)])
def test_statistics_match_their_twins(shape, masked, rng):
    image = rng.standard_normal(shape).astype(np.float32) + 3
    sample = {"image": image}
    assert_twins("spectrum", sample)
    assert_twins("spectrum", sample, domain="light", rings_per_octave=7)
    image[rng.random(shape) < masked] = np.nan
    assert_twins("boxes", sample)
    odd = {"scales": [2, 3, 6, 7], "fit_range": [2, 6], "orders": [0.3, 2, 2.7], "power": 1.5}
    assert_twins("boxes", sample, normalise=False, **odd)


@pytest.mark.parametrize("name", ["spectrum", "boxes"])
def test_twins_on_a_photograph(name, shared_data):
    light = np.fromfile(shared_data / "vanhateren/imk00047.iml", ">u2").reshape(1024, -1)[:, 2:-2]
    assert_twins(name, {"image": np.log(light + 1.0)})


def test_white_noise_of_mixed_sizes_has_its_variance_at_every_frequency(rng):
    shapes = [(64, 64), (101, 150), (200, 77)] * 12
    samples = [{"image": 5 + 2 * rng.standard_normal(shape)} for shape in shapes]
    samples[1]["image"][20:50, 30:90] = np.nan
    found = spectrum.curve(measured("spectrum", samples))
    assert_within(found["power"][found["frequency"] > 0.04], 4, 0.4)
    assert_within(found["slope"], 0, 0.05)


def test_a_wave_falls_in_its_ring():
    y, x = np.indices((200, 300))
    sample = {"image": np.sin(2 * np.pi * (0.06 * y + 0.08 * x))}
    frequency, power = spectrum.rings(measured("spectrum", [sample]).total)
    assert frequency[power.argmax()] == pytest.approx(0.1, rel=0.08)


def test_a_cascade_has_the_expected_spectrum(rng):
    model, samples = cascades((96, 130), 150, rng, law="log_poisson", outer=16)
    batches = measured("spectrum", samples)
    sums = spectrum.expected(
        batches.statistic, (96, 130), 16, lambda d: model.theory.product_moment(d, 1, 16) - 1
    )
    power = spectrum.rings(sums)[1]
    assert_within(spectrum.curve(batches)["power"] * (1 / power), 1, 0.12)


def test_a_binomial_cascade_gives_its_exact_exponents():
    weights, image = np.array([[0.4, 1.2], [0.8, 1.6]]), np.ones((1, 1))
    for _ in range(7):
        image = np.kron(image, weights)
    for power in (1, 2):
        batches = measured("boxes", [{"image": 7 * image, **LIGHT}], power=power)
        orders, raised = np.array(batches.statistic.orders), weights**power
        exact = np.array([-np.log2(np.mean((raised / raised.mean()) ** q)) for q in orders])
        np.testing.assert_allclose(multifractal.tau(batches).value, exact, atol=1e-5)
        found = multifractal.self_similarity(batches)
        np.testing.assert_allclose(found["exponents"].value, exact / exact[3], atol=1e-4)
        assert found["straightness"].value[-1] == pytest.approx(1)
        assert estimates(batches)["tau3"].value == pytest.approx(exact[5], abs=1e-5)


def test_tau2_is_that_of_the_exact_box_moments(rng):
    model, samples = cascades((256, 256), 60, rng, law="uniform", tau2=-0.1, inner=2, outer=40)
    found = estimates(measured("boxes", samples, normalise=False))["tau2"]
    sides = [4, 8, 16, 32]
    exact = log_slope(sides, [model.theory.box_square(side, 2, 40) for side in sides])
    assert_within(found, exact, 0.002)


@pytest.mark.parametrize("law", ["log_poisson", "uniform", "normal", "gamma", "stable"])
def test_exponents_agree_with_scaleinvariance_and_theory(law, rng):
    """Its Haar fluctuations overlap and are differences; our boxes are disjoint sums."""
    model, samples = cascades((2**16,), 12, rng, law=law, tau2=-0.08, dimensions=1, outer=2**14)
    sides, orders = [16, 32, 64, 128, 256], [0.5, 1, 1.5, 2]
    batches = measured("boxes", samples, scales=sides, fit_range=[16, 256], orders=orders)
    ours = multifractal.tau(batches).value
    data = np.array([sample["image"] for sample in samples], dtype=float)
    lags, moments = scaleinvariance.haar_fluctuation(data, order=orders, axis=1, lags=sides)
    zeta = log_slope(lags, moments)
    np.testing.assert_allclose(ours, zeta - np.array(orders) * zeta[1], atol=0.015)
    np.testing.assert_allclose(ours, model.theory.tau(orders), atol=0.006)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "image", [np.ones((1, 1)), np.eye(3), np.full((40, 40), np.nan), np.full((2, 50), 200.0)]
)
def test_images_that_say_nothing_give_nan(image):
    samples = [{"image": image}] * 2
    boxes = measured("boxes", samples)
    found = estimates(boxes) | estimates(measured("spectrum", samples))
    assert list(found) == ["tau2", "tau3", "spectrum_slope"]
    assert np.isnan([estimate.value for estimate in found.values()]).all()
    assert np.isnan(multifractal.self_similarity(boxes)["exponents"].value).all()


@pytest.mark.parametrize(
    ("name", "values", "reason"),
    [
        ("boxes", {"scales": [8, 4]}, "must rise"),
        ("boxes", {"fit_range": [5, 9]}, "two of the scales"),
        ("boxes", {"power": 0}, "measure.boxes.power"),
        ("spectrum", {"fit_range": [0.2, 0.1]}, "measure.spectrum.fit_range"),
    ],
)
def test_bad_settings_are_named(name, values, reason):
    with pytest.raises(InputError, match=reason):
        catalog.statistic(name, **values)
