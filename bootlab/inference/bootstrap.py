"""`bootstrap`: the one entry point for every fitted model."""

from typing import Any, overload

from bootlab import _checks
from bootlab._base import Seed, entropy
from bootlab.errors import InputError
from bootlab.inference.garch_bootstrap import GarchBootstrap, bootstrap_garch
from bootlab.inference.svar_bootstrap import SvarBootstrap, bootstrap_svar
from bootlab.inference.var_bootstrap import VarBootstrap, bootstrap_var
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.garch import GarchFit
from bootlab.models.svar import SvarFit, garch_shocks
from bootlab.models.var import VarFit
from bootlab.schemes.blocks import second_moments, tuned
from bootlab.schemes.registry import Scheme, require

_MODELS = {VarFit: "var", SvarFit: "svar", GarchFit: "garch"}
_OPTIONS = {
    "var": ("presample", "std_errors", "bias_correct"),
    "svar": ("presample", "refit", "true_garch", "match", "start", "bias_correct"),
    "garch": ("refit",),
}


@overload
def bootstrap(
    fit: VarFit, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None, **options: Any
) -> VarBootstrap: ...
@overload
def bootstrap(
    fit: SvarFit, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None, **options: Any
) -> SvarBootstrap: ...
@overload
def bootstrap(
    fit: GarchFit, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None, **options: Any
) -> GarchBootstrap: ...
def bootstrap(fit: Any, scheme: Scheme, *, n_resamples: int = 999, rng: Seed = None, **options: Any) -> Any:
    """Resample a fitted model and refit it on every resample.

    Parameters
    ----------
    fit : the result of `fit_var`, `identify_garch` or `fit_garch`
    scheme : such as `MovingBlock(50)`, `Wild()` or `LikelihoodBlock(10)`
        For a plain VAR, the GARCH schemes simulate the shocks that `identify_garch` would find.
    presample : {"observed", "zero", "random"}
        VAR and SVAR: the first p values of a recursive resample; "random" takes p consecutive
        observations, less any trend. "zero" is refused for data that lie far from it.
    std_errors : {"robust", "classical"}
        VAR: what t intervals studentise with. Unnamed, they are robust and computed when first
        needed, by replaying the resamples; named, the slopes' come in the same pass.
    bias_correct : bool
        VAR and SVAR: Kilian's bootstrap after bootstrap, for use with percentile intervals.
    refit : {"conditional", "ml", "first_step", "true_garch"}
        SVAR: hold the GARCH parameters at their estimates; re-estimate all; run only the
        sequential step; hold them at `true_garch`, a list with one `Garch` a shock.
        GARCH: "full", or with `LikelihoodBlock` "one_step", a single Newton step with the sample's Hessian.
    start : {"estimate", "random"}
        SVAR: the rotation that each refit's search starts from.
    match : {"estimate", "rule"}
        SVAR: order and sign each replicate's columns to resemble the estimate's, or by the rule
        that `identify_garch` applied.
    """
    model = _MODELS.get(type(fit))
    if model is None:
        raise InputError("bootstrap takes a fitted model; call fit_var or fit_garch first, or use resample")
    require(scheme, model)
    for name in options:
        if name not in _OPTIONS[model]:
            known = ", ".join(("n_resamples", "rng", *_OPTIONS[model]))
            raise InputError(f"{name} is not an option for a fitted {model.upper()}; it takes {known}")
    if model == "garch":
        return bootstrap_garch(fit, scheme, n_resamples, entropy(rng), **options)
    presample = options.pop("presample", "observed")
    _checks.choice(presample, "presample", ("observed", "zero", "random"))
    var, svar = (fit, None) if model == "var" else (fit.var, fit)
    # Residuals are uncorrelated; it is their squares whose dependence a block must keep.
    scheme = tuned(scheme, lambda: second_moments(var.residuals))
    shock_model = svar or (garch_shocks(var) if hasattr(scheme, "shocks") else None)
    resamples = VarResamples(var, scheme, n_resamples, entropy(rng), presample, shock_model)
    return bootstrap_var(resamples, **options) if svar is None else bootstrap_svar(svar, resamples, **options)
