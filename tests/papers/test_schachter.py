"""Schachter and Ahuja's tests, which must fail on their controls."""

import numpy as np
import pytest
from small_items import item_of, result_of, samples

from leafmosaic.papers import claims


def far_from_controls(row, expected):
    """The model's gap is within its interval twice over, and every control's is wider."""
    assert abs(row["value"] - expected) < row["high"] - row["low"]
    return [
        name for name, (_, low, high, _) in row["controls"].items() if not low < expected < high
    ]


@pytest.mark.parametrize(
    ("name", "claim", "controls"),
    [
        ("counting", "counting.disks", {"covered_area", "components"}),
        ("counting", "counting.poisson_centres", {"neyman_scott", "matern"}),
        ("random_mosaic", "random_mosaic.direction", {"upright_squares"}),
        ("random_mosaic", "random_mosaic.mingling", {"level_sets"}),
        ("random_mosaic", "random_mosaic.markov", {"voronoi", "delaunay"}),
        ("transitions", "transitions.lumpable", {"voronoi", "hexagonal", "checkerboard"}),
    ],
)
def test_a_contrast_is_zero_for_the_model_and_not_for_its_controls(name, claim, controls):
    row = result_of(f"schachter/{name}")["claims"][f"schachter.{claim}"]
    assert controls <= set(far_from_controls(row, 0))


def test_vector_colours_tell_correlated_noise_from_white():
    result = result_of("schachter/vectors")
    for row in result["claims"].values():
        assert abs(row["value"] - float(row["printed"])) < row["high"] - row["low"], row["id"]
    controls = result["claims"]["schachter.vectors.difference.region"]["controls"]
    assert controls["white_noise"][-1] == controls["independent_channels"][-1] == claims.DIFFERS
    assert all(axes.has_data() for axes in item_of("schachter/vectors").plot(result).axes)


def test_the_edges_that_fig_3_draws_are_those_of_its_picture():
    (sample,) = samples("fig3_voronoi")
    start, end = (sample["edges"] @ [[1, 0], [1j, 0], [0, 1], [0, 1j]]).T
    middle, across = (start + end) / 2, 1.5j * (end - start) / abs(end - start)
    ends = np.array([middle + across, middle - across])[:, abs(end - start) > 8]
    one, other = sample["labels"][
        ends.imag.astype(int).clip(0, 128), ends.real.astype(int).clip(0, 128)
    ]
    assert len(one) > 40
    assert (one != other).mean() > 0.95
