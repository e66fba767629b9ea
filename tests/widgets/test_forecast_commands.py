"""`bootlab forecast`, and local projections laid over a band by `bootlab irf` and in "Your data"."""

import shlex
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab_widgets import YourDataLab
from bootlab_widgets.cli import main

QUICK, SAME = "--horizon 4 --resamples 99", {"horizon": 4, "n_resamples": 99, "rng": 1}
pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return main(shlex.split(f"{line} {QUICK}"))


def test_returns_get_a_garch_with_its_value_at_risk_and_a_fan(capsys):
    assert run("forecast stocks_daily --start 2015 --tail 0.05 --csv out.csv --plot fan.svg --describe") == 0
    ahead = bl.forecast(bl.fit_garch(bl.load_data("stocks_daily")["2015":]), **SAME)
    table, said = pd.read_csv("out.csv"), capsys.readouterr().out
    assert_allclose(table.lower, ahead.interval().lower)
    assert_allclose(table.volatility_upper, ahead.volatility.interval().upper)
    assert_allclose(table.value_at_risk_lower, ahead.value_at_risk(0.05).interval().lower)
    assert "5% loss" in said and "2019-01-02" in said and "Pascual" in said
    assert "Its volatility" in Path("fan.svg").read_text("utf-8")


@pytest.mark.parametrize("series", [["growth", "inflation"], ["rate"]])
def test_several_series_or_a_persistent_one_get_a_var(capsys, quarterly, series):
    assert run(f"forecast us_quarterly --series {' '.join(series)} --levels 0.68 0.9 --csv out.csv") == 0
    ahead = bl.forecast(bl.fit_var(quarterly[series], "aic"), **SAME)
    assert_allclose(pd.read_csv("out.csv").upper, ahead.to_frame((0.68, 0.9)).upper)
    assert "2009Q4" in capsys.readouterr().out


def test_regressors_need_their_next_values(capsys, quarterly):
    line = "forecast us_quarterly --series growth --exog rate --lags 1"
    assert run(line) != 0 and "--ahead" in capsys.readouterr().err
    Path("next.csv").write_text("rate\n1.5\n2.5\n2.0\n3.5\n")
    assert run(f"{line} --ahead next.csv --csv out.csv") == 0
    ahead = bl.forecast(bl.fit_var(quarterly.growth, 1, exog=quarterly.rate), exog=[1.5, 2.5, 2, 3.5], **SAME)
    assert_allclose(pd.read_csv("out.csv").estimate, ahead.point[:, 0])
    assert run("forecast us_quarterly --model garch") != 0 and "--series" in capsys.readouterr().err


def test_irf_lays_projections_over_the_band_for_the_same_shock(quarterly):
    assert (
        run(
            "irf us_quarterly --lags 4 --projections --shocks rate --shock-size -0.25 --csv out.csv --plot "
            "out.svg"
        )
        == 0
    )
    table = pd.read_csv("out.csv").groupby("scheme", sort=False).lower.apply(list)
    expected = -0.25 * bl.local_projections(bl.fit_var(quarterly, 4), **SAME).select(shocks="rate")
    assert_allclose(table.iloc[1], expected.lower.ravel())
    assert table.index[0] == "recommended" and "local projections" in Path("out.svg").read_text("utf-8")


def test_in_your_data_one_click_shows_them_and_every_band_is_then_for_unit_shocks():
    lab = YourDataLab(lags=11, horizon=4).finish()
    assert ">Show projections</button>" in lab._picture.cautions.value
    lab._picture._receive({"action": "cure", "key": "Show projections"})
    frame = lab.finish()._frame
    ours, theirs = frame.result.bands["projections"], frame.result.bands["recommended"]
    assert_allclose(ours.estimate[0], theirs.estimate[0], atol=1e-9)
    assert "Montiel Olea" in lab.files()["methods.txt"]
    assert YourDataLab.from_link(lab.link()).schemes == lab.schemes
    reach = "Local projections hold up to about horizon 5."
    assert reach in lab._picture.cautions.value
    lab._picture._receive({"action": "cure", "key": "Allow for a unit root"})
    assert reach in lab.finish()._frame.notes
