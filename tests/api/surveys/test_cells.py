"""Random colourings of the cells of a user's map."""

import numpy as np
import pytest

from leafmosaic._shared.errors import InputError
from leafmosaic.api.measuring import measure_labels

P = np.array([0.2, 0.7])


def squares(count=40, side=6):
    return np.kron(np.arange(1, count**2 + 1).reshape(count, count), np.ones((side, side), int))


def coloured(labels, name):
    found = measure_labels(labels, statistics=name, **{name: {"p": P.tolist()}})
    return found.curves[name], found.theory[name]


def test_a_chain_of_cells_has_its_components_per_cell():
    chain = np.repeat(np.arange(1, 4001), 2) * np.ones((8, 1), int)
    for labels in (chain, chain.T):
        found, _ = coloured(labels, "graph_density")
        assert found["per_cell"].value == pytest.approx(P * (1 - P), rel=0.04)


def test_sparse_black_squares_have_few_holes_and_so_meet_the_bound():
    found, theory = coloured(squares(80, 2), "graph_density")
    assert found["per_cell"].value[0] == pytest.approx(theory["at_least"][0], rel=0.04)


def test_runs_of_black_squares_are_geometric():
    found, theory = coloured(squares(), "graph_borders")
    assert found["area_fraction"].value == pytest.approx(P, rel=0.04)
    assert found["width"].value == pytest.approx(6 / (1 - P), rel=0.05)
    assert theory["width"] == pytest.approx(6 / (1 - P), rel=0.05)


def test_the_ground_stays_white_and_a_disk_has_its_circumference():
    y, x = np.indices((64, 64)) - 31.5
    keys = {"statistics": "graph_borders", "graph_borders": {"p": 1}}
    found = measure_labels((np.hypot(x, y) < 20) * 9, **keys).curves["graph_borders"]
    assert found["area_fraction"].value * 64**2 == pytest.approx(np.pi * 400, rel=0.02)
    assert found["border_density"].value * 64**2 == pytest.approx(np.pi * 40, rel=0.02)


@pytest.mark.parametrize("holes", ["scattered", "wide"])
def test_holes_bias_no_border(holes, rng):
    labels = squares(60)
    mask = rng.random(labels.shape) < 0.3 if holes == "scattered" else np.tri(360, dtype=bool)
    whole, _ = coloured(labels, "graph_borders")
    holed, _ = coloured(np.ma.array(labels, mask=mask), "graph_borders")
    for key in ("area_fraction", "border_density", "width"):
        assert holed[key].value == pytest.approx(whole[key].value, rel=0.05)
    with pytest.raises(InputError, match="no masked pixels"):
        coloured(np.ma.array(labels, mask=mask), "graph_density")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("label", [0, 5])
def test_a_map_without_edges_has_no_border(label):
    names = ["graph_density", "graph_borders"]
    found = measure_labels(np.full((16, 16), label), statistics=names)
    assert not found.curves["graph_borders"]["border_density"].value.any()
