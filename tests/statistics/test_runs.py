"""Components from runs, the ways to count them in a window, and the recursion for bombs."""

import itertools

import numpy as np
import pytest
import scipy
from agreement import assert_agrees, measured

from leafmosaic._shared import catalog
from leafmosaic.models.grid_disks import GridDisks
from leafmosaic.models.grid_squares import GridSquares
from leafmosaic.statistics.components import RunComponents, particles, touched_components
from leafmosaic.statistics.runs import Runs, framed
from leafmosaic.statistics.windows import CONVENTIONS, WindowCounts
from leafmosaic.theory.bomb_runs import BombRuns, disk_rows


def label(image, connectivity):
    return scipy.ndimage.label(image, np.ones((3, 3)) if connectivity == 8 else None)


def spans(row):
    return [box[0] for box in scipy.ndimage.find_objects(scipy.ndimage.label(row)[0])]


@pytest.mark.parametrize("connectivity", [4, 8])
@pytest.mark.parametrize("p", [0, 0.4, 0.6, 1])
def test_runs_give_what_labelling_the_rows_above_gives(connectivity, p, rng):
    image, reach, tally = rng.random((14, 23)) < p, int(connectivity == 8), np.zeros((2, 4))
    for y in range(1, len(image)):
        above = label(image[:y], connectivity)[0][-1]
        for run in spans(image[y]):
            touched = len(set(above[max(run.start - reach, 0) : run.stop + reach]) - {0})
            tally[:, min(run.stop - run.start, 4) - 1] += touched > 0, touched
    runs = Runs.of(framed(image), connectivity, longest=4)
    assert runs.components == label(image, connectivity)[1]
    assert np.array_equal(list(runs.merges().values()), tally)


def test_each_convention_is_its_definition(rng):
    for _ in range(5):
        field = rng.random((30, 40)) < 0.38
        labels, inner = label(field, 8)[0], np.s_[6:-6, 6:-6]
        pieces, count = label(field[inner], 8)
        firsts = np.zeros(field.shape, bool)
        firsts.flat[np.unique(labels, return_index=True)[1][1:]] = True
        expected = {
            "cut": count,
            "joined": len(set(labels[inner].flat) - {0}),
            "first_pixel": firsts[inner].sum(),
            "whole": count - len({*pieces[[0, -1]].flat, *pieces[:, [0, -1]].flat} - {0}),
            "four_connected": label(field[inner], 4)[1],
        }
        found = WindowCounts(margin=6).measure({"image": field})["counts"]
        assert dict(zip(CONVENTIONS, found, strict=True)) == expected


@pytest.mark.parametrize("connectivity", [4, 8])
def test_the_expected_runs_are_the_mean_over_every_pattern_of_squares(connectivity):
    side, width, depth, reach = 2, 3, 1.3, int(connectivity == 8)
    hit, expected = -np.expm1(-depth / side**2), np.zeros((2, width))
    patterns = np.array(list(itertools.product([False, True], repeat=12))).reshape(-1, 3, 4)
    tall = patterns[:, 1:] | patterns[:, :-1]
    images, which = np.unique(tall[..., 1:] | tall[..., :-1], axis=0, return_inverse=True)
    chances = np.bincount(which.ravel(), np.where(patterns, hit, 1 - hit).prod(axis=(1, 2)))
    for (above, row), chance in zip(images, chances, strict=True):
        for run in spans(row):
            touches = above[max(run.start - reach, 0) : run.stop + reach].any()
            expected[:, run.stop - run.start - 1] += chance, chance * touches
    theory = BombRuns.of(np.full(side, side), depth, (2, width), connectivity)
    assert np.array([theory.runs, theory.touching]) == pytest.approx(expected)


@pytest.mark.parametrize(("side", "depth", "size"), [(3, 0.4, (40, 90)), (7, 1.2, (120, 60))])
def test_the_recursion_follows_a_direct_count(side, depth, size, rng):
    statistic = RunComponents(domain="values", connectivity=8, longest=40)
    (batches,) = measured(GridSquares(side=side, depth=depth), [statistic], size, rng, each=40)
    runs = BombRuns.of(np.full(side, side), depth, size, 8)

    def ratio(sums):
        return runs.components(touched_components(sums)) * sums["images"] / sums["components"]

    assert_agrees(batches.estimate(ratio), 1, precision=0.03)
    assert runs.components(1) > 1.1 * batches.ratio("components", "images").value


@pytest.mark.parametrize("connectivity", [4, 8])
@pytest.mark.parametrize("radius", [2, 3.5])
def test_the_expected_runs_of_disks_are_those_counted_in_a_narrow_image(radius, connectivity, rng):
    size, statistic = (
        (4000, 14),
        RunComponents(domain="values", connectivity=connectivity, longest=14),
    )
    (batches,) = measured(GridDisks(radius=radius, depth=0.6), [statistic], size, rng, each=3)
    theory = BombRuns.of(disk_rows(radius), 0.6, size, connectivity)
    touching = batches.ratio("touching", "images") * (1 / 3999)
    assert np.all(np.abs(touching.value - theory.touching) < 5 * touching.error + 1e-12)

    def excess(sums):
        return theory.components(touched_components(sums)) * sums["images"] / sums["components"]

    assert_agrees(batches.estimate(excess), 1, precision=0.03)


def test_the_uncovered_share_counts_hidden_particles_too(rng):
    keys = {"shape": "ellipse", "radius": 5, "intensity": 0.04}
    model, statistic = catalog.model("bombing", keys), catalog.statistic("components")
    (batches,) = measured(model, [statistic], (80, 100), rng)
    assert_agrees(particles(batches, np.pi * 5 * 2.5), 0.04 * 8000, precision=6)
    assert batches.ratio("components", "images").value < 10
    (batches,) = measured(GridSquares(side=3, depth=50), [statistic], (9, 9), rng, batches=2)
    assert np.isnan(particles(batches, 9).value)
