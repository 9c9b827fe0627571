"""leafmosaic check, on runs that are written by hand."""

import json

import pytest

from leafmosaic.cli import main
from leafmosaic.io.tables import write_csv
from leafmosaic.papers.claims import COLUMNS

ROWS = {
    "sampled": ("1.0", 1.0, 0.1, "reproduced"),
    "computed": ("2.0", 2.5, 0.0, "differs"),
    "untested": ("3.0", None, None, "needs-data"),
}


def write_run(folder, claims=ROWS, seed=0, count=10, version=1, numpy="2.0"):
    lines = [
        [key, "", "", printed, *([v, v - margin, v + margin] if v else [None] * 3), verdict, ""]
        for key, (printed, v, margin, verdict) in claims.items()
    ]
    write_csv(folder / "claims.csv", COLUMNS, lines)
    parameters = {"scale": "quick", "batches": 20, "ensemble.generic": {"count": count}}
    record = {"format": version, "seed": seed, "parameters": parameters}
    record["versions"] = {"numpy": numpy}
    (folder / "run.json").write_text(json.dumps(record))


@pytest.fixture
def check(tmp_path, capsys):
    def run(*flags, **keys):
        write_run(tmp_path / "run", **keys)
        status = main(
            ["check", str(tmp_path / "run"), "--reference", str(tmp_path / "ref"), *flags]
        )
        return status, "".join(capsys.readouterr())

    assert run("--update")[0] == 0
    return run


@pytest.mark.parametrize(
    ("seed", "change", "status", "word"),
    [
        (0, {}, 0, "agree"),
        (0, {"sampled": ("1.0", 1.0005, 0.1, "reproduced")}, 0, "agree"),
        (0, {"sampled": ("1.0", 1.005, 0.1, "reproduced")}, 1, "drift"),
        (0, {"sampled": ("1.0", 1.0, 0.12, "reproduced")}, 1, "interval"),
        (0, {"sampled": ("1.0", 1.0, 0.1, "differs")}, 1, "verdict"),
        (0, {"sampled": ("1.05", 1.0, 0.1, "reproduced")}, 1, "printed"),
        (0, {"untested": ("3.0", 3.0, 0.1, "reproduced")}, 1, "untested"),
        (0, {"added[/]": ("3.0", 3.0, 0.1, "reproduced")}, 0, "added[/]"),
        (1, {"sampled": ("1.0", 1.09, 0.12, "reproduced")}, 0, "statistical"),
        (1, {"sampled": ("1.0", 1.15, 0.1, "differs")}, 0, "by chance"),
        (1, {"sampled": ("1.0", 1.3, 0.1, "differs")}, 1, "drift"),
        (1, {"sampled": ("1.0", None, None, "needs-data")}, 1, "drift"),
        (1, {"computed": ("2.0", 2.501, 0.0, "differs")}, 1, "drift"),
        (1, {"computed": ("2.0", 2.5, 0.0, "reproduced")}, 1, "verdict"),
    ],
)
def test_what_moved_is_named(check, seed, change, status, word):
    found, text = check(claims=ROWS | change, seed=seed)
    assert (found, word in text) == (status, True), text


def test_a_missing_row_fails(check):
    status, text = check(claims={"sampled": ROWS["sampled"]})
    assert status == 1
    assert "computed" in text and "missing" in text


def test_more_rows_allow_a_larger_gap(check):
    moved = {"sampled": ("1.0", 1.27, 0.1, "reproduced")}
    assert check(claims=ROWS | moved, seed=1)[0] == 1
    many = ROWS | {f"row{k}": ROWS["sampled"] for k in range(300)}
    check("--update", claims=many)
    assert check(claims=many | moved, seed=1)[0] == 0


def test_other_parameters_are_not_comparable(check):
    status, text = check(count=11)
    assert status == 2
    assert "not comparable" in text and "ensemble.generic.count is 11" in text


def test_a_later_format_is_refused(check):
    status, text = check(version=2)
    assert status == 2 and "format 2" in text


def test_a_folder_without_a_run_is_named(tmp_path, capsys):
    assert main(["check", str(tmp_path)]) == 2
    assert str(tmp_path / "claims.csv") in capsys.readouterr().err


def test_part_of_a_run_cannot_become_the_shipped_reference(tmp_path, capsys):
    write_run(tmp_path)
    assert main(["check", str(tmp_path), "--update"]) == 2
    assert "whole run" in capsys.readouterr().err


def test_versions_that_differ_are_named(check):
    assert "numpy 2.1 (was 2.0)" in check(numpy="2.1")[1]
    assert "Installed since the run" in check()[1] and "from the reference's" not in check()[1]


@pytest.mark.parametrize("name", ["claims.csv", "run.json"])
def test_an_update_leaves_a_users_file(check, tmp_path, name):
    (tmp_path / "ref/quick" / name).write_text("mine")
    status, text = check("--update")
    assert status == 2 and name in text and (tmp_path / "ref/quick" / name).read_text() == "mine"


def test_an_undecided_row_of_a_reference_without_kinds_is_needs_data(check, tmp_path):
    note = '"The interval includes 0, so this is undecided."'
    (tmp_path / "ref/quick/claims.csv").write_text(
        f"{','.join(COLUMNS[:9])}\nwords,,,> 0,0.5,-0.5,1.5,differs,{note}\n"
    )
    assert check(claims={"words": ("> 0", 0.5, 1.0, "needs-data")})[0] == 0


def test_a_control_that_now_passes_fails_the_check(check, tmp_path):
    path = tmp_path / "ref/quick/claims.csv"
    path.write_text(path.read_text().replace("reproduced,", "reproduced,,words,white_noise", 1))
    status, text = check()
    assert status == 1 and "not white_noise" in text
