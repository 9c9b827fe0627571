import json
import shlex
from contextlib import nullcontext

import numpy as np
import pytest
from PIL import Image

import leafmosaic
from leafmosaic import cli
from leafmosaic._shared.errors import InputError
from leafmosaic.api.fitting import fit_nested
from leafmosaic.inference.nested import fitting, target
from leafmosaic.io.intake import Intake

BRIEF = {"rounds": 1, "averaged": 1, "round_images": 9, "slope_images": 1, "check_images": 2}
SETTINGS = fitting.NestedSettings.with_defaults(BRIEF)


def photographs(count, **keys):
    return list(leafmosaic.sample("nested_leaves", 48, count=count, rng=1, **keys))


def read(images, encoding="auto", grey=False):
    return target.read(Intake(images, encoding), SETTINGS.crops, encoding, grey=grey)


def test_a_fit_finds_the_keys_that_made_the_images():
    keys = {name: key.model_dump() for name, key in SETTINGS.keys.items()}
    for name in keys.keys() - {"r_min", "cover", "stretch", "upright", "blur"}:
        keys[name]["grey"] = keys[name]["grey"] if "step" in name else None
    truth = {name: key["grey"] or 0 for name, key in keys.items()}
    truth["steps"] = [truth.pop(f"step_{k}") for k in range(1, 5)]
    truth |= {"blur": 0.8, "upright": -0.3, "r_min": 20}
    keys["r_min"]["grey"] = 20
    settings = BRIEF | {"rounds": 4, "round_images": 48, "slope_images": 10, "check_images": 48}
    fit = fit_nested(photographs(60, **truth), rng=0, keys=keys, **settings)
    assert fit.parameters["blur"] == pytest.approx(0.8, abs=0.15)  # from 0.4
    assert fit.parameters["upright"] < 0  # from 0.3
    assert fit.score < 2.5


def test_the_order_of_the_work_does_not_matter():
    found = read(photographs(4))

    def backwards(work, pieces):
        return nullcontext(map(work, reversed(list(pieces))))

    fits = fitting.fit(found, SETTINGS, 0), fitting.fit(found, SETTINGS, 0, backwards)
    assert np.array_equal(fits[0].model, fits[1].model, equal_nan=True)


def test_a_fixed_key_is_held_in_the_search_and_given_with_the_fit():
    keys = {name: SETTINGS.keys[name] for name in ("object_step", "blur")}
    flat = SETTINGS.model_copy(update={"keys": keys, "fixed": {"levels": 1}})
    fit = fitting.fit(read(photographs(4)), flat, 0)
    assert fit.parameters.keys() == {"object_step", "blur", "steps", "levels"}
    assert fit.parameters["levels"] == 1


def test_most_photographs_decide_between_grey_and_colour():
    coloured = [(255 * each).astype(np.uint8) for each in photographs(2, colours="builtin")]
    greys = [each[..., 0] for each in coloured]
    assert read([*coloured, greys[0]]).batches.samples == 2
    assert read([*coloured, greys[0]]).colour
    assert not read([coloured[0], *greys]).colour
    assert not read(coloured, grey=True).colour


def test_values_that_are_no_logarithms_are_refused():
    with pytest.raises(InputError, match="--encoding linear"):
        read([100 * image for image in photographs(4)], "log")


def test_the_command_prints_a_command_that_draws_its_fit(tmp_path, monkeypatch, capsys):
    folder = tmp_path / "my photos, $1"
    folder.mkdir()
    for k, image in enumerate(photographs(4, colours="builtin")):
        Image.fromarray((255 * image).astype(np.uint8)).save(folder / f"{k}.png")
    monkeypatch.setattr(fitting.NestedSettings, "with_defaults", lambda _: SETTINGS)
    monkeypatch.chdir(tmp_path)
    assert cli.main(["fit", str(folder), "--model", "nested_leaves", "--json", "--cores", "1"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record["colour"]
    assert record["statistics"]["distant.std_128_rows"]["photographs"] is None
    assert cli.main([*shlex.split(record["command"])[1:], "size=16", "--cores", "1"]) == 0
    assert np.asarray(Image.open("nested.png")).shape == (16, 16, 3)
