"""Chainais's items, on ensembles whose answers are known."""

import numpy as np
import pytest
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import Estimate
from leafmosaic.inference import cascades
from leafmosaic.models.camera import Camera
from leafmosaic.papers import claims, conclusions, index
from leafmosaic.papers.chainais import comparison, exact, properties, rivals, shapes
from leafmosaic.papers.controls import ALL
from leafmosaic.papers.item import Ensemble
from leafmosaic.pipeline.config import compose
from leafmosaic.statistics import covariance, distribution, multifractal
from leafmosaic.statistics.distances import rms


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


def fitted(config, name, models, rng, count=8, natural=None, **settings):
    """The item's result and rows, with `models(ensemble)` in place of each ensemble."""
    description = index.items()[f"chainais/{name}"]
    data = {
        key: ensemble(config, models(key), statistics, rng, min(count, 4) if key in ALL else count)
        for key, statistics in description["measure"].items()
        if not (natural and key == "natural")
    } | ({"natural": natural} if natural else {})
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
    assert list(rows["chainais.nd.volumes.tau2"]["controls"]) == ["printed_measure"]


def test_the_printed_measure_is_a_density_of_a_quarter_of_pi():
    ours = catalog.model("cascade", {"law": "log_poisson"})
    printed = ours.model_copy(update={"parameter": ours.theory.parameter, "density": np.pi / 4})
    tau2 = Estimate.exact(ours.theory.tau(2))
    rival = exact.against_printed(ours, tau2).controls["printed_measure"]
    assert rival.value == pytest.approx(printed.theory.tau(2))


@pytest.mark.parametrize(("tau2", "density"), [(-0.03, 0.08), (-0.1, 0.5)])
def test_the_fit_finds_the_cascade_that_made_the_images(config, tau2, density, rng):
    plain = catalog.model("cascade", {"log_contrast": True, "outer": 64})
    truth = cascades.with_parameters(plain, tau2, density)
    images = ensemble(config, truth, ["boxes", "derivative"], rng, count=20, side=256)
    found = cascades.parameters(images.measured, plain, 4)
    assert (np.abs(found.value - [tau2, density]) < 4 * found.error).all()
    assert (found.error < 0.1 * np.abs(found.value)).all()


@pytest.mark.parametrize("width", [0, 0.7, 2])
def test_the_fit_finds_a_blur(config, width, rng):
    model = catalog.model("cascade", {"log_contrast": True, "density": 0.3})
    logs = [model.sample((200, 200), rng)["image"] for _ in range(4)]
    seen = measured(config.statistic("derivative"), [cascades.blurred(i, width) for i in logs[1:]])
    images = Ensemble(None, (200, 200), 3, {"derivative": seen})
    assert cascades.blur(images.measured, logs[0], 4) == pytest.approx(
        width, abs=0.15 if width else 0.4
    )


def test_the_halves_share_no_batch():
    parts = [{"k": np.array(k)} for k in range(5)]
    seen, unseen = rivals.halves(Ensemble(None, (8, 8), 5, {"own": Batches(None, parts, 5)}))
    assert (seen.count, seen["own"].total["k"]) == (3, 0 + 2 + 4)
    assert (unseen.count, unseen["own"].total["k"]) == (2, 1 + 3)


def test_the_fit_finds_the_gain_and_the_camera(config, rng):
    model = catalog.model("cascade", {"log_contrast": True, "tau2": -0.05, "density": 0.1})
    truth = rivals.Fit(model, 1.5, Camera(blur=0.8, noise=0.04))
    images = [truth.taken(model.sample((400, 400), rng)["image"], rng) for _ in range(4)]
    target = rivals.Target(Batches.measure(config.statistic("derivative"), images), (4, 16), 0)
    found = target.photographed(model, 384)
    assert found.gain == pytest.approx(1.5, rel=0.15)
    assert found.camera.blur == pytest.approx(0.8, rel=0.15)
    assert found.camera.noise == pytest.approx(0.04, rel=0.25)


def test_the_fit_finds_a_rivals_own_key(config, rng):
    images = ensemble(
        config, catalog.model("gaussian", {"exponent": 2.4}), ["derivative"], rng, 4, 256
    )
    found = rivals.Target(images["derivative"], (4, 16), 0).shaped(
        catalog.model("gaussian"),
        256,
        "exponent",
        (1, 2, 3),
        lambda s: np.divide(*distribution.std(s)),
    )
    assert found.exponent == pytest.approx(2.4, abs=0.25)


def test_a_steadied_covariance_is_the_plain_one_with_less_error(config, rng):
    model = catalog.model("cascade", {"log_contrast": True, "density": 0.3, "outer": 16})
    fit = rivals.Fit(model, 0.7, Camera(blur=0.8, noise=0.05))
    logs = [model.sample((160, 160), rng)["image"] for _ in range(20)]
    taken = Batches.measure(config.statistic("covariance"), [fit.taken(x, rng) for x in logs])
    plain, steady = (
        each.estimate(covariance.by_direction)[:, :4] for each in (taken, fit.steadied(taken, logs))
    )
    assert (np.abs(steady.value - plain.value) < 4 * plain.error).all()
    assert (steady.error < plain.error / 2).all()


def test_the_kurtosis_of_single_images_ignores_their_contrast(config, rng):
    images = rng.laplace(size=(3, 64, 64)) * np.array([0.1, 5, 0])[:, None, None]
    found = measured(config.statistic("own_kurtosis"), images).total
    steps = np.diff(images[:2].reshape(2, 16, 4, 16, 4).mean(axis=(2, 4)))
    kurtosis = (steps**4).mean(axis=(1, 2)) / (steps**2).mean(axis=(1, 2)) ** 2
    assert found["logs"][0] == pytest.approx(np.log(kurtosis).sum(), rel=1e-4)
    assert found["images"][0] == 2


def test_a_cascade_of_another_law_counts_for_and_a_mosaic_against(config, rng):
    def standings(model):
        natural = ensemble(
            config, model, index.items()["chainais/unseen"]["measure"]["natural"], rng, 8, 384
        )
        rows = fitted(
            config, "unseen", lambda key: config.simulation(key).sampler, rng, natural=natural
        )["rows"]
        return {
            key.removeprefix("chainais."): conclusions.standing(row) for key, row in rows.items()
        }

    keys = {"log_contrast": True, "law": "uniform", "tau2": -0.03, "density": 0.2}
    cascade = standings(catalog.model("cascade", keys))
    assert cascade["shared.non_gaussian"] == "for"
    assert "against" not in {own for key, own in cascade.items() if key != "unseen.increments"}
    assert (
        standings(config.simulation("one_scale_mosaic").sampler)["shared.steady.log_light"]
        == "against"
    )


def test_steadiness_is_one_for_a_logarithm_alone():
    lengths = np.array([1, 2, 4, 8, 16, 64, 128])
    assert properties.steadiness(lengths, -np.log(np.clip(lengths, 2, 64))) == pytest.approx(1)
    assert properties.steadiness(lengths, 1 / lengths) == pytest.approx(3 / 32)
    assert properties.steadiness(lengths, np.log(lengths)) == pytest.approx(-1)


@pytest.mark.parametrize("fake", ["gaussian", "gaussian_one_length"])
def test_fake_photographs_bear_out_no_conclusion(config, fake, rng):
    def model(key):
        return config.simulation(fake if key == "natural" else key).sampler

    rows = fitted(config, "unseen", model, rng, count=20, size=160, pilot=64)["rows"]
    for key in ("chainais.natural", "chainais.no_occlusion"):
        verdict = conclusions.judge(key, conclusions.defined()[key], rows)["verdict"]
        assert verdict != "holds"
    assert rows["chainais.shared.non_gaussian"]["verdict"] == "differs"


def test_the_cascade_without_noise_matches_what_it_was_fitted_to(config, rng):
    def model(key):
        sparse = catalog.model("cascade", {"log_contrast": True, "density": 0.3, "tau2": -0.05})
        return sparse if key in ("natural", "generic") else config.simulation(key).sampler

    found = fitted(config, "fitted", model, rng, size=128)["findings"]
    gap = found["chainais.fitted.matched.kurtosis"].estimate
    assert abs(gap.value) < 4 * gap.error < 3


@pytest.mark.parametrize("item", ["fitted", "unseen"])
def test_flat_images_leave_the_fitted_cascade_untested(config, item):
    statistics = ("boxes", "derivative")
    sums = {name: measured(config.statistic(name), np.zeros((3, 64, 64))) for name in statistics}
    result = config.item(f"chainais/{item}").fit({"natural": Ensemble(None, (64, 64), 3, sums)})
    assert {finding.estimate for finding in result["findings"].values()} == {None}


@pytest.mark.parametrize("shape", [(70, 100), (500,), (32, 32, 40)])
@pytest.mark.parametrize("statistic", ["contrast_powers", "cascade_powers"])
def test_powers_together_are_powers_one_by_one(config, statistic, shape, rng):
    together, sample = config.statistic(statistic), {"image": rng.normal(1, 1, shape)}
    found = together.measure(sample)
    for k in range(len(together.powers)):
        for key, sums in together.raised[k].measure(sample).items():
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


def test_a_lag_that_was_not_measured_is_refused(config, rng):
    def model(key):
        return config.simulation("gaussian" if key == "natural" else key).sampler

    with pytest.raises(InputError, match=r"unseen.lags=\[4, 500\]"):
        fitted(config, "unseen", model, rng, count=2, lags=[4, 500])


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
