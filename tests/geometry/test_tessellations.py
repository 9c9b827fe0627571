"""The geometry of the cell structures, against slow twins and against theory."""

import math

import numpy as np
import pytest
import scipy

from leafmosaic._shared import catalog
from leafmosaic.geometry import growth, lines, nuclei, tessellation
from leafmosaic.geometry.lattices import LATTICES, block_pairs
from leafmosaic.geometry.tessellation import stroke
from leafmosaic.theory.cells import CELLS

CONVEX = [name for name in CELLS if name != "johnson_mehl"]
SIZE, WINDOW = (23, 41), (41, 23)


def model_of(name, area, **values):
    return catalog.model(name, {CELLS[name].key: CELLS[name].scale_for_area(area), **values})


def pixel_centres(size, supersample=1):
    rows, columns = np.indices([side * supersample for side in size]).reshape(2, -1)
    return (np.column_stack([columns, rows]) + 0.5) / supersample


def same_partition(first, second):
    both = np.unique(np.column_stack([first.ravel(), second.ravel()]), axis=0)
    return len(both) == len(np.unique(first)) == len(np.unique(second))


def distances_to(segments, places):
    start, end = segments.view(complex).T
    offsets = places.view(complex) - start
    along = (offsets / (end - start)).real.clip(0, 1)
    return np.abs(offsets - along * (end - start)).min(axis=1)


@pytest.mark.parametrize("area", [0.7, 30, 1e5])
@pytest.mark.parametrize("name", ["voronoi", *LATTICES])
def test_pixels_belong_to_the_nearest_nucleus(name, area, rng):
    cells = model_of(name, area).tessellate(WINDOW, rng)
    nearest = scipy.spatial.KDTree(cells.nuclei).query(pixel_centres(SIZE, 3))[1]
    assert same_partition(cells.labels(SIZE, 3), nearest)


@pytest.mark.parametrize("intensity", [1e-5, 0.02, 1])
def test_pixels_belong_to_their_delaunay_triangle(intensity, rng):
    cells = nuclei.delaunay(WINDOW, intensity, rng)
    triangles = scipy.spatial.Delaunay(cells.nuclei).find_simplex(pixel_centres(SIZE))
    assert same_partition(cells.labels(SIZE), triangles)


@pytest.mark.parametrize("intensity", [1e-6, 0.05, 0.4])
def test_pixels_share_a_cell_if_no_line_parts_them(intensity, rng):
    cells = lines.poisson_lines(WINDOW, intensity, rng)
    start, end = cells.segments.view(complex).T
    beyond = ((pixel_centres(SIZE).view(complex) - start) / (end - start)).imag > 0
    patterns = np.unique(np.packbits(beyond, axis=1), axis=0, return_inverse=True)[1]
    assert same_partition(cells.labels(SIZE), patterns)


@pytest.mark.parametrize("intensity", [1e-5, 0.02, 0.5])
def test_pixels_belong_to_the_front_that_comes_first(intensity, rng):
    cells = growth.johnson_mehl(SIZE, intensity, rng)
    apart = scipy.spatial.distance.cdist(pixel_centres(SIZE, 2), cells.nuclei[:, :2])
    arrivals = apart + cells.nuclei[:, 2]
    assert (cells.labels(2).ravel() == arrivals.argmin(axis=1) + 1).all()
    assert arrivals.min(axis=1).max() < cells.horizon


def test_bands_of_rows_do_not_change_the_labels(rng, monkeypatch):
    cells = nuclei.voronoi(WINDOW, 0.03, rng)
    whole = cells.labels(SIZE)
    monkeypatch.setattr(tessellation, "_BAND", 3 * SIZE[1])
    assert (cells.labels(SIZE) == whole).all()


def assert_same_cell_chances(name, rng, count, area=20):
    """Pairs at the corners, along the borders and in the middle, in four directions."""
    model, cells = model_of(name, area), CELLS[name]
    labels = np.array([model.cells((9, 12), rng).labels(1) for _ in range(count)])
    turns = [labels, labels[:, ::-1], labels[:, :, ::-1], labels[:, ::-1, ::-1]]
    for row, column in [(0, 0), (0, 4), (3, 4)]:
        for down, across in [(0, 2), (3, 0), (2, 2), (4, 3)]:
            same = [t[:, row, column] == t[:, row + down, column + across] for t in turns]
            shares = np.mean(same, axis=0)
            expected = cells.same_cell(math.hypot(down, across), cells.scale_for_area(area))
            assert abs(shares.mean() - expected) < 4 * shares.std() / math.sqrt(count)


@pytest.mark.parametrize("name", CELLS)
def test_cells_are_stationary_and_isotropic_up_to_the_corners(name, rng):
    assert_same_cell_chances(name, rng, 700)


@pytest.mark.parametrize("name", ["voronoi", "delaunay", "johnson_mehl"])
def test_a_margin_that_starts_too_small_is_extended_without_bias(name, rng, monkeypatch):
    monkeypatch.setattr(nuclei, "FIRST_MARGIN", 0.5)
    monkeypatch.setattr(growth, "first_horizon", lambda size, intensity: 2.0)
    assert_same_cell_chances(name, rng, 250)


@pytest.mark.parametrize("name", CELLS)
def test_the_number_of_cells_and_the_length_of_edges_follow_theory(name, rng):
    """A convex cell meets the window if it lies within reach: Steiner's formula gives how many."""
    model, cells = model_of(name, 50), CELLS[name]
    perimeter = cells.perimeter(cells.scale_for_area(50))
    drawn = [model.cells((40, 60), rng) for _ in range(150)]
    if name == "johnson_mehl":
        places = [one.nuclei[np.unique(one.labels(3)) - 1, :2] for one in drawn]
        found = [[((place > 0) & (place < [60, 40])).all(axis=1).sum()] for place in places]
        expected = [2400 / 50]
    else:
        lengths = (np.abs(np.diff(one.edges(1).view(complex))).sum() for one in drawn)
        found = [[one.count, length] for one, length in zip(drawn, lengths, strict=True)]
        expected = [1 + (2400 + 200 * perimeter / (2 * math.pi)) / 50, 2400 * perimeter / 100]
    assert (np.abs(np.mean(found, axis=0) - expected) < 4 * scipy.stats.sem(found)).all()


@pytest.mark.parametrize("name", CONVEX)
def test_the_graph_joins_the_cells_on_the_two_sides_of_each_edge(name, rng):
    cells = model_of(name, 40).tessellate(WINDOW, rng)
    graph, step = cells.graph, 40
    assert len(np.unique(np.sort(graph.pairs), axis=0)) == len(graph.pairs)
    ends = graph.segments.view(complex)
    vertices, meeting = np.unique(ends.round(7), return_counts=True)
    inner = (meeting > 1).sum()
    assert graph.cells == len(graph.pairs) - inner + 1  # Euler's formula
    assert ((vertices.real >= 0) & (vertices.real <= WINDOW[0])).all()

    labels, along = cells.labels(SIZE, step), ends[:, 1] - ends[:, 0]
    beside = ends.mean(axis=1)[:, None] + np.outer(np.sign(along), [-2j, 2j]) / step
    rows, columns = (beside.imag * step).astype(int), (beside.real * step).astype(int)
    found = labels[rows.clip(0, len(labels) - 1), columns.clip(0, labels.shape[1] - 1)] - 1
    long = np.abs(along) > 2
    assert (found == graph.pairs)[long].mean() > 0.97  # slivers are thinner than the step aside


@pytest.mark.parametrize(
    ("name", "sides"), [("checkerboard", 4), ("hexagonal", 6), ("triangular", 3)]
)
def test_inner_cells_of_a_block_have_a_neighbour_on_each_side(name, sides):
    degrees = np.bincount(block_pairs(name, 7).ravel()).reshape(7, 7)
    assert (degrees[1:-1, 1:-1] == sides).all()


def test_duals_share_their_nuclei_and_cross_at_right_angles(rng):
    cells, triangles = nuclei.duals(WINDOW, 0.02, rng)
    assert cells.nuclei is triangles.nuclei
    edges, joins = (np.diff(one.segments.view(complex)) for one in (cells, triangles))
    assert np.sign(edges / joins).real == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("width", [0.3, 1, 6.5])
def test_strokes_cover_the_pixels_within_half_their_width(width, rng):
    level = [[2.2, 3.1, 30.7, 3.1], [7.3, -4, 7.3, 40], [-9, -9, -5, -8], [35, 9, 50, 9.4]]
    segments = np.vstack([rng.uniform(-10, 50, (6, 4)), level])
    image = np.zeros(SIZE, np.uint8)
    stroke(image, segments, width, 7)
    assert (image.ravel() == 7 * (distances_to(segments, pixel_centres(SIZE)) <= width / 2)).all()


def test_johnson_mehl_edges_lie_where_two_fronts_meet(rng):
    cells = growth.johnson_mehl((60, 80), 0.003, rng)
    middles = cells.edges(2).reshape(-1, 2, 2).mean(axis=1)
    arrivals = scipy.spatial.distance.cdist(middles, cells.nuclei[:, :2]) + cells.nuclei[:, 2]
    gaps = np.diff(np.sort(arrivals)[:, :2])
    assert np.quantile(gaps, 0.95) < 0.01
    assert gaps.max() < 0.5
