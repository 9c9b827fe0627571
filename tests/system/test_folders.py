"""A run's folder is never stale and never loses a user's file, whatever was done to it."""

import json
import os
import re
import shutil
import sys

import pytest
from running import Checkout, leafmosaic, rows, rules_run, snakemake, written

from leafmosaic._shared.resources import ROOT, SNAKEFILE
from leafmosaic.cli import main
from leafmosaic.io.locks import Lock

RUN = ["reproduce", "schachter/fig01", "scale=quick"]
SWEEP = ["sweep", "model=gaussian", "size=32", "count=4", "statistics=contrast"]
FIGURE = "figures/schachter/fig01.png"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A folder for each seed, with a reproduction and a sweep in it."""
    folders = [tmp_path_factory.mktemp(f"seed{seed}") for seed in (0, 1)]
    for seed, folder in enumerate(folders):
        leafmosaic(*RUN, f"seed={seed}", "--out", folder)
        leafmosaic(*SWEEP, f"seed={seed}", "--out", folder)
    assert not same(*folders, FIGURE) and not same(*folders, "sweep.csv")
    return folders


@pytest.fixture
def copy(made, tmp_path):
    """As `cp -a a/* b/` makes it: without .snakemake."""
    return shutil.copytree(made[0], tmp_path / "copy", ignore=shutil.ignore_patterns(".*"))


def same(one, other, name):
    return (one / name).read_bytes() == (other / name).read_bytes()


def test_a_copy_is_current_and_takes_another_seed_despite_touch_and_mtime(made, copy):
    before = written(copy)
    leafmosaic(*RUN, "--out", copy, "--", "--verbose")
    assert rules_run(copy, before) == {}
    leafmosaic(*RUN, "seed=1", "--out", copy, "--", "--touch")
    refusal = leafmosaic(*RUN, "seed=1", "--out", copy, "--", "--report", "x.html", status=2)
    assert "not up to date" in refusal.stderr
    leafmosaic(*RUN, "seed=1", "--out", copy, "--", "--rerun-triggers", "mtime")
    assert same(copy, made[1], FIGURE) and same(copy, made[1], "claims.csv")


def test_damage_under_work_is_mended_even_if_it_keeps_size_and_date(made, copy):
    for path in filter(lambda path: path.is_file(), (copy / "work").rglob("*")):
        status = path.stat()
        path.write_bytes(bytes(status.st_size))
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    leafmosaic(*SWEEP, "--out", copy)
    sums = [path.relative_to(copy) for path in copy.glob("work/measure/generic*/*")]
    assert sums and all(same(copy, made[0], name) for name in [*sums, "sweep.csv"])


def test_a_sweep_in_parts_has_the_numbers_of_one_run_whole(tmp_path):
    project, words = Checkout(tmp_path / "project"), [*SWEEP, "seed=range(5)", "--out"]
    project.edit("src/leafmosaic/pipeline/launch.py", "AT_ONCE = 200", "AT_ONCE = 2")
    parts, whole = tmp_path / "parts", tmp_path / "whole"
    assert "part 3 of 3" in project.leafmosaic(*words, parts).stderr
    assert "part" not in leafmosaic(*words, whole).stderr
    assert same(parts, whole, "sweep.csv") and not list(parts.rglob("*.samples"))
    before = written(parts)
    project.leafmosaic(*SWEEP, "seed=range(8)", "--out", parts)
    assert rules_run(parts, before) == {"generate": 3, "measure": 3, "fit": 3, "sweep": 1}


def test_samples_are_kept_only_if_asked_and_used_only_if_whole(made, copy):
    assert not list(copy.rglob("*.samples"))
    before = written(copy)
    leafmosaic(*SWEEP, "statistics=[contrast,derivative]", "--out", copy, "--", "--notemp")
    assert rules_run(copy, before) == {"generate": 1, "measure": 2, "fit": 1, "sweep": 1}
    (samples,) = copy.rglob("*.samples")
    samples.write_bytes(samples.read_bytes()[:-8] + bytes(8))
    shutil.rmtree(copy / "work/measure")
    (copy / "figures/sweep/my notes.txt").write_text("mine")
    leafmosaic(*SWEEP, "--out", copy)
    assert same(copy, made[0], "sweep.csv")
    names = [{p.name for p in (each / "figures/sweep").iterdir()} for each in (copy, made[0])]
    assert names[0] == names[1] | {"my notes.txt"}


@pytest.mark.parametrize("is_new", [True, False])
@pytest.mark.parametrize(
    ("words", "name"),
    [
        *((RUN, name) for name in ("report.html", "claims.csv", "run.json", FIGURE)),
        (RUN, "logs/page.log"),
        *((SWEEP, name) for name in ("sweep.csv", "figures/sweep/variance.png")),
    ],
)
def test_a_users_file_is_refused_by_name_before_any_work(copy, capsys, is_new, words, name):
    folder = copy.with_name("new") if is_new else copy
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text("mine")
    before = written(folder)
    assert main([*words, "seed=1", "--out", str(folder)]) == 2
    assert f"{name} would be replaced" in capsys.readouterr().err
    assert (folder / name).read_text() == "mine" and written(folder) == before


def test_a_queued_job_of_an_earlier_run_writes_nothing(copy):
    """A cluster starts each job as Snakemake, with the ticket of its run."""

    def job(ticket, status):
        flags = ["--snakefile", SNAKEFILE, "--directory", copy, "--config", f"planned={ticket}"]
        return snakemake("--forceall", sums.relative_to(copy), *flags, status=status).stderr

    (sums,) = copy.glob("work/measure/generic/*")
    early = json.loads((copy / "work/plan.json").read_text())["ticket"]
    before = written(copy)
    job(early, 0)
    assert rules_run(copy, before)["generate"] == 1
    leafmosaic(*SWEEP, "seed=1", "--out", copy)
    before = written(copy)
    assert "a later run has taken over" in job(early, 1) and written(copy) == before


@pytest.mark.parametrize("lost", [["stamps"], ["stamps", "work"]])
def test_a_note_in_a_result_survives_the_loss_of_the_stamps(made, copy, lost):
    with (copy / "claims.csv").open("a") as claims:
        claims.write("my note\n")
    for name in lost:
        shutil.rmtree(copy / name)
    if "work" in lost:
        assert "copied to" in leafmosaic(*RUN, "--out", copy).stderr
        (kept,) = copy.glob("replaced/*/claims.csv")
        assert kept.read_text().endswith("my note\n")
    else:
        assert "claims.csv would be replaced" in leafmosaic(*RUN, "--out", copy, status=2).stderr
        (copy / "claims.csv").unlink()
        leafmosaic(*RUN, "--out", copy)
    assert same(copy, made[0], "claims.csv")


def test_a_seed_can_be_taken_back_whatever_the_dates_say(made, copy):
    for seed in (1, 0):
        os.utime(copy / FIGURE, (4e9, 4e9))
        shutil.rmtree(copy / ".snakemake", ignore_errors=True)
        leafmosaic(*RUN, f"seed={seed}", "--out", copy, "--", FIGURE)
        assert same(copy, made[seed], FIGURE)
    assert len(list(copy.glob("work/fit/schachter/*"))) == 1
    assert len(list(copy.glob("logs/fit/schachter/*"))) == 1


def test_snakemakes_flags_work_as_in_any_workflow(tmp_path):
    def run(*flags):
        before = written(tmp_path)
        done = leafmosaic(*SWEEP, "--out", tmp_path, "--", *flags)
        return rules_run(tmp_path, before), done.stdout

    assert run("--until", "measure")[0] == {"generate": 1, "measure": 1}
    assert re.search(r"^sweep.csv\t.*missing", run("--summary")[1], re.MULTILINE)
    assert run()[0] == {"fit": 1, "sweep": 1}
    assert "Nothing to be done" in run("-n")[1]
    graph = run("--dag")[1]
    assert "ensemble: generic" in graph and "statistic: contrast" in graph
    assert run("--forcerun", "fit")[0] == {"fit": 1, "sweep": 1}
    assert run("--forcerun", "generate")[0] == {"generate": 1, "measure": 1, "fit": 1, "sweep": 1}
    assert run()[0] == {}


def test_describing_neither_waits_nor_adds_words(copy):
    lock = Lock(copy / "work/lock")
    assert lock.take()
    plan = (copy / "work/plan.json").read_bytes()
    assert "plot" in leafmosaic(*RUN, "seed=1", "--out", copy, "--", "-n", timeout=300).stdout
    graph = json.loads(leafmosaic(*RUN, "--out", copy, "--", "--d3dag", timeout=300).stdout)
    assert {"generate", "fit", "plot"} <= {node["value"]["rule"] for node in graph["nodes"]}
    assert (copy / "work/plan.json").read_bytes() == plan
    lock.release()


def test_a_file_is_a_target_and_a_mistyped_one_is_named(made, tmp_path, capsys):
    leafmosaic("reproduce", "scale=quick", "--out", tmp_path, "--", FIGURE)
    assert same(tmp_path, made[0], FIGURE) and not (tmp_path / "claims.csv").exists()
    assert main([*RUN, "--out", str(tmp_path), "--", FIGURE.replace("01", "1")]) == 2
    assert f"Did you mean '{FIGURE}'" in capsys.readouterr().err


def test_the_workflow_is_a_module_of_a_users_own(made, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    (tmp_path / "Snakefile").write_text(
        "import leafmosaic\n"
        "module papers:\n"
        "    snakefile: leafmosaic.SNAKEFILE\n"
        '    config: {"overrides": ["scale=quick", "seed=1"], "out": "papers"}\n'
        "use rule * from papers as papers_*\n"
        "rule mine:\n"
        "    default_target: True\n"
        f'    input: "notes.txt", "papers/{FIGURE}"\n'
        '    output: "mine.png"\n'
        '    shell: "cp {input[1]} {output}"\n'
    )
    shutil.copytree(made[0], tmp_path / "papers")
    (python := tmp_path / "my programs").symlink_to(sys.prefix)
    snakemake(cwd=tmp_path, python=python / "bin/python")
    assert same(tmp_path / "papers", made[0], "claims.csv")  # only what `mine` needs was made
    assert (tmp_path / "mine.png").read_bytes() == (made[1] / FIGURE).read_bytes()
    names = {path.name for path in tmp_path.iterdir()}
    assert names == {".snakemake", "Snakefile", "mine.png", "my programs", "notes.txt", "papers"}


def test_a_run_needs_no_flock_and_no_home(made, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import fcntl\ndef refuse(*_): raise OSError(38, 'no flock')\nfcntl.flock = refuse\n"
    )
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "MPL"))}
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    home = tmp_path / "sitecustomize.py/home"  # nothing can be made there, not even by root
    environment = kept | {"HOME": str(home), "PYTHONPATH": path, "TMPDIR": str(tmp_path)}
    leafmosaic(*RUN, "--out", tmp_path / "out", env=environment)
    assert same(tmp_path / "out", made[0], FIGURE)


def test_a_quantity_that_is_nowhere_defined_is_named_with_its_cause(copy):
    errors = leafmosaic(*SWEEP, "statistics=variogram", "size=8", "--out", copy, status=2).stderr
    assert "dv_slope; images of 8 pixels are too small" in errors
    assert rows(copy / "sweep.csv")[0]["value"] == ""


def test_an_edit_to_a_figure_redraws_it_alone(copy, tmp_path):
    checkout, before = Checkout(tmp_path / "checkout"), written(copy)
    checkout.edit("config/schachter/fig01.yaml", "title: ", "title: Edited ")
    checkout.leafmosaic(*RUN, "--out", copy)
    assert rules_run(copy, before) == {"plot": 1, "page": 1}
    assert "Edited" in (copy / "report.html").read_text("utf-8")


def test_a_step_is_not_stamped_over_stale_inputs(made, copy):
    flags = ["--allowed-rules", "plot", "claims", "page", "all"]
    done = leafmosaic(*RUN, "seed=1", "--out", copy, "--", *flags, status=1)
    assert "which is stale" in done.stderr
    leafmosaic(*RUN, "seed=1", "--out", copy)
    assert same(copy, made[1], "claims.csv")


def test_plain_snakemake_needs_no_profile_and_keeps_the_same_guards(made, copy):
    def plain(*flags, seed=1, status=0):
        words = json.dumps([*RUN[1:], f"seed={seed}"])
        config = ["--config", f"overrides={words}", f"out={copy}"]
        return snakemake(*flags, "--workflow-profile", "none", *config, cwd=ROOT, status=status)

    assert "not up to date" in plain("--report", "x.html", status=1).stderr
    plain()
    assert same(copy, made[1], FIGURE)
    (copy / "report.html").write_text("mine")
    assert "report.html" in plain("--delete-all-output", status=1).stderr
    assert (copy / "report.html").read_text() == "mine"
