"""What a user's own model can declare: a geometry, and a painter of pieces."""

import sys
import xml.etree.ElementTree as ET

import numpy as np
import pandas as pd
import pytest
import tifffile

import leafmosaic as lm
from leafmosaic._shared import catalog
from leafmosaic.cli import main
from leafmosaic.models.cells import Voronoi
from leafmosaic.models.chains import Chains
from leafmosaic.models.dead_leaves import DeadLeaves
from leafmosaic.models.diagrams import EdgedVoronoi
from leafmosaic.models.outlines import scenes, svg, table
from leafmosaic.models.pieces import painters

MODULE = '''
import numpy as np
import leafmosaic as lm

class Dots(lm.Sampler):
    """White disks on black, drawn whole up to `most` pixels."""
    has_labels = True
    most: int

    def check_limits(self, size):
        if size[0] * size[1] > self.most:
            raise lm.InputError("too many pixels")

    def sample(self, size, rng, *, labels=False):
        return self.painter(size, rng).paint(lm.Piece(0, 0, 0, 0, size))

    def geometry(self, size, rng):
        x, y = (rng.random((5, 2)) * size[::-1]).T
        columns = {"label": range(1, 6), "x": x, "y": y, "radius": [6.0] * 5}
        return lm.Scene(columns, values=np.ones(5), ground=0)

    def painter(self, size, rng):
        return DotPainter(lm.Grid(size, 7), self.geometry(size, rng).columns)

class DotPainter(lm.Painter):
    def __init__(self, grid, dots):
        self.grid, self.dots = grid, dots

    def paint(self, piece, *, labels=False):
        y, x = np.indices(piece.size)[..., None] + 0.5
        x, y = x + piece.left - self.dots["x"], y + piece.top - self.dots["y"]
        inside = np.hypot(x, y) < 6
        return {"image": inside.any(-1), "labels": inside.any(-1) * (inside.argmax(-1) + 1)}
'''
SIZE = (4, 6)


@pytest.fixture
def generate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "own/model").mkdir(parents=True)
    (tmp_path / "own/my_dots.py").write_text(MODULE)
    (tmp_path / "own/model/dots.yaml").write_text("_target_: my_dots.Dots\nmost: 10000")
    common = "generate model=dots size=[30,70] count=2 seed=4 --config-dir own"
    yield lambda words: main([*common.split(), *words.split()])
    catalog.use_config_dirs([])
    sys.modules.pop("my_dots", None)


def test_its_geometry_is_written_and_is_that_of_its_images(generate):
    assert generate("--out a.npy --labels l.npy --geometry g.csv --cores 1") == 0
    assert generate("--out b.npy --geometry g.svg --cores 1") == 0
    written = pd.read_csv("g.csv")
    assert list(written) == ["image", "label", "x", "y", "radius", "grey"]
    shown = np.load("l.npy")[written.image, written.y.astype(int), written.x.astype(int)]
    assert ((shown > 0) & (shown <= written.label)).all()
    direct = lm.sample_geometry(sys.modules["my_dots"].Dots, (30, 70), count=2, rng=4, most=9999)
    pd.testing.assert_frame_equal(written, direct)
    assert len(ET.parse("g.svg").findall(".//{*}circle")) == 10


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_its_pieces_make_up_its_images(generate):
    assert generate("--out a.npy --labels l.npy --cores 1") == 0
    assert generate("model.most=100 --out b.tif --labels m.npy --cores 2") == 0
    with tifffile.TiffFile("b.tif") as tiff:
        assert tiff.pages[0].is_tiled
        pages = np.array([page.asarray() for page in tiff.pages])
    assert 0.05 < pages.mean() < 0.5
    np.testing.assert_array_equal(pages, np.load("a.npy"), strict=True)
    np.testing.assert_array_equal(np.load("m.npy"), np.load("l.npy"), strict=True)


def offers(kind):
    names = ("geometry", "painter")
    return [name for name in names if getattr(kind, name) is not getattr(lm.Sampler, name)]


def test_a_subclass_inherits_only_what_still_describes_it():
    class Renamed(DeadLeaves):
        note: str = ""

    class Negative(DeadLeaves):
        def sample(self, size, rng, *, labels=False):
            return {"image": -super().sample(size, rng)["image"]}

    class Outlined(Negative):
        geometry = DeadLeaves.geometry

    class Finer(Voronoi):
        def tessellate(self, window, rng):
            return Voronoi.tessellate(self.model_copy(update={"intensity": 1}), window, rng)

    class Mixin:
        def geometry(self, size, rng): ...

    class Mixed(Mixin, lm.Sampler):
        def sample(self, size, rng, *, labels=False): ...

    assert offers(Renamed) == ["geometry", "painter"]
    assert offers(Negative) == offers(EdgedVoronoi) == []
    assert offers(Outlined) == offers(Finer) == offers(Mixed) == ["geometry"]
    negative = Negative(**dict(catalog.model("dead_leaves", {})))
    with pytest.raises(lm.InputError, match="Negative has no geometry"):
        lm.sample_geometry(negative)
    with pytest.raises(lm.InputError, match="past the limit"):
        painters.frame(negative, 5000)


def test_a_mosaic_of_whole_pixels_has_no_geometry():
    chains = Chains(**dict(catalog.model("poisson_line", {})), aligned=True)
    with pytest.raises(lm.InputError, match="Chains has no geometry"):
        lm.sample_geometry(chains, 8)


def model_with(**methods):
    def refuse(self, size):
        raise lm.InputError("too large")

    members = {"sample": lambda *_: None, "check_limits": refuse, "__module__": "mine"}
    return type("Mine", (lm.Sampler,), members | methods)()


def scene(values=None, polygons=None, **columns):
    return lm.Scene({"label": [1, 2], "x": [1, 2], "y": [1, 2]} | columns, values, polygons)


def as_svg(given):
    drawn = scenes.scene_of(model_with(geometry=lambda *_: given), SIZE, 0, 0)
    return "".join(svg.Sheet(SIZE, 1, 0, 1).lines(0, drawn))


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (None, "no geometry"),
        ({"x": [1]}, "leafmosaic.Scene, not dict"),
        (lm.Scene({"x": [1], "y": [1]}), "label, x and y"),
        (lm.Scene([1]), "mine.Mine.geometry raised"),
        (scene(x=[1]), "column x one number"),
        (scene(kind=["banana", "b"]), "column kind one number"),
        (scene(image=[0, 0]), "'image' another name"),
        (scene(**{"a,b": [0, 0]}), "'a,b' another name"),
        (scene(label=[0, 1]), "from 1"),
        (scene(label=[2, 1]), "rising"),
        (scene(label=[1.5, 2]), "whole"),
        (scene(label=[1, 1]), "one row for each label"),
        (scene(y=[1, np.nan]), "finite"),
        (scene(aspect=[1, 1]), "angle"),
        (scene(values=[1, 2, 3]), "`values`"),
        (scene(polygons=[np.eye(2)] * 2), "function"),
        (scene(polygons=lambda: [np.eye(2)]), "2 polygons"),
        (scene(polygons=lambda: 1 / 0), "ZeroDivisionError"),
    ],
)
def test_a_faulty_scene_is_refused_by_its_cause(given, cause):
    with pytest.raises(lm.InputError, match=cause):
        as_svg(given)


def test_polygons_and_an_empty_scene_are_drawn():
    corners = [[0, 0], [2, 0], [0, 2]]
    assert as_svg(scene([[1, 0, 0]] * 2, lambda: [corners] * 2)).count('fill="#ff0000"') == 3
    assert "fill" not in as_svg(scene(values=[], label=[], x=[], y=[]))


def test_the_images_of_one_table_must_have_the_same_columns():
    model = model_with(geometry=lambda _, __, rng: scene(**{f"c{rng.integers(2**30)}": [0, 0]}))
    with pytest.raises(lm.InputError, match="image 1 has the columns"):
        scenes.SceneText(model, SIZE, 0, table.lines)(1)


def painter(paint, size=SIZE, highest_label=0):
    members = {"paint": lambda _, piece, labels: paint(piece), "highest_label": highest_label}
    return type("Brush", (lm.Painter,), members | {"grid": lm.Grid(size, 4)})()


def flat(size, label=1):
    return {"image": np.zeros(size), "labels": np.full(size[:2], label)}


def last_piece(make):
    model = model_with(painter=lambda *_: make())
    assert painters.frame(model, SIZE) == (SIZE, True)
    found = painters.painter(model, SIZE, np.random.default_rng(0))
    return found.paint(found.grid.piece(0, 1), labels=True)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: None, "too large. With these keys of Mine, it cannot be made in pieces"),
        (lambda: 3, "leafmosaic.Painter"),
        (lambda: 1 / 0, "mine.Mine.painter raised ZeroDivisionError"),
        (lambda: lm.Grid(SIZE, 0), "step=0"),
        (lambda: painter(flat, size=(4, 4)), "grid"),
        (lambda: painter(lambda piece: 1 / 0), "Brush.paint raised ZeroDivisionError"),
        (lambda: painter(lambda piece: flat((4, 4))), r"shape \(4, 4\) for size \(4, 2\)"),
        (lambda: painter(lambda piece: {"image": np.zeros(piece.size)}), '"labels"'),
        (lambda: painter(lambda piece: flat(piece.size + (3,) * piece.column)), "colour"),
        (lambda: painter(lambda piece: flat(piece.size, 2**31)), "highest_label"),
    ],
)
def test_a_faulty_painter_is_refused_by_its_cause(make, cause):
    with pytest.raises(lm.InputError, match=cause):
        last_piece(make)


def test_wide_labels_are_kept_if_they_are_declared():
    piece = last_piece(lambda: painter(lambda p: flat(p.size, 2**40), highest_label=2**40))
    assert (piece["labels"] == 2**40).all()
