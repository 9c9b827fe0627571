"""LEAFMOSAIC_CLUSTER names a command that runs its arguments beside a Slurm cluster."""

import os
import subprocess

import pytest
from running import COMMAND, leafmosaic, rows

CLUSTER = os.environ.get("LEAFMOSAIC_CLUSTER")
SWEEP = ["sweep", "model.r_min=0.5,2", "size=64", "count=20", "shard_size=10"]
FLAGS = ["--slurm-status-command", "squeue", "--slurm-init-seconds-before-status-checks", "5"]


@pytest.mark.skipif(not CLUSTER, reason="LEAFMOSAIC_CLUSTER is not set")
def test_a_sweep_on_slurm_has_the_numbers_of_a_local_one(tmp_path):
    here, there = tmp_path / "local", tmp_path / "on slurm"
    leafmosaic(*SWEEP, "--out", here)
    words = [*SWEEP, "--out", there, "--cores", "2", "--profile", "slurm", "--", *FLAGS]
    done = subprocess.run([CLUSTER, *COMMAND, *words], capture_output=True, text=True, timeout=1200)
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("has been submitted with SLURM jobid") == 4  # one for each shard
    assert (there / "sweep.csv").read_bytes() == (here / "sweep.csv").read_bytes()


@pytest.mark.skipif(not CLUSTER, reason="LEAFMOSAIC_CLUSTER is not set")
def test_a_users_own_model_runs_on_slurm(tmp_path):
    (tmp_path / "own/model").mkdir(parents=True)
    (tmp_path / "own/model/noise.yaml").write_text("_target_: my_noise.Noise\nspread: 3")
    (tmp_path / "own/my_noise.py").write_text(
        "import leafmosaic\n"
        "class Noise(leafmosaic.Sampler):\n"
        "    spread: float\n"
        "    def sample(self, size, rng, *, labels=False):\n"
        "        return {'image': rng.normal(0, self.spread, size)}\n"
    )
    words = ["sweep", "model=noise", "count=4", "statistics=contrast", "--config-dir", "own"]
    command = [CLUSTER, *COMMAND, *words, "--cores", "2", "--profile", "slurm", "--", *FLAGS]
    done = subprocess.run(command, capture_output=True, text=True, timeout=1200, cwd=tmp_path)
    assert done.returncode == 0 and "has been submitted" in done.stderr, done.stderr
    found = {row["quantity"]: float(row["value"]) for row in rows(tmp_path / "results/sweep.csv")}
    assert found["variance"] == pytest.approx(9, rel=0.02)
