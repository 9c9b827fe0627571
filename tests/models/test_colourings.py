"""Coloured mosaics, Gaussian processes and Brownian surfaces, against their theory."""

import math

import numpy as np
import pytest
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import locate
from leafmosaic.statistics.registry import estimates
from leafmosaic.theory import mosaics, pixels
from leafmosaic.theory.cells import CELLS

TWO = {"probabilities": [0.25, 0.75], "means": [-1, 3], "variances": [4, 0.25]}
COVARIANCE = [[4, 3, -1], [3, 9, 0], [-1, 0, 1]]


def images(model, size, count, rng):
    return np.array([model.sample(size, rng)["image"] for _ in range(count)], float)


def assert_mean(values, expected):
    gap = np.abs(np.mean(values, axis=0) - expected)
    assert (gap < 4 * scipy.stats.sem(values)).all(), (np.mean(values, axis=0), expected)


@pytest.mark.parametrize("name", CELLS)
def test_labels_are_the_cells_at_pixel_centres_whatever_the_supersampling(name):
    def sample(supersample, labels=True):
        model = catalog.model(name, {"supersample": supersample, "variances": 0})
        return model.sample((40, 70), np.random.default_rng(3), labels=labels)

    plain, fine = sample(1), sample(4)
    assert plain["image"].shape == (40, 70)
    assert plain["image"].dtype == np.float32
    assert plain["labels"].min() >= 1
    assert (plain["image"] == np.array([15, 30, 45])[plain["colours"]]).all()
    assert (fine["labels"] == plain["labels"]).all()
    assert (fine["image"] == sample(4, labels=False)["image"]).all()
    assert 0 < (fine["image"] != plain["image"]).mean() < 0.2


@pytest.mark.parametrize("name", CELLS)
@pytest.mark.parametrize("size", [(1, 1), (1, 50), (50, 1)])
def test_the_smallest_images_and_the_largest_cells_work(name, size, rng):
    scale = {CELLS[name].key: CELLS[name].scale_for_area(1e10)}
    for values in ({}, scale, {"colouring": "borders", "supersample": 2}):
        sample = catalog.model(name, values).sample(size, rng, labels=True)
        assert sample["image"].shape == sample["labels"].shape == size
        assert np.isfinite(sample["image"]).all()
        assert sample["labels"].min() >= 1


def test_each_colour_has_its_share_mean_and_covariance(rng):
    values = {"side": 3, "probabilities": [0.3, 0.7], "means": [[1, 5, 9], 2]}
    model = catalog.model("hexagonal", values | {"variances": [COVARIANCE, 0.5]})
    sample = model.sample((300, 300), rng, labels=True)
    assert (sample["colours"] == 0).mean() == pytest.approx(0.3, abs=0.03)
    for colour, (mean, covariance) in enumerate([([1, 5, 9], COVARIANCE), (2, np.eye(3) / 2)]):
        own = sample["image"][sample["colours"] == colour].astype(float)
        assert_mean(own, mean)
        assert_mean(np.einsum("ni,nj->nij", own - mean, own - mean), covariance)


def test_the_normal_colouring_gives_each_cell_one_normal_constant(rng):
    values = {"intensity": 0.1, "colouring": "normal", "probabilities": [1], "means": [7]}
    sample = catalog.model("voronoi", values | {"variances": 4}).sample(
        (150, 150), rng, labels=True
    )
    _, first, cell = np.unique(sample["labels"].ravel(), return_index=True, return_inverse=True)
    levels = sample["image"].ravel()[first]
    assert (levels[cell] == sample["image"].ravel()).all()
    assert scipy.stats.kstest((levels - 7) / 2, "norm").pvalue > 1e-3


BORDERS = {"colouring": "borders", "probabilities": [1], "means": [1], "variances": 0}


@pytest.mark.parametrize(("width", "supersample"), [(0.4, 1), (1, 1), (3, 2)])
def test_borders_have_their_width_up_to_the_rim(width, supersample, rng):
    values = BORDERS | {"side": 7, "border_width": width, "supersample": supersample}
    drawn = images(catalog.model("checkerboard", values), (16, 16), 200, rng)
    for part in (drawn, drawn[:, 0], drawn[:, :, -1]):
        assert_mean(part.reshape(200, -1).mean(axis=1), (1 - width / 7) ** 2)


def test_thin_johnson_mehl_borders_cover_their_length_times_their_width(rng):
    model = catalog.model("johnson_mehl", BORDERS | {"intensity": 0.001})
    length = CELLS["johnson_mehl"].perimeter(0.001) * 0.001 / 2
    assert 1 - images(model, (500, 500), 8, rng).mean() == pytest.approx(length, rel=0.04)


def test_the_mean_filter_needs_no_rule_for_the_border():
    def image(mean_filter, size):
        model = catalog.model("delaunay", {"mean_filter": mean_filter})
        return model.sample(size, np.random.default_rng(1))["image"]

    windows = np.lib.stride_tricks.sliding_window_view(image(1, (22, 32)), (3, 3))
    assert image(3, (20, 30)) == pytest.approx(windows.mean(axis=(2, 3)), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("poisson_line", TWO | {"intensity": 0.2, "supersample": 3}),
        ("johnson_mehl", TWO | {"intensity": 0.03, "mean_filter": 3, "supersample": 2}),
        ("triangular", TWO | {"side": 9, "colouring": "normal", "mean_filter": 5}),
        ("voronoi", {"intensity": 0.05, "variances": [COVARIANCE, 1, 300]}),
        ("gaussian_process", {"length": 0}),
        ("gaussian_process", {"length": 2.5, "variance": COVARIANCE}),
        ("gaussian_process", {"length": 4, "correlation": "gaussian", "mean": -2}),
        ("brownian", {"hurst": 0.2}),
        ("brownian", {"hurst": 0.75}),
    ],
)
def test_the_theory_of_sweeps_agrees_with_simulation(name, values, rng):
    model, size = catalog.model(name, values), (32, 48)
    statistics = {
        "contrast": catalog.statistic("contrast"),
        "derivative": catalog.statistic("derivative", scales=[1, 2, 8]),
        "variogram": catalog.statistic("variogram", lags=[1, 2, 4], fit_range=[1, 4]),
    }
    samples, found = [model.sample(size, rng) for _ in range(150)], {}
    for statistic in statistics.values():
        found |= estimates(Batches.measure(statistic, samples))
    known = locate(catalog.defaults("model", name)["_theory_"])(model, size, statistics)
    assert {"mean", "std_1", "std_8", "scaling_exponent"} <= known.keys()
    for key in known.keys() & found.keys():
        assert abs(found[key].value - known[key]) < 4 * found[key].error + 1e-6, key


def test_a_table_of_covariances_is_the_mean_over_pairs_of_subpixels():
    weights = np.array([1.0, 3, 4, 3, 1])
    places = np.add.outer(np.arange(5), 1j * np.arange(5)).ravel() / 3
    shares = np.outer(weights, weights).ravel() / 144
    table = pixels.filtered(lambda d: np.exp(-d), weights, 3, (2, 4))
    for (row, column), value in np.ndenumerate(table):
        apart = np.abs(places[:, None] - places + row + 1j * column)
        assert value == pytest.approx(shares @ np.exp(-apart) @ shares, abs=1e-6)


def test_the_gaussian_process_does_not_wrap_around(rng):
    model = catalog.model("gaussian_process", {"length": 3, "mean": 0, "variance": 1})
    drawn = images(model, (6, 10), 1000, rng)
    distances = np.hypot(*np.indices((6, 10)))
    assert_mean(drawn * drawn[:, :1, :1], np.exp(-distances / 3))


@pytest.mark.parametrize("hurst", [0.3, 0.75])
def test_the_brownian_variogram_holds_from_corner_to_corner(hurst, rng):
    model = catalog.model("brownian", {"hurst": hurst})
    drawn = images(model, (6, 10), 1500, rng).reshape(1500, -1)
    expected = mosaics.brownian_variogram(model, (6, 10), np.hypot(*np.indices((6, 10))).ravel())
    assert expected[-1] == pytest.approx((math.hypot(5, 9) / math.hypot(6, 10)) ** (2 * hurst))
    assert_mean((drawn[:, 1:] - drawn[:, :1]) ** 2, expected[1:])


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("voronoi", {"probabilities": [0.5, 0.2, 0.2]}, "sum to 0.9"),
        ("voronoi", {"probabilities": [0.5, 0.5]}, "means has 3 entries for 2"),
        ("voronoi", {"variances": [1, 2]}, "variances has 2 entries"),
        ("voronoi", {"variances": -1}, "variances"),
        ("voronoi", {"variances": [1, 1, [[1, 2, 0], [2, 1, 0], [0, 0, 1]]]}, "semidefinite"),
        ("voronoi", {"means": [1e39, 0, 0]}, "means"),
        ("voronoi", {"mean_filter": 2}, "odd"),
        ("voronoi", {"intensity": 0}, "intensity"),
        ("voronoi", {"intensity": 1e4}, "model.intensity"),
        ("poisson_line", {"intensity": 100}, "model.intensity"),
        ("johnson_mehl", {"intensity": 1e4}, "model.intensity"),
        ("hexagonal", {"side": 1e-3}, "model.side"),
        ("hexagonal", {"supersample": 1000}, "model.supersample"),
        ("gaussian_process", {"length": 1e300}, "model.length"),
        ("gaussian_process", {"variance": 1e90}, "variance"),
        ("brownian", {"hurst": 0.9}, "hurst"),
    ],
)
def test_bad_values_are_refused_by_name(name, values, words):
    with pytest.raises(InputError, match=words):
        catalog.model(name, values).frame(256)
