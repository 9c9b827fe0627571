"""The tests behind Lee's conclusions, on inputs whose answers are known."""

import numpy as np
import pytest
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import from_spec
from leafmosaic.geometry.sizes import PowerLaw
from leafmosaic.papers import claims, controls, index
from leafmosaic.papers.lee import derivatives, fig06, mixture_panels, mixtures, rivals
from leafmosaic.statistics import distribution, laplace
from leafmosaic.statistics.distribution import tally
from leafmosaic.theory import blur, dead_leaves


def measured(name, images, **keys):
    return Batches.measure(catalog.statistic(name, **keys), [{"image": each} for each in images])


@pytest.mark.parametrize(("law", "ratio"), [("laplace", 1), ("normal", 0.5)])
def test_falls_tell_a_corner_from_a_round_peak(rng, law, ratio):
    counts = tally(getattr(rng, law)(size=10**6))["counts"]
    assert np.divide(*distribution.falls(counts, 0, 0.5)) == pytest.approx(ratio, abs=0.03)


def test_a_laplace_law_misplaces_nothing_of_its_own_and_the_known_share_of_a_gaussian(rng):
    edges = np.linspace(-10, 10, 122)
    own = scipy.stats.gennorm(0.7)
    counts = tally(own.rvs(300_000, random_state=rng) / own.std())["counts"]
    assert laplace.misplaced(counts, edges, 0.7, 1) < 0.006
    gaps = np.diff(scipy.stats.norm.cdf(edges) - scipy.stats.laplace.cdf(edges, scale=0.5**0.5))
    counts = tally(rng.normal(size=300_000))["counts"]
    assert laplace.misplaced(counts, edges, 1, 1) == pytest.approx(abs(gaps).sum() / 2, abs=0.004)


def test_the_width_of_a_blur_is_recovered_and_its_scaling_taken_off(rng):
    field = catalog.model("gaussian")
    fine = [field.sample((256, 256), rng)["image"] for _ in range(12)]
    blurred = (scipy.ndimage.gaussian_filter(each, 3) for each in fine)
    batches = measured("derivative", [x.reshape(64, 4, 64, 4).mean((1, 3)) for x in blurred])
    width = derivatives.blur_width(batches.total, batches.statistic.scales)
    assert width == pytest.approx(3 / 4, rel=0.06)
    assert derivatives.coarse_exponent(batches).value > 0.15
    assert abs(derivatives.unblurred_exponent(batches).value) < 0.05
    assert np.isnan(blur.width_for(2.1))


@pytest.mark.parametrize("exponent", [2.5, 2.8, 3, 3.2, 3.5])
def test_without_cut_offs_only_the_cubic_law_scales(exponent):
    found = dead_leaves.scaling_exponent(PowerLaw(1e-10, 1e12, exponent))
    assert found == pytest.approx((3 - exponent) / 2, abs=0.015)


@pytest.mark.parametrize("stop", [False, True])
def test_falling_leaves_reach_eq_16_unless_they_stop_when_covered(rng, stop):
    keys = {"r_min": 2, "r_max": 20, "leaves": 60, "stop_when_covered": stop}
    model = from_spec(catalog.defaults("sampler", "back_to_front") | keys)
    maps = np.array([model.sample((5, 8), rng, labels=True)["labels"] for _ in range(1500)])
    assert maps.all()
    exact = dead_leaves.p_same(3, model.radii())
    for first, second in (((0, 0), (0, 3)), ((2, 2), (2, 5)), ((1, 7), (4, 7))):
        excess = np.mean(maps[:, *first] == maps[:, *second]) - exact
        assert excess > 0.08 if stop else abs(excess) < 0.04


def pairs(rng, kind):
    """Images of two columns, whose pixels have a correlation of about 1/2."""
    first, other = rng.normal(0, 0.6, (2, 8, 20_000))
    if kind == "gaussian":
        second = first / 2 + other * 0.75**0.5
    else:
        second = np.where(rng.random(first.shape) < 0.5, first + other / 20, other)
    return measured("bivariate", np.stack([first, second], axis=-1), lags=[1], width=0.2, limit=4)


def test_a_gaussian_pair_fits_eq_32_but_only_a_mixture_needs_both_terms(rng):
    mixed = pairs(rng, "mixture")
    fits = mixtures.fitted(mixed, [1])
    found = mixtures.goodness(mixed, fits, {"gaussian": pairs(rng, "gaussian")}, "x")
    claim = claims.Claim(where="", quantity="", printed="> 0.8")
    fit, both = (claims.judge("x", claim, found[f"x.{key}.1"]) for key in ("fits", "two_terms"))
    assert fit["verdict"] == both["verdict"] == "reproduced"
    assert fit["also_passed_by"] == "gaussian gaussian_of_equal_covariance"
    assert both["also_passed_by"] == ""


def test_noise_is_not_taken_for_a_second_term(rng):
    field = catalog.model("gaussian")
    images = [field.sample((64, 64), rng)["image"] for _ in range(4)]
    batches = measured("bivariate", images, lags=[4, 16, 32], width=0.3)
    found = mixtures.goodness(batches, mixtures.fitted(batches, [4, 16, 32]), {}, "x")
    assert all(0 <= found[f"x.two_terms.{lag}"].estimate.value < 0.8 for lag in (4, 16, 32))


def test_histograms_share_all_with_their_like_and_a_mixture_little_with_a_gaussian(rng):
    for kind, is_gaussian in (("gaussian", True), ("mixture", False)):
        found = mixtures.shared_with(pairs(rng, kind), 0, pairs(rng, kind), 0)
        assert found.estimate.value > 0.97
        assert (found.controls["gaussian_of_equal_covariance"].value > 0.9) == is_gaussian


def test_a_mesh_is_the_density_of_sum_and_difference():
    a = np.arange(-40, 41) / 10
    joint = np.outer(*[scipy.stats.norm.pdf(a) / 10] * 2)
    mesh = mixture_panels.mesh(joint, 0.1)
    u, v = np.meshgrid(mesh["x"], mesh["y"])
    inside = abs(u) + abs(v) < 4.01
    exact = -(u**2 + v**2) / 4 - np.log(4 * np.pi)
    assert mesh["z"][inside] == pytest.approx(exact[inside], abs=0.02)


@pytest.mark.parametrize("slope", np.linspace(-0.15, -0.07, 9) + 0.002)
def test_one_slope_gets_one_verdict(rng, slope):
    batches = measured("derivative", rng.normal(size=(3, 32, 32)))
    for k, part in enumerate(batches.parts):
        variances = np.array(batches.statistic.scales) ** (2 * slope + k * 1e-4)
        part["moments"][:, 2] = part["moments"][:, 0] * variances
    found = fig06.of_group(batches, [2, 4, 8], "vegetation")
    rows = claims.expand(index.items()["lee/fig06"]["claims"])
    verdicts = {
        claims.judge("x", rows[f"lee.fig6.{key}.vegetation"], found[key])["verdict"]
        for key in ("spectrum", "scaling")
    }
    assert verdicts == {"reproduced" if abs(slope + 0.11) < 0.005 else "differs"}


def test_a_formula_is_no_evidence_where_the_error_hides_its_neighbours():
    claim, radii = claims.Claim(where="", quantity="", printed="theory"), PowerLaw(1, 9, 3)
    for error, passed in ((0.01, ""), (0.1, "exponent_2.9 exponent_3.1")):
        found = Estimate(np.array(3.0), np.array(error))
        finding = rivals.against_formula(found, lambda law: law.exponent, radii)
        assert claims.judge("x", claim, finding)["also_passed_by"] == passed


def test_each_member_of_a_family_gets_its_own_part_of_the_controls():
    whole = claims.Finding(Estimate.exact([1, 2]), controls={"noise": Estimate.exact([3, 4])})
    second = controls.by_member(whole, "x", "ab")["x.b"]
    assert (second.estimate.value, second.controls["noise"].value) == (2, 4)
