import math

import numpy as np
import pytest
import scipy
from agreement import assert_agrees, mean_of, measured

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import from_spec
from leafmosaic.geometry.contacts import meet
from leafmosaic.statistics import contacts, transitions
from leafmosaic.statistics.contacts import Neighbours, Probes
from leafmosaic.theory.coverage import Coverage, switzer

SHAPES = {
    "segments": {"shape": "segment", "radius": 5, "thickness": 0.6},
    "ellipses": {"shape": "ellipse", "radius": 6, "aspect": 0.3},
    "upright ellipses": {"shape": "ellipse", "radius": 6, "aspect": 0.3, "orientation": "upright"},
    "random disks": {"shape": "disk", "radius": 1, "radius_max": 8, "exponent": 2.5},
    "random rectangles": {"shape": "rectangle", "radius": 2, "radius_max": 6, "aspect": 0.4},
    "upright squares": {"shape": "square", "radius": 2, "radius_max": 5, "orientation": "upright"},
    "leaning ellipses": {
        "shape": "ellipse",
        "radius": 6,
        "aspect": 0.3,
        "orientation": [20, 100],
        "orientation_weights": [3, 1],
        "orientation_spread": 15,
    },
    "crossed bars": {
        "shape": "rectangle",
        "radius": 6,
        "aspect": 0.3,
        "orientation": [0, 60],
    },
}
each_shape = pytest.mark.parametrize("keys", SHAPES.values(), ids=SHAPES)
TWO_COLOURS = {"probabilities": [0.3, 0.7], "means": [5, 9], "variances": 0, "ground_variance": 0}


def sampler(name, keys):
    return from_spec(catalog.defaults("sampler", name) | keys)


def inside(grains, x, y, ellipses):
    """[..., grain]: whether it holds each point."""
    cx, cy, radius, cos, sin, aspect = grains
    dx, dy = x[..., None] - cx, y[..., None] - cy
    u, v = (dx * cos + dy * sin) / radius, (dy * cos - dx * sin) / (radius * aspect)
    return np.hypot(u, v) <= 1 if ellipses else np.maximum(abs(u), abs(v)) <= 1


@each_shape
def test_labels_are_the_top_bomb_at_each_centre(keys):
    models = (
        sampler("bomb_positions", keys),
        sampler("bomb_mask", keys),
        catalog.model("bombing", keys),
    )
    bombs, mask, image = (m.sample((37, 50), np.random.default_rng(3), labels=True) for m in models)
    y, x = np.indices((37, 50)) + 0.5
    holds = inside(bombs["grains"], x, y, bombs["round"])
    top = np.where(holds.any(axis=-1), holds.argmax(axis=-1) + 1, 0)
    assert np.array_equal(mask["image"], top > 0)
    assert np.array_equal(image["labels"], np.unique(top, return_inverse=True)[1])


@each_shape
def test_coverage_holds_in_a_strip_that_is_all_border(keys, rng):
    model = sampler("bomb_mask", keys | {"coverage": 0.35})
    for size in (1, 3000), (3000, 1):
        shares = mean_of([model.sample(size, rng)["image"].mean() for _ in range(20)])
        assert_agrees(shares, 0.35, precision=0.01)


@each_shape
def test_pairs_of_colours_match_theory_in_each_direction(keys, rng):
    model = catalog.model("bombing", keys | TWO_COLOURS | {"coverage": 0.7})
    maps = np.array([model.sample((128, 128), rng, labels=True)["colours"] for _ in range(25)])
    for dy, dx in (0, 3), (3, 0), (2, 2):
        kinds = 3 * maps[:, : 128 - dy, : 128 - dx] + maps[:, dy:, dx:]
        shares = mean_of([np.bincount(kind.ravel(), minlength=9) / kind.size for kind in kinds])
        exact = Coverage.of(model).joint(model.shares, math.hypot(dx, dy), math.atan2(dy, dx))
        assert_agrees(shares, exact.ravel(), precision=0.009)


def test_edge_density_matches_simulation_and_the_slope_of_the_joint_law(rng):
    model = catalog.model("bombing", SHAPES["random rectangles"] | TWO_COLOURS | {"radius": 4})
    bombs, greys = Coverage.of(model), np.array([20, 5, 9])
    exact = bombs.edge_density(model.shares, greys)
    jumps = (bombs.joint(model.shares, 1e-4) * abs(greys - greys[:, None])).sum()
    assert exact == pytest.approx(jumps / 1e-4, rel=1e-3)
    (batches,) = measured(model, [catalog.statistic("transitions")], (160, 160), rng)
    assert_agrees(transitions.edge_density(batches, greys), exact, precision=0.01 * exact)


def test_the_papers_closed_forms():
    def theory(**keys):
        return Coverage.of(catalog.model("bombing", {"intensity": 0.01, "radius": 4} | keys))

    disks, d = theory(), np.linspace(0, 10, 11)
    assert switzer(disks.covered, d / 4) == pytest.approx(
        disks.joint([1], d)[:, 1, 1] / disks.covered
    )
    assert disks.isolation == pytest.approx(math.exp(-4 * math.pi * 16 * 0.01))
    segments = theory(shape="segment", thickness=0)
    assert segments.isolation == pytest.approx(math.exp(-2 * 0.01 * 8**2 / math.pi))
    rectangles = theory(shape="rectangle", aspect=0.5)
    assert rectangles.isolation == pytest.approx(math.exp(-8 * 0.01 * (4 * 2 + 6**2 / math.pi)))
    squares, shared = theory(shape="square", orientation="upright"), (8 - 3) * (8 - 4)
    expected = math.expm1(0.01 * shared) / math.expm1(0.01 * 64)
    covariance = squares.both_bare(5, math.atan2(4, 3)) - squares.bare**2
    assert covariance / (squares.bare * squares.covered) == pytest.approx(expected)


@pytest.mark.parametrize("ellipses", [True, False])
def test_contacts_match_points_along_the_outlines(ellipses, rng):
    def grains():
        x, y, radius, turn, aspect = rng.uniform([0, 0, 0.5, 0, 0.1], [5, 5, 3, 7, 1], (300, 5)).T
        return np.array([x, y, radius, np.cos(turn), np.sin(turn), aspect])

    def outline(grain):
        unit = np.exp(2j * np.pi * np.arange(2000) / 2000)
        unit = unit if ellipses else unit / np.maximum(abs(unit.real), abs(unit.imag))
        x, y, radius, cos, sin, aspect = grain
        edge = x + 1j * y + radius * (cos + 1j * sin) * (unit.real + 1j * aspect * unit.imag)
        return edge.real, edge.imag

    first, second = grains(), grains()
    expected = [
        inside(a, *outline(b), ellipses).any() or inside(b, *outline(a), ellipses).any()
        for a, b in zip(first.T, second.T, strict=True)
    ]
    assert 60 < sum(expected) < 240
    assert meet(first, second, ellipses=ellipses).tolist() == expected


@each_shape
def test_isolation_matches_theory_at_two_intensities(keys, rng):
    model = sampler("bomb_positions", keys | {"intensity": 0.01})
    (batches,) = measured(model, [Neighbours(margin=8)], (200, 200), rng, batches=20)
    fewer = model.model_copy(update={"intensity": 0.004})
    exact = [Coverage.of(each).isolation for each in (fewer, model)]
    assert_agrees(contacts.isolation(batches, [0.4, 1]), exact, precision=0.015)


@pytest.mark.parametrize("orientation", ["upright", "isotropic", 70, [10, 45]])
def test_the_bombs_that_meet_a_figure_are_poisson(orientation, rng):
    keys = SHAPES["random rectangles"] | {"orientation": orientation, "intensity": 0.01}
    model, probe = sampler("bomb_positions", keys), Probes(radius=8, aspect=0.125, angle=90)
    (batches,) = measured(model, [probe], (300, 300), rng, batches=20)
    bombs = Coverage.of(model)
    mean = bombs.meeting_figure(8, 0.125, math.pi / 2)
    assert_agrees(contacts.mean(batches), mean, precision=0.03)
    assert_agrees(contacts.dispersion(batches), 1, precision=0.03)
    assert_agrees(
        contacts.shares(batches)[:5], scipy.stats.poisson.pmf(range(5), mean), precision=0.01
    )


def test_theorem_1_has_its_closed_forms():
    def mean(orientation, spread=0, **keys):
        law = {"orientation": orientation, "orientation_spread": spread, "intensity": 1}
        return Coverage.of(sampler("bomb_positions", law | keys))

    segments = mean(70, shape="segment", radius=3, thickness=0)
    assert segments.neighbours(3, math.radians(100)) == pytest.approx(36 * math.sin(math.pi / 6))
    ellipses = SHAPES["ellipses"]
    assert mean(40, **ellipses).neighbours(6, math.radians(40)) == pytest.approx(4 * math.pi * 10.8)
    nearly_isotropic = mean(40, 90, **ellipses).isolation
    assert math.log(nearly_isotropic) == pytest.approx(
        math.log(mean("isotropic", **ellipses).isolation), rel=0.001
    )


def test_angles_follow_their_law_and_set_the_direction_of_the_covariance(rng):
    model = sampler("bomb_positions", SHAPES["leaning ellipses"] | {"intensity": 0.2})
    cos, sin = model.sample((200, 200), rng)["grains"][3:5]
    turns = [(cos + 1j * sin) ** k for k in (1, 2, 4)]
    law = np.exp(1j * np.outer([1, 2, 4], np.radians([20, 100]))) @ [0.75, 0.25]
    law *= np.exp(-((np.array([1, 2, 4]) * math.radians(15)) ** 2) / 2)
    assert np.abs(np.mean(turns, axis=1) - law).max() < 0.03

    model = sampler("bomb_mask", SHAPES["leaning ellipses"])
    bare = np.array([~model.sample((150, 150), rng)["image"].astype(bool) for _ in range(30)])
    both = [bare[:, 2:, 2:] & bare[:, :-2, :-2], bare[:, 2:, :-2] & bare[:, :-2, 2:]]
    gap = mean_of((both[0] * 1.0 - both[1]).mean(axis=(1, 2)))
    down, up = (Coverage.of(model).both_bare(8**0.5, k * math.pi / 4) for k in (1, -1))
    assert down - up > 0.015
    assert_agrees(gap, down - up, precision=0.001)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"orientation": [0, 90], "orientation_weights": [1]}, "1 entries for 2 orientations"),
        ({"orientation_spread": 10}, "needs an angle"),
        ({"orientation": "sideways"}, "isotropic"),
    ],
)
def test_a_law_of_orientations_that_makes_no_sense_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        catalog.model("bombing", keys)


def test_supersampling_averages_the_finer_image():
    def image(size, **keys):
        model = catalog.model("bombing", TWO_COLOURS | {"shape": "square"} | keys)
        return model.sample(size, np.random.default_rng(2), labels=True)

    coarse, fine = image((20, 30), radius=2, supersample=3), image((60, 90), radius=6)
    assert coarse["image"] == pytest.approx(fine["image"].reshape(20, 3, 30, 3).mean(axis=(1, 3)))
    assert np.array_equal(coarse["labels"], fine["labels"][1::3, 1::3])


@pytest.mark.parametrize(
    ("keys", "grey"),
    [
        ({"coverage": 0}, 20),
        ({"shape": "segment", "thickness": 0, "intensity": 0.1}, 20),
        ({"intensity": 1e5}, 50),
    ],
)
def test_bare_and_fully_covered_ground(keys, grey, rng):
    model = catalog.model("bombing", keys | {"variances": 0, "ground_variance": 0})
    assert (model.sample(model.frame(40), rng)["image"] == grey).all()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"radius_max": 3}, "radius_max=3"),
        ({"coverage": None}, "intensity or coverage"),
        ({"coverage": 1}, r"model\.coverage"),
        ({"shape": "segment", "thickness": 0}, "cover nothing"),
        ({"shape": "segment", "thickness": 15}, "thickness=15"),
        ({"radius": 1e-5}, "bombs is past the limit"),
    ],
)
def test_bad_parameters_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        catalog.model("bombing", keys).frame(64)


def test_contacts_refuse_what_they_cannot_count(rng):
    with pytest.raises(InputError, match="bomb_positions"):
        Neighbours(margin=9).measure({"image": np.ones((9, 9))})
    with pytest.raises(InputError, match="margin=5"):
        Neighbours(margin=5).measure(sampler("bomb_positions", {}).sample((99, 99), rng))
    empty = sampler("bomb_positions", {"coverage": 0}).sample((20, 20), rng)
    assert Probes(radius=3, aspect=1, angle=0).measure(empty)["counts"][0] == 4
