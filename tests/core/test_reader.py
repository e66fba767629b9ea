import datetime
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import bootlab as bl

CLEAN = (
    "date,prix "
    "é,rate\n2020-01-13,1234.5,-0.25\n2020-01-14,1240.75,0.5\n2020-01-15,1238,\n2020-01-16,1250.5,1.125\n"
)
VALUES = [[1234.5, -0.25], [1240.75, 0.5], [1238, np.nan], [1250.5, 1.125]]
LINES = CLEAN.splitlines()


def dated(form):
    return "\n".join(
        [LINES[0], *(f'"{datetime.date.fromisoformat(line[:10]):{form}}"{line[10:]}' for line in LINES[1:])]
    )


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes on the data"])
    sheet = book.create_sheet("Data")
    for row in [["A title"], [], LINES[0].split(",")]:
        sheet.append(row)
    for day, values in zip(range(13, 17), VALUES):
        sheet.append([datetime.date(2020, 1, day), *(None if np.isnan(value) else value for value in values)])
    book.save(file)
    return file.getvalue()


VARIANTS = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    **{
        form: dated(form)
        for form in (
            "%d.%m.%Y",
            "%m/%d/%Y",
            "%d-%b-%y",
            "%B %d, %Y",
            "%Y%m%d",
            "%Y-%m-%dT00:00:00Z",
            "%a, %d %b %Y",
        )
    },
    **{f"missing {mark}": CLEAN.replace(",\n", f",{mark}\n") for mark in ("NA", ".", "#N/A", "-", "-999")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",\n", ",NA\n").replace("prix é", '"prix é"').replace(",", "   "),
    "german": CLEAN.replace(",", ";").replace(".", ",").replace("1234", "1.234"),
    "thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "accounting": CLEAN.replace("-0.25", "(0.25)").replace("1238", "$1238"),
    "true minus": CLEAN.replace("-0.25", "−0.25"),
    "title and footer": f"Prices, 2020\nSource:,a bank\n\n{CLEAN}\nTotal,4963.75,1.375\nPrinted 2020-02-01\n",
    "units row": "\n".join([LINES[0], ",EUR,%", *LINES[1:]]),
    "blank rows": CLEAN.replace("\n2020-01-15", "\n\n,,\n2020-01-15"),
    "repeated header": "\n".join([*LINES[:3], LINES[0], *LINES[3:]]),
    "newest first": "\n".join([LINES[0], *LINES[:0:-1]]),
    "sep hint": "sep=|\n" + CLEAN.replace(",", "|"),
    "row numbers": "\n".join(f"{i - 1 if i else ''},{line}" for i, line in enumerate(LINES)),
    "xlsx": workbook(),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_ordinary_variants_give_the_same_table(name):
    table = bl.read_table(VARIANTS[name])
    assert list(table) == ["prix é", "rate"]
    assert_array_equal(table, VALUES)
    assert_array_equal(table.index, pd.date_range("2020-01-13", periods=4))


@pytest.mark.parametrize(
    "dates",
    [
        "1999Q4 2000Q1",
        "Q4-1999 Q1-2000",
        "1999:4 2000:1",
        "1999-10 2000-01",
        "1999M10 2000M01",
        "Oct-99 Jan-00",
        "10/1999 01/2000",
        "Okt.1999 Jan.2000",
    ],
)
def test_months_and_quarters(dates):
    table = bl.read_table("when,x\n" + "".join(f"{date},1.5\n" for date in dates.split()))
    assert list(table.index) == [pd.Timestamp("1999-10"), pd.Timestamp("2000-01")]


def test_tables_without_dates_or_names():
    assert_array_equal(bl.read_table("1.5 2\n3 4.5\n"), [[1.5, 2], [3, 4.5]])
    assert bl.read_table("x\n1.5\nNA\n2.5\n").x.fillna(0).tolist() == [1.5, 0, 2.5]
    assert bl.read_table("kurs\n1,5\n2,5\n").kurs.tolist() == [1.5, 2.5]
    assert bl.read_table("a,b\n1,5\n2,5\n").b.tolist() == [5, 5]
    assert list(bl.read_table("level,b\n1950,1\n2010,2\n1890,3\n")) == ["level", "b"]
    assert bl.read_table("year,quarter,x\n1999,4,1\n2000,1,2\n2000,2,3\n").index[1] == pd.Timestamp(
        "2000-01-01"
    )


def test_stacked_headers_are_joined():
    table = bl.read_table(
        "Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,\n2020-01-13,1,2,3,4\n2020-01-14,5,6,7,8\n"
    )
    assert list(table) == ["Close A", "Close B", "Open A", "Open B"]


@pytest.mark.parametrize(
    ("text", "cause", "option", "last"),
    [
        (
            "d,x\n03/04/2020,1\n04/04/2020,2\n",
            "'03/04/2020' on line 2 could be.*set dayfirst",
            {"dayfirst": True},
            2,
        ),
        ('d,x\n2020-01,"1,234"\n2020-02,"2,345"\n', "'1,234' on line 2.*set decimal", {"decimal": "."}, 2345),
        ("d;x\n2020-01;1.234\n2020-02;2.345\n", "'1.234' on line 2.*set decimal", {"decimal": ","}, 2345),
        ("1,5\n2,5\n", "one number or two; set decimal", {"decimal": ","}, 2.5),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, cause, option, last):
    with pytest.raises(bl.InputError, match=cause):
        bl.read_table(text)
    assert bl.read_table(text, **option).iloc[-1, 0] == last


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"just words\nand more words\n", "no numbers"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "binary"),
        (b"PK\x03\x04broken", "damaged workbook"),
        (b"<!DOCTYPE html><p>404</p>", "web page"),
        (CLEAN.replace("1238", "12x8"), "'12x8' on line 4"),
        (CLEAN.replace("01-14", "14-01"), "line 3 is not a date"),
        (CLEAN.replace("01-14", "01-13"), "comes again on line 3"),
        (CLEAN.replace("1234.5", "1,234.5"), "line 2 has 4 cells"),
        (CLEAN.replace("1240.75", '"1240,75"'), "mixes decimal marks"),
        (CLEAN.replace("1240.75", '"1240.75'), "never closed"),
        ("a b\n1 2\n3\n5 6\n", "line 3 has 1 cells"),
        ("x\n1\n2\noops\n3\n", "line 4 is not a row of numbers"),
        ("name,2020-01,2020-02,2020-02\na,1,2,3\nb,4,5,6\n", "across the columns but repeat"),
        (b"1\n" * 200_001, "more than 200,000 rows"),
        ((b"1 " * 1500 + b"\n") * 7000, "more than 10,000,000 cells"),
        (b"1," * (25 * 2**20) + b"1", "over 50 MB"),
        ("absent.csv", "cannot read 'absent.csv'"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "file",
)
def test_bad_files_are_refused_with_the_cause(content, message):
    with pytest.raises(bl.InputError, match=message):
        bl.read_table(content)


def test_the_reader_reports_what_it_skipped_or_assumed():
    notes = " ".join(
        bl.read_table(
            f"A title\n{VARIANTS['newest first']}\nA footer".replace("1238,", "1238,-999").encode("cp1252")
        ).attrs["notes"]
    )
    assert all(part in notes for part in ("A title", "A footer", "newest first", "cp1252", "-999"))


@pytest.mark.parametrize(
    ("name", "shape", "missing", "checks"),
    [
        ("fred_old_DEXUSEU.csv", (5505, 1), 208, {"1999-01-04": 1.1812, "2020-02-07": 1.095}),
        ("fred_new_FEDFUNDS.csv", (863, 1), 0, {"1954-07-01": 0.8, "2026-05-01": 3.63}),
        ("fred_FEDFUNDS.xlsx", (312, 1), 0, {"1998-01-01": 5.56, "2023-12-01": 5.33}),
        ("fredmd_2022-09.csv", (764, 127), 0, {"1959-01-01": 2442.158, "2022-08-01": 17697.498}),
        ("yfinance_GSPC.csv", (1255, 5), 0, {"2020-10-19": 3426.92}),
        ("F-F_Research_Data_Factors.CSV", (1136, 4), 0, {"1926-07-01": 2.96, "2021-02-01": 2.79}),
        ("bundesbank_BBEX3.D.USD.EUR.BB.AC.000.csv", (8505, 1), 2541, {"1999-01-04": 1.1789}),
        ("jmulti_e1.dat", (92, 3), 0, {"1960-01-01": 180, "1982-10-01": 830}),
    ],
)
def test_real_downloads(shared_data, name, shape, missing, checks):
    table = bl.read_table(shared_data / "downloads" / name)
    first = table.iloc[:, 0]
    assert (table.shape, first.isna().sum()) == (shape, missing)
    assert {day: first[day] for day in checks} == pytest.approx(checks, abs=1e-3)
    assert ("Annual" in " ".join(table.attrs["notes"])) == name.startswith("F-F")
