"""`bootstrap`: the one entry point for every fitted model."""

from typing import Any, overload

from bootlab import _checks
from bootlab._base import Seed, entropy
from bootlab.errors import InputError, ResampleWarning, warn
from bootlab.identification.cholesky import method_of
from bootlab.identification.garch.svar import garch_shocks
from bootlab.identification.protocol import SvarFit
from bootlab.identification.registry import Fit
from bootlab.inference.garch_bootstrap import GarchBootstrap, bootstrap_garch
from bootlab.inference.var_bootstrap import VarBootstrap, bootstrap_var
from bootlab.inference.var_resampling import VarResamples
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
def bootstrap(fit: Any, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None, **options: Any) -> Any:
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
    """
    if isinstance(fit, GarchFit):
        require(scheme, "garch")
        _check_options(options, ("refit",), "GARCH")
        return bootstrap_garch(fit, scheme, n_resamples, entropy(rng), **options)
    if not isinstance(fit, VarFit | SvarFit):
        raise InputError("bootstrap takes a fitted model; call fit_var or fit_garch first, or use resample")
    method, var = method_of(fit), fit.var
    require(scheme, method.schemes_for)
    known = ("presample", "std_errors", "bias_correct", *method.options)
    _check_options(options, known, "VAR" if fit is var else "SVAR")
    presample = options.pop("presample", "observed")
    _checks.choice(presample, "presample", ("observed", "zero", "random"))
    if objection := method.objection(scheme):
        warn(f"this scheme is invalid here: {objection}", ResampleWarning)
    # Residuals are uncorrelated; it is their squares whose dependence a block must keep.
    scheme = tuned(scheme, lambda: second_moments(var.residuals[var.informative]))
    shocks = (method.as_truth(fit)[0] or garch_shocks(var)) if draws_shocks(scheme) else None
    return bootstrap_var(
        fit, VarResamples(var, scheme, n_resamples, entropy(rng), presample, shocks, method), **options
    )


def _check_options(options: dict[str, Any], known: tuple[str, ...], model: str) -> None:
    for name in options:
        if name not in known:
            takes = ", ".join(("n_resamples", "rng", *known))
            raise InputError(f"{name} is not an option for a fitted {model}; it takes {takes}")
