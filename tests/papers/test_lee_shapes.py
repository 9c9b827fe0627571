"""The tests of Lee's peak and of the Haar contours, on images whose answers are known."""

import numpy as np
import pytest
import scipy
from small_items import config, ensemble, item_of

import leafmosaic as lm
from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic.models.camera import Camera
from leafmosaic.papers import claims, index
from leafmosaic.papers.item import Ensemble
from leafmosaic.papers.lee import equal_lambda
from leafmosaic.statistics import haar
from leafmosaic.statistics.haar import SmoothHaar


def measured(statistic, images):
    return Batches.measure(statistic, [{"image": each} for each in images])


@pytest.fixture(scope="module")
def others():
    wanted = index.items()["lee/occlusion"]["measure"]
    return {key: ensemble(key, names) for key, names in wanted.items() if key != "natural"}


@pytest.mark.parametrize(
    ("model", "keys", "verdicts"),
    [
        ("dead_leaves", {"grey": "laplace", "r_min": 0.5, "supersample": 4}, {"reproduced"}),
        ("additive", {"depth": 2, "r_min": 0.5}, {"differs"}),
        ("additive", {"depth": 1, "shape": "square", "grey": "laplace"}, {"differs"}),
        ("additive", {"depth": 0.5, "grey": "uniform"}, {"differs", "needs-data"}),
    ],
)
def test_only_opaque_leaves_have_the_peak(others, model, keys, verdicts):
    images = lm.sample(model, 384, count=16, rng=0, **keys)
    sums = {key: measured(config().statistic(key), images) for key in ("derivative", "contrast")}
    findings = item_of("lee/occlusion").fit(others | {"natural": Ensemble(None, (), 16, sums)})
    key = "lee.occlusion.batches.natural"
    claim = claims.expand(index.items()["lee/occlusion"]["claims"])[key]
    assert claims.judge(key, claim, findings["findings"][key])["verdict"] in verdicts


def test_a_cusp_is_the_ridge_that_equal_neighbours_make(rng):
    image = rng.normal(size=(1000, 1000))
    statistic = catalog.statistic("haar", scale=1)
    assert abs(haar.cusp(statistic.measure({"image": image}))) < 0.05
    junctions = rng.random((500, 500)) < 0.1
    image[1::2, 1::2][junctions] = image[::2, 1::2][junctions]  # a01 = a11, so cH = cD
    assert haar.cusp(statistic.measure({"image": image})) > 0.3


def test_smooth_filters_are_haar_after_a_blur_that_stays_inside_the_image(rng):
    image = rng.laplace(size=(60, 80)).astype(np.float32)
    inside = scipy.ndimage.gaussian_filter(image, 1)[4:-4, 4:-4]
    wanted = catalog.statistic("haar", scale=1).measure({"image": inside})["moments"]
    found = SmoothHaar(domain="values", scale=1, blur=1).measure({"image": image})
    np.testing.assert_allclose(found["smooth_moments"], wanted, rtol=1e-4)


def test_pairs_agree_whatever_their_contrast_and_not_with_gaussian_ones(rng):
    def pairs(model, gain, **keys):
        images = gain * lm.sample(model, 96, count=30, rng=rng, **keys)
        return measured(catalog.statistic("bivariate", lags=[2], width=0.15, limit=12), images)

    leaves = {"grey": "laplace", "r_max": 16, "supersample": 4}
    model = pairs("dead_leaves", 1, **leaves)
    alike, unlike = (
        equal_lambda.shared(each, [2], model, np.array([0.5]))[2].value
        for each in (pairs("dead_leaves", 1.5, **leaves), pairs("gaussian", 1))
    )
    assert alike > 0.94 and unlike < 0.83


def test_a_camera_blurs_light_adds_noise_and_removes_the_mean(rng):
    edge = np.repeat([[0.0, 2.0]], 20, axis=1).repeat(9, axis=0)
    light = np.exp(Camera(blur=3).log_contrast(edge, rng)[4])
    risen = (light - light[0]) / (light[-1] - light[0])
    np.testing.assert_allclose(risen, scipy.special.ndtr((np.arange(40) - 19.5) / 3), atol=3e-3)
    noisy = Camera(noise=0.1).log_contrast(np.full((200, 200), 5.0), rng)
    assert abs(noisy.mean()) < 1e-5 and noisy.std() == pytest.approx(0.1, rel=0.02)
    assert len(np.unique(Camera(step=1).log_contrast(np.linspace(0, 3, 99), rng))) == 4
    cascade = catalog.model("cascade")
    taken = Camera().photograph(cascade, (32, 32), np.random.default_rng(1))
    logs = np.log(cascade.sample((32, 32), np.random.default_rng(1))["image"])
    np.testing.assert_allclose(taken["image"], logs - logs.mean(), atol=1e-5)
    assert "is_light" not in taken
