import math

import numpy as np
import pytest
import scipy
from agreement import assert_agrees, measured

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.curve_fits import offset_power_law
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import locate
from leafmosaic.geometry.shapes import Shape, disk_overlap
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.first_leaves import FirstLeaves
from leafmosaic.statistics import labels
from leafmosaic.statistics.registry import estimates
from leafmosaic.statistics.screens import FilledScreen, FrontLeaf
from leafmosaic.theory import dead_leaves
from leafmosaic.theory.covariogram import overlap

LEE = PowerLaw(1 / 8, 2048, 3)


def test_same_label_counts_pairs_along_both_axes():
    statistic = catalog.statistic("same_label", lags=[1, 2, 5])
    sums = statistic.measure({"labels": np.array([[0, 0, 7], [0, 7, 7]])})
    assert sums["same"].tolist() == [4, 0, 0]
    assert sums["pairs"].tolist() == [7, 2, 0]


def test_lags_longer_than_the_image_give_nan():
    batches = Batches.measure(catalog.statistic("same_label"), [{"labels": np.eye(4, dtype=int)}])
    found = estimates(batches)
    assert found["p_same_1"].value == 0.5
    assert np.isnan([found["p_same_4"].value, found["eta"].value]).all()


def test_same_label_refuses_bad_input():
    with pytest.raises(InputError, match="label map"):
        catalog.statistic("same_label").measure({"image": np.ones((4, 4))})
    with pytest.raises(InputError, match=r"same_label\.lags"):
        catalog.statistic("same_label", lags=[2, 1])


@pytest.mark.parametrize("law", [(-0.3, 0.9, 0.14), (2, -1, -0.5), (0, 30, 2.5), (-99, 100, 0.002)])
def test_power_law_fit_recovers_its_parameters_within_its_range(law):
    x = np.array([1, 4, 5, 9, 20, 50, 128, 300])
    y = law[0] + law[1] * x ** -float(law[2]) + ((x < 4) | (x > 128))
    assert offset_power_law(x, y, (4, 128)) == pytest.approx(law, rel=1e-4, abs=1e-6)


@pytest.mark.parametrize("y", [[1, 1, 1, 1], [1, 0, 0, 0], [1, 0.5, math.nan, math.nan]])
def test_power_law_fit_is_nan_where_there_is_none(y):
    assert math.isnan(offset_power_law([1, 2, 3, 4], y, (1, 4)).eta)


@pytest.mark.parametrize("exponent", [-2, 0, 2.5, 3, 4, 9])
def test_overlap_matches_adaptive_quadrature(exponent):
    def integral(x):
        def integrand(u):
            return math.exp((3 - exponent) * u) * disk_overlap(x * math.exp(-u))

        return scipy.integrate.quad(integrand, math.log(max(0.5, x / 2)), math.log(300))[0]

    x = [0.2, 1, 7, 150, 599]
    exact = overlap(Shape.of("disk"), PowerLaw(0.5, 300, exponent), [0, *x, 601])
    assert exact == pytest.approx([1, *(integral(d) / integral(0) for d in x), 0], abs=1e-7)


def test_the_cubic_approximation_holds_on_both_sides_of_its_break():
    x, cubic = np.geomspace(0.01, 5000, 50), dead_leaves.overlap_cubic()
    approximate = dead_leaves.p_same_by_cubic(x, LEE.low, LEE.high, cubic)
    assert approximate == pytest.approx(dead_leaves.p_same(x, LEE), abs=0.007)
    grid = np.linspace(0, 2, 20001)
    assert cubic == pytest.approx(np.polyfit(grid, disk_overlap(grid), 3)[::-1], abs=1e-5)


def test_eta_depends_on_the_ratio_alone_if_the_fit_scales_too():
    lags = np.arange(4, 129)
    doubled = dead_leaves.power_law(2 * lags, (8, 256), PowerLaw(1 / 4, 4096, 3))
    assert doubled.eta == pytest.approx(dead_leaves.power_law(lags, (4, 128), LEE).eta, abs=1e-6)


def test_the_law_of_differences(rng):
    first, second = rng.laplace(0, 2**-0.5, (2, 200_000))
    differences, at = (first - second) * (rng.random(len(first)) > 0.3), [-3, -0.1, 0, 1, 4]
    simulated = (differences[:, None] <= at).mean(axis=0)
    assert dead_leaves.difference_below(at, 0.3) == pytest.approx(simulated, abs=0.004)


@pytest.mark.parametrize(
    "keys",
    [
        {"exponent": 2.2},
        {"shape": "ellipse", "aspect": [0.2, 0.6], "exponent": 3.5},
        {"shape": "rectangle", "aspect": 0.3, "orientation": "upright"},
        {"shape": "polygon", "sides": 3, "r_min": 6, "r_max": 6},
    ],
)
def test_p_same_matches_simulation(keys, rng):
    base = {"grey": "laplace", "supersample": 1, "r_min": 2, "r_max": 20}
    model, statistic = (
        catalog.model("dead_leaves", base | keys),
        catalog.statistic("same_label", lags=[1, 3, 7]),
    )
    (batches,) = measured(model, [statistic], (96, 96), rng)
    exact = dead_leaves.p_same(statistic.lags, model.radii(), model.outline)
    assert_agrees(labels.p_same(batches), exact, precision=0.008)


def test_eq_45_has_the_papers_closed_form():
    a, low, high = 5, 2, 700
    overlapping = math.log(high / low) + 2 * a * (1 / low - 1 / high)
    overlapping += a**2 / 2 * (low**-2 - high**-2)
    covering = math.log(high / a) + 2 * a / high - 1.5 - a**2 / (2 * high**2)
    assert dead_leaves.p_constant(a, PowerLaw(low, high, 3)) == pytest.approx(
        covering / overlapping
    )
    assert dead_leaves.p_constant(a, PowerLaw(low, 4, 3)) == 0


@pytest.mark.parametrize("r_min", [3, 20])
def test_eq_45_and_eq_37_match_front_leaves(r_min, rng):
    model = FirstLeaves(r_min=r_min, r_max=500, leaves=4000)
    (batches,) = measured(model, [FrontLeaf(small_radius=40)], (20, 30), rng)
    exact = dead_leaves.p_constant(10, model.radii()), dead_leaves.area_below(40, model.radii())
    assert_agrees(batches.ratio("filled", "screens"), exact[0], precision=0.003)
    assert_agrees(batches.ratio("small", "over_centre"), exact[1], precision=0.005)


def test_a_filled_screen_ignores_the_corners():
    image = np.ones((8, 8), int)
    image[0, 0] = 2
    assert FilledScreen().measure({"labels": image})["filled"] == 1
    image[0, 4] = 2
    assert FilledScreen().measure({"labels": image})["filled"] == 0


SMALL = {"r_min": 1, "r_max": 12, "supersample": 3}
SKEWED = {"grey": "empirical", "histogram": [[0, 1, 3], [3, 1]]}
NOISY = {"probabilities": [0.3, 0.7], "means": [1, 3], "variances": [0.5, 2], "ground": 0}


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("dead_leaves", SMALL | SKEWED | {"noise": 0.3}),
        ("dead_leaves", SMALL | {"grey": "uniform", "filter": "gaussian", "supersample": 2}),
        ("additive", SMALL | SKEWED | {"shape": "square", "depth": 3}),
        ("gaussian", {"exponent": 1.2}),
        (
            "bombing",
            NOISY | {"ground_variance": 1, "radius": 4, "supersample": 2, "mean_filter": 3},
        ),
        ("bombing", {"shape": "ellipse", "radius": 3, "radius_max": 8, "means": [[10, 40, 70]]}),
    ],
)
def test_the_theory_of_a_sweep_matches_its_measurements(name, keys, rng):
    model, defaults = catalog.model(name, keys), catalog.defaults("model", name)
    changes = {
        "derivative": {"scales": [1, 2, 4], "fit_range": [1, 4]},
        "variogram": {"lags": [1, 2, 3, 4], "fit_range": [1, 4]},
        "same_label": {"lags": [1, 2, 4, 8], "fit_range": [1, 8]},
    }
    names = [key for key in defaults["_sweep_"] if key not in ("haar", "spectrum", "bivariate")]
    statistics = {key: catalog.statistic(key, **changes.get(key, {})) for key in names}
    found = {}
    for batches in measured(model, statistics.values(), (96, 96), rng):
        found |= estimates(batches)
    exact = locate(defaults["_theory_"])(model, (96, 96), statistics)
    assert {"mean", "variance", "std_4", "scaling_exponent", "dv_slope"} <= exact.keys()
    for key in exact.keys() & found.keys():
        # The Euler number is a small difference of some 50 components and holes.
        precision = 2 if key == "euler_number" else 0.03 + 0.06 * abs(exact[key])
        assert_agrees(found[key], exact[key], precision=precision, name=key)
