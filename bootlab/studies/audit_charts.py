"""The picture of an audit: how often each scheme's bands cover, horizon by horizon."""

from dataclasses import replace
from typing import TYPE_CHECKING

from bootlab.charts.axis import Axis
from bootlab.charts.chart import Chart, horizon_chart
from bootlab.charts.style import NOMINAL, RECOMMENDED_BAND, Style, nth_style
from bootlab.schemes.registry import named_schemes
from bootlab.schemes.styles import scheme_style

if TYPE_CHECKING:
    from bootlab.studies.audit_result import Audit

_WORLDS = {"observed": ("observed_", "Audit: observed volatility"), "anew": ("", "Audit: GARCH run anew")}


def coverage_chart(audit: "Audit", level: float, world: str) -> Chart:
    """Each scheme's coverage in the "observed" or the "anew" world, averaged over the responses."""
    prefix, title = _WORLDS[world]
    table = (
        audit.to_frame()
        .groupby(["scheme", "horizon"], sort=False)[[f"{prefix}coverage", f"{prefix}std_error"]]
        .mean()
    )
    table.columns = ["coverage", "std_error"]
    horizon = int(table.index.get_level_values("horizon").max())
    chart = horizon_chart(title, horizon, Axis("coverage", high=1, percent=True, group="coverage"))
    chart.level(level, NOMINAL)
    for scheme, style in _styles(list(audit.schemes)).items():
        rows = table.loc[scheme].sort_index()
        horizons, coverage = rows.index.to_numpy(), rows.coverage.to_numpy()
        if scheme == audit.best:  # the error bands are all alike, and six would hide the lines
            chart.estimate(horizons, coverage, rows.std_error.to_numpy(), style)
        else:
            chart.line(horizons, coverage, style)
        if len(rows) == 1:
            chart.dots(horizons, coverage, style)
    return chart


def _styles(schemes: list[str]) -> dict[str, Style]:
    """Each scheme in its usual look. Moving blocks differ in thickness."""
    known = {entry.label: scheme_style(name) for name, entry in named_schemes().items()}
    known[RECOMMENDED_BAND.label] = RECOMMENDED_BAND
    blocks = [scheme for scheme in schemes if str(scheme).startswith("moving block ")]
    for i, scheme in enumerate(blocks):
        known[scheme] = replace(scheme_style("moving_block"), width=min(1.2 * (i + 1), 5))
    return {
        scheme: known.get(scheme, nth_style("", i)).named(str(scheme)) for i, scheme in enumerate(schemes)
    }
