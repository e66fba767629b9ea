"""Tables in the shapes of real downloads: long, transposed, packed, or dated in odd ways."""

import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import bootlab as bl
from bootlab.files import formats
from shapes import SHAPES, assert_reads_as_expected


@pytest.mark.parametrize("path", SHAPES, ids=lambda path: path.name)
def test_each_shape_reads_to_its_values_with_few_short_notes(path):
    table = bl.read_table(path)
    assert_reads_as_expected(table, path)
    assert len(table.attrs["notes"]) <= 5 and all(len(note) < 120 for note in table.attrs["notes"])


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def written(write, **options):
    file = io.BytesIO()
    write(file, **options)
    return file.getvalue()


def ods(table):
    def row(cells):
        kinds = {
            str: '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>',
            float: '<table:table-cell office:value-type="float" office:value="{}"/>',
        }
        found = (kinds[type(cell)].format(cell) if cell == cell else "<table:table-cell/>" for cell in cells)
        return f"<table:table-row>{''.join(found)}</table:table-row>"

    rows = [["date", *table], *([f"{day:%Y-%m-%d}", *values] for day, *values in table.itertuples())]
    sheet = f'<table:table table:name="Data">{"".join(map(row, rows))}</table:table>'
    content = f"<office:document-content><office:body>{sheet}</office:body></office:document-content>"
    manifest = "<manifest:manifest></manifest:manifest>"
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": manifest, "content.xml": content})


def long(table):
    return table.reset_index().melt("date", var_name="series")


def relabelled(table, labels):
    return table.set_axis(pd.Index(labels, name="Date"))


def fractions(table):
    return table.index.year + (table.index.month - 1) / 12


def calendar(table):
    parts = long(table).assign(Year=lambda rows: rows.date.dt.year, month=lambda rows: rows.date.dt.month)
    wide = parts.pivot(index=["series", "Year"], columns="month", values="value").loc[list(table)]
    months = pd.date_range("2000", periods=12, freq="MS").strftime("%b")
    return wide.reindex(columns=range(1, 13)).set_axis(months, axis=1).assign(Annual=1.5).to_csv()


def flat_file(table):
    rows = long(table).assign(year=lambda rows: rows.date.dt.year, period=lambda r: r.date.dt.strftime("M%m"))
    means = rows.drop_duplicates(["series", "year"]).assign(period="M13")
    return pd.concat([rows, means])[["series", "year", "period", "value"]].to_csv(sep="\t", index=False)


def with_coarser_blocks(table):
    years, quarters = (table.groupby(table.index.to_period(unit)).mean().round(2) for unit in "YQ")
    months = table.set_axis(table.index.strftime("%Y %b").str.upper())
    blocks = pd.concat(
        [years.rename(index=str), quarters.rename(index=lambda q: f"{q.year} Q{q.quarter}"), months]
    )
    about = "Unit" + ",%" * table.shape[1] + "\nRelease date" + ",15-02-2003" * table.shape[1]
    return blocks.rename_axis("CDID").to_csv().replace("\n", f"\n{about}\n", 1)


LAYOUTS = {
    "long by series": lambda table: long(table).to_csv(index=False),
    "long by date": lambda table: long(table).sort_values("date", kind="stable").to_csv(),
    "long with identifiers": lambda table: (
        long(table)
        .assign(updated="2024-05-06", unit_id=7, code=lambda rows: rows.series.factorize()[0] + 1.1)
        .loc[:, ["updated", "series", "unit_id", "code", "date", "value"]]
        .to_csv(index=False, sep=";", decimal=",")
    ),
    "year and period": flat_file,
    "transposed": lambda table: table.T.to_csv(),
    "transposed with titles": lambda table: (
        "A title\n\n" + relabelled(table, table.index.strftime("%B %Y")).T.to_csv(sep="\t") + "Note: 1\n" * 30
    ),
    "transposed, newest first": lambda table: relabelled(table, table.index.strftime("%YM%m"))[
        ::-1
    ].T.to_csv(),
    "year by month": calendar,
    "decimal years": lambda table: relabelled(table, fractions(table)).to_csv(),
    "rounded decimal years": lambda table: relabelled(table, np.round(fractions(table), 2)).to_csv(),
    "mid-month decimals": lambda table: relabelled(table, np.round(fractions(table) + 1 / 24, 3)).to_csv(),
    "year.month": lambda table: relabelled(table, table.index.strftime("%Y.%m").astype(float)).to_csv(),
    "year:month": lambda table: relabelled(table, [f"{d.year}:{d.month}" for d in table.index]).to_csv(),
    "three frequencies": with_coarser_blocks,
    "missing code": lambda table: table.fillna(123456789).to_csv(),
    "all quoted": lambda table: table.to_csv(quoting=1),
    "xlsx": lambda table: written(table.to_excel, engine="openpyxl"),
    "transposed xlsx": lambda table: written(table.T.to_excel, engine="openpyxl"),
    "ods": ods,
    "stata": lambda table: written(
        table.astype("float32").to_stata, convert_dates={"date": "tm"}, version=118
    ),
    "old stata": lambda table: written(table.to_stata, convert_dates={"date": "td"}, version=114),
    "zip": lambda table: zipped({"Metadata.csv": "a,b\n" * 9999, "data/table.csv": table.to_csv()}),
    "zipped workbook": lambda table: zipped({"table.xlsx": written(table.to_excel, engine="openpyxl")}),
    "gzip": lambda table: gzip.compress(table.to_csv().encode()),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", range(3))
def test_a_random_table_survives_each_layout(layout, seed):
    rng = np.random.default_rng(seed)
    n, k = rng.integers(26, 80), rng.integers(2, 6)
    start = f"{rng.integers(1950, 2015)}-{rng.integers(1, 13)}"
    values = (rng.standard_normal((n, k)) * 10.0 ** rng.integers(0, 4)).round(2)
    values[1:-1][rng.random((n - 2, k)) < 0.05] = np.nan
    table = pd.DataFrame(values, pd.date_range(start, periods=n, freq="MS", name="date"), list("abcde")[:k])
    found = bl.read_table(LAYOUTS[layout](table))
    if layout == "year by month":  # the months around a series fill its first and last year
        found = found.loc[table.index[0] : table.index[-1]]
    assert list(found) == list(table)
    assert_array_equal(found.index, table.index)
    assert_array_equal(found, table)


OTHER_FILES = {
    "a panel of two measures": (
        "country,year,gdp,pop\nA,2001,1.5,7\nB,2001,2.5,8\nA,2002,3.5,9\nB,2002,4.5,6\n",
        ("gdp A|gdp B|pop A|pop B", "2002", 6),
    ),
    "numbers as keys": (
        "permno,date,ret\n10001,20010131,0.1\n10001,20010228,0.2\n10002,20010131,0.3\n10002,20010228,0.4\n",
        ("10001|10002", "2001-02-28", 0.4),
    ),
    "two keys": (
        "geo,item,time,value\n"
        + "".join(f"{g},{i},{y},{y % 7}\n" for g in "AB" for i in "pq" for y in (2001, 2002)),
        ("A, p|A, q|B, p|B, q", "2002", 0),
    ),
    "flags after figures": (
        "unit,geo\\time\t2003 \t2002 \t2001 \nI,AT\t3.5 p\t2.5 \t: \nI,BE\t6.5 e\t5.5 \t4.5 \n",
        ("I,AT|I,BE", "2002", 6.5),
    ),
    "years with a code": (
        "Series,Code,2001 [YR2001],2002 [YR2002],2003 [YR2003]\nGDP,G,1,..,3\n",
        ("GDP", "2002", 3),
    ),
    "quarters under years": (
        "Line,,2001,,,,2002\n,,Q1,Q2,Q3,Q4,Q1\n1,Output,1,2,3,4,5\n2,Goods,6,7,8,9,10\n",
        ("Output|Goods", "2001-04", 10),
    ),
    "a series as R prints it": (
        "     Qtr1 Qtr2 Qtr3 Qtr4\n2001 1 2 3 4\n2002 5 6 7 8\n",
        ("value", "2001-04", 8),
    ),
    "year.quarter": ("obs,x\n2001.3,1\n2001.4,2\n2002.1,3\n2002.2,4\n", ("x", "2001-10", 4)),
    "times as numbers": (
        "<DATE>,<TIME>,<CLOSE>\n20010313,90000,1\n20010313,100000,2\n20010314,90000,3\n",
        ("<CLOSE>", "2001-03-13 10:00", 3),
    ),
    "times, no header": (
        "2001.03.13,18:00,1.5\n2001.03.13,19:00,2.5\n",
        ("column 3", "2001-03-13 19:00", 2.5),
    ),
    "a measure called value": (
        "invest,value,firm,year\n1,2,A,2001\n3,4,A,2002\n5,6,B,2001\n7,8,B,2002\n",
        ("invest A|invest B|value A|value B", "2002", 8),
    ),
    "a firm that changes its ticker": (
        "permno,date,ticker,p\n1,2001-01,X,1\n1,2001-02,Y,2\n2,2001-03,Z,3\n2,2001-04,Z,4\n",
        ("1|2", "2001-02", 4),
    ),
    "fiscal years": ("Year,x\n2000-01,1\n2001-02,2\n2002-03,3\n", ("x", "2001", 3)),
    "unnamed years and months": (";;x\n1991;Februar;1\n1991;März;2\n1991;April;3\n", ("x", "1991-03", 3)),
    "the date given twice": (
        "Date,P,Fraction\n1871.11,4,1871.88\n1871.12,5,1871.96\n1872.01,6,1872.04\n",
        ("P", "1871-12", 6),
    ),
    "times between tabs": (
        "Date\tTime\tx\n2023.01.03\t00:00:00\t1\n2023.01.03\t01:00:00\t2\n",
        ("x", "2023-01-03 01:00", 2),
    ),
    "months that start late": ("CDID,x\n2000,1\n2001,2\n2019 JAN,3\n2019 FEB,4\n", ("x", "2019-02", 4)),
    "full-width digits": ("time,x\n２００１．０,1\n2001.25,2\n2001.5,3\n", ("x", "2001-04", 3)),
    "vintages": (
        "date,2001,2002,2003\n2001-01-01,1,2,3\n2001-02-01,4,5,6\n",
        ("2001|2002|2003", "2001-02", 6),
    ),
}


@pytest.mark.parametrize("kind", OTHER_FILES)
def test_other_files_of_these_kinds(kind):
    text, (names, second_date, last) = OTHER_FILES[kind]
    table = bl.read_table(text)
    assert ("|".join(table), table.index[1], table.iloc[-1, -1]) == (names, pd.Timestamp(second_date), last)


def test_series_that_only_look_like_dates_or_codes_stay_series():
    table = bl.read_table("price,volume\n2001.25,9999\n1998.5,8000\n2010.75,12000\n2003.0,9999\n")
    assert table.to_dict("list") == {
        "price": [2001.25, 1998.5, 2010.75, 2003],
        "volume": [9999, 8000, 12000, 9999],
    }


def test_the_other_frequencies_and_files_can_be_chosen():
    path = next(path for path in SHAPES if path.name == "three_frequencies.csv")
    assert "set frequency to 'quarterly' or 'annual'" in bl.read_table(path).attrs["notes"][0]
    quarters, years = (bl.read_table(path, frequency=kind).ZZAB for kind in ("quarterly", "annual"))
    assert (len(quarters), quarters.index[1], quarters.iloc[0]) == (8, pd.Timestamp("2001-04"), 6.3)
    assert years.to_dict() == {pd.Timestamp("2001"): 6.2, pd.Timestamp("2002"): 6.2}
    archive = zipped({"big.csv": "x\n1\n2\n3\n", "small.csv": "y\n4\n5\n"})
    assert [list(bl.read_table(archive, sheet=name)) for name in (None, "small.csv")] == [["x"], ["y"]]
    with pytest.raises(bl.InputError, match="no file 'other'; choose from 'big"):
        bl.read_table(archive, sheet="other")


def far_apart():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 2
    return written(book.save)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            b'<?xml version="1.0"?>\n<!DOCTYPE gretldata SYSTEM "gretldata.dtd">\n<gretldata>',
            "gretl.*Export data",
        ),
        (gzip.compress(b'<?xml version="1.0"?>\n<gretldata version="1.4">'), "gretl.*Export data"),
        (zipped({"data.xml": "<a/>", "data.bin": "1"}), "gretl.*Export data"),
        (b"MATLAB 5.0 MAT-file, Platform" + bytes(200), "MATLAB.*writetable"),
        (gzip.compress(b"RDX3\nX\n\x00\x00\x00\x03"), "R data file.*write.csv"),
        (gzip.compress(b"X\n\x00\x00\x00\x03\x00\x04"), "R data file.*write.csv"),
        (b"<stata_dta><header>", "Stata file is damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged workbook"),
        (far_apart(), "stray cells"),
        (zipped({"a.csv": ""}), "archive is empty"),
        (b"x;y\n" + b"a1;b2\n" * 200 + b"4;2\n", "only 1 of 202 lines"),
        (
            b"date,x,note\n2020-01,1,a\n2020-02,2,a\n2020-02,3,b\n2020-03,4,a\n2020-04,5,a\n",
            "comes again on line 4",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_stays_unread_is_named_with_its_fix(content, message):
    with pytest.raises(bl.InputError, match=message):
        bl.read_table(content)


def test_the_size_limit_applies_to_what_an_archive_unpacks_to():
    text = b"1\n" * (formats.MAX_BYTES // 2 + 1)
    for content in (zipped({"a.csv": text}), gzip.compress(text, 1)):
        with pytest.raises(bl.InputError, match="unpacks to over 50 MB"):
            bl.read_table(content)


def test_one_series_can_be_picked_from_hundreds():
    table = bl.read_table(next(path for path in SHAPES if path.name == "wide_quoted.csv"))
    assert_array_equal(bl.prepare(table, series=["Z137"]), table[["Z137"]])
    with pytest.raises(bl.InputError, match=r"choose from 'Z137', .* and 148 more$"):
        bl.prepare(table, series=["Z137x"])


@pytest.mark.parametrize("slip", ["café", "Café.", "Cafe\u0301"])
def test_labels_that_differ_by_a_slip_stay_apart_with_a_note(slip):
    rows = [f"{name},2001-0{month}-01,{month}" for name in ("Café", "Tea") for month in range(1, 7)]
    rows[5] = rows[5].replace("Café", slip)
    table = bl.read_table("\n".join(["name,date,price", *rows]).encode())
    assert list(table) == ["Café", slip, "Tea"]
    assert f"'Café' and {slip!r} became two series" in " ".join(table.attrs["notes"])


def test_names_may_follow_the_figures_after_an_empty_first_column():
    table = bl.read_table(b",1990,1991,1992,1993,Country\n,1.5,2.5,3,4,Aland\n,5.5,6,7.5,8,Bland\n")
    assert table.to_dict("list") == {"Aland": [1.5, 2.5, 3, 4], "Bland": [5.5, 6, 7.5, 8]}
