"""`leafmosaic measure`, and the bad input that it shares with `fit`."""

import json
import tracemalloc

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import leafmosaic
from leafmosaic._shared import catalog
from leafmosaic.cli import main
from leafmosaic.statistics import measuring, registry


@pytest.fixture
def measured(capsys):
    def run(*words):
        assert main(["measure", "--json", *map(str, words)]) == 0
        return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)

    return run


def test_white_noise_of_mixed_sizes_gives_its_theory(tmp_path, rng, measured):
    np.save(tmp_path / "stack.npy", rng.normal(size=(5, 128, 128)))
    np.save(tmp_path / "wide.npy", rng.normal(size=(70, 300)))
    found = measured(tmp_path, "--cores", 2)
    assert (found["images"], found["encoding"]) == (6, "values")
    assert found["derivative"]["scales"] == [1, 2, 4, 8, 16]
    assert found["derivative"]["std"] == pytest.approx(2**0.5 / 2 ** np.arange(5), rel=0.15)
    assert found["derivative"]["kurtosis"][0] == pytest.approx(3, abs=0.1)
    assert found["alpha"] == pytest.approx(2, abs=0.15)
    assert found["scaling_exponent"] == pytest.approx(-1, abs=0.03)
    assert found["dv_slope"] is None  # V does not rise
    low, high = found["intervals"]["variance"]
    assert 0.97 < low < found["variance"] < high < 1.03
    assert measured(tmp_path, "--cores", 1) == found


def test_the_encoding_masked_pixels_and_strays_are_stated(tmp_path, rng, measured, capsys):
    light = rng.integers(1, 256, (40, 50))
    light[0, :7] = 0
    Image.fromarray(light.astype(np.uint8)).save(tmp_path / "a [b] $c.PNG")
    Image.fromarray(light.astype(np.uint16) * 257).save(tmp_path / "deep.png")
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    (tmp_path / "notes.txt").write_text("notes")
    found = measured(tmp_path)
    assert (found["masked_pixels"], found["skipped_files"]) == (14, 2)
    assert (found["encoding"], found["encodings"]) == ("mixed", {"srgb": 1, "linear": 1})
    assert main(["measure", str(tmp_path), "--encoding", "linear"]) == 0
    text = capsys.readouterr().out
    assert "2 images, 4,000 pixels, 14 masked; 2 other files skipped" in text
    assert "Encoding: linear light, as log-contrast" in text
    assert f"{np.log(light[light > 0]).var():.3g}" in text.partition("\nvariance")[2]


def test_doubtful_input_gets_a_word_of_advice(tmp_path, rng, capsys):
    np.save(tmp_path / "floats.npy", rng.random((2, 20, 20)) + np.array([1, -1])[:, None, None])
    np.save(tmp_path / "zeros.npy", rng.integers(3, size=(20, 20), dtype=np.uint8))
    assert main(["measure", str(tmp_path)]) == 0
    text = capsys.readouterr().out
    assert "floats.npy[1] has negative values" in text
    assert "Much is masked" in text


def test_the_smallest_image_gives_strict_json_and_a_figure(tmp_path, rng, measured, monkeypatch):
    few = measuring.settings() | {"count": 1, "size": 64}
    monkeypatch.setattr(measuring, "settings", lambda: few)
    np.save(tmp_path / "small.npy", rng.normal(size=(16, 16)))
    found = measured(tmp_path / "small.npy", "--out", tmp_path / "out")
    assert found["derivative"]["std"][-1] is None
    assert found["intervals"]["alpha"] == [None, None]
    names = {path.name for path in (tmp_path / "out").iterdir()}
    assert names == {"measure.png", "measure.pdf", "measure.json"}
    assert json.loads((tmp_path / "out/measure.json").read_text()) == found


def test_memory_does_not_grow_with_the_number_of_images(rng):
    statistics = {"derivative": catalog.statistic("derivative")}

    def peak(count):
        samples = ({"image": rng.normal(size=(64, 64))} for _ in range(count))
        tracemalloc.start()
        assert measuring.survey(samples, statistics, threads=2)["derivative"].samples == count
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(1)
    assert peak(500) < 1.3 * peak(50)


@pytest.mark.parametrize("command", ["measure", "fit"])
def test_bad_input_ends_with_status_2_and_names_the_file(
    command, tmp_path, rng, capsys, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    for folder in ("empty", "good"):
        (tmp_path / folder).mkdir()
    good = tmp_path / f"good/{command}.png"
    Image.fromarray(rng.integers(1, 256, (64, 64), dtype=np.uint8)).save(good)
    (tmp_path / "cut.png").write_bytes(good.read_bytes()[:500])
    np.save("flat.npy", np.ones((64, 64)))
    np.save("tiny.npy", rng.normal(size=(8, 8)))
    np.save("pickled.npy", np.full((64, 64), None))
    for words, message in [
        ("missing.png", "missing.png: No such file"),
        ("empty", "empty holds no images"),
        ("good cut.png --out out", "cut.png is cut"),
        ("flat.npy", "flat.npy is constant"),
        ("tiny.npy", "tiny.npy is too small"),
        ("pickled.npy", "pickled.npy"),
        ("good --out flat.npy", "flat.npy is not a folder"),
        ("good --out good", "is the folder of images"),
        (f"good/{command}.png --out good", "would replace"),
    ]:
        assert main([command, *words.split()]) == 2
        printed = capsys.readouterr()
        assert message in printed.err
        assert not printed.out
    assert not (tmp_path / "out").exists()


def test_python_and_the_command_agree(tmp_path, measured):
    images = leafmosaic.sample("gaussian", 64, count=3, rng=0)
    np.save(tmp_path / "x.npy", images)
    printed, found = measured(tmp_path / "x.npy"), leafmosaic.measure_images(iter(images))
    assert list(found) == list(printed["intervals"])
    assert printed["intervals"]["alpha"] == [found["alpha"].low, found["alpha"].high]


@pytest.fixture
def data(tmp_path, rng, monkeypatch):
    """A small file of each kind, in the working folder."""
    monkeypatch.chdir(tmp_path)
    np.save("image.npy", rng.normal(size=(2, 48, 48)).cumsum(axis=1) / 9)
    np.save("labels.npy", np.kron(rng.integers(3, size=(2, 8, 8)), np.ones((6, 6), int)))
    np.save("points.npy", rng.random((20, 2)))
    np.save("signal.npy", np.where(rng.random((2, 256)) < 0.1, np.nan, rng.random((2, 256))))
    np.save("volume.npy", rng.random((16, 16, 16)))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["image", "labels", "points", "signal", "volume"])
def test_every_statistic_of_a_kind_is_measured_by_name(kind, data, measured, capsys):
    known = catalog.statistic_keys().items()
    names = [name for name, entry in known if kind in registry.kinds_of(entry)]
    words = [f"{kind}.npy", "--kind", kind, "--statistic", ",".join(names)]
    found = measured(*words, *["--out", "out"] * (kind in ("labels", "points")))
    assert (found["kind"], bool(found["theory"])) == (kind, True)
    promised = {"labels": "objects", "points": "ripley"}.get(kind, "tau3")
    assert found[promised]
    assert main(["measure", *words]) == 0
    text = capsys.readouterr().out
    assert all(name in text for name in found["intervals"])


def test_generated_points_are_measured_again_from_their_table(tmp_path, measured, capsys):
    words = ["model=poisson_points", "model.intensity=0.002", "size=32", "count=8"]
    images, table = tmp_path / "dots.npy", tmp_path / "dots.csv"
    assert main(["generate", *words, "--out", str(images), "--geometry", str(table)]) == 0
    counts = np.load(images).sum(axis=(1, 2))
    assert counts.min() == 0  # such an image has no rows
    capsys.readouterr()
    found = measured(table, "--kind", "points", "--window", 0, 32, 0, 32)
    assert found["patterns"] == np.count_nonzero(counts)
    assert found["points"] == pytest.approx(counts[counts > 0].mean())


def test_a_statistic_is_chosen_and_changed(data, measured):
    words = ["--statistic", "derivative", "--set", "derivative.scales=[1,2]"]
    found = measured("signal.npy", "--kind", "signal", "--out", "out", *words)
    assert found["derivative"]["scales"] == [1, 2]
    assert "tau2" not in found


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("image.npy --statistic spectrun", "spectrum"),
        ("image.npy --statistic ripley", "of the kind points, not image"),
        ("image.npy --set needles.bins=9", "not among the statistics"),
        ("image.npy --set haar", "NAME.KEY=VALUE"),
        ("image.npy --set haar.scale=0", "measure.haar.scale"),
        ("image.npy --window 0 1 0 1", "--kind points"),
        ("labels.npy --kind labels --encoding log", "means nothing"),
        ("image.npy --kind points", "not (points, 2)"),
    ],
)
def test_bad_options_are_named(words, message, data, capsys):
    assert main(["measure", *words.split()]) == 2
    assert message in capsys.readouterr().err


def test_a_users_own_statistic_is_measured(data, tmp_path, measured, monkeypatch):
    (tmp_path / "mine/measure").mkdir(parents=True)
    (tmp_path / "mine/measure/peak.yaml").write_text("_target_: my_peak.Peak\n")
    (tmp_path / "my_peak.py").write_text(
        "from leafmosaic.statistics.base import Statistic\n"
        "class Peak(Statistic):\n"
        "    def measure(self, sample):\n"
        "        return {'peak': sample['image'].max()}\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    try:
        found = measured("image.npy", "--statistic", "peak", "--config-dir", "mine")
    finally:
        catalog.use_config_dirs([])
    assert found["peak"] == pytest.approx(np.load("image.npy").max(axis=(1, 2)).mean())


@pytest.mark.parametrize("command", ["measure", "fit"])
@pytest.mark.parametrize("suffix", ["json", "png", "pdf"])
def test_a_users_file_is_not_replaced(command, suffix, data, tmp_path, capsys):
    (tmp_path / "out").mkdir()
    theirs = tmp_path / f"out/{command}.{suffix}"
    theirs.write_text('{"format": 1}')
    assert main([command, "image.npy", "--out", "out"]) == 2
    assert f"{theirs.name} would be replaced" in capsys.readouterr().err
    assert [path.read_text() for path in theirs.parent.iterdir()] == ['{"format": 1}']


def test_our_own_files_are_replaced_and_so_are_those_of_the_first_release(data, tmp_path, measured):
    words = ["image.npy", "--statistic", "haar", "--out", "out"]
    measured(*words)
    old = {"format": 1, "images": 1, "pixels": 9, "masked_pixels": 0, "skipped_files": 0}
    (tmp_path / "out/measure.json").write_text(json.dumps(old))
    assert measured(*words) == json.loads((tmp_path / "out/measure.json").read_text())
    assert measured(*words)["figures"].keys() == {"measure.png", "measure.pdf"}


@pytest.mark.parametrize("suffix", ["png", "pdf"])
@pytest.mark.parametrize("first_release", [False, True])
def test_a_users_own_plot_beside_our_record_is_kept(suffix, first_release, data, tmp_path, capsys):
    words = ["measure", "image.npy", "--statistic", "haar", "--out", "out"]
    assert main(words) == 0
    theirs, record = tmp_path / f"out/measure.{suffix}", tmp_path / "out/measure.json"
    if first_release:
        record.write_text('{"format": 1, "skipped_files": 0}')
        with matplotlib.rc_context(matplotlib.rcParamsDefault):
            Figure().savefig(theirs)
    else:  # ours, annotated
        theirs.write_bytes(theirs.read_bytes() + b"%a remark\n")
    before = {path: path.read_bytes() for path in theirs.parent.iterdir()}
    assert main(words) == 2
    assert f"{theirs.name} would be replaced" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in theirs.parent.iterdir()} == before
