"""What an audit has found: its tables, its verdict, and the bands that it calibrates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Seed
from bootlab.errors import Doubt, ResampleWarning, warn
from bootlab.identification.garch.svar import GarchSvar
from bootlab.identification.registry import Fit
from bootlab.inference.accounts import scale_of
from bootlab.inference.bands import caution
from bootlab.inference.delta import response_axes
from bootlab.inference.interval import Interval, styled, tidy, with_remarks, with_scale
from bootlab.models.summary import Summary
from bootlab.plots.bands import interval_charts
from bootlab.plots.chart import Chart
from bootlab.plots.coverage import CoverageCurve, coverage_chart, curve_styles
from bootlab.plots.labels import Scale
from bootlab.schemes.kinds import Scheme
from bootlab.schemes.registry import named_schemes, scheme_style
from bootlab.studies.audit import words
from bootlab.studies.coverage import Method, Target
from bootlab.studies.tally import Tally
from bootlab.studies.worlds import shock_models

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

WORLDS = ("observed", "anew")
# The third world, which is run only near a unit root, and the name that the cure has in it.
UNIT_ROOTS, ALLOWING = "unit roots", "recommended, allowing for a unit root"
TRAITS = ("the spread of {}", "the size of {}'s residuals", "the weight of {}'s tails")
MAX_WIDENING = 5.0
# Samples are unlike the data if a trait's median is further from the data's than this factor.
UNLIKE = 1.5


def traits(fit: Fit) -> Array:
    """A sample's `TRAITS` by series. All are on the scale of a standard deviation."""
    var = fit.var
    residuals = var.residuals[var.informative]
    sizes = residuals.std(axis=0)
    return np.array([var.data.std(axis=0), sizes, ((residuals / sizes) ** 2).std(axis=0)])


@dataclass(frozen=True, eq=False, repr=False)
class Audit(Summary):
    """The result of `audit`.

    `tally[name]` holds a scheme's coverage, misses and width by response with the GARCH run anew, and
    `tally["observed", name, "score"]` the same with volatility on its observed path. `doubts` are the
    warnings that keep it from vouching for a band.
    """

    fit: Fit
    schemes: Mapping[str, Scheme | Method]
    tally: Tally
    _target: Target
    _asked: Array
    _shocks: GarchSvar
    doubts: Sequence[Doubt] = ()

    @property
    def notes(self) -> list[str]:
        """The fitted volatility, and whether the simulated samples resemble the data."""
        notes = [words.CAVEAT, *map(words.volatility_note, self.fit.names, shock_models(self._shocks))]
        notes += [words.resemblance_note(world, self._unlike(world)) for world in WORLDS]
        if self.tally.errors:
            notes.append(f"{len(self.tally.errors)} simulated samples could not be fitted.")
        return notes

    @property
    def verdict(self) -> list[str]:
        """For the first scheme: how often it covers, how it ranks, and then the cause and what to do."""
        found = self._evidence()
        return list(filter(None, [words.finding(found), words.ranking(found), words.cause_and_cure(found)]))

    @cached_property
    def table(self) -> "pd.DataFrame":
        """One row a scheme: coverage on impact, averaged over the responses and at its worst.

        Those are with the GARCH run anew, and the columns named observed_ with volatility on its observed
        path. `std_error` is the Monte Carlo error of the average, and `worst_std_error` the largest of any
        single response. `width` is the average relative to the narrowest scheme.
        """
        import pandas as pd

        rows, widths = {}, np.array([self.tally[name].width[self._asked] for name in self.schemes])
        # Anderson-Rubin sets may be infinitely wide, and then stay out of the yardstick.
        bounded = widths[np.isfinite(widths).all(axis=1)]
        for name, width in zip(self.schemes, widths / (bounded.mean(axis=0) if len(bounded) else 1)):
            largest_error = self.tally[name].std_error[self._asked].max()
            rows[name] = self._figures("anew", name) | {
                "worst_std_error": largest_error,
                "width": width.mean(),
            }
            rows[name] |= {f"observed_{key}": value for key, value in self._figures("observed", name).items()}
        table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("scheme")
        return table.assign(width=table.width / table.width.min())

    @cached_property
    def tied(self) -> list[str]:
        """The schemes whose coverage is closest to the level over both worlds, or within noise of that."""
        gaps = {}
        for name in self.schemes:
            misses = np.hstack([self._hits(world, name) for world in WORLDS]) - self._target.level
            # The mean of these is the mean distance from the level, and their spread gives its error.
            gaps[name] = (misses * np.sign(misses.mean(axis=0))).mean(axis=1)
        least = min(gaps.values(), key=lambda gap: gap.mean())
        return [name for name, gap in gaps.items() if not (gap - least).mean() > 2 * _error(gap - least)]

    @property
    def best(self) -> str:
        """The first of `tied`."""
        return self.tied[0]

    def widening(self, scheme: str | None = None) -> Array:
        """The factor by which each of a scheme's bands must widen to reach the level; at least 1.

        It is infinite where the level cannot be reached: the audit has too few trials, or more than
        a fivefold widening is needed.
        """
        scheme = self.best if scheme is None else scheme
        _checks.choice(scheme, "scheme", self.schemes)
        needed = np.sort(self.tally[scheme, "needed"], axis=0)
        rank = int(np.ceil((len(needed) + 1) * self._target.level - 1e-9))
        factor = needed[rank - 1] if rank <= len(needed) else np.full(needed.shape[1:], np.inf)
        factor = np.where(factor <= MAX_WIDENING, np.maximum(factor, 1), np.inf)
        return np.where(np.isnan(self.tally[scheme].coverage), 1.0, factor)

    def band(self, scheme: str | None = None, *, n_resamples: int = 999, rng: Seed = None) -> Interval:
        """A scheme's plain band on the real data; by default the best scheme's."""
        scheme = self.best if scheme is None else scheme
        _checks.choice(scheme, "scheme", self.schemes)
        method = Method.of(self.schemes[scheme])
        band = method.interval(method(self.fit, n_resamples=n_resamples, rng=rng), self._target)
        return with_remarks(band, *map(caution, self.doubts))

    def calibrated(self, scheme: str | None = None, *, n_resamples: int = 999, rng: Seed = None) -> Interval:
        """`band`, widened about its middle by `widening`.

        Where the level cannot be reached the band is five times as wide, with a warning.
        """
        band, factor = self.band(scheme, n_resamples=n_resamples, rng=rng), self.widening(scheme)
        if unreached := int(np.isinf(factor[self._asked]).sum()):
            warn(
                f"the {100 * band.level:g}% level cannot be reached for {unreached} responses, "
                f"even with bands {MAX_WIDENING:g} times as wide; try another scheme or more trials",
                ResampleWarning,
            )
        extra = (np.minimum(factor, MAX_WIDENING) - 1) * np.where(np.isinf(band.width), 0, band.width) / 2
        how = words.CALIBRATION.format(self.tally.n_trials, MAX_WIDENING)
        band = replace(band, about=replace(band.about, remarks=(how, *band.about.remarks)))
        return replace(
            band, lower=band.lower - extra, upper=band.upper + extra, method=f"calibrated {band.method}"
        )

    def to_frame(self) -> "pd.DataFrame":
        """A tidy table with one row for each scheme and response that was asked for."""
        axes = {"scheme": list(self.schemes), **response_axes(self.fit, self._target.horizon)}
        columns = {
            field: np.array([getattr(self.tally[name], field) for name in self.schemes])
            for field in ("coverage", "std_error", "left", "right", "width", "failures")
        }
        columns["widening"] = np.array([self.widening(name) for name in self.schemes])
        for field in ("coverage", "std_error"):
            records = (self.tally["observed", name, "score"] for name in self.schemes)
            columns[f"observed_{field}"] = np.array([getattr(record, field) for record in records])
        frame = with_scale(tidy(axes, columns), self._scale)
        return frame[np.tile(self._asked.ravel(), len(self.schemes))].reset_index(drop=True)

    def plot(self, bands: Mapping[str, Interval] | None = None) -> "Figure":
        """A matplotlib figure of coverage by horizon in each world, under a grid of any named `bands`."""
        from bootlab.plots.figure import draw

        drawn = styled(bands, "bands", "audit.plot({'calibrated': band})")
        charts, columns = interval_charts(drawn) if drawn else ([], 2)
        columns = max(columns, 2)
        charts += [replace(chart, span=(columns, 1)) for chart in coverage_charts(self, self._target.level)]
        return draw(charts, columns, caption=f"Bands for {self._scale.in_words(self.fit.names)}")

    def _hits(self, world: str, name: str) -> Array:
        """For each sample, whether the band held each response that was asked for."""
        return self.tally[world, name, "needed"][:, self._asked] <= 1

    def _mean(self, coverage: Array, horizons: slice = slice(None)) -> float:
        values = coverage[horizons][self._asked[horizons] & np.isfinite(coverage[horizons])]
        return float(values.mean()) if values.size else np.nan

    def _figures(self, world: str, name: str) -> dict[str, float]:
        coverage = self.tally[world, name, "score"].coverage
        return {
            "impact": self._mean(coverage, slice(1)),
            "average": self._mean(coverage),
            "std_error": _error(self._hits(world, name).mean(axis=1)),
            "worst": coverage[self._asked].min(),
        }

    def _unlike(self, world: str) -> list[tuple[str, float]]:
        """The traits in which a world's samples differ from the data, furthest first, with their ratios."""
        ratios = (np.median(self.tally[world, "traits"], axis=0) / traits(self.fit)).ravel()
        names = [trait.format(series) for trait in TRAITS for series in self.fit.names]
        distances = np.abs(np.log(ratios))
        return [(names[i], ratios[i]) for i in np.argsort(-distances) if distances[i] > np.log(UNLIKE)]

    def _record(self, world: str, name: str) -> words.Record:
        figures = self._figures(world, name)
        coverage, unit = self.tally[world, name, "score"].coverage, self.tally[world, "unit"].coverage
        third = -(-len(coverage) // 3)
        return words.Record(
            average=figures["average"],
            margin=2 * np.nan_to_num(figures["std_error"], nan=0.5),
            impact=figures["impact"],
            early=self._mean(coverage, slice(third)),
            late=self._mean(coverage, slice(-third, None)),
            unit_average=self._mean(unit),
            unit_impact=self._mean(unit, slice(1)),
        )

    def _third(self) -> list[str]:
        """The bands that were tried in a world with unit roots."""
        names = (next(iter(self.schemes)), ALLOWING)
        return [name for name in names if (UNIT_ROOTS, name, "score") in self.tally]

    def _evidence(self) -> words.Evidence:
        (name, scheme), var = next(iter(self.schemes.items())), self._shocks.var
        evidence = self.fit.identification
        return words.Evidence(
            scheme=name,
            is_recommended=Method.of(scheme).recommended,
            level=self._target.level,
            unit_shocks=self._target.options["normalization"] == "A",
            observed=self._record("observed", name),
            anew=self._record("anew", name),
            anew_is_unlike_the_data=bool(self._unlike("anew")),
            tied=self.tied,
            rivals=self.table[["average", "observed_average"]].min(axis=1).to_dict(),
            shocks=dict(zip(self.fit.names, shock_models(self._shocks))),
            df_correction=var.df_correction,
            largest_root=var.largest_root,
            rows_per_regressor=len(var.residuals) / max(var.n_regressors, 1),
            doubt=evidence.verdict if evidence and not evidence.identified else "",
            doubts_of_the_world=self.doubts,
            at_unit_roots={label: self._figures(UNIT_ROOTS, label)["average"] for label in self._third()},
        )

    def _summary(self) -> tuple[str, list[list[str]]]:
        title = f"Coverage of {100 * self._target.level:g}% bands, {self.tally.n_trials} samples a world"
        title += f", for {self._scale.in_words(self.fit.names)}"
        rows = [["scheme", "volatility", "on impact", "average", "s.e.", "worst", "relative width"]]
        for prefix, world in (("observed_", "observed path"), ("", "GARCH anew")):
            for name, row in self.table.iterrows():
                shares = [row[prefix + key] for key in ("impact", "average", "std_error", "worst")]
                cells = [f"{share:.1%}" if np.isfinite(share) else "" for share in shares]
                rows.append([str(name), world, *cells, "" if prefix else f"{row.width:.2f}"])
        for name in self._third():
            shares = list(self._figures(UNIT_ROOTS, name).values())
            rows.append(
                [name, "path, unit roots", *(f"{x:.1%}" if np.isfinite(x) else "" for x in shares), ""]
            )
        return title, rows

    @property
    def _scale(self) -> Scale:
        return scale_of(self.fit, **self._target.options)

    def _remarks(self) -> Sequence[str]:
        return [*self.notes, *self.verdict]


def coverage_charts(audit: Audit, level: float) -> list[Chart]:
    """For each of the `WORLDS`, every scheme's coverage by horizon, averaged over the responses."""
    usual = {entry.label: scheme_style(name) for name, entry in named_schemes().items()}
    styles, frame = curve_styles(list(map(str, audit.schemes)), usual), audit.to_frame()
    charts = []
    for prefix, title in (("observed_", "Audit: observed volatility"), ("", "Audit: GARCH run anew")):
        table = frame.groupby(["scheme", "horizon"], sort=False)[
            [f"{prefix}coverage", f"{prefix}std_error"]
        ].mean()
        curves = []
        for scheme, style in zip(audit.schemes, styles):
            rows = table.loc[scheme].sort_index()
            coverage, std_error = rows.to_numpy().T
            # The error bands are all alike, and six would hide the lines.
            shaded = std_error if scheme == audit.best else None
            curves.append(CoverageCurve(style, rows.index.to_numpy(), coverage, shaded))
        charts.append(coverage_chart(title, level, curves))
    return charts


def _error(values: Array) -> float:
    """The standard error of a mean over samples."""
    return float(values.std(ddof=1) / np.sqrt(len(values))) if len(values) > 1 else np.nan
