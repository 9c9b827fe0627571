import json
from pathlib import Path

import hydra
import pytest
from omegaconf import OmegaConf

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.resources import CONFIG
from leafmosaic.pipeline import overrides
from leafmosaic.pipeline.composing import Composer
from leafmosaic.pipeline.config import compose


@pytest.mark.parametrize("name", catalog.names("model"))
def test_hydra_and_the_library_read_the_same_defaults(name):
    with hydra.initialize_config_dir(str(CONFIG), version_base="1.3"):
        theirs = OmegaConf.to_container(hydra.compose("config", [f"model={name}"]), resolve=True)
    config = compose([f"model={name}"])
    assert config.tree == theirs | {"model": theirs["model"] | {"_name_": name}}
    assert config.model == catalog.model(name)


def test_overrides_apply_in_any_order():
    words = ["model.intensity=0.01", "size=[32,48]", "model=voronoi", "seed=7"]
    for config in (compose(words), compose(words[::-1])):
        assert (config.model.intensity, config.size, config.seed) == (0.01, (32, 48), 7)


def test_a_key_may_refer_to_another():
    assert compose(["size=64", "model.r_max=${size}"]).model.r_max == 64


def test_interpolation_is_hydras(monkeypatch):
    monkeypatch.setenv("PLACE", "/somewhere")
    monkeypatch.setenv("SEED", "7")
    words = ["model.r_min=${.filter_sigma}", "model.r_max=${size}", "size=${seed}"]
    config = compose([*words, "seed=${oc.env:SEED}", "data.natural=${oc.env:PLACE}/images"])
    assert (config.model.r_min, config.model.r_max, config.seed) == (0.5, 7, 7)
    assert config.tree["data"]["natural"] == "/somewhere/images"


@pytest.mark.parametrize(
    "choice", ["model:\n  name: voronoi\n", "defaults: [{override /model: voronoi}]\nmodel:\n"]
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_experiment_is_a_file_of_nested_keys(tmp_path, choice, encoding):
    path = tmp_path / "mine.yaml"
    text = f"{choice}  intensity: 1e-2\nsize: [32, 48]\nseed: 1\nmeasure: {{haar: {{scale: 4}}}}\n"
    path.write_text(text, encoding)
    words = ["model=voronoi", "model.intensity=0.01", "size=[32,48]", "measure.haar.scale=4"]
    assert compose([str(path), "seed=2"]).tree == compose([*words, "seed=2"]).tree


def test_text_that_hydras_grammar_lacks_stays_text(tmp_path):
    (tmp_path / "mine.yaml").write_text("model: {shape: étoile à six}", "utf-8")
    assert compose([str(tmp_path / "mine.yaml")]).tree["model"]["shape"] == "étoile à six"


def test_the_quick_scale_has_the_same_ensembles_and_fewer_samples():
    paper, quick = (compose([f"scale={scale}"], items=True) for scale in ("paper", "quick"))
    assert paper.tree["ensemble"].keys() == quick.tree["ensemble"].keys()
    assert quick.simulation("generic").count < paper.simulation("generic").count == 1000


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("sede=1", "Did you mean 'seed'"),
        ("model.r_mni=1", "Did you mean 'model.r_min'"),
        ("r_min=1", "Did you mean 'model.r_min'"),
        ("model=voronio", "Did you mean 'voronoi'"),
        ("scale=huge", "scale=huge is not known"),
        ("seed=abc", "seed='abc'"),
        ("seed=-1", "seed=-1"),
        ("seed=true", "seed cannot be true"),
        ("count=0", "count=0"),
        ("size=[8,8,8]", "size="),
        ("size=100000", "past the limit"),
        ("model.r_min=4096", "r_min"),
        ("model.r_min=nan", "model.r_min"),
        ("model.r_min=1,2", "leafmosaic sweep"),
        ("model._target_=os.system", "unknown key"),
        ("model.r_min=${nothing}", "model.r_min"),
        ("seed=[", "Hydra's grammar"),
    ],
)
def test_bad_overrides_name_the_key(word, message):
    with pytest.raises(InputError, match=message):
        compose([word]).simulation("generic")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("range(0,0.4,0.1)", [0, 0.1, 0.2, 0.3]),
        ("range(3)", [0, 1, 2]),
        ("range(5,0,-2)", [5, 3, 1]),
        ("choice(disk,square)", ["disk", "square"]),
        ("[8,16],[16,8]", [[8, 16], [16, 8]]),
    ],
)
def test_lists_and_ranges(text, values):
    assert overrides.parse(f"key={text}") == overrides.Override("key", values, swept=True)


@pytest.mark.parametrize("text", ["range(0)", "range(1,0)", "range(0,1,0)", "interval(0,1)"])
def test_a_sweep_without_points_is_refused(text):
    with pytest.raises(InputError, match="key="):
        overrides.parse(f"key={text}")


@pytest.mark.parametrize("name", ["my images", "a,b", "é(1)[2]", "${HOME}", "x=y", "12"])
def test_a_path_is_taken_as_typed(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).mkdir()
    assert compose([f"data.natural={name}"]).tree["data"]["natural"] == str(Path.cwd() / name)


@pytest.mark.parametrize("text", ["defaults: [other]", "defaults: [{data: x}]", "format: png"])
def test_nothing_in_an_experiment_is_passed_over(tmp_path, text):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(InputError, match=r"other|data|format"):
        compose([str(tmp_path / "mine.yaml")])


def test_an_exponent_without_a_point_is_a_number_in_a_list_too(tmp_path):
    (tmp_path / "mine.yaml").write_text("model: {name: voronoi, means: [1e-3, 2E2, 1.5e1]}")
    assert compose([str(tmp_path / "mine.yaml")]).tree["model"]["means"] == [0.001, 200, 15]


def test_a_json_file_may_name_a_path_with_an_emoji(tmp_path):
    folder = tmp_path / "leaves \N{FALLEN LEAF}"
    (tmp_path / "mine.json").write_text(json.dumps({"data": {"natural": str(folder)}}))
    assert compose([str(tmp_path / "mine.json")]).tree["data"]["natural"] == str(folder)


def test_a_sampler_is_composed_in_place_of_the_model():
    keys = compose(["model=cell_graph"]).tree["model"]
    assert keys == catalog.defaults("sampler", "cell_graph") | {"_name_": "cell_graph"}


def test_the_points_of_a_sweep_leave_nothing_to_each_other():
    composer = Composer()
    points = [[("measure.haar", {"scale": 8})], [("measure.haar", {"domain": "log"})]]
    assert [composer.tree(point) for point in points] == [Composer().tree(p) for p in points]
