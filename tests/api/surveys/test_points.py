"""Ripley's K of a user's points, and the tests of Schachter's three models."""

import numpy as np
import pytest
import scipy

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.api.measuring import measure_points
from leafmosaic.statistics import measuring
from leafmosaic.theory import points as exact

CONTACTS = ["neighbours", "probes"]


@pytest.fixture(autouse=True)
def few_simulations(monkeypatch):
    chosen = measuring.settings()
    chosen["points"]["simulations"] = [39, 39]
    monkeypatch.setattr(measuring, "settings", lambda: chosen)
    return chosen["points"]


def drawn(name, rng, count=4):
    return [catalog.model(name).sample((200, 200), rng)["points"] for _ in range(count)]


@pytest.mark.parametrize(
    ("name", "window", "radius", "k"),
    [
        ("cells", (0, 1, 0, 1), 0.10012, (0.001303854, 0.1338098)),
        ("redwood", (0, 1, -1, 0), 0.10012, (0.07513757, 0.1685918)),
        ("japanesepines", (0, 1, 0, 1), 0.10012, (0.02708363, 0.115903)),
        ("swedishpines", (0, 96, 0, 100), 9.61152, (156.7458, 1133.47)),
    ],
)
def test_k_is_that_of_spatstat(name, window, radius, k, shared_data):
    keys = {"reach": 2 * radius, "rings": 2}
    found = measure_points(shared_data / f"points/{name}.csv", window=window, ripley=keys)
    assert found.curves["ripley"]["k"].value == pytest.approx(k, rel=1e-6)


def test_k_is_the_translation_estimate_in_the_bounding_box(rng):
    points = rng.random((60, 2)) * [8, 3] - 5
    ripley, sides = measure_points(points).curves["ripley"], np.ptp(points, axis=0)
    gaps = abs(points[:, None] - points)[~np.eye(60, dtype=bool)]
    weights = sides.prod() ** 2 / (sides - gaps).prod(axis=1).clip(1e-9) / (60 * 59)
    assert ripley["radii"][-1] == pytest.approx(sides[1] / 4)
    slow = [weights[np.hypot(*gaps.T) <= r].sum() for r in ripley["radii"]]
    assert ripley["k"].value == pytest.approx(slow)


@pytest.mark.parametrize(
    ("name", "tendency"), [("neyman_scott", "clustered"), ("matern", "regular")]
)
def test_a_model_is_recovered_and_the_others_are_rejected(name, tendency, rng):
    found = measure_points(drawn(name, rng), window=(0, 200, 0, 200))
    assert (found.tests["best"], found.tests["tendency"]) == (name, tendency)
    assert [key for key, model in found.tests["models"].items() if model["fits"]] == [name]
    truth = catalog.model(name).model_dump()
    assert found.tests["models"][name]["parameters"] == pytest.approx(truth, rel=0.25)


def test_poisson_points_lie_in_their_envelope(rng, few_simulations):
    few_simulations["simulated_pairs"] = 39 * 4000  # so that the tests end early
    found = measure_points(drawn("poisson_points", rng), window=(0, 200, 0, 200))
    assert found.tests["best"] == "poisson_points"
    assert "tested up to" in found.notes[0]
    ripley = found.curves["ripley"]
    tested = np.isfinite(ripley["envelope_low"])
    inside = (ripley["envelope_low"] <= ripley["k"].value) & (
        ripley["k"].value <= ripley["envelope_high"]
    )
    assert 0.1 < tested.mean() < 0.9
    assert inside[tested].mean() > 0.8
    assert found.curves["pair_density"]["g"].value[2:] == pytest.approx(1, abs=0.12)


def test_no_model_fits_a_lattice():
    found = measure_points(np.indices((12, 12)).reshape(2, -1).T + 0.5, window=(0, 12, 0, 12))
    assert (found.tests["best"], found.tests["tendency"]) == (None, "regular")


def test_the_unit_of_length_changes_no_verdict(rng):
    points = drawn("neyman_scott", rng, 1)[0]
    usual, tiny = (measure_points(points * unit).tests["models"] for unit in (1, 2.0**-30))
    assert [m["p"] for m in usual.values()] == pytest.approx(
        [m["p"] for m in tiny.values()], abs=0.1
    )
    radii = [models["neyman_scott"]["parameters"]["radius"] for models in (usual, tiny)]
    assert radii[0] == pytest.approx(radii[1] * 2**30, rel=0.01)


@pytest.mark.parametrize(
    ("points", "window", "cause"),
    [
        ([[0, 0], [1, 1], [2, 5]], (0, 3, 0, 3), r"1 of 3 points outside.*\(2, 5\)"),
        ([[0, 0], [1, 1], [2, 2]], (0, 0, 3, 3), "XMIN XMAX YMIN YMAX"),
        ([[0, 0], [1, 0], [2, 0]], None, "differ in x and in y"),
        ([[0, 0], [1, 1]], (0, 3, 0, 3), "3 points"),
        ([], None, "data is empty"),
    ],
)
def test_bad_patterns_are_refused(points, window, cause):
    with pytest.raises(InputError, match=cause):
        measure_points(points, window=window)


def test_disks_on_points_count_poisson_points_and_miss_clustered_ones(rng):
    def measured(patterns, **keys):
        window = (0, 200, 0, 200)
        return measure_points(patterns, window=window, statistics="disks_on_points", **keys)

    def share(name):
        found = measured(drawn(name, rng, 10))
        return found["points_inferred"].value / found.theory["points_inferred"]

    assert share("poisson_points") == pytest.approx(1, abs=0.04)
    assert share("neyman_scott") < 0.8
    apart = np.array([[50, 50], [120, 70], [80, 150]])
    found = measured(apart, disks_on_points={"radius": 10})
    assert found["covered_fraction"].value == pytest.approx(3 * np.pi * 100 / 180**2, rel=0.01)


def test_contacts_are_poisson_for_poisson_points_alone(rng):
    def measured(name):
        patterns = drawn(name, rng, 60)
        return measure_points(patterns, window=(0, 200, 0, 200), statistics=CONTACTS)

    poisson, clusters = measured("poisson_points"), measured("neyman_scott")
    for name, found in poisson.items():
        assert abs(found.value - poisson.theory[name]) < 3.5 * found.error, name
    assert len(poisson) == 6
    assert clusters["disk_contacts"].value > 1.3 * clusters.theory["disk_contacts"]
    assert clusters["probe_dispersion"].value > 1.3


def test_contacts_are_counted_clear_of_the_border_and_at_no_distance():
    points = np.array([[50, 50], [50, 50], [59, 50], [20, 80], [2, 2], [3, 3]])
    keys = {"neighbours": {"disk_radius": 5}}
    keys["probes"] = {"disk_radius": 5, "aspect": 1, "radius": 31.8}  # one fits, at the centre
    found = measure_points(points, window=(0, 100, 0, 100), statistics=CONTACTS, **keys)
    assert found.curves["neighbours"]["share"].value.tolist() == [0.25, 0, 0.75, 0]
    assert found["probe_contacts"].value == 3
    for name in CONTACTS:
        with pytest.raises(InputError, match=f"{name}.disk_radius"):
            measure_points(points, statistics=name, **{name: {"disk_radius": 40}})


def test_the_global_envelope_is_left_by_rejected_patterns_alone(rng):
    verdicts = set()
    for name in ("poisson_points", "neyman_scott", "matern"):
        found = measure_points(drawn(name, rng, 1), window=(0, 200, 0, 200))
        k = found.curves["ripley"]["k"].value
        for model in found.tests["models"].values():
            assert model["fits"] == ((model["global_low"] <= k) & (k <= model["global_high"])).all()
            verdicts.add(model["fits"])
    assert verdicts == {True, False}


def test_clusters_are_fitted_as_by_a_slow_twin(rng):
    found = measure_points(drawn("neyman_scott", rng, 1), window=(0, 200, 0, 200))
    radii, k = found.curves["ripley"]["radii"][3::4], found.curves["ripley"]["k"].value[3::4]

    def misfit(logs):
        return (
            exact.neyman_scott(np.exp(logs[0]), 1, np.exp(logs[1])).ripley(radii) ** 0.25 - k**0.25
        )

    slow = np.exp(scipy.optimize.least_squares(misfit, np.log([1e-3, 8]), ftol=1e-12).x)
    keys = found.tests["models"]["neyman_scott"]["parameters"]
    assert [keys["intensity"], keys["radius"]] == pytest.approx(slow, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "keys", "widest"),
    [
        ("poisson_points", {"intensity": 0.002}, 2),
        ("neyman_scott", {"intensity": 8e-4, "children": 4, "radius": 5}, 6),
        ("matern", {"intensity": 0.004, "radius": 3.5}, 8),
    ],
)
def test_one_pattern_of_a_true_model_passes_and_its_intervals_hold(name, keys, widest, rng):
    model, rejected, ends = catalog.model(name, keys), 0, []
    truth = {"intensity": model.theory.intensity, "ripley_k_25": model.theory.ripley(25)}
    for seed in range(16):
        points = model.sample((200, 200), rng)["points"]
        found = measure_points(points, window=(0, 200, 0, 200), rng=seed)
        own = found.tests["models"][name]
        rejected += not own["fits"]
        ends += [np.divide(own["intervals"][key], keys[key]) for key in keys]
        if found.tests["best"]:
            ends += [np.divide([found[q].low, found[q].high], truth[q]) for q in truth]
    low, high = np.transpose(ends)
    assert rejected <= 3
    assert np.mean((low <= 1) & (high >= 1)) >= 0.85
    assert np.median(high / low) < widest


def test_what_one_pattern_cannot_tell_has_no_interval(rng):
    found = measure_points(drawn("poisson_points", rng, 1), window=(0, 200, 0, 200))
    assert np.isnan(list(found.tests["models"]["neyman_scott"]["intervals"].values())).all()
    found = measure_points(np.indices((9, 9)).reshape(2, -1).T + 0.5, window=(0, 9, 0, 9))
    assert np.isnan(found["intensity"].high)
    assert "no model fits" in found.notes[-1]


def test_rounded_coordinates_do_not_reject_a_true_model(rng):
    points = rng.random((300, 2)) * [60, 40]
    rounded, plain = (measure_points(own, window=(0, 60, 0, 40)) for own in (points // 1, points))
    assert (rounded.tests["best"], plain.tests["best"]) == ("poisson_points", "poisson_points")
    assert ["steps of 1," in " ".join(found.notes) for found in (rounded, plain)] == [True, False]


@pytest.mark.parametrize(
    ("name", "window", "best"),
    [
        ("redwood", (0, 1, -1, 0), "neyman_scott"),
        ("japanesepines", (0, 1, 0, 1), "poisson_points"),
        ("cells", (0, 1, 0, 1), None),
    ],
)
def test_classic_patterns_get_their_known_verdicts(name, window, best, shared_data):
    assert measure_points(shared_data / f"points/{name}.csv", window=window).tests["best"] == best
