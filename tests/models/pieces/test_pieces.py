"""Images in small pieces against theory, across the joins as well as between them."""

import numpy as np
import pytest
import scipy
from agreement import assert_agrees, mean_of

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.geometry.fragments import Sensor
from leafmosaic.geometry.grains import RADIUS
from leafmosaic.geometry.lines import Lines
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.models.base import Sampler
from leafmosaic.models.pieces import base as pieces
from leafmosaic.models.pieces import painters, plane
from leafmosaic.theory import dead_leaves, mosaics
from leafmosaic.theory.coverage import Coverage

SIDE = 16
LEAVES = {"grey": "uniform", "r_min": 1, "r_max": 60, "supersample": 1}
CELLS = {
    "voronoi": {"intensity": 0.02},
    "delaunay": {"intensity": 0.01},
    "johnson_mehl": {"intensity": 0.02},
    "poisson_line": {"intensity": 0.06},
    "checkerboard": {"side": 7},
    "hexagonal": {"side": 4},
    "triangular": {"side": 11},
}


@pytest.fixture(autouse=True)
def _small_pieces(monkeypatch):
    monkeypatch.setattr(pieces, "_LONGEST_SIDE", SIDE)


def assembled(model, size, rng):
    painter = painters.painter(model, size, rng)
    parts = {piece[:2]: painter.paint(piece, labels=model.has_labels) for piece in painter.grid}
    rows, columns = map(range, painter.grid.shape)
    whole = {
        key: np.vstack([np.hstack([parts[i, j][key] for j in columns]) for i in rows])
        for key in {"image", "labels"} & set(parts[0, 0])
    }
    assert whole["image"].shape[:2] == size
    assert whole.get("labels", np.zeros(1)).max() <= painter.highest_label
    return whole


def ensemble(model, count, rng, key="image", size=(2 * SIDE, 2 * SIDE)):
    return np.array([assembled(model, size, rng)[key] for _ in range(count)])


def astride(images, lag):
    """Pixels `lag` apart on the two sides of the first level join and the first upright one."""
    first = SIDE - (lag + 1) // 2
    both = np.concatenate([images, images.swapaxes(1, 2)], axis=2)
    return both[:, first], both[:, first + lag]


def assert_mean(values, expected, precision):
    each = np.reshape(values, (len(values), -1)).mean(axis=1)
    assert_agrees(mean_of(each), expected, precision=precision)


def assert_one_to_one(labels, values):
    pairs = np.unique(
        np.stack([labels.ravel(), np.unique(values, return_inverse=True)[1].ravel()]), axis=1
    )
    assert pairs.shape[1] == len(np.unique(labels)) == len(np.unique(values)) > 20


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"r_min": 3, "r_max": 3},
        {"shape": "square", "exponent": 2, "r_max": 200},
        {"r_min": 0.5, "supersample": 3, "filter": "gaussian"},
    ],
    ids=str,
)
def test_points_across_a_join_share_a_leaf_as_often_as_theory_says(values, rng):
    model = catalog.model("dead_leaves", LEAVES | values)
    labels = ensemble(model, 80, rng, "labels")
    assert labels.min() > 0
    for lag in (1, 4, 20):
        expected = dead_leaves.p_same(lag, model.radii(), model.outline)
        assert_mean(np.equal(*astride(labels, lag)), expected, 0.05)
        assert_mean(labels[:, lag:] == labels[:, :-lag], expected, 0.05)


def own_radii(monkeypatch, margin, rng):
    """The radius of the front grain at each subpixel of the two pieces of a plane."""
    monkeypatch.setattr(plane, "_MOST_AT_A_NODE", 200)  # so that there are several periods
    shape, grid = Shape.of("disk"), pieces.Grid((32, 64), 32)
    process = plane.Process(PowerLaw(1, 300, 3), shape, lambda _, n: np.zeros((1, n)), np.inf)
    field = plane.Plane(process, grid, 1, margin, rng)
    for piece in grid:
        sensor = Sensor((32 + 2 * margin,) * 2, 1, sigma=None, channels=1, labels=False)
        for grains, _, _ in field.front_to_back(piece, sensor.screen, rng):
            for fragments in sensor.screen.paint(grains, shape):
                sensor.add(fragments, grains[RADIUS, fragments.columns][None])
        yield sensor.image()


def test_neighbours_agree_where_they_overlap_and_sizes_are_right_there(monkeypatch, rng):
    radii = []
    for _ in range(150):
        left, right = own_radii(monkeypatch, 2, rng)
        np.testing.assert_array_equal(left[:, -4:], right[:, :4])
        radii.append(left[[2, 18, 18, 5], [33, 33, 18, 30]])  # node, join, middle, near a node
    for shares in np.log(np.transpose(radii)) / np.log(300):
        assert scipy.stats.kstest(shares, "uniform").pvalue > 1e-3


def test_leaves_that_cross_a_join_show_on_their_share_of_the_area(rng):
    """The leaf at a point has a uniform centre, if own and shared leaves fall at the same rate."""
    model = catalog.model("dead_leaves", LEAVES | {"r_min": 1.5, "r_max": 1.5})
    is_shared = ensemble(model, 25, rng, "labels", (64, 64)) > 64 * 64
    assert_mean(is_shared, 1 - (1 - 3 / SIDE) ** 2, 0.004)


def test_as_many_leaves_show_as_in_an_image_drawn_whole(rng):
    """Leaves of the wrong kind in front, own or shared, would change the number."""
    model, size = catalog.model("dead_leaves", LEAVES | {"r_max": 10}), (25, 32)
    ours = [len(np.unique(labels)) for labels in ensemble(model, 120, rng, "labels", size)]
    whole = [model.sample(size, rng, labels=True)["labels"].max() for _ in range(400)]
    assert scipy.stats.ks_2samp(ours, whole).pvalue > 1e-3


def test_a_leaf_has_one_label_and_one_colour_in_all_pieces(rng):
    photograph = rng.random((1000, 1000, 3))
    model = catalog.model("dead_leaves", LEAVES | {"r_min": 3, "colours": photograph})
    sample = assembled(model, (70, 90), rng)
    assert_one_to_one(sample["labels"], sample["image"] @ [1, np.pi, np.e])


@pytest.mark.parametrize("name", ["dead_leaves", "bombing", "voronoi"])
def test_a_piece_is_the_same_alone_and_without_labels(name):
    values = LEAVES | {"noise": 0.1} if name == "dead_leaves" else {}
    model, size = catalog.model(name, values), (40, 50)
    whole = assembled(model, size, np.random.default_rng(1))["image"]
    painter = painters.painter(model, size, np.random.default_rng(1))
    alone = painter.paint(painter.grid.piece(2, 1))
    np.testing.assert_array_equal(alone["image"], whole[32:, 16:32])


def test_transparent_leaves_have_campbells_covariance_across_a_join(rng):
    model = catalog.model("additive", LEAVES | {"depth": 3, "r_max": 20, "shape": "ellipse"})
    images = ensemble(model, 120, rng)
    assert_mean(images**2, 1, 0.05)
    for lag in (1, 5):
        same = dead_leaves.p_same(lag, model.radii(), model.outline)
        assert_mean(np.subtract(*astride(images, lag)) ** 2 / 2, (1 - same) / (1 + same), 0.03)


def test_a_cascade_has_mean_one_and_no_seam(rng):
    model = catalog.model("cascade", {"outer": 40, "splits": [6]})
    images = ensemble(model, 80, rng)
    whole = np.array([model.sample((32, 32), rng)["image"] for _ in range(80)])
    assert_mean(images, 1, 0.03)
    ours, plain = (np.log(np.divide(*astride(each, 1))) ** 2 for each in (images, whole))
    assert_mean(ours - plain, 0, plain.mean() / 20)


def test_a_cascade_keeps_its_mean_and_dry_share(rng):
    model = catalog.model("cascade", {"outer": 12, "mean": 7, "dry": 0.3})
    images = ensemble(model, 40, rng)
    assert_mean(images, 7, 0.3)
    assert_mean(images == 0, model.drying.share, 0.03)


def test_bombs_cover_and_cross_the_joins_as_theory_says(rng):
    model = catalog.model("bombing", {"radius": 2, "radius_max": 30, "exponent": 3})
    labels, theory = ensemble(model, 150, rng, "labels"), Coverage.of(model)
    assert_mean(labels > 0, 0.5, 0.03)
    for lag in (1, 6):
        one, other = astride(labels, lag)
        assert_mean(one > 0, 0.5, 0.03)
        assert_mean((one == other) & (one > 0), theory.same_bomb(np.array(lag)), 0.03)


@pytest.mark.parametrize("name", ["bombing", "checkerboard"])
def test_filtered_noise_has_no_seam(name, rng):
    flat = {"probabilities": [1], "means": [0], "variances": 9, "mean_filter": 3, "blur": 0.5}
    ground = {"ground": 0, "ground_variance": 9} if name == "bombing" else {}
    images = ensemble(catalog.model(name, flat | ground), 30, rng, size=(17 + SIDE,) * 2)
    assert_mean(images**2, 1, 0.03)
    assert_mean(np.subtract(*astride(images, 1)) ** 2, 2 / 3, 0.04)


def test_blurred_bombs_have_no_seam(rng):
    model = catalog.model("bombing", {"radius": 2, "variances": 0, "ground_variance": 0, "blur": 1})
    sample = assembled(model, (40, 50), rng)
    sharp = np.where(sample["labels"], model.means[0], model.ground)
    inner = np.s_[4:-4, 4:-4]
    np.testing.assert_allclose(sample["image"][inner], model.blurred(sharp)[inner], atol=1e-4)


@pytest.mark.parametrize("name", CELLS)
def test_points_across_a_join_share_a_cell_as_often_as_theory_says(name, rng):
    model = catalog.model(name, CELLS[name])
    labels = ensemble(model, 25, rng, "labels")
    for lag in (1, 4):
        assert_mean(np.equal(*astride(labels, lag)), mosaics.same_cell(model, lag), 0.04)


@pytest.mark.parametrize("name", CELLS)
def test_cells_and_their_borders_do_not_depend_on_the_pieces(name, monkeypatch):
    if name == "johnson_mehl":  # its periods of time follow from the size of a piece
        monkeypatch.setattr("leafmosaic.geometry.growth.first_horizon", lambda *_: 9.0)
    values = CELLS[name] | {"colouring": "borders", "variances": 0, "supersample": 2}
    model, samples = catalog.model(name, values | {"mean_filter": 3, "blur": 0.5}), []
    for side in (SIDE, 128):
        monkeypatch.setattr(pieces, "_LONGEST_SIDE", side)
        samples.append(assembled(model, (50, 70), np.random.default_rng(3)))
    np.testing.assert_array_equal(samples[0]["labels"], samples[1]["labels"])
    np.testing.assert_allclose(samples[0]["image"], samples[1]["image"], atol=1e-4)
    regions = samples[0]["labels"]
    boxes = scipy.ndimage.find_objects(np.unique(regions, return_inverse=True)[1] + 1)
    assert regions.min() > 0
    assert name == "poisson_line" or max(s.stop - s.start for box in boxes for s in box) < 40


def test_the_levels_of_cells_are_independent_and_have_their_law(rng):
    values = {"side": 1, "colouring": "normal", "probabilities": [0.2, 0.8], "means": [0, 100]}
    sample = assembled(catalog.model("checkerboard", values | {"variances": 1}), (48, 64), rng)
    levels = sample["image"].ravel()[np.unique(sample["labels"], return_index=True)[1]]
    is_light = levels > 50
    assert scipy.stats.binomtest(int(is_light.sum()), len(levels), 0.8).pvalue > 1e-3
    assert scipy.stats.kstest(levels - 100 * is_light, "norm").pvalue > 1e-3
    assert scipy.stats.pearsonr(levels[1:], levels[:-1]).pvalue > 1e-3


def test_the_painters_know_every_key():
    """A painter would ignore a new key. Honour it or refuse it, and then add it here."""
    known = """
        angle aspect blur border_colour border_width colouring colours coverage density depth
        dimensions dry exponent filter filter_sigma grey ground ground_variance histogram inner
        intensity kernel law log_contrast mean mean_filter means noise noise_correlation
        noise_length
        noise_scope orientation orientation_spread orientation_weights outer parameter part
        probabilities r_max r_min radius radius_max shape side sides splits supersample tau2
        thickness variances
    """
    models = [type(catalog.model(name, {})) for name in catalog.names("model")]
    painted = [model for model in models if model.painter is not Sampler.painter]
    assert {key for model in painted for key in model.model_fields} == set(known.split())


def test_only_what_cannot_be_drawn_whole_is_in_pieces():
    assert painters.frame(catalog.model("dead_leaves", {}), 4096) == ((4096, 4096), False)
    assert painters.frame(catalog.model("dead_leaves", {}), 4097) == ((4097, 4097), True)


@pytest.mark.parametrize(
    ("name", "values", "size", "cause"),
    [
        ("dead_leaves", {}, 70_000, "lower size"),
        ("dead_leaves", {}, (0, 9000), "positive"),
        ("dead_leaves", {"r_min": 1e-6}, 9000, "r_min"),
        ("dead_leaves", {"r_min": 0.01}, 60_000, "shapes"),
        ("dead_leaves", {"supersample": 1024}, 9000, "supersample"),
        ("dead_leaves", {"colours": "absent.png"}, 9000, "absent.png"),
        ("cascade", {"law": "gamma"}, 20_000, "law=gamma"),
        ("voronoi", {"noise_length": 2}, 20_000, "noise_length"),
        ("poisson_line", {}, (1, 2**32), "lines"),
        ("gaussian", {}, 20_000, "limit"),
    ],
)
def test_what_pieces_cannot_do_is_refused_by_name(name, values, size, cause):
    with pytest.raises(InputError, match=cause):
        painters.frame(catalog.model(name, values), size)


def test_a_piece_of_a_long_strip_looks_at_few_lines_and_misses_none(monkeypatch):
    model, size = catalog.model("poisson_line", {"intensity": 0.06}), (40, 100_000)
    painter, plain = (painters.painter(model, size, np.random.default_rng(2)) for _ in range(2))
    plain._block = lambda *_: plain._all
    places = [painter.grid.piece(k % 3, k) for k in range(4050, 4150)]
    expected = [plain.paint(piece, labels=True)["labels"] for piece in places]
    seen, near = [], Lines.near
    monkeypatch.setattr(Lines, "near", lambda own, *disk: seen.append(own) or near(own, *disk))
    np.testing.assert_array_equal(
        np.vstack([painter.paint(piece, labels=True)["labels"] for piece in places]),
        np.vstack(expected),
    )
    assert sum(len(each.keys) for each in seen) < 5 * len(painter._all.keys)
