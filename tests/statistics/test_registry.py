"""Every registered statistic, and a user's own, works on the kinds of data that it declares."""

import json
import math
import sys
from pathlib import Path

import numpy as np
import pytest
from running import leafmosaic, rows

import leafmosaic as lm
from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic.cli import main
from leafmosaic.models.drawing import draw
from leafmosaic.papers import index
from leafmosaic.pipeline.config import compose
from leafmosaic.statistics import registry

NAMES = list(catalog.statistic_keys())
MEASURE = {
    "image": lm.measure_images,
    "labels": lm.measure_labels,
    "points": lm.measure_points,
    "signal": lm.measure_signals,
    "volume": lm.measure_volumes,
}
MODELS = {
    "image": ["model=gaussian"],
    "labels": ["model=voronoi"],
    "outlined": ["model=voronoi"],
    "points": ["model=poisson_points"],
    "graph": ["model=cell_graph"],
    "bombs": ["model=bomb_positions"],
    "leaves": ["model=first_leaves"],
}


def data_of(kind, rng):
    if kind == "labels":
        return np.kron(rng.integers(3, size=(2, 8, 8)), np.ones((6, 6), int))
    shapes = {"image": (2, 64, 64, 3), "points": (20, 2), "signal": (2, 600), "volume": (32,) * 3}
    return rng.random(shapes[kind]) + 0.5


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", MEASURE)
@pytest.mark.parametrize("name", NAMES)
def test_a_statistic_measures_its_kinds_and_refuses_others(name, kind, rng):
    kinds = registry.kinds_of(catalog.statistic_keys()[name])
    if kind not in kinds:
        with pytest.raises(lm.InputError, match=f"{name} is a .* {kinds[0]}.*, not {kind}"):
            MEASURE[kind](data_of(kind, rng), statistics=name)
        return
    found = MEASURE[kind](data_of(kind, rng), statistics=name)
    assert found or name in found.curves or name in found.tests
    for label, (quantity, *_) in found.rows.items():
        least, most = quantity.possible
        assert not found[label].value < least - 1e-6, label
        assert not found[label].value > most + 1e-6, label


@pytest.mark.parametrize("name", NAMES)
def test_a_statistic_gives_a_sweep_numbers(name, rng):
    entry = catalog.statistic_keys()[name]
    kinds = registry.class_of(entry).kinds
    if not (words := next((MODELS[kind] for kind in MODELS if kind in kinds), None)):
        assert kinds == {"scenes"}  # no model gives them
        return
    special = {
        "row_runs": ["model=cell_block"],
        "vector_needles": ["model=dead_leaves", "model.colours=builtin", "model.supersample=1"],
        "signal_boxes": ["model=cascade", "model.dimensions=1"],
        "signal_spectrum": ["model=cascade", "model.dimensions=1"],
        "log_mean": [*words, "measure.log_mean.lags=[1,2,3]", "measure.log_mean.fit_range=[1,3]"],
    }
    config = compose(special.get(name, words))
    size = config.model.frame(
        {"row_runs": 12, "signal_boxes": 2048, "signal_spectrum": 2048}.get(name, 128)
    )
    samples = [draw(config.model, size, rng, labels=True) for _ in range(2)]
    batches = Batches.measure(config.statistic(name), samples)
    found = registry.report({name: batches}, {name: entry}, or_curves=True)
    assert any(math.isfinite(row.quantity.estimate.value) for row in found.values())


def test_figures_measure_only_what_is_registered():
    used = {
        n for item in index.items().values() for s in item.get("measure", {}).values() for n in s
    }
    assert len(used) > 50
    assert used <= set(NAMES)


def test_a_name_has_its_keys_for_figures_and_its_keys_for_a_users_data(rng):
    config = compose(["measure.neighbours.margin=30", "measure.probes.radius=9"])
    assert (config.statistic("neighbours").margin, config.statistic("probes").radius) == (30, 9)
    found = lm.measure_points(
        data_of("points", rng), statistics="neighbours", neighbours={"disk_radius": 0.05}
    )
    assert found.sums["neighbours"].statistic.disk_radius == 0.05


class Named(lm.Statistic):
    def measure(self, sample):
        value = sample["image"].std() - 4
        return dict.fromkeys(["offset", "difference", "variance", "tau2", "alpha"], value)


class RowProfile(lm.Statistic):
    rows: int = 3

    def measure(self, sample):
        image = sample["image"]
        return {"first": list(image[: self.rows, 0]), "table": image[:8, :8], "one": np.uint8(200)}


class Bright(lm.ImageStatistic):
    kinds = {"image"}  # noqa: RUF012

    def measure(self, sample):
        return {"bright": [(self.pixels(sample) > level).mean() for level in (0, 1)]}

    def quantities(self, batches):
        return {"bright": lm.Quantity(batches.mean("bright")[1], (0, 1), "share above 1")}

    def curves(self, batches):
        return [lm.Curve("share", batches.mean("bright"), lm.Axis("levels", [0, 1]), "share")]


@pytest.fixture
def images(rng):
    return rng.normal(size=(3, 16, 16)) * np.array([0.1, 0.1, 9])[:, None, None]


def test_a_name_gives_a_quantity_no_range_and_no_theory(images):
    found = lm.measure_images(images, statistics=Named())
    offset = found["offset"]
    assert offset.value < 0 < offset.high
    assert {(float(own.low), float(own.high)) for own in found.values()} == {
        (offset.low, offset.high)
    }
    assert not found.theory


def test_a_declared_range_and_curve_are_used(images):
    found = lm.measure_images(images, statistics={"mine": Bright(domain="values")})
    assert found["bright"].margin > found["bright"].value > found["bright"].low > 0
    assert found.curves["mine"]["share"].value == pytest.approx(
        [(images > k).mean() for k in (0, 1)]
    )
    with pytest.raises(lm.InputError, match="bright is a statistic of the kind image, not signal"):
        lm.measure_signals(images[0], statistics=Bright(domain="values"))


def test_arrays_are_averaged_entry_by_entry_however_the_batches_are_filled(rng):
    images = rng.normal(size=(43, 16, 16))
    found = lm.measure_images(
        images, statistics=[RowProfile(), "contrast"], row_profile={"rows": 2}
    )
    assert list(found) == ["first_0", "first_1", "one", "mean", "variance"]
    assert found["first_1"].value == pytest.approx(images[:, 1, 0].mean(), abs=1e-6)
    table = found.curves["row_profile"]["table"].value
    assert table == pytest.approx(images[:, :8, :8].mean(axis=0), abs=1e-6)
    assert (found["one"].value, found["one"].error) == (200, 0)


def statistic(measure, **more):
    members = {"measure": lambda self, sample: measure(sample), "__module__": __name__}
    return type("Odd", (lm.Statistic,), members | more)()


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        (lambda: RowProfile, "neither a name nor an instance"),
        (lambda: [RowProfile(), RowProfile(rows=2)], "two statistics are called row_profile"),
        (lambda: statistic(lambda s: 1.0), "must return a dict"),
        (lambda: statistic(lambda s: {"x": "text"}), "'x' must be a real number"),
        (lambda: statistic(lambda s: {"x": s["image"][s["image"] > 0]}), "cannot be added"),
        (lambda: statistic(lambda s: s["points"]), "needs 'points'"),
        (lambda: statistic(lambda s: {}, quantities=lambda *_: {"x": 1}), "must be an Estimate"),
        (lambda: statistic(lambda s: {}, curves=lambda *_: [1]), "list of leafmosaic.Curve"),
        (lambda: statistic(lambda s: {}, kinds="image"), "Odd.kinds must be a set"),
    ],
)
def test_mistakes_in_a_statistic_are_named(wanted, message, images):
    with pytest.raises(lm.InputError, match=message):
        lm.measure_images(images, statistics=wanted())


MODULE = """
import leafmosaic

class Corner(leafmosaic.Statistic):
    def measure(self, sample):
        image = sample["image"]
        return {"corner": image[0, 0], "mean": image[0, 1], "row": image[0, :2], "all": image[:6]}

def ratios(batches):
    return {"power": batches.ratio("row", "corner")}
"""
SPECTRUM = """_target_: leafmosaic.measure.spectrum.Spectrum
_quantities_: leafmosaic.fit.spectrum.quantities
domain: values
rings_per_octave: 4
fit_range: [0.015625, 0.25]
"""
MEANS = "_quantities_: leafmosaic.fit.means.quantities"
FILES = {
    "my_corner.py": MODULE,
    "measure/corner.yaml": "_target_: my_corner.Corner",
    "measure/gradient.yaml": "_target_: my_corner.Corner\n_quantities_: my_corner.ratios",
    "measure/plain.yaml": "_target_: my_corner.Corner\n" + MEANS,
    "measure/counts.yaml": "_target_: leafmosaic.measure.distribution.Contrast\ndomain: values",
    "measure/power.yaml": SPECTRUM,
    "measure/spectrum.yaml": SPECTRUM,  # a copy of a released entry
}


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "own/measure").mkdir(parents=True)
    for name, text in FILES.items():
        (tmp_path / "own" / name).write_text(text)
    yield ["--config-dir", "own"]
    catalog.use_config_dirs([])
    sys.modules.pop("my_corner", None)


def test_a_users_files_are_measured_and_drawn(own, rng):
    np.save("x.npy", images := rng.normal(size=(3, 64, 64)))
    names = "corner,gradient,plain,counts,power,spectrum"
    assert main(["measure", "x.npy", "--statistic", names, "--out", "out", *own]) == 0
    found, first = json.loads(Path("out/measure.json").read_text()), images[:, 0].mean(axis=0)
    assert found["corner"] == found["plain.corner"] == pytest.approx(first[0])
    assert found["corner.curves"]["row"] == pytest.approx(first[:2])
    assert found["power_1"] == pytest.approx(first[1] / first[0], rel=1e-4)
    assert found["spectrum_slope"] == found["spectrum.spectrum_slope"] == pytest.approx(0, abs=0.4)
    assert (found["masked"], found["counts.variance"]) == (0, pytest.approx(1, abs=0.05))


def test_a_sweep_keeps_a_users_quantities_apart_from_ours(own):
    words = ["model=gaussian", "size=16", "count=3", "statistics=[corner,gradient,contrast]"]
    leafmosaic("sweep", *words, *own, "--out", "out")
    found = {row["quantity"]: float(row["value"]) for row in rows(Path("out/sweep.csv"))}
    assert (found["row_0"], found["row_1"], found["power_0"]) == (found["corner"], found["mean"], 1)
    assert found["contrast.mean"] != found["mean"]
    theory = {row["quantity"] for row in rows(Path("out/sweep-theory.csv"))}
    assert theory == {"contrast.mean", "contrast.variance"}


def test_a_users_statistic_takes_no_name_that_a_figure_or_theory_needs(own, capsys):
    assert main(["reproduce", "chainais/fig01", "scale=quick", *own]) == 2
    assert "needs the shipped statistic 'gradient'" in capsys.readouterr().err
    Path("own/measure/haar.yaml").write_text("_target_: my_corner.Corner")
    assert main(["list", *own]) == 2
    assert "a statistic 'haar' already" in capsys.readouterr().err
