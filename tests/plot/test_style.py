import os
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from PIL import Image
from running import leafmosaic

from leafmosaic.plot import pages, style

THEIRS = {
    "figure.autolayout": True,
    "figure.facecolor": "black",
    "font.size": 20,
    "lines.linestyle": ":",
    "savefig.bbox": "tight",
    "savefig.dpi": 40,
    "text.usetex": True,
}
NOTEBOOK = {"MPLBACKEND": "module://a_notebooks.backend"}


def saved(folder):
    paths = [folder / "figure.png", folder / "figure.pdf"]
    with style.applied():
        figure, (left, right) = style.panels(1, 2)
        left.plot([1, 1e4], [1e-3, 5])
        figure.colorbar(right.imshow([[1, 2], [3, 4]]), label="light")
        style.save(figure, paths, "A title", "A note")
    return [path.read_bytes() for path in paths]


def test_a_users_settings_neither_change_a_figure_nor_are_changed(tmp_path):
    usual = saved(tmp_path)
    with matplotlib.rc_context(THEIRS):
        assert saved(tmp_path) == usual
        assert {key: matplotlib.rcParams[key] for key in THEIRS} == THEIRS
        assert matplotlib.rcParams["axes.spines.top"]


@pytest.mark.parametrize(
    ("command", "figure"),
    [
        ("reproduce schachter/fig09 scale=quick", "figures/schachter/fig09.png"),
        ("sweep model=gaussian size=16 count=2 statistics=contrast", "figures/sweep/mean.png"),
        ("measure image.npy --statistic contrast", "measure.png"),
    ],
)
def test_commands_draw_the_same_in_a_notebook_with_a_matplotlibrc(command, figure, tmp_path, rng):
    np.save(tmp_path / "image.npy", rng.normal(size=(32, 32)))
    settings = tmp_path / "settings"
    settings.write_text("".join(f"{key}: {value}\n" for key, value in THEIRS.items()))
    for out, variables in (("usual", {}), ("theirs", NOTEBOOK | {"MATPLOTLIBRC": str(settings)})):
        words = [*command.split(), "--cores", "1", "--out", out]
        leafmosaic(*words, cwd=tmp_path, env=os.environ | variables)
    assert (tmp_path / "theirs" / figure).read_bytes() == (tmp_path / "usual" / figure).read_bytes()


def test_a_users_plot_is_told_from_ours_in_a_notebook(tmp_path, rng):
    np.save(tmp_path / "image.npy", rng.normal(size=(32, 32)))
    (tmp_path / "out").mkdir()
    (tmp_path / "out/measure.json").write_text('{"format": 1, "skipped_files": 0}')
    style.panels()[0].savefig(tmp_path / "out/measure.png", dpi=50)
    words = ["measure", "image.npy", "--out", "out"]
    done = leafmosaic(*words, status=2, cwd=tmp_path, env=os.environ | NOTEBOOK)
    assert "measure.png would be replaced" in done.stderr


def test_the_callers_backend_stays_chosen():
    program = """
import os
from leafmosaic.plot import style
with style.applied():
    style.panels()
import matplotlib
assert matplotlib.get_backend() == os.environ["MPLBACKEND"] == "svg"
"""
    subprocess.run(
        [sys.executable, "-c", program], env=os.environ | {"MPLBACKEND": "svg"}, check=True
    )


def test_powers_are_plain_text_in_any_base_and_labels_stay_beside_the_ticks(tmp_path):
    with style.applied():
        figure, (axes,) = style.panels()
        axes.set(yscale="log", ylim=(1e-12, 1e-10), ylabel="power")
        axes.set_xscale("log", base=2)
        axes.set_xlim(1, 4)
        style.save(figure, [tmp_path / "figure.pdf"])
        figure.canvas.draw()
        assert {"2⁰", "2¹", "2²"} <= {label.get_text() for label in axes.get_xticklabels()}
        tick = next(label for label in axes.get_yticklabels() if label.get_text() == "10⁻¹¹")
        label = axes.yaxis.label.get_window_extent()
        assert 0 < label.x0 < label.x1 < tick.get_window_extent().x0 < label.x1 + 15


@pytest.mark.parametrize("shape", [(300, 2000), (900, 700), (3, 5)])
def test_a_preview_fits_its_room(shape, rng):
    pixels = rng.integers(256, size=(*shape, 3), dtype=np.uint8)
    pixels[:, np.arange(shape[1]) % 80 < 16] = 255  # where its size is judged
    preview = pages.preview(Image.fromarray(pixels), 20_000)
    shown = pages.picture(preview)
    assert len(preview) <= 20_000
    assert shown["width"] / shown["height"] == pytest.approx(shape[1] / shape[0], rel=0.02)
