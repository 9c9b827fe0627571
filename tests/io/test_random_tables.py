"""Random tables, written in every accepted form, are read back exactly."""

import bz2
import csv
import gzip
import io
import lzma

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from leafmosaic.io.intake import Tally
from leafmosaic.io.point_tables import patterns_of
from leafmosaic.io.signal_tables import values_of
from leafmosaic.io.table_options import TableOptions

one_of = st.sampled_from
FORMS = st.fixed_dictionaries(
    {
        "marks": one_of([",.", ";.", ";,", "\t.", "\t,", "|.", " .", " ,", ",,"]),
        "digits": one_of(["", ".2f", ".6f", ".8e", ".0f"]),
        "quoting": one_of([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "ending": one_of(["\n", "\r\n", "\r"]),
        "is_trailed": st.booleans(),
        "title": one_of(["", "Survey of 2024\n\n", "# x, y and more\n", "Plot 7; dry\n"]),
        "encoding": one_of(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        "pack": one_of([bytes, gzip.compress, bz2.compress, lambda b: lzma.compress(b, preset=0)]),
    }
)
SEEDS, SCALES = st.integers(0, 2**32), one_of([30, 1e3, 1e7])
AXES = [
    ("x", "y"),
    ("X (µm)", "Y (µm)"),
    ("Centroid X µm", "Centroid Y µm"),
    ("Location_Center_X", "Location_Center_Y"),
    ("centroid-1", "centroid-0"),
    ("axis-1", "axis-0"),
    ("CenterX_local_px", "CenterY_local_px"),
]


def rounded(values, form):
    return np.vectorize(lambda value: float(format(value, form["digits"])))(values)


def written(folder, columns, form, missing="NaN"):
    delimiter, mark = form["marks"]

    def cell(value):
        if not isinstance(value, float):
            return value
        return missing if np.isnan(value) else format(value, form["digits"]).replace(".", mark)

    text = io.StringIO()
    ending = delimiter * form["is_trailed"] + "\n"
    writer = csv.writer(text, delimiter=delimiter, quoting=form["quoting"], lineterminator=ending)
    rows = zip(*columns.values(), strict=True)
    writer.writerows([list(columns), *(map(cell, row) for row in rows)])
    whole = (form["title"] + text.getvalue()).replace("\n", form["ending"])
    (path := folder / "table.csv").write_bytes(form["pack"](whole.encode(form["encoding"])))
    return path


@settings(max_examples=150)
@given(FORMS, SEEDS, SCALES, one_of(AXES), one_of([None, "ImageNumber", "fov", "Image"]), st.data())
def test_points(tmp_path_factory, form, seed, scale, axes, group, data):
    rng = np.random.default_rng(seed)
    points = rounded(rng.normal(0, scale, (count := rng.integers(12, 40), 2)), form)
    images = rng.permutation(count) % (rng.integers(1, 4) if group else 1)
    columns = dict(zip(axes, points.T, strict=True)) | ({group: images} if group else {})
    others = {"state": rng.choice(["SD", "Max", "N, E"], count), "area": rng.random(count)}
    columns |= {key: others[key] for key in sorted(data.draw(st.sets(one_of(list(others)))))}
    columns = {key: columns[key] for key in data.draw(st.permutations(list(columns)))}
    path = written(tmp_path_factory.getbasetemp(), columns, form)
    for table in (path, columns):
        patterns = patterns_of(table, "it", Tally(), TableOptions())
        expected = [points[images == image].tolist() for image in dict.fromkeys(images)]
        assert [pattern.tolist() for pattern in patterns] == expected


@settings(max_examples=150)
@given(FORMS, SEEDS, SCALES, one_of(["NaN", "NA", "nan"]), one_of([None, "time", "wind"]))
def test_signals(tmp_path_factory, form, seed, scale, missing, other):
    rng = np.random.default_rng(seed)
    values = rounded(rng.normal(0, scale, count := rng.integers(16, 60)), form)
    values[: rng.integers(4)] = values[rng.integers(count)] = np.nan
    beside = {"time": np.arange(count), "wind": rng.normal(0, 9, count)}
    columns = ({other: beside[other]} if other else {}) | {"rain (mm)": values}
    path = written(tmp_path_factory.getbasetemp(), columns, form, missing)
    options = TableOptions(column="rain" if other == "wind" else None)
    for table in (path, columns):
        assert_array_equal(values_of(table, "it", Tally(), options), values, strict=True)
