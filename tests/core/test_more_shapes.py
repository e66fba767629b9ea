"""Years that are written once, foreign months, filler, letters among numbers, and Parquet and Feather."""

import io
import sys

import numpy as np
import pandas as pd
import pytest
from babel.dates import format_date
from numpy.testing import assert_array_equal

import bootlab as bl
from bootlab.data.dates import _LANGUAGES

MONTHS = pd.date_range("2011-03", periods=40, freq="MS")
QUARTERS = pd.date_range("2011-04", periods=14, freq="QS")
ROMAN = ["I", "II", "III", "IV"]


def written_once(dates, part, between):
    years = [
        str(date.year) if i == 0 or date.year != dates[i - 1].year else "" for i, date in enumerate(dates)
    ]
    lines = [
        f"{year}{between if year or between == ';' else ''}{part(date)};{i}.5"
        for i, (year, date) in enumerate(zip(years, dates))
    ]
    return "\n".join([f"{';' * (between == ';')};x", *lines])


@pytest.mark.parametrize("between", [";", " ", "/ "])
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize(
    ("dates", "part"),
    [
        (MONTHS, lambda date: f"{date:%b}"),
        (MONTHS, lambda date: format_date(date, "LLLL", "pl")),
        (QUARTERS, lambda date: f"Q{date.quarter}"),
        (QUARTERS, lambda date: ROMAN[date.quarter - 1]),
        (QUARTERS, lambda date: f"{date:%b}-{date + pd.DateOffset(months=2):%b}"),
    ],
)
def test_a_year_holds_until_the_next(dates, part, between, step):
    table = bl.read_table(written_once(dates[::step], part, between))
    assert list(table) == ["x"]
    assert_array_equal(table.index, dates)
    assert_array_equal(table.x, (np.arange(len(dates)) + 0.5)[::step])


def test_a_year_holds_for_numbered_months_and_from_a_line_of_its_own():
    assert_array_equal(bl.read_table(written_once(MONTHS, lambda date: date.month, ";")).index, MONTHS)
    assert_array_equal(bl.read_table(written_once(MONTHS, lambda date: f"{date:%B}", "\n")).index, MONTHS)


def test_a_year_below_its_months_is_refused_and_not_misdated():
    lines = written_once(MONTHS, lambda date: f"{date:%b}", ";").splitlines()
    with pytest.raises(bl.InputError, match="write it on every row"):
        bl.read_table("\n".join([lines[0], *lines[:0:-1]]))


@pytest.mark.parametrize("label", ["Nov (p)", "Nov*", "Nov p"])
def test_a_flagged_month_keeps_its_date(label):
    text = written_once(MONTHS, lambda date: f"{date:%b}", ";").replace("Nov", label)
    assert_array_equal(bl.read_table(text).index, MONTHS)


@pytest.mark.parametrize(
    ("dates", "part", "message"),
    [
        (QUARTERS[::2], lambda date: ROMAN[date.quarter > 2], "is not clear"),  # halves of years
        (QUARTERS, lambda date: f"Q{date.quarter % 4 + 1}", "is not clear"),  # a fiscal year
        (MONTHS, lambda date: f"{date:%b}".replace("Jul", "Juhl"), "'Juhl' on line 6 is no month"),
    ],
)
def test_parts_that_could_be_misdated_are_refused(dates, part, message):
    with pytest.raises(bl.InputError, match=message):
        bl.read_table(written_once(dates, part, ";"))


def test_a_sparse_series_of_large_numbers_is_not_taken_for_years():
    gdp = [str(1900 + 7 * i) if date.month % 3 == 0 else "" for i, date in enumerate(MONTHS)]
    lines = [f"{date:%Y-%m-%d},{value},{date:%b},{i}.5" for i, (date, value) in enumerate(zip(MONTHS, gdp))]
    table = bl.read_table("\n".join(["date,gdp,month,x", *lines]))
    assert_array_equal(table.index, MONTHS)
    assert table.gdp.iloc[3] == 1921


@pytest.mark.parametrize("language", _LANGUAGES.split())
@pytest.mark.parametrize("form", ["d MMMM y", "LLLL y", "dd MMM y"])
def test_month_names_read_in_common_languages(language, form):
    text = "\n".join(["day;x", *(f"{format_date(date, form, language)};1.5" for date in MONTHS)])
    assert_array_equal(bl.read_table(text).index, MONTHS)


def test_repeats_at_the_end_of_an_undated_series_are_no_filler():
    assert len(bl.read_table("rate\n" + "1.5\n2.5\n" * 10 + "0.25\n" * 30)) == 50


def test_ranges_of_years_right_under_the_table_are_left_out():
    table = bl.read_table("Year,x\n" + "".join(f"{1990 + i},{i}.5\n" for i in range(20)) + "1990-2009,7\n")
    assert len(table) == 20 and "1990-2009" in table.attrs["notes"][0]


def test_a_table_of_five_year_ranges_keeps_its_rows():
    lines = [f"{year}-{year + 4},{year}.5" for year in range(1900, 2000, 5)]
    assert len(bl.read_table("\n".join(["period,x", *lines]))) == 20


def test_many_letters_or_a_word_are_still_refused():
    for spoilt in (["C"] * 5, ["oops"]):
        lines = [f"{date:%Y-%m},{value}" for date, value in zip(MONTHS, [*["1.5"] * 20, *spoilt])]
        with pytest.raises(bl.InputError, match="on line 22"):
            bl.read_table("\n".join(["date,x", *lines]))


@pytest.mark.parametrize("column", [np.arange(7, 47), MONTHS.month, MONTHS.year, np.arange(40)[::-1]])
def test_a_counter_or_a_date_never_becomes_a_series_in_silence(column):
    table = bl.read_table(pd.DataFrame({"x": np.sin(np.arange(40)), "odd": column}).to_csv(index=False))
    assert any("'odd'" in note for note in table.attrs["notes"]) and "'x'" not in str(table.attrs["notes"])


def as_file(table, kind):
    pytest.importorskip("pyarrow")
    getattr(table, f"to_{kind}")(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("kind", ["parquet", "feather"])
def test_parquet_and_feather_read_wide_long_and_with_gaps(kind, quarterly):
    wide = quarterly.assign(rate=quarterly.rate.astype("Float64").mask(quarterly.rate > 14))
    days = wide.reset_index().assign(date=wide.index.date)
    for table in (wide, wide.reset_index(), days, days.melt("date"), wide.to_period("Q")):
        found = bl.read_table(as_file(table, kind))
        assert_array_equal(found.index, wide.index)
        assert_array_equal(found, wide.astype(float))


@pytest.mark.parametrize("kind", ["parquet", "feather"])
def test_a_damaged_or_vast_one_is_refused_and_so_is_any_without_pyarrow(kind, quarterly, monkeypatch):
    content = as_file(quarterly, kind)
    with pytest.raises(bl.InputError, match="damaged"):
        bl.read_table(content[:-40])
    with pytest.raises(bl.InputError, match="200,000 rows"):
        bl.read_table(as_file(pd.DataFrame({"x": np.zeros(300_000)}), kind))
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(bl.InputError, match="pyarrow, which is missing"):
        bl.read_table(content)


def test_parquet_keeps_numbers_as_names_and_years_as_dates():
    values = np.random.default_rng(1).standard_normal((30, 2))
    found = bl.read_table(
        as_file(pd.DataFrame(values, pd.period_range("1990", periods=30, freq="Y")), "parquet")
    )
    assert list(found) == ["column 0", "column 1"] and list(found.index.year) == list(range(1990, 2020))
    assert_array_equal(found, values)
