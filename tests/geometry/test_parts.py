import numpy as np
import pytest
import twin_parts
from agreement import assert_agrees, mean_of

from leafmosaic.geometry import parts

SHAPE, RADII, DIRECTION, STRETCH, ASPECT = (14, 21), (2.0, 5.0), 0.5, 2.5, 0.6


def filled(bare, key, layers=1.0, concavity=0.0, radii=RADII, rows=4000):
    """Row 0 is the parent, which shows where `bare`; row 1 is its neighbour."""
    plane = np.zeros(bare.size + parts.LANES, np.int32)[: bare.size].reshape(bare.shape)
    plane[~bare] = 1
    tree = parts.Tree.empty(rows)
    tree.links[0], tree.keys[0] = (-1, 0, 0, bare.shape[0], 0, bare.shape[1], bare.sum()), key
    forms = parts.outlines(np.array([DIRECTION]), np.array([STRETCH]), ASPECT)
    return plane, *parts.Fall(forms, *radii, layers, concavity, 1).onto(plane, tree, 1, 2)


def summary(labels):
    """Cover, in all and on the border, and the share of pairs on one part along each diagonal."""
    pairs = [(labels[2:, 2:], labels[:-2, :-2]), (labels[2:, :-2], labels[:-2, 2:])]
    border = np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]])
    same = [((a == b) & (a > 0)).mean() for a, b in pairs]
    return [(labels > 0).mean(), (border > 0).mean(), *same]


@pytest.mark.parametrize("concavity", [0.0, 0.6])
def test_parts_fall_as_their_twins_do(concavity):
    bare, rng = np.ones(SHAPE, bool), np.random.default_rng(0)
    ours = [summary(filled(bare, key, 0.8, concavity)[0]) for key in range(600)]
    keys = 0.8, RADII, ASPECT, concavity, DIRECTION, STRETCH
    twins = [summary(twin_parts.fall(bare, *keys, rng)) for _ in range(120)]
    assert_agrees(mean_of(ours) - mean_of(twins), 0, precision=0.02)


def test_a_large_parent_is_covered_as_long_as_parts_fall():
    plane, _, _ = filled(np.ones((300, 300), bool), 1, 0.7, radii=(0.8, 1.5), rows=40_000)
    assert (plane == 0).mean() == pytest.approx(np.exp(-0.7), abs=0.012)


def test_parts_keep_to_their_parent_and_know_their_bounds():
    bare = np.random.default_rng(0).random((50, 70)) < 0.7
    plane, tree, used = filled(bare, 5, 2.0, 0.3, radii=(3.0, 20.0))
    assert ((plane == 1) == ~bare).all()
    assert used > 20
    assert tree.links[0, parts.BARE] == (plane == 0).sum() > 0
    for part in range(2, used):
        rows, columns = np.nonzero(plane == part)
        bounds = [rows.min(), rows.max() + 1, columns.min(), columns.max() + 1]
        assert tree.links[part].tolist() == [0, 0, *bounds, len(rows)]
        assert np.abs(tree.ramps[part] @ [rows * 0 + 1, columns + 0.5, rows + 0.5]).max() < 1.0001


def test_more_layers_only_add_parts_behind():
    fewer, more = (filled(np.ones(SHAPE, bool), 3, layers)[0] for layers in (0.5, 1.5))
    assert (more[fewer > 0] == fewer[fewer > 0]).all()
    assert (more > 0).sum() > (fewer > 0).sum() > 0


def test_a_short_tree_grows_and_holds_the_same_parts():
    (plane, tree, used), (roomy, same, _) = (
        filled(np.ones((200, 200), bool), 0, rows=rows) for rows in (3, 4000)
    )
    assert 500 < used < 4000 - 64
    np.testing.assert_array_equal(plane, roomy)
    for ours, theirs in zip(tree, same, strict=True):
        np.testing.assert_array_equal(ours[2:used], theirs[2:used])


def test_the_fall_ends_once_the_parent_is_covered():
    plane, _, _ = filled(np.ones(SHAPE, bool), 3, layers=1e12)  # all of them would take years
    np.testing.assert_array_equal(plane, filled(np.ones(SHAPE, bool), 3, layers=30)[0])
    assert plane.all()


def test_the_expected_draws_are_the_centres_from_which_a_part_can_reach():
    """For disks of radius 2, and a parent whose box is 30 x 50."""
    fall = parts.Fall(parts.outlines(np.zeros(1), np.ones(1), 1), 2, 2.0001, 0.5, 0, 1)
    links = np.array([[-1, 0, 0, 30, 0, 50, 900], [0, 0, 0, 9, 0, 9, 0]])
    assert fall.expected_draws(links) == pytest.approx(0.5 * 34 * 54 / (4 * np.pi), rel=1e-3)
