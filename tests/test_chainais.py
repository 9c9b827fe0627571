"""Chainais's items, on ensembles whose answers are known."""

import numpy as np
import pytest
import scipy

from leafmosaic import catalog
from leafmosaic.errors import InputError
from leafmosaic.fit import multifractal
from leafmosaic.fit.batches import Batches
from leafmosaic.fit.distances import rms
from leafmosaic.papers import claims, index
from leafmosaic.papers.chainais import comparison, shapes
from leafmosaic.papers.item import Ensemble
from leafmosaic.pipeline.config import compose


@pytest.fixture(scope="module")
def config():
    return compose(["scale=quick"], items=True)


def measured(statistic, images):
    return Batches.measure(statistic, ({"image": image} for image in images))


def fitted(config, name, models, rng, count=8):
    """The item's result, with `models(ensemble)` in place of each ensemble."""
    description, data = index.items()[f"chainais/{name}"], {}
    for key, statistics in description["measure"].items():
        model = models(key)
        samples = [model.sample((128, 128), rng) for _ in range(count)]
        sums = {s: Batches.measure(config.statistic(s), samples) for s in statistics}
        data[key] = Ensemble(model, (128, 128), count, sums, samples[:1])
    result = index.item_class(f"chainais/{name}").checked(config.tree["chainais"][name]).fit(data)
    assert claims.expand(description["claims"]).keys() <= result["findings"].keys()
    return result


@pytest.mark.parametrize("name", ["fig01", "fig02", "exponents", "subcascades", "natural"])
def test_formulas_hold_at_other_parameters(config, name, rng):
    def model(key):
        own = config.simulation("cascade" if key == "natural" else key).sampler
        return own.model_copy(update={"tau2": -0.03, "inner": 1.5, "outer": 48.0, "aspect": 0.5})

    findings = fitted(config, name, model, rng, count=16)["findings"]
    exact = [f for key, f in findings.items() if f.expected is not None and "tau3" not in key]
    assert exact
    for finding in exact:
        assert abs(finding.estimate.value - finding.expected) < 4.5 * finding.estimate.error
        assert not finding.expected or finding.estimate.error < 0.2 * abs(finding.expected)


def test_the_comparison_finds_the_model_that_made_the_images(config, rng):
    def model(key):
        if key in ("natural", "generic"):
            return catalog.model("gaussian", {"exponent": 2.5})
        return catalog.model("cascade", {"log_contrast": True, "law": "log_poisson", "outer": 32})

    findings = fitted(config, "comparison", model, rng, count=3)["findings"]
    for statistic in ("derivative", "scaling", "spectrum", "haar"):
        assert findings[f"chainais.comparison.only_occlusion.{statistic}"].estimate.value > 0
    assert findings["chainais.comparison.no_occlusion.scaling"].estimate.value > 3


@pytest.mark.parametrize(
    ("name", "model", "reason"),
    [
        ("fig01", ("gaussian", {}), "must be a cascade"),
        ("exponents", ("cascade", {"log_contrast": True}), "Q itself"),
        ("subcascades", ("cascade", {}), "part of a log_poisson"),
    ],
)
def test_a_model_that_an_item_cannot_use_is_refused(config, name, model, reason, rng):
    with pytest.raises(InputError, match=reason):
        fitted(config, name, lambda _: catalog.model(*model), rng, count=1)


def test_the_derivative_has_its_hellinger_distance(rng):
    statistic = catalog.statistic("derivative")
    normal, laplace = (
        shapes.derivative(measured(statistic, [steps.cumsum(axis=1)]).total, 0)
        for steps in (rng.normal(0, 0.01, (4000, 64)), rng.laplace(0, 30, (4000, 64)))
    )
    edges = [0, 1 / 4, 1 / 2, 1, 2, 4, np.inf]
    p, q = (
        np.diff(scipy.stats.halfnorm.cdf(edges)),
        np.diff(scipy.stats.expon(0, 0.5**0.5).cdf(edges)),
    )
    assert rms(normal, laplace) == pytest.approx(np.sqrt(1 - np.sqrt(p * q).sum()), rel=0.04)


def test_joint_shapes_ignore_contrast_but_not_tails(rng):
    noise = rng.standard_normal((4, 256, 256))
    mixed = noise * np.array([0.3, 0.3, 0.3, 1.4])[:, None, None]
    for name, vector in (("haar", shapes.haar), ("bivariate", lambda s: shapes.pairs(s, [1, 3]))):
        plain, faint, heavy = (
            vector(measured(catalog.statistic(name), images).total)
            for images in (noise, 0.7 * noise, mixed)
        )
        assert rms(plain, faint) < 0.03
        assert rms(plain, heavy) > 0.2


def test_tau_is_interpolated_to_a_gain(config, rng):
    model = catalog.model("cascade", {"log_contrast": True})
    images = [model.sample((256, 256), rng)["image"] for _ in range(3)]
    batches = measured(config.statistic("contrast_powers"), images)
    for gain in (0.35, 0.7, 1):
        direct = multifractal.tau(measured(batches.statistic.boxes, gain * np.array(images))).value
        found = comparison._tau_at_gain(batches, gain, batches.total)
        np.testing.assert_allclose(found, direct, rtol=0.02, atol=1e-6)
    assert np.isnan(comparison._tau_at_gain(batches, 3, batches.total)).all()
