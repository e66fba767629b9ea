"""Real data, read from the files that the installed `arch` and `statsmodels` packages carry.

The files are read directly because importing `arch` costs seconds, and a visitor's memory.
"""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from bootlab import _checks

if TYPE_CHECKING:
    import pandas as pd


def _read(package: str, file: str, dates: str | None = None) -> "pd.DataFrame":
    import pandas as pd

    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"the built-in data come with {package}; install it")
    table = pd.read_csv(Path(spec.origin).parent / file)
    if dates is None:
        return table
    return table.set_index(pd.to_datetime(table.pop("Date").astype(str), format=dates))


def _macro() -> "pd.DataFrame":
    import pandas as pd

    table = _read("statsmodels", "datasets/macrodata/macrodata.csv")
    table.index = pd.date_range(f"{table.year[0]}-{3 * table.quarter[0] - 2}", periods=len(table), freq="QS")
    return table


def _us_quarterly() -> "pd.DataFrame":
    table = _macro()
    growth = 400 * table.realgdp.apply(np.log).diff()
    return growth.to_frame("growth").assign(inflation=table.infl, rate=table.tbilrate)


def _us_levels() -> "pd.DataFrame":
    table = _macro().loc["1989-10":]
    return table.realinv.to_frame("investment").assign(prices=table.cpi)


def _french() -> "pd.DataFrame":
    return _read("arch", "data/frenchdata/frenchdata.csv.gz", "%Y%m")


def _us_monthly() -> "pd.DataFrame":
    bonds = _read("arch", "data/default/default.csv.gz", "%m/%d/%Y")
    prices = _read("arch", "data/core_cpi/core-cpi.csv.gz", "%m/%d/%Y").CPILFESL
    spread = (bonds.BAA - bonds.AAA).to_frame("spread")
    return spread.assign(inflation=1200 * np.log(prices).diff(), rate=12 * _french().RF)


def _stocks_daily() -> "pd.DataFrame":
    prices = _read("arch", "data/sp500/sp500.csv.gz", "%m/%d/%Y")["Adj Close"]
    return (100 * np.log(prices).diff()).to_frame("sp500")


DATASETS: dict[str, tuple[Callable[[], "pd.DataFrame"], str]] = {
    "us_quarterly": (
        _us_quarterly,
        "US real GDP growth, CPI inflation and the 3-month T-bill rate, percent a year, 1959-2009. "
        "Source: FRED (St. Louis Fed) and the Bureau of Labor Statistics, through statsmodels.",
    ),
    "us_levels": (
        _us_levels,
        "US real private investment, in billions of 2005 dollars, and the consumer price index, by quarter, "
        "1989-2009. Source: FRED (St. Louis Fed), through statsmodels.",
    ),
    "us_monthly": (
        _us_monthly,
        "Moody's Baa less Aaa bond yield, core CPI inflation and the 1-month T-bill rate, percent a year, "
        "1957-2018. Source: FRED (St. Louis Fed) and Kenneth R. French's data library, through arch.",
    ),
    "stocks_monthly": (
        lambda: _french()["Mkt-RF"].to_frame("market"),
        "US stock market excess return, percent a month, 1926-2018. "
        "Source: Kenneth R. French's data library, through arch.",
    ),
    "stocks_daily": (
        _stocks_daily,
        "S&P 500 log return, percent a day, 1999-2018. Source: Yahoo Finance, through arch.",
    ),
}


def load_data(name: str) -> "pd.DataFrame":
    """A built-in data set: "us_quarterly", "us_levels", "us_monthly", "stocks_monthly" or "stocks_daily".

    Its description and source are in `.attrs["source"]`.

    Returns
    -------
    DataFrame
        A column for each series, indexed by date.
    """
    _checks.choice(name, "the data set", DATASETS)
    load, source = DATASETS[name]
    table = load().dropna().rename_axis("date")
    table.attrs["source"] = source
    return table
