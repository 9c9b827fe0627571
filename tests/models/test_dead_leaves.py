"""Lee's three models against theory, at the border as well as the centre."""

import os
import subprocess
import sys

import numpy as np
import pytest
import scipy
from PIL import Image
from twin_leaves import SHAPES, inside

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.geometry.germs import Germs
from leafmosaic.geometry.grains import RADIUS, from_germs
from leafmosaic.geometry.leaves import falling_leaves
from leafmosaic.geometry.occlusion import Screen
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.first_leaves import FirstLeaves

HISTOGRAM = [[-2, -1, 0, 0.5, 4], [1, 0, 6, 3]]


def leaves(name="dead_leaves", **values):
    small = {"grey": "uniform", "r_min": 1, "r_max": 40, "supersample": 1}
    return catalog.model(name, small | values)


def ensemble(model, size, count, rng, key="image"):
    return np.array([model.sample(size, rng, labels=True)[key] for _ in range(count)])


def mean_covariogram(model, dx, dy):
    """Over its value at 0, by the midpoint rule in log r."""
    radii = model.r_min * (model.r_max / model.r_min) ** ((np.arange(100) + 0.5) / 100)
    weights = radii ** (3 - model.exponent)
    overlaps = model.outline.covariogram(np.hypot(dx, dy) / radii, np.arctan2(dy, dx))
    return overlaps @ weights / (model.outline.area * weights.sum())


def p_same(model, dx, dy):
    overlap = mean_covariogram(model, dx, dy)
    return overlap / (2 - overlap)


def assert_mean(samples, expected):
    """Within four standard errors. The first axis runs over independent images."""
    each = np.reshape(samples, (len(samples), -1)).mean(axis=1, dtype=float)
    assert each.mean() == pytest.approx(expected, abs=4 * scipy.stats.sem(each))


@pytest.mark.parametrize(
    ("name", "exponent"), [("disk", 3), ("disk", 2), ("square", 4), ("triangle", 3)]
)
def test_the_leaf_at_a_point_is_weighted_by_its_area(name, exponent, rng):
    shape, law, height, width = SHAPES[name], PowerLaw(2, 300, exponent), 40, 70
    x, y = np.array([[0, width - 1, 33, 33], [0, height - 1, 0, 20]])[..., None] + 0.5
    radii = []
    for _ in range(300):
        screen, fallen = Screen(height, width), []
        for grains, _ in falling_leaves(screen, law, shape, rng):
            fallen.append(grains.copy())
            list(screen.paint(grains, shape))
        fallen = np.hstack(fallen)
        radii.append(fallen[RADIUS, inside(shape, fallen, x, y).argmax(axis=1)])
    power = 3 - exponent
    scale = np.log if power == 0 else lambda r: r**power
    for shares in (scale(np.transpose(radii)) - scale(2.0)) / (scale(300.0) - scale(2.0)):
        assert scipy.stats.kstest(shares, "uniform").pvalue > 1e-3


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"exponent": 1},
        {"exponent": 4.5},
        {"r_min": 5, "r_max": 5},
        {"r_min": 9, "r_max": 12},
        {"r_min": 0.25, "supersample": 3},
        {"r_min": 0.5, "supersample": 4, "filter": "gaussian"},
        {"shape": "ellipse", "aspect": [0.2, 0.8]},
        {"shape": "square"},
        {"shape": "rectangle", "aspect": 0.3, "orientation": "upright"},
        {"shape": "polygon", "sides": 3},
        {"shape": "polygon", "sides": 8},
    ],
    ids=str,
)
def test_two_points_share_a_leaf_as_often_as_theory_says(values, rng):
    model = leaves(**values)
    labels = ensemble(model, (36, 52), 200, rng, "labels")
    assert labels.min() == 1
    for lag in (1, 5):
        across, down = labels[..., lag:] == labels[..., :-lag], labels[:, lag:] == labels[:, :-lag]
        for same, expected in [(across, p_same(model, lag, 0)), (down, p_same(model, 0, lag))]:
            assert_mean(same, expected)
            assert_mean(same[:, [0, -1]], expected)
            assert_mean(same[..., [0, -1]], expected)


def test_leaving_out_hidden_leaves_keeps_the_number_that_show(rng):
    """Leaves that show at one subpixel come last, when most tiles are finished and skipped."""
    model, size = leaves(r_min=1.5, r_max=60), (80, 96)
    shape, low, high = model.outline, model.r_min, model.r_max

    germs, plain = Germs(size[::-1], PowerLaw(low, high, 3)), []
    for _ in range(400):
        screen, shown = Screen(*size), 0
        while screen.uncovered:
            grains = from_germs(germs.draw(rng, 1000), shape, rng)
            shown += sum(fragments.grains for fragments in screen.paint(grains, shape))
        plain.append(shown)
    ours = ensemble(model, size, 400, rng, "labels").max(axis=(1, 2))
    assert scipy.stats.ks_2samp(ours, plain).pvalue > 1e-3


@pytest.mark.parametrize(("step", "sigma"), [(2, None), (16, None), (3, 0.5)])
def test_a_pixels_variance_is_the_filtered_p_same(step, sigma, rng):
    keys = {} if sigma is None else {"filter": "gaussian", "filter_sigma": sigma}
    model = leaves(r_min=0.2, r_max=2, supersample=step, **keys)
    weights = np.ones(step)
    if sigma:
        weights = np.exp(-((np.arange(-4 * step, 4 * step + 1) / step / sigma) ** 2) / 2)
    pairs = np.correlate(weights, weights, "full") / weights.sum() ** 2
    lags = (np.arange(len(pairs)) - len(weights) + 1) / step
    expected = pairs @ np.array([[p_same(model, x, y) for x in lags] for y in lags]) @ pairs
    squares = ensemble(model, (10, 14), 200, rng) ** 2
    assert_mean(squares, expected)
    assert_mean(squares[:, [0, -1]], expected)


@pytest.mark.parametrize(
    ("grey", "law"),
    [
        ("laplace", scipy.stats.laplace(scale=0.5**0.5)),
        ("uniform", scipy.stats.uniform(-(3**0.5), 12**0.5)),
        ("gaussian", scipy.stats.norm()),
        ("empirical", scipy.stats.rv_histogram(HISTOGRAM[::-1], density=False)),
    ],
)
def test_each_leaf_has_one_grey_from_its_law(grey, law, rng):
    model = leaves(grey=grey, histogram=HISTOGRAM, r_max=2)
    sample = model.sample((300, 400), rng, labels=True)
    numbers, first, inverse = np.unique(sample["labels"], return_index=True, return_inverse=True)
    greys = sample["image"].ravel()[first]
    np.testing.assert_array_equal(numbers, np.arange(len(numbers)) + 1)
    np.testing.assert_array_equal(greys[inverse], sample["image"])
    assert scipy.stats.kstest(greys, law.cdf).pvalue > 1e-3
    assert model.grey_moments() == pytest.approx((law.mean(), law.var()))


def test_colours_come_from_the_photograph(tmp_path, rng):
    colours = np.array([[[255, 0, 0], [0, 255, 255]]], np.uint8)
    Image.fromarray(colours).save(tmp_path / "two.png")
    image = leaves(colours=str(tmp_path / "two.png"), r_max=3).sample((20, 30), rng)["image"]
    np.testing.assert_array_equal(np.unique(image.reshape(-1, 3), axis=0), colours[0, ::-1] / 255)


@pytest.mark.parametrize("name", ["dead_leaves", "additive"])
def test_noise_is_white_and_added_to_the_same_leaves(name):
    clean, noisy = (
        leaves(name, noise=noise).sample((100, 150), np.random.default_rng(1))["image"]
        for noise in (0, 0.3)
    )
    noise = (noisy - clean) / 0.3
    assert noisy.dtype == np.float32
    assert scipy.stats.kstest(noise.ravel(), "norm").pvalue > 1e-3
    assert abs((noise[1:] * noise[:-1]).mean()) < 0.035


@pytest.mark.parametrize("values", [{}, {"supersample": 16}, {"filter": "gaussian"}], ids=str)
def test_asking_for_labels_does_not_change_the_image(values):
    plain, labelled = (
        leaves(**values).sample((9, 20), np.random.default_rng(2), labels=labels)
        for labels in (False, True)
    )
    assert list(plain) == ["image"]
    np.testing.assert_array_equal(plain["image"], labelled["image"])


@pytest.mark.parametrize(
    "values",
    [
        {"r_min": 1e9, "r_max": 1e9},
        {"r_min": 0.02, "r_max": 0.02},
        {"r_min": 1e-6, "r_max": 1e9, "exponent": -20},
        {"r_min": 0.5, "r_max": 1e9, "exponent": 20},
        {"shape": "polygon", "sides": 64},
        {"shape": "rectangle", "aspect": 1e-3},
        {"supersample": 100, "filter": "gaussian", "filter_sigma": 0.01},
    ],
    ids=str,
)
@pytest.mark.parametrize("size", [(1, 1), (3, 17)])
def test_extreme_settings_still_cover_every_pixel(values, size, rng):
    model = leaves(grey="empirical", histogram=[[5, 5.001], [1]], **values)
    np.testing.assert_allclose(model.sample(model.frame(size), rng)["image"], 5, atol=2e-3)


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        ("dead_leaves", {"r_min": 50}, "r_min=50 is above r_max=40"),
        ("dead_leaves", {"aspect": [0.9, 0.1]}, "aspect"),
        ("dead_leaves", {"exponent": float("nan")}, "exponent"),
        ("dead_leaves", {"histogram": [[0, 1], [1, 2]]}, "histogram"),
        ("dead_leaves", {"histogram": [[0, 1], [0]]}, "histogram"),
        ("dead_leaves", {"supersample": 1024}, "supersample"),
        ("dead_leaves", {"r_min": 1e-6}, "r_min"),
        ("dead_leaves", {"colours": "absent.png"}, "absent.png"),
        ("additive", {"depth": 1e12}, "depth"),
    ],
)
def test_bad_settings_are_refused_by_name(name, values, cause):
    with pytest.raises(InputError, match=cause):
        leaves(name, **values).frame(256)


@pytest.mark.parametrize("values", [{}, {"shape": "rectangle", "exponent": 2}], ids=str)
def test_the_additive_model_has_campbells_covariance_and_kurtosis(values, rng):
    model = leaves("additive", depth=2, r_max=12, **values)
    images = ensemble(model, (24, 40), 500, rng)
    for part in (images, images[:, [0, -1]]):
        assert_mean(part**2, 1)
        assert_mean(part**4, 3 + 1.8 / 2)
        assert_mean(part[..., 3:] * part[..., :-3], mean_covariogram(model, 3, 0))


@pytest.mark.parametrize("exponent", [0, 2, 3])
def test_the_gaussian_control_has_its_spectrum(exponent, rng):
    images = ensemble(catalog.model("gaussian", {"exponent": exponent}), (20, 32), 500, rng)
    fy, fx = np.meshgrid(np.fft.fftfreq(64), np.fft.fftfreq(64), indexing="ij")
    fy, fx = fy.ravel()[1:], fx.ravel()[1:]
    power = np.hypot(fx, fy) ** -exponent
    assert_mean(images**2, 1)
    assert scipy.stats.kstest(images[:, 0, 0], "norm").pvalue > 1e-3
    for lag in (1, 4, 19):
        expected = 2 * np.average(1 - np.cos(2 * np.pi * fx * lag), weights=power)
        assert_mean((images[..., lag:] - images[..., :-lag]) ** 2, expected)
        assert_mean((images[:, lag:] - images[:, :-lag]) ** 2, expected)


def test_first_leaves_cover_a_corner_as_often_as_the_centre(rng):
    x, y, r = FirstLeaves(r_min=1, r_max=50, leaves=200_000).sample((6, 10), rng)["germs"]
    law = PowerLaw(1, 50, 3)
    expected = np.pi * law.moment(2) / (60 + 32 * law.moment(1) + 4 * law.moment(2))
    for px, py in [(10, 6), (5, 3)]:
        assert_mean(np.hypot(x - px, y - py) < r, expected)


_DIGEST = """
import hashlib, numpy as np
from leafmosaic._shared import catalog
for values in [{"r_min": 1, "supersample": 1}, {"shape": "polygon", "sides": 5, "exponent": 2.8}]:
    model = catalog.model("dead_leaves", {"grey": "uniform", "r_max": 30} | values)
    sample = model.sample((37, 61), np.random.default_rng(0), labels=True)
    print(hashlib.sha256(sample["labels"].tobytes() + sample["image"].tobytes()).hexdigest())
"""


def test_a_processor_without_vector_extensions_gives_the_same_images(capsys):
    exec(_DIGEST)
    plain = subprocess.run(
        [sys.executable, "-c", _DIGEST],
        env=os.environ | {"NUMBA_CPU_NAME": "generic"},
        capture_output=True,
        text=True,
    )
    assert plain.stdout == capsys.readouterr().out, plain.stderr
