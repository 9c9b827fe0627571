"""Schachter's three conditions, on mosaics that meet them and on maps that break one each."""

import itertools

import numpy as np
import pytest

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic.statistics.random_mosaic import (
    NEEDLE,
    OFFSETS,
    Mingling,
    count_needles,
    random_mosaic,
)


def maps(name, count, size, rng, key="colours", **keys):
    model = catalog.model(name, keys)
    return [model.sample(size, rng, labels=True)[key].astype(int) for _ in range(count)]


def outcome(labels):
    statistic = Mingling.suited_to(labels[0])
    return random_mosaic(Batches.measure(statistic, [{"labels": each} for each in labels]))


def test_the_counts_are_those_of_a_loop_over_pixels(rng):
    colours = rng.integers(4, size=(13, 17)).astype(np.uint8)
    needles, unlike, triples = np.zeros(6), np.zeros(6), np.zeros((4, 4, 4))
    for y, x in itertools.product(range(13), range(17)):
        for k, (dy, dx) in enumerate(OFFSETS):
            if y + dy < 13 and 0 <= x + dx < 17 and 3 not in colours[[y, y + dy], [x, x + dx]]:
                needles[k] += 1
                unlike[k] += colours[y, x] != colours[y + dy, x + dx]
        for line in (colours[y, x::NEEDLE], colours[y::NEEDLE, x]):
            if len(line) >= 3:
                triples[*line[:3]] += 1
    found = count_needles(colours, 3)
    assert np.array_equal(found["needles"], needles)
    assert np.array_equal(found["unlike"], unlike)
    assert np.array_equal(found["triples"], triples[:3, :3, :3])


def test_poisson_lines_pass_and_give_back_their_intensity(rng):
    result = outcome(maps("poisson_line", 40, (128, 128), rng, intensity=0.06))
    assert set(result.conditions) == {"direction", "markov", "mingling"}
    assert result.failed == []
    assert result.intensity == pytest.approx(0.06, rel=0.1)


def test_single_maps_are_rejected_about_as_rarely_as_the_level_says(rng):
    results = [outcome([each]) for each in maps("poisson_line", 16, (96, 96), rng, intensity=0.08)]
    assert sum(bool(result.failed) for result in results) <= 3
    assert np.median([result.p for result in results if not result.obstacle]) > 0.2


def test_each_condition_catches_the_map_that_breaks_it(rng):
    lines = maps("poisson_line", 12, (256, 128), rng, intensity=0.04)
    assert "direction" in outcome([each[::2] for each in lines]).failed
    assert outcome(maps("voronoi", 1, (256, 256), rng, intensity=0.01)).failed == ["markov"]
    apart = [np.where(np.arange(128) < 64, each % 2, each % 2 + 2) for each in lines]
    assert "mingling" in outcome(apart).failed


def test_objects_are_coloured_at_random_and_large_cells_take_a_long_needle(rng):
    result = outcome(maps("hexagonal", 1, (600, 600), rng, key="labels", side=25))
    assert "markov" in result.failed
    assert "mingling" not in result.conditions
    assert result.needle == 20


def test_the_names_of_classes_and_a_masked_margin_change_nothing(rng):
    plain = maps("voronoi", 10, (80, 80), rng, intensity=0.01)
    renamed = [np.pad(np.array([700, 3, 10**9])[each], 16, constant_values=-1) for each in plain]
    assert outcome(renamed).p == pytest.approx(outcome(plain).p)


@pytest.mark.parametrize(
    ("labels", "words"),
    [
        (np.zeros((64, 64), int), "one colour"),
        (np.full((64, 64), -1), "one colour"),
        (np.arange(4).reshape(2, 2), "too small"),
        (np.random.default_rng(0).integers(3, size=(64, 64)), "patches are too small"),
        (np.tile(np.arange(64) // 32, (64, 1)), "not tested"),
    ],
)
def test_a_map_that_cannot_be_tested_says_why(labels, words):
    result = outcome([labels])
    assert words in str(result)
    assert np.isnan(result.p)
