"""Schachter and Ahuja's tests, which must fail on their controls."""

from itertools import accumulate, compress, groupby, pairwise

import numpy as np
import pytest
from small_items import config, data_of, item_of, result_of, samples

from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic.papers import claims, conclusions
from leafmosaic.statistics.adjacent import AdjacentSizes, correlation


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


@pytest.mark.parametrize("size", ["width", "area"])
def test_adjacent_sizes_agree_with_a_walk_along_each_row(size):
    labels, margin, pairs = samples("cells_voronoi")[0]["labels"], 10, []
    for row in labels[margin:-margin]:
        runs = [(label, len(list(run))) for label, run in groupby(row)]
        sizes = [min(n, margin) if size == "width" else (labels == k).sum() for k, n in runs]
        ends = accumulate(n for _, n in runs[:-1])
        inner = (margin <= end <= len(row) - margin for end in ends)
        pairs += compress(pairwise(sizes), inner)
    batches = Batches.measure(AdjacentSizes(margin=margin), [{"labels": labels}])
    found = correlation(batches, size)
    assert found.value == pytest.approx(np.corrcoef(np.log(pairs).T)[0, 1])


def test_adjacent_sizes_of_a_small_map_are_undefined_and_need_labels():
    statistic = AdjacentSizes(margin=24)
    batches = Batches.measure(statistic, [{"labels": np.arange(64).reshape(8, 8)}] * 2)
    assert np.isnan(correlation(batches, "area").value)
    with pytest.raises(InputError, match="needs a label map"):
        statistic.measure({"image": np.zeros((8, 8))})


def test_adjacent_areas_count_against_independence_and_widths_do_not():
    rows = result_of("schachter/adjacent")["claims"]
    width, area = (rows[f"schachter.adjacent.independent.{size}"] for size in ("width", "area"))
    assert "voronoi" in far_from_controls(width, 0)
    assert conclusions.standing(area) == conclusions.AGAINST


@pytest.mark.parametrize(("name", "axes"), [("chains", (0, 1)), ("chains_in_rows", (1,))])
def test_chains_stay_in_a_cell_as_poisson_lines_do(name, axes):
    model = config().simulation(name).sampler
    rng = np.random.default_rng(0)
    for axis in axes:
        labels = model.sample((50000, 2) if axis == 0 else (2, 50000), rng, labels=True)["labels"]
        lines = np.moveaxis(labels, axis, 0)
        for lag in (1, 5):
            exact = np.exp(-2 * model.intensity * lag)
            assert (lines[lag:] == lines[:-lag]).mean() == pytest.approx(exact, abs=0.015)


@pytest.mark.parametrize("theorem", ["theorem1", "theorem1.leaning", "theorem2"])
def test_a_long_figure_tells_each_theorem_from_its_rivals(theorem):
    result = item_of("schachter/theorems").fit(data_of("schachter/theorems"))
    mean = result["findings"][f"schachter.{theorem}.long_mean"]
    assert abs(mean.estimate.value - mean.expected) < 2 * mean.estimate.margin
    assert all(abs(rival.expected / mean.expected - 1) > 0.2 for rival in mean.controls.values())
