"""Pointing, clicking, dragging and zooming, each checked against the core's own numbers."""

import numpy as np
import pytest
from playwright.sync_api import expect

import bootlab as bl
from harness import click, handle, visiting, wait_done, wait_until
from pictures import curves, drag, drag_handle, draws, panel, pixel, readout, sentence, spot, ticks

G2 = bl.Garch(0.05, 0.9)


def figure(value):
    return f"{value:.3g}".replace("-", "−")


def point_at(page, place, lines):
    """Point until the tooltip has these lines: a figure may still be settling into its size."""

    def shown():
        page.mouse.move(*place())
        return page.locator(".bl-tip:visible > div").all_inner_texts()

    wait_until(lambda: shown() == lines, why=shown)


def test_pointing_names_a_line_a_band_and_a_dot_and_lifts_it(browser, server):
    found = bl.theory.bootstrap_variances(G2.simulate(500, rng=2), [5, 25])["moving_block"]
    fit = bl.fit_var(bl.designs.bjt(G2).simulate(502, rng=2), lags=2)
    band = bl.bootstrap(fit, bl.Wild(), n_resamples=99, rng=2).irf(12).interval(method="hall")
    with visiting(browser, server.url + '?show=["wild"]') as page:
        variance, bands = panel(page, "1. How sure"), panel(page, "3. Impulse")
        assert draws(panel(page, "The shocks"), G2.simulate(500, rng=2))
        for length, value in zip((5, 25), found):
            lines = ["moving block", f"block length ℓ: {length}", f"uncertainty: {figure(value)}"]
            point_at(page, lambda: spot(variance, length, value, "xy"), lines)  # noqa: B023
        low, high = band.lower[9, 1, 1], band.upper[9, 1, 1]
        point_at(
            page,
            lambda: spot(bands, 9, high),
            ["wild", "horizon: 9", f"y₂ to shock 2: {figure(low)} to {figure(high)}"],
        )
        # Found and read in one step, since every redraw replaces the lifted copy.
        on_top = "all => all.map(e => [e === e.parentNode?.lastChild, getComputedStyle(e).stroke])"
        wait_until(lambda: bands.locator(".bl-lifted").evaluate_all(on_top) == [[True, "rgb(230, 159, 0)"]])
        page.mouse.move(5, 5)
        expect(page.locator(".bl-tip:visible, .bl-lifted")).to_have_count(0)

        panel(page, "The shocks").get_by_role("img").press("ArrowRight")
        page.keyboard.press("ArrowRight")
        expect(page.locator(".bl-tip > div").nth(1)).to_have_text("2")


def test_a_legend_hides_a_line_and_offers_the_other_methods(browser, server):
    with visiting(browser, server.lab("4_impulse_responses.ipynb")) as page:
        chart, truth = panel(page, "y₂ to shock 2"), bl.designs.bjt(G2).irf(10)[:, 0, 0]
        first = panel(page, "y₁ to shock 1")
        assert draws(first, truth)
        page.get_by_role("button", name="truth").press("Enter")
        wait_until(lambda: not draws(first, truth))
        expect(page.get_by_role("button", name="truth", pressed=False)).to_be_focused()
        page.keyboard.press("Enter")
        wait_until(lambda: draws(first, truth))

        assert "delta" not in sentence(page) and curves(chart)
        click(page, "delta method")
        band = bl.delta_method(bl.fit_var(bl.designs.bjt(G2).simulate(502, rng=1), lags=2)).irf(10).interval()
        wait_until(lambda: draws(first, np.r_[band.lower[:, 0, 0], band.upper[:, 0, 0]]))
        expect(page.locator(".bl-sentence")).to_contain_text("delta method")


def test_a_panel_is_enlarged_and_zoomed(browser, server):
    with visiting(browser, server.lab("1_resampling.ipynb")) as page:
        chart = panel(page, "Autocorrelation")
        chart.get_by_role("button", name="Enlarge").click()
        whole = page.locator(".bl-charts").bounding_box()
        wait_until(lambda: pixel(chart, "x", 20) - pixel(chart, "x", 0) > 0.85 * whole["width"])
        expect(panel(page, "The series")).to_be_hidden()

        page.mouse.move(*spot(chart, 5, 0.1))
        page.mouse.wheel(0, -1000)  # by a factor of e, about the pointer
        wait_until(lambda: list(ticks(chart, "x").values()) == [str(lag) for lag in range(4, 11)])
        drag(page, spot(chart, 9, 0.1), spot(chart, 7, 0.1))
        wait_until(lambda: list(ticks(chart, "x")) == list(range(6, 13)))
        assert (
            page.locator(".bqplot button:visible").count() == 0
        )  # bqplot's toolbar would save a broken picture
        chart.get_by_role("button", name="Undo the zoom").click()
        wait_until(lambda: (min(ticks(chart, "x")), max(ticks(chart, "x"))) == (0, 20))

        chart.get_by_role("button", name="Zoom in").press("Enter")
        wait_until(lambda: (min(ticks(chart, "x")), max(ticks(chart, "x"))) == (4, 16))
        chart.get_by_role("img").press("Shift+ArrowRight")
        wait_until(lambda: max(ticks(chart, "x")) == 18)
        page.keyboard.press("Escape")
        expect(panel(page, "The series")).to_be_visible()
        wait_until(lambda: max(ticks(chart, "x")) == 20)


def test_dragging_the_marker_sets_the_block_length(browser, server):
    with visiting(browser, server.lab("3_variance.ipynb")) as page:
        wait_done(page)
        chart = panel(page, "Error of the blocks")
        drag_handle(page, lambda: spot(chart, 25, 0.05, "x"), lambda: spot(chart, 5.2, 0.05, "x"))
        expect(readout(page, "block_length")).to_have_text("5")
        expect(page.locator(".bl-sentence")).to_contain_text("blocks of 5 say")


def test_axes_hold_during_a_drag_and_refit_when_it_ends(browser, server):
    with visiting(browser, server.url) as page:
        chart = panel(page, "1. How sure")
        before, box = ticks(chart, "y"), handle(page, "persistence").bounding_box()
        page.mouse.move(box["x"] + 8, box["y"] + 8)
        page.mouse.down()
        page.mouse.move(box["x"] + 150, box["y"] + 8, steps=5)
        truth = bl.theory.true_variance(bl.Garch(0.05, 0.945), 500)
        wait_until(lambda: draws(chart, [truth, truth]))
        page.wait_for_timeout(1200)
        assert ticks(chart, "y") == before and max(before) < truth
        expect(chart.locator(".label", has_text="▲")).to_have_count(2)
        page.mouse.up()
        expect(chart.locator(".label", has_text="▲")).to_have_count(0)
        plot = chart.locator(".plotarea_events").bounding_box()
        wait_until(lambda: plot["y"] < pixel(chart, "y", truth, log=True) < plot["y"] + plot["height"] / 2)


def test_dragging_a_shocks_axis_turns_the_angle(browser, server):
    def on_axis(degrees, radius):
        return lambda: spot(chart, radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees)))

    with visiting(browser, server.lab("6_identification.ipynb")) as page:
        chart = panel(page, "Whitened residuals")
        drag_handle(page, on_axis(20, 5), on_axis(-29, 5))
        expect(readout(page, "angle")).to_have_text("−29°")
        expect(page.locator(".bl-sentence")).to_contain_text("At −29° the log-likelihood is 0.0 below")
        drag_handle(page, on_axis(-29 - 90, 4), on_axis(10 - 90, 3.5))
        expect(readout(page, "angle")).to_have_text("10°")


def test_clicking_an_interval_shows_the_sample_that_made_it(browser, server):
    study = bl.CoverageStudy(
        bl.VarProcess([0.0], volatility=bl.Garch(0.9, 0)),
        120,
        {0: bl.Method()},
        bl.Target("coefs"),
        record=True,
    )
    estimates = bl.run_study(study, 8, rng=1)[0, "bounds"][:, 1].ravel()
    sample = study.sample(6, rng=1)
    assert bl.fit_var(sample).coefs.item() == pytest.approx(estimates[6])
    with visiting(browser, server.lab("2_ar_slope.ipynb")) as page:
        stack = panel(page, "90% intervals")
        wait_until(lambda: any(60 in curve for curve in curves(stack)))
        page.mouse.click(*spot(stack, estimates[6], 7))
        wait_until(lambda: draws(panel(page, "Sample 7"), sample.ravel()))
        page.mouse.move(5, 5)
        stack.get_by_role("img").press("ArrowRight")
        page.keyboard.press("PageUp")
        number = page.locator(".bl-tip > div").last.inner_text().removeprefix("sample: ")
        page.keyboard.press("Enter")
        wait_until(
            lambda: draws(panel(page, f"Sample {number}"), study.sample(int(number) - 1, rng=1).ravel())
        )


def test_clicking_the_histogram_shows_that_resample_and_one_more_carries_its_blocks(browser, server):
    series = bl.Garch(0.15, 0.75).simulate(400, rng=2)
    resamples, dates = (
        bl.resample(x, bl.MovingBlock(30), n_resamples=61, rng=2)[:, :, 0]
        for x in (series - series.mean(), np.arange(400))
    )
    errors = (resamples[:60] ** 2).mean(axis=1) - series.var()
    with visiting(browser, server.lab("1_resampling.ipynb")) as page:
        page.mouse.click(*spot(panel(page, "Variance of 60"), errors.max(), 0.5))
        wait_until(lambda: draws(panel(page, f"Resample {errors.argmax() + 1}"), resamples[errors.argmax()]))

        # Stop the show as it starts, and wind it to the end of each flight.
        landings = """() => new Promise(done => new MutationObserver((_, observer) => {
            const blocks = [...document.querySelectorAll('.bl-block')];
            if (!blocks.length) return;
            observer.disconnect();
            done(blocks.map(block => {
                const [flight] = block.getAnimations(), { delay, duration } = flight.effect.getTiming();
                return [delay, delay + duration - 0.01].map(time => {
                    flight.currentTime = time;
                    const { x, y } = block.querySelector('rect').getBoundingClientRect();
                    return [x, y];
                });
            }));
        }).observe(document.body, { childList: true, subtree: true }))"""
        page.evaluate(f"window.landings = ({landings})(), null")
        click(page, "+1")
        flights = np.array(page.evaluate("window.landings"))
        source, target = panel(page, "The series"), panel(page, "The latest resample")
        assert draws(target, resamples[60])
        np.testing.assert_allclose(
            flights[:, 0, 0], [pixel(source, "x", x) for x in dates[60, ::30]], atol=1.5
        )
        np.testing.assert_allclose(
            flights[:, 1, 0], [pixel(target, "x", x) for x in range(0, 400, 30)], atol=1.5
        )
        np.testing.assert_allclose(
            flights[:, 1, 1], target.locator(".plotarea_events").bounding_box()["y"], atol=1.5
        )
        expect(page.locator(".bl-carry")).to_have_count(0)


def test_brushing_a_series_chooses_the_period(browser, server, quarterly):
    with visiting(browser, server.lab("8_your_data.ipynb")) as page:
        page.get_by_role("button", name="More settings").click()
        chart = page.locator(".bl-chart").nth(4)
        for first, last, start, end in (
            (1983.9, 2000.1, "1984-01", "2000-01"),
            (1969.9, 1990.1, "1970-01", "1990-01"),
        ):
            chart.locator(".overlay").wait_for()
            drag(page, spot(chart, first, 0), spot(chart, last, 0))
            expect(page.get_by_label("From", exact=True)).to_have_value(start)
            expect(page.get_by_label("To", exact=True)).to_have_value(end)
            wait_until(lambda: draws(chart, quarterly.inflation[start:end]))  # noqa: B023
        assert draws(chart, quarterly.inflation)


def test_names_stay_text_in_tooltips_and_titles(browser, server, quarterly, tmp_path):
    hostile = "<img src=x onerror=alert(1)>"
    quarterly.set_axis([hostile, '"><b>', "$x$"], axis=1).to_csv(tmp_path / "names.csv")
    with visiting(browser, server.lab("8_your_data.ipynb")) as page:
        page.get_by_label("Upload files").set_input_files(tmp_path / "names.csv")
        chart = page.locator(".bl-chart").nth(3)
        expect(chart.locator("figcaption b")).to_have_text(hostile)
        lines = [hostile, "date: 1978-04-01", f"value: {figure(quarterly.growth.max())}"]
        point_at(page, lambda: spot(chart, 1978.25, quarterly.growth.max()), lines)
        assert page.locator(".bl-lab img, .bl-lab mjx-container, figcaption b b").count() == 0
