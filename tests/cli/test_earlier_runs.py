"""`generate` knows its own files by their content, and never mixes two runs."""

import hashlib
import json
import multiprocessing
import os
import signal
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image

from leafmosaic.cli import main
from leafmosaic.cli.generating import recognising
from leafmosaic.cli.generating.job import Job
from leafmosaic.io import ownership
from leafmosaic.models.pieces import base as pieces

CELLS = "model=voronoi model.intensity=0.05 size=[12,16] count=3"

pytestmark = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def generate(words):
    return main(["generate", "--cores", "1", *words.split()])


def contents(folder="."):
    return {p.relative_to(folder): p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}


def retouch(path):
    """Change the last pixel by one, and keep the file's shape and type."""
    if path.suffix == ".png":
        pixels = np.array(Image.open(path))
        pixels.flat[-1] ^= 1
        Image.fromarray(pixels).save(path)
    elif path.suffix == ".npy":
        np.load(path, "r+").flat[-1] += 1
    else:
        pixels = tifffile.imread(path)
        pixels.flat[-1] += 1
        tifffile.imwrite(path, pixels, photometric="minisblack")


def forget_checksums(sidecar, **older):
    """Make a sidecar like those of earlier releases."""
    record = json.loads(Path(sidecar).read_text())
    kept = {key: value for key, value in record.items() if not key.startswith("checksum")}
    Path(sidecar).write_text(json.dumps(kept | older))


@pytest.mark.parametrize("is_old", [False, True])
@pytest.mark.parametrize("flag", ["--resume", "seed=1 --force"])
@pytest.mark.parametrize(
    ("kind", "mine"),
    [*((kind, f"x/000001.{kind}") for kind in ("png", "tif", "npy")), ("png", "y/000001.tif")],
)
def test_a_picture_of_the_sets_size_is_neither_counted_nor_deleted(
    capsys, kind, mine, flag, is_old
):
    words = f"{CELLS} --out x --labels y --format {kind}"
    assert generate(words) == 0
    for sidecar in ("x/parameters.json", "y/parameters.json") * is_old:
        forget_checksums(sidecar)
    retouch(Path(mine))
    before = contents()
    assert generate(f"{words} {flag}") == 2
    assert mine in capsys.readouterr().err and contents() == before
    Path(mine).unlink()
    assert generate(f"{words} {flag}") == 0


def test_an_image_of_another_place_in_the_set_is_not_counted(capsys):
    assert generate(f"{CELLS} --out x") == 0
    Path("x/000002.png").replace("x/000001.png")
    assert generate("--out x --resume") == 2 and "000001.png" in capsys.readouterr().err


@pytest.mark.parametrize(("out", "mine"), [("x", "x/000002.png"), ("x.npy", "x.npy")])
def test_a_file_that_is_saved_during_the_run_stays(monkeypatch, capsys, out, mine):
    write = Job.write
    monkeypatch.setattr(Job, "write", lambda job, k: Path(mine).write_text("mine") * write(job, k))
    assert generate(f"{CELLS} --out {out}") == 2
    assert mine in capsys.readouterr().err and Path(mine).read_text() == "mine"


def test_the_sidecars_hold_the_sha256_of_each_file():
    assert generate(f"{CELLS} --out x --labels y.npy --cores 2") == 0
    digests = {str(path): hashlib.sha256(data).hexdigest() for path, data in contents().items()}
    slots = "".join(digests[f"x/00000{k}.png"][:16] for k in range(3))
    assert json.loads(Path("x/parameters.json").read_text())["checksums"] == slots
    assert json.loads(Path("y.npy.json").read_text())["checksum"] == f"sha256:{digests['y.npy']}"


def test_a_checksum_reaches_past_256_mib():
    with Path("big").open("wb") as file:
        file.truncate(2**28 + 9)
        before = ownership.checksum(Path("big"))
        file.seek(2**28 + 8)
        file.write(b"!")
    assert ownership.checksum(Path("big")) != before


@pytest.mark.parametrize("checksum", ["none", "whole", "of the start"])
@pytest.mark.parametrize("name", ["x.npy", "x.tif"])
def test_an_older_stack_is_replaced_unless_it_was_edited(monkeypatch, name, checksum):
    words, path = f"{CELLS} --out {name} --force", Path(name)
    for is_edited in (False, True):
        assert generate(words) == 0
        older = {"whole": ownership.checksum(path), "of the start": f"{path.stat().st_size}:0"}
        forget_checksums(f"{name}.json", **{"checksum": older.get(checksum, "")})
        if checksum == "of the start":
            monkeypatch.setattr(recognising, "_ONCE_CHECKED_BYTES", 128)
        if is_edited:
            retouch(path)
        before = path.read_bytes()
        assert generate(f"{words} seed=1") == 2 * is_edited
        assert (path.read_bytes() == before) == is_edited


def test_an_older_set_gains_its_checksums_when_it_is_resumed():
    assert generate(f"{CELLS} --out x --bits 16") == 0
    whole = contents()
    forget_checksums("x/parameters.json")
    Path("x/000001.png").unlink()
    assert generate("--out x --resume --cores 2") == 0 and contents() == whole


@pytest.mark.parametrize("kind", ["png", "tif", "npy"])
def test_an_older_set_in_pieces_is_recognised(monkeypatch, kind):
    monkeypatch.setattr("leafmosaic._shared.limits.SUBPIXELS", 2**15)
    monkeypatch.setattr(pieces, "_LONGEST_SIDE", 32)
    leaves = "model.r_min=1 model.r_max=50 model.supersample=4 size=[40,300]"
    words = f"{leaves} --out x --format {kind} --labels y --force"
    for status in (0, 0, 2):
        assert generate(words) == status
        forget_checksums("x/parameters.json"), forget_checksums("y/parameters.json")
        if Path("once").exists():
            retouch(Path(f"x/000000.{kind}"))
        Path("once").touch()


def test_an_older_set_that_cannot_be_drawn_again_stays(capsys):
    Image.new("RGB", (2, 2), "teal").save("photo.png")
    assert generate("model.colours=photo.png size=8 --out x") == 0
    forget_checksums("x/parameters.json")
    Path("photo.png").unlink()
    before = contents()
    assert generate(f"{CELLS} --out x --force") == 2 and contents() == before
    assert "Delete it yourself" in capsys.readouterr().err


@pytest.mark.parametrize("keys", [f"{CELLS} seed=1", "seed=1", ""])
@pytest.mark.parametrize("labels", ["y", "y.npy", "y.tif"])
def test_a_forced_run_that_was_killed_leaves_no_old_labels_and_is_resumed(
    monkeypatch, labels, keys
):
    def outputs(folder):
        return f"--out {folder}/x --labels {folder}/{labels}"

    def die_at_the_last_image():
        write = Job.write
        Job.write = lambda job, k: write(job, k) if k < 2 else os.kill(os.getpid(), signal.SIGKILL)
        generate(f"{CELLS} seed=1 {outputs('a')} --force")

    assert generate(f"{CELLS} {outputs('a')}") == generate(f"{CELLS} seed=1 {outputs('b')}") == 0
    run = multiprocessing.get_context("fork").Process(target=die_at_the_last_image)
    run.start()
    run.join()
    assert run.exitcode == -signal.SIGKILL
    wanted = contents("b")
    left = {p: data for p, data in contents("a").items() if p in wanted and p.suffix != ".json"}
    assert len(left) >= 2 and left.items() < wanted.items()
    assert generate(f"{keys} {outputs('a')} --resume") == 0
    assert contents("a") == wanted


def test_labels_of_another_run_are_refused_with_a_remedy(capsys):
    assert generate(f"{CELLS} --out x --labels y.npy") == 0
    assert generate(f"{CELLS} seed=1 --out x --force") == 0
    assert generate("--out x --labels y.npy --resume") == 2
    assert "seed was 0 and is 1. Delete it" in capsys.readouterr().err


def test_resume_takes_the_keys_that_are_not_given_from_the_folder(capsys):
    assert generate(f"{CELLS} seed=4 --out a --bits 16") == 0
    assert generate(f"{CELLS} seed=4 count=5 --out b --bits 16") == 0
    assert generate("--resume --out a count=5") == 0 and contents("a") == contents("b")
    assert generate("--resume --out a count=6 seed=5") == 2
    assert "seed was 4 and is 5" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["\N{MAPLE LEAF}.png", "é.png"])
def test_any_name_of_a_photograph_makes_a_sound_sidecar(name):
    Path("p").mkdir()
    Image.new("RGB", (2, 2), "teal").save(photo := Path("p", name))
    assert generate(f"model.colours={photo} size=8 --out x") == 0
    record = json.loads(Path("x/parameters.json").read_bytes().decode("ascii"))
    assert record["parameters"]["colours"] == str(photo.absolute())
    assert record["inputs"] == {name: hashlib.sha256(photo.read_bytes()).hexdigest()}


@pytest.mark.parametrize("bits", [8, 16, 32])
def test_a_tiff_of_float_colours_comes_with_its_remedy(capsys, bits):
    assert generate(f"model.colours=builtin size=8 --out c.tif --bits {bits}") == 0
    assert ("add --bits 8" in capsys.readouterr().out) == (bits == 32)
    assert bits == 32 or np.shape(Image.open("c.tif")) == (8, 8, 3)
