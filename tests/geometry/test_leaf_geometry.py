"""Shapes, sizes and germs against quadrature, and the painters against their twins."""

import numpy as np
import pytest
import scipy
from twin_leaves import SHAPES, filtered, front_labels, inside

from leafmosaic.geometry.fields import Field
from leafmosaic.geometry.fragments import Sensor
from leafmosaic.geometry.germs import Germs, to_sizes
from leafmosaic.geometry.grains import ASPECT, COS, SIN, from_germs
from leafmosaic.geometry.occlusion import Screen
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.geometry.subpixels import block_means, centres

every_shape = pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)


def some_grains(screen, shape, rng, count=250, sizes=(0.3, 60, 2.4)):
    germs = Germs((screen.width, screen.height), PowerLaw(*sizes), shape.reach)
    return from_germs(germs.draw(rng, count), shape, rng)


def record(sensor, shape, batches, values):
    """Paint the batches; the grain with label k has values[:, k]."""
    for grains in batches:
        for fragments in sensor.screen.paint(grains, shape):
            sensor.add(fragments, values[:, fragments.first + 1 :][:, : fragments.grains])


@every_shape
def test_area_reach_and_covariogram_match_counted_points(shape, rng):
    count = 200_000
    grains = from_germs(np.array([[0.0], [0], [1]]).repeat(count, axis=1), shape, rng)
    x, y = rng.uniform(-1.5, 1.5, (2, count))
    hit = inside(shape, grains, x, y)
    assert 9 * hit.mean() == pytest.approx(shape.area, abs=0.04)
    assert 0.9 * shape.reach < np.maximum(abs(x), abs(y))[hit].max() <= shape.reach
    for distance, direction in [(0.3, 0), (0.6, 1.1), (1.4, 0.2)]:
        dx, dy = distance * np.cos(direction), distance * np.sin(direction)
        both = hit & inside(shape, grains, x + dx, y + dy)
        assert 9 * both.mean() == pytest.approx(shape.covariogram(distance, direction), abs=0.04)
    assert shape.covariogram(shape.diameter) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("name", [n for n in SHAPES if "upright" not in n])
def test_the_covariogram_starts_with_slope_perimeter_over_pi(name):
    shape = SHAPES[name]
    slope = (shape.covariogram(0) - shape.covariogram(1e-6)) / 1e-6
    assert slope == pytest.approx(shape.perimeter / np.pi, rel=2e-3)


@pytest.mark.parametrize("exponent", [-20, 0, 1, 1 + 1e-9, 2, 2.5, 3, 20])
def test_power_laws_match_quadrature(exponent):
    def integral(order, low=0.5, high=40):
        return scipy.integrate.quad(lambda r: r ** (order - exponent), low, high, epsabs=0)[0]

    law = PowerLaw(0.5, 40, exponent)
    assert law.moment(2) == pytest.approx(integral(2) / integral(0))
    assert law.between(0, 8)[1] == pytest.approx(integral(0, high=8) / integral(0))
    assert law.between(50, np.inf)[1] == 0
    uniform = np.array([0.1, 0.5, 0.9])
    below = [integral(0, high=r) / integral(0) for r in law.quantile(uniform)]
    assert sorted(below) == pytest.approx(uniform)


@pytest.mark.parametrize("law", [PowerLaw(0.3, 40, 3), PowerLaw(2, 2, 3), PowerLaw(1, 9, 2)])
def test_sizes_drawn_in_place_are_the_quantiles_bit_for_bit(law, rng):
    uniform = rng.random(1000)
    expected = law.quantile(uniform)
    to_sizes(uniform, law)
    np.testing.assert_array_equal(uniform, expected)


@pytest.mark.parametrize("window", [(30,), (30, 7), (5, 9, 3)])
@pytest.mark.parametrize("exponent", [1, 3])
def test_germs_are_those_of_a_larger_box_that_reach_the_window(window, exponent, rng):
    law, reach, count = PowerLaw(1, 12, exponent), 1.3, 300_000
    sides, margin = np.array(window)[:, None], reach * law.high
    sizes = law.quantile(rng.random(count))
    places = rng.uniform(-margin, sides + margin, (len(window), count))
    kept = (abs(places - sides / 2) < sides / 2 + reach * sizes).all(axis=0)
    germs = Germs(window, law, reach)
    assert germs.measure == pytest.approx(kept.mean() * np.prod(sides + 2 * margin), rel=0.04)
    for ours, plain in zip(germs.draw(rng, 20_000), [*places, sizes], strict=True):
        assert scipy.stats.ks_2samp(ours, plain[kept]).pvalue > 1e-4


def test_the_number_of_germs_is_poisson(rng):
    germs = Germs((10, 5), PowerLaw(2, 2, 3))
    counts = [sum(b.shape[1] for b in germs.poisson(rng, 0.1)) for _ in range(1500)]
    assert np.mean(counts) == pytest.approx(0.1 * 14 * 9, abs=0.35)
    assert np.var(counts) == pytest.approx(0.1 * 14 * 9, abs=1.8)


def test_directions_and_aspects_are_uniform(rng):
    grains = from_germs(np.ones((3, 20_000)), SHAPES["ellipse"], rng)
    assert np.hypot(grains[COS], grains[SIN]) == pytest.approx(1, abs=1e-13)
    angles = np.arctan2(grains[SIN], grains[COS])
    assert scipy.stats.kstest(angles, "uniform", (-np.pi, 2 * np.pi)).pvalue > 1e-3
    assert scipy.stats.kstest(grains[ASPECT], "uniform", (0.2, 0.7)).pvalue > 1e-3


@every_shape
@pytest.mark.parametrize("size", [(1, 1), (16, 32), (37, 150), (149, 21)])
def test_occlusion_matches_its_twin(shape, size, rng):
    sensor = Sensor(size, 1, sigma=None, channels=1, labels=True)
    grains = some_grains(sensor.screen, shape, rng)
    values = np.append(0, rng.random(grains.shape[1]))[None]
    record(sensor, shape, [grains[:, :90].copy(), grains[:, 90:].copy()], values)
    expected = front_labels(shape, grains, *size)
    np.testing.assert_array_equal(sensor.labels, expected)
    np.testing.assert_array_equal(sensor.screen.covered(), expected > 0)
    np.testing.assert_allclose(sensor.image(), values[0, expected], rtol=1e-6)
    assert sensor.screen.uncovered == (expected == 0).sum()


def test_the_columns_of_fragments_are_the_grains_that_show(rng):
    shape, screen = SHAPES["ellipse"], Screen(37, 150)
    grains = some_grains(screen, shape, rng, 900, (1, 20, 3))
    shown = grains[:, np.hstack([f.columns.copy() for f in screen.paint(grains, shape)])]
    labels = front_labels(shape, grains, 37, 150)
    assert shown.shape[1] == labels.max() < 900
    np.testing.assert_array_equal(front_labels(shape, shown, 37, 150), labels)


@pytest.mark.parametrize("name", ["disk", "rectangle"])
def test_occlusion_holds_when_fragments_overflow_the_buffer(name, rng):
    shape, screen = SHAPES[name], Screen(2500, 2500)
    grains = np.hstack(
        [
            some_grains(screen, shape, rng, 60_000, (1, 9, 3)),
            some_grains(screen, shape, rng, 3, (700, 900, 3)),
        ]
    )
    pieces = [(f.first, f.grains) for f in screen.paint(grains, shape)]
    assert len(pieces) > 2
    assert [first for first, _ in pieces[1:]] == [sum(piece) for piece in pieces[:-1]]
    y, x = rng.integers(2500, size=(2, 150, 1))
    expected = inside(shape, grains, x + 0.5, y + 0.5).any(axis=1)
    np.testing.assert_array_equal(screen.covered()[y, x][:, 0], expected)
    assert screen.uncovered == (~screen.covered()).sum()


@pytest.mark.parametrize("sigma", [None, 0.05, 0.5, 1.3])
@pytest.mark.parametrize("step", [1, 2, 3, 4, 8, 16, 20, 32])
def test_pixels_and_labels_match_filtered_subpixels(step, sigma, rng):
    size, shape = (max(2, 35 // step), max(3, 50 // step)), SHAPES["ellipse"]
    sensor = Sensor(size, step, sigma=sigma, channels=3, labels=True)
    screen = sensor.screen
    grains = some_grains(screen, shape, rng, 80, (2, 200, 2))
    values = np.hstack([np.zeros((3, 1)), rng.normal(size=(3, 80))])
    record(sensor, shape, [grains], values)
    labels = front_labels(shape, grains, screen.height, screen.width)
    expected = np.dstack([filtered(channel[labels], size, step, sigma) for channel in values])
    np.testing.assert_allclose(sensor.image(), expected, atol=1e-6)
    inner = labels[sensor.margin :, sensor.margin :][: size[0] * step, : size[1] * step]
    np.testing.assert_array_equal(sensor.labels, centres(inner, step))


def test_block_means_drop_what_is_left_over(rng):
    image = rng.integers(256, size=(11, 14, 3), dtype=np.uint8)
    expected = image[:9, :12].reshape(3, 3, 4, 3, 3).mean(axis=(1, 3))
    np.testing.assert_allclose(block_means(image, 3), expected)


def test_a_field_has_its_covariance_and_does_not_wrap(rng):
    def tent(offsets):
        return np.maximum(1 - abs(offsets[0]) / 3, 0) * np.maximum(1 - abs(offsets[1]) / 4, 0)

    field = Field.with_covariance((5, 7), 4, tent)
    samples = np.array([field.sample((5, 7), rng) for _ in range(3000)])
    with_corner = (samples * samples[:, :1, :1]).mean(axis=0)
    np.testing.assert_allclose(with_corner, tent(np.ogrid[:5, :7]), atol=0.09)
