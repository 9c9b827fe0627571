import numpy as np
import pytest

from leafmosaic.statistics.bivariate import Bivariate
from leafmosaic.statistics.crop_pairs import CropPairs
from leafmosaic.statistics.crops import features, of_crop, series, trends

GRID = {"domain": "values", "lags": [1, 4], "width": 0.25, "limit": 6}


def test_crop_pairs_are_those_of_each_crop_less_its_mean():
    crops = np.random.default_rng(0).normal(size=(3, 16, 16)).astype(np.float32)
    image = np.hstack([crop + 2 * k for k, crop in enumerate(crops)])
    found = CropPairs(**GRID, remove_mean=True, side=16, most=6).measure({"image": image})
    plain = Bivariate(**GRID, remove_mean=False)
    wanted = sum(plain.measure({"image": crop - crop.mean()})["counts"] for crop in crops)
    assert np.array_equal(found["counts"], wanted)


def test_the_trend_of_white_noise_is_that_of_block_means():
    sums = of_crop(np.random.default_rng(0).normal(size=(512, 512)))
    found = dict(zip(series(sums), trends(sums), strict=True))
    assert found["spread.std_rows"] == pytest.approx(-np.log(16), abs=0.1)
    assert found["distant.std_rows"] == pytest.approx(0, abs=0.02)
    assert (len(features(sums)), len(found)) == (76, 20)
