"""Runs the command line as a user does, in a process of its own."""

import csv
import os
import shutil
import subprocess
import sys

from leafmosaic._shared.resources import ROOT

COMMAND = [sys.executable, "-m", "leafmosaic"]


def leafmosaic(*words, status=0, **options):
    done = subprocess.run([*COMMAND, *map(str, words)], capture_output=True, text=True, **options)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    return done


def snakemake(*words, status=0, python=sys.executable, **options):
    command = [python, "-m", "snakemake", "--cores", "2", *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def written(folder):
    """When each step's log was last written, by its name."""
    logs = folder / "logs"
    return {str(path.relative_to(logs)): path.stat().st_mtime_ns for path in logs.rglob("*.log")}


def rules_run(folder, before):
    """How many steps of each rule have run since `before = written(folder)`."""
    rules = [
        name.split("/")[0].removesuffix(".log")
        for name, time in written(folder).items()
        if before.get(name) != time
    ]
    return {rule: rules.count(rule) for rule in rules}


class Checkout:
    """A copy of the project that a test may edit."""

    def __init__(self, folder):
        self.folder = folder
        for name in ("src", "config", "workflow", "profiles", "results/reference"):
            shutil.copytree(ROOT / name, folder / name)
        shutil.copy(ROOT / "Snakefile", folder)
        self.environment = os.environ | {"PYTHONPATH": str(folder / "src")}

    def edit(self, name, old, new):
        path = self.folder / name
        text = path.read_text(encoding="utf-8")
        assert text.count(old) == 1, f"{name} must hold '{old}' once"
        path.write_text(text.replace(old, new), encoding="utf-8")

    def leafmosaic(self, *words, **options):
        return leafmosaic(*words, env=self.environment, cwd=self.folder, **options)
