"""Chainais's items, on ensembles whose answers are known."""

import numpy as np
import pytest
import scipy

from leafmosaic import catalog
from leafmosaic.errors import InputError
from leafmosaic.fit import multifractal
from leafmosaic.fit.distances import rms
from leafmosaic.numerics.batches import Batches
from leafmosaic.numerics.estimate import Estimate
from leafmosaic.papers import claims, conclusions, index
from leafmosaic.papers.chainais import comparison, exact, matching, properties, shapes
from leafmosaic.papers.controls import ALL
from leafmosaic.papers.item import Ensemble
from leafmosaic.pipeline.config import compose


@pytest.fixture(scope="module")
def config():
    return compose(["scale=quick"], items=True)


def measured(statistic, images):
    return Batches.measure(statistic, ({"image": image} for image in images))


def ensemble(config, model, statistics, rng, count, side=128):
    size = {1: (side**2,), 2: (side, side), 3: (32, 32, 32)}[model.axes]
    samples = [model.sample(size, rng) for _ in range(count)]
    sums = {name: Batches.measure(config.statistic(name), samples) for name in statistics}
    return Ensemble(model, size, count, sums, samples[:1])


def fitted(config, name, models, rng, count=8, **settings):
    """The item's result and rows, with `models(ensemble)` in place of each ensemble."""
    description = index.items()[f"chainais/{name}"]
    data = {
        key: ensemble(config, models(key), statistics, rng, min(count, 4) if key in ALL else count)
        for key, statistics in description["measure"].items()
    }
    item = index.item_class(f"chainais/{name}").checked(config.tree["chainais"][name] | settings)
    result = item.fit(data)
    defined = claims.expand(description["claims"]).items()
    return result | {"rows": {k: claims.judge(k, c, result["findings"][k]) for k, c in defined}}


@pytest.mark.parametrize("name", ["fig01", "fig02", "exponents", "subcascades", "natural"])
def test_formulas_hold_at_other_parameters(config, name, rng):
    def model(key):
        own = config.simulation("cascade" if key == "natural" else key).sampler
        changes = {"tau2": -0.03, "inner": 1.5, "outer": 48.0, "aspect": 0.5, "density": 0.7}
        return own if key in ALL else own.model_copy(update=changes)

    findings = fitted(config, name, model, rng, count=16)["findings"]
    formulas = [f for key, f in findings.items() if f.expected is not None and "tau3" not in key]
    assert formulas
    for finding in formulas:
        assert abs(finding.estimate.value - finding.expected) < 4.5 * finding.estimate.error
        assert not finding.expected or finding.estimate.error < 0.2 * abs(finding.expected)


def test_a_cascade_scales_on_a_line_and_in_a_volume_and_one_octave_does_not(config, rng):
    def model(key):
        own = config.simulation(key).sampler
        return own.model_copy(update={"tau2": -0.1}) if "cascade" in key else own

    rows = fitted(config, "dimensions", model, rng, count=12)["rows"]
    for space in ("signal", "volume"):
        assert abs(rows[f"chainais.nd.tau2.{space}"]["value"]) < 0.25
        steady = rows[f"chainais.nd.steady.{space}"]
        assert steady["controls"]["one_scale"][0] < 0.5 < steady["value"]
    assert rows["chainais.nd.tau2.volume"]["controls"]["printed_measure"][0] < -0.35


def test_the_printed_measure_is_a_density_of_a_quarter_of_pi():
    ours = catalog.model("cascade", {"law": "log_poisson"})
    printed = ours.model_copy(update={"parameter": ours.theory.parameter, "density": np.pi / 4})
    tau2 = Estimate.exact(ours.theory.tau(2))
    rival = exact.against_printed(ours, tau2).controls["printed_measure"]
    assert rival.value == pytest.approx(printed.theory.tau(2))


@pytest.mark.parametrize(("tau2", "density"), [(-0.03, 0.08), (-0.1, 0.5)])
def test_the_fit_finds_the_cascade_that_made_the_images(config, tau2, density, rng):
    plain = catalog.model("cascade", {"log_contrast": True, "outer": 64})
    truth = matching.with_parameters(plain, tau2, density)
    images = ensemble(config, truth, ["boxes", "derivative"], rng, count=20, side=256)
    found = matching.parameters(images, plain, 4)
    assert (np.abs(found.value - [tau2, density]) < 4 * found.error).all()
    assert (found.error < 0.1 * np.abs(found.value)).all()


@pytest.mark.parametrize("width", [0, 0.7, 2])
def test_the_fit_finds_a_blur(config, width, rng):
    model = catalog.model("cascade", {"log_contrast": True, "density": 0.3})
    logs = [model.sample((200, 200), rng)["image"] for _ in range(4)]
    seen = measured(config.statistic("derivative"), [matching.blurred(i, width) for i in logs[1:]])
    images = Ensemble(None, (200, 200), 3, {"derivative": seen})
    assert matching.blur(images, logs[0], 4) == pytest.approx(width, abs=0.15 if width else 0.4)


def test_steadiness_is_one_for_a_logarithm_alone():
    lengths = np.array([1, 2, 4, 8, 16, 64, 128])
    assert properties.steadiness(lengths, -np.log(np.clip(lengths, 2, 64))) == pytest.approx(1)
    assert properties.steadiness(lengths, 1 / lengths) == pytest.approx(3 / 32)
    assert properties.steadiness(lengths, np.log(lengths)) == pytest.approx(-1)


@pytest.mark.parametrize("fake", ["gaussian", "gaussian_one_length"])
def test_fake_photographs_bear_out_no_conclusion(config, fake, rng):
    def model(key):
        return config.simulation(fake if key in ("natural", "generic") else key).sampler

    rows = fitted(config, "natural", model, rng, count=4)["rows"]
    rows |= fitted(config, "fitted", model, rng, count=4, size=128)["rows"]
    for key in ("chainais.natural", "chainais.no_occlusion"):
        verdict = conclusions.judge(key, conclusions.defined()[key], rows)["verdict"]
        assert verdict in ("fails", "undecided")
    assert rows["chainais.sec1.non_gaussian"]["verdict"] == "differs"


def test_flat_images_leave_the_fitted_cascade_untested(config):
    statistics = ("boxes", "derivative")
    sums = {name: measured(config.statistic(name), np.zeros((3, 64, 64))) for name in statistics}
    result = config.item("chainais/fitted").fit({"natural": Ensemble(None, (64, 64), 3, sums)})
    assert {finding.estimate for finding in result["findings"].values()} == {None}


@pytest.mark.parametrize("shape", [(70, 100), (500,), (32, 32, 40)])
@pytest.mark.parametrize("statistic", ["contrast_powers", "cascade_powers"])
def test_powers_together_are_powers_one_by_one(config, statistic, shape, rng):
    together, sample = config.statistic(statistic), {"image": rng.normal(1, 1, shape)}
    found = together.measure(sample)
    for k in range(len(together.powers)):
        for key, sums in together.raised(k).measure(sample).items():
            np.testing.assert_allclose(found[key][k], sums, rtol=1e-5)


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
