import contextlib

from matplotlib.axis import Axis

from leafmosaic.plot import remembering, style


def _saved(folder):
    figure, axes = style.panels(2, 2, width=2.6, height=2, sharex="col")
    axes[0].loglog([1, 1e4], [1e-3, 5], label="$x^2$")
    axes[0].legend()
    axes[1].plot([0, 7], [1e7, 1e7 + 3])
    axes[1].twinx().set(ylim=(0, 123456), ylabel="twin")
    words = axes[2].text(2, 0.5, "words that are wrapped at the edge " * 3, wrap=True)
    words.set_in_layout(False)
    figure.colorbar(axes[3].imshow([[1, 2], [3, 4000]]), label="light")
    paths = [folder / "figure.png", folder / "figure.pdf"]
    style.save(figure, paths, "A title", "A note")
    return [path.read_bytes() for path in paths]


def test_files_are_as_plain_matplotlib_draws_them_for_less_work(tmp_path, monkeypatch):
    plain, calls = Axis._update_ticks, []

    def counted(axis):
        calls.append(axis)
        return plain(axis)

    monkeypatch.setattr(Axis, "_update_ticks", counted)
    quick, few = _saved(tmp_path), len(calls)
    assert Axis._update_ticks is counted
    monkeypatch.setattr(remembering, "finished", contextlib.nullcontext)
    assert quick == _saved(tmp_path)
    assert len(calls) - few > 3 * few
