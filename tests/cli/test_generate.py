"""`generate` and `list`."""

import errno
import json
import os
import shlex
import signal
import subprocess
import sys
import time
import tracemalloc
from unittest.mock import Mock

import numpy as np
import pytest
import tifffile
from PIL import Image

from leafmosaic._shared import catalog, streams
from leafmosaic._shared.resources import ROOT
from leafmosaic.cli import main, process_pool
from leafmosaic.io import outputs, writer
from leafmosaic.io.images import only_frame, read_frames
from leafmosaic.papers import index

CELLS = ["model=checkerboard", "model.side=5", "size=[20,24]", "seed=3"]
COLOURED = "model.means=[[9,50,20],[40,9,9],[30,30,60]]"


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def generate(*words):
    return main(["generate", "--cores", "1", *words])


def expected(count, key="image", **values):
    model = catalog.model("checkerboard", {"side": 5, **values})
    rngs = (streams.stream(3, streams.GENERIC, k) for k in range(count))
    return np.stack([model.sample((20, 24), rng, labels=True)[key] for rng in rngs])


def names(folder="."):
    return sorted(os.listdir(folder))  # noqa: PTH208


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(("count", "cores"), [(1, "1"), (5, "1"), (70, "2")])
def test_image_k_does_not_depend_on_count_or_cores(tmp_path, count, cores):
    words = [f"count={count}", "--cores", cores, "--out", "x.npy", "--labels", "y.npy"]
    assert generate(*CELLS, *words) == 0
    np.testing.assert_array_equal(np.load("x.npy"), expected(count), strict=True)
    np.testing.assert_array_equal(np.load("y.npy"), expected(count, "labels"))
    assert names() == ["x.npy", "x.npy.json", "y.npy", "y.npy.json"]
    record = json.loads((tmp_path / "x.npy.json").read_text())
    assert record["format"] == 1
    assert (record["seed"], record["count"], record["parameters"]["side"]) == (3, count, 5)


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("colour", [[], [COLOURED]])
def test_tiff_and_folders_hold_the_floats_of_the_npy(tmp_path, count, colour):
    for out in (["x.npy"], ["x.TIF"], ["tifs", "--bits", "32"], ["npys", "--format", "npy"]):
        assert generate(*CELLS, *colour, f"count={count}", "--out", *out) == 0
    images = np.load("x.npy")
    assert images.shape == (count, 20, 24, *[3] * len(colour))
    np.testing.assert_array_equal([frame.pixels for frame in read_frames("x.TIF")], images)
    np.testing.assert_array_equal(tifffile.imread(f"tifs/00000{count - 1}.tif"), images[-1])
    np.testing.assert_array_equal(np.load("npys/000000.npy"), images[0])


@pytest.mark.parametrize("bits", [8, 16])
def test_integers_map_linearly_and_the_output_says_so(tmp_path, capsys, bits):
    words = ["count=2", "--bits", str(bits), "--range", "10", "50"]
    assert generate(*CELLS, *words, "--out", "x", "--labels", "y") == 0
    white = 2**bits - 1
    levels = (expected(2).astype(float) - 10) / 40 * white
    np.testing.assert_allclose(Image.open("x/000001.png"), levels[1].clip(0, white), atol=0.5001)
    np.testing.assert_array_equal(tifffile.imread("y/000001.tif"), expected(2, "labels")[1])
    clipped = 100 * np.mean((levels < -0.5) | (levels > white + 0.5))
    assert f"10 to 50 map linearly to 0 to {white}; {clipped:.2g}%" in capsys.readouterr().out
    assert json.loads((tmp_path / "x/parameters.json").read_text())["range"] == [10, 50]


def test_dead_leaves_take_their_colours_from_a_photograph(tmp_path):
    colours = np.array([[[200, 10, 0], [0, 90, 255]]], np.uint8)
    Image.fromarray(colours).save("my photo.png")
    words = ["model.colours=my photo.png", "model.supersample=1", "model.r_min=1", "model.r_max=4"]
    assert generate(*words, "size=32", "--out", "x.png", "--bits", "16") == 0
    found = np.unique(only_frame(tmp_path / "x.png").pixels.reshape(-1, 3), axis=0)
    np.testing.assert_array_equal(found, colours[0, ::-1].astype(int) * 257)


@pytest.mark.parametrize("dimensions", [1, 3])
def test_cascades_in_other_dimensions(capsys, dimensions):
    words = ["model=cascade", f"model.dimensions={dimensions}", "model.outer=4", "size=18"]
    assert generate(*words, "count=2", "--out", "x.npy") == 0
    assert np.load("x.npy").shape == (2, *[18] * dimensions) and np.load("x.npy").min() > 0
    assert generate(*words, "--out", "x.png") == 2
    assert "needs .npy" in capsys.readouterr().err


def test_our_own_files_are_replaced_only_if_asked(capsys):
    assert generate("model=gaussian", "size=8", "--out", "y.npy") == 0
    assert generate(*CELLS, "--out", "x.npy", "--labels", "y.npy") == 2
    assert "y.npy exists" in capsys.readouterr().err and names() == ["y.npy", "y.npy.json"]
    assert generate(*CELLS, "--out", "y.npy", "--force") == 0
    np.testing.assert_array_equal(np.load("y.npy"), expected(1))
    os.unlink("y.npy")  # noqa: PTH108
    assert generate(*CELLS, "--out", "y.npy") == 0


@pytest.mark.parametrize(
    ("out", "mine", "after_a_run"),
    [
        ("x.npy", "x.npy", False),
        ("x.npy", "x.npy", True),
        ("x.npy", "x.npy.json", False),
        ("x", "x/000001.png", False),
        ("x", "x/000001.png", True),
        ("x", "x/parameters.json", False),
    ],
)
def test_a_users_file_is_never_replaced(tmp_path, capsys, out, mine, after_a_run):
    if after_a_run:
        assert generate(*CELLS, "--out", out) == 0
    (tmp_path / mine).parent.mkdir(exist_ok=True)
    (tmp_path / mine).write_text("{}")
    assert generate(*CELLS, "count=2", "--out", out, "--force") == 2
    assert f"{mine} would be replaced" in capsys.readouterr().err
    assert (tmp_path / mine).read_text() == "{}"


@pytest.mark.parametrize("has_flock", [True, False])
@pytest.mark.parametrize("kind", [outputs.Numbered, outputs.OneFile])
def test_the_second_of_two_runs_is_refused(tmp_path, capsys, monkeypatch, kind, has_flock):
    if not has_flock:
        monkeypatch.setattr("fcntl.flock", Mock(side_effect=OSError(errno.ENOLCK, "no locks")))
    out = "x" if kind is outputs.Numbered else "x.png"
    with outputs.locked(kind(tmp_path / out, "png", 1)):
        assert generate(*CELLS, "--out", out, "--force") == 2
    assert "another run is writing" in capsys.readouterr().err
    assert generate(*CELLS, "--out", out) == 0
    assert not list(tmp_path.rglob(".*"))


@pytest.mark.parametrize(
    ("first", "sidecar", "again"),
    [
        ("--out x.npy", "x.npy.json", "y.npy"),
        ("--out x --format tif --bits 16 --range 0 70", "x/parameters.json", "y"),
    ],
)
def test_a_sidecar_is_replayed(tmp_path, first, sidecar, again):
    assert generate(*CELLS, COLOURED, "count=2", *first.split()) == 0
    assert generate(sidecar, "--out", again) == 0
    made = "{}.npy" if again == "y.npy" else "{}/000001.tif"
    assert (tmp_path / made.format("y")).read_bytes() == (tmp_path / made.format("x")).read_bytes()


def test_a_replay_names_what_has_changed(tmp_path, capsys):
    Image.new("RGB", (2, 2), "teal").save("${photo}.png")
    assert generate("model.colours=${photo}.png", "size=8", "--out", "x.npy") == 0
    record = json.loads((tmp_path / "x.npy.json").read_text())
    assert record["versions"]["numpy"] == np.__version__
    record["versions"]["numpy"] = "1.0"
    (tmp_path / "old.json").write_text(json.dumps(record))
    assert generate("old.json", "--out", "y.npy") == 0
    assert "(was 1.0)" in capsys.readouterr().err
    Image.new("RGB", (2, 2), "red").save("${photo}.png")
    assert generate("old.json", "--out", "z.npy") == 2
    assert "has changed" in capsys.readouterr().err


def test_running_out_of_memory_is_named(capsys, monkeypatch):
    monkeypatch.setattr(type(catalog.model("gaussian")), "sample", Mock(side_effect=MemoryError))
    assert generate("model=gaussian", "--out", "x.npy") == 2
    assert "out of memory" in capsys.readouterr().err and not names()


def test_a_long_stack_is_allotted_in_runs(monkeypatch):
    monkeypatch.setattr(writer, "_RUN", 2)
    assert generate(*CELLS, "count=5", "--out", "x.tif", "--labels", "y.npy") == 0
    np.testing.assert_array_equal(tifffile.imread("x.tif"), expected(5), strict=True)
    np.testing.assert_array_equal(np.load("y.npy"), expected(5, "labels"))


@pytest.mark.parametrize("name", catalog.names("model"))
def test_every_model_fills_the_range_of_a_png(name):
    assert generate(f"model={name}", "size=[70,90]", "--out", "x.png") == 0
    pixels = np.asarray(Image.open("x.png"))
    assert pixels.shape == (70, 90) and np.ptp(pixels) > 20 and np.mean(pixels == 255) < 0.2


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_worker_that_dies_is_reported():
    with (
        pytest.raises(ChildProcessError, match="--cores"),
        process_pool.results(os._exit, [1], 2) as results,
    ):
        list(results)


def test_a_folder_never_mixes_two_runs(tmp_path):
    assert generate(*CELLS, "count=3", "--out", "x") == 0
    (tmp_path / "x/000009.png").write_text("mine")
    assert generate(*CELLS, "--out", "x", "--format", "tif") == 2
    assert generate(*CELLS, "--out", "x", "--format", "tif", "--force") == 0
    assert names("x") == ["000000.tif", "000009.png", "parameters.json"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("model.r_mim=1 --out x.npy", "model.r_min"),
        ("model.r_min=9 model.r_max=2 --out x.npy", "r_max"),
        ("model=voronoi model.probabilities=[0.5,0.4,0.3] --out x.npy", "probabilities"),
        ("size=100000 --out x.npy", "limit"),
        ("model=voronoi model.intensity=1e6 --out x.npy", "limit"),
        ("model=gaussian count=1000000000 size=4096 --out x.npy", "GB is free"),
        ("model=gaussian --out x.npy --labels y.npy", "--labels"),
        ("model=voronoi --out x.npy --labels x.npy", "both"),
        ("model=voronoi --out x --labels x/000000.png", "both"),
        ("voronoi --out x.npy", "model=voronoi"),
        ("model=cell_graph --out x.npy", "cell_graph"),
        ("model.noise=1e300 size=16 --out x.npy", "noise"),
        ("model=voronoi model.variances=-1 --out x.npy", "variances=-1: must be greater"),
        ("model=gaussian count=2 --out x.png", "folder"),
        ("model=gaussian --out x.jpg", "x.jpg"),
        ("model=gaussian --out x.png --bits 32", "--bits"),
        ("model=gaussian --out x.png --format tif", "--format"),
        ("model=gaussian --out x.png --range 2 1", "--range"),
        ("model=gaussian --out x.npy --range 0 1", "--range"),
        ("model.colours=absent.jpg --out x.npy", "absent.jpg"),
        ("model=checkerboard model.side=0.5 size=300 --out x.npy --labels y.png", "too large"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(capsys, words, message):
    assert generate(*words.split()) == 2
    assert message in capsys.readouterr().err
    assert not names()


def test_memory_does_not_grow_with_count():
    def peak(count):
        tracemalloc.start()
        assert (
            generate("model=gaussian", "size=128", f"count={count}", "--out", f"{count}.npy") == 0
        )
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(2)
    assert peak(200) < peak(20) + 10 * 4 * 128**2


@pytest.mark.parametrize(("out", "stop"), [("x.npy", signal.SIGTERM), ("x", signal.SIGINT)])
def test_an_interruption_leaves_only_whole_files(tmp_path, out, stop):
    words = ["generate", "model=gaussian", "size=64", "count=30000", "--cores", "2", "--out", out]
    with subprocess.Popen(
        [sys.executable, "-m", "leafmosaic", *words],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(
            path.stat().st_size > 1000 for path in [*tmp_path.glob(".*"), *tmp_path.glob("x/0*")]
        ):
            time.sleep(0.05)
        os.killpg(process.pid, stop)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == 130
    assert names() == (["x"] if out == "x" else [])
    for path in set(tmp_path.glob("x/*")) - {tmp_path / "x/parameters.json"}:
        assert only_frame(path).pixels.shape == (64, 64)


def test_the_commands_in_the_manual_run():
    os.mkdir("my_photographs")  # noqa: PTH102
    Image.new("RGB", (2, 2), "teal").save("my_photographs/photo.jpg")
    lines = (ROOT / "docs/generating.md").read_text("utf-8").replace("\\\n", "").splitlines()
    commands = [shlex.split(line)[2:] for line in lines if line.startswith("leafmosaic generate")]
    assert len(commands) > 3
    for words in commands:
        assert generate(*words, "size=16", "count=1") == 0


def test_list_shows_targets_models_and_sweeps(capsys):
    assert main(["list"]) == 0
    words = set(capsys.readouterr().out.split())
    assert words >= {*index.items(), *catalog.names("model"), *catalog.names("sweep")}
    assert words >= {"r_min=0.125", "colours=null", "means=[15,30,45]"}


@pytest.mark.parametrize("flags", [["count=2", "--force"], ["count=3", "--resume"]])
@pytest.mark.parametrize("kind", ["png", "tif", "npy"])
def test_a_picture_put_in_place_of_one_of_ours_stays(tmp_path, capsys, kind, flags):
    assert generate(*CELLS, "count=3", "--out", "x", "--format", kind) == 0
    path, picture = tmp_path / f"x/000002.{kind}", np.zeros((40, 50), np.uint8)
    np.save(path, picture) if kind == "npy" else Image.fromarray(picture).save(path)
    mine = path.read_bytes()
    assert generate(*CELLS, *flags, "--out", "x", "--format", kind) == 2
    assert path.name in capsys.readouterr().err and path.read_bytes() == mine


def test_a_stack_whose_end_was_edited_stays():
    words = ["model=gaussian", "count=6", "--out", "x.npy", "--force"]
    assert generate(*words) == 0
    np.load("x.npy", mmap_mode="r+")[-1] = 0
    assert generate(*words) == 2 and not np.load("x.npy")[-1].any()
