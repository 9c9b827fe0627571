"""The statistics of needles and of transects, against slow twins and against theory."""

import itertools
import math

import numpy as np
import pytest

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic.statistics import needles, transitions
from leafmosaic.theory import transects
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.mosaics import greys_of, same_cell

COLOURS = {"probabilities": [0.55, 0.15, 0.3], "means": [10, 48, 25], "variances": [4, 36, 16]}


def assert_near(estimate, expected):
    assert (np.abs(estimate.value - expected) < 4.5 * estimate.error + 2e-5).all()


def test_needles_agree_with_numpy(rng):
    image = rng.normal(30, 25, (9, 14)).astype(np.float32)
    statistic = catalog.statistic("needles", lags=[2, 10, 20], needle=2, bins=7)
    sums = statistic.measure({"image": image})
    lines = [*image, *image.T]
    ends = [[pair for line in lines for pair in zip(line, line[d:], strict=False)] for d in (2, 10)]
    steps = [np.diff(pairs).ravel() for pairs in ends]
    assert list(sums["pairs"]) == [*map(len, steps), 0]
    assert sums["squares"][:2] == pytest.approx([s @ s for s in steps], rel=1e-5)
    assert sums["sizes"][:2] == pytest.approx([np.abs(s).sum() for s in steps], rel=1e-5)
    edges, wide = ([-1e9, *e[1:-1], 1e9] for e in (statistic.edges, statistic.difference_edges))
    assert (sums["histogram"] == np.histogram(image, edges)[0]).all()
    assert (sums["difference"] == np.histogram(steps[0], wide)[0]).all()
    assert (sums["cooccurrence"] == np.histogram2d(*np.transpose(ends[0]), [edges, edges])[0]).all()


def test_transitions_agree_with_a_walk_along_each_transect(rng):
    colours = rng.choice(3, (11, 20), p=[0.7, 0.2, 0.1]).astype(np.uint8)
    statistic = catalog.statistic("transitions", lags=[4, 7], longest=5, stride=3)
    sums = statistic.measure({"colours": colours})
    pairs, triples, runs = np.zeros((2, 3, 3)), np.zeros((2, 3, 3, 3)), np.zeros((3, 5))
    for line in [*colours[::3], *colours.T[::3]]:
        for k, lag in enumerate(statistic.lags):
            for start in range(len(line) - lag):
                pairs[k, line[start], line[start + lag]] += 1
            for start in range(len(line) - 2 * lag):
                triples[k, line[start], line[start + lag], line[start + 2 * lag]] += 1
        start = 0
        for colour, run in itertools.groupby(line):
            length = len(list(run))
            runs[colour, min(length, 5) - 1] += 0 < start <= len(line) - 5
            start += length
    assert (sums["pairs"] == pairs).all()
    assert (sums["triples"] == triples).all()
    assert (sums["runs"] == runs).all()


def test_a_circle_has_fewer_diagonal_steps_than_ahuja_prints():
    rows, columns = np.indices((420, 420))
    disk = (np.hypot(rows - 210.3, columns - 209.8) < 200).astype(np.uint8)
    batches = Batches.measure(catalog.statistic("transitions"), [{"colours": disk}])
    steps = transitions.diagonal_steps(batches).value * batches.total["blocks"]
    assert steps == pytest.approx(4 * (2 * math.pi * 200) * (1 - 0.5**0.5) / math.pi, rel=0.01)


@pytest.mark.parametrize("name", ["poisson_line", "delaunay", "checkerboard"])
def test_simulated_mosaics_follow_the_formulas(name, rng):
    cells, lags = CELLS[name], np.array([1, 4, 9])
    scale = cells.scale_for_area(70)
    model = catalog.model(name, COLOURS | {cells.key: scale})
    samples = [model.sample((64, 80), rng, labels=True) for _ in range(100)]
    greys, shares, w = greys_of(model), model.shares, same_cell(model, lags)
    pairs = transects.pair_chances(shares, w)

    statistic = catalog.statistic(
        "needles", lags=lags.tolist(), needle=4, bins=4, grey_range=[5, 50]
    )
    batches, edges = Batches.measure(statistic, samples), statistic.edges
    assert_near(batches.estimate(needles._variance), greys.variance)
    assert_near(needles.shares(batches, "histogram"), greys.histogram(edges))
    assert_near(needles.shares(batches, "cooccurrence"), greys.cooccurrence(pairs[1], edges))
    wide = statistic.difference_edges
    assert_near(needles.shares(batches, "difference"), greys.difference(pairs[1], wide))
    assert_near(needles.variogram(batches), greys.variogram(pairs))
    assert_near(needles.autocorrelation(batches), greys.autocorrelation(pairs))
    assert_near(needles.edge_value(batches), greys.edge_value(pairs))

    batches = Batches.measure(catalog.statistic("transitions", lags=lags.tolist()), samples)
    triples = transects.triple_chances(shares, w, same_cell(model, 2 * lags))
    assert_near(transitions.matrices(batches), transects.transition_matrix(shares, w))
    assert_near(transitions.memory(batches), transects.memory_of(triples))
    assert_near(transitions.patch_widths(batches), cells.chord(scale) / (1 - shares))
    jumps = shares @ np.abs(greys.means - greys.means[:, None]) @ shares
    assert_near(transitions.edge_density(batches, greys.means), jumps / cells.chord(scale))


@pytest.mark.parametrize(
    ("name", "sample", "words"),
    [
        ("needles", {"image": np.zeros(9)}, "plane image"),
        ("transitions", {"image": np.zeros((9, 9))}, "map of colours"),
        ("transitions", {"colours": np.full((9, 9), 3)}, "colours=3"),
    ],
)
def test_samples_that_cannot_be_measured_are_refused(name, sample, words):
    with pytest.raises(InputError, match=words):
        catalog.statistic(name).measure(sample)
