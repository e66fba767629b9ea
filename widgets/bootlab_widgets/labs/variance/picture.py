"""The three sweeps beside the truth, and the error of the blocks."""

from collections.abc import Mapping
from typing import Any

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import DASHED, DOTTED, GREEN, GREY, INK, PURPLE, SKY, TRUTH, Style
from bootlab.schemes.registry import scheme_style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import LENGTH_AXIS, VARIANCE_AXIS, length_handle
from bootlab_widgets.labs.common.design import PERSISTENCES, capped_garch
from bootlab_widgets.labs.variance.experiment import N_TRIALS, SWEPT_PERSISTENCES, Results, Settings
from bootlab_widgets.picture.frame import Frame, rounded

SCHEMES = ("pairwise", "wild", "moving_block", "block_wild")
BLOCK_WILD_NOTE = (
    "The blockwise wild bootstrap scales a whole block at once, so its variance grows in proportion to ℓ."
)
SIZE_AXIS = Axis("T, with ℓ growing as ∛T", 92, 5500, log=True, whole=True)


def picture(results: Results, *, block_wild: bool) -> Frame:
    (garch, n, length), tally = results.chosen, results.tally
    names = SCHEMES if block_wild else SCHEMES[:-1]
    spreads = {name: np.quantile(tally[name], [0.1, 0.5, 0.9], axis=0) for name in names}
    by_length, *others = _sweep_charts(results, spreads)
    trade = _trade_chart(results)

    here, exact = results.sweeps[0].index(results.chosen), bl.theory.true_variance(garch, n)
    facts: dict[str, Any] = {name: spreads[name][1][here] for name in names}
    facts |= {"truth": exact, "limit": bl.theory.true_variance(garch), "found": facts["moving_block"] / exact}
    facts |= {f"{name}_at_most": spreads[name][1][-1] for name in names}  # in the longest sample
    typical = (
        f"in the median sample (shaded: 8 in 10) iid and pairwise say {rounded(facts['pairwise'])}, "
        f"wild {rounded(facts['wild'])} and blocks of {length} say {rounded(facts['moving_block'])}."
    )
    if np.isfinite(exact):
        lengths = np.array([design.length for design in results.sweeps[0]])
        best = lengths[_tied_for_least(tally["moving_block"][:, : len(lengths)] / exact - 1)]
        trade.stripes(best[0] / 1.05, best[-1] * 1.05, Style("least error", GREEN), opacity=0.14)
        facts["best"] = f"{best[0]} to {best[-1]}" if len(best) > 1 else f"about {best[0]}"
        facts |= {"shortest_best": best[0], "longest_best": best[-1]}
        sentence = f"The true T × Var(σ̂²) is {rounded(exact)}; {typical} Blocks of {facts['best']} err least."
    else:
        trade.message = (
            "Without a fourth moment the truth is infinite, so every block length is infinitely biased."
        )
        sentence = f"The true T × Var(σ̂²) is infinite, yet {typical}"
    return Frame(
        [by_length, trade, *others],
        remarks.calm_warning(garch) + sentence,
        _notes(results.settings, garch) + ([BLOCK_WILD_NOTE] if block_wild else []),
        tally.n_trials,
        N_TRIALS,
        columns=2,
        shared_legend=True,
        methods=[_style(name) for name in SCHEMES],
        facts=facts,
    )


def _sweep_charts(results: Results, spreads: Mapping[str, Array]) -> list[Chart]:
    settings, (by_length, _, by_size) = results.settings, results.sweeps
    persistences = sorted({*SWEPT_PERSISTENCES, settings.persistence})
    panels = [
        ("By block length", LENGTH_AXIS, [design.length for design in by_length]),
        ("By persistence", _persistence_axis(settings.persistence), _memory(persistences)),
        ("By sample size", SIZE_AXIS, [design.n for design in by_size]),
    ]
    charts, first = [], 0
    for sweep, (title, axis, x) in zip(results.sweeps, panels):
        chart, part = Chart(title, axis, VARIANCE_AXIS), slice(first, first + len(sweep))
        first += len(sweep)
        chart.line(
            x, [bl.theory.true_variance(garch) for garch, _, _ in sweep], Style("asymptotic", INK, DOTTED, 2)
        )
        chart.line(x, [bl.theory.true_variance(garch, n) for garch, n, _ in sweep], TRUTH)
        for name, (low, median, high) in spreads.items():
            style = _style(name)
            chart.area(x, low[part], high[part], style, opacity=0.16, name=f"{style.label}, 10% to 90%")
            chart.line(x, median[part], style)
        charts.append(chart)
    length_handle(charts[0], results.chosen.length)
    _shade_boundary(charts[1], settings.alpha)
    charts[1].handle(float(_memory(settings.persistence)), "persistence", "Drag to set the persistence")
    charts[2].handle(settings.sample_size, "sample_size", "T: drag to set the sample size")
    return charts


def _trade_chart(results: Results) -> Chart:
    lengths = [design.length for design in results.sweeps[0]]
    chart = Chart("Error of the blocks", LENGTH_AXIS, Axis("share of the truth", 0, percent=True))
    length_handle(chart, results.chosen.length)
    bias, spread, total = (values[: len(lengths)] for values in results.study.relative_errors(results.tally))
    chart.line(lengths, np.abs(bias), Style("bias", PURPLE, DASHED))
    chart.line(lengths, spread, Style("noise", SKY, DASHED))
    chart.line(lengths, total, Style("total error", GREY, width=3.5))
    return chart


def _shade_boundary(chart: Chart, alpha: float) -> None:
    grid = np.linspace(0, 0.995, 200)
    beyond = [each for each in grid if bl.theory.fourth_moment_margin(capped_garch(each, alpha)) <= 0]
    if beyond:
        chart.stripes(
            _memory(beyond[0]), chart.x.high, Style("no fourth moment", GREY), opacity=0.22, guide=True
        )


def _notes(settings: Settings, garch: bl.Garch) -> list[str]:
    notes = remarks.length_notes(settings.block_length, settings.sample_size)
    notes += remarks.garch_notes(garch, settings.alpha)
    if settings.multiplier == "rademacher":
        notes.append(
            "Signs leave every square unchanged, so the wild variance is exactly zero. "
            "A log axis has no zero, so an arrow points down to it."
        )
    if case := remarks.matching_case(garch):
        printed = remarks.published_row("bjt_table1", case=case) or {}
        ours = (
            bl.theory.true_variance(garch),
            bl.theory.wild_variance(garch),
            bl.theory.pairwise_variance(garch),
        )
        notes.append(
            f"Case {case} of Brüggemann, Jentsch and Trenkler. "
            "Their limits of T × Var(σ̂²) for the truth, normal wild and pairwise: "
            f"{printed['v22']}, {printed['v22_wild']}, {printed['v22_pairwise']}. "
            f"Ours: {', '.join(f'{v:.3f}' for v in ours)}."
        )
    return notes


def _memory(persistence: Any) -> Any:
    """1 / (1 − persistence), which spreads out the values near one."""
    return 1 / (1 - np.asarray(persistence))


def _style(name: str) -> Style:
    return scheme_style("iid").named("iid, pairwise") if name == "pairwise" else scheme_style(name)


def _tied_for_least(errors: Array) -> Any:
    """Of (samples, lengths) errors, those with a mean square within noise, or a tenth, of the least."""
    squares = errors**2
    least = squares[:, squares.mean(axis=0).argmin(), None]
    noise = 2 * (squares - least).std(axis=0) / np.sqrt(len(squares))
    return (squares - least).mean(axis=0) <= np.maximum(noise, 0.1 * least.mean())


def _persistence_axis(current: float) -> Axis:
    def named(persistences: Any) -> dict[float, str]:
        return {float(_memory(each)): f"{each:g}" for each in persistences}

    readings = named([*PERSISTENCES, current])
    return Axis(
        "persistence α + β",
        0.85,
        240,
        log=True,
        labels=named([0, 0.8, 0.9, 0.95, 0.98, 0.995]),
        readings=readings,
    )
