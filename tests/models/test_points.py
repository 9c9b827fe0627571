import itertools

import numpy as np
import pytest
import scipy
from agreement import assert_agrees, mean_of, measured

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.statistics import ripley
from leafmosaic.statistics.registry import estimates
from leafmosaic.theory.points import predict

PROCESSES = {
    "poisson_points": {"intensity": 0.1},
    "grid_points": {"intensity": 0.4},
    "neyman_scott": {"intensity": 0.03, "children": 4, "radius": 3},
    "matern": {"intensity": 0.15, "radius": 0.9},
    "mixed_poisson": {"intensity": 0.1, "variation": 0.4},
    "doubly_stochastic": {"intensity": 0.1, "radius": 2.5, "coverage": 0.6},
}
each_process = pytest.mark.parametrize("name", PROCESSES)


@each_process
def test_k_and_the_pair_density_match_theory(name, rng):
    model, statistic = (
        catalog.model(name, PROCESSES[name]),
        catalog.statistic("ripley", reach=8, rings=8),
    )
    (batches,) = measured(model, [statistic], (30, 50), rng, each=8)
    exact = model.theory.pair_correlation(statistic.edges)
    assert_agrees(ripley.pair_correlation(batches), exact, precision=0.06)
    found, known = estimates(batches), predict(model, (30, 50), {"ripley": statistic})
    assert found.keys() == known.keys()
    for key, value in known.items():
        assert_agrees(found[key], value, precision=0.04 * value, name=key)


@each_process
def test_the_intensity_holds_in_a_strip_that_is_all_border(name, rng):
    model = catalog.model(name, PROCESSES[name])
    for size in (1, 1500), (1500, 1):
        means = mean_of([model.sample(size, rng)["image"].mean() for _ in range(80)])
        assert_agrees(means, model.theory.intensity, precision=0.06 * model.theory.intensity)


@each_process
def test_the_image_and_labels_record_the_points(name):
    model = catalog.model(name, PROCESSES[name])
    sample = model.sample((20, 33), np.random.default_rng(1), labels=True)
    x, y = sample["points"].T
    assert np.array_equal(sample["image"], np.histogram2d(y, x, [range(21), range(34)])[0])
    assert np.array_equal(
        sample["image"], model.sample((20, 33), np.random.default_rng(1))["image"]
    )
    rows, columns = np.nonzero(sample["image"])
    assert np.count_nonzero(sample["labels"]) == len(rows)
    named = sample["points"][sample["labels"][rows, columns] - 1]
    assert np.array_equal(named.astype(int), np.column_stack([columns, rows]))


@each_process
def test_an_empty_pattern_can_be_measured(name, rng):
    sample = catalog.model(name, {"intensity": 1e-12}).sample((30, 30), rng, labels=True)
    assert not sample["image"].any()
    assert not catalog.statistic("ripley").measure(sample)["pairs"].any()


def test_materns_points_keep_their_distance(rng):
    sample = catalog.model("matern", {"intensity": 0.05, "radius": 1.5}).sample((200, 200), rng)
    assert 3 < scipy.spatial.distance.pdist(sample["points"]).min() < 3.1


def test_ripley_matches_a_loop_over_pairs(rng):
    window = np.array([12.0, 7.0])
    scattered, expected = rng.random((40, 2)) * window, np.zeros(6)
    for a, b in itertools.permutations(scattered, 2):
        if (distance := np.hypot(*(a - b))) <= 6:
            expected[int(distance)] += 1 / np.prod(window - abs(a - b))
    statistic = catalog.statistic("ripley", reach=6, rings=6)
    assert statistic.measure({"points": scattered, "window": window})["pairs"] == pytest.approx(
        expected
    )


def test_bad_input_is_refused(rng):
    ripley = catalog.statistic("ripley")
    with pytest.raises(InputError, match="point process"):
        ripley.measure({"image": np.ones((40, 40))})
    with pytest.raises(InputError, match="reach=24"):
        ripley.measure(catalog.model("poisson_points").sample((10, 99), rng))
    with pytest.raises(InputError, match="pairs of points"):
        ripley.measure(catalog.model("poisson_points", {"intensity": 12}).sample((99, 99), rng))
    with pytest.raises(InputError, match=r"model\.intensity"):
        catalog.model("neyman_scott", {"radius": 1e6}).frame(64)
    with pytest.raises(InputError, match=r"model\.coverage"):
        catalog.model("doubly_stochastic", {"coverage": 1})
