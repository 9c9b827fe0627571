"""The whole workflow beside an earlier commit's: cold, with nothing to do, and after an edit."""

import io
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import threading
from pathlib import Path
from statistics import median

from benchmarks.timing import Cost, Rows, command_cost, duration
from leafmosaic._shared.resources import ROOT

EARLIER = "9e605c9"
EDITED = "lee/fig07"
ROUNDS = 3
RULES = ("generate", "measure", "fit", "plot")


def _checkout(folder: Path, commit: str | None) -> None:
    """A copy of a commit, or of the working tree, with its bytecode compiled."""
    if commit:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    else:
        for name in ("src", "config", "workflow", "profiles"):
            shutil.copytree(ROOT / name, folder / name)
    subprocess.check_call([sys.executable, "-m", "compileall", "-q", folder / "src"])


def _megabytes(folder: Path) -> int:
    listing = subprocess.run(["du", "-sk", folder], capture_output=True, text=True).stdout
    return int(listing.split()[0]) * 1024 // 10**6 if listing else 0


def _seconds_in(logs: Path, pattern: str) -> float:
    found = (re.search(r"Done in (\S+) s", log.read_text()) for log in logs.glob(pattern))
    return sum(float(each[1]) for each in found if each)


def _measured(commit: str | None) -> tuple[float, dict[str, str]]:
    with tempfile.TemporaryDirectory() as name:
        folder, out = Path(name), Path(name, "out")
        _checkout(folder, commit)
        environment = {"PYTHONPATH": f"{name}/src", "NUMBA_CACHE_DIR": f"{name}/kernels"}

        def reproduce() -> Cost:
            return command_cost("reproduce", "--cores", 2, "--out", out, environment=environment)

        sizes, ended = [0], threading.Event()

        def watch() -> None:
            while not ended.wait(1):
                sizes.append(_megabytes(out))

        threading.Thread(target=watch, daemon=True).start()
        cold = reproduce()
        ended.set()
        shares = (f"{_seconds_in(out / 'logs', f'{rule}/**/*.log'):.0f}" for rule in RULES)
        found = {
            "Cold, on two cores": duration(cold.wall),
            f"CPU in {', '.join(RULES)}": f"{', '.join(shares)} s",
            "Largest process": f"{cold.megabytes:.0f} MB",
            "Disk at most, and at the end": f"{max(sizes)} and {_megabytes(out)} MB",
            "With nothing to do, median of 3": duration(sorted(reproduce().wall for _ in "123")[1]),
        }
        beyond = []
        for _ in range(3):
            with (folder / f"src/leafmosaic/papers/{EDITED}.py").open("a") as module:
                module.write("# An edit.\n")
            beyond.append(reproduce().wall - _seconds_in(out / "logs", f"*/{EDITED}*.log"))
        found["After an edit to one figure, beyond its own steps"] = duration(sorted(beyond)[1])
    return cold.wall, found


def run() -> Rows:
    # The two take turns, since a shared machine's speed drifts by more than they differ.
    rounds = [(_measured(EARLIER), _measured(None)) for _ in range(ROUNDS)]
    ratios = [new[0] / old[0] for old, new in rounds]
    (_, old), (_, new) = rounds[ratios.index(median(ratios))]
    grid = ["model.r_min=range(1,21)", "model.r_max=range(100,1100,100)"]
    return [
        *((f"`reproduce`: {key}", f"{new[key]}; at {EARLIER}, {old[key]}") for key in new),
        (
            "The cold run over that commit's; above is the median round",
            ", ".join(f"{r:.2f}" for r in ratios),
        ),
        ("Planning a sweep of 200 points", duration(command_cost("sweep", *grid, "--", "-n").wall)),
    ]
