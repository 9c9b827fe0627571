"""A sweep that is killed, interrupted, doubled or short of disk ends with the same numbers."""

import os
import resource
import signal
import subprocess
import time

import pytest
from running import COMMAND, leafmosaic, rows, rules_run, written

SWEEP = ["sweep", "model=cell_graph", "model.cells=20,40", "count=200", "shard_size=50"]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a sweep")
    leafmosaic(*SWEEP, "--out", folder, "--cores", 2, "--", "--notemp")
    return folder


def start(folder):
    command = [*COMMAND, *SWEEP, "--out", str(folder), "--cores", "2"]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)


def wait_for(run, folder, pattern):
    while not any(folder.glob(pattern)):
        assert run.poll() is None, run.stderr.read()
        time.sleep(0.002)


def assert_same(folder, finished):
    assert (folder / "sweep.csv").read_bytes() == (finished / "sweep.csv").read_bytes()
    assert not [*folder.rglob("*.partial"), *folder.rglob("*.samples")]


def test_killed_and_interrupted_runs_go_on(finished, tmp_path):
    blows = [
        ("logs/generate/*/*.log", os.killpg, signal.SIGKILL),
        ("work/measure/*/*.npz", os.kill, signal.SIGKILL),  # leaves its workers behind
        ("logs/sweep.log", os.killpg, signal.SIGINT),
    ]
    for pattern, send, blow in blows:
        run = start(tmp_path)
        wait_for(run, tmp_path, pattern)
        send(run.pid, blow)
        errors = run.communicate()[1]
        assert run.returncode == (130 if blow == signal.SIGINT else -blow), errors
        assert "Traceback" not in errors
    before = written(tmp_path)
    leafmosaic(*SWEEP, "--out", tmp_path)
    assert rules_run(tmp_path, before) == {"sweep": 1}
    assert_same(tmp_path, finished)


def test_two_runs_on_one_folder_take_turns(finished, tmp_path):
    first = start(tmp_path)
    wait_for(first, tmp_path, "work/plan.json")
    first.send_signal(signal.SIGSTOP)
    second = start(tmp_path)
    try:
        assert "Waiting for another run" in second.stderr.readline()
    finally:
        first.send_signal(signal.SIGCONT)
    assert (first.wait(), second.wait()) == (0, 0)
    assert_same(tmp_path, finished)


def test_a_write_that_fails_names_the_step_and_its_log(finished, tmp_path):
    largest = max(path.stat().st_size for path in finished.rglob("*.samples"))  # kept by --notemp

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest * 3 // 4, resource.RLIM_INFINITY))

    errors = leafmosaic(*SWEEP, "--out", tmp_path, status=1, preexec_fn=fill_the_disk).stderr
    assert "step 'generate generic-" in errors and "File too large" in errors
    log = errors.partition("Its log is ")[2].splitlines()[0]
    assert "File too large" in (tmp_path / log).read_text()
    before = written(tmp_path)
    leafmosaic(*SWEEP, "--out", tmp_path)
    assert rules_run(tmp_path, before)["generate"] == 4  # of 8: the smaller mosaics were kept
    assert_same(tmp_path, finished)


def test_numbers_do_not_depend_on_cores_or_shards(finished, tmp_path):
    leafmosaic(*SWEEP, "shard_size=200", "--out", tmp_path, "--cores", 1)
    assert_same(tmp_path, finished)
    before = written(tmp_path)
    leafmosaic(*SWEEP, "shard_size=200", "model.cells=20,30,40", "--out", tmp_path)
    assert rules_run(tmp_path, before) == {"generate": 1, "measure": 1, "fit": 1, "sweep": 1}
    table = rows(tmp_path / "sweep.csv")
    assert list(table[0]) == ["model.cells", "quantity", "value", "low", "high"]
    assert [row for row in table if row["model.cells"] != "30"] == rows(finished / "sweep.csv")
    assert (tmp_path / "figures/sweep/cells.png").stat().st_size
