"""Which bootstrap can I trust on my series?"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

import bootlab as bl
from bootlab.errors import collecting, warn
from bootlab.identification.registry import Fit, named_identifications
from bootlab.models.summary import summary_table
from bootlab.plots.bands import band_chart
from bootlab.plots.style import shorten
from bootlab.studies.audit.result import Audit
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets import analysis as shared
from bootlab_widgets.analysis import Analysis
from bootlab_widgets.charts.files import table_csv
from bootlab_widgets.diagnostics import diagnostics, lag_table
from bootlab_widgets.frame import Frame, Frames, Share, percent
from bootlab_widgets.labs import common
from bootlab_widgets.labs.your_data_panels import (
    audit_charts,
    data_charts,
    period_between,
    preview,
    single_series_tables,
    whole_period,
)
from bootlab_widgets.labs.your_data_sources import ABOUT_THE_DATA, MAX_SERIES, DataLab
from bootlab_widgets.named_methods import method_style, scheme_options
from bootlab_widgets.series_picker import SeriesPicker
from bootlab_widgets.settings import Menu, Names, Place, Several, Slider, Switch, Words
from bootlab_widgets.spare_cores import on_spare_cores
from bootlab_widgets.theme import CALIBRATED, Style, scheme_style

MAX_ROWS, N_RESAMPLES, AUDIT_TRIALS = 20_000, 199, 400
CRITERIA = {"slider": "The slider", "aic": "AIC", "bic": "BIC", "hqic": "HQIC"}
NEEDED_SETTINGS = {
    "date": "break_date",
    "instrument": "instrument",
    "allow_near_unit_root": "allow_near_unit_root",
}
TRENDS = {"c": "Constant (c)", "ct": "Constant and trend (ct)", "n": "Neither (n)"}


def _identifications() -> dict[str, str]:
    return {name: entry.label for name, entry in named_identifications().items()}


@dataclass
class _Result:
    """What is on screen, for the sentence, the downloads and the script."""

    analysis: Analysis
    whole: Any
    data: Any
    fit: Fit
    notes: list[str]
    bands: dict[str, bl.Interval] = field(default_factory=dict)
    tables: list[Any] = field(default_factory=list)
    audited: dict[str, tuple[str, int]] | None = None
    shock: int = 0
    audit: Audit | None = None


class YourDataLab(DataLab):
    """Bands, diagnostics and a coverage audit on built-in or uploaded data."""

    shock = Place("Shock to show", MAX_SERIES)
    lags = Slider(4, "Lags", (*range(1, 13), 18, 24))
    identification = Menu("cholesky", "Identify shocks by", _identifications)
    break_date = Words("", "First date after the break", example="such as 1984Q1")
    instrument = Names("Instrument", 1)
    allow_near_unit_root = Switch(False, "Allow a root near one")
    unit_shocks = common.unit_shocks_switch()
    audited = Switch(False, "Run the coverage audit")
    criterion = Menu("slider", "Choose the lags by", CRITERIA, folded=True)
    trend = Menu("c", "Trend", TRENDS, folded=True)
    seasonal = Switch(False, "Seasonal dummies", folded=True)
    dummies = Words("", "Dummies for dates", example="2008Q4, 2020-03 to 2020-06", most=200, folded=True)
    horizon = Slider(12, "Horizon", (1, 2, 4, 6, 8, 10, 12, 16, 20, 24, 36, 48), folded=True)
    level = Slider(0.9, "Level", (0.68, 0.8, 0.9, 0.95), "{:.0%}", folded=True)
    cumulative = Switch(False, "Cumulate the responses", folded=True)
    schemes = Several(
        (RECOMMENDED, "moving_block"),
        "Compare the bands of",
        lambda: {RECOMMENDED: RECOMMENDED} | scheme_options("var")() | scheme_options("svar")(),
        folded=True,
    )
    block_length = common.length_slider(20, folded=True)
    df_correction = Switch(False, "Correct plain bands for degrees of freedom (df_correction)", folded=True)

    _threaded = True
    _about_the_data = (*ABOUT_THE_DATA, "dummies", "audited", "break_date", "instrument")
    _placed_first = ("source", "parts", "series", "aggregate")

    def files(self) -> dict[str, str]:
        files, result = super().files(), self._current()
        files["bands.csv"] = table_csv(shared.bands_table(result.bands))
        if result.audit is not None:
            files["audit.csv"] = table_csv(result.audit.to_frame())
        return files | self._pasted_files()

    def _current(self) -> _Result:
        if self._frame is None or self.error or self._shown_for != self.link():
            raise bl.InputError(
                "there is no result for these settings yet; wait for the picture, or mend the settings"
            )
        return self._frame.result

    def _offered(self) -> dict[str, Style]:
        if self.audited:  # the legend then shows and hides the audit's lines, and must not restart it
            return {}
        offered = {name: method_style(name) for name in (RECOMMENDED, "iid", "wild", "moving_block")}
        return offered | {"moving_block": offered["moving_block"].named(f"moving block {self.block_length}")}

    def _touched(self, action: str, x: float, y: float) -> None:
        start, end = period_between(self._current_frame().result.whole.index, x, y)
        self.update(start=start, end=end)

    def _code(self) -> str:
        result = self._current()
        audit = {"shocks": result.shock, "n_trials": result.audit.tally.n_trials} if result.audit else {}
        script = result.analysis.script(result.fit, result.audited, **audit)
        if len(result.fit.names) == 1:
            options = f"n_resamples={N_RESAMPLES}, rng={self.seed}"
            script += (
                f"\nar = {result.analysis.fit_code(result.fit)}\n"
                f"print(bl.bootstrap(ar, bl.Wild(), {options}).coefs.interval({self.level}, "
                "method='symmetric_t'))\n"
                "returns = ar.residuals[ar.informative]\n"
                "garch = bl.bootstrap(bl.fit_garch(returns, mean='zero'), bl.GarchResidual(), "
                f"{options})\n"
                f"print(garch.params.interval({self.level}, method='symmetric_t'))"
            )
        return script

    @property
    def _needs(self) -> tuple[str, ...]:
        return named_identifications()[self.identification].needs

    def _hidden(self) -> set[str]:
        idle = {name for need, name in NEEDED_SETTINGS.items() if need not in self._needs}
        return super()._hidden() | idle | (set() if self.criterion == "slider" else {"lags"})

    def _extra_controls(self) -> Mapping[str, Any]:
        self._instrument_picker = SeriesPicker(
            "Instrument", 1, lambda names, _: self.update(instrument=names), plain=True
        )
        return {**super()._extra_controls(), "instrument": self._instrument_picker}

    def _carried(self) -> list[str]:
        return [name for name in self.instrument if "instrument" in self._needs and name in self._names()]

    def _show_choices(self, names: list[str]) -> None:
        super()._show_choices(names)
        self._instrument_picker.show(names, dict.fromkeys(self._carried(), "level"))
        self._controls["shock"].show_names([shorten(name, 60) for name in self._choices()])

    def _frames(self) -> Frames:
        (tables, loading), notes = self._tables(), self._absent_notes()
        series = list(self._choices())
        shocked = series[min(self.shock, len(series)) - 1]
        schemes = sorted(self.schemes, key=lambda name: (name != RECOMMENDED, name != "moving_block"))
        analysis = Analysis(
            loading,
            self._preparing(),
            lags=self.lags if self.criterion == "slider" else self.criterion,
            trend=self.trend,
            exog=list(self._regressor_choices()),
            seasonal=self.seasonal,
            dummies=re.findall(r"[^\s,;]+", re.sub(r"\s*(\.\.|\bto\b)\s*", "..", self.dummies)),
            df_correction=self.df_correction,
            identification=self.identification,
            break_date=self.break_date,
            instrument=next(iter(self._carried()), None),
            target=shocked,
            allow_near_unit_root=self.allow_near_unit_root,
            schemes=schemes,
            block_length=self.block_length,
            horizon=self.horizon,
            level=self.level,
            cumulative=self.cumulative,
            n_resamples=N_RESAMPLES,
            seed=self.seed,
            normalization=common.normalization(self.unit_shocks),
        )
        return self._analyse(analysis, tables, notes, self.audited)

    def _analyse(self, analysis: Analysis, tables: Any, notes: list[str], audited: bool) -> Frames:
        data = analysis.prepared(tables)
        if len(data) > MAX_ROWS:
            raise bl.InputError(
                f"{len(data):,} rows are over this lab's limit of {MAX_ROWS:,}; "
                "set From and To, or use the command bootlab irf"
            )
        fit = analysis.fit(data)
        length, too_long = common.capped_length(analysis.length(fit), len(fit.var.residuals))
        usable = [name for name in analysis.schemes if name in analysis.usable_schemes(fit)]
        notes += [
            f"The {scheme_style(name).label} scheme does not apply to this identification."
            for name in analysis.schemes
            if name not in usable
        ]
        analysis = replace(analysis, block_length=length, schemes=usable or [RECOMMENDED])
        shock = fit.shock_names.index(analysis.target) if analysis.target in fit.shock_names else 0
        bands = {name: _band(analysis, fit, name) for name in analysis.schemes}
        whole = whole_period(tables, analysis, data)
        result = _Result(analysis, whole, data, fit, [*notes, *too_long], bands, [preview(data)], shock=shock)
        total = AUDIT_TRIALS if audited else 0
        yield partial(self._draw, result, total)  # the bands first: diagnostics take as long again
        about = [*data.attrs["notes"], *filter(None, [tables[0].attrs.get("source")])]
        notes = [*diagnostics(analysis, data, fit), *result.notes, *about]
        result = replace(result, notes=notes, tables=[*result.tables, *lag_table(analysis, data)])
        if RECOMMENDED in bands:
            result.notes.append(" ".join(["The recommended band:", *bands[RECOMMENDED].notes]))
        if len(fit.names) == 1:
            result = replace(result, tables=[*single_series_tables(analysis, fit.var), *result.tables])
        yield partial(self._draw, result, total)
        if audited:
            rows = len(fit.var.residuals)
            schemes = analysis.audited(
                fit, [max(1, length // 3), length, max(length, min(2 * length, rows // 3))]
            )
            options = analysis.audit_options(schemes, shocks=shock, n_trials=AUDIT_TRIALS)
            for audit in on_spare_cores(partial(bl.stream_audit, fit, **options)):
                yield partial(self._draw, replace(result, audit=audit, audited=schemes), total)

    def _draw(self, result: _Result, total: int) -> Frame:
        analysis, fit, audit = result.analysis, result.fit, result.audit
        notes, tables = result.notes, result.tables
        drawn = [
            (method_style(name).named(analysis.label(fit, name)), band) for name, band in result.bands.items()
        ]
        if audit is None:
            sentence = _widths_in_words(fit, drawn, result.shock, analysis)
        else:
            sentence, *rest = audit.verdict
            notes, tables = [*rest, *audit.notes, *notes], [summary_table(audit), *tables]
            if audit.tally.n_trials == total:
                band = audit.calibrated(n_resamples=analysis.n_resamples, rng=analysis.seed)
                result = replace(result, bands=result.bands | {"calibrated": band})
                drawn.append((CALIBRATED.named(f"{audit.best}, calibrated"), band))
                notes.insert(len(rest), _widening_in_words(audit.widening()[:, :, result.shock].max()))
        charts = [band_chart(drawn, (response, result.shock)) for response in range(len(fit.names))]
        charts += audit_charts(audit, analysis.level, [style.label for style, _ in drawn]) if audit else []
        charts += data_charts(result.whole, result.data, fit, fit.names.index(fit.shock_names[result.shock]))[
            : -len(charts) % 3 or 3
        ]
        return Frame(
            charts,
            sentence,
            notes,
            audit.tally.n_trials if audit else 0,
            total,
            shared_legend=True,
            tables=tables,
            methods=list(self._offered().values()),
            result=result,
            facts=_facts(result),
        )


def _band(analysis: Analysis, fit: Fit, scheme: str) -> bl.Interval:
    """A scheme's band. A warning of bias names the scheme, and a cure that this page offers."""
    with collecting() as caught:
        band = analysis.band(fit, scheme)
    for warning in caught:
        found = re.search(r"excludes its own estimate for (.*) elements", str(warning))
        if found and scheme != RECOMMENDED:
            warning = type(warning)(
                f"the {analysis.label(fit, scheme)} band lies beside its own estimate at {found[1]} points, "
                "a sign of bias, which the recommended band corrects"
            )
        warn(str(warning), type(warning))
    return band


def _facts(result: _Result) -> dict[str, Any]:
    """The bands' widths for the shocked series on impact, its effect on the first series, and the audit."""
    fit, shock = result.fit, result.shock
    own = fit.names.index(fit.shock_names[shock])
    facts = {f"{name}_width": band.width[0, own, shock] for name, band in result.bands.items()}
    facts["impacts"] = dict(zip(fit.names, fit.impact[:, shock]))
    for name, row in result.audit.table.iterrows() if result.audit else ():
        facts[f"{name}_observed"] = Share(row.observed_average, np.nan_to_num(row.observed_std_error))
        facts[f"{name}_anew"] = Share(row.average, np.nan_to_num(row.std_error))
    return facts


def _widths_in_words(fit: Fit, drawn: list[tuple[Style, bl.Interval]], shock: int, analysis: Analysis) -> str:
    # A unit shock moves its own series by exactly one on impact, so there is no band to compare.
    horizon, when = (1, "One period after") if analysis.normalization == "A" else (0, "On")
    name = fit.shock_names[shock]
    widths = {style.label: band.width[horizon, fit.names.index(name), shock] for style, band in drawn}
    sizes = ", ".join(
        f"{width:.3g} ({label})".replace("inf (", "unbounded (") for label, width in widths.items()
    )
    return (
        f"{when} impact, the {percent(analysis.level)} bands for {shorten(name)}'s own shock are this wide: "
        f"{sizes}. The audit measures their coverage."
    )


def _widening_in_words(factor: float) -> str:
    if np.isfinite(factor):
        return f"Calibration widens the bands by up to {factor:.1f} times, for the GARCH run anew."
    return "With the GARCH run anew, some bands cannot be widened enough to reach their level."
