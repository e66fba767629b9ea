"""Tests with bootstrap p-values: ARCH-LM, the portmanteau, and Granger and instantaneous causality."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from bootlab import _checks
from bootlab._base import Array, Data, Seed, Variables, entropy, inverse, substream, transposed
from bootlab._compiled.cholesky import cholesky
from bootlab._compiled.regression import Regressions
from bootlab.data.frames import observations
from bootlab.errors import InputError
from bootlab.identification.protocol import SvarFit
from bootlab.inference.chunks import count_failures, replicate
from bootlab.inference.delta import Linearization
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.var import VarFit
from bootlab.schemes.blocks import second_moments, tuned
from bootlab.schemes.iid import IID
from bootlab.schemes.kinds import Scheme, draws_shocks, is_wild
from bootlab.schemes.pairwise import Pairwise
from bootlab.schemes.registry import require
from bootlab.schemes.wild import Wild


@dataclass(frozen=True)
class HypothesisTest:
    """A statistic with its bootstrap p-value, (1 + exceedances) / (1 + B), and its χ² p-value."""

    null: str
    statistic: float
    df: int
    p_value: float
    asymptotic_p_value: float
    n_failed: int


def _result(null: str, statistic: float, df: int, replicates: Array) -> HypothesisTest:
    if not np.isfinite(statistic):
        raise InputError(f"the test of '{null}' is singular on these data; use fewer lags or a longer sample")
    failed = count_failures(replicates)
    p_value = (1 + np.sum(replicates >= statistic)) / (1 + len(replicates) - failed)
    return HypothesisTest(null, float(statistic), df, float(p_value), float(chdtrc(df, statistic)), failed)


def arch_test(
    data: Data | VarFit | SvarFit, lags: int = 5, *, n_resamples: int = 999, rng: Seed = None
) -> HypothesisTest:
    """Engle's LM test: can past squares predict the present one?

    With several series, vech(u_t u_t') is regressed on its lags and the statistic is
    n (d − tr(Ω Ω₀⁻¹)), which is n R² for one. The p-value resamples dates iid.

    Parameters
    ----------
    data : a fitted VAR, whose residuals are tested, or series, which are demeaned

    Returns
    -------
    HypothesisTest
        The `statistic`, its bootstrap `p_value`, and the `asymptotic_p_value` from χ² with `df` degrees of
        freedom.
    """
    data = data.var if isinstance(data, SvarFit) else data
    values = data.residuals[data.informative] if isinstance(data, VarFit) else observations(data).values
    squares = second_moments((values - values.mean(axis=0)) / values.std(axis=0))
    lags, (rows, d) = _checks.count(lags, "lags", 1, _checks.MAX_LAGS), squares.shape
    n, generator = rows - lags, substream(entropy(rng))
    if n <= (lags + 1) * d + 1:
        raise InputError(f"{rows} rows are too few for {lags} ARCH lags; use fewer lags or test one series")

    def statistic(samples: Array) -> Array:
        paths, constant = transposed(samples), np.ones((n, 1))
        unexplained = Regressions.of_paths(paths, lags, constant).solve().sigma
        total = Regressions.of_paths(paths[:, :, lags:], 0, constant).solve().sigma
        return n * (d - (unexplained * inverse(total)).sum(axis=(1, 2)))

    (replicates,) = replicate(
        lambda size: [statistic(IID().innovations(squares, size, generator))], n_resamples, squares.size
    )
    return _result("no ARCH", statistic(squares[None])[0], lags * d * d, replicates)


def portmanteau_test(
    fit: VarFit | SvarFit, lags: int | None = None, *, n_resamples: int = 999, rng: Seed = None
) -> HypothesisTest:
    """T Σ_j tr(C_j' C_0⁻¹ C_j C_0⁻¹), for the residuals' autocovariances C_j: is any correlation left?

    Its χ² p-value needs iid errors, and rejects far too often when volatility clusters. The bootstrap
    p-value stays valid: its resamples flip the residuals' signs, which keeps every cluster, and are refitted.

    Parameters
    ----------
    lags : int, optional
        The last autocovariance, beyond the VAR's order. Default 16, or that order and 8 if more.

    Returns
    -------
    HypothesisTest
        The `statistic`, its bootstrap `p_value`, and the `asymptotic_p_value` from χ² with `df` degrees of
        freedom.
    """
    fit = fit.var if isinstance(fit, SvarFit) else fit
    if not isinstance(fit, VarFit):
        raise InputError("the portmanteau test takes a fitted VAR; call fit_var on the data first")
    n, k = fit.residuals.shape
    default = max(min(max(16, fit.lags + 8), n // 3), fit.lags + 1)
    last = _checks.count(default if lags is None else lags, "lags", fit.lags + 1, n - 1)

    def statistic(chunk: Regressions) -> list[Array]:
        refits = chunk.solve(residuals=True)
        white = np.linalg.inv(cholesky(refits.sigma)) @ refits.residuals
        products = (white[:, :, lag:] @ transposed(white[:, :, :-lag]) for lag in range(1, last + 1))
        return [np.sum([(product**2).sum(axis=(1, 2)) for product in products], axis=0) / n]

    (replicates,) = VarResamples(fit, Wild("rademacher"), n_resamples, entropy(rng)).map(statistic)
    null = f"no autocorrelation up to lag {last}"
    return _result(null, statistic(fit.regression)[0][0], k * k * (last - fit.lags), replicates)


def _wald_test(
    null: str,
    fit: VarFit,
    restrictions: Callable[[Regressions], tuple[Array, Array]],
    scheme: Scheme,
    n_resamples: int,
    rng: Seed,
) -> HypothesisTest:
    """Replicates are centred at the estimate, which is the truth of the bootstrap world."""
    require(scheme, "var")
    estimate, covariance = restrictions(fit.regression)

    def wald(errors: Array, covariances: Array) -> Array:
        return np.einsum("bi,bij,bj->b", errors, inverse(covariances), errors)

    def replicated(chunk: Regressions) -> list[Array]:
        values, covariances = restrictions(chunk)
        return [wald(values - estimate, covariances)]

    scheme = tuned(scheme, lambda: second_moments(fit.residuals))
    floats = len(fit.residuals) * (estimate.size + len(fit.regression.starts))
    (replicates,) = VarResamples(fit, scheme, n_resamples, entropy(rng)).map(replicated, floats)
    return _result(null, wald(estimate, covariance)[0], estimate.size, replicates)


def _two_groups(
    fit: VarFit, first: Variables, second: Variables | None
) -> tuple[list[int], list[int], str, str]:
    if not isinstance(fit, VarFit):
        raise InputError("a causality test takes a fitted VAR; call fit_var on the data first")
    one = _checks.positions(first, fit.names)
    rest = [i for i in range(len(fit.names)) if i not in one]
    other = rest if second is None else _checks.positions(second, fit.names)
    if not one or not other or len({*one, *other}) < len(one) + len(other):
        raise InputError("a causality test needs two groups of series with none in common; name them anew")
    return one, other, ", ".join(fit.names[i] for i in one), ", ".join(fit.names[i] for i in other)


def granger_test(
    fit: VarFit,
    cause: Variables,
    effect: Variables | None = None,
    *,
    scheme: Scheme | None = None,
    n_resamples: int = 999,
    rng: Seed = None,
) -> HypothesisTest:
    """Robust Wald test that no lag of `cause` enters the equations of `effect` (default: the rest).

    Series are given by name or position, singly or in lists. The default scheme is `Wild()`.

    Returns
    -------
    HypothesisTest
        The `statistic`, its bootstrap `p_value`, and the `asymptotic_p_value` from χ² with `df` degrees of
        freedom.

    Examples
    --------
    >>> import bootlab as bl
    >>> fit = bl.fit_var(bl.designs.bjt("G2").simulate(300, rng=1), lags=2)
    >>> bl.granger_test(fit, cause="y2", n_resamples=99, rng=1).p_value
    0.01
    """
    causes, effects, cause_names, effect_names = _two_groups(fit, cause, effect)
    if not fit.lags:
        raise InputError("a VAR without lags has no Granger causality to test; fit at least one lag")
    picks = np.arange(fit.coefs.size).reshape(fit.coefs.shape)[:, effects][:, :, causes].ravel()

    def restrictions(chunk: Regressions) -> tuple[Array, Array]:
        linear = Linearization(chunk, fit, "robust")
        return linear.coefs.reshape(len(linear.coefs), -1)[:, picks], linear.slope_covariance(picks)

    null = f"{cause_names} does not Granger-cause {effect_names}"
    return _wald_test(null, fit, restrictions, scheme or Wild(), n_resamples, rng)


def instantaneous_test(
    fit: VarFit,
    first: Variables,
    second: Variables | None = None,
    *,
    scheme: Scheme | None = None,
    n_resamples: int = 999,
    rng: Seed = None,
) -> HypothesisTest:
    """Robust Wald test that the residuals of two groups of series are uncorrelated.

    The default scheme, `Pairwise()`, suits a null under which the products u_it u_jt are serially
    uncorrelated, as they are for independent GARCH shocks. Otherwise pass a block scheme.

    Returns
    -------
    HypothesisTest
        The `statistic`, its bootstrap `p_value`, and the `asymptotic_p_value` from χ² with `df` degrees of
        freedom.
    """
    one, other, one_names, other_names = _two_groups(fit, first, second)
    # A fitted GARCH gives the products a memory of its own, and the test then rejects half as often.
    if is_wild(scheme) or draws_shocks(scheme):
        kind = "wild" if is_wild(scheme) else "GARCH"
        raise InputError(
            f"a {kind} scheme cannot mimic a covariance's variance; use Pairwise() or a block scheme"
        )

    def restrictions(chunk: Regressions) -> tuple[Array, Array]:
        u = chunk.solve(residuals=True).residuals
        products = (u[:, one, None] * u[:, None, other]).reshape(len(u), -1, chunk.n)
        centred = products - products.mean(axis=2, keepdims=True)
        return products.mean(axis=2), centred @ transposed(centred) / chunk.n**2

    null = f"no instantaneous causality between {one_names} and {other_names}"
    return _wald_test(null, fit, restrictions, scheme or Pairwise(), n_resamples, rng)
