"""A user's own model and statistic, through --config-dir."""

import json
import os
import sys

import numpy as np
import pytest
from PIL import Image
from running import leafmosaic, rows, rules_run, written

import leafmosaic as lm
from leafmosaic._shared import catalog
from leafmosaic._shared.parameters import from_spec
from leafmosaic.cli import main

MODULE = '''
import numpy as np
import leafmosaic
from my_levels import HIGH

class Stripes(leafmosaic.Sampler):
    """Level stripes."""
    period: float
    def sample(self, size, rng, *, labels=False):
        phase = (np.arange(size[0]) / self.period + rng.random()) % 1
        return {"image": np.broadcast_to(HIGH * (phase[:, None] < 0.5), size)}

class Brightest(leafmosaic.Statistic):
    """The brightest pixel."""
    def measure(self, sample):
        return {"brightest": sample["image"].max()}
'''


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    for name, text in {
        "my_models.py": MODULE,
        "my_levels.py": "HIGH = 2",
        "model/stripes.yaml": "_target_: my_models.Stripes\nperiod: 8",
        "measure/brightest.yaml": "_target_: my_models.Brightest",
    }.items():
        (tmp_path / "own" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "own" / name).write_text(text)
    yield ["--config-dir", "own"]
    catalog.use_config_dirs([])
    for name in ("my_models", "my_levels"):
        sys.modules.pop(name, None)


def test_generate_list_and_sample_take_it(own, capsys):
    assert main(["generate", "model=stripes", "size=16", "seed=2", "--out", "x.npy", *own]) == 0
    from my_models import Stripes

    np.testing.assert_array_equal(np.load("x.npy")[0], lm.sample(Stripes, 16, period=8, rng=2))
    assert np.load("x.npy").mean() == 1
    assert main(["list", *own]) == main(["list", "stripes", *own]) == 0
    listing = capsys.readouterr().out
    assert "The brightest pixel." in listing and "model.period=8" in listing


def test_a_sweep_measures_it_and_follows_an_edit_to_what_it_imports(own, tmp_path):
    words = ["sweep", "model=stripes", "size=16", "count=4", "statistics=brightest", *own]
    for level in (2, 30):
        (tmp_path / "own/my_levels.py").write_text(f"HIGH = {level}")
        before = written(tmp_path / "results")
        leafmosaic(*words)
        assert rules_run(tmp_path / "results", before)["generate"] == 1
        assert float(rows(tmp_path / "results/sweep.csv")[0]["value"]) == level


def test_a_sweep_names_the_key_that_its_statistic_misses(own, tmp_path):
    (tmp_path / "own/my_models.py").write_text(MODULE.replace('sample["image"]', 'sample["depth"]'))
    words = ["sweep", "model=stripes", "size=16", "count=4", "statistics=brightest", *own]
    message = leafmosaic(*words, status=2).stderr
    assert "Brightest needs 'depth' of a sample, and these data have image" in message


@pytest.mark.parametrize(
    "loading",
    [
        "import importlib\nHIGH = importlib.import_module('my_' + 'levels').HIGH",
        "import runpy\nHIGH = runpy.run_path(__file__.replace('models', 'levels'))['HIGH']",
    ],
)
def test_a_sweep_follows_an_edit_to_what_it_loads_by_name(own, tmp_path, loading):
    (tmp_path / "own/my_models.py").write_text(
        MODULE.replace("from my_levels import HIGH", loading)
    )
    for level in (2, 3):
        (helper := tmp_path / "own/my_levels.py").write_text(f"HIGH = {level}")
        os.utime(helper, (1e9, 1e9))
        leafmosaic("sweep", "model=stripes", "size=16", "count=4", "statistics=brightest", *own)
        assert float(rows(tmp_path / "results/sweep.csv")[0]["value"]) == level


def test_only_the_config_dir_names_outside_code(own, tmp_path, capsys):
    assert main(["generate", "model=stripes", "size=16", "--out", "x.npy", *own]) == 0
    assert main(["generate", "x.npy.json", "--out", "y.npy"]) == 2
    record = json.loads((tmp_path / "x.npy.json").read_text()) | {"model": "gaussian"}
    record["parameters"] = {"_target_": "my_models.Stripes"}
    (tmp_path / "forged.json").write_text(json.dumps(record))
    assert main(["generate", "forged.json", "--out", "y.npy"]) == 2
    assert "unknown key 'model._target_'" in capsys.readouterr().err
    with pytest.raises(lm.InputError, match="no --config-dir names it"):
        from_spec({"_target_": "my_models.Stripes", "period": 1})


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("model/stripes.yaml", "period: 8", "needs a line '_target_"),
        ("model/stripes.yaml", "_target_: absent.Stripes", "PYTHONPATH"),
        ("model/stripes.yaml", "_target_: my_models.Brightest", "not a subclass"),
        ("model/voronoi.yaml", "_target_: my_models.Stripes", "give it another"),
        ("my_levels.py", "HIGH = = 2", "SyntaxError"),
        ("my_levels.py", "HIGH = None", "Stripes.sample raised TypeError"),
        ("my_models.py", MODULE.replace(", size)}", ", (size[0], 2))}"), "of shape (16, 2)"),
    ],
)
def test_mistakes_in_it_are_named(own, tmp_path, capsys, name, text, message):
    (tmp_path / "own" / name).write_text(text)
    assert main(["generate", "model=stripes", "size=16", "--out", "x.npy", *own]) == 2
    assert message in capsys.readouterr().err


def test_a_folder_is_not_resumed_with_an_edited_model(own, tmp_path):
    words = ["generate", "model=stripes", "size=16", "--out", "x", "--resume", "--cores", "1", *own]
    leafmosaic(*words)
    (tmp_path / "own/my_levels.py").write_text("HIGH = 30")
    assert "module my_models differs" in leafmosaic(*words, "count=2", status=2).stderr


def test_a_sweep_knows_a_photograph_by_its_content_and_a_sidecar_by_any_name(own, tmp_path):
    photograph = tmp_path / "leaf \N{FALLEN LEAF}.bmp"
    keys, means = [f"model.colours={photograph}", "size=16"], []
    for level in (50, 200):
        pixels = np.random.default_rng(0).integers(level, level + 9, (32, 32, 3), dtype=np.uint8)
        Image.fromarray(pixels).save(photograph)
        os.utime(photograph, (1e9, 1e9))
        leafmosaic("sweep", *keys, "count=2", "statistics=contrast")
        means.append(float(rows(tmp_path / "results/sweep.csv")[0]["value"]))
    assert means == pytest.approx([54 / 255, 204 / 255], abs=0.02)
    assert main(["generate", *keys, "--out", "x.npy"]) == 0
    assert main(["generate", "x.npy.json", "--out", "y.npy"]) == 0
    np.testing.assert_array_equal(np.load("x.npy"), np.load("y.npy"))
