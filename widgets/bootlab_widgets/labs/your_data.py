"""Which bootstrap can I trust on my series?"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

import ipywidgets as widgets
import numpy as np

import bootlab as bl
from bootlab.charts.style import shorten
from bootlab.inference.pictures import band_chart
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets import analysis as shared
from bootlab_widgets.analysis import Analysis
from bootlab_widgets.charts.files import table_csv
from bootlab_widgets.frame import Frame, Frames, percent
from bootlab_widgets.labs import common
from bootlab_widgets.labs.your_data_panels import (
    audit_charts,
    data_charts,
    period_between,
    preview,
    single_series_tables,
)
from bootlab_widgets.series_picker import TRANSFORMS, SeriesPicker
from bootlab_widgets.settings import Menu, Names, Several, Slider, Switch, Words
from bootlab_widgets.theme import CALIBRATED, Style, scheme_style
from bootlab_widgets.upload import PASTED, Upload

MAX_SERIES, MAX_ROWS, N_RESAMPLES, AUDIT_TRIALS = 5, 20_000, 199, 400
SOURCES = {
    "us_quarterly": "US quarterly macro",
    "us_monthly": "US monthly rates",
    "stocks_monthly": "Monthly stock returns",
    "stocks_daily": "Daily stock returns",
    "upload": "Your upload",
}
DATE_ORDERS = {"auto": "Work it out", "day": "Day first (31/01)", "month": "Month first (01/31)"}
DECIMALS = {"auto": "Work it out", ".": "Point (1,234.5)", ",": "Comma (1.234,5)"}
_built_in = cache(bl.load_data)


@dataclass
class _Result:
    """What is on screen, for the sentence, the downloads and the script."""

    analysis: Analysis
    table: Any
    data: Any
    fit: Any
    notes: list[str]
    bands: dict[str, bl.Interval] = field(default_factory=dict)
    tables: list[Any] = field(default_factory=list)
    audited: dict[str, tuple[str, int]] | None = None
    shock: int = 0
    audit: Any = None


class YourDataLab(common.SchemesLab):
    """Bands, diagnostics and a coverage audit on built-in or uploaded data. Uploads stay in this kernel."""

    source = Menu("us_quarterly", "Data", SOURCES)
    series = Names("Series", MAX_SERIES)
    transforms = Names("Transformations", MAX_SERIES)
    lags = Slider(4, "Lags", range(1, 13))
    identification = Menu("cholesky", "Identify shocks by", {"cholesky": "Cholesky order", "garch": "GARCH"})
    unit_shocks = common.unit_shocks_switch()
    audited = Switch(False, "Run the coverage audit")
    shock = Slider(1, "Show the shock of series", range(1, MAX_SERIES + 1), folded=True)
    block_length = common.length_slider(20, folded=True)
    horizon = Slider(12, "Horizon", (1, 2, 4, 6, 8, 10, 12, 16, 20, 24, 36, 48), folded=True)
    level = Slider(0.9, "Level", (0.68, 0.8, 0.9, 0.95), "{:.0%}", folded=True)
    cumulative = Switch(False, "Cumulate the responses", folded=True)
    start = Words("", "From, such as 1984", folded=True)
    end = Words("", "To, such as 2007-06", folded=True)
    bridge_gaps = Switch(False, "Bridge gaps in the dates", folded=True)
    schemes = Several(
        (RECOMMENDED, "moving_block"),
        "Compare the bands of",
        lambda: {RECOMMENDED: RECOMMENDED} | common.scheme_options("var")() | common.scheme_options("svar")(),
        folded=True,
    )
    dayfirst = Menu("auto", "Dates in uploads (dayfirst)", DATE_ORDERS, folded=True)
    decimal = Menu("auto", "Decimal mark in uploads", DECIMALS, folded=True)

    _threaded = True
    _refused: dict[str, bytes] | None = None
    _upload: tuple[dict[str, bytes], Any, str] | None = (
        None  # the files, their joined table, the code that reads them
    )

    def upload(self, files: Mapping[str, bytes]) -> None:
        """Switch to these files, given by name. If they cannot be read, nothing changes."""
        options: dict[str, Any] = {
            "dayfirst": {"day": True, "month": False}.get(self.dayfirst),
            "decimal": self.decimal.replace("auto", "") or None,
        }
        self._refused, tables = dict(files), []
        try:
            for name, content in files.items():
                try:
                    tables.append(bl.read_table(content, **options))
                except bl.InputError as error:
                    raise bl.InputError(f"in {name!r}, {error}") from None
            table = bl.join_tables(tables)
            if table.notna().sum().max() < 10:
                raise bl.InputError("no series has even 10 values; upload a longer one")
        except bl.InputError as error:
            raise bl.InputError(f"{error}. The previous data and settings are kept") from None
        calls = ", ".join(f"bl.read_table({shared.call_arguments(repr(name), **options)})" for name in files)
        self._refused, self._upload = None, (dict(files), table, f"[{calls}]")
        self._runner.shelf.runs.clear()  # the same settings now mean other data
        # Choices from a share link or an earlier upload hold if these files have their series.
        keep = self.source == "upload" and bool(self.series) and set(self.series) <= set(table)
        self.update(
            source="upload",
            audited=False,
            **({} if keep else {"series": (), "transforms": (), "start": "", "end": ""}),
        )

    def files(self) -> dict[str, str]:
        files, result = super().files(), self._current()
        files["bands.csv"] = table_csv(shared.bands_table(result.bands))
        if result.audit is not None:
            files["audit.csv"] = table_csv(result.audit.to_frame())
        if self.source == "upload" and self._upload and PASTED in self._upload[0]:
            files[PASTED] = self._upload[0][PASTED].decode(errors="replace")
        return files

    def _current(self) -> _Result:
        if self._frame is None or self.error or self._shown_for != self.link():
            raise bl.InputError(
                "there is no result for these settings yet; wait for the picture, or mend the settings"
            )
        return self._frame.result

    def _offered(self) -> dict[str, Style]:
        if self.audited:  # the legend then shows and hides the audit's lines, and must not restart it
            return {}
        offered = {name: common.method_style(name) for name in (RECOMMENDED, "iid", "wild", "moving_block")}
        return offered | {"moving_block": offered["moving_block"].named(f"moving block {self.block_length}")}

    def _touched(self, action: str, x: float, y: float) -> None:
        start, end = period_between(self._current_frame().result.table.index, x, y)
        self.update(start=start, end=end)

    def _code(self) -> str:
        result = self._current()
        audit = {"shocks": result.shock, "n_trials": result.audit.tally.n_trials} if result.audit else {}
        script = result.analysis.script(result.fit, result.audited, **audit)
        if len(result.fit.names) == 1:
            options = f"n_resamples={N_RESAMPLES}, rng={self.seed}"
            script += (
                f"\nar = bl.fit_var(data, lags={self.lags})\n"
                f"print(bl.bootstrap(ar, bl.Wild(), {options}).coefs.interval({self.level}, "
                "method='symmetric_t'))\n"
                "garch = bl.bootstrap(bl.fit_garch(ar.residuals, mean='zero'), bl.GarchResidual(), "
                f"{options})\n"
                f"print(garch.params.interval({self.level}, method='symmetric_t'))"
            )
        return script

    def _link_caveat(self) -> str:
        return "It holds no data: whoever opens it uploads the same files." if self.source == "upload" else ""

    def _hidden(self) -> set[str]:
        return set() if self._upload or self._refused else {"dayfirst", "decimal"}

    def _extra_controls(self) -> Mapping[str, widgets.Widget]:
        self._picker = SeriesPicker(
            MAX_SERIES, lambda series, hows: self.update(series=series, transforms=hows)
        )
        self.observe(self._forget_choices, "source")
        return {"source": Upload(self.upload, self._attempt_upload), "series": self._picker}

    def _changed(self, change: Any = None) -> None:
        super()._changed(change)
        if change and change.name in ("dayfirst", "decimal"):
            self._reread()

    def _attempt_upload(self, action: Any) -> bool:
        worked = self._attempt(action)
        self._sidebar.hide(self._hidden())
        return worked

    def _reread(self) -> None:
        files = self._refused or (self._upload[0] if self._upload and self.source == "upload" else None)
        if files and not self._changing:
            self._attempt_upload(lambda: self.upload(files))

    def _forget_choices(self, _: Any) -> None:
        if not self._changing:
            self.update(series=(), transforms=(), start="", end="", audited=False)

    def _table(self) -> tuple[Any, str]:
        if self.source != "upload":
            return _built_in(self.source), f"bl.load_data({self.source!r})"
        if self._upload is None:
            raise bl.InputError("there is no upload yet; choose a file or paste a table")
        return self._upload[1:]

    def _choices(self, table: Any) -> dict[str, str]:
        """The series to use, each with its transformation."""
        series = [name for name in self.series if name in table] or list(table)[:3]
        hows = {name: how for name, how in zip(self.series, self.transforms) if how in TRANSFORMS}
        return {name: hows.get(name, "level") for name in series}

    def _compute(self, *, at_once: bool = False) -> None:
        if self.source != "upload" or self._upload:
            table, _ = self._table()
            choices = self._choices(table)
            self._picker.show(list(table), list(choices), list(choices.values()))
        super()._compute(at_once=at_once)

    def _frames(self) -> Frames:
        table, loading = self._table()
        choices = self._choices(table)
        series = list(choices)
        notes = [f"These data have no series {shorten(name)!r}." for name in self.series if name not in table]
        preparing = {
            "series": series,
            "transforms": choices,
            "start": self.start or None,
            "end": self.end or None,
            "gaps": "bridge" if self.bridge_gaps else None,
        }
        usable = [RECOMMENDED, *bl.named_schemes("svar" if self.identification == "garch" else "var")]
        notes += [
            f"The {scheme_style(name).label} scheme does not apply to this identification."
            for name in self.schemes
            if name not in usable
        ]
        schemes = sorted(
            [name for name in self.schemes if name in usable] or [RECOMMENDED],
            key=lambda name: (name != RECOMMENDED, name != "moving_block"),
        )
        analysis = Analysis(
            loading, preparing, self.lags, "c", self.identification, schemes, self.block_length,
            self.horizon, self.level, "hall", self.cumulative, N_RESAMPLES, self.seed,
            common.normalization(self.unit_shocks),
        )  # fmt: skip
        return self._analyse(analysis, table, notes, min(self.shock, len(series)) - 1, self.audited)

    def _analyse(self, analysis: Analysis, table: Any, notes: list[str], shock: int, audited: bool) -> Frames:
        data = bl.prepare(
            table, **{name: value for name, value in analysis.preparing.items() if value is not None}
        )
        if len(data) > MAX_ROWS:
            raise bl.InputError(
                f"{len(data):,} rows are over this lab's limit of {MAX_ROWS:,}; set From and To, or use "
                "the command bootlab irf"
            )
        fit = analysis.fit(data)
        length, too_long = common.capped_length(analysis.length(fit), len(shared.reduced_form(fit).residuals))
        analysis = replace(analysis, block_length=length)
        bands = {name: analysis.band(fit, name) for name in analysis.schemes}
        result = _Result(analysis, table, data, fit, [*notes, *too_long], bands, [preview(data)], shock=shock)
        total = AUDIT_TRIALS if audited else 0
        yield partial(self._draw, result, total)  # the bands first: diagnostics take as long again
        about = [*data.attrs["notes"], *filter(None, [table.attrs.get("source")])]
        result = replace(result, notes=[*shared.diagnostics(fit, analysis.seed), *result.notes, *about])
        if RECOMMENDED in bands:
            result.notes.append(" ".join(["The recommended band:", *bands[RECOMMENDED].notes]))
        if len(fit.names) == 1:
            result = replace(
                result, tables=[*single_series_tables(analysis, shared.reduced_form(fit)), *result.tables]
            )
        yield partial(self._draw, result, total)
        if audited:
            rows = len(shared.reduced_form(fit).residuals)
            schemes = analysis.audited(
                fit, [max(1, length // 3), length, max(length, min(2 * length, rows // 3))]
            )
            options = analysis.audit_options(schemes, shocks=shock, n_trials=AUDIT_TRIALS)
            for audit in bl.stream_audit(fit, **options):
                yield partial(self._draw, replace(result, audit=audit, audited=schemes), total)

    def _draw(self, result: _Result, total: int) -> Frame:
        analysis, fit, audit = result.analysis, result.fit, result.audit
        notes, tables = result.notes, result.tables
        drawn = [
            (common.method_style(name).named(analysis.label(fit, name)), band)
            for name, band in result.bands.items()
        ]
        if audit is None:
            sentence = _widths_in_words(fit, drawn, result.shock, analysis)
        else:
            sentence, *rest = audit.verdict
            notes, tables = [*rest, *audit.notes, *notes], [audit._summary(), *tables]
            if audit.tally.n_trials == total:
                band = audit.calibrated(n_resamples=analysis.n_resamples, rng=analysis.seed)
                result = replace(result, bands=result.bands | {"calibrated": band})
                drawn.append((CALIBRATED.named(f"{audit.best}, calibrated"), band))
                notes.insert(len(rest), _widening_in_words(audit.widening()[:, :, result.shock].max()))
        charts = [band_chart(drawn, (response, result.shock)) for response in range(len(fit.names))]
        charts += audit_charts(audit, analysis.level, [style.label for style, _ in drawn]) if audit else []
        charts += data_charts(result.table, analysis, result.data, fit, result.shock)[: -len(charts) % 3 or 3]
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
        )


def _widths_in_words(fit: Any, drawn: list[tuple[Style, bl.Interval]], shock: int, analysis: Analysis) -> str:
    # A unit shock moves its own series by exactly one on impact, so there is no band to compare.
    horizon, when = (1, "One period after") if analysis.normalization == "A" else (0, "On")
    sizes = ", ".join(f"{band.width[horizon, shock, shock]:.3g} ({style.label})" for style, band in drawn)
    return (
        f"{when} impact, the {percent(analysis.level)} bands for {shorten(fit.names[shock])}'s own shock "
        f"are this wide: {sizes}. The audit shows which to trust."
    )


def _widening_in_words(factor: float) -> str:
    if np.isfinite(factor):
        return f"Calibration widens the bands by up to {factor:.1f} times, for the GARCH run anew."
    return "With the GARCH run anew, some bands cannot be widened enough to reach their level."
