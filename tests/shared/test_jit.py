"""numba's cache is never stale, and never stops a run."""

import ast
import os
import subprocess
import sys

import pytest

from leafmosaic._shared.resources import ROOT

HELPER = """
from leafmosaic._shared.jit import inline

@inline
def scaled(values, k):
    return 2 * values[k]
"""
KERNELS = """
import numpy as np
from helper import scaled
from leafmosaic._shared.jit import kernel

@kernel
def grow(values):
    values[0] += scaled(values, 0)
    if values[0] < 0:
        raise ValueError("negative")

def grown(value):
    grow(values := np.array([value]))
    return values[0]
"""
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({0}, {0}))"


@pytest.fixture
def run(tmp_path):
    """Gives a program's last line, and whether its kernel came from the cache."""
    (tmp_path / "code").mkdir()
    (tmp_path / "code/helper.py").write_text(HELPER)
    (tmp_path / "code/kernels.py").write_text(KERNELS)
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache"), "NUMBA_DEBUG_CACHE": "1"}
    environment.pop("NUMBA_CACHE_DIR", None)

    def run(first="", then="print(kernels.grown(1))", **variables):
        done = subprocess.run(
            [sys.executable, "-B", "-c", f"{first}\nimport kernels\n{then}"],
            cwd=tmp_path / "code",
            env=environment | variables,
            capture_output=True,
            text=True,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.splitlines()[-1], "data loaded" in done.stdout

    return run


def test_the_cache_lies_outside_the_code_and_sees_an_edit_to_a_callee(run, tmp_path):
    assert [run(), run()] == [("3", False), ("3", True)]
    assert {path.name for path in (tmp_path / "code").iterdir()} == {"helper.py", "kernels.py"}
    (tmp_path / "code/helper.py").write_text(HELPER.replace("2 *", "5 *"))
    assert run() == ("6", False)


@pytest.mark.parametrize(("suffix", "share"), [("nbi", 0), ("nbc", 0.5)])
def test_an_empty_or_cut_file_is_made_again(suffix, share, run, tmp_path):
    chosen = {"NUMBA_CACHE_DIR": str(tmp_path / "chosen")}
    run(**chosen)
    (path,) = (tmp_path / "chosen").rglob(f"*.{suffix}")
    os.truncate(path, int(share * path.stat().st_size))
    assert [run(**chosen) for _ in range(3)] == [("3", False), ("3", False), ("3", True)]


@pytest.mark.parametrize("room", [0, 2000])  # for nothing; for all but the machine code
def test_a_full_disk_does_not_stop_a_kernel(room, run):
    assert run(FULL_DISK.format(room)) == ("3", False)


def test_a_kernel_that_raises_has_run_once(run):
    program = """
values = kernels.np.array([-1])
try:
    kernels.grow(values)
except ValueError as error:
    print(error, values[0])
"""
    assert run(then=program)[0] == "negative -3"


def test_helpers_compile_once_numba_drops_the_option_that_spares_reference_counts(run):
    dropped = """
from numba.core.cpu import CPUTargetOptions
from numba.extending import register_jitable
del next(kind for kind in CPUTargetOptions.__mro__ if "_nrt" in vars(kind))._nrt
register_jitable.__doc__ = ""
"""
    assert run(dropped)[0] == "3"


def test_no_helper_returns_an_array():
    """Its caller would give up a reference that the helper had not counted."""
    returned = {
        node.name: ast.unparse(node.returns)
        for path in (ROOT / "src").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef) and "inline" in map(ast.unparse, node.decorator_list)
    }
    assert returned
    assert [name for name, kind in returned.items() if "Array" in kind] == []
