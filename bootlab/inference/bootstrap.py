"""`bootstrap`, the one entry point for every fitted model, and the loop over a VAR's resamples.

One resample, from here to its interval, with the step of `textbook.py` that each stands for:

    draw       schemes/moving_block.py  MovingBlock.innovations, or another scheme's
    rebuild    var_resampling.py        VarResamples._recursive
    refit      var_resampling.py        VarResamples.refit, and then the identification's `impacts`
    respond    var_bootstrap.py         VarBootstrap.irf
    interval   draws.py                 Draws.interval, and `hall` or another of its kind

Their arithmetic is in `_compiled`, whose kernels give what the textbook's loops give and need not be read:
`var_paths` rebuilds, `Regressions.solve` refits, and `response_paths` responds.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, overload

from bootlab import _checks
from bootlab._base import Array, Seed, entropy
from bootlab.errors import InputError, ResampleWarning, warn
from bootlab.identification.cholesky import method_of
from bootlab.identification.garch.svar import shocks_to_simulate
from bootlab.identification.protocol import Reestimates, SvarFit
from bootlab.identification.registry import Fit
from bootlab.inference import bias
from bootlab.inference.chunks import stack
from bootlab.inference.garch_bootstrap import GarchBootstrap, bootstrap_garch
from bootlab.inference.var_bootstrap import Replicates, VarBootstrap
from bootlab.inference.var_resampling import Chunk, VarResamples
from bootlab.models.garch import GarchFit
from bootlab.models.var import VarFit
from bootlab.schemes.blocks import second_moments, tuned
from bootlab.schemes.kinds import Scheme, draws_shocks
from bootlab.schemes.registry import require


@overload
def bootstrap(
    fit: Fit, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None, **options: Any
) -> VarBootstrap: ...
@overload
def bootstrap(
    fit: GarchFit, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None, **options: Any
) -> GarchBootstrap: ...
def bootstrap(
    fit: Fit | GarchFit, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None, **options: Any
) -> VarBootstrap | GarchBootstrap:
    """Resample a fitted model and refit it on every resample.

    Parameters
    ----------
    fit : the result of `fit_var`, of one of the `identify` functions, or of `fit_garch`
    scheme : such as `MovingBlock(50)`, `Wild()` or `LikelihoodBlock(10)`
        For a plain VAR, the GARCH schemes simulate the shocks that `identify_garch` would find.
        The regimes of a break are resampled apart, and an instrument together with the residuals.
    presample : {"observed", "zero", "random"}
        VAR: the first p values of a recursive resample; "random" takes p consecutive
        observations, less any trend. "zero" is refused for data that lie far from it.
    std_errors : {"robust", "classical"}
        VAR: what t intervals studentise with. Unnamed, they are robust and computed when first
        needed, by replaying the resamples; named, the slopes' come in the same pass.
    bias_correct : bool
        VAR: Kilian's bootstrap after bootstrap, for use with percentile intervals.
    refit : {"conditional", "ml", "first_step", "true_garch"}
        Shocks by GARCH: hold the GARCH parameters at their estimates; re-estimate all; run only the
        sequential step; hold them at `true_garch`, a list with one `Garch` a shock.
        GARCH: "full", or with `LikelihoodBlock` "one_step", a single Newton step with the sample's Hessian.
    start : {"estimate", "random"}
        Shocks by GARCH: the rotation that each refit's search starts from.
    match : {"estimate", "rule"}
        Shocks by GARCH: order and sign each replicate's columns to resemble the estimate's, or by the rule
        that `identify_garch` applied.

    Returns
    -------
    VarBootstrap or GarchBootstrap
        Each statistic is a `Draws`, which makes intervals: `coefs`, `sigma`, `irf(horizon)` and
        `fevd(horizon)` of a VAR; `params` and `persistence` of a GARCH.

    Examples
    --------
    >>> import bootlab as bl
    >>> fit = bl.fit_var(bl.designs.bjt("G2").simulate(300, rng=1), lags=2)
    >>> boot = bl.bootstrap(fit, bl.MovingBlock(20), n_resamples=199, rng=1)
    >>> boot.irf(10).replicates.shape  # resample, horizon, response, shock
    (199, 11, 2, 2)
    >>> boot.irf(10).interval(0.90, method="hall").lower.shape
    (11, 2, 2)
    """
    if isinstance(fit, GarchFit):
        require(scheme, "garch")
        _check_options(options, ("refit",), "GARCH")
        return bootstrap_garch(fit, scheme, n_resamples, entropy(rng), **options)
    if not isinstance(fit, VarFit | SvarFit):
        raise InputError("bootstrap takes a fitted model; call fit_var or fit_garch first, or use resample")
    _check_request(fit, scheme, options)
    var, presample = fit.var, options.pop("presample", "observed")
    # Residuals are uncorrelated; it is their squares whose dependence an automatic block length must keep.
    scheme = tuned(scheme, lambda: second_moments(var.residuals[var.informative]))
    garch_svar = shocks_to_simulate(fit) if draws_shocks(scheme) else None
    resamples = VarResamples(var, scheme, n_resamples, entropy(rng), presample, garch_svar, method_of(fit))
    correct = bias.kilian if options.pop("bias_correct", False) else None
    return bootstrap_var(fit, resamples, correct, **options)


def bootstrap_var(
    fit: Fit,
    resamples: VarResamples,
    correct: Callable[[VarResamples], bias.Correction] | None = None,
    *,
    std_errors: str | None = None,
    **options: Any,
) -> VarBootstrap:
    """The one bootstrap of a VAR, whatever its identification. `options` go to that."""
    identify = resamples.method.reestimator(fit, resamples.seed, **options)
    correction = correct(resamples) if correct else None
    resamples = correction.resamples if correction else resamples

    def refit_and_identify(chunk: Chunk) -> tuple[Array | None, ...]:
        refits, slope_std_errors = resamples.refit(chunk, std_errors)
        if correction:
            refits = replace(refits, coefs=correction.apply(refits.coefs))
        return refits.coefs, refits.sigma, slope_std_errors, *identify(refits)

    # The loop. Each chunk is drawn and rebuilt only when `stack` asks for it, and is then freed.
    estimates = map(refit_and_identify, resamples.chunks(resamples.method.floats(fit.var)))
    coefs, sigma, slope_std_errors, *identified = stack(estimates, resamples.n_resamples)
    replicates = Replicates(coefs, sigma, slope_std_errors, Reestimates(*identified))
    return VarBootstrap(fit, resamples, replicates, std_errors or "robust", options, correction)


def _check_request(fit: Fit, scheme: Scheme, options: dict[str, Any]) -> None:
    method = method_of(fit)
    require(scheme, method.schemes_for)
    known = ("presample", "std_errors", "bias_correct", *method.options)
    _check_options(options, known, "VAR" if fit is fit.var else "SVAR")
    _checks.choice(options.get("presample", "observed"), "presample", ("observed", "zero", "random"))
    _checks.choice(options.get("std_errors"), "std_errors", (None, "robust", "classical"))
    if objection := method.objection(scheme):
        warn(f"this scheme is invalid here: {objection}", ResampleWarning)


def _check_options(options: dict[str, Any], known: tuple[str, ...], model: str) -> None:
    for name in options:
        if name not in known:
            takes = ", ".join(("n_resamples", "rng", *known))
            raise InputError(f"{name} is not an option for a fitted {model}; it takes {takes}")
