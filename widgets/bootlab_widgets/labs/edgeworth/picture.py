"""The distribution of t, coverage at each level, and how its error shrinks."""

from typing import Any

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.style import DOTTED, EDGEWORTH, GREY, INK, NORMAL, PINK, Style
from bootlab.schemes.registry import scheme_style
from bootlab.studies.tally import Tally
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.charts import LEVELS, nominal_chart
from bootlab_widgets.labs.edgeworth import conditions
from bootlab_widgets.labs.edgeworth.experiment import SWEPT_SIZES, Results, Settings
from bootlab_widgets.picture.frame import Frame, Share, percent

ESTIMATES = {"mean": "the mean", "variance": "the variance", "qmle": "α"}
KINDS = {"symmetric": "Symmetric", "equal_tailed": "Equal-tailed", "one_sided": "One-sided"}
SCHEMES = {"mean": "iid", "variance": "moving_block", "qmle": "likelihood_block"}
NORMAL_POINT = 1.645
X = np.linspace(-6, 6, 97)


def picture(results: Results, *, interval: str) -> Frame:
    settings, shape = results.settings, results.tallies["t"]
    boot, t = scheme_style(SCHEMES[settings.statistic]).named("bootstrap-t"), shape["t"]
    expansion = _expansion(settings, t)
    facts: dict[str, Any] = {
        "normal": Share(*bl.studies.t_coverage(shape, 0.9, kind=interval, method="normal")),
        "above": np.mean(t > NORMAL_POINT),
        "below": np.mean(t < -NORMAL_POINT),
    }
    sentence = "" if settings.statistic == "mean" else remarks.calm_warning(settings.garch)
    sentence += (
        f"A “90%” {KINDS[interval].lower()} normal interval "
        f"for {ESTIMATES[settings.statistic]} covers {facts['normal']}"
    )
    if expansion is not None and not expansion.breaks_down:
        facts["predicted"] = float(expansion.coverage(0.9, one_sided=interval == "one_sided"))
        sentence += f"; the expansion predicts {percent(facts['predicted'])}"
    elif expansion is not None:
        sentence += "; the expansion breaks down here"
    if results.resampled is not None:
        facts["bootstrap"] = Share(*bl.studies.t_coverage(results.resampled, 0.9, kind=interval))
        sentence += f". The bootstrap-t covers {facts['bootstrap']}"
    notes = _conditions(settings, interval)
    if settings.statistic == "mean":
        facts |= {f"error_at_{n}": _predicted_error(settings, n, interval) for n in (10, 40, 160)}
    if settings.statistic == "qmle":
        facts["boundary"] = shape["boundary"].mean()
        sentence += (
            f". Of the estimates, {percent(facts['boundary'])} lie on a boundary, where t is far from normal"
        )
        notes = [*_published(settings, shape, results.resampled), *notes]
    charts = [
        _shape_chart(t, results.one_bootstrap, expansion, boot),
        _coverage_chart(results, interval, expansion, boot),
        _rates_chart(results, interval, boot),
    ]
    done = sum(tally.n_trials for tally in results.tallies.values())
    return Frame(charts, sentence + ".", notes, done, results.total, facts=facts)


def _exact(settings: Settings, n: int) -> bl.theory.Edgeworth:
    innovations = settings.garch.innovations
    return bl.theory.Edgeworth.of_mean(n, innovations.skewness, innovations.kurtosis - 3)


def _predicted_error(settings: Settings, n: int, interval: str) -> float:
    return float(abs(_exact(settings, n).coverage(0.9, one_sided=interval == "one_sided") - 0.9))


def _expansion(settings: Settings, t: Array) -> bl.theory.Edgeworth | None:
    if settings.statistic == "mean":
        return _exact(settings, settings.sample_size)
    return bl.theory.Edgeworth.of_sample(t) if np.isfinite(t).sum() >= 8 else None


def _shape_chart(t: Array, one_bootstrap: Array, expansion: bl.theory.Edgeworth | None, boot: Style) -> Chart:
    chart = Chart("The distribution of t", Axis("t", -6, 6), Axis("density"), folded=["one term"])
    chart.histogram(t, X[::2] if len(t) > 300 else X[::4], Style("simulated", INK))
    chart.line(X, bl.theory.Edgeworth.of_cumulants(0, 1, 0, 0).pdf(X), NORMAL.named("normal"))
    chart.density(one_bootstrap, boot.named("one sample's bootstrap"))
    is_drawn = expansion is not None and not expansion.breaks_down
    # Without their curves they stay in the legend, whose height would otherwise shake all three panels.
    for terms, style in ((1, Style("one term", PINK, DOTTED)), (2, EDGEWORTH.named("two terms"))):
        chart.line(X, expansion.pdf(X, terms=terms) if expansion and is_drawn else np.nan * X, style)
    if expansion is not None and not is_drawn:
        chart.message = (
            "The expansion breaks down, and is not drawn: extreme values of t send its “density” far below 0."
        )
    return chart


def _coverage_chart(results: Results, kind: str, expansion: bl.theory.Edgeworth | None, boot: Style) -> Chart:
    chart = nominal_chart(f"{KINDS[kind]} coverage")
    chart.estimate(
        LEVELS, *bl.studies.t_coverage(results.tallies["t"], LEVELS, kind=kind, method="normal"), NORMAL
    )
    if expansion is not None and not expansion.breaks_down:
        chart.line(LEVELS, expansion.coverage(LEVELS, one_sided=kind == "one_sided"), EDGEWORTH)
    if results.resampled is not None:
        chart.estimate(LEVELS, *bl.studies.t_coverage(results.resampled, LEVELS, kind=kind), boot)
    return chart


def _rates_chart(results: Results, interval: str, boot: Style) -> Chart:
    settings, tallies = results.settings, results.tallies
    sizes = np.array(SWEPT_SIZES[settings.statistic])
    x = Axis(
        "sample size T",
        sizes[0] / 1.2,
        sizes[-1] * 1.2,
        log=True,
        whole=True,
        labels={size: f"{size:,}" for size in sizes[::2]},
    )
    # The axis keeps room for the guides, against which the slopes are read.
    y = Axis("distance from 90%", log=True, percent=True, include=[0.002, 0.3])
    chart = Chart("Coverage error at 90%", x, y)
    for power, label in ((0.5, "1/√T"), (1, "1/T"), (2, "1/T²"))[: 2 + (interval == "symmetric")]:
        guide = 0.3 * (sizes / sizes[0]) ** -float(power)
        chart.line(sizes, guide, Style("", INK, DOTTED, 1.2), name=f"the rate {label}", guide=True)
        at = 1 if power == 2 else -2
        chart.text(
            sizes[at],
            guide[at] * (1.4 if power < 1 else 1),
            Style(label, INK),
            side=1 if power < 1 else -1,
        )
    if settings.statistic == "mean":
        chart.line(sizes, [_predicted_error(settings, size, interval) for size in sizes], EDGEWORTH)
    begun = np.array([size for size in sizes if size in tallies])
    floor = np.array([2 * np.sqrt(0.09 / tallies[size].n_trials) for size in begun])
    chart.area(begun, 0, floor, Style("noise floor", GREY), opacity=0.3, guide=True)
    for method, style in (("normal", NORMAL), ("bootstrap", boot)):
        shares = np.array(
            [bl.studies.t_coverage(tallies[size], 0.9, kind=interval, method=method)[0] for size in begun]
        )
        errors = np.abs(shares - 0.9)
        # An error within the floor may be zero or anything up to it, so it is drawn there, and hollow.
        clear = errors > floor
        chart.line(begun, np.where(clear, errors, np.nan), style)
        chart.dots(begun[clear], errors[clear], style, size=8)
        chart.dots(begun[~clear], floor[~clear], style, size=9, hollow=True, name=f"{style.label}, at most")
    return chart


def _published(settings: Settings, shape: Tally, resampled: Tally | None) -> list[str]:
    garch = settings.garch
    law = {bl.Normal(): "normal", bl.StudentT(5): "t5"}.get(garch.innovations)  # type: ignore[call-overload]
    row = law and remarks.published_row(
        "ci_coverage", innovations=law, n=settings.sample_size, parameter="alpha"
    )
    if not row or (garch.alpha, garch.beta) != (0.1, 0.8) or resampled is None:
        return []
    pairs = [
        f"normal {row['asymptotic']}%, ours {percent(*bl.studies.t_coverage(shape, 0.95, method='normal'))}"
    ]
    if printed := row.get(f"block{settings.block_length}"):
        pairs.append(f"bootstrap {printed}%, ours {percent(*bl.studies.t_coverage(resampled, 0.95))}")
    return [f"Corradi and Iglesias publish, for symmetric 95% intervals: {'; '.join(pairs)}."]


def _conditions(settings: Settings, interval: str) -> list[str]:
    if settings.statistic == "mean":
        return [conditions.FOR_A_MEAN]
    garch, notes = settings.garch, remarks.length_notes(settings.block_length, settings.sample_size)
    if settings.statistic == "variance":
        return [conditions.for_a_variance(garch), *remarks.garch_notes(garch, settings.alpha), *notes]
    so = "variance estimates suffer, though the QMLE needs moments of the innovations only"
    terms = 3 if interval == "symmetric" else 2
    return [conditions.for_the_qmle(garch, terms), *notes, *remarks.garch_notes(garch, settings.alpha, so)]
