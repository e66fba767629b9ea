"""The coverage audit: take the fitted model as the truth, and see how often each band covers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array, Cumulative, Seed, Variables
from bootlab._progress_bar import progress_bar
from bootlab.errors import InputError, UnitRootWarning, issue
from bootlab.identification.cholesky import method_of
from bootlab.identification.garch.svar import GarchSvar, garch_shocks
from bootlab.identification.registry import Fit
from bootlab.inference.bands import open_doubts
from bootlab.inference.interval import Interval
from bootlab.models.unit_roots import with_unit_roots
from bootlab.schemes.kinds import Scheme
from bootlab.schemes.moving_block import MovingBlock
from bootlab.schemes.registry import named_schemes
from bootlab.studies.audit.result import ALLOWING, UNIT_ROOTS, WORLDS, Audit, traits
from bootlab.studies.coverage import RECOMMENDED, CoverageStudy, Method, Target
from bootlab.studies.engine import stream_study
from bootlab.studies.tally import Results, Tally, score
from bootlab.studies.worlds import FittedWorld

N_TRIALS = 625


@dataclass(frozen=True)
class _AuditStudy:
    """One sample from each world. The first method's band is scored for unit shocks too."""

    worlds: Mapping[str, CoverageStudy]
    target: Target
    at_unit_roots: CoverageStudy | None

    def __call__(self, rng: Generator) -> Results:
        results: Results = {}
        unit = replace(self.target, options={**self.target.options, "normalization": "A"})
        for world, study in self.worlds.items():
            fit, truth = study.fitted(rng), study.truths[None]
            results[world, "traits"] = traits(fit)
            for i, (name, method, source) in enumerate(study.sources(fit, rng)):
                band = method.interval(source, self.target)
                results[world, name, "score"] = score(band, truth)
                results[world, name, "needed"] = _widening_needed(band, truth)
                if i == 0:
                    band = band if unit == self.target else method.interval(source, unit)
                    results[world, "unit"] = score(band, study.truth_of(unit))
        if third := self.at_unit_roots:
            for name, method, source in third.sources(third.fitted(rng), rng):
                band, truth = method.interval(source, self.target), third.truths[None]
                results[UNIT_ROOTS, name, "score"] = score(band, truth)
                results[UNIT_ROOTS, name, "needed"] = _widening_needed(band, truth)
        # Under its bare name, the tally has a scheme's record with the GARCH run anew.
        for name in self.worlds["anew"].methods:
            results[name] = results["anew", name, "score"]
            results[name, "needed"] = results["anew", name, "needed"]
        return results


def _widening_needed(band: Interval, truth: Array) -> Array:
    """How many times wider, about its middle, the band had to be to hold the truth."""
    with np.errstate(invalid="ignore", divide="ignore"):
        needed = np.abs(2 * truth - band.lower - band.upper) / band.width
    return np.where(np.isinf(band.width), np.where(band.contains(truth), 0, np.inf), needed)


def default_block_lengths(n: int) -> list[int]:
    return sorted({round(n ** (1 / 3)), round(n / 10), round(n / 5)})


def rivals(fit: Fit, bias_correct: bool) -> list[str]:
    """The schemes to set beside the recommended band. Pairwise cannot correct the slopes' bias."""
    return [name for name in method_of(fit).rivals if not (bias_correct and name == "pairwise")]


def _default_schemes(
    fit: Fit, n: int, block_lengths: Sequence[int] | None, bias_correct: bool
) -> dict[str, Scheme | Method]:
    known, plain = named_schemes(), rivals(fit, bias_correct)
    if block_lengths is None:
        block_lengths = default_block_lengths(n)
    schemes: dict[str, Scheme | Method] = {RECOMMENDED: Method(RECOMMENDED)}
    schemes |= {known[name].label: known[name].make(1) for name in plain}
    schemes |= {f"moving block {length}": known["moving_block"].make(length) for length in block_lengths}
    return schemes


def _allows_for_a_unit_root(scheme: Scheme | Method) -> bool:
    return bool(Method.of(scheme).options.get("unit_root"))


def _at_unit_roots(fit: Fit, svar: GarchSvar, observed: CoverageStudy) -> CoverageStudy | None:
    """If a root may be one, the first scheme and the cure in a world where it is."""
    if not any(isinstance(doubt, UnitRootWarning) for doubt in open_doubts(fit, unit_root=False)):
        return None
    (name, scheme), var = next(iter(observed.methods.items())), with_unit_roots(fit.var)
    cure = {} if _allows_for_a_unit_root(scheme) else {ALLOWING: Method(RECOMMENDED, unit_root=True)}
    world = FittedWorld(svar.with_var(var), observed=True)
    return replace(
        observed, process=world, methods={name: scheme} | cure, true_impact=fit.with_var(var).impact
    )


def _asked(fit: Fit, target: Target, responses: Variables | None, shocks: Variables | None) -> Array:
    """Which responses the tables cover. Those that are fixed by construction have no coverage."""
    estimate = target.of(fit)
    asked, scale = estimate != 0, np.sqrt(np.diag(fit.var.sigma))[:, None]
    asked[0] = np.abs(fit.impact / scale) > 1e-10
    if target.options["normalization"] == "A":
        asked[0] &= np.abs(estimate[0] - 1) > 1e-10
    for wanted, names, view in (
        (responses, fit.names, asked.swapaxes(1, 2)),
        (shocks, fit.shock_names, asked),
    ):
        if wanted is not None:
            view &= np.isin(np.arange(len(names)), _checks.positions(wanted, names))
    if not asked.any():
        raise InputError(
            "the responses asked for are fixed by construction; choose others or a longer horizon"
        )
    return asked


def stream_audit(
    fit: Fit,
    *,
    horizon: int = 10,
    level: float = 0.90,
    method: str = "hall",
    cumulative: Cumulative = False,
    normalization: str = "B",
    bias_correct: bool = False,
    unit_root: bool = False,
    responses: Variables | None = None,
    shocks: Variables | None = None,
    block_lengths: Sequence[int] | None = None,
    schemes: Mapping[str, Scheme | Method] | None = None,
    n_trials: int = N_TRIALS,
    n_resamples: int = 199,
    rng: Seed = None,
    executor: Executor | None = None,
    stream: Callable[..., Iterator[Tally]] = stream_study,
) -> Iterator[Audit]:
    """Measure how often impulse-response bands cover on data like these, yielding the `Audit` so far.

    The fitted VAR, with all its regressors and with GARCH shocks, is treated as the truth. Samples
    start from the observed first rows, and every scheme makes its bands on each. There are two worlds:
    volatility follows its fitted path, or the fitted GARCH runs anew. If a root cannot be told from one, the
    first scheme is also tried in a third world, which has unit roots. The audit warns as `bands` does, and
    then vouches for no band.

    Parameters
    ----------
    fit : from `fit_var` for Cholesky responses, or from one of the `identify` functions
    horizon, level, cumulative, normalization : the bands, as in `bands`
    method, bias_correct : the interval and the correction for every scheme but the recommended band
    unit_root : for the recommended band, as in `bands`
    responses, shocks : names or positions, optional
        Which responses the tables cover; by default all.
    block_lengths : list of int, optional
        For the moving block; default T^(1/3), T/10 and T/5.
    schemes : mapping from names to schemes or `Method`s, optional
        In place of the default: the recommended band, iid, wild, pairwise and the moving blocks.
        The verdict is about the first.
    n_trials : int
        Samples in each world. 625 keep every coverage's Monte Carlo standard error within 2 points.
    stream : what runs the trials, called as `stream_study` is
    """
    svar, identification = method_of(fit, "the audit").as_truth(fit)
    var, svar = fit.var, svar if isinstance(svar, GarchSvar) else garch_shocks(fit.var)
    cumulative = cumulative if isinstance(cumulative, bool) else _checks.positions(cumulative, fit.names)
    options = {"cumulative": cumulative, "normalization": normalization}
    target = Target(horizon=horizon, level=_checks.level(level), method=method, options=options)
    n, asked = len(var.residuals), _asked(fit, target, responses, shocks)
    schemes = dict(schemes or _default_schemes(fit, n, block_lengths, bias_correct))
    for scheme in schemes.values():
        if isinstance(scheme, MovingBlock) and isinstance(scheme.length, int):
            _checks.block_length(scheme.length, n)
    if bias_correct:
        schemes = {
            name: s if isinstance(s, Method) else Method(s, bias_correct=True) for name, s in schemes.items()
        }
    if unit_root:
        allowing = Method(RECOMMENDED, unit_root=True)
        schemes = {name: allowing if Method.of(s).recommended else s for name, s in schemes.items()}
    _checks.memory(4 * asked.size * len(schemes) * n_trials, "this audit", "lower the horizon or n_trials")
    worlds = {
        world: CoverageStudy(
            FittedWorld(svar, observed=world == "observed"),
            n,
            schemes,
            target,
            n_resamples=n_resamples,
            trend=var.trend,
            exog=var.regressors,
            df_correction=var.df_correction,
            identification=identification,
            true_impact=fit.impact,
        )
        for world in WORLDS
    }
    doubts = open_doubts(fit, _allows_for_a_unit_root(next(iter(schemes.values()))))
    for doubt in doubts:
        issue(doubt)
    study = _AuditStudy(worlds, target, _at_unit_roots(fit, svar, worlds["observed"]))
    for tally in stream(study, n_trials, rng=rng, executor=executor):
        yield Audit(fit, schemes, tally, target, asked, svar, doubts)


def audit(fit: Fit, **options: Any) -> Audit:
    """The finished result of `stream_audit`, which documents the options. A long run shows its progress.

    Returns
    -------
    Audit
        With each scheme's coverage in `table`, a `verdict` in words, and `calibrated()` bands.

    Examples
    --------
    >>> import bootlab as bl
    >>> fit = bl.fit_var(bl.designs.bjt("G2").simulate(300, rng=1), lags=2)
    >>> schemes = {"iid": bl.IID(), "blocks": bl.MovingBlock(20)}
    >>> found = bl.audit(fit, horizon=2, schemes=schemes, n_trials=10, n_resamples=19, rng=1)
    >>> list(found.table.index)
    ['iid', 'blocks']
    """
    with progress_bar(_checks.count(options.get("n_trials", N_TRIALS), "n_trials"), "samples") as advance:
        for result in stream_audit(fit, **options):
            advance(result.tally.n_trials)
    return result
