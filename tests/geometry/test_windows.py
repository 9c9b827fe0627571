"""Polygons and masks as windows, against theory and slow twins."""

import numpy as np
import pytest
from skimage.measure import points_in_poly

from leafmosaic.geometry.shapes import disk_overlap
from leafmosaic.geometry.windows import Window, crosses_itself
from leafmosaic.statistics.ripley import Ripley


def ring(radii):
    turns = np.exp(2j * np.pi * np.arange(len(radii)) / len(radii))
    return (radii * turns).view(float).reshape(-1, 2)


def square(low, high):
    return np.array([[low, low], [high, low], [high, high], [low, high]], float)


def test_a_polygon_has_its_area_and_holds_its_points(rng):
    radii = rng.uniform(1, 4, 23)
    star = ring(radii) * [3, 1] - 50
    window = Window.of_polygons([[star[::-1]]])
    assert window.area == pytest.approx(1.5 * np.sin(2 * np.pi / 23) * radii @ np.roll(radii, 1))
    places = rng.uniform(-0.1, 1.1, (5000, 2)) * window.sides
    differ = window.holds(places) != points_in_poly(places + window.corner, star)
    assert differ.mean() < 0.003
    assert (abs(window.depth(places[differ])) < window.cell.max()).all()


def test_polygons_are_united_and_their_holes_left_out():
    window = Window.of_polygons([[square(0, 4), square(1, 2)], [square(3, 6)[::-1]]])
    assert window.area == pytest.approx(16 - 1 + 9 - 1)
    places = np.array([[1.5, 1.5], [3.5, 3.5], [5, 1], [0.25, 3]])
    assert window.depth(places) == pytest.approx([-0.5, 0.5**0.5, -1, 0.25], abs=0.01)
    assert crosses_itself(square(0, 1)[[0, 1, 3, 2]])


def test_a_disk_overlaps_its_copy_as_theory_says():
    window = Window.of_polygons([[ring(np.full(720, 1.0))]])
    table, step = window.overlap
    row, column = np.indices(table.shape)[:, ::7, ::7]
    shifts = np.hypot((column - table.shape[1] // 2) * step[0], row * step[1])
    assert table[::7, ::7] == pytest.approx(np.pi * disk_overlap(shifts), abs=1e-3)
    assert disk_overlap(window.longest_shift(0.25)) == pytest.approx(0.25, abs=0.002)


def test_pairs_in_a_mask_are_weighted_as_by_a_slow_twin(rng):
    mask = np.tril(rng.random((9, 12)) < 0.9, 4)  # not the same in a mirror
    window, ripley = Window.of_mask(mask), Ripley(reach=4, rings=5)
    points, pixels = window.uniform(40, rng), np.argwhere(mask)[:, ::-1]
    slow, least = np.zeros(5), np.inf
    for i, j in zip(*np.triu_indices(40, 1), strict=True):
        if (distance := np.hypot(*(shift := points[i] - points[j]))) <= 4:
            shared = (1 - abs(pixels[:, None] + shift - pixels)).clip(0).prod(axis=2).sum()
            slow[int(distance / 0.8)] += 1 / shared
            least = min(least, distance)
    weighted, _, gap = ripley.pairs(window.sample(points))
    assert (weighted, gap) == (pytest.approx(slow), pytest.approx(least))


def test_uniform_points_in_an_annulus_have_the_k_of_poisson_points(rng):
    window = Window.of_polygons([[ring(np.full(90, 10.0)), ring(np.full(90, 6.0))]])
    ripley = Ripley(reach=5, rings=2)
    pairs = sum(ripley.pairs(window.sample(window.uniform(600, rng)))[0] for _ in range(10))
    k = 2 * window.area**2 * pairs.cumsum() / (10 * 600 * 599)
    assert k == pytest.approx(np.pi * np.array([2.5, 5]) ** 2, rel=0.015)
