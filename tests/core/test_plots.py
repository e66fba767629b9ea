import io
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab.plots.axis import Axis, as_dates, as_years, plain
from bootlab.plots.chart import Chart, grid_places
from bootlab.plots.figure import as_file
from bootlab.plots.fitting import fitted, placed
from bootlab.plots.style import TRUTH


def curves(axes):
    return [line.get_ydata() for line in axes.lines]


def drawn(axes, values):
    return any(
        np.shape(y) == np.shape(values) and np.allclose(y, values, equal_nan=True) for y in curves(axes)
    )


def edges(band, at):
    return np.r_[band.lower[at], np.nan, band.upper[at]]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].texts]


def test_a_band_plots_as_a_labelled_grid_with_others_and_the_truth(fit):
    block, wild = (
        bl.bootstrap(fit, s, n_resamples=99, rng=1).irf(6).interval(method="hall")
        for s in (bl.MovingBlock(10), bl.Wild())
    )
    truth = bl.designs.bjt("G2").irf(6)
    figure = block.plot({"wild": wild}, truth=truth)
    assert isinstance(figure, Figure)
    assert legend(figure) == ["90% hall interval", "wild", "estimate", "truth"]
    for axes, (response, shock) in zip(figure.axes, np.ndindex(2, 2), strict=True):
        at = (slice(None), response, shock)
        assert axes.get_title("left") == f"y{response + 1} to y{shock + 1} shock"
        assert all(drawn(axes, y) for y in (edges(block, at), edges(wild, at), block.estimate[at], truth[at]))
        low, high = axes.get_ylim()
        assert low <= wild.lower[at].min() and wild.upper[at].max() <= high
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_other_intervals_get_a_row_an_element_and_draws_a_histogram(fit):
    draws = bl.bootstrap(fit, bl.IID(), n_resamples=99, rng=1).sigma
    band = draws.interval()
    (axes,) = band.plot().axes
    assert_allclose(axes.lines[0].get_xdata()[1::3], band.lower.ravel())
    assert axes.get_yticklabels()[-1].get_text() == "row y1, column y1"
    axes = draws.plot().axes[3]
    assert_allclose(
        [line.get_xdata()[0] for line in axes.lines],
        [x[1, 1] for x in (band.estimate, band.lower, band.upper)],
    )
    x, y = axes.patches[0].get_xy().T
    assert np.trapezoid(y[:-1], x[:-1]) == pytest.approx(1)


def test_draws_of_responses_show_some_of_their_paths(fit):
    draws = bl.bootstrap(fit, bl.IID(), n_resamples=99, rng=1).irf(4)
    assert_allclose(draws.plot().axes[2].lines[0].get_ydata()[1:12:3], draws.replicates[0, :-1, 1, 0])


def test_a_garch_fit_a_spectrum_and_an_audit_plot_their_numbers(fit):
    garch = bl.fit_garch(bl.Garch(0.1, 0.8).simulate(500, rng=1))
    series, volatility, _ = garch.plot().axes
    assert drawn(series, garch.returns) and drawn(volatility, garch.volatility)
    spectrum = bl.spectrum(fit.data)
    panels = spectrum.plot().axes
    assert drawn(panels[1], spectrum.cospectrum[:, 0, 1]) and drawn(panels[2], spectrum.coherence[:, 1, 0])
    assert len(bl.periodogram(fit.data).plot().axes) == 4
    audit = bl.audit(fit, horizon=2, schemes={"iid": bl.IID()}, n_trials=10, n_resamples=39, rng=1)
    assert drawn(audit.plot().axes[1], audit.to_frame().groupby("horizon").coverage.mean())
    assert len(audit.plot({"band": audit.band(n_resamples=39, rng=1)}).axes) == 6


@pytest.mark.slow
def test_names_stay_text_in_every_format(quarterly):
    names = ["$\\bad{$", "<b>&", "_a\x1b"]
    band = bl.delta_method(bl.fit_var(quarterly.set_axis(names, axis=1))).irf(3).interval()
    figure = band.plot({"_$x$": band})
    text = "".join(ElementTree.parse(io.BytesIO(as_file(figure, "svg"))).getroot().itertext())
    assert "$\\bad{$ to <b>& shock" in text and "_$x$" in text
    assert as_file(figure, "pdf").startswith(b"%PDF")


def test_what_cannot_be_laid_over_is_refused(fit):
    delta = bl.delta_method(fit)
    band = delta.irf(3).interval()
    for options, message in (
        ({"others": {"longer": delta.irf(4).interval()}}, "'longer' is not an interval of shape"),
        ({"others": [band]}, "must name each interval"),
        ({"truth": np.zeros(3)}, "the truth has shape"),
    ):
        with pytest.raises(bl.InputError, match=message):
            band.plot(**options)


@pytest.mark.parametrize("seed", range(40))
def test_fitted_axes_hold_the_data_snugly_with_plain_ticks(seed):
    rng = np.random.default_rng(seed)
    log, scale = seed % 2 == 1, 10.0 ** rng.integers(-9, 14)
    values = scale * (
        np.exp(rng.normal(size=20) * rng.uniform(0.1, 2)) if log else rng.normal(rng.normal() * 20, size=20)
    )
    chart = Chart("", Axis("x"), Axis("y", log=log))
    chart.line(range(20), values, TRUTH)
    (chart,) = fitted([chart])
    assert [mark.kind for mark in placed(chart)] == ["line"]
    assert np.ptp(chart.y.position(values)) > (0.3 if log else 0.65)
    ticks = chart.y.ticks(5)
    assert len(set(ticks.values())) == len(ticks) >= 2
    assert not any("e" in text or "-" in text for text in ticks.values())


def test_numbers_and_dates_read_as_people_write_them():
    assert [plain(x) for x in (100.0, -0.0, 2000, 25e3, -3e-6, 1.5e9)] == [
        "100",
        "0",
        "2,000",
        "25k",
        "−3×10⁻⁶",
        "1.5bn",
    ]
    dates = np.array(["1959-04-01", "2020-02-29", "2020-09-01"], "datetime64[s]")
    first, second, third = as_years(dates)
    assert (as_dates(as_years(dates)) == dates).all()
    assert list(Axis("", first, third, dated=True).ticks(5).values()) == ["1960", "1980", "2000", "2020"]
    assert list(Axis("", second, third, dated=True).ticks(4).values()) == [
        "2020-03",
        "2020-05",
        "2020-07",
        "2020-09",
    ]


def level_chart(*values, log=False):
    chart = Chart("levels", Axis("x", 0, 1), Axis("y", log=log))
    for value in values:
        chart.level(value, TRUTH.named(f"at {value}"))
    return chart


def arrows(chart):
    return [(mark.text, mark.name) for mark in placed(chart) if mark.kind == "arrow"]


def test_held_axes_mark_what_leaves_them_and_then_refit():
    before = fitted([level_chart(2, 8)])
    (held,) = fitted([level_chart(2, 58)], before, hold=True)
    assert held.y == before[0].y
    assert arrows(held) == [("▲", "at 58: off the axis, reaching 58")]
    assert placed(held)[1].y.tolist() == [58, 58]
    (after,) = fitted([level_chart(2, 58)], [held])
    assert (after.y.high >= 58, arrows(after)) == (True, [])
    assert fitted([level_chart(2, 55)], [after])[0].y == after.y
    assert fitted([level_chart(2, 8)], [after])[0].y == before[0].y


def test_values_that_no_axis_can_hold_are_marked():
    (chart,) = fitted([level_chart(0, 3, np.inf, log=True)])
    assert arrows(chart) == [
        ("▼", "at 0: off the axis, reaching 0"),
        ("▲", "at inf: off the axis, reaching infinity"),
    ]
    chart = Chart("", Axis("t", -1, 1), Axis("count", 0))
    chart.histogram(np.array([0, 0.5, -4, -9]), np.linspace(-1, 1, 5), TRUTH, density=False)
    assert arrows(fitted([chart])[0]) == [("◀", "truth, the furthest of 2: off the axis, reaching −9")]


def test_constant_data_get_room_and_spans_take_their_cells():
    (chart,) = fitted([level_chart(0)])
    assert chart.y.low < chart.y.high
    big = replace(chart, span=(2, 2))
    assert grid_places([chart, chart, big, chart, chart], 4) == [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1)]
