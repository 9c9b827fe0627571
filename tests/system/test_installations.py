"""A wheel and an installation from git run outside the checkout, and leave themselves alone."""

import json
import os
import subprocess
import sys

import pytest

from leafmosaic._shared.resources import ROOT


def call(*words, **options):
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    done = subprocess.run(words, capture_output=True, text=True, env=environment, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """The pinned dependencies, on LEAFMOSAIC_PYTHON if that is set."""
    folder = tmp_path_factory.mktemp("installed") / "my programs"
    call(os.environ.get("LEAFMOSAIC_PYTHON", sys.executable), "-m", "venv", folder)
    call(folder / "bin/python", "-m", "pip", "install", "-r", ROOT / "requirements.txt")
    return folder


def install(venv, source):
    call(venv / "bin/python", "-m", "pip", "install", "--no-deps", "--force-reinstall", source)
    call(venv / "bin/python", "-m", "pip", "check")


def reproduce(venv, folder, *words):
    """Permissions do not bind root, so the installation is also compared before and after."""

    def files():
        return {path: path.lstat().st_mtime_ns for path in venv.rglob("*")}

    folder.mkdir()
    before = files()
    call("chmod", "-R", "a-w", venv)
    try:
        call(venv / "bin/leafmosaic", "reproduce", "scale=quick", *words, cwd=folder)
    finally:
        call("chmod", "-R", "u+w", venv)
    assert files() == before


def test_a_wheel(venv, tmp_path):
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
    install(venv, next(tmp_path.glob("*.whl")))
    for name in ("py.typed", "__init__.pyi"):
        assert list(venv.glob(f"lib/*/site-packages/leafmosaic/{name}"))
    reproduce(venv, tmp_path / "my work")
    assert "All claims agree" in call(venv / "bin/leafmosaic", "check", cwd=tmp_path / "my work")


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_an_installation_from_git(venv, tmp_path):
    install(venv, f"git+{ROOT.as_uri()}")
    reproduce(venv, tmp_path / "my work", "lee/fig05")
    record = json.loads((tmp_path / "my work/results/run.json").read_text())
    assert record["commit"] == call("git", "rev-parse", "HEAD", cwd=ROOT).strip()
