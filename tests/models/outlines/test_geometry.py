"""The geometry of an image repaints its labels, and carries its colours."""

import numpy as np
import pytest
from twin_outlines import pixel_centres, render, repaint

import leafmosaic
from leafmosaic import InputError
from leafmosaic._shared import catalog
from leafmosaic.api.sampling import sample_geometry
from leafmosaic.models.outlines import scenes
from leafmosaic.models.outlines.polygons import grown_outlines
from leafmosaic.models.outlines.svg import TAIL, Sheet

SIZE = (19, 27)
LEAVES = {"r_min": 2, "r_max": 30, "supersample": 1}
RGB = {"means": [[200, 50, 20], [40, 160, 60]], "probabilities": [0.5, 0.5]}
PADDED = {"supersample": 2, "mean_filter": 3, "blur": 0.5}
CASES = [
    *(("dead_leaves", s, LEAVES | {"shape": s}) for s in ("disk", "square", "polygon")),
    ("dead_leaves", "ellipse", LEAVES | {"shape": "ellipse", "aspect": [0.2, 0.9]}),
    ("dead_leaves", "rectangle", LEAVES | {"shape": "rectangle", "colours": "builtin"}),
    ("dead_leaves", "polygon", LEAVES | {"shape": "polygon", "sides": 3, "orientation": "upright"}),
    ("bombing", "disk", {"radius": 3}),
    ("bombing", "rectangle", {"shape": "segment", "radius": 5, "thickness": 2} | RGB),
    ("voronoi", "nucleus", {"intensity": 0.05, "colouring": "normal", "variances": 9}),
    ("johnson_mehl", "nucleus", {"intensity": 0.05}),
    ("delaunay", "triangle", {"intensity": 0.03}),
    ("poisson_line", "corners", {"intensity": 0.15}),
    *((name, "polygon", {"side": 4}) for name in ("checkerboard", "hexagonal", "triangular")),
]
OTHERS = [
    *(("dead_leaves", "disk", LEAVES | {"supersample": step}) for step in (2, 3, 16)),
    ("dead_leaves", "disk", LEAVES | {"supersample": 4, "filter": "gaussian"}),
    *((name, shape, keys | PADDED) for name, shape, keys in CASES if name != "dead_leaves"),
    ("triangular", "nucleus", {"side": 4, "colouring": "borders", "border_width": 3}),
    ("bombing", "disk", {"coverage": 0}),
    ("voronoi", "nucleus", {"intensity": 1e-7}),  # the image lies in one cell
    ("delaunay", "triangle", {"intensity": 1e-7}),
    ("poisson_line", "corners", {"intensity": 1e-7}),
    ("hexagonal", "polygon", {"side": 1e4}),
    ("neyman_scott", "point", {"intensity": 0.02, "radius": 2}),
    ("grid_points", "point", {"intensity": 0.2}),
]


@pytest.mark.parametrize(("name", "shape", "keys"), CASES + OTHERS)
def test_the_table_repaints_the_labels(name, shape, keys):
    _, labels = leafmosaic.sample(name, SIZE, count=2, labels=True, rng=5, **keys)
    table = sample_geometry(name, SIZE, count=2, rng=5, **keys)
    assert list(table)[:4] == ["image", "label", "x", "y"]
    for k in range(2):
        np.testing.assert_array_equal(repaint(table[table["image"] == k], shape, SIZE), labels[k])


@pytest.mark.parametrize(("name", "_shape", "keys"), CASES)
def test_the_table_and_the_svg_have_the_colours_of_the_image(name, _shape, keys):
    keys = {key: 0 for key in catalog.defaults("model", name) if "variance" in key} | keys
    image, labels = leafmosaic.sample(name, SIZE, labels=True, rng=1, **keys)
    image, model = np.atleast_3d(image), catalog.model(name, keys)
    table = sample_geometry(name, SIZE, rng=1, **keys).groupby("label").first()
    values = table.filter(["grey", "red", "green", "blue"]).loc[labels[labels > 0]]
    np.testing.assert_allclose(values, image[labels > 0], rtol=1e-6)
    black, white = model.value_range()
    sheet = Sheet(SIZE, 1, black, white)
    text = "".join([sheet.head(), *sheet.lines(0, scenes.scene_of(model, SIZE, 1, 0)), TAIL])
    levels = ((image - black) / (white - black)).clip(0, 1) * 255
    wrong = (abs(render(text, SIZE) - levels) > 0.501).any(axis=2)
    if name == "johnson_mehl":  # chords stand for its curves, to within 0.02 pixels
        offsets = pixel_centres(SIZE)[..., None] - (table["x"] + 1j * table["y"]).to_numpy()
        times = np.sort(abs(offsets) + table["birth"].to_numpy())
        wrong &= times[..., 1] - times[..., 0] > 2 * 0.02
    assert not wrong.any()


def test_lines_are_those_between_the_cells():
    keys = {"rng": 2, "intensity": 0.15, "mean_filter": 3}
    _, labels = leafmosaic.sample("poisson_line", SIZE, labels=True, **keys)
    table = sample_geometry("poisson_line", SIZE, **keys).query("line > 0")
    np.testing.assert_allclose(
        table.eval("x * cos(angle) + y * sin(angle) - distance"), 0, atol=1e-9
    )
    lines = table.drop_duplicates("line")
    normals = np.exp(1j * lines["angle"].to_numpy())
    beyond = (pixel_centres(SIZE).reshape(-1, 1) / normals).real > lines["distance"].to_numpy()
    with_labels = np.column_stack([beyond, labels.ravel()])
    cells = len(np.unique(labels))
    assert len(np.unique(beyond, axis=0)) == len(np.unique(with_labels, axis=0)) == cells > 10
    assert lines["angle"].round(9).is_unique


def test_curved_cells_are_outlined_within_a_fiftieth_of_a_pixel():
    nuclei = sample_geometry("johnson_mehl", 600, rng=0, intensity=1e-4)[["x", "y", "birth"]]
    places, births = (nuclei["x"] + 1j * nuclei["y"]).to_numpy(), nuclei["birth"].to_numpy()
    for k, outline in enumerate(grown_outlines(nuclei.to_numpy(), 300)):
        corners = outline @ [1, 1j]
        middles = (corners + np.roll(corners, 1)) / 2
        times = abs(middles[:, None] - places) + births
        rival = np.minimum(np.delete(times, k, axis=1).min(axis=1), 300)
        assert abs(times[:, k] - rival).max() < 2 * 0.02  # each time moves by at most the distance


@pytest.mark.parametrize("name", ["gaussian", "cascade", "additive"])
def test_a_model_without_geometry_says_so(name):
    with pytest.raises(InputError, match=f"model={name} has no geometry"):
        sample_geometry(name)
