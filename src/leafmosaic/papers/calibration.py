"""The table of verdicts at many seeds and in known worlds, and what it must show."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.resources import ROOT
from leafmosaic.io import stored
from leafmosaic.io.tables import read_csv, write_csv
from leafmosaic.papers import conclusions
from leafmosaic.papers.conclusions import FAILS, HOLDS, PARTLY

SEEDS = 10
STORED = ROOT / "results" / "reference" / "calibration.csv"
COLUMNS = ("id", "world", "truth", "seed", "verdict", "format")
"""`world` and `truth` are empty for the real data."""

Row = Mapping[str, str]

_WRONG = {"true": (FAILS, PARTLY), "false": (HOLDS,)}


def truths(world: str) -> dict[str, str]:
    """The conclusions whose answer is known in a world, each as "true" or "false"."""
    return {
        key: "true" if world in each.true_in else "false"
        for key, each in conclusions.defined().items()
        if world in each.true_in + each.false_in
    }


def worlds() -> list[str]:
    defined = conclusions.defined().values()
    return sorted({world for each in defined for world in each.true_in + each.false_in})


def items(world: str | None = None) -> list[str]:
    """Those that a trial of the real data, or of a world, must run."""
    return conclusions.items_of(truths(world) if world else conclusions.defined())


def write(path: Path, seeds: Mapping[int, Path], trials: Mapping[str, Path]) -> None:
    """From the conclusions.csv of each seed and of each world."""

    def verdicts(table: Path) -> dict[str, str]:
        return {row["id"]: row["verdict"] for row in read_csv(table)}

    rows = [
        (key, "", "", seed, verdict)
        for seed, table in seeds.items()
        for key, verdict in verdicts(table).items()
    ]
    for world, table in trials.items():
        found = verdicts(table)
        rows += [(key, world, truth, 0, found[key]) for key, truth in truths(world).items()]
    order = list(conclusions.defined())
    rows.sort(key=lambda row: order.index(row[0]))
    write_csv(path, COLUMNS, ((*row, stored.FORMAT) for row in rows))


def read(path: Path) -> dict[str, list[Row]]:
    """The rows of each conclusion."""
    found: dict[str, list[Row]] = {}
    for row in read_csv(path):
        if tuple(row) != COLUMNS or row["format"] != str(stored.FORMAT):
            raise InputError(f"{path} is no table of `make calibrate` in format {stored.FORMAT}")
        found.setdefault(row["id"], []).append(row)
    return found


def _misses(rows: Sequence[Row]) -> Iterator[str]:
    if len(seen := sorted({row["verdict"] for row in rows if not row["world"]})) > 1:
        yield f"turns with the seed: {', '.join(seen)}"
    for row in rows:
        if row["verdict"] in _WRONG.get(row["truth"], ()):
            yield f"is '{row['verdict']}' in {row['world']}, where it is {row['truth']}"


def misses(table: Mapping[str, Sequence[Row]]) -> list[str]:
    """Each verdict that turns with the seed or is wrong in a world, as a sentence."""
    return [f"{key} {miss}" for key, rows in table.items() for miss in _misses(rows)]
