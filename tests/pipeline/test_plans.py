"""What a plan holds, and which of its steps a change makes stale. Nothing is run."""

import pytest

from leafmosaic._shared import catalog, fingerprints, versions
from leafmosaic._shared.errors import InputError
from leafmosaic.papers import index
from leafmosaic.pipeline.config import compose
from leafmosaic.pipeline.plan import _environment
from leafmosaic.pipeline.reproduction import plan_reproduction
from leafmosaic.pipeline.steps import generate
from leafmosaic.pipeline.sweeps import plan_sweep


@pytest.fixture
def plan(tmp_path):
    return lambda *words, targets=(): plan_reproduction(
        compose(words, items=True), list(targets), tmp_path
    )


def forget_sources():
    fingerprints.fingerprint.cache_clear()
    fingerprints._hash.cache_clear()
    _environment.cache_clear()


def stamps(plan):
    return {(step.rule, step.name): step.stamp for step in plan.steps.values()}


def stale(before, after):
    return {key for key, stamp in after.items() if before.get(key) != stamp}


def names(keys, rule):
    pairs = (key.partition(" ")[::2] if isinstance(key, str) else key for key in keys)
    return {name for kind, name in pairs if kind == rule}


def test_a_target_plans_only_what_it_needs(plan):
    steps = plan(targets=["lee/fig5"]).steps
    assert names(steps, "plot") == names(steps, "fit") == {"lee/fig05"}
    drawn = {name.partition("-")[0] for name in names(steps, "generate")}
    assert drawn == index.items()["lee/fig05"]["measure"].keys() - {"natural", "labelled"}
    assert not any("haar" in name for name in names(steps, "measure"))
    assert len(names(steps, "generate")) > 1


def test_a_target_shares_its_steps_with_the_whole_run(plan):
    changed = stale(stamps(plan()), stamps(plan(targets=["lee/fig09", "chainais"])))
    assert changed == {("claims", ""), ("page", "")}


def test_a_statistics_parameter_leaves_the_samples_alone(plan):
    changed = stale(stamps(plan()), stamps(plan("measure.same_label.fit_range=[4,64]")))
    assert not names(changed, "generate")
    assert names(changed, "measure")
    assert all(".same_label-" in name for name in names(changed, "measure"))
    assert "lee/fig05" not in names(changed, "fit")


def test_a_models_parameter_leaves_other_models_alone(plan):
    changed = stale(stamps(plan()), stamps(plan("model.r_min=0.25")))
    assert {name.partition("-")[0] for name in names(changed, "generate")} == {"generic"}
    assert "lee/fig05" in names(changed, "plot")
    assert not any(name.startswith("ahuja") for name in names(changed, "plot"))


@pytest.mark.parametrize(
    ("module", "first_rule", "reaches", "spares"),
    [
        ("plot.style", "plot", "lee/fig05", None),
        ("papers.lee.fig05", "fit", "lee/fig05", "lee/fig10"),
        ("statistics.haar", "measure", "lee/fig09", "lee/fig05"),
        ("geometry.fragments", "generate", "lee/fig05", "ahuja/table1"),
    ],
)
def test_an_edit_makes_stale_what_depends_on_it(
    plan, monkeypatch, module, first_rule, reaches, spares
):
    before, text = stamps(plan()), fingerprints._text
    edited = f"leafmosaic.{module}"
    monkeypatch.setattr(fingerprints, "_text", lambda m: text(m) + "\n" if m == edited else text(m))
    forget_sources()
    try:
        changed = stale(before, stamps(plan()))
    finally:
        forget_sources()
    rules = [rule for rule in ("generate", "measure", "fit", "plot") if names(changed, rule)]
    assert rules[0] == first_rule
    assert reaches in names(changed, "plot")
    assert spares not in names(changed, "plot")


@pytest.mark.parametrize(
    ("words", "target", "message"),
    [
        ([], "lee/tabel1", "Did you mean 'lee/table1'"),
        (["lee.fig10.model_range=[128,4]"], "lee/fig10", "lee.fig10.model_range"),
        (
            ["measure.derivative.scales=[1,2,3,4,8]"],
            "lee/fig05",
            "stored summaries .* cannot serve",
        ),
        (["measure.haar.scale=0"], "ahuja/table1", "measure.haar.scale"),
        (["ensemble.gaussian.count=-1"], "ahuja/table1", "ensemble.gaussian.count"),
        (["data.natural=nowhere"], "ahuja/table1", "data.natural"),
        (["model=voronoi"], "lee", "leafmosaic sweep"),
    ],
)
def test_bad_requests_are_refused_in_planning(plan, words, target, message):
    with pytest.raises(InputError, match=message):
        plan(*words, targets=[target])


def test_a_figure_names_the_changes_that_reach_it(plan):
    steps = plan("model.exponent=2.5", "count=30", "seed=3").steps
    assert sorted(steps["plot lee/fig10"].spec["changes"]) == ["count=30", "model.exponent=2.5"]
    assert steps["plot lee/table1"].spec["changes"] == []


def test_every_item_is_planned_at_both_scales(plan):
    for scale in catalog.names("scale"):
        assert names(plan(f"scale={scale}").steps, "plot") == set(index.items())


@pytest.mark.parametrize(
    "words",
    [[name] for name in catalog.names("sweep")]
    + [[f"model={name}", "seed=0,1"] for name in catalog.names("model")],
)
def test_every_model_and_named_sweep_can_be_swept(words, tmp_path):
    assert len(names(plan_sweep(words, tmp_path).steps, "fit")) > 1


def test_points_share_the_steps_that_they_have_in_common(tmp_path):
    steps = plan_sweep(["measure.derivative.alpha_scale=1,2,4", "count=20"], tmp_path).steps
    assert (len(names(steps, "generate")), len(names(steps, "fit"))) == (1, 3)


def test_equal_values_are_one_point(tmp_path):
    plans = [plan_sweep([f"model.r_min={text}"], tmp_path) for text in ("1,2", "1.0,2,2.0")]
    assert names(plans[0].steps, "fit") == names(plans[1].steps, "fit")


def test_every_point_is_validated(tmp_path):
    with pytest.raises(InputError, match=r"at model\.r_min=9999"):
        plan_sweep(["model.r_min=1,2,9999"], tmp_path)


def test_a_sweep_file_saved_on_windows(tmp_path):
    path = tmp_path / "mine.YAML"
    path.write_bytes("overrides:\r\n  - model.r_min=1,2\r\n".encode("utf-8-sig"))
    assert stamps(plan_sweep([str(path)], tmp_path)) == stamps(
        plan_sweep(["model.r_min=1,2"], tmp_path)
    )


def test_a_sweep_measures_what_is_asked_for_and_what_is_swept(tmp_path):
    steps = plan_sweep(["statistics=variogram", "measure.haar.scale=1,2"], tmp_path).steps
    measured = {name.rpartition(".")[2].partition("-")[0] for name in names(steps, "measure")}
    assert measured == {"variogram", "haar"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["statistics=[har]"], "Did you mean 'haar'"),
        (["model=gaussian", "statistics=[same_label]"], "cannot measure"),
        (["model=voronoi", "statistics=[ripley]"], "cannot measure"),
        (["model=cell_graph", "statistics=[haar]"], "cannot measure"),
        (["model=voronoi", "statistics=[class_counts]"], "cannot measure .* it takes scenes"),
        (["lee_fig"], "Did you mean 'lee_fig3'"),
    ],
)
def test_a_sweep_that_cannot_be_measured_is_refused(words, message, tmp_path):
    with pytest.raises(InputError, match=message):
        plan_sweep(words, tmp_path)


@pytest.mark.parametrize(
    ("package", "first_rule"),
    [("numpy", "generate"), ("scipy", "generate"), ("numba", "generate"), ("matplotlib", "plot")],
)
def test_an_upgrade_makes_stale_what_the_package_computes(plan, monkeypatch, package, first_rule):
    before, version = stamps(plan(targets=["lee/fig07"])), versions.version
    monkeypatch.setattr(versions, "version", lambda name: version(name) + ".1" * (name == package))
    forget_sources()
    try:
        changed = stale(before, stamps(plan(targets=["lee/fig07"])))
    finally:
        forget_sources()
    rules = ["generate", "measure", "fit", "plot", "claims", "page"]
    assert {rule for rule, _ in changed} == set(rules[rules.index(first_rule) :])


def test_a_list_in_a_file_is_swept_unless_its_key_takes_a_list(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text(
        "model: {name: voronoi, intensity: [0.01, 0.02], means: [1, 2, 3]}\n"
        "size: [32, 48]\nseed: range(2)\nmeasure: {variogram: {lags: [1, 2, 4]}}\n"
    )
    words = ["model=voronoi", "model.intensity=0.01,0.02", "model.means=[1,2,3]", "size=[32,48]"]
    words += ["seed=0,1", "measure.variogram.lags=[1,2,4]"]
    assert stamps(plan_sweep([str(path)], tmp_path)) == stamps(plan_sweep(words, tmp_path))


@pytest.mark.parametrize(
    ("word", "message"), [("count=1000000000", "lower count"), ("seed=range(100001)", "points")]
)
def test_a_sweep_past_a_limit_is_refused(tmp_path, word, message):
    with pytest.raises(InputError, match=message):
        plan_sweep([word], tmp_path)


def test_a_huge_sweep_is_allowed_and_speaks_before_its_first_point(tmp_path, capsys):
    with pytest.raises(InputError, match="at seed=0: "):
        plan_sweep(["seed=range(90000)", "model.r_min=-1"], tmp_path)
    assert "90,000 points" in capsys.readouterr().err


def test_memory_follows_the_size_of_a_job(tmp_path):
    def most(side):
        steps = plan_sweep(["model=voronoi", f"size={side}", "count=2"], tmp_path).steps.values()
        return max(step.memory_mb for step in steps if step.rule == "generate")

    assert most(256) < 1100 and most(6144) > 3000


def test_a_shipped_ensemble_is_checked_by_its_step_and_an_overridden_one_by_the_plan(
    plan, tmp_path
):
    with pytest.raises(InputError, match="padded pixels"):
        plan("ensemble.gaussian.size=9000")
    with pytest.raises(InputError, match="out of reach"):
        plan("ensemble.cascade.model.tau2=0.5")
    specs = {s.spec["ensemble"]: s.spec for s in plan().steps.values() if s.rule == "generate"}
    with pytest.raises(InputError, match="padded pixels"):
        generate.run(specs["gaussian"] | {"size": [9000, 9000]}, [tmp_path / "samples"])
    cascade = specs["cascade"] | {"model": specs["cascade"]["model"] | {"tau2": 0.5}}
    with pytest.raises(InputError, match="out of reach"):
        generate.run(cascade, [tmp_path / "samples"])
