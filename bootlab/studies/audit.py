"""The coverage audit: take the fitted model as the truth, and see how often each band covers."""

from collections import deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array, Seed
from bootlab.charts.style import nth_style
from bootlab.errors import InputError, ResampleWarning, collecting, warn
from bootlab.inference.delta import response_axes
from bootlab.inference.interval import Interval, tidy
from bootlab.inference.pictures import interval_charts
from bootlab.models.summary import Summary
from bootlab.models.svar import SvarFit, identify_garch
from bootlab.models.var import VarFit
from bootlab.processes.innovations import Empirical
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Garch
from bootlab.schemes.registry import Scheme, named_schemes
from bootlab.studies.audit_charts import coverage_chart
from bootlab.studies.coverage import CoverageStudy, Method, Target
from bootlab.studies.engine import stream_study
from bootlab.studies.tally import Tally

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

MAX_PERSISTENCE = 0.995
MAX_WIDENING = 5.0
CAVEAT = (
    "These figures are conditional on the fitted model: they hold if the data behave like this VAR with "
    "GARCH shocks."
)


@dataclass(frozen=True)
class _AuditStudy(CoverageStudy):
    def __call__(self, rng: Generator) -> dict[Hashable, Any]:
        results = super().__call__(rng)
        for name in self.methods:
            lower, _, upper = results.pop((name, "bounds"))
            # How many times wider, about its middle, the band had to be to hold the truth.
            with np.errstate(invalid="ignore", divide="ignore"):
                results[name, "needed"] = np.abs(2 * self._truths[None] - lower - upper) / (upper - lower)
        return results


@dataclass(frozen=True, eq=False, repr=False)
class Audit(Summary):
    """The result of `audit`. `tally[name]` holds a scheme's coverage, misses and width by response."""

    fit: VarFit | SvarFit
    schemes: Mapping[str, Scheme]
    tally: Tally
    _target: Target
    _asked: Array
    _notes: tuple[str, ...]

    @property
    def notes(self) -> list[str]:
        failed = (
            [f"{len(self.tally.errors)} simulated samples could not be fitted."] if self.tally.errors else []
        )
        return [CAVEAT, *self._notes, *failed]

    @cached_property
    def table(self) -> "pd.DataFrame":
        """One row a scheme: coverage on impact, averaged over the responses and at its worst.

        `std_error` is the Monte Carlo error of the average, and `worst_std_error` the largest of any
        single response. `width` is the average relative to the narrowest scheme.
        """
        import pandas as pd

        rows, widths = {}, np.array([self.tally[name].width[self._asked] for name in self.schemes])
        for name, width in zip(self.schemes, widths / widths.mean(axis=0)):
            found, hits = self.tally[name], self.tally[name, "needed"][:, self._asked] <= 1
            impact = found.coverage[0][self._asked[0]]
            rows[name] = {
                "impact": impact.mean() if impact.size else np.nan,
                "average": found.coverage[self._asked].mean(),
                "std_error": hits.mean(axis=1).std(ddof=1) / np.sqrt(len(hits)) if len(hits) > 1 else np.nan,
                "worst": found.coverage[self._asked].min(),
                "worst_std_error": found.std_error[self._asked].max(),
                "width": width.mean(),
            }
        table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("scheme")
        return table.assign(width=table.width / table.width.min())

    @cached_property
    def best(self) -> str:
        """The scheme whose coverage is closest to the level, on average over the responses."""
        gaps = [
            np.abs(self.tally[name].coverage[self._asked] - self._target.level).mean()
            for name in self.schemes
        ]
        return list(self.schemes)[int(np.argmin(gaps))]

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
        return self._target.interval(
            Method.of(self.schemes[scheme])(self.fit, n_resamples=n_resamples, rng=rng)
        )

    def calibrated(self, scheme: str | None = None, *, n_resamples: int = 999, rng: Seed = None) -> Interval:
        """`band`, widened about its middle by `widening`.

        Where the level cannot be reached the band is five times as wide, with a warning.
        """
        band, factor = self.band(scheme, n_resamples=n_resamples, rng=rng), self.widening(scheme)
        if unreached := int(np.isinf(factor[self._asked]).sum()):
            warn(
                f"the {100 * band.level:g}% level cannot be reached for {unreached} responses, "
                "even with bands "
                f"{MAX_WIDENING:g} times as wide; try another scheme or more trials",
                ResampleWarning,
            )
        extra = (np.minimum(factor, MAX_WIDENING) - 1) * band.width / 2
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
        frame = tidy(axes, {**columns, "widening": np.array([self.widening(name) for name in self.schemes])})
        return frame[np.tile(self._asked.ravel(), len(self.schemes))].reset_index(drop=True)

    def plot(self, bands: Mapping[str, Interval] | None = None) -> "Figure":
        """A matplotlib figure of each scheme's coverage by horizon, under a grid of any named `bands`."""
        from bootlab.charts.figure import draw

        if not isinstance(bands, Mapping | None):
            raise InputError("bands must name each interval, as in audit.plot({'calibrated': band})")
        styled = [(nth_style(str(name), i), band) for i, (name, band) in enumerate((bands or {}).items())]
        charts, columns = interval_charts(styled) if styled else ([], 2)
        coverage = replace(coverage_chart(self, self._target.level), span=(max(columns, 2), 1))
        return draw([*charts, coverage], max(columns, 2))

    def _summary(self) -> tuple[str, list[list[str]]]:
        title = f"Coverage of {100 * self._target.level:g}% bands in {self.tally.n_trials} simulated samples"
        rows = [["scheme", "on impact", "average", "s.e.", "worst", "s.e. at most", "relative width"]]
        for name, row in self.table.iterrows():
            rows.append([name, *(f"{100 * share:.1f}%" for share in row.iloc[:-1]), f"{row.width:.2f}"])
        return title, rows


def fitted_process(fit: VarFit | SvarFit) -> tuple[VarProcess, list[str]]:
    """The fit as a process with GARCH shocks and resampled innovations, and what had to be adjusted."""
    var = fit if isinstance(fit, VarFit) else fit.var
    if not var.is_stable:
        raise InputError(
            f"the fitted VAR is unstable (largest root {var.largest_root:.4f}), so it cannot be simulated; "
            "difference the trending series"
        )
    with collecting():  # weak identification is harmless here: any rotation will do for simulating
        svar = fit if isinstance(fit, SvarFit) else identify_garch(fit)
    models, notes = [], []
    for name, (alpha, beta), innovations in zip(svar.shock_names, svar.garch, svar.innovations.T):
        beta = beta if alpha > 1e-6 else 0.0
        if alpha + beta > MAX_PERSISTENCE:
            notes.append(
                f"The {name} shock's GARCH persistence was lowered to {MAX_PERSISTENCE} for simulation."
            )
            alpha, beta = np.array([alpha, beta]) * MAX_PERSISTENCE / (alpha + beta)
        models.append(Garch(alpha, beta, innovations=Empirical(innovations)))
    return VarProcess(var.coefs, impact=svar.impact, volatility=models), notes


def _default_schemes(fit: VarFit | SvarFit, n: int, block_lengths: Sequence[int] | None) -> dict[str, Scheme]:
    known = named_schemes()
    plain = ("iid", "wild", "pairwise") if isinstance(fit, VarFit) else ("wild", "garch_recursive")
    if block_lengths is None:
        block_lengths = sorted({round(n ** (1 / 3)), round(n / 10), round(n / 5)})
    blocks = {f"moving block {length}": known["moving_block"].make(length) for length in block_lengths}
    for scheme in blocks.values():
        _checks.block_length(scheme.length, n)
    return {known[name].label: known[name].make(1) for name in plain} | blocks


def stream_audit(
    fit: VarFit | SvarFit,
    *,
    horizon: int = 10,
    level: float = 0.90,
    method: str = "hall",
    cumulative: Any = False,
    responses: Any = None,
    shocks: Any = None,
    block_lengths: Sequence[int] | None = None,
    schemes: Mapping[str, Scheme] | None = None,
    n_trials: int = 625,
    n_resamples: int = 199,
    rng: Seed = None,
    executor: Executor | None = None,
) -> Iterator[Audit]:
    """Measure how often impulse-response bands cover on data like these, yielding the result so far.

    A VAR with GARCH shocks is fitted and treated as the truth. Samples of the same length are
    simulated from it with resampled innovations, and every scheme makes its bands on each.

    Parameters
    ----------
    fit : from `fit_var` for Cholesky responses, or from `identify_garch`
    horizon, level, method, cumulative : the bands, as in `irf` and `interval`
    responses, shocks : names or positions, optional
        Which responses the tables cover; by default all.
    block_lengths : list of int, optional
        For the moving block; default T^(1/3), T/10 and T/5.
    schemes : mapping from names to schemes, optional
        In place of the default: iid, wild, pairwise and the moving blocks.
    n_trials : int
        625 keep every coverage's Monte Carlo standard error within 2 points.
    """
    if not isinstance(fit, VarFit | SvarFit):
        raise InputError("the audit takes a fitted model; call fit_var on the data first")
    var = fit if isinstance(fit, VarFit) else fit.var
    (n, k), asked = var.residuals.shape, fit.irf(horizon, cumulative=cumulative) != 0
    asked[0] |= isinstance(fit, SvarFit)
    for wanted, view in ((responses, asked.swapaxes(1, 2)), (shocks, asked)):
        if wanted is not None:
            view &= np.isin(np.arange(k), _checks.positions(wanted, fit.names))
    if not asked.any():
        raise InputError(
            "the responses asked for are zero by construction; choose others or a longer horizon"
        )
    schemes = dict(schemes or _default_schemes(fit, n, block_lengths))
    _checks.memory(3 * asked.size * len(schemes) * n_trials, "this audit", "lower the horizon or n_trials")
    process, notes = fitted_process(fit)
    cumulative = cumulative if isinstance(cumulative, bool) else _checks.positions(cumulative, fit.names)
    target = Target(
        horizon=horizon, level=_checks.level(level), method=method, options={"cumulative": cumulative}
    )
    study = _AuditStudy(
        process,
        n,
        schemes,
        target,
        n_resamples=n_resamples,
        trend=var.trend,
        identification="cholesky" if isinstance(fit, VarFit) else "garch",
        order=getattr(fit, "_order", None),
        record=True,
    )
    for tally in stream_study(study, n_trials, rng=rng, executor=executor):
        yield Audit(fit, schemes, tally, target, asked, tuple(notes))


def audit(fit: VarFit | SvarFit, **options: Any) -> Audit:
    """The finished result of `stream_audit`, which documents the options."""
    return deque(stream_audit(fit, **options), maxlen=1)[0]
