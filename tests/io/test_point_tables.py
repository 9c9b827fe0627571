"""A table of points gives the same points however it was saved, or a message with the cause."""

import bz2
import gzip
import lzma
import zipfile

import numpy as np
import pandas as pd
import pytest

from leafmosaic._shared.errors import InputError
from leafmosaic.io.intake import Tally
from leafmosaic.io.point_tables import SUFFIXES, patterns_of
from leafmosaic.io.sources import find_files
from leafmosaic.io.table_options import TableOptions

POINTS = [[1.5, -2.25], [1234.5, 4], [0.125, 6]]
CLEAN = "x,y\n1.5,-2.25\n1234.5,4\n0.125,6\n"
XY = np.random.default_rng(0).uniform(0, 200, (60, 2)).round(4)
THIRDS = np.arange(60) % 3


@pytest.fixture
def read(tmp_path):
    """The patterns of a text or a table, and the notes."""

    def read(table, encoding="utf-8", **options):
        if isinstance(table, str):
            (tmp_path / "t.csv").write_bytes(table.encode(encoding))
            table = tmp_path / "t.csv"
        patterns = patterns_of(table, "the table", tally := Tally(), TableOptions(**options))
        return [points.tolist() for points in patterns], "\n".join(tally.notes)

    return read


def saved(**columns):
    return pd.DataFrame(columns | {"x": XY[:, 0], "y": XY[:, 1]}).to_csv(index=False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("text", "note"),
    [
        (CLEAN, ""),
        (CLEAN.replace("\n", ",\r\r\n"), ""),
        ("Y;X\r\n-2,25;1,5\r\n4;1.234,5\r\n;\r\n6;0,125", "comma in a number was read as the dec"),
        ('sep=,\n"x","y"\n"1,5","-2,25"\n"1 234,5",4\n"0,125",6\n', "Titles"),
        (
            "Trees, x and y in metres\n\nx (µm)\ty [µm]\n1.5\t\u22122.25\n1,234.5\t4\n.125\t6e0\n"
            "End\n",
            "comma in a number was read as a mark for thousands",
        ),
        (
            " ,Label,Area,X,Y,XM,YM\n1,a,3,1.5,-2.25,0,0\n2,b,3,1234.5,4,0,0\n3,c,3,0.125,6,0,0\n"
            "4,Mean,3,412,2.5,0,0\n5,SD,0,712,4,0,0\n",
            "passed over: mean, sd",
        ),
        ('"x" "y"\n"1" 1.5 -2.25\n"4" 1234.5 4\n"9" 0.125 6\n', "Not used in a table: column 1"),
        ("# y x\n-2.25   1.5\n4 1234.5\n# a remark\n6 0.125\n", "remarks"),
        ("x (m) y (m)\n1.5 -2.25\n1234.5 4\n0.125 6\nThe end of it\n", "remarks"),
        ("1.5 -2.25\n1234.5 4\n0.125 6\n", "x is column 1 and y is column 2"),
        ("Trees,\n,\n1.5,-2.25\n1234.5,4\n0.125,6\n", "Titles"),
        (",0,1\n0,1.5,-2.25\n1,1234.5,4\n2,0.125,6\n", "x is '0' and y is '1'"),
        ("0,1\n1.5,-2.25\n1234.5,4.0\n0.125,6.0\n", "x is '0' and y is '1'"),
        ("Position X|Position Y\nmm|mm\n1.5|-2.25\n1234.5|4\n0.125|6\n", "x is 'Position X'"),
        ("X,x,y\n1,1.5,-2.25\n2,1234.5,4\n3,0.125,6\n", "x is 'x' and y is 'y', of several"),
    ],
)
def test_tables_as_people_save_them(read, text, note, encoding):
    patterns, notes = read(text, encoding)
    assert patterns == [POINTS]
    assert note in notes if note else not notes


@pytest.mark.parametrize("encoding", ["cp1251", "cp932"])
def test_names_in_any_code_page_do_not_matter(read, encoding):
    assert read("Имя,x,y\nклетка,1,2\n", encoding)[0] == [[[1, 2]]]


def test_three_decimals_are_settled_by_the_separator_another_column_or_the_option(read):
    patterns, notes = read("x;y\n1,234;5,678\n")
    assert patterns == [[[1.234, 5.678]]] and "--decimal point" in notes
    assert read("x\ty\tarea\n1,234\t5,678\t0,5\n")[0] == [[[1.234, 5.678]]]
    assert read("x\ty\tarea\n1,234\t5,678\t0.5\n")[0] == [[[1234, 5678]]]
    assert read("x\ty\n1,234\t5,678\n", decimal="point") == ([[[1234, 5678]]], "")
    assert read("x\ty\n1,234\t5,678\n", decimal="comma") == ([[[1.234, 5.678]]], "")


@pytest.mark.parametrize(
    "header",
    [
        "AreaShape_Center_X,AreaShape_Center_Y,Location_Center_X,Location_Center_Y",
        "BX,BY,XM,YM",
        "FeretX,FeretY,xpos,ypos",
        "sigma_x,sigma_y,x_nm,y_nm",
        "Row,Column,Position X,Position Y",
        "a,b,CenterX_local_px,CenterY_local_px",
        "CenterX_local_px,CenterY_local_px,CenterX_global_px,CenterY_global_px",
        "a,b,Centroid.X.µm,Centroid.Y.µm",
        "a,b,Easting,Northing",
        "index,a,axis-1,axis-0",
        "bbox-1,bbox-0,centroid-1,centroid-0",
        "centroid_weighted-1,centroid_weighted-0,centroid-1,centroid-0",
        "label,centroid-0,centroid-2,centroid-1",
        "a,b,col,row",
    ],
)
def test_the_coordinates_are_known_by_their_names(read, header):
    names = header.split(",")
    frame = pd.DataFrame(np.hstack([XY[::-1] + 1, XY]), columns=names)
    for table in (frame, frame.to_csv(index=False), frame.to_records(index=False)):
        patterns, notes = read(table)
        assert patterns == [XY.tolist()]
        assert f"x is {names[2]!r} and y is {names[3]!r}" in notes
        assert ("projected" in notes) == ("centroid-2" in names)


def test_several_pairs_must_agree_or_be_chosen(read):
    names = ["top x", "top y", "end x", "end y"]
    same, other = (pd.DataFrame(np.hstack([XY, XY + d]), columns=names) for d in (1e-4, 5))
    assert read(same)[0] == [XY.tolist()]
    with pytest.raises(InputError, match="--xy 'top x' 'top y' or --xy 'end x' 'end y'"):
        read(other)
    for xy in (("end x", "End Y"), ("3", "4")):
        assert read(other.to_csv(index=False), xy=xy)[0] == [(XY + 5).tolist()]
    for table in (other.to_numpy(), other.to_csv(index=False, header=False)):
        assert read(table, xy=(2, 1))[0] == [XY[:, ::-1].tolist()]
    assert read("Trees\nu;v\n1;2\n3;4\n", xy=("v", "u"))[0] == [[[2, 1], [4, 3]]]


def test_fields_of_view_have_local_coordinates_and_the_slide_global_ones(read):
    names = [f"Center{axis}_{frame}_px" for frame in ("global", "local") for axis in "XY"]
    on_slide = XY + 200 * THIRDS[:, None]
    frame = pd.DataFrame(np.hstack([on_slide, XY]), columns=names).assign(fov=THIRDS)
    assert read(frame)[0] == [XY[k::3].tolist() for k in range(3)]
    assert read(frame, by="none")[0] == [on_slide.tolist()]
    assert "side by side" in read(frame, xy=names[:2])[1]


def test_a_depth_is_noted(read):
    patterns, notes = read(saved(z=XY.sum(axis=1)))
    assert patterns == [XY.tolist()] and "projected on the plane of x and y, without 'z'" in notes
    assert "--by z" in read(saved(z=THIRDS))[1]
    assert "projected" not in read(saved(z=0))[1]
    napari = {"axis-0": THIRDS, "axis-1": XY[:, 1], "axis-2": XY[:, 0]}
    with pytest.raises(InputError, match=r"--by axis-0 .* --by none"):
        read(napari)
    assert read(napari, by="axis-0")[0] == [XY[k::3].tolist() for k in range(3)]


@pytest.mark.parametrize(
    "name", ["image", "ImageNumber", "fov", "Slice", "FRAME", "image_id", "Metadata_Well", "sample"]
)
def test_images_and_specimens_are_patterns_of_their_own(read, name):
    text = saved(**{name: THIRDS, "label": range(60)})
    indexed = pd.DataFrame({"x": XY[:, 0], "y": XY[:, 1]}, pd.Index(THIRDS, name=name))
    for table in (text, indexed):
        patterns, notes = read(table)
        assert patterns == [XY[k::3].tolist() for k in range(3)]
        assert f"Each value of {name!r} is a pattern" in notes
        assert read(table, by="none")[0] == [XY.tolist()]


def test_imagej_labels_and_nested_groups_make_patterns(read):
    labels = [f"{'abc'[k % 3]}.tif:{k:04}-0017" for k in range(60)]
    assert read(saved(Label=labels))[0] == [XY[k::3].tolist() for k in range(3)]
    nested, sixths = saved(well=np.arange(60) % 2, fov=THIRDS), [XY[k::6] for k in range(6)]
    assert np.array_equal(read(nested)[0], sixths)
    assert np.array_equal(read(nested, by=["well", "fov"])[0], sixths)


@pytest.mark.parametrize(
    "column",
    [
        {"marks": THIRDS},
        {"species": np.array(["oak", "ash", "elm"])[THIRDS]},
        {"batch": np.sort(THIRDS)},
        {"quadrat": XY[:, 0] // 70},
    ],
)
def test_classes_and_tiles_are_pooled_with_a_note(read, column):
    patterns, notes = read(saved(**column))
    assert patterns == [XY.tolist()] and f"--by {next(iter(column))} would" in notes
    assert len(read(saved(**column), by=next(iter(column)))[0]) == 3


def test_measurements_and_names_of_single_points_are_no_groups(read):
    patterns, notes = read(saved(area=THIRDS, file=[f"cell{k}.png" for k in range(60)], image=1))
    assert patterns == [XY.tolist()] and "--by" not in notes


@pytest.mark.parametrize(
    "columns", [{"frame": np.arange(60) // 2}, {"frame": THIRDS, "uncertainty [nm]": 9}]
)
def test_localisations_are_not_cut_into_frames_unasked(read, columns):
    with pytest.raises(InputError, match=r"column 'frame' .* --by none .* --by frame"):
        read(saved(**columns))
    assert read(saved(**columns), by="none")[0] == [XY.tolist()]
    assert len(read(saved(**columns), by="frame")[0]) == len(set(columns["frame"]))


@pytest.mark.parametrize(
    "names",
    [
        ["ND", "NE", "SD"] * 20,
        ["Mean", "SD", "Min", "Max"] * 15,
        ["Min", "Max"] * 30,
        [f"n{k}" for k in range(58)] + ["SD", "Max"],
        ["Total"] + [f"n{k}" for k in range(59)],
    ],
)
def test_rows_that_are_only_named_like_summaries_are_points(read, names):
    patterns, notes = read(saved(name=names))
    assert patterns == [XY.tolist()] and "sum up" not in notes


def test_summaries_are_known_by_their_values_wherever_they_are(read):
    def block(xy):
        rows = [*xy, xy.mean(axis=0), xy.std(axis=0, ddof=1), xy.min(axis=0), xy.max(axis=0)]
        names = ["cell"] * len(xy) + ["Mean", "SD", "Min", "Max"]
        return "".join(
            f"{name},{x:.4f},{y:.4f}\n" for name, (x, y) in zip(names, rows, strict=True)
        )

    patterns, notes = read("Label,X,Y\n" + block(XY[:25]) + block(XY[25:]))
    assert patterns == [XY.tolist()] and "mean, sd, min, max" in notes
    x, y = XY.max(axis=0)
    assert read(saved(name="a") + f"Max,{x},{y}\n")[0] == [XY.tolist()]


def test_compressed_tables_are_read_and_found_in_folders(read, tmp_path):
    for suffix, module in {"gz": gzip, "bz2": bz2, "xz": lzma}.items():
        (tmp_path / f"a.csv.{suffix}").write_bytes(module.compress(CLEAN.encode()))
    with zipfile.ZipFile(tmp_path / "a.csv.zip", "w") as archive:
        archive.writestr("a.csv", CLEAN)
    (tmp_path / "other.tar.gz").write_bytes(gzip.compress(CLEAN.encode())[:-9])
    assert [read(path) for path in find_files(tmp_path, SUFFIXES)] == [([POINTS], "")] * 4
    with pytest.raises(InputError, match="cannot be unpacked"):
        read(tmp_path / "other.tar.gz")
    (tmp_path / "a.csv").write_text(CLEAN)
    assert find_files(tmp_path, SUFFIXES) == [tmp_path / "a.csv"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it is empty"),
        ("a,b\n1,2\n", "no header with columns x and y.*--xy"),
        ("1,2,3\n4,5,6\n", "--xy"),
        ("x,y\n", "no points"),
        ("x,y\n1,5,2,5\n", "line 2 has 4 cells.*Decimal commas"),
        ("x\ty\n1,234\t5,678\n", "may have a decimal mark.*--decimal"),
        ("x;y\n1.234;987\n", "1.234 may have a decimal mark"),
        ("x;y\n1,5;2\n2.5;3\n", "mixes decimal points and commas"),
        ("x,y\n1,2\n3,\n4,5\n", "line 3: y is missing"),
        ("x,y\n1,2\nNA,4\n", "line 3: x is 'NA'"),
        ("x,y\n1,2\n1e999,4\n", "line 3: x is '1e999'"),
        ("x,y,x\n1,2,3\n", "several x and y columns.*--xy 1 y or --xy 3 y"),
        ("x,y,kind\n1,2,a\nx,y,kind\n3,4,a\n", "line 3 repeats the header.*--by none"),
        ("image,x,y\na,1,2\n,3,4\n", "line 3: 'image' is empty"),
    ],
)
def test_what_is_doubtful_is_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"by": "fov"}, "no column 'fov' for --by.*'x' and 'y'"),
        ({"xy": ("x", "v")}, "no column 'v' for --xy"),
        ({"xy": (0, 1)}, "a number from 1"),
        ({"xy": ("x", 1)}, "twice"),
        ({"xy": "xy"}, "give two columns"),
        ({"decimal": "dot"}, "point or comma"),
    ],
)
def test_wrong_options_are_named(read, options, cause):
    with pytest.raises(InputError, match=cause):
        read(CLEAN, **options)


@pytest.mark.parametrize(
    "table",
    [
        np.ones((4, 3)),
        np.ones((2, 9)),
        [[1, np.nan]],
        np.ma.masked_equal([[1, 2], [3, 4]], 4),
        {"x": [1]},
        {"x": [1], "y": [1, 2]},
        [["a", "b"]],
        3,
    ],
)
def test_arrays_that_are_not_points_are_refused(read, table):
    with pytest.raises(InputError, match="the table"):
        read(table)
