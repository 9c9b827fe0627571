"""A table of points gives the same points however it was saved, or a message with the cause."""

import numpy as np
import pytest

from leafmosaic._shared.errors import InputError
from leafmosaic.io.point_tables import _patterns_of as patterns_of
from leafmosaic.io.point_tables import _read_patterns as read_patterns

POINTS = [[1.5, -2.25], [1234.5, 4], [0.125, 6]]


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    return [points.tolist() for points in read_patterns(tmp_path / "t.csv")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "x,y\n1.5,-2.25\n1234.5,4\n0.125,6\n",
        "Y;X\r\n-2,25;1,5\r\n4;1.234,5\r\n;\r\n6;0,125",
        'sep=,\n"x","y"\n"1,5","-2,25"\n"1 234,5",4\n"0,125",6\n',
        "Trees, x and y in metres\n\nx (µm)\ty [µm]\n1.5\t\u22122.25\n1,234.5\t4\n.125\t6e0\nEnd\n",
        " ,Label,Area,X,Y,XM,YM\n1,a,3,1.5,-2.25,0,0\n2,b,3,1234.5,4,0,0\n3,c,3,0.125,6,0,0\n"
        "4,Mean,3,412,2.5,0,0\n5,SD,0,712,4,0,0\n",
        '"x" "y"\n"1" 1.5 -2.25\n"2" 1234.5 4\n"3" 0.125 6\n',
        "# y x\n-2.25   1.5\n4 1234.5\n# a remark\n6 0.125\n",
        "1.5 -2.25\n1234.5 4\n0.125 6\n",
        "Position X|Position Y\nmm|mm\n1.5|-2.25\n1234.5|4\n0.125|6\n",
    ],
)
def test_tables_as_people_save_them(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == [POINTS]


@pytest.mark.parametrize("encoding", ["cp1251", "cp932"])
def test_names_in_any_code_page_do_not_matter(tmp_path, encoding):
    assert read(tmp_path, "Имя,x,y\nклетка,1,2\n", encoding) == [[[1, 2]]]


def test_three_decimals_are_settled_by_the_separator_or_another_column(tmp_path):
    assert read(tmp_path, "x;y\n1,234;5,678\n") == [[[1.234, 5.678]]]
    assert read(tmp_path, "x\ty\tarea\n1,234\t5,678\t0,5\n") == [[[1.234, 5.678]]]
    assert read(tmp_path, "x\ty\tarea\n1,234\t5,678\t0.5\n") == [[[1234, 5678]]]


def test_images_and_slices_are_patterns_of_their_own(tmp_path):
    text = "image,label,x,y\n0,1,1,2\n2,1,5,6\n0,2,3,4\n"
    assert read(tmp_path, text) == [[[1, 2], [3, 4]], [[5, 6]]]
    columns = {"Slice": [1, 2, 1], "Y": [2, 6, 4], "X": [1, 5, 3]}
    assert [p.tolist() for p in patterns_of(columns, "it")] == [[[1, 2], [3, 4]], [[5, 6]]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it is empty"),
        ("a,b\n1,2\n", "no header with columns x and y"),
        ("x,y\n", "no points"),
        ("x,y\n1,5,2,5\n", "line 2 has 4 cells.*Decimal commas"),
        ("x\ty\n1,234\t5,678\n", "1,234|5,678 may have a decimal mark"),
        ("x;y\n1.234;987\n", "1.234 may have a decimal mark"),
        ("x;y\n1,5;2\n2.5;3\n", "mixes decimal points and commas"),
        ("x,y\n1,2\n3,\n4,5\n", "line 3: y is missing"),
        ("x,y\n1,2\nNA,4\n", "line 3: x is 'NA'"),
        ("x,y\n1,2\n1e999,4\n", "line 3: x is '1e999'"),
        ("x,y,X\n1,2,3\n", "several x and y columns"),
        ("top x,top y,end x,end y\n1,2,3,4\n", "several x and y columns"),
    ],
)
def test_what_is_doubtful_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


@pytest.mark.parametrize("table", [np.ones((4, 3)), [[1, np.nan]], {"x": [1]}, [["a", "b"]], 3])
def test_arrays_that_are_not_points_are_refused(table):
    with pytest.raises(InputError, match="the table"):
        patterns_of(table, "the table")
