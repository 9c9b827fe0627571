"""Offsets, units, zeros and missing data in images, signals and volumes, and the notes on them."""

import json

import numpy as np
import pytest
from PIL import Image

from leafmosaic._shared.errors import InputError
from leafmosaic.api.measuring import measure_images, measure_signals, measure_volumes
from leafmosaic.cli import main

MEASURES = {1: measure_signals, 2: measure_images, 3: measure_volumes}
SHAPES = {1: (1024,), 2: (64, 64), 3: (32, 32, 32)}
BLIND_TO_OFFSETS = ["spectrum", "derivative", "variogram", "haar", "contrast"]

pytestmark = pytest.mark.filterwarnings("error")


def walk(rng, dimensions):
    """Whole numbers, so that adding an offset rounds nothing."""
    return rng.integers(-20, 21, SHAPES[dimensions]).cumsum(axis=-1)


def numbers(found):
    return {name: float(own.value) for name, own in found.items()}


def tau2(light):
    """Slowly, in double precision."""
    sides, light = np.array([4, 8, 16, 32]), light / light.mean()
    boxes = (light.reshape([m for n in light.shape for m in (n // s, s)]) for s in sides)
    squares = [np.mean(own.mean(tuple(range(1, own.ndim, 2))) ** 2) for own in boxes]
    return np.polyfit(np.log(sides), np.log(squares), 1)[0]


@pytest.mark.parametrize("dimensions", MEASURES)
@pytest.mark.parametrize("offset", [1e10, -1e14, 10**12, 2**62])
def test_an_offset_moves_only_the_mean(dimensions, offset, rng):
    values, measure = walk(rng, dimensions), MEASURES[dimensions]
    keys = {"statistics": BLIND_TO_OFFSETS + ["cooccurrence", "components"] * (dimensions == 2)}
    if dimensions == 2 and offset == 2**62:
        with pytest.raises(InputError, match="subtract the offset"):
            measure(values + offset, **keys)
        return
    plain, moved = (numbers(measure(own, **keys)) for own in (values * 1.0, values + offset))
    if dimensions == 2 and isinstance(offset, int):  # light, whose logarithm is values / offset
        moved = {k: v * offset ** (("std" in k) + 2 * (k == "variance")) for k, v in moved.items()}
        del plain["mean"], moved["mean"]
    else:
        assert moved.pop("mean") == pytest.approx(plain.pop("mean") + offset, rel=1e-15, abs=1e-4)
    rough = 0.03 if dimensions == 2 else 0  # other bins, and another threshold
    for name, value in plain.items():
        is_binned = name in ("components", "euler_number", "perimeter", "needle_correlation")
        near = pytest.approx(value, rel=1e-3 + rough * is_binned, abs=1e-3, nan_ok=True)
        assert moved[name] == near, name


@pytest.mark.parametrize("dimensions", [1, 2])
def test_light_with_an_offset_has_its_tau_and_its_logarithms(dimensions, rng):
    values, measure = walk(rng, dimensions), MEASURES[dimensions]
    light = 1e6 + values
    assert measure(light, statistics="boxes")["tau2"].value == pytest.approx(tau2(light), rel=1e-3)
    keys = {"statistics": ["covariance", "collapse"]}
    far, logs = measure(1e12 + values, **keys), measure(values * 1.0, **keys)
    assert far["collapse_distance"].value == pytest.approx(
        logs["collapse_distance"].value, abs=0.01
    )
    for name, curve in (("covariance", "covariance"), ("collapse", "variance")):
        own, known = (found.curves[name][curve].value for found in (far, logs))
        np.testing.assert_allclose(1e24 * own, known, rtol=1e-3)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_any_unit_gives_the_same_numbers_or_is_refused(dtype, rng):
    image = np.exp(walk(rng, 2) / 200)
    keys = {"statistics": [*BLIND_TO_OFFSETS, "boxes", "cooccurrence", "covariance", "collapse"]}
    plain = numbers(measure_images(image, **keys))
    for unit in (2.0**-50, 2.0**-30, 2.0**30, 2.0**50):
        found = numbers(measure_images((image * unit).astype(dtype), **keys))
        for name, value in plain.items():
            power = ("std" in name or name == "mean") + 2 * (name == "variance")
            assert found[name] / unit**power == pytest.approx(value, 2e-3, nan_ok=True), name
    plain = numbers(measure_signals(image))
    for unit in (1e-28, 1e28):
        assert numbers(measure_signals((image * unit).astype(dtype))) == pytest.approx(plain, 1e-4)
    for measure, units in [
        (measure_images, (1e-38, 1e-22, 1e22, 1e37)),
        (measure_signals, (1e-38, 1e37, *[1e-300, 1e300] * (dtype == "f8"))),
    ]:
        for unit in units:
            with pytest.raises(InputError, match="rescale"):
                measure((image * unit).astype(dtype))


@pytest.mark.parametrize("statistic", ["crops", "vector_needles"])
def test_a_statistic_that_cannot_take_an_offset_says_so(statistic, rng):
    with pytest.raises(InputError, match="subtract that offset"):
        measure_images(1e12 + walk(rng, 2), statistics=statistic)


def test_zeros_are_no_light(rng):
    rain = np.maximum(walk(rng, 2), 0) / 9
    found = measure_images(rain, statistics=["boxes", "covariance", "collapse"])
    assert found["tau2"].value == pytest.approx(tau2(rain), abs=1e-5)
    assert (found.read.values_as_light, found.read.masked_pixels) == (1, 0)
    assert f"leave out all {np.count_nonzero(rain == 0):,}" in found.notes[0]
    wet = found.curves["collapse"]["variance"].value[0]
    assert wet == pytest.approx(np.log(rain[rain > 0]).var(), rel=1e-4)


@pytest.mark.parametrize("level", [True, np.uint8(255), 0.5])
def test_a_binary_sample_has_the_covariance_and_the_tau_of_its_figure(level, rng):
    for dimensions in (2, 3):
        figure = walk(rng, dimensions) > 20
        found = MEASURES[dimensions](figure * level, statistics=["covariance", "boxes"])
        centred = figure - figure.mean()
        along, down = (
            centred[..., 1:] * centred[..., :-1],
            centred[..., 1:, :] * centred[..., :-1, :],
        )
        covariance = found.curves["covariance"]["covariance"].value[0]
        assert covariance == pytest.approx((along.mean() + down.mean()) / 2, abs=1e-5)
        assert found["tau2"].value == pytest.approx(tau2(figure), abs=1e-5)


@pytest.mark.parametrize("dimensions", [1, 2])
def test_a_set_is_read_in_one_way_whatever_its_order(dimensions, rng):
    signed, measure = walk(rng, dimensions) / 99, MEASURES[dimensions]
    arrays = [np.abs(signed) + 1, signed]
    known = measure(arrays, statistics="boxes", encoding="log")["tau2"].value
    for data in (arrays, arrays[::-1], np.array(arrays)):
        found = measure(data, statistics="boxes")
        assert found["tau2"].value == pytest.approx(known)
        assert (found.read.images, found.read.values_as_light) == (2, 0)
        assert "exp(values)" in found.notes[0]
    assert "Choose with --encoding" in measure(iter(arrays), statistics="boxes").notes[0]


@pytest.mark.parametrize("dimensions", [1, 3])
def test_blank_members_are_skipped_and_named(dimensions, rng):
    wet, measure = np.abs(walk(rng, dimensions)) + 1.0, MEASURES[dimensions]
    found = measure(np.array([0 * wet, wet, np.nan * wet]), statistics="boxes")
    assert (found.read.images, found.read.skipped_images) == (1, 2)
    assert found["tau2"].value == pytest.approx(tau2(wet), abs=1e-5)
    assert "array 0[0] (and 1 more) is constant" in found.notes[0]
    with pytest.raises(InputError, match="array 1 is constant"):
        measure([wet, 0 * wet])


@pytest.mark.parametrize(
    ("kind", "dtype", "fill"),
    [
        ("image", "f4", "-9999"),
        ("image", "f8", "-1"),
        ("image", "f4", "-3.4e38"),
        ("signal", "f4", "-99.9"),
        ("volume", "u2", "65535"),
    ],
)
def test_missing_data_are_suggested_and_masked(kind, dtype, fill, tmp_path, rng, capsys):
    dimensions = ["signal", "image", "volume"].index(kind) + 1
    values = np.abs(walk(rng, dimensions)) + 1.0
    hole = rng.random(values.shape) < 0.02
    np.save(path := tmp_path / "a.npy", np.where(hole, float(fill), values).astype(dtype))
    words = ["measure", str(path), "--kind", kind, "--statistic", "boxes", "--json"]
    main(words)
    assert f"use --ignore {float(fill):g}" in "".join(capsys.readouterr())
    assert main([*words, "--ignore", fill]) == 0
    found = json.loads(capsys.readouterr().out)
    known = MEASURES[dimensions](np.where(hole, np.nan, values), statistics="boxes")
    assert (found["masked_pixels"], found["tau2"]) == (hole.sum(), known["tau2"].value)
    assert "use --ignore" not in " ".join(found["notes"])


def test_the_commands_take_negative_values_and_refuse_them_for_other_kinds(tmp_path, capsys):
    np.save(path := tmp_path / "a.npy", np.array([[-1, -1, -1, 0, -5]] * 4))
    words = ["measure", str(path), "--ground", "-1", "--ignore", "-5", "--json"]
    assert main([*words, "--kind", "labels", "--statistic", "components"]) == 0
    assert json.loads(capsys.readouterr().out)["area_fraction"] == 0.25
    assert main(words) == 2
    assert "--ground is for --kind labels" in capsys.readouterr().err


def test_what_was_done_to_photographs_is_said_once_in_each_form(tmp_path, rng, capsys):
    pixels = rng.integers(1, 256, (20, 20, 4), dtype=np.uint8)
    pixels[0, :3, :3] = pixels[1, 0, 3] = 0
    image = Image.fromarray(pixels)
    image.getexif()[274] = 6
    for k in range(3):
        image.save(tmp_path / f"{k}.png", exif=image.getexif())
    (tmp_path / "photo.raw").touch()
    words = ["measure", str(tmp_path), "--statistic", "contrast"]
    assert main([*words, "--json"]) == 0
    notes = json.loads(capsys.readouterr().out)["notes"]
    assert notes == measure_images(tmp_path, statistics="contrast").notes
    said = ("photo.raw is skipped", "(and 2 more) is turned", "transparent", "sRGB", "guessed")
    for part, note in zip((*said, "luminance", "masked: 9", "are alike"), notes, strict=True):
        assert part in note
    assert main(words) == 0
    text = capsys.readouterr().out
    assert [text.count(note) for note in notes] == [1] * len(notes)
