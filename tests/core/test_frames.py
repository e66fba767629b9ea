"""Data frames as people hold them, at every entry point."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bootlab as bl
import surface
from bootlab.plots.axis import as_years

pytestmark = pytest.mark.filterwarnings("error::bootlab.DataWarning", "ignore::bootlab.EstimationWarning")

FEW = {"n_resamples": 19, "rng": 1}
ENTRY_POINTS = {
    "fit_var": lambda data: bl.fit_var(data, 2).coefs,
    "lag_criteria": bl.lag_criteria,
    "fit_garch": lambda data: bl.fit_garch(data.growth).params,
    "prepare": lambda data: bl.prepare(data, transforms="diff", gaps="bridge"),
    "join_tables": lambda data: bl.join_tables([data]),
    "arch_test": lambda data: bl.arch_test(data, 1, **FEW).statistic,
    "resample": lambda data: bl.resample(data, bl.MovingBlock(5), **FEW),
    "bootstrap_statistic": lambda data: bl.bootstrap_statistic(data, "mean", bl.Sieve(), **FEW).replicates,
    "autocorrelation": bl.autocorrelation,
    "periodogram": lambda data: bl.periodogram(data).matrix,
    "spectrum": lambda data: bl.spectrum(data).matrix,
    "yule_walker": lambda data: bl.yule_walker(data).coefs,
    "Hybrid.fit": lambda data: bl.Hybrid().fit(data).spectrum,
    "Markov.fit": lambda data: bl.Markov().fit(data).values,
}


@pytest.mark.parametrize("name", ENTRY_POINTS)
def test_every_entry_point_orders_dates_refuses_repeats_and_names_gaps(name, quarterly):
    work = ENTRY_POINTS[name]
    with pytest.warns(bl.DataWarning, match="newest first"):
        assert_array_equal(work(quarterly[::-1]), work(quarterly))
    with pytest.raises(bl.InputError, match="1960-01-01 comes more than once"):
        work(pd.concat([quarterly, quarterly[3:4]]))
    if name not in ("prepare", "join_tables"):
        with pytest.warns(bl.DataWarning, match="between 1979-10-01 and 1981-01-01"):
            work(quarterly.drop(quarterly.loc["1980"].index))


def as_polars(table):
    return pl.DataFrame({"date": table.index.date.tolist(), **table.to_dict("list")})


HOLDERS = {
    "periods": lambda table: table.to_period("Q"),
    "quarter ends": lambda table: table.set_axis(table.index + pd.offsets.QuarterEnd()),
    "time zone": lambda table: table.tz_localize("Asia/Tokyo"),
    "date column": lambda table: table.reset_index(),
    "period column": lambda table: table.to_period("Q").reset_index(),
    "text column": lambda table: table.reset_index().astype({"date": str}),
    "text index": lambda table: table.set_axis(table.index.to_period("Q").astype(str)),
    "date objects": lambda table: table.set_axis(table.index.date),
    "numbers called date": lambda table: table.assign(
        date=table.index.strftime("%Y%m").astype(int)
    ).reset_index(drop=True),
    "year and quarter": lambda table: table.set_index([table.index.year, table.index.quarter]).rename_axis(
        ["year", "quarter"]
    ),
    "polars": as_polars,
    "lazy polars": lambda table: as_polars(table).lazy(),
}


@pytest.mark.parametrize("holder", HOLDERS)
def test_dates_are_found_wherever_a_frame_keeps_them(holder, quarterly):
    expected = bl.fit_var(quarterly, 2, dummies=["1980Q2"], seasonal=True)
    with pytest.warns(bl.DataWarning, match="newest first"):
        fit = bl.fit_var(HOLDERS[holder](quarterly[::-1]), 2, dummies=["1980Q2"], seasonal=True)
    assert (fit.names, fit.term_names) == (expected.names, expected.term_names)
    assert_array_equal(fit.residuals, expected.residuals)
    assert fit.to_frame().index[0].year == 1959
    prepared = bl.prepare(HOLDERS[holder](quarterly), transforms="diff", start="1984", end="1990Q2")
    assert_array_equal(prepared, quarterly["1984":"1990-06"].diff()[1:])


def test_undated_polars_and_a_slice_of_rows_work(quarterly):
    series = pl.Series("growth", quarterly.growth.to_numpy())
    assert bl.fit_garch(series).name == "growth"
    assert_array_equal(bl.fit_garch(series).params, bl.fit_garch(quarterly.growth).params)
    with pytest.raises(bl.InputError, match="'growth' has a missing value"):
        bl.fit_var(pl.DataFrame({"growth": [1.0, None, 2.0, 4.0]}))
    numbered_like_years = quarterly.set_axis(range(1800, 1800 + len(quarterly)))[::-1]
    assert bl.fit_var(numbered_like_years).dates is None


def test_holidays_and_bridged_gaps_give_no_warning(quarterly):
    returns = bl.load_data("stocks_daily")  # with the closures of 2001 and 2012
    assert len(bl.fit_var(returns).dates) == len(returns) - 1
    sunday_to_thursday = returns.set_axis(returns.index - pd.Timedelta(1, "D"))
    assert bl.fit_var(sunday_to_thursday).dates[0].year == 1999
    assert bl.fit_var(bl.prepare(quarterly.drop(quarterly.index[9]), gaps="bridge")).lags == 1


def test_dates_reach_the_tables_and_plots_of_residuals_shocks_and_volatility():
    data = bl.load_data("us_monthly")
    fit = bl.fit_var(data, 6)
    svar, garch = bl.identify_garch(fit), bl.fit_garch(data.rate.diff().dropna())
    assert_array_equal(fit.to_frame().loc["1980-05-01"], fit.residuals[data.index.get_loc("1980-05-01") - 6])
    assert_array_equal(svar.to_frame()["rate volatility"], svar.volatility[:, 2])
    assert garch.to_frame().volatility.idxmax().year == 1980
    for result, first in ((fit, 6), (svar, 6), (garch, 1)):
        assert_array_equal(result.to_frame().index, data.index[first:])
        line = result.plot().axes[0].lines[-1].get_xdata()
        assert_allclose([line[0], line[-1]], as_years(data.index[[first, -1]]))


def test_every_result_can_be_pickled(quarterly):
    fit = bl.fit_var(quarterly, 1, dummies=["1980Q2"])
    boot = bl.bootstrap(fit, bl.MovingBlock(10), **FEW)
    results = {"bands": bl.bands(fit, **FEW), "irf": boot.irf(2), "sigma": boot.sigma, "coefs": boot.coefs}
    results |= {"boot": boot, "delta": bl.delta_method(fit).irf(2), **surface.results()}
    copies = pickle.loads(pickle.dumps(results))
    assert {name: type(copy) for name, copy in copies.items()} == {n: type(r) for n, r in results.items()}
    for name in ("irf", "sigma", "coefs"):
        assert_array_equal(copies[name].t_statistics, results[name].t_statistics)
    assert repr(copies["audit()"]) == repr(results["audit()"])


def test_prices_passed_as_returns_get_a_warning():
    returns = bl.load_data("stocks_daily").sp500[:300]
    for prices in (returns.cumsum(), np.exp(returns.cumsum() / 100)):
        with pytest.warns(bl.DataWarning, match="use returns"):
            bl.fit_garch(prices)
    assert bl.fit_garch(returns).converged
