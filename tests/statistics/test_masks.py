"""Masked pixels bias no statistic, and strips change no sum."""

from functools import cache

import numpy as np
import pytest

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic.statistics import (
    blocks,
    collapse,
    covariance,
    holes,
    needles,
    spectrum,
)
from leafmosaic.statistics import spectrum as periodograms
from leafmosaic.statistics.registry import estimates

SIDE, COUNT = 160, 10
IMAGE_STATISTICS = [
    *("derivative", "variogram", "spectrum", "boxes", "haar", "bivariate", "contrast"),
    *("components", "covariance", "collapse", "needles"),
]


def field(shape, exponent, rng):
    """Gaussian, with power f^-exponent above 1/48 cycles per pixel."""
    frequency = np.sqrt(sum(f**2 for f in np.ix_(*map(np.fft.fftfreq, shape))))
    gain = np.maximum(frequency, 1 / 48) ** (-exponent / 2)
    values = np.fft.ifftn(np.fft.fftn(rng.normal(size=shape)) * gain).real
    return (values / np.sqrt(np.mean(gain**2)) / 2).astype(np.float32)


def mask(kind, shape, rng):
    places = np.ix_(*(np.arange(side) / side for side in shape))

    def near(centre, radius):
        return sum((x - c) ** 2 for x, c in zip(places, centre, strict=True)) < radius**2

    if kind == "scattered":
        return rng.random(shape) < 0.08
    if kind == "large":
        return near(rng.random(len(shape)), 0.15) | near(rng.random(len(shape)), 0.15)
    return ~near([0.5] * len(shape), 0.45)


@cache
def scenes():
    """Fields with fine noise and with edges, so that no statistic is trivial."""
    rng = np.random.default_rng(0)
    smooth = [field((SIDE, SIDE), 3, rng) for _ in range(COUNT)]
    return [x + 0.4 * (x > 0) - 0.2 + field(x.shape, 0, rng) / 8 for x in smooth]


def measured(name, images, **values):
    return Batches.measure(catalog.statistic(name, **values), ({"image": i} for i in images))


def numbers(name, images):
    batches = measured(name, images, **({"lags": [2], "width": 0.2} if name == "bivariate" else {}))
    if name == "needles":
        return {"edge": needles.edge_value(batches), "r": needles.autocorrelation(batches)[:4]}
    if name == "variogram":
        return {"mean_square": batches.ratio("squares", "pairs")[:10]}
    if name == "collapse":
        return {key: collapse.curve(batches)[key][:4] for key in ("variance", "kurtosis")}
    if name == "covariance":
        return {"covariance": covariance.curve(batches)["covariance"][:4]}
    return estimates(batches)


@cache
def unmasked(name):
    return numbers(name, scenes())


@pytest.mark.parametrize("kind", ["scattered", "large", "surround"])
@pytest.mark.parametrize("name", IMAGE_STATISTICS)
def test_a_mask_moves_no_number_by_more_than_the_loss_of_data(name, kind):
    rng = np.random.default_rng(1)
    masks = [mask(kind, (SIDE, SIDE), rng) for _ in range(COUNT)]
    found = numbers(name, [np.where(m, np.nan, x) for m, x in zip(masks, scenes(), strict=True)])
    for key, whole in unmasked(name).items():
        own = found[key]
        if kind != "scattered" and key in (
            "components",
            "euler_number",
            "perimeter",
            "particle_area",
        ):
            own = own * (1 / (1 - np.mean(masks)))  # counts are of what is seen
        allowed = 2.5 * np.maximum(own.error, whole.error)
        assert np.all(abs(own.value - whole.value) <= allowed), key
        assert np.all(own.error < 6 * whole.error), key  # or the test above could not fail


@pytest.mark.parametrize("kind", ["scattered", "large", "surround"])
@pytest.mark.parametrize(("shape", "exponent"), [((8192,), 2), ((128, 128), 4), ((32, 32, 32), 3)])
def test_a_steep_spectrum_keeps_its_slope_and_height(shape, exponent, kind, rng):
    whole = [field(shape, exponent, rng) for _ in range(3)]
    masked = [np.where(mask(kind, shape, rng), np.nan, x) for x in whole]
    right, found = (spectrum.curve(measured("spectrum", images)) for images in (whole, masked))
    assert found["slope"].value == pytest.approx(right["slope"].value, abs=0.15)
    assert found["power"].value[-4:] == pytest.approx(right["power"].value[-4:], rel=0.12)


def test_white_noise_with_a_third_missing_keeps_its_block_statistics(rng):
    """Here the known pixels of a block say least about the others."""
    whole = [field((256, 256), 0, rng) for _ in range(4)]
    masked = [np.where(rng.random(x.shape) < 1 / 3, np.nan, x) for x in whole]
    right, found = (numbers("derivative", x) | numbers("boxes", x) for x in (whole, masked))
    for key in ("std_2", "std_4", "std_8", "kurtosis_4", "tau2", "tau3"):
        assert found[key].value == pytest.approx(right[key].value, rel=0.1), key
    assert spectrum.rings(measured("spectrum", masked).total)[1][-8:] == pytest.approx(1 / 4, 0.1)


def test_no_light_is_still_light(rng):
    light = np.where(mask("surround", (128, 128), rng), rng.integers(0, 2, (128, 128)), 200.0)
    sample = {"image": np.log(np.where(light > 0, light, np.nan)), "black": light == 0}
    found = estimates(Batches.measure(catalog.statistic("boxes"), [sample]))
    sides = [4, 8, 16, 32]
    squares = [np.mean(blocks.coarsen(light, side) ** 2) for side in sides]
    assert found["tau2"].value == pytest.approx(np.polyfit(*np.log([sides, squares]), 1)[0], 1e-4)


def test_logarithms_of_any_size_give_the_same_exponents():
    found = (numbers("boxes", [x + shift for x in scenes()])["tau2"].value for shift in (0, -300))
    assert next(found) == pytest.approx(next(found), rel=1e-3)


def test_scattered_holes_neither_cut_nor_pierce_a_figure(rng):
    y, x = np.indices((96, 96))
    disks = (np.hypot(x % 32 - 16, y % 32 - 16) < 10).astype(np.float32)
    found = numbers("components", [np.where(rng.random(x.shape) < 0.1, np.nan, disks)])
    assert (found["components"].value, found["euler_number"].value) == (9, 9)


def test_filling_continues_a_slope_and_leaves_known_pixels(rng):
    ramp = np.indices((40, 50), np.float32).sum(axis=0)
    masked = np.pad(rng.random((36, 46)) < 0.1, 2)
    filled = holes.fill(np.where(masked, np.nan, ramp), masked)
    assert np.array_equal(filled[~masked], ramp[~masked])
    assert abs(filled - ramp).max() < 0.05


@pytest.mark.parametrize("masked", [0, 0.1])
@pytest.mark.parametrize("name", IMAGE_STATISTICS)
def test_strips_change_no_sum_and_no_pixel(name, masked, rng, monkeypatch):
    image = np.where(rng.random((75, 101)) < masked, np.nan, scenes()[0][:75, :101])
    statistic, sample = catalog.statistic(name), {"image": image.copy()}
    whole = statistic.measure(sample)
    monkeypatch.setattr(blocks, "STRIP", 700)
    periodograms._rings.cache_clear()
    for key, sums in statistic.measure(sample).items():
        np.testing.assert_allclose(sums, whole[key], rtol=1e-4, atol=1e-6, err_msg=key)
    np.testing.assert_array_equal(sample["image"], image)
