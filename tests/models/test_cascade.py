import math

import numpy as np
import pytest
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.geometry.pulses import Pulses
from leafmosaic.geometry.shapes import Shape
from leafmosaic.geometry.superposition import Superposition, ellipse, in_strips
from leafmosaic.models.multipliers import measure_of
from leafmosaic.theory.cascade import Kernel, difference_measure, predict
from leafmosaic.theory.laws import LAWS

KERNELS = ("cylinder", "square", "smooth", "anisotropic")
SPACES = [(k, n) for k in KERNELS for n in (1, 2, 3) if (k, n) != ("anisotropic", 1)]


def cascade(**values):
    return catalog.model("cascade", values)


def images(model, size, count, rng):
    return np.array([model.sample(size, rng)["image"] for _ in range(count)], dtype=float)


def assert_mean(values, expected):
    """Within four standard errors, which must be small enough to mean something."""
    error = np.std(values, ddof=1) / math.sqrt(len(values))
    assert abs(np.mean(values) - expected) < 4 * error < 0.25 * abs(expected)


def profile(kernel, offsets, aspect, angle):
    """The kernel at offsets (x, y, z) in radii."""
    if kernel == "square":
        return 1.0 * (np.max(np.abs(offsets), axis=0) < 1)
    if kernel == "anisotropic":
        x, y, cos, sin = *offsets[:2], math.cos(angle), math.sin(angle)
        offsets = [x * cos + y * sin, (y * cos - x * sin) / aspect, *offsets[2:]]
    room = np.maximum(1 - np.sum(np.square(offsets), axis=0), 0)
    return room**2 if kernel == "smooth" else 1.0 * (room > 0)


@pytest.mark.parametrize(("kernel", "dimensions"), SPACES)
def test_painter_matches_a_sum_over_pixels(kernel, dimensions, rng):
    size = (7, 11, 13)[-dimensions:]
    germs = np.vstack([rng.uniform(-4, 17, (dimensions, 700)), np.exp(rng.uniform(-2, 3, 700))])
    values = rng.standard_normal(700)
    pulses = Pulses(size, kernel, 0.4, 0.7)
    pulses.add(germs, values)
    pulses.add(germs[:, :0], values[:0])
    centres = np.indices(size)[::-1] + 0.5
    expected = sum(
        value * profile(kernel, (centres.T - germ[:-1]).T / germ[-1], 0.4, 0.7)
        for germ, value in zip(germs.T, values, strict=True)
    )
    np.testing.assert_allclose(pulses.total(), expected, atol=1e-10)


@pytest.mark.parametrize("aspect", [1, 0.3])
def test_grains_of_one_form_are_added_as_any_others_to_the_last_bit(aspect, rng):
    germs = rng.uniform([[-9], [-50], [-3]], [[30], [1250], [7]], (3, 900))
    germs[2] = np.exp(germs[2])
    pose = np.tile([[math.cos(0.7)], [math.sin(0.7)], [aspect]], 900)
    values = rng.standard_normal(900)
    alike, general = (Superposition((1, 1200, 20), Shape.of("ellipse")) for _ in range(2))
    alike.add_alike(germs, values, ellipse(aspect, 0.7))
    general.add(np.vstack([germs, pose]), values)
    np.testing.assert_array_equal(alike.total(), general.total())


@pytest.mark.parametrize(("kernel", "dimensions"), SPACES)
def test_overlap_matches_integration(kernel, dimensions):
    offset = np.array([1.5, -0.7, 0.4])[:dimensions]
    unit = scipy.stats.qmc.Sobol(dimensions + 1, seed=0).random(2**16).T
    radius, at = 0.5 * 8 ** unit[0], 2 * unit[1:] - 1
    both = profile(kernel, at, 0.4, 0.7) * profile(kernel, at + offset[:, None] / radius, 0.4, 0.7)
    shape = Kernel(kernel, dimensions, 0.4, 0.7)
    expected = both.mean() * math.log(8) / shape.volume
    assert shape.overlap(offset[::-1], 1, 8) == pytest.approx(expected, rel=0.015)


def check_moments(model, size, count, rng):
    """E Q^q = (inner / outer)^tau(q), on the border and inside it."""
    drawn = images(model, size, count, rng)
    border = np.ones(size, bool)
    border[(slice(1, -1),) * len(size)] = False
    for q in (0.5, 1, 2):
        expected = (model.inner / model.outer) ** float(model.theory.tau(q))
        for region in (border, ~border):
            assert_mean((drawn[:, region] ** q).mean(axis=1), expected)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("law", LAWS)
def test_every_law_and_kernel_has_its_moments(law, kernel, rng):
    tau2 = -0.02 if law == "pareto" else -0.05 if kernel == "smooth" else -0.2
    model = cascade(law=law, kernel=kernel, tau2=tau2, inner=1.5, outer=6, aspect=0.5)
    assert model.theory.tau([1, 2]) == pytest.approx([0, tau2], abs=1e-9)
    check_moments(model, (70, 100), 50, rng)


@pytest.mark.parametrize("law", ["log_poisson", "gamma"])
@pytest.mark.parametrize(("kernel", "dimensions"), [s for s in SPACES if s[1] != 2])
def test_moments_in_one_and_three_dimensions(law, kernel, dimensions, rng):
    tau2 = -0.05 if kernel == "smooth" else -0.2
    model = cascade(law=law, kernel=kernel, dimensions=dimensions, tau2=tau2, inner=2, outer=6)
    size, count = ((40,), 400) if dimensions == 1 else ((14, 16, 18), 40)
    check_moments(model, size, count, rng)


@pytest.mark.parametrize("kernel", ["cylinder", "square", "anisotropic"])
@pytest.mark.parametrize("law", ["uniform", "normal", "gamma"])
def test_two_point_moments(law, kernel, rng):
    model = cascade(law=law, kernel=kernel, outer=12, aspect=0.4, angle=45)
    drawn = images(model, (96, 96), 150, rng)
    logs = np.log(drawn)
    for dy, dx in [(0, 1), (2, 2), (2, -2)]:
        inside = np.s_[:, 2:-2, 2:-2]
        squares = (logs - np.roll(logs, (dy, dx), (1, 2)))[inside] ** 2
        near, far = (model.theory.log_covariance(d, 1, 12) for d in [(0, 0), (dy, dx)])
        assert_mean(squares.mean(axis=(1, 2)), 2 * (near - far))
    boxes = drawn.reshape(-1, 24, 4, 24, 4).mean(axis=(2, 4))
    assert_mean(boxes.var(axis=0, ddof=1).mean(axis=1), model.theory.box_square(4, 1, 12) - 1)


def test_a_corner_is_under_a_poisson_number_of_pulses(rng):
    model = cascade(law="log_poisson", parameter=0.5, inner=1, outer=400)
    depth = math.log(400)
    counts = (depth / 2 - np.log(images(model, (3, 2), 1500, rng)[:, 0, 0])) / math.log(2)
    np.testing.assert_allclose(counts, counts.round(), atol=1e-4)
    assert_mean(counts, depth)
    assert_mean((counts - depth) ** 2, depth)


@pytest.mark.parametrize(("law", "density"), [("log_poisson", 0.3), ("normal", 3), ("gamma", 2)])
def test_another_density_keeps_tau2_and_the_mean(law, density, rng):
    values = {"law": law, "density": density, "tau2": -0.15, "inner": 1.5, "outer": 6}
    model = cascade(**values)
    assert model.theory.tau(2) == pytest.approx(-0.15)
    check_moments(model, (70, 100), 40, rng)
    logs = images(cascade(**values, log_contrast=True), (70, 100), 40, rng)
    assert_mean((logs**2).mean(axis=(1, 2)), model.theory.log_covariance((0, 0), 1.5, 6))


def test_density_gives_the_share_of_points_under_no_pulse(rng):
    model = cascade(law="log_poisson", parameter=0.5, density=0.2, outer=20)
    assert model.depth == pytest.approx(0.2 * math.log(20))
    bare = np.isclose(images(model, (60, 60), 60, rng), math.exp(model.depth / 2), rtol=1e-4)
    assert_mean(bare.mean(axis=(1, 2)), 20**-0.2)


@pytest.mark.parametrize("side", [1, 3])
def test_cumulants_of_the_derivative(side, rng):
    model = cascade(law="log_poisson", parameter=math.exp(-1), density=0.1, outer=30)
    logs = np.log(images(model, (120, 120), 100, rng))
    steps = np.diff(logs.reshape(100, 120 // side, side, -1, side).mean(axis=(2, 4)))
    second, fourth = (0.1 * difference_measure(order, side, 1, 30) for order in (2, 4))
    assert_mean((steps**2).mean(axis=(1, 2)), second)
    assert_mean((steps**4).mean(axis=(1, 2)), fourth + 3 * second**2)


def test_strips_make_one_poisson_process(rng):
    germs, intensity = cascade(inner=2, outer=300).pulses((40, 30), 2, 300)
    crowd = 30_000 / germs.measure
    batches = list(in_strips(germs, rng, crowd))
    _, y, radius = np.hstack(batches)
    assert len(batches) > 2
    for chosen in (radius < 5, radius >= 5):
        place = ((y + radius) / (40 + 2 * radius))[chosen]
        assert scipy.stats.kstest(place, "uniform").pvalue > 1e-3
    counts = np.array(
        [np.hstack(list(in_strips(germs, rng, intensity))).shape[1] for _ in range(900)]
    )
    mean = intensity * germs.measure
    assert_mean(counts, mean)
    assert_mean((counts - mean) ** 2, mean)


@pytest.mark.parametrize("law", ["log_normal", "normal", "gamma"])
def test_subcascades_multiply_to_the_whole(law):
    def draw(part):
        model = cascade(law=law, outer=32, splits=[2, 8], part=part)
        return model.sample((40, 50), np.random.default_rng(3))["image"]

    parts = [draw(part) for part in range(3)]
    np.testing.assert_allclose(np.prod(parts, axis=0), draw(None), rtol=1e-5)
    roughness = [np.diff(np.log(part)).std() for part in parts]
    assert roughness == sorted(roughness, reverse=True)


def test_splits_and_parts_have_their_moments(rng):
    check_moments(cascade(law="uniform", outer=8, splits=[3]), (60, 60), 50, rng)
    coarse = images(cascade(law="uniform", outer=8, splits=[3], part=1), (60, 60), 50, rng)
    assert_mean((coarse**2).mean(axis=(1, 2)), (8 / 3) ** 0.16)


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({"inner": 300}, "not below outer"),
        ({"tau2": 0}, "out of reach"),
        ({"tau2": 0.1}, "out of reach"),
        ({"tau2": -2}, "diverges"),
        ({"tau2": -1, "dimensions": 1}, "diverges"),
        ({"law": "uniform", "tau2": -0.34}, "between -0.3333 and 0"),
        ({"law": "log_poisson", "tau2": -1.2}, "between -1 and 0"),
        ({"law": "normal", "parameter": 2.01}, "degenerate"),
        ({"law": "log_poisson", "parameter": 1e308}, "degenerate"),
        ({"law": "uniform", "parameter": 1.5}, "half-width"),
        ({"law": "pareto", "parameter": 1}, "tail index"),
        ({"density": 0}, "model.density"),
        ({"law": "log_poisson", "density": 0.1}, "density=0.1 gives tau.2. between -0.1 and 0"),
        ({"tau2": None}, "set tau2 or parameter"),
        ({"kernel": "anisotropic", "dimensions": 1}, "two or three"),
        ({"splits": [8, 4]}, "splits must rise"),
        ({"splits": [8], "part": 2}, "parts 0 to 1"),
        ({"dimensions": 4}, "model.dimensions"),
        ({"inner": 1e-4}, "model.inner"),
        ({"law": "normal", "dimensions": 3}, "model.outer"),
    ],
)
def test_refusals_give_the_reason(values, reason):
    with pytest.raises(InputError, match=reason):
        cascade(**values).frame(64)


@pytest.mark.parametrize("tau2", [-0.01, -0.16, -0.9])
@pytest.mark.parametrize(("law", "index", "bound"), [("gamma", 0, 0.002), ("stable", 1.5, 0.016)])
def test_the_stated_error_of_small_jumps(law, index, bound, tau2):
    """The Lévy-Khintchine integral of what is drawn, by quadrature."""
    model = cascade(law=law, tau2=tau2)
    scale = model.theory.parameter
    measure = measure_of(law, scale)
    jumps = -measure.jumps(np.random.default_rng(0), 200_000) / scale
    cut = jumps.min()

    def levy(weight, low, high):
        def term(x):
            return weight(x) * x ** (-1 - index) * (1 if index else math.exp(-x))

        return scipy.integrate.quad(term, low, high)[0]

    def psi(q):
        large = levy(lambda x: math.expm1(-q * scale * x), cut, np.inf)
        return large + measure.variance * q * q / 2

    assert measure.rate == pytest.approx(levy(lambda x: 1, cut, np.inf), rel=1e-3)
    assert measure.variance == pytest.approx(levy(lambda x: (scale * x) ** 2, 0, cut), rel=1e-3)
    for x in (2 * cut, 1.5):
        assert_mean(jumps > x, levy(lambda x: 1, x, np.inf) / measure.rate)
    for q in (2, 3, 4):
        error = q * psi(1) - psi(q) - model.theory.tau(q)
        assert model.tau_error(q) == pytest.approx(error, rel=0.05)
        assert abs(error / model.theory.tau(q)) < bound


def test_exponents_in_closed_form():
    q = np.array([0.5, 2, 3])
    normal, poisson = cascade(law="normal").theory, cascade(law="log_poisson", parameter=2).theory
    assert normal.tau(q) == pytest.approx(-0.08 * q * (q - 1))
    assert normal.tau(q, 0.5) == pytest.approx(normal.tau(q) / 4)
    assert poisson.tau(q) == pytest.approx(q + 1 - 2**q)
    assert not cascade().tau_error(q).any()


def test_predictions_leave_out_moments_that_diverge():
    expected = {"tau2": -0.16, "tau3": -0.48, "spectrum_slope": -1.84}
    assert predict(cascade(law="normal"), (8, 8), {}) == pytest.approx(expected)
    assert set(predict(cascade(law="pareto", parameter=2.9), (8, 8), {})) == {
        "tau2",
        "spectrum_slope",
    }


def test_heavy_downward_jumps_leave_q_positive(rng):
    sample = cascade(law="stable", tau2=-1, outer=16).sample((128, 128), rng)["image"]
    assert sample.dtype == np.float32
    assert 0 < sample.min() < 1e-30


@pytest.mark.parametrize("law", ["log_poisson", "pareto", "normal", "gamma", "stable"])
def test_log_contrast_is_ln_q_less_its_expectation(law, rng):
    values = {"law": law, "kernel": "smooth", "tau2": -0.02, "outer": 8, "splits": [4], "part": 0}
    light, logs = (
        cascade(**values, log_contrast=flag).sample((300, 300), np.random.default_rng(1))
        for flag in (False, True)
    )
    assert "is_light" not in logs
    kept = light["image"] > 1e-30
    shift = (logs["image"] - np.log(light["image"]))[kept]
    assert np.ptp(shift) < 1e-4
    assert abs(logs["image"].mean()) < 0.3 * shift.mean()


def test_orders_that_one_image_can_show():
    """For the normal law, q tau' - tau = tau(2) (a q)^2 / 2."""
    theory = cascade(law="normal").theory
    assert theory.observable([4.99, 5.01]).tolist() == [True, False]
    assert theory.observable([2.49, 2.51], 2).tolist() == [True, False]
    assert not cascade(law="pareto").theory.observable(4)
