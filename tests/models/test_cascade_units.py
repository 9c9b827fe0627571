"""A cascade's mean and its dry share."""

import math

import numpy as np
import pytest
import scipy

import leafmosaic
from leafmosaic._shared import catalog
from leafmosaic.theory.laws import LAWS

SHORT = {"dimensions": 1, "inner": 0.5, "outer": 8, "tau2": -0.2, "density": 2}


@pytest.mark.parametrize("share", [0.01, 0.3, 0.9])
def test_a_normal_cascade_dries_as_a_log_normal_variable_does(share):
    model = catalog.model("cascade", {"law": "normal", "tau2": -0.3, "dry": share})
    spread, z = math.sqrt(0.3 * math.log(256)), scipy.stats.norm.ppf(share)
    assert model.drying.level == pytest.approx(spread * z - spread**2 / 2, abs=0.04)
    assert model.drying.share == pytest.approx(share, abs=0.005)
    z = scipy.stats.norm.ppf(model.drying.share)
    assert model.drying.mean == pytest.approx(scipy.stats.norm.sf(z - spread), abs=1e-4)


@pytest.mark.parametrize("kernel", ["cylinder", "smooth"])
@pytest.mark.parametrize("law", LAWS)
def test_samples_have_the_mean_and_the_dry_share(law, kernel):
    keys = SHORT | {"law": law, "kernel": kernel, "mean": 2500, "dry": 0.35}
    signal = leafmosaic.sample("cascade", 100_000, rng=1, **keys)
    share = catalog.model("cascade", keys).drying.share
    assert np.mean(signal == 0) == pytest.approx(share, abs=0.01)
    assert signal.mean() == pytest.approx(2500, rel=0.02)
    if (law, kernel) == ("log_poisson", "cylinder"):  # the count of pulses decides
        shares = scipy.stats.poisson.sf(np.arange(20), 2 * math.log(16))
        assert share == pytest.approx(min(shares, key=lambda s: abs(s - 0.35)), abs=1e-3)
    else:
        assert share == pytest.approx(0.35, abs=0.01)


def test_the_keys_only_scale_and_cut_the_image_of_a_seed():
    plain = leafmosaic.sample("cascade", 64, rng=2, outer=16)
    assert leafmosaic.sample("cascade", 64, rng=2, outer=16, mean=1e-9) == pytest.approx(
        1e-9 * plain, rel=1e-5, abs=0
    )
    rain = leafmosaic.sample("cascade", 64, rng=2, outer=16, dry=0.5)
    assert plain[rain == 0].max() < plain[rain > 0].min()
    assert np.ptp(rain[rain > 0] / plain[rain > 0]) < 1e-5
    logs = leafmosaic.sample("cascade", 64, rng=2, log_contrast=True)
    moved = leafmosaic.sample("cascade", 64, rng=2, log_contrast=True, mean=-3)
    assert moved == pytest.approx(logs - 3, abs=1e-5)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [({"mean": 0}, "Q is positive"), ({"dry": 0.2, "log_contrast": True}, "no logarithm")],
)
def test_impossible_units_are_refused(keys, cause):
    with pytest.raises(leafmosaic.InputError, match=cause):
        leafmosaic.sample("cascade", 32, **keys)


def test_no_exponent_is_predicted_for_dry_fields():
    assert "tau2" in leafmosaic.predict("cascade", mean=3)
    assert "tau2" not in leafmosaic.predict("cascade", dry=0.1)
