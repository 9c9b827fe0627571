"""`list NAME` and `--version`."""

import pytest

import leafmosaic
from leafmosaic.cli import main


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("voronoi", "nuclei per square pixel"),
        ("dead_leaves", "model.r_min=0.125"),
        ("haar", "measure.haar.scale=2"),
        ("lee/fig7", "Fig. 7"),
        ("lee", "lee/table1"),
        ("components", "model=cell_graph"),
    ],
)
def test_one_name_is_shown_with_its_keys(capsys, name, shown):
    assert main(["list", name]) == 0
    assert shown in capsys.readouterr().out


def test_an_unknown_name_gets_a_suggestion(capsys):
    assert main(["list", "voronio"]) == 2
    assert "Did you mean 'voronoi'" in capsys.readouterr().err


def test_the_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"leafmosaic {leafmosaic.__version__}\n"
