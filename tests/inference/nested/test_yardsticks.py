import numpy as np
import pytest

from leafmosaic.papers.beyond import denoiser as denoising
from leafmosaic.statistics import crops as statistics


def of(image):
    return statistics.features(statistics.Crops(side=256, most=6).measure({"image": image}))


def noise(*shape):
    return np.random.default_rng(0).standard_normal(shape)


@pytest.mark.parametrize("masked", [0, 0.001])
def test_white_noise_has_the_statistics_of_theory(masked):
    image = noise(512, 768) + 7
    image[np.random.default_rng(1).random(image.shape) < masked] = np.nan
    found = of(image)
    expected = {
        "spread.std_1_rows": np.log(2) / 2,
        "spread.std_4_columns": np.log(2 / 16) / 2,
        "shape.kurtosis_2_rows": np.log(3),
        "shape.peak_1_columns": np.log(np.pi / 2) / 2,
        "distant.std_128_rows": np.log(2) / 2,
        "haar.cousins_1": 0,
        "haar.diagonal_2": 0,
        "haar.brothers_across_1": 0,
        "clustering.covariance_4": 0,
        "pixel.std": 0,
        "pixel.skewness": 0,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=0.03)
    assert np.isfinite(list(found.values())).all()


def test_upright_stripes_and_patchy_contrast_are_seen():
    stripes = of(noise(1, 256) + 0.01 * noise(256, 256))
    assert stripes["spread.std_1_rows"] > stripes["spread.std_1_columns"] + 4
    assert stripes["patch.coherence_1"] > 0.99
    gains = np.kron([[1, 10], [10, 1]], np.ones((128, 128)))
    found = of(gains * noise(256, 256))["clustering.covariance_2"]
    assert found == pytest.approx(np.log(10) ** 2 / 4, rel=0.1)


def test_hue_is_measured_apart_from_brightness():
    grey = 0.5 + 0.1 * noise(128, 128, 1)
    found = of(grey + 0.02 * noise(128, 128)[::-1, :, None] * [1, 0, -1])
    assert found["hue.std_1_red_blue"] == pytest.approx(np.log(0.02 * 2**0.5), abs=0.03)
    assert found["spread.std_1_rows"] == pytest.approx(np.log(0.1 * 2**0.5), abs=0.03)
    assert found["hue.std_1_green"] < -10


def test_the_score_skips_only_what_the_photographs_lack():
    photographs, errors = np.array([1, 1, np.nan]), np.array([0.5, 1, 1])
    assert statistics.score(photographs, np.array([2, 3, 9]), errors) == 2
    assert np.isnan(statistics.score(photographs, np.array([2, np.nan, 9]), errors))


def test_the_denoiser_is_near_the_best_for_a_known_mixture():
    rng = np.random.default_rng(0)
    shapes = np.array([np.tile([1, -1, 0], 3), np.repeat([1, 0, -1], 3)], float)

    def patches(count, kinds):
        rows = shapes[rng.integers(kinds, size=count)] * rng.standard_normal((count, 1))
        return rows[:, None].astype(np.float32)

    clean = patches(4000, 2)
    noisy = clean + 0.3 * rng.standard_normal(clean.shape, np.float32)
    mixtures = [
        denoising.Mixture(np.ones(2) / 2, np.einsum("ki,kj->kij", shapes, shapes)),
        denoising.learn(patches(4000, 2), 4, 0.3, rng),
        denoising.learn(patches(4000, 1), 4, 0.3, rng),
    ]
    best, learned, wrong = (denoising.errors(m, [clean], [noisy], 0.3)[0] / 4000 for m in mixtures)
    assert best == pytest.approx(2 * 0.3**2, rel=0.1)  # the noise of the mean and of one shape
    assert learned == pytest.approx(best, rel=0.08)
    assert wrong > 5 * best


def test_masked_patches_are_dropped():
    image = np.ones((9, 8, 3))
    image[0] = np.nan
    (found,) = denoising.patches([image], 8, 100, np.random.default_rng(0))
    assert found.shape[1:] == (3, 64)
    assert 30 < len(found) < 70
