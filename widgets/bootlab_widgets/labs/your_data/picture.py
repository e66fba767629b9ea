"""The bands for one shock, the audit, and the series themselves."""

from typing import Any

import numpy as np

import bootlab as bl
from bootlab.errors import BiasWarning, Doubt
from bootlab.identification.registry import Fit
from bootlab.inference.bands import caution, open_doubts
from bootlab.inference.interval import with_remarks
from bootlab.models.summary import summary_table
from bootlab.plots.bands import band_chart
from bootlab.plots.labels import short_names, shorten
from bootlab.plots.style import CALIBRATED, Style
from bootlab_widgets.labs.common import remarks
from bootlab_widgets.labs.common.design import uses_length
from bootlab_widgets.labs.common.methods import method_style
from bootlab_widgets.labs.your_data.analysis import PROJECTIONS, RECOMMENDED, Analysis
from bootlab_widgets.labs.your_data.diagnostics import diagnostics, lag_table, with_outliers
from bootlab_widgets.labs.your_data.experiment import Results
from bootlab_widgets.labs.your_data.panels import audit_charts, data_charts, preview, single_series_tables
from bootlab_widgets.live.recipe import as_note
from bootlab_widgets.picture.frame import Caution, Frame, Share, as_sentence, percent


def picture(results: Results) -> Frame:
    analysis, fit, shock, audit = results.analysis, results.fit, results.shock, results.audit
    notes, tables = _notes(results), [*single_series_tables(results.single_series), preview(results.data)]
    tables += lag_table(results.checks) if results.checks else []
    drawn = [(_style(results, name), band) for name, band in results.bands.items()]
    if audit is None:
        sentence = _widths_in_words(fit, drawn, shock, analysis)
    else:
        sentence, *rest = audit.verdict
        if "calibrated" in results.bands:
            rest.insert(-1, "Closeness is judged response by response, so it need not follow the averages.")
            rest.append(_widening_in_words(audit.widening()[:, :, shock].max()))
        else:
            rest = ["The verdict and the calibrated band follow when the audit has all its samples."]
        notes, tables = [*rest, *audit.notes, *notes], [summary_table(audit), *tables]
    charts = [band_chart(drawn, (response, shock)) for response in range(len(fit.names))]
    for chart in charts:
        chart.title += f" ({scale.brief})" if (scale := drawn[0][1].scale) else ""
    charts += audit_charts(audit, analysis.level, [style.label for style, _ in drawn]) if audit else []
    room = -len(charts) % 3 or 3
    charts += data_charts(results.whole, results.data, fit, fit.names.index(fit.shock_names[shock]))[:room]
    settings = results.settings
    return Frame(
        charts,
        sentence,
        notes,
        audit.tally.n_trials if audit else 0,
        settings.audit_trials,
        shared_legend=True,
        tables=tables,
        methods=list(offered(bool(settings.audit_trials), settings.analysis.length(fit)).values()),
        facts=_facts(results),
        cautions=[_caution(doubt, analysis) for doubt in open_doubts(fit, analysis.unit_root)],
    )


def offered(audited: bool, length: int) -> dict[str, Style]:
    if audited:  # the legend then shows and hides the audit's lines, and must not restart it
        return {}
    styles = {name: method_style(name) for name in (RECOMMENDED, "iid", "wild", "moving_block", PROJECTIONS)}
    return styles | {"moving_block": styles["moving_block"].named(f"moving block {length}")}


def note(warning: bl.BootlabWarning, results: Results) -> str:
    """A plain band's warning of bias names its scheme, and a cure that this page offers."""
    if isinstance(warning, bl.OutlierWarning | bl.StabilityWarning) and results.fit.var.doubts:
        return ""  # these stand above the picture
    for name in set(results.analysis.schemes) - {RECOMMENDED}:
        if isinstance(warning, BiasWarning) and warning.interval is results.bands[name]:
            return (
                f"The {results.analysis.label(results.fit, name)} band lies beside its own estimate at "
                f"{warning.n_outside} of {warning.n_elements} points, "
                "a sign of bias, which the recommended band corrects."
            )
    return as_note(warning, results)


def methods(results: Results) -> str:
    """A paragraph for a paper, for each band."""
    analysis = results.analysis
    cautions = [caution(doubt) for doubt in open_doubts(results.fit, unit_root=False)]
    paragraphs = []
    for name, band in results.bands.items():
        band = with_remarks(band, *cautions) if name not in (RECOMMENDED, PROJECTIONS, "calibrated") else band
        paragraphs += [
            f"The band “{_style(results, name).label}”",
            band.describe(analysis.preparing["transforms"]),
        ]
    if results.checks:
        paragraphs += ["The checks", " ".join(diagnostics(results.fit, results.checks))]
    if results.audit and "calibrated" in results.bands:
        paragraphs += ["The audit", results.audit.verdict[0]]  # the rest is advice
    return "\n\n".join(paragraphs) + "\n"


def _caution(doubt: Doubt, analysis: Analysis) -> Caution:
    if isinstance(doubt, bl.OutlierWarning):
        dummies = ", ".join(with_outliers(analysis.dummies, doubt))
        return Caution(as_sentence(doubt.cause), {"Add dummies for these dates": {"dummies": dummies}})
    # Plain bands cannot allow for it, and would pass for cured, so they go.
    kept = [RECOMMENDED, *({PROJECTIONS} & set(analysis.schemes))]
    text, cures = as_sentence(doubt.cause), dict[str, Any]()
    cures["Allow for a unit root"] = {"unit_root": True, "schemes": kept}
    if doubt.projections_reach:
        text += f" {_reach_in_words(doubt)}"
    if doubt.projections_reach and PROJECTIONS not in kept:
        cures["Show projections"] = {"schemes": [RECOMMENDED, PROJECTIONS], "unit_shocks": True}
    return Caution(text, cures)


def _reach_in_words(doubt: bl.UnitRootWarning) -> str:
    return f"Local projections hold up to about horizon {doubt.projections_reach}."


def _style(results: Results, name: str) -> Style:
    if results.audit and name == "calibrated":
        return CALIBRATED.named(f"{results.audit.best}, calibrated")
    return method_style(name).named(results.analysis.label(results.fit, name))


def _notes(results: Results) -> list[str]:
    settings, fit = results.settings, results.fit
    notes = [f"These data have no series {shorten(name)!r}." for name in settings.missing]
    notes += [
        f"The {method_style(name).label} scheme does not apply to this identification."
        for name in settings.analysis.schemes
        if name not in results.analysis.schemes
    ]
    if results.analysis.normalization != settings.analysis.normalization:
        notes.append("Local projections are for unit shocks, so every band here is.")
    if results.analysis.unit_root:
        notes.append("Only the recommended band allows for a unit root.")
    if results.analysis.unit_root and PROJECTIONS in results.bands:
        roots = [
            doubt for doubt in open_doubts(fit, unit_root=False) if isinstance(doubt, bl.UnitRootWarning)
        ]
        notes += [_reach_in_words(doubt) for doubt in roots if doubt.projections_reach]
    if results.audit or any(map(uses_length, set(results.analysis.schemes) - {RECOMMENDED, PROJECTIONS})):
        notes += remarks.length_notes(settings.analysis.length(fit), len(fit.var.residuals))
    if results.checks is None:
        return notes
    notes = [*diagnostics(fit, results.checks), *notes, *results.data.attrs["notes"]]
    notes += filter(None, [settings.tables[0].attrs.get("source")])
    if RECOMMENDED in results.bands:
        cautions = list(map(caution, fit.var.doubts))
        made = [note for note in results.bands[RECOMMENDED].notes if note not in cautions]
        notes.append(" ".join(["The recommended band:", *made]))
    if results.analysis.unit_root and set(results.analysis.schemes) - {RECOMMENDED, PROJECTIONS}:
        notes.insert(0, "Only the recommended band allows for a unit root.")
    return notes


def _facts(results: Results) -> dict[str, Any]:
    """The bands' widths for the shocked series on impact, its effect on the first series, and the audit."""
    fit, shock = results.fit, results.shock
    own = fit.names.index(fit.shock_names[shock])
    facts = {f"{name}_width": band.width[0, own, shock] for name, band in results.bands.items()}
    facts["impacts"] = dict(zip(fit.names, fit.impact[:, shock]))
    for name, row in results.audit.table.iterrows() if results.audit else ():
        facts[f"{name}_observed"] = Share(row.observed_average, np.nan_to_num(row.observed_std_error))
        facts[f"{name}_anew"] = Share(row.average, np.nan_to_num(row.std_error))
    return facts


def _widths_in_words(fit: Fit, drawn: list[tuple[Style, bl.Interval]], shock: int, analysis: Analysis) -> str:
    # A unit shock moves its own series by exactly one on impact, so there is no band to compare.
    horizon, when = (1, "One period after") if analysis.normalization == "A" else (0, "On")
    name = fit.shock_names[shock]
    short = short_names(fit.names)[name]
    widths = {style.label: band.width[horizon, fit.names.index(name), shock] for style, band in drawn}
    sizes = ", ".join(
        f"{width:.3g} ({label})".replace("inf (", "unbounded (") for label, width in widths.items()
    )
    return (
        f"{when} impact, the {percent(analysis.level)} bands for {short}'s own shock are this wide: "
        f"{sizes}. The audit measures their coverage."
    )


def _widening_in_words(factor: float) -> str:
    if np.isfinite(factor):
        return f"Where a band fails with the GARCH run anew, calibration widens it up to {factor:.1f}-fold."
    return "With the GARCH run anew, some bands cannot be widened enough to reach their level."
