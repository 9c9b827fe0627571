"""Noise that is correlated within cells, bombs, colours or the whole image."""

import numpy as np
import pytest
from agreement import assert_agrees, mean_of, measured

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.geometry.patches import Noise
from leafmosaic.statistics.vectors import VectorNeedles
from leafmosaic.theory import mosaics
from leafmosaic.theory.colours import smoothed

RGB = {
    "probabilities": [0.3, 0.7],
    "means": [[0, 1, 2], [1, 0, 1]],
    "variances": [[[4, 3, -1], [3, 9, 0], [-1, 0, 1]], 2],
    "noise_length": 3,
}
LAGS = np.array([0, 1, 3, 6])


@pytest.mark.parametrize("power", [1, 2])
@pytest.mark.parametrize("side", [6, 40], ids=["factored", "transformed"])
def test_noise_is_correlated_within_a_region_and_not_across_its_border(side, power, rng):
    regions = np.repeat(np.arange(2 * 300), side)[:, None].repeat(side, axis=1)
    noise = Noise(2.5, power).within(regions, rng).reshape(300, 2 * side, side)
    for first, second, expected in [
        ((0, 0), (0, 0), 1),
        ((0, 0), (1, 2), np.exp(-((5**0.5 / 2.5) ** power))),
        ((side - 2, -1), (side - 1, -1), np.exp(-(0.4**power))),
        ((side - 1, 3), (side, 3), 0),
        ((0, 0), (side, 0), 0),
    ]:
        assert_agrees(mean_of(noise[:, *first] * noise[:, *second]), expected, precision=0.1)


@pytest.mark.parametrize("scope", ["region", "colour", "image"])
@pytest.mark.parametrize(
    ("name", "keys", "pairs"),
    [
        ("hexagonal", {"side": 3}, mosaics.pairs_in_cells),
        ("bombing", {"radius": 3, "ground": 1, "ground_variance": 3}, mosaics.pairs_on_bombs),
    ],
)
def test_the_covariance_of_vector_colours_matches_theory(name, keys, pairs, scope, rng):
    model = catalog.model(name, RGB | keys | {"noise_scope": scope})
    images = np.array([model.sample((32, 32), rng)["image"] for _ in range(40)], float)
    exact = pairs(model, LAGS)
    images -= exact.joint[0].sum(axis=1) @ model.palette().means
    products = [
        np.einsum("nyxa,nyxb->nab", images[:, :, : 32 - lag], images[:, :, lag:]) / 32 / (32 - lag)
        for lag in LAGS
    ]
    found = mean_of(np.stack(products, axis=1))
    assert_agrees(found, exact.covariance(model.palette()), precision=0.15)


def test_sweeps_have_the_theory_of_filtered_and_supersampled_noise(rng):
    keys = {"side": 4, "means": [0, 1, 2], "variances": [1, 4, 9], "noise_length": 2}
    sensor = {"noise_correlation": "gaussian", "supersample": 2, "mean_filter": 3}
    model = catalog.model("checkerboard", keys | sensor)
    images = np.array([model.sample((40, 40), rng)["image"] for _ in range(100)], float) - 1.01
    products = [(images[..., : 40 - lag] * images[..., lag:]).mean(axis=(1, 2)) for lag in LAGS]
    expected = mosaics.of_mosaic(model).along_row(LAGS.max())[LAGS]
    assert_agrees(mean_of(np.transpose(products)), expected, precision=0.04)


def test_the_noise_leaves_the_cells_and_their_colours_as_they_were():
    white, correlated = (
        catalog.model("voronoi", keys).sample((30, 50), np.random.default_rng(1), labels=True)
        for keys in ({}, {"noise_length": 4})
    )
    assert np.array_equal(white["colours"], correlated["colours"])
    assert np.array_equal(white["labels"], correlated["labels"])
    assert correlated["image"].dtype == np.float32


def test_noise_that_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="noise_length must be 0"):
        catalog.model("voronoi", {"colouring": "normal", "noise_length": 2})
    for name in ("voronoi", "bombing"):
        with pytest.raises(InputError, match=r"lower model\.noise_length"):
            catalog.model(name, {"noise_length": 1e6}).frame(64)


@pytest.mark.parametrize("scope", ["region", "image"])
def test_the_smoothed_laws_of_vector_colours_match_theory(scope, rng):
    model = catalog.model("hexagonal", RGB | {"side": 3, "noise_scope": scope})
    statistic = VectorNeedles(lags=[2], needle=2, line=[[0, 1, 2], [3, -1, 1]], probes=3, window=2)
    (batches,) = measured(model, [statistic], (48, 48), rng)
    weights, means, covariances = mosaics.pairs_in_cells(model, np.array(2)).mixture(
        model.palette()
    )
    probes = np.array([[*near, *far] for near in statistic.colours for far in statistic.colours])
    both = smoothed(weights, means, covariances, probes, 2).reshape(3, 3)
    assert_agrees(batches.ratio("cooccurrence", "needles"), both, precision=0.004)
    one = smoothed(weights, means[:, :3], covariances[:, :3, :3], statistic.colours, 2)
    assert_agrees(batches.ratio("histogram", "pixels"), one, precision=0.007)
