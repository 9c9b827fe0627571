import numpy as np
import pytest
import scipy

from leafmosaic.statistics import pyramid_features as module
from leafmosaic.statistics.pyramid_features import UNITS, pyramid_features


def test_only_the_first_features_depend_on_units(rng):
    image = scipy.ndimage.gaussian_filter(rng.normal(size=(60, 75)), 1.5)
    image[5:9, 20:40] = np.nan
    plain, scaled = pyramid_features(image, 60), pyramid_features(40 * image + 1e6, 60)
    assert scaled[UNITS:] == pytest.approx(plain[UNITS:], abs=1e-4)
    assert scaled[:UNITS] == pytest.approx([40 * plain[0] + 1e6, plain[1] + np.log(40)])


def test_a_constant_image_has_no_features():
    assert pyramid_features(np.ones((40, 40)), 40) is None
    assert pyramid_features(np.full((40, 40), np.nan), 40) is None


def test_the_pyramid_is_that_of_plain_filters(rng):
    field, taps = rng.normal(size=(21, 26)), np.array([1, 3, 3, 1]) / 8
    filtered = scipy.signal.convolve2d(field, np.outer(taps, taps), "valid")
    assert module._halved(field) == pytest.approx(filtered[::2, ::2])
    blocks = field[:, :24].reshape(7, 3, 8, 3).mean(axis=(1, 3))
    assert module._block_means(field, 3) == pytest.approx(blocks)


def test_a_wave_has_its_power_at_its_period_and_direction():
    y, x = np.indices((96, 96))
    wave = np.sin(2 * np.pi * (x * np.cos(0.5) + y * np.sin(0.5)) / 8)
    bands, cosines, sines = np.split(module._power(wave, 96), [10, 15])
    assert np.argmax(bands) == 4  # two octaves below Nyquist's period of 2
    assert [cosines[2], sines[2]] == pytest.approx([np.cos(1), np.sin(1)], abs=0.01)


def test_the_edges_of_a_gaussian_field_have_the_features_of_theory(rng):
    field = scipy.ndimage.gaussian_filter(rng.normal(size=(400, 400)), 1.5, mode="wrap")
    found = module._edges(field / field.std(), np.ones_like(field), with_order=False)
    rayleigh, normal = np.log(np.pi / 4) / 2, np.log(2 / np.pi) / 2
    assert [found[k] for k in (0, 2, 4, 5, 6)] == pytest.approx(
        [rayleigh, normal, 0, 0, 0], abs=0.02
    )
