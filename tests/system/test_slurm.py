"""LEAFMOSAIC_CLUSTER names a command that runs its arguments beside a Slurm cluster."""

import os
import subprocess

import pytest
from running import COMMAND, leafmosaic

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
