"""The windows of a user's points, given in each form or guessed."""

import json

import numpy as np
import pandas as pd
import pytest
import tifffile
from PIL import Image

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.api.measuring import measure_points
from leafmosaic.cli import main
from leafmosaic.geometry.windows import Window
from leafmosaic.inference.points import frames
from leafmosaic.statistics import measuring

ELL = np.array([[10, 20], [70, 20], [70, 40], [30, 40], [30, 60], [10, 60]])
ELL_AREA = 1600
MASK = np.zeros((64, 80), bool)
MASK[20:40, 10:70] = MASK[40:60, 10:30] = True
TURNS = np.linspace(0, 2 * np.pi, 48, endpoint=False)
CIRCLE = 100 * np.column_stack([np.cos(TURNS), np.sin(TURNS)])


@pytest.fixture(autouse=True)
def few_simulations(monkeypatch):
    chosen = measuring.settings()
    chosen["points"]["simulations"] = [39, 39]
    monkeypatch.setattr(measuring, "settings", lambda: chosen)


def in_ell(rng, count=300):
    points = rng.random((count, 2)) * [60, 40] + [10, 20]
    return points[(points[:, 0] < 30) | (points[:, 1] < 40)]


def in_circle(rng, count=400):
    points = rng.uniform(-100, 100, (count, 2))
    return points[np.hypot(*points.T) < 100]


def feature(ring, role):
    geometry = {"type": "Polygon", "coordinates": [[*ring.tolist(), ring[0].tolist()]]}
    return {"type": "Feature", "geometry": geometry, "properties": {"objectType": role}}


def noted(found, words):
    return any(words in note for note in found.notes)


def test_every_form_of_a_window_gives_the_same_numbers(tmp_path, rng):
    features = [feature(ELL, "annotation"), feature(ELL + 5, "cell")]
    collection = {"type": "FeatureCollection", "features": features}
    (tmp_path / "qupath.geojson").write_text(json.dumps(collection))
    (tmp_path / "list.json").write_text(json.dumps(features))
    vertices = pd.DataFrame(ELL, columns=["X", "Y"])
    vertices.to_csv(tmp_path / "outline.csv", index=False)
    np.save(tmp_path / "outline.npy", ELL)
    np.save(tmp_path / "mask.npy", MASK)
    Image.fromarray(MASK * np.uint8(255)).save(tmp_path / "mask.png")
    tifffile.imwrite(tmp_path / "mask.tif", MASK.astype(np.uint16))
    points = in_ell(rng, 90)
    exact = measure_points(points, window=MASK, ripley={"reach": 8})
    assert exact["intensity"].value == pytest.approx(len(points) / ELL_AREA)
    for window in [*tmp_path.iterdir(), ELL.tolist(), vertices, collection]:
        found = measure_points(points, window=window, statistics="ripley", ripley={"reach": 8})
        for name in ("intensity", "ripley_k_8"):
            assert found[name].value == pytest.approx(exact[name].value, rel=2e-3), window
        assert found.example["bounds"].tolist() == [10, 70, 20, 60]


def test_a_round_core_is_poisson_in_its_outline_and_is_noted_without_it(rng):
    points = in_circle(rng, 800)
    found, boxed = measure_points(points, window=CIRCLE), measure_points(points)
    assert found["intensity"].value == pytest.approx(len(points) / np.pi / 1e4, rel=0.004)
    assert (found.tests["best"], boxed.tests["tendency"]) == ("poisson_points", "clustered")
    assert not noted(found, "empty")
    assert any("empty" in note and "--window" in note for note in boxed.notes)


def test_empty_parts_are_noted_for_wrong_windows_and_seldom_for_true_ones(rng):
    def share(patterns):
        return np.mean([frames.has_empty_parts(frames.boxed([p], widened=False)) for p in patterns])

    def drawn(name):
        return (catalog.model(name).sample((200, 200), rng)["points"] for _ in range(20))

    holed = (p[np.hypot(*p.T) > 35] for p in rng.uniform(-100, 100, (10, 400, 2)))
    assert share(holed) > 0.8
    assert share(in_ell(rng, 500) for _ in range(10)) > 0.8
    assert share(drawn("poisson_points")) <= 0.05
    assert share(drawn("neyman_scott")) <= 0.05


@pytest.mark.parametrize("name", ["neyman_scott", "matern"])
def test_a_model_is_recovered_in_a_polygon(name, rng):
    model, window = catalog.model(name), Window.of_polygons([[ELL * 5.0]])
    drawn = (model.sample((200, 300), rng)["points"] for _ in range(3))
    found = measure_points([p[window.holds(p)] + window.corner for p in drawn], window=ELL * 5)
    assert found.tests["best"] == name
    for key, (low, high) in found.tests["models"][name]["intervals"].items():
        assert low < getattr(model, key) < high < 3 * low


def test_disks_and_probes_keep_clear_of_a_masks_border(rng):
    patterns, names = [in_ell(rng) for _ in range(40)], ["neighbours", "probes"]
    found = measure_points(patterns, window=MASK, statistics=names)
    found |= (covered := measure_points(patterns[:4], window=MASK, statistics="disks_on_points"))
    for name in ("disk_contacts", "probe_contacts"):
        assert found[name].value == pytest.approx(found.theory[name], rel=0.06)
    assert covered["points_inferred"].value == pytest.approx(
        covered.theory["points_inferred"], 0.05
    )


def test_patterns_that_differ_in_extent_get_a_box_each(rng):
    sides = [100, 400, 100, 400]
    patterns = [rng.random((side**2 // 500, 2)) * side for side in sides]
    table = pd.DataFrame(np.concatenate([*patterns, [[5, 5]]]), columns=["x", "y"])
    table["image"] = np.repeat(np.arange(5), [*map(len, patterns), 1])
    found = measure_points(table)
    assert found["intensity"].value == pytest.approx(1 / 500, rel=0.03)
    assert (found.tests["best"], found.read.images) == ("poisson_points", 4)
    assert noted(found, "4 windows")
    assert noted(found, "left out (1)")


def test_many_small_patterns_share_their_frame(rng):
    found = measure_points(list(rng.random((40, 5, 2)) * 10))
    assert found["intensity"].value == pytest.approx(0.05, rel=0.05)
    assert found.tests["best"] == "poisson_points"
    model = catalog.model("neyman_scott", {"intensity": 3e-4})
    clustered = [model.sample((200, 200), rng)["points"] for _ in range(20)]
    assert len(frames.sharing_a_box([clustered])) == 1


@pytest.mark.parametrize(
    "words",
    [
        "--window -1e2 100 -100.0 1e2 core.csv",
        "core.csv --win -100 100 -100 100",
        "--window box.csv core.csv",
    ],
)
def test_the_flag_takes_four_numbers_or_a_file(words, tmp_path, monkeypatch, rng, capsys):
    monkeypatch.chdir(tmp_path)
    np.savetxt("core.csv", in_circle(rng, 30), delimiter=",")
    np.savetxt("box.csv", [[-100, -100], [100, -100], [100, 100], [-100, 100]], delimiter=",")
    assert main(["measure", "--kind", "points", "--json", *words.split()]) == 0
    assert json.loads(capsys.readouterr().out)["window"] == [-100, 100, -100, 100]


def test_the_flag_refuses_three_numbers(capsys):
    with pytest.raises(SystemExit):
        main(["measure", "--window", "0", "1", "0", "points.csv"])
    assert "four numbers" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("window", "cause"),
    [
        (ELL / 2, "outside the window"),
        (MASK.T, "outside the window"),
        (ELL[[0, 2, 1, 3, 5, 4]], "crosses itself"),
        (ELL.T, "rows of"),
        (ELL * [1, np.nan], "finite vertices"),
        (np.zeros((9, 9), bool), "0 everywhere"),
        (MASK + 1, "no 0"),
        ({"type": "Point", "coordinates": [1, 2]}, "no Polygon"),
        ({"type": "Polygon", "coordinates": [1, 2]}, "not valid GeoJSON"),
        ("absent.geojson", "absent.geojson"),
        ((0, 1e100, 0, 1e100), "too far from 1"),
    ],
)
def test_bad_windows_are_refused(window, cause, rng):
    with pytest.raises(InputError, match=cause):
        measure_points(in_ell(rng), window=window)


@pytest.mark.filterwarnings("error")
def test_points_on_a_line_and_extreme_units_are_refused(rng):
    x = rng.random(200)
    for y in (np.where(x < 0.5, 0.3, 0.1 + 0.2), 1e-7 * rng.random(200)):
        with pytest.raises(InputError, match="one line"):
            measure_points(np.column_stack([x, y]))
    with pytest.raises(InputError, match="is a line"):
        measure_points(np.column_stack([x, y]), window=(0, 1, 0, 1e-7))
    points = rng.random((2, 30, 2))
    for unit in (1e100, 1e-100, 1e308):
        with pytest.raises(InputError, match="too far from 1"):
            measure_points(list(points * unit))
    usual, huge, tiny = (measure_points(list(points * unit)) for unit in (1, 1e29, 1e-29))
    k = [found.curves["ripley"]["k"].value[-1] for found in (usual, huge, tiny)]
    assert np.divide(k, [1, 1e58, 1e-58]) == pytest.approx(k[0])
