import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bootlab as bl


def table(name, start, n, frequency):
    return pd.DataFrame(
        {name: np.arange(1.0, n + 1) ** 2}, index=pd.date_range(start, periods=n, freq=frequency)
    )


def test_files_join_on_their_months_and_the_ends_are_trimmed():
    tables = [table("a", "2000-01", 12, "MS"), table("a", "2000-03", 12, "ME")]
    data = bl.prepare(tables, transforms={"a": "logdiff", "a (2)": "diff"})
    assert (data.index[0], len(data)) == (pd.Timestamp("2000-04"), 9)
    assert_allclose(data.iloc[0], [np.log(16 / 9), 3])
    assert "Trimmed 4 rows" in data.attrs["notes"][0]


def test_series_are_chosen_ordered_and_cut(quarterly):
    data = bl.prepare(
        quarterly, series=["rate", "growth"], transforms={"rate": "log"}, start="1984", end="2007Q2"
    )
    assert (list(data), len(data)) == (["rate", "growth"], 94)
    assert_allclose(data.rate, np.log(quarterly.rate["1984":"2007-06"]))


def test_holidays_are_dropped_with_a_note_and_other_gaps_are_named():
    daily = table("x", "2021-01-04", 40, "B")
    daily.iloc[7] = np.nan
    data = bl.prepare(daily.drop(daily.index[20]), transforms="diff")
    assert len(data) == 37
    assert "2 weekdays without data, taken as market holidays" in data.attrs["notes"][0]
    daily.iloc[10:18] = np.nan
    with pytest.raises(bl.InputError, match="between 2021-01-15 and 2021-01-28"):
        bl.prepare(daily)
    assert "Closed up the gaps between 2021-01-15" in bl.prepare(daily, gaps="bridge").attrs["notes"][-1]


MONTHLY = table("x", "2000-01", 12, "MS")


@pytest.mark.parametrize(
    ("tables", "options", "message"),
    [
        (MONTHLY.drop(MONTHLY.index[4]), {}, "between 2000-04-01 and 2000-06-01"),
        (MONTHLY.reset_index(drop=True).replace(25, np.nan), {}, "between row 4 and row 6"),
        ([MONTHLY, table("y", "2000-01", 9, "QS")], {}, "monthly and quarterly"),
        ([MONTHLY, MONTHLY.reset_index(drop=True)], {}, "one has none"),
        (MONTHLY - 1, {"transforms": "log"}, "is 0 at 2000-01-01, so it has no log"),
        (MONTHLY, {"series": ["y"]}, "no series 'y'"),
        (MONTHLY, {"start": "soon"}, "cannot read the period"),
        (MONTHLY, {"start": "2030"}, "under 3 complete rows"),
    ],
)
def test_bad_samples_are_refused(tables, options, message):
    with pytest.raises(bl.InputError, match=message):
        bl.prepare(tables, **options)


@pytest.mark.parametrize(("how", "second_quarter"), [("mean", 29 / 3), ("last", 16), ("sum", 29)])
def test_frequencies_join_at_the_coarser_and_part_periods_are_missing(how, second_quarter):
    tables = [table("m", "2000-03", 12, "ME"), table("q", "2000-01", 6, "QS")]
    joined = bl.join_tables(tables, aggregate=how)
    assert joined.m["2000-04-01"] == pytest.approx(second_quarter)
    assert joined.m.isna().tolist() == [True, False, False, False, True, True]
    assert joined.attrs["notes"][0].startswith(f"Made 'm' quarterly by the {how}")
    in_one_table = pd.concat([table("m", "2000-03", 12, "MS"), tables[1]], axis=1, sort=True)
    assert_allclose(bl.prepare(in_one_table, aggregate={"m": how}), joined.dropna())
    with pytest.raises(bl.InputError, match="monthly and quarterly; set aggregate"):
        bl.prepare(in_one_table)


def test_days_become_months_before_they_are_transformed():
    prices, months = table("price", "2021-01-20", 120, "B"), table("m", "2021-01", 9, "MS")
    data = bl.prepare([prices, months], aggregate="last", transforms={"price": "logdiff"})
    assert list(data.index.month) == [3, 4, 5, 6]
    assert data.price.iloc[0] == pytest.approx(
        np.log(prices.price["2021-03-31"] / prices.price["2021-02-26"])
    )
    assert len(bl.prepare([prices, months], series=["price"])) == 120
