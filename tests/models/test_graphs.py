"""Mosaics as graphs: the samplers against theory, and the kernels against slow twins."""

import itertools
import math

import numpy as np
import pytest
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import from_spec
from leafmosaic.geometry import nuclei
from leafmosaic.geometry.lattices import block_pairs
from leafmosaic.statistics.graphs import GraphBorders, GraphComponents, GraphDensity, RowRuns
from leafmosaic.statistics.registry import estimates
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.components import (
    REGULAR_TWINS,
    BlackCells,
    bomb_euler_number,
    predict_graph,
    run_recursion,
)

REGULAR = list(REGULAR_TWINS.values())
CONVEX = [*REGULAR, *REGULAR_TWINS]


def sampler(name, **keys):
    return from_spec(catalog.defaults("sampler", name) | keys, "model")


def drawn(model, size, count, rng, labels=False):
    return [model.sample(size, rng, labels=labels) for _ in range(count)]


def agrees(estimate, expected, errors=4):
    return np.all(np.abs(estimate.value - expected) <= errors * estimate.error + 1e-9)


def components(pairs, black):
    """The components as sets of cells, by merging sets."""
    group = {cell: frozenset([cell]) for cell in np.flatnonzero(black).tolist()}
    for a, b in pairs.tolist():
        if a in group and b in group:
            merged = group[a] | group[b]
            group |= dict.fromkeys(merged, merged)
    return set(group.values())


def every_colouring(cells, p):
    black = np.array(list(itertools.product([False, True], repeat=cells)))
    return black, np.where(black, p, 1 - p).prod(axis=1)


def newman_ziff_twin(sample, p, count):
    cells = sample["draws"].shape[1]
    ranks = sample["draws"].argsort(axis=1).argsort(axis=1)
    counts = [[count(components(sample["pairs"], r < k)) for k in range(cells + 1)] for r in ranks]
    weights = scipy.stats.binom.pmf(np.arange(cells + 1), cells, p)
    return np.mean(counts, axis=0) @ weights, np.mean(np.square(counts), axis=0) @ weights


@pytest.mark.parametrize("p", [0, 0.37, 1])
def test_the_count_equals_its_twin(p, rng):
    sample = sampler("cell_graph", cells=20, colourings=3).sample((30, 50), rng)
    sums = GraphComponents(p=p).measure(sample)
    expected = newman_ziff_twin(sample, p, len)
    assert [*sums["components"], *sums["squares"]] == pytest.approx(expected)


def test_the_density_counts_components_by_their_leftmost_cells(rng):
    sample = sampler("cell_graph", cells=40, colourings=3).sample((30, 50), rng)
    places = sample["places"]
    inner = ((places > 0.2) & (places < 0.8)).all(axis=1)

    def count(groups):
        return sum(inner[min(group, key=lambda cell: places[cell, 0])] for group in groups)

    sums = GraphDensity(p=0.4, margin=0.2).measure(sample)
    assert sums["components"] == pytest.approx(newman_ziff_twin(sample, 0.4, count)[0])
    assert sums["cells"] == inner.sum() > 0


@pytest.mark.parametrize("name", REGULAR)
def test_a_block_gives_the_mean_over_every_colouring(name, rng):
    black, weights = every_colouring(9, 0.45)
    exact = weights @ [len(components(block_pairs(name, 3), each)) for each in black]
    samples = drawn(sampler("cell_block", tessellation=name, colourings=1000), (3, 3), 20, rng)
    found = estimates(Batches.measure(GraphComponents(p=0.45), samples))
    assert agrees(found["components"], exact) and found["components"].error < 0.01


def runs_twin(pairs, black, side):
    """The length of each run, and how many components of the rows above it touches."""
    for row in range(side):
        above = components(pairs, black & (np.arange(side**2) < row * side))
        for is_black, run in itertools.groupby(range(row * side, (row + 1) * side), black.item):
            if is_black:
                cells = set(run)
                near = {cell for pair in pairs.tolist() if cells & set(pair) for cell in pair}
                yield len(cells), sum(bool(group & near) for group in above)


@pytest.mark.parametrize("name", REGULAR)
def test_row_runs_equal_their_twin(name, rng):
    sample = sampler("cell_block", tessellation=name, colourings=12).sample((7, 7), rng)
    expected = np.zeros((2, 4))
    for black in sample["draws"] < 0.55:
        for length, touched in runs_twin(sample["pairs"], black, 7):
            expected[:, min(length, 4) - 1] += touched > 0, touched
    sums = RowRuns(p=0.55, longest=4).measure(sample)
    assert np.array_equal([sums["touching"][0], sums["touched"][0]], expected)
    assert expected[1].sum() > expected[0].sum()


@pytest.mark.parametrize("name", REGULAR)
def test_the_recursion_is_exact_on_a_block_too_small_for_double_mergers(name):
    pairs, (black, weights), tally = block_pairs(name, 3), every_colouring(9, 0.6), np.zeros((2, 3))
    for each, weight in zip(black, weights, strict=True):
        for length, touched in runs_twin(pairs, each, 3):
            tally[:, length - 1] += weight * (touched > 0), weight * touched
    exact = weights @ [len(components(pairs, each)) for each in black]
    assert run_recursion(name, 3, 0.6, tally[1] / tally[0]) == pytest.approx(exact)


def test_the_recursion_is_the_papers_for_squares():
    side, p, q, r = 10, 0.3, 0.7, np.arange(1, 11)
    touched = 1 + 0.1 * r
    runs = np.where(r < side, (side - r - 1) * p**r * q**2 + 2 * p**r * q, p**side)
    delta = runs @ (q**r + (1 - q**r) * (1 - touched))
    expected = (side - 1) * q * p + p + (side - 1) * delta
    assert run_recursion("checkerboard", side, p, touched) == pytest.approx(expected)


@pytest.mark.parametrize("name", CONVEX)
def test_a_window_holds_what_theory_expects(name, rng):
    """With so few cells most meet the border, so this tests the border too."""
    size, p = (40, 70), (0.25, 0.7)
    model = sampler("cell_graph", tessellation=name, cells=12, colourings=8)
    samples, statistic = drawn(model, size, 200, rng, labels=True), GraphComponents(p=p)
    found = estimates(Batches.measure(statistic, samples))
    expected = predict_graph(model, size, {"graph_components": statistic})
    assert len(expected) == (1 if name == "delaunay" else 3)
    assert all(agrees(found[key], value) for key, value in expected.items())
    theory, borders = BlackCells(name, 2800 / 12), Batches.measure(GraphBorders(p=p), samples)
    assert agrees(borders.ratio("area", "mosaics"), 2800 * np.array(p))
    assert agrees(borders.ratio("border", "mosaics"), 2800 * theory.perimeter_density(p))
    assert agrees(borders.ratio("area", "runs"), theory.width(p))


@pytest.mark.parametrize("name", CONVEX)
def test_an_all_black_mosaic_is_one_component_without_holes(name, rng):
    for cells in (0.01, 3, 200):
        sample = sampler("cell_graph", tessellation=name, cells=cells).sample((20, 30), rng)
        sums = GraphComponents(p=1).measure(sample)
        assert [*sums["components"], *sums["euler_number"]] == pytest.approx([1, 1])


def test_delaunay_has_a_larger_euler_number_than_its_twin(rng):
    samples = drawn(sampler("cell_graph", tessellation="delaunay", cells=400), (9, 9), 20, rng)
    valencies = np.concatenate([sample["valencies"] for sample in samples])
    assert valencies.mean() == pytest.approx(6, abs=0.03)
    assert np.mean(0.5**valencies) > 1.3 * 0.5**6


@pytest.mark.parametrize("name", REGULAR)
def test_the_papers_width_averages_over_directions(name):
    corners = {"checkerboard": 4, "hexagonal": 6, "triangular": 3}[name]
    polygon = np.exp(2j * np.pi * np.arange(corners) / corners) / (2 * math.sin(math.pi / corners))
    breadths = np.ptp((np.exp(1j * np.pi * np.arange(6000) / 3000)[:, None] * polygon).real, axis=1)
    area = CELLS[name].area(1)
    theory = BlackCells(name, area)
    assert theory.averaged_width(0.2) == pytest.approx(np.mean(area / breadths) / 0.8, rel=1e-5)
    assert theory.width(0.2) == pytest.approx(area / np.mean(breadths) / 0.8, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "p", "known"), [("hexagonal", 0.5, 0.017625), ("checkerboard", 0.592746, 0.027598)]
)
def test_the_density_at_the_percolation_threshold(name, p, known, rng):
    """The known numbers of clusters per site. The border's effect is largest here."""
    samples = drawn(sampler("cell_graph", tessellation=name, cells=6400), (9, 9), 6, rng)
    batches = Batches.measure(GraphDensity(p=(p, 0.9), margin=0.15), samples)
    density = batches.ratio("components", "cells")
    assert density.value[0] == pytest.approx(known, rel=0.03)
    assert 0 <= density.value[1] < 2e-4


@pytest.mark.parametrize("shape", ["disk", "square"])
def test_sparse_bombs_have_as_many_components_as_their_euler_number(shape, rng):
    samples = drawn(sampler("bomb_graph", shape=shape, radius=3, depth=0.5), (200, 300), 30, rng)
    batches = Batches.measure(GraphDensity(p=(0.2, 0.4), margin=0.1), samples)
    p = np.array([0.2, 0.4])
    assert agrees(batches.ratio("components", "cells"), p * bomb_euler_number(0.5 * p))


def test_a_window_without_bombs_has_no_components(rng):
    sample = sampler("bomb_graph", radius=1e4).sample((8, 8), rng)
    assert GraphComponents(p=0.5).measure(sample)["components"] == 0


def test_a_raster_joins_triangles_that_share_only_a_vertex(rng):
    """The cause given for Table I's low Delaunay counts."""
    lost = []
    for _ in range(40):
        mosaic = nuclei.delaunay((200, 200), 73 / 80000, rng)
        black = rng.random(mosaic.graph.cells) < 0.6
        on_raster = scipy.ndimage.label(black[mosaic.labels((200, 200)) - 1])[1]
        lost.append(len(components(mosaic.graph.pairs, black)) - on_raster)
    assert np.mean(lost) > 2


def test_the_number_of_cells_can_be_given(rng):
    model = sampler("cell_graph", tessellation="poisson_line", cells=20, given=(28, 32))
    assert {s["draws"].shape[1] for s in drawn(model, (9, 9), 30, rng)} <= set(range(28, 33))
    assert predict_graph(model, (9, 9), {}) == {}


def test_bad_input_is_refused(rng, monkeypatch):
    monkeypatch.setattr("leafmosaic.models.graphs._TRIES", 5)
    with pytest.raises(InputError, match="900 to 901 cells"):
        sampler("cell_graph", cells=4, given=(900, 901)).sample((9, 9), rng)
    with pytest.raises(InputError, match="low to high"):
        sampler("cell_graph", given=(5, 4))
    with pytest.raises(InputError, match=r"model\.cells"):
        sampler("cell_graph", cells=1e9).frame(9)
    with pytest.raises(InputError, match="colourings"):
        sampler("cell_block", colourings=10**9).frame(9)
    with pytest.raises(InputError, match="square"):
        sampler("cell_block").frame([3, 4])
    with pytest.raises(InputError, match="model=cell_graph"):
        GraphComponents(p=0.5).measure({"image": np.zeros((4, 4))})
