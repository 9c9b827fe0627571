"""W(d) and the colour formulas, against polygon clipping, moments and published values."""

import math

import numpy as np
import pytest
import scipy

from leafmosaic.theory import nuclei, transects
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.needles import Greys

SIDES = {"checkerboard": 4, "hexagonal": 6, "triangular": 3}
SHARES = np.array([0.1, 0.6, 0.3])


def clipped_share(sides, distance):
    """The part of a regular polygon of side 1 that its moved copy covers, over all directions."""
    normals = np.exp(2j * np.pi * np.arange(sides) / sides)
    inradius, shares = 0.5 / math.tan(math.pi / sides), []
    for turn in (np.arange(120) + 0.5) / 120 * np.pi / sides:
        shift = distance * np.exp(1j * turn)
        offsets = inradius + np.minimum((normals.conj() * shift).real, 0)
        corners = list(normals * np.exp(1j * np.pi / sides) * math.hypot(inradius, 0.5))
        for normal, offset in zip(normals, offsets, strict=True):
            kept = []
            for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
                ha, hb = ((normal.conjugate() * z).real - offset for z in (a, b))
                kept += [a] * int(ha <= 0) + ([a + (b - a) * ha / (ha - hb)] if ha * hb < 0 else [])
            corners = kept
        area = (np.conj(corners) * np.roll(corners, -1)).imag.sum() / 2
        shares.append(area / (sides * inradius / 2))
    return np.mean(shares)


@pytest.mark.parametrize("name", SIDES)
def test_every_branch_of_the_regular_cells_agrees_with_clipping(name):
    distances = np.array([0.3, 0.8, 0.93, 1.1, 1.38, 1.7, 1.8, 1.95, 2.1])
    expected = [clipped_share(SIDES[name], d) for d in distances]
    assert CELLS[name].same_cell(3 * distances, 3) == pytest.approx(expected, abs=1e-5)


def test_voronoi_agrees_with_an_independent_quadrature():
    expected = [0.87547, 0.70005, 0.44450, 0.11817, 0.01576]
    found = CELLS["voronoi"].same_cell([1, 2.5, 5, 10, 15], 0.01)
    assert found == pytest.approx(expected, abs=6e-6)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("poisson_line", math.pi**2 / 2),  # Goudsmit
        ("voronoi", 1.280176),  # Gilbert, Brakke
        ("delaunay", 35 / (2 * math.pi**2)),  # Miles
        *((name, 1) for name in SIDES),
    ],
)
def test_the_integral_of_w_gives_the_mean_square_of_the_area(name, expected):
    cells = CELLS[name]
    d = np.linspace(0, 30, 30001)
    w = cells.same_cell(d, cells.scale_for_area(1))
    assert scipy.integrate.simpson(2 * np.pi * d * w, x=d) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", CELLS)
def test_w_falls_from_1_with_the_slope_that_area_and_perimeter_give(name):
    cells = CELLS[name]
    scale = cells.scale_for_area(37)
    assert cells.area(scale) == pytest.approx(37)
    assert (1 - cells.same_cell(1e-4, scale)) / 1e-4 == pytest.approx(
        1 / cells.chord(scale), rel=1e-4
    )
    w = cells.same_cell(np.linspace(0, 200, 4001), scale)
    assert w[0] == 1
    assert np.diff(w).max() < 1e-15
    assert 0 <= w[-1] < 1e-9


@pytest.mark.parametrize("name", ["voronoi", "delaunay", "johnson_mehl"])
def test_the_tables_hold_their_accuracy_with_twice_the_nodes(name, monkeypatch):
    curve, distances = getattr(nuclei, name), np.geomspace(0.002, 4.9, 12)
    tabulated, gauss = curve(distances), nuclei.gauss
    monkeypatch.setattr(nuclei, "gauss", lambda n: gauss(n if n > 64 else 2 * n))
    finer = nuclei._delaunay_shapes.__wrapped__()
    monkeypatch.setattr(nuclei, "_delaunay_shapes", lambda: finer)
    assert tabulated == pytest.approx([curve.__wrapped__(d) for d in distances], abs=1e-6)


@pytest.mark.parametrize("name", sorted(set(CELLS) - {"johnson_mehl"}))
def test_only_poisson_lines_make_a_markov_chain(name):
    cells = CELLS[name]
    near, far = cells.same_cell([0.5, 1.0], cells.scale_for_area(1))
    step = transects.transition_matrix(SHARES, near)
    triples = transects.triple_chances(SHARES, near, far)
    assert step.sum(axis=1) == pytest.approx(1)
    assert triples.sum(axis=1) == pytest.approx(transects.pair_chances(SHARES, far))
    assert triples.sum(axis=2) == pytest.approx(transects.pair_chances(SHARES, near))
    markov = name == "poisson_line"
    assert np.allclose(step @ step, transects.transition_matrix(SHARES, far)) == markov
    assert (abs(transects.memory_of(triples)) < 1e-12) == markov


def test_greys_without_noise_are_steps():
    greys = Greys(SHARES, np.array([0.0, 1.0, 3.0]), np.zeros(3))
    pairs = transects.pair_chances(SHARES, 0.4)
    assert greys.histogram(np.arange(5.0)) == pytest.approx([0.1, 0.6, 0, 0.3])
    assert greys.autocorrelation(pairs) == pytest.approx(0.4)
    assert greys.edge_value(pairs) == pytest.approx(0.6 * 2 * (0.06 + 0.03 * 3 + 0.18 * 2))
