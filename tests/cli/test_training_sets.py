"""`generate` with --resume, --parts, --depth and --geometry."""

import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import tifffile
from PIL import Image
from twin_outlines import render

import leafmosaic
from leafmosaic.cli import main
from leafmosaic.cli.generating.job import Job

CELLS = "model=voronoi model.intensity=0.05 size=[12,16] seed=3"
KEYS = {"r_min": 1, "r_max": 6, "supersample": 1}
LEAVES = " ".join(f"model.{key}={value}" for key, value in KEYS.items()) + " size=12"


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def drawn(monkeypatch):
    """The indices of the images that are drawn."""
    indices, write = [], Job.write
    monkeypatch.setattr(Job, "write", lambda job, k: indices.append(k) or write(job, k))
    return indices


def generate(words):
    return main(["generate", "--cores", "1", *words.split()])


def contents(folder="."):
    return {p.relative_to(folder): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


def photographs(folder, *colours):
    Path(folder).mkdir(exist_ok=True)
    for name, colour in zip("abc", colours, strict=False):
        Image.new("RGB", (2, 2), colour).save(f"{folder}/{name}.png")


@pytest.mark.parametrize("kind", ["png", "tif", "npy"])
def test_resume_makes_only_what_is_missing(drawn, capsys, kind):
    words = f"{CELLS} count=5 --out x --labels y --format {kind} --geometry g.csv --resume"
    assert generate(words) == 0
    whole, kept = contents(), Path(f"x/000003.{kind}").stat()
    Path(f"x/000001.{kind}").unlink()
    Path(f"x/000004.{kind}").write_bytes(b"")
    next(Path("y").glob("000003.*")).unlink()
    Path("x/.abcdefgh.partial").mkdir()  # as SIGKILL leaves it
    Path(f"x/.abcdefgh.partial/000001.{kind}").write_bytes(b"half")
    drawn.clear()
    assert generate(words) == 0
    assert drawn == [1, 3, 4] and contents() == whole
    assert Path(f"x/000003.{kind}").stat().st_ino == kept.st_ino
    assert "Wrote 2 images" in capsys.readouterr().out
    assert generate(words) == 0 and len(drawn) == 3


def test_resume_extends_a_set_and_its_single_files():
    for folder, counts in (("a", [4]), ("b", [2, 4])):
        outputs = f"--out {folder}/x --labels {folder}/y.npy --geometry {folder}/g.svg --resume"
        assert not any(generate(f"{CELLS} count={count} {outputs}") for count in counts)
    assert contents("a") == contents("b")


def test_resume_needs_no_keys_and_takes_an_older_sidecar():
    assert generate(f"{CELLS} count=2 --out x --bits 16 --range 0 70") == 0
    sidecar, image = Path("x/parameters.json"), Path("x/000001.png")
    record, pixels = json.loads(sidecar.read_text()), image.read_bytes()
    del record["holds"], record["versions"], record["parameters"]["mean_filter"]
    for words in ("", f"{CELLS} count=2 --bits 16 --range 0 70"):
        sidecar.write_text(json.dumps(record))
        image.unlink()
        assert generate(f"{words} --out x --resume") == 0
        assert image.read_bytes() == pixels
        assert json.loads(sidecar.read_text())["overrides"] == record["overrides"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("seed=4", "seed was 3 and is 4"),
        ("size=16", "size was"),
        ("model.intensity=0.06", "model.intensity was 0.05 and is 0.06"),
        ("model=delaunay", "model was 'voronoi'"),
        ("count=2", "count was 3"),
        ("count=1000001", "longer names"),
        ("--bits 16", "--bits was 'uint8'"),
        ("--range 0 9", "--range was"),
        ("--format tif", "--format was"),
        ("--out y --labels x", "its content was"),
        ("--out z.npy", "needs a folder"),
    ],
)
def test_resume_refuses_other_parameters(capsys, words, cause):
    assert generate(f"{CELLS} count=3 --out x --labels y") == 0
    Path("x/000001.png").unlink()
    before = contents()
    assert generate(f"{CELLS} count=3 --out x --resume {words}") == 2
    assert cause in capsys.readouterr().err and contents() == before


@pytest.mark.parametrize("kind", ["png", "tif", "npy"])
def test_resume_names_a_file_that_is_cut_short(capsys, kind):
    words = f"{CELLS} count=2 --out x --format {kind} --resume"
    assert generate(words) == 0
    path = Path(f"x/000001.{kind}")
    path.write_bytes(path.read_bytes()[:-1])
    assert generate(words) == 2 and f"{path} is cut short" in capsys.readouterr().err


def test_images_in_pieces_are_resumed_too(monkeypatch, capsys):
    monkeypatch.setattr(
        "leafmosaic.models.pieces.painters.frame", lambda _, side: ((side, side), True)
    )
    words = f"{LEAVES} size=48 count=2 --out x --format tif --labels y --resume"
    assert generate(words) == 0
    whole, kept = contents(), Path("x/000000.tif").stat().st_ino
    Path("x/000001.tif").rename("x/.000001.tif.0123456789ab.partial")  # as SIGKILL leaves it
    assert generate(words) == 0 and Path("x/000000.tif").stat().st_ino == kept
    assert contents() == whole
    assert generate(f"{words} --geometry g.csv") == 2 and "in pieces" in capsys.readouterr().err


def test_resume_leaves_a_users_own_files(capsys):
    photographs("x", "red")
    Path("x/a.png").rename("x/000000.png")
    assert generate(f"{CELLS} count=2 --out x --resume") == 2
    assert "did not write" in capsys.readouterr().err


def test_photographs_may_move_but_not_change(capsys):
    photographs("p", "red", "blue")
    photographs("q", "green")
    assert generate(f"{LEAVES} model.colours=[p,q/a.png] count=2 --out x") == 0
    assert len(json.loads(Path("x/parameters.json").read_text())["inputs"]) == 3
    Path("q").rename("r")
    again = f"{LEAVES} model.colours=[p,r] count=3 --out x --resume"
    assert generate(again) == 0
    photographs("p", "red", "blue", "white")
    for words in (again, "x/parameters.json --out y"):
        assert generate(words) == 2 and "c.png" in capsys.readouterr().err


def test_new_images_do_not_join_the_photographs(capsys):
    photographs("p", "red", "blue")
    expected = leafmosaic.sample("dead_leaves", 12, count=9, rng=0, colours="p", **KEYS)
    assert generate(f"{LEAVES} model.colours=p count=9 --out p --format npy") == 0
    np.testing.assert_array_equal([np.load(f"p/00000{k}.npy") for k in range(9)], expected)
    assert generate(f"{LEAVES} model.colours=p --out p --force") == 2
    assert "drawn from it" in capsys.readouterr().err


def test_parts_and_depth_are_those_of_python():
    words = "model=nested_leaves model.colours=builtin size=24 count=2"
    assert generate(f"{words} --out x.npy --labels l.npy --parts p.tif --depth d") == 0
    depth = np.stack([np.load(f"d/00000{k}.npy") for k in range(2)])
    written = np.load("x.npy"), np.load("l.npy"), tifffile.imread("p.tif"), depth
    maps = ["labels", "parts", "depth"]
    expected = leafmosaic.sample("nested_leaves", 24, count=2, rng=0, colours="builtin", maps=maps)
    for found, wanted in zip(written, expected, strict=True):
        np.testing.assert_array_equal(found, wanted, strict=True)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(
    ("name", "keys"),
    [("dead_leaves", KEYS), ("poisson_line", {}), ("matern", {"intensity": 0.002})],
)
def test_the_table_is_that_of_python_and_the_images_are_unchanged(name, keys):
    words = " ".join(f"model.{key}={value}" for key, value in keys.items())
    assert (
        generate(f"model={name} {words} size=16 count=9 --out x.npy --geometry g.CSV --cores 2")
        == 0
    )
    np.testing.assert_array_equal(
        np.load("x.npy"), leafmosaic.sample(name, 16, count=9, rng=0, **keys)
    )
    expected = leafmosaic.sample_geometry(name, 16, count=9, rng=0, **keys)
    found = pd.read_csv("g.CSV", dtype=object).astype(expected.dtypes)
    pd.testing.assert_frame_equal(found, expected, check_exact=True)
    assert sorted(map(str, Path().iterdir())) == ["g.CSV", "g.CSV.json", "x.npy", "x.npy.json"]


def test_the_svg_has_the_levels_of_the_png_and_a_place_for_each_image():
    assert (
        generate(f"{CELLS} model.variances=0 count=3 --out x --range 10 50 --geometry g.svg") == 0
    )
    text = Path("g.svg").read_text()
    np.testing.assert_array_equal(render(text, (12, 16))[..., 0], Image.open("x/000000.png"))
    sheet = ElementTree.fromstring(text)
    places = [group.get("transform") for group in sheet.findall("{*}g")]
    assert places == ["translate(0 0)", "translate(17 0)", "translate(0 13)"]
    assert sheet.get("viewBox") == "0 0 33 25"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("model=gaussian --geometry g.csv", "model=gaussian has no geometry"),
        ("model=nested_leaves --geometry g.svg", "has no geometry"),
        ("--geometry g.pdf", ".csv or .svg"),
        ("--geometry mine.csv --force", "did not write"),
        ("--depth mine.npy --force", "did not write"),
        ("--depth d.png", "no floats"),
        ("--depth d --labels d", "--labels and --depth would both"),
        ("--parts p.npy", "model=dead_leaves has no parts"),
        ("model=voronoi --depth d.npy", "has no depth"),
    ],
)
def test_bad_requests_are_named_and_change_nothing(capsys, words, cause):
    for name in ("mine.csv", "mine.npy"):
        Path(name).write_text("mine")
    before = contents()
    assert generate(f"size=8 {words} --out x.npy") == 2
    assert cause in capsys.readouterr().err and contents() == before
