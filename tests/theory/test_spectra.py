"""Spectra and pixel covariances against closed forms and plain sums."""

import numpy as np
import pytest
import scipy

from leafmosaic.theory import pixels, spectra

FREQUENCIES = np.geomspace(1 / 128, 1 / 2, 7)


def exponential(distance):
    return np.exp(-distance / 5)


def test_the_spectrum_of_an_exponential_covariance():
    exact = 2 * np.pi * 25 / (1 + (10 * np.pi * FREQUENCIES) ** 2) ** 1.5
    assert spectra.radial(exponential, FREQUENCIES) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("eta", [0.14, 0.5])
def test_the_spectrum_of_a_power_law_ignores_a_constant(eta):
    factor = np.pi ** (eta - 1) * scipy.special.gamma(1 - eta / 2) / scipy.special.gamma(eta / 2)
    found = spectra.radial(lambda x: x**-eta - 0.3, FREQUENCIES)
    assert found == pytest.approx(factor * FREQUENCIES ** (eta - 2), rel=1e-3)


def test_far_pixels_have_the_covariance_of_their_centres():
    whole = pixels.filtered(exponential, np.ones(4), 4, (24, 40))
    assert spectra.of_block_means(exponential, 4, (24, 40)) == pytest.approx(whole, abs=2e-4)
