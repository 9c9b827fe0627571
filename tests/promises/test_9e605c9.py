"""What commit 9e605c9 offered is still offered, and what it wrote is still ours.

That commit wrote everything in 9e605c9/, which is never to be made again by a later one.
offered.json lists its interface, and the commands that wrote the files in written.tar.xz. These
tests use only the public names and the command line. Its claims, by id, are in quick/, which
tests/pipeline/test_quick_run.py compares with a whole run.
"""

import inspect
import json
import math
import re
import tarfile
from collections.abc import Mapping
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image
from released_program import CALLS
from running import leafmosaic, rows

import leafmosaic as lm
from leafmosaic.cli import main

RELEASED = Path(__file__).with_name("9e605c9")
OFFERED = json.loads((RELEASED / "offered.json").read_text())
PROSE = ("notes", "theory_of")
"""Keys whose wording may change."""
CORRECTED = (
    "/models/neyman_scott/p",  # the test did not allow for the fitted keys
    # Two directions made an upright border 21% too short.
    *(f"{under}/border_length" for under in ("", "/quantities")),
)
"""Results that were wrong."""
INTERVAL_END = re.compile(r"^/intervals/.*/[01]$|^/quantities/.*/[23]$|^sweep.csv/.*/(low|high)$")
"""Student's interval alone missed the truth too often. Values and standard errors are kept."""
FITTED = re.compile(r"^/(best|ranking/\d+)/(parameters/|intervals/|noise|error|p_value|command)")
"""The fit's bias for small shapes was mended. Verdicts are kept, and keys stay within a tenth."""


def unpack(folder):
    with tarfile.open(RELEASED / "written.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        archive.extractall(folder)
    sidecar = folder / "tinted.png.json"  # it names its photograph by an absolute path
    sidecar.write_text(sidecar.read_text().replace("$FOLDER", folder.as_posix()))
    return folder


@pytest.fixture(scope="module")
def before(tmp_path_factory):
    """The files as they were written."""
    return unpack(tmp_path_factory.mktemp("before"))


@pytest.fixture
def here(tmp_path, monkeypatch):
    """A copy of them to work in."""
    monkeypatch.chdir(unpack(tmp_path))
    return tmp_path


def content(path):
    if path.is_dir():
        return {each.name: content(each) for each in path.iterdir() if each.suffix != ".json"}
    readers = {
        ".csv": rows,
        ".json": lambda path: json.loads(path.read_text()),
        ".npy": np.load,
        ".png": lambda path: np.asarray(Image.open(path)),
        ".svg": lambda path: re.findall(r"-?[\d.]*\d|[a-z]+", path.read_text()),
        ".tif": tifffile.imread,
    }
    return readers[path.suffix](path)


def number(value):
    try:
        return float(value)
    except (TypeError, ValueError):
        return None


def assert_kept(old, new, where=""):
    """`new` holds all that `old` did, but for rounding. Keys may be added, and gaps filled."""
    if isinstance(old, Mapping):
        for key, value in old.items():
            assert key in new, f"{where} lacks {key}"
            if key not in PROSE and f"{where}/{key}" not in CORRECTED:
                assert_kept(value, new[key], f"{where}/{key}")
    elif isinstance(old, np.ndarray):
        assert (new.dtype, new.shape) == (old.dtype, old.shape), where
        slack = 1 if old.dtype.kind == "u" else 1e-5
        np.testing.assert_allclose(new.astype(float), old, rtol=1e-5, atol=slack, err_msg=where)
    elif isinstance(old, list):
        assert len(new) == len(old), where
        for place, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, f"{where}/{place}")
    elif INTERVAL_END.search(where):
        assert new in (None, "") or number(new) is not None, where
    elif fitted := FITTED.search(where):
        assert isinstance(new, str) == isinstance(old, str), where
        if fitted[2] in ("parameters/", "intervals/", "noise"):
            assert new == pytest.approx(old, rel=0.1), where
    elif number(old) is None:
        assert old in (None, "") or new == old, where
    elif math.isfinite(float(old)):
        assert number(new) == pytest.approx(float(old), rel=1e-4, abs=1e-6), where


def assert_rows_kept(old, new):
    """Rows are known by their columns of text, and more may be added."""

    def by_name(path):
        table = rows(path)
        return {
            str([row[key] for key in names]): {key: row[key] for key in numbers} for row in table
        }

    columns = list(rows(old)[0]) if rows(old) else []
    numbers = [key for key in columns if key in ("value", "low", "high")]
    names = [key for key in columns if key not in numbers]
    assert_kept(by_name(old), by_name(new), old.name)


def printed(capsys, *words):
    try:
        assert main(list(words)) == 0
    except SystemExit as stop:
        assert not stop.code
    return capsys.readouterr().out


def test_the_public_names_remain():
    assert set(lm.__all__) >= set(OFFERED["names"])
    assert Path(lm.SNAKEFILE).is_file()
    assert issubclass(lm.InputError, ValueError)
    assert issubclass(lm.ImageStatistic, lm.Statistic)


@pytest.mark.parametrize("name", OFFERED["signatures"])
def test_arguments_keep_their_names_places_and_defaults(name):
    now = inspect.signature(attrgetter(name)(lm)).parameters
    for place, (argument, kind, default) in enumerate(OFFERED["signatures"][name]):
        if kind == "VAR_KEYWORD":
            assert any(each.kind.name == kind for each in now.values())
            continue
        assert kind == "KEYWORD_ONLY" or list(now)[place] == argument
        assert now[argument].kind.name in (kind, "POSITIONAL_OR_KEYWORD")
        assert default in (None, repr(now[argument].default))
    for argument in now.keys() - {argument for argument, *_ in OFFERED["signatures"][name]}:
        added = now[argument]
        assert added.default is not added.empty or added.kind.name.startswith("VAR_")


@pytest.mark.parametrize("call", CALLS)
def test_a_program_gets_the_same_results(call, before):
    assert_kept(content(before / "printed/calls.json")[call], CALLS[call]())


@pytest.mark.parametrize("command", OFFERED["flags"])
def test_commands_keep_their_flags_and_choices(command, capsys):
    words = re.findall(r"[\w-]+", printed(capsys, command, "--help"))
    assert set(words) >= set(OFFERED["flags"][command])


def test_targets_sweeps_models_and_statistics_keep_their_names_keys_and_defaults(capsys):
    assert set(printed(capsys, "list").split()) >= set(OFFERED["listed"])
    for name, keys in OFFERED["keys"].items():
        assert set(printed(capsys, "list", name).split()) >= set(keys), name


def test_every_class_is_found_by_the_path_in_a_users_yaml(here):
    names = [path.stem for path in here.glob("mine/*/*.yaml")]
    lines = [["list", name, "--config-dir", "mine"] for name in names]
    assert [line for line in lines if main(line)] == []
    assert main(["list"]) == 0  # which forgets the folder


@pytest.mark.parametrize("name", OFFERED["printed"])
def test_measure_and_fit_print_the_same_json(name, here):
    now = json.loads(leafmosaic(*OFFERED["printed"][name].split()).stdout)
    assert_kept(content(here / f"printed/{name}.json"), now)


@pytest.mark.parametrize("name", OFFERED["sweeps"])
def test_a_users_yaml_sweeps_to_the_same_numbers_and_theory(name, here):
    leafmosaic(*OFFERED["sweeps"][name].split(), "--out", "now", "--cores", "1")
    for table in ("sweep.csv", "sweep-theory.csv"):
        assert_rows_kept(here / name / table, here / "now" / table)


@pytest.mark.parametrize("replayed", [False, True])
@pytest.mark.parametrize("sidecar", OFFERED["generate"])
def test_generate_replaces_its_old_files_by_the_same(sidecar, replayed, before, here):
    keys, flags = OFFERED["generate"][sidecar].split(" --out ")
    words = [*([sidecar] if replayed else keys.split()), "--out", *flags.split()]
    assert main(["generate", *words, "--force", "--cores", "1"]) == 0
    for name in (name for name in flags.split() if (before / name).exists()):
        assert_kept(content(before / name), content(here / name), name)
    free = ("leafmosaic", "versions", "overrides", "checksum")
    record = {key: value for key, value in content(before / sidecar).items() if key not in free}
    now = (here / sidecar).read_text().replace(here.as_posix(), before.as_posix())
    assert_kept(record, json.loads(now), sidecar)


def test_an_old_set_is_resumed_and_a_users_file_in_it_stays(before, here):
    (here / "leaves/000001.png").unlink()
    (here / "leaves/notes.txt").write_text("mine")
    maps = ["--labels", "leaf_labels", "--depth", "depths"]
    assert main(["generate", "--resume", "--out", "leaves", *maps, "--cores", "1"]) == 0
    assert (here / "leaves/notes.txt").read_text() == "mine"
    (here / "leaves/notes.txt").unlink()
    assert_kept(content(before / "leaves"), content(here / "leaves"))


def run_again(name, here, status=0):
    return leafmosaic(*OFFERED["runs"][name].split(), "--out", name, "--cores", "1", status=status)


@pytest.mark.parametrize("name", OFFERED["runs"])
def test_an_old_run_folder_is_ours_and_a_users_files_in_it_stay(name, before, here):
    theirs = [here / name / path for path in ("notes.txt", "figures/mine.png", "work/mine.npz")]
    for path in theirs:
        path.write_text("mine")
    run_again(name, here)
    assert [path.read_text() for path in theirs] == ["mine"] * 3
    for path in (before / name).rglob("*.*"):
        place = path.relative_to(before)
        if place.parts[1] not in ("work", "logs", "stamps", ".snakemake"):
            assert (here / place).is_file()
    if name == "sweep":
        assert_rows_kept(before / "sweep/sweep.csv", here / "sweep/sweep.csv")
    else:
        leafmosaic("check", before / "run", "--reference", "reference", "--update")
        assert "All claims agree" in leafmosaic("check", "run", "--reference", "reference").stdout
        assert_kept(content(before / "run/tables"), content(here / "run/tables"))


@pytest.mark.parametrize("edited", ["run/claims.csv", "sweep/sweep.csv"])
def test_a_users_edit_to_an_old_result_is_not_lost(edited, here):
    with (here / edited).open("a") as file:
        file.write("a note\n")
    assert Path(edited).name in run_again(Path(edited).parts[0], here, status=2).stderr
    assert (here / edited).read_text().endswith("a note\n")


def test_old_summaries_are_ours_and_hold_the_same_sums(before, here):
    leafmosaic(*OFFERED["summarise"].split())
    for path in before.glob("summaries/*/*.npz"):
        with np.load(path) as old, np.load(here / path.relative_to(before)) as new:
            sums = {key: old[key] for key in old if isinstance(old[key], np.ndarray)}
            assert sums
            assert_kept(sums, new, path.name)
