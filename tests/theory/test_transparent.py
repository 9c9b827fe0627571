"""The exact law of D for transparent disks, against simulation."""

import numpy as np
import pytest

import leafmosaic as lm
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.statistics import blocks
from leafmosaic.theory import transparent

WIDTHS = np.array([0.05, 0.4, 2])
UNIFORM = np.linspace(-1, 1, 200), np.full(200, 1 / 200)


@pytest.mark.parametrize(
    ("depth", "r_min", "exponent", "side"),
    [(1, 0.125, 3, 4), (2, 0.25, 3, 2), (2, 0.5, 2.6, 4), (4, 0.25, 3, 2)],
)
def test_the_shares_are_those_of_samples(depth, r_min, exponent, side):
    keys = {"depth": depth, "r_min": r_min, "r_max": 64, "exponent": exponent, "supersample": 8}
    images = lm.sample("additive", 128, count=60, rng=0, grey="uniform", **keys)
    steps = np.array([np.diff(blocks.coarsen(image, side)) for image in images])
    steps /= steps.std()
    found = [np.mean(abs(steps) < width) for width in WIDTHS]
    radii = PowerLaw(r_min, 64, exponent)
    (exact,) = transparent.shares_within(radii, *UNIFORM, side, [np.mean(steps**4)], WIDTHS)
    np.testing.assert_allclose(found, exact, rtol=0.05)
    if depth <= 2:  # deeper leaves are too near a Gaussian's share
        assert found[0] > 1.2 * 0.0399


def test_deep_leaves_are_gaussian():
    (exact,) = transparent.shares_within(PowerLaw(0.125, 2048, 3), *UNIFORM, 8, [3.001], WIDTHS)
    np.testing.assert_allclose(exact, [0.03988, 0.31084, 0.95450], rtol=2e-3)
