"""A signal keeps its values and their places however it was saved, or is refused with the cause."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from leafmosaic._shared.errors import InputError
from leafmosaic.api.measuring import measure_signals
from leafmosaic.io.intake import Tally
from leafmosaic.io.signal_tables import values_of
from leafmosaic.io.table_options import TableOptions

NAN = np.nan
COUNTS = np.random.default_rng(0).integers(10, 99, 200)
VALUES = np.random.default_rng(1).uniform(0, 50, 200).round(4)
DAYS = pd.date_range("2020-01-01", periods=200)


@pytest.fixture
def read(tmp_path):
    """The values of a text or a table, and the notes."""

    def read(table, **options):
        if isinstance(table, str):
            (tmp_path / "t.csv").write_text(table, newline="")
            table = tmp_path / "t.csv"
        values = values_of(table, "the table", tally := Tally(), TableOptions(**options))
        return values, "\n".join(tally.notes)

    return read


def rows(form, *columns):
    return "".join(form.format(*row) + "\n" for row in zip(*columns, strict=True))


@pytest.mark.parametrize(
    ("text", "values", "note"),
    [
        ("rain\n10000000.001\n-2\n3e-300\n", [10000000.001, -2, 3e-300], ""),
        ("NaN\nNA\n1\n2\n#N/A\n3\nnan\n", [NAN, NAN, 1, 2, NAN, 3, NAN], ""),
        ("rain\nNaN\n1\n2\n", [NAN, 1, 2], ""),
        ('rain\n""\n1\n2\n""\n', [NAN, 1, 2, NAN], "read as missing"),
        ("rain\n\n1\n\n2\n3\n\n", [NAN, 1, NAN, 2, 3], "read as missing"),
        ("rain\n\n1\n2\n", [1, 2], "Empty lines above"),
        ("1\n\n2\n\n3\n", [1, 2, 3], "empty lines between"),
        ("rain\r\r\n1\r\r\n2\r\r\n", [1, 2], ""),
        ("rain\n-\n1\n2\n3\n", [1, 2, 3], "units"),
        ("rain\n-\n1\n2\n-\n3\n", [NAN, 1, 2, NAN, 3], ""),
        ("rain,\n1.5,\n2,\n", [1.5, 2], ""),
        ("17,\n42,\n,\n5,\n", [17, 42, NAN, 5], "read as missing"),
        ("1,5;\n2;\n", [1.5, 2], "decimal mark"),
        ("2024 at Kew\nrain\n1\n# dry\n2\n3\n4\nSource: Kew, 2024\n", [1, 2, 3, 4], "Titles"),
        ("1 234,5\n987,25\n12\n", [1234.5, 987.25, 12], "decimal mark"),
        ("day,rain\n1,NA\n2,\n3,0.5\n4,7\n5,2\nTotal,9.5\n", [NAN, NAN, 0.5, 7, 2], "total"),
        ("Site,Kew\ntime,rain\ns,mm\n0,.5\n1,.3\n2,.4\n", [0.5, 0.3, 0.4], "signal is 'rain'"),
        (",0\n0,5\n1,3\n2,4\n", [5, 3, 4], "The signal is '0'"),
        ("0\n1.5\n0.5\n", [0, 1.5, 0.5], "--column 0"),
    ],
)
def test_signals_as_people_save_them(read, text, values, note):
    found, notes = read(text)
    assert_array_equal(found, np.array(values, float), strict=True)
    assert note in notes if note else not notes


@pytest.mark.parametrize("title", ["", "Counts\n"])
@pytest.mark.parametrize(
    "first", [range(200), np.arange(200) ** 2, np.arange(200) % 24, COUNTS[::-1]]
)
def test_two_whole_numbers_are_not_taken_for_one_decimal(read, title, first):
    text = title + rows("{},{}", first, COUNTS)
    with pytest.raises(InputError, match=r"one number or two columns.*--column 2.*--decimal comma"):
        read(text)
    assert_array_equal(read(text, column=2)[0], COUNTS)
    decimals = [float(f"{a}.{b}") for a, b in zip(first, COUNTS, strict=True)]
    assert_array_equal(read(text, decimal="comma")[0], decimals)


def test_decimal_commas_are_read_where_they_show(read):
    text = rows("{:.4f}", VALUES).replace(".", ",")
    for saved, options in [
        (text, {}),
        ("Rain\n" + text, {}),
        ("Rain\n" + text, {"column": "rain"}),
    ]:
        values, notes = read(saved, **options)
        assert_array_equal(values, VALUES)
        assert "comma in a number was read as the decimal mark" in notes
    with pytest.raises(InputError, match="--decimal comma"):
        read("Rain, mm\n" + text)
    assert_array_equal(read("Rain, mm\n" + text, decimal="comma")[0], VALUES)


@pytest.mark.parametrize("clock", [range(200), np.arange(200) / 8, DAYS, DAYS.strftime("%d.%m.%Y")])
def test_the_column_beside_a_clock_is_the_signal(read, clock):
    frame = pd.DataFrame({"time": clock, "station": "Kew", "rain": VALUES})
    for table in (frame, dict(frame), frame.set_index("time"), frame.to_csv(sep=";")):
        values, notes = read(table)
        assert_array_equal(values, VALUES)
        assert "The signal is 'rain'" in notes and "not even" not in notes


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (COUNTS, "several columns"),
        (["Kew"] * 100 + ["Ely"] * 100, "several columns"),
        (np.delete(np.arange(201), 50), "not even"),
        (DAYS.where(np.arange(200) < 50, DAYS.shift(3)), "not even"),
    ],
)
def test_other_columns_need_a_choice(read, other, cause):
    text = pd.DataFrame({"other": other, "rain": VALUES}).to_csv(index=False)
    with pytest.raises(InputError, match=f"{cause}.*--column rain"):
        read(text)
    values, notes = read(text, column="rain")
    assert_array_equal(values, VALUES)
    assert ("not even" in notes) == (cause == "not even")


def test_a_folder_of_compressed_text_keeps_small_changes_of_a_large_value(tmp_path, rng):
    walk = 1e-3 * rng.normal(size=1024).cumsum()
    np.savetxt(tmp_path / "hertz.txt.gz", np.column_stack([walk[::-1], 1e7 + walk]))
    found = measure_signals(tmp_path, column=2, statistics="spectrum")["spectrum_slope"]
    expected = measure_signals(walk, statistics="spectrum")["spectrum_slope"]
    assert found.value == pytest.approx(expected.value, abs=1e-3)


def test_rows_and_arrays(read):
    assert_array_equal(read(",".join(map(str, VALUES)))[0], VALUES)
    assert_array_equal(read(np.column_stack([COUNTS, VALUES]), column=2)[0], VALUES)
    assert_array_equal(read(pd.DataFrame([COUNTS, VALUES]))[0], [COUNTS, VALUES])
    values, notes = read(pd.DataFrame({"rain": VALUES}, pd.Index(np.arange(200) ** 2, name="t")))
    assert_array_equal(values, VALUES)
    assert "'t' are not even" in notes
    assert_array_equal(read(pd.Series(VALUES))[0], VALUES)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n", "it is empty"),
        ("rain\n", "no column of numbers"),
        ("1\n2\nwet\n3\n4\n", "line 3: 'wet' is not one number"),
        ("<0.1\n2\n3\n4\n", "line 1: '<0.1'"),
        ("1\n2\n3\n4\n5\n6\n7.7.7\n", "line 7: '7.7.7'"),
        ("1\n2\n#DIV/0!\n3\n4\n", "line 3: '#DIV/0!'"),
        ("#DIV/0!\n2\n3\n4\n", "line 1: '#DIV/0!'"),
        ("day,rain\n1,wet\n2,0.5\n3,0.1\n4,0.2\n", "line 2: 'wet'"),
        ("day,rain\n1,\n2,\n3,\n4,\n", "several columns"),
        ("1\n2\n3\n4\n5\nMean\n3\n", "line 6: 'Mean'"),
        ("1\n2 3\n4\n5\n", "line 2: '2 3'"),
    ],
)
def test_what_is_no_number_is_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
