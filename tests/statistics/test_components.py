"""Components of images, their theory for bombing, and the fits of Ahuja and Rosenfeld's Sec. VI."""

import numpy as np
import pytest
from skimage.measure import euler_number

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.parameters import from_spec
from leafmosaic.papers.ahuja import mosaic_fits as mosaics
from leafmosaic.statistics.components import deviation, run_width
from leafmosaic.statistics.registry import estimates
from leafmosaic.statistics.tiles import TextureTiles
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.components import (
    BlackCells,
    CoveredPixels,
    bomb_euler_number,
    predict_squares,
)
from leafmosaic.theory.coverage import Coverage

COMPONENTS = catalog.statistic("components")
TILES = TextureTiles(
    domain="values", gamma=1, tiles=3, margin=0.05, reach=32, connectivity=8, variogram_of="greys"
)
PICTURE = np.array([[1, 1, 1, 0, 0], [1, 0, 1, 0, 0], [1, 1, 1, 0, 0], [0, 0, 0, 1, 0]], bool)


def sampler(name, **keys):
    return from_spec(catalog.defaults("sampler", name) | keys, "model")


def agrees(estimate, expected):
    return abs(estimate.value - expected) <= 4 * estimate.error


def test_a_small_picture_by_hand():
    sums = COMPONENTS.measure({"image": PICTURE})
    expected = {"components": 1, "euler_number": 0, "area": 9, "border_pixels": 9, "changes": 13}
    assert {key: sums[key] for key in expected} == expected
    assert (
        catalog.statistic("components", connectivity=4).measure({"image": PICTURE})["components"]
        == 2
    )


@pytest.mark.parametrize("connectivity", [4, 8])
def test_the_euler_number_is_scikit_images(connectivity, rng):
    statistic = catalog.statistic("components", connectivity=connectivity)
    for p in (0, 0.3, 0.6, 1):
        image = rng.random((23, 31)) < p
        found = statistic.measure({"image": image})["euler_number"]
        assert found == euler_number(image, connectivity // 4)


def test_grey_images_and_colour_maps_give_the_same_figure(rng):
    grey = 20 + 30.0 * PICTURE + rng.normal(size=PICTURE.shape)
    expected = COMPONENTS.measure({"image": PICTURE})
    assert COMPONENTS.measure({"image": grey}) == expected
    assert COMPONENTS.measure({"image": -grey, "colours": 2 * PICTURE.astype(np.uint8)}) == expected


def test_masked_and_constant_images():
    grey = np.where(np.arange(5) == 4, np.nan, PICTURE)
    sums = COMPONENTS.measure({"image": grey})
    assert sums["area"] / sums["pixels"] == pytest.approx(9 / 16, abs=0.5 / 20)
    for value in (np.nan, 3.0):
        assert COMPONENTS.measure({"image": np.full((4, 4), value)})["components"] == 0


@pytest.mark.parametrize(
    "keys",
    [
        {"shape": "square", "radius": 2.5, "orientation": "upright", "coverage": 0.6},
        {"shape": "square", "radius": 3, "coverage": 0.3},
        {"shape": "disk", "radius": 2, "radius_max": 5, "coverage": 0.5},
        {"shape": "rectangle", "radius": 3.3, "orientation": "upright", "coverage": 0.7},
    ],
)
def test_bombs_on_pixels_agree_with_theory(keys, rng):
    """The image is so small that its border matters."""
    model, size = sampler("bomb_mask", **keys), (14, 60)
    batches = Batches.measure(COMPONENTS, (model.sample(size, rng) for _ in range(600)))
    found, theory = estimates(batches), CoveredPixels.of(Coverage.of(model))
    assert agrees(found["area_fraction"], theory.covered)
    assert agrees(found["perimeter"], theory.border_pixels_in(size))
    assert agrees(found["euler_number"], theory.euler_number_in(size))
    assert found["components"].value > found["euler_number"].value


def test_the_width_of_bombs_agrees_with_theory(rng):
    model = sampler("bomb_mask", shape="rectangle", radius=4, orientation="upright")
    batches = Batches.measure(COMPONENTS, (model.sample((90, 90), rng) for _ in range(100)))
    assert agrees(batches.estimate(run_width), CoveredPixels.of(Coverage.of(model)).width)


@pytest.mark.parametrize("size", [(30, 41), (2, 50), (1, 50)])
def test_grid_squares_agree_with_theory_and_with_bombing(size, rng):
    grid = sampler("grid_squares", side=3, depth=0.8)
    bombs = sampler(
        "bomb_mask", shape="square", radius=1.5, orientation="upright", intensity=0.8 / 9
    )
    found, other = (
        estimates(Batches.measure(COMPONENTS, (model.sample(size, rng) for _ in range(400))))
        for model in (grid, bombs)
    )
    expected = predict_squares(grid, size, {"components": COMPONENTS})
    assert len(expected) == 3 and all(agrees(found[key], expected[key]) for key in expected)
    assert agrees(found["components"] - other["components"], 0)


def test_table_two_s_perimeter_in_the_plane():
    assert CoveredPixels.squares(5, 1).border_density == pytest.approx(
        np.exp(-1) - np.exp(-49 / 25)
    )


def test_the_deviation_of_one_sample(rng):
    values = rng.normal(5, 2, 50)
    assert deviation(values.sum(), values @ values, 50) == pytest.approx(values.std())


def total(image, statistic=TILES):
    return {key: value.sum(axis=0) for key, value in statistic.measure({"image": image}).items()}


def test_tiles_count_each_component_of_the_smaller_phase_once():
    image = np.ones((60, 60))
    image[10:50, 10:13] = image[30:33, 20:55] = image[0:20, 40:43] = 0  # the last is cut by the top
    sums = total(image)
    assert (sums["components"], sums["area"]) == (2, 40 * 3 + 35 * 3 + 17 * 3)


def candidate(name):
    """Sparse figures have few holes, so the Euler number stands in for the simulated count."""
    p = np.linspace(0.01, 0.3, 30)
    if name == "square":
        return mosaics.SquareCandidate(name, p, p * bomb_euler_number(p))
    return mosaics.CellCandidate(name, p, BlackCells(name).euler_number(p))


@pytest.mark.parametrize("name", ["hexagonal", "voronoi", "square"])
def test_both_fits_recover_a_mosaic(name, rng):
    if name == "square":
        keys = {"shape": "square", "radius": 7, "orientation": "upright", "coverage": 0.15}
        image = sampler("bomb_mask", **keys).sample((1000, 1000), rng)["image"]
    else:
        keys = {"probabilities": [0.85, 0.15], "means": [0, 1], "variances": 0}
        keys[CELLS[name].key] = CELLS[name].scale_for_area(14**2)
        image = catalog.model(name, keys).sample((1000, 1000), rng)["image"]
    sums = total(image)
    fit = mosaics.fit_variogram(candidate(name), TILES.lags, sums)
    assert fit.length == pytest.approx(14, rel=0.06) and fit.misfit < 0.02
    assert fit.width == pytest.approx(run_width(sums), rel=0.06)
    match = mosaics.match_components(candidate(name), sums)
    assert match.length == pytest.approx(14, rel=0.08)
    assert abs(match.perimeter_error) < 0.05
    assert (1 + match.area_error) * (1 + match.perimeter_error) ** 2 == pytest.approx(1)


def test_the_variogram_of_the_figure_is_that_of_the_thresholded_image(rng):
    figure = rng.random((50, 50)) < 0.3
    of_figure = TILES.model_copy(update={"variogram_of": "figure"})
    greys = 9 * figure + rng.random(figure.shape)
    assert total(greys, of_figure)["halves"] == pytest.approx(total(figure * 1.0)["halves"])


def test_a_texture_without_a_figure_has_no_fit():
    sums = total(np.ones((40, 40)))
    assert np.isnan(mosaics.fit_variogram(candidate("voronoi"), TILES.lags, sums).length)
    assert np.isnan(mosaics.match_components(candidate("voronoi"), sums).length)
