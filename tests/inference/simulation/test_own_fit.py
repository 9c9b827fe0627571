"""The fit of a user's own model, where the truth is known."""

import math

import numpy as np
import pydantic
import pytest
from own_models import Blobs, Spots

import leafmosaic as lm

TRUTH = {"spots": 14, "radius": 3.2}
FREE = {"spots": (2, 200), "radius": (0.5, 9)}
QUICK = {"check_images": 100, "round_images": 24, "survey_images": 16, "starts": 1}


class Awkward(Spots):
    idle: float = 1
    """It only puts the random numbers out of step."""
    least: float = 0
    """It does nothing below the radius."""

    @pydantic.model_validator(mode="after")
    def _leave_room(self):
        if self.spots * self.radius > 52:
            raise ValueError("too crowded")
        return self

    def sample(self, size, rng, *, labels=False):
        rng.random(int(7 * self.idle))
        return Spots(spots=self.spots, radius=max(self.radius, self.least)).sample(size, rng)


class Tinted(Spots):
    def sample(self, size, rng, *, labels=False):
        return {"image": 0.3 + super().sample(size, rng)["image"][..., None] * [0.3, 0.2, 0.1]}


def spots(count=4, model=Spots, **keys):
    return lm.sample(model, 47, count=count, rng=1, **TRUTH | keys)


def fitted(images, model=Spots, free=FREE):
    return lm.fit_texture(images, models=[model], free=free, search=QUICK, rng=0)


def assert_found(fit, truth=TRUTH, widest=0.6):
    assert fit.fits
    for key, value in truth.items():
        found = fit.best.estimates[key]
        assert found.low <= value <= found.high < found.low + widest * abs(value)


def has_note(fit, words):
    return any(words in note for note in fit.read.notes)


def test_the_keys_of_a_true_model_are_found():
    fit = fitted(spots())
    assert_found(fit)
    assert type(fit.best.parameters["spots"]) is int
    assert not has_note(fit, "Spots")
    assert lm.sample(Spots, 8, **fit.best.parameters).shape == (8, 8)
    with pytest.raises(lm.InputError, match="YAML file"):
        fit.best.command()


def test_a_negative_key_is_found_in_masked_images():
    truth = {"length": 1.5, "level": -0.6}
    images = lm.sample(Blobs, 47, count=8, rng=2, **truth)
    images[::2, :12, :20] = np.nan
    assert_found(fitted(images, Blobs, {"length": (0.3, 30), "level": (-2, 2)}), truth)


def test_another_model_is_rejected():
    images = lm.sample(Blobs, 47, count=8, rng=2, length=1.5, level=0.5, stretch=1.3)
    fit = fitted(images, Blobs, {"length": (0.3, 30), "level": (-2, 2)})
    assert (fit.fits, fit.best.fits) == (False, False)
    assert "Blobs, with its keys fitted" in fit.objection


@pytest.mark.parametrize(("radius", "fits"), [(3.2, True), (4.2, False)])
def test_a_model_without_free_keys_is_only_tested(radius, fits):
    assert fitted(spots(), Spots(spots=14, radius=radius), {}).fits is fits


def test_a_key_at_the_edge_of_its_range_is_a_bound():
    fit = fitted(spots(), Spots(**TRUTH), {"radius": (1, 3)})
    found = fit.best.estimates["radius"]
    assert (fit.best.parameters["radius"], found.bound, found.high) == (3, "at least", math.inf)
    assert has_note(fit, "radius of Spots ends at the edge of its range, 1 to 3")


def test_a_key_that_does_nothing_is_not_fixed():
    fit = fitted(spots(), Awkward(spots=14, radius=2), {"radius": (1, 3.7), "idle": (0, 9)})
    assert_found(fit, {"radius": 3.2})
    assert fit.best.estimates["idle"].bound == f"{fit.best.estimates['idle']}" == "not fixed"
    assert has_note(fit, "do not fix idle")


def test_a_key_that_ceases_to_matter_is_bounded_where_it_does():
    found = fitted(spots(), Awkward(**TRUTH), {"least": (0.1, 9)}).best.estimates["least"]
    assert (found.bound, found.low) == ("at most", 0)
    assert 3.2 <= found.high < 4.2


def test_the_search_avoids_keys_that_the_model_refuses():
    fit = fitted(spots(), Awkward)
    assert_found(fit)
    assert has_note(fit, "too crowded")
    with pytest.raises(lm.InputError, match=r"Awkward cannot be fitted.*too crowded"):
        fitted(spots(), Awkward(**TRUTH), {"radius": (5, 9)})


def test_data_in_other_units_are_fitted_with_a_note(rng):
    fit = fitted(100 * spots() + 700)
    assert_found(fit)
    assert has_note(fit, "mean or contrast")
    assert fit.best.draw((47, 47), rng).mean() == pytest.approx(718, abs=5)


def test_a_colour_model_is_fitted_to_eight_bit_pictures():
    fit = fitted(np.round(255 * spots(model=Tinted)).astype(np.uint8), Tinted)
    assert_found(fit)
    assert has_note(fit, "pixel values")
    assert not has_note(fit, "mean or contrast")


def test_a_model_of_log_contrast_is_fitted_to_light():
    light = np.round(3000 * np.exp(spots())).astype(np.uint16)
    fit = fitted(light, Spots(spots=14, radius=1), {"radius": (1, 9)})
    assert_found(fit, {"radius": 3.2})
    assert not has_note(fit, "Spots")
