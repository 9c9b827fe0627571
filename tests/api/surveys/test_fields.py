"""Signals, volumes, the histograms of images, and intervals that stay possible."""

from functools import reduce

import numpy as np
import pytest
import tifffile

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.api.measuring import measure_images, measure_signals, measure_volumes
from leafmosaic.statistics import blocks
from leafmosaic.theory.colours import smoothed


def binomial(weights, steps):
    weights = np.asarray(weights) / np.mean(weights)
    return reduce(np.kron, [weights] * steps), [-np.log2(np.mean(weights**q)) for q in (2, 3)]


def taus(found):
    return [float(found[key].value) for key in ("tau2", "tau3")]


def test_a_signal_has_its_exact_exponents_in_any_file(tmp_path):
    signal, exact = binomial([0.7, 1.3], 10)
    np.save(tmp_path / "stack.npy", [signal, 2 * signal])
    lines = ["Rain (mm)", *(f"{value:.8f}".replace(".", ",") for value in signal)]
    (tmp_path / "column.csv").write_text("\n".join(lines))
    for source in (signal, signal[:, None], list(signal), *tmp_path.iterdir()):
        assert taus(measure_signals(source)) == pytest.approx(exact, abs=1e-5)
    assert taus(measure_signals(np.log(signal))) == pytest.approx(exact, abs=1e-5)
    assert measure_signals(tmp_path).read.images == 3


@pytest.mark.parametrize("steps", [4, 5])
def test_a_volume_is_one_sample_even_if_small_or_dark_in_places(steps, tmp_path):
    volume, exact = binomial(np.arange(8).reshape(2, 2, 2), steps)
    found = measure_volumes(volume)
    assert (found.read.images, "is small" in found.notes[0]) == (1, steps == 4)
    assert taus(found) == pytest.approx(exact, abs=1e-5)
    tifffile.imwrite(tmp_path / "v.tif", volume.astype(np.float32))
    assert taus(measure_volumes(tmp_path / "v.tif")) == taus(found)


def test_a_random_walk_has_its_spectrum(rng):
    found = measure_signals(rng.normal(size=(8, 4096)).cumsum(axis=1), statistics="spectrum")
    assert list(found) == ["spectrum_slope"]
    assert found["spectrum_slope"].value == pytest.approx(-1.95, abs=0.06)


def test_wrong_shapes_and_columns_are_named(tmp_path, rng):
    (tmp_path / "two.csv").write_text("time,value\n" + "1,5\n" * 20)
    for measure, source, cause in [
        (measure_volumes, rng.random((32, 32)), "a volume is 3-D"),
        (measure_signals, rng.random((500, 2)), "at least 16"),
        (measure_signals, np.ones(64), "constant"),
        (measure_signals, tmp_path / "two.csv", "several columns"),
    ]:
        with pytest.raises(InputError, match=cause):
            measure(source)


@pytest.mark.parametrize(("offset", "unit"), [(0, 1), (-3000, 10), (1e-3, 1e-5)])
def test_histograms_follow_all_the_images(offset, unit, rng):
    images = [(offset + unit * k * rng.normal(size=(40, 50))).astype("f4") for k in (1, 9, 3)]
    images[1][rng.random((40, 50)) < 0.1] = np.nan
    found = measure_images(images, statistics="cooccurrence").curves["cooccurrence"]
    ends = [np.stack([x[:-5].ravel(), x[5:].ravel()]) for i in images for x in (i, i.T)]
    pairs = np.hstack(ends)
    pairs = pairs[:, np.isfinite(pairs).all(axis=0)]
    a, b = np.hstack([pairs, pairs[::-1]])
    assert 32 <= len(found["edges"]) - 1 <= 64
    joint = np.histogram2d(a, b, found["edges"])[0] / len(a)
    np.testing.assert_allclose(found["matrix"].value, joint, atol=1e-12)
    steps = np.histogram(b - a, found["difference_edges"])[0] / len(a)
    np.testing.assert_allclose(found["difference"].value, steps, atol=1e-12)


def test_no_interval_of_two_unlike_images_is_impossible(rng):
    found = measure_images(
        [rng.normal(size=(64, 64)) / 9, rng.laplace(size=(64, 64)).cumsum(0) / 9]
    )
    assert found["variance"].margin > found["variance"].value
    for name in ("variance", "std_1", "alpha", "components", "perimeter", "area_fraction"):
        assert 0 < found[name].low < found[name].value < found[name].high, name
    assert found["kurtosis_1"].low > 1
    assert found["tau2"].high <= 0
    assert found["area_fraction"].high < 1
    assert (found.curves["spectrum"]["power"].low >= 0).all()
    assert (found.curves["boxes"]["tau"][2:].high <= 0).all()


def test_a_bounded_interval_holds_that_of_the_logarithm():
    plain = Estimate(np.ones(50), np.geomspace(0.01, 20))
    bounded, near = plain.within(0), plain.margin < 0.5
    assert np.array_equal(bounded.low[near], plain.low[near])
    assert bounded.high == pytest.approx(np.where(plain.margin > 3, np.inf, np.exp(plain.margin)))
    assert (bounded.low >= 0).all()
    assert (bounded.low <= np.exp(-plain.margin)).all()


@pytest.mark.parametrize("offset", [0, 3000])
def test_colours_have_their_known_statistics_under_a_mask(offset, rng):
    covariance = np.array([[4, 2, 0], [2, 4, 0], [0, 0, 1]])
    images = rng.multivariate_normal(np.full(3, offset), covariance, (4, 96, 96))
    images[rng.random(images.shape[:3]) < 0.2, 1] = np.nan
    images[:, :30, :40] = np.nan
    curves = measure_images(images, statistics="vector_needles").curves["vector_needles"]
    assert curves["products"].value[0] == pytest.approx(2 * covariance, abs=0.2)
    probes, window = curves["colours"] - offset, curves["window"]
    assert probes[-1] == pytest.approx([12**0.5, 12**0.5, 0], abs=0.15)

    def law(spread, at):
        return smoothed(np.ones(1), np.zeros((1, 3)), spread[None], at, window)

    near = law(covariance, probes)
    assert curves["near_colour"].value == pytest.approx(near, abs=0.005)
    assert curves["near_both"].value == pytest.approx(np.outer(near, near), abs=0.002)
    apart = law(2 * covariance, probes - probes[0])
    assert curves["near_difference"].value == pytest.approx(apart, abs=0.004)


def test_integer_colours_run_from_0_to_1_and_strips_change_nothing(rng, monkeypatch):
    def numbers(image):
        curves = measure_images(image, statistics="vector_needles").curves["vector_needles"]
        return np.concatenate([curves[key].value.ravel() for key in ("near_both", "mean_square")])

    image = rng.integers(256, size=(20, 60, 3)).astype(np.uint8)
    whole = numbers(image)
    assert numbers(image / 255) == pytest.approx(whole, rel=1e-4, nan_ok=True)
    monkeypatch.setattr(blocks, "STRIP", 1200)
    assert numbers(image) == pytest.approx(whole, rel=1e-4, nan_ok=True)
