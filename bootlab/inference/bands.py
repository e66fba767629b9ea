"""The recommended band for impulse responses: GARCH resamples, with three biases corrected."""

from copy import copy
from dataclasses import replace

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Cumulative, Levels, Seed, entropy
from bootlab.errors import Doubt, InputError, UnitRootWarning, issue
from bootlab.identification.cholesky import method_of
from bootlab.identification.garch.svar import (
    FEWEST_RESIDUALS,
    MAX_PERSISTENCE,
    GarchSvar,
    shocks_to_simulate,
)
from bootlab.identification.protocol import Identification
from bootlab.identification.registry import Fit
from bootlab.inference import bias
from bootlab.inference.bootstrap import bootstrap_var
from bootlab.inference.draws import Draws, Facts
from bootlab.inference.interval import Interval, at_levels, with_remarks
from bootlab.inference.var_resampling import VarResamples
from bootlab.models.var import VarFit
from bootlab.schemes.blocks import BlockScheme
from bootlab.schemes.kinds import draws_shocks
from bootlab.schemes.registry import named_schemes
from bootlab.schemes.wild import Wild

# With fewer blocks in a regime or an instrument, resamples vary too little.
FEWEST_BLOCKS = 30
ROWS_A_PROJECTED_HORIZON = 33
_CAPPED = f"A GARCH is simulated with a persistence of at most {MAX_PERSISTENCE}."
_REFLECTED = "The resampled sizes of the shocks are reflected about their median, on a logarithmic scale."


def bands(
    fit: Fit,
    *,
    horizon: int = 20,
    level: Levels = 0.90,
    normalization: str = "B",
    cumulative: Cumulative = False,
    joint: str | None = None,
    unit_root: bool = False,
    n_resamples: int = 999,
    rng: Seed = None,
) -> Interval:
    """The band to use unless you have a reason for another. Its `notes` say what was done.

    Resamples run each shock's fitted GARCH anew. For a break or an instrument they join blocks of
    up to T^(1/3) residuals. Three biases are then taken out of a percentile band:

    1. Residuals understate the variance, so it is corrected for degrees of freedom.
    2. Slopes understate persistence, so they get Kilian's (1998) correction.
    3. Most resamples miss the worst storms and understate a shock's size, just as most samples do. So the
       sizes are centred on the estimate, and their errors are reflected on a log scale as Hall's are.

    The band's `estimate` has the first two corrections, and so differs from `least_squares`.
    For unit shocks found by a weak instrument, it consists of Anderson-Rubin sets, which may be unbounded.

    It warns of each of `fit.doubts`: a few dates that decide the slopes, and a root that may be one.

    Parameters
    ----------
    fit : from `fit_var` for Cholesky responses, or from one of the `identify` functions
    normalization : {"B", "A"}
        Shocks of one standard deviation, or unit shocks, whose bands are more reliable.
    horizon, cumulative : as in `fit.irf`
    level, joint : as in `Draws.interval`; several levels come from one set of resamples
    unit_root : bool
        Allow for roots of one, as trending or cointegrated levels have. The slopes' bias and spread are
        then measured in a world that has such roots, and the band is wider.

    Returns
    -------
    Interval
        Its `estimate`, `lower` and `upper` are indexed [horizon, response, shock].

    Examples
    --------
    >>> import bootlab as bl
    >>> fit = bl.fit_var(bl.designs.bjt("G2").simulate(300, rng=1), lags=2)
    >>> band = bl.bands(fit, horizon=10, n_resamples=199, rng=1)
    >>> band.name, band.lower.shape
    ('90% recommended interval', (11, 2, 2))
    """
    boot = RecommendedBootstrap(fit, n_resamples, rng, unit_root)
    draws = boot.irf(horizon, cumulative=cumulative, normalization=normalization)
    band = at_levels(level, lambda each: boot.interval(draws, each, joint))
    return with_doubts(replace(band, notes=[*boot.notes(normalization), *band.notes]), fit, unit_root)


def open_doubts(fit: Fit, unit_root: bool) -> list[Doubt]:
    """The fit's doubts, less that of a root if the band allows for one, or the identification warns of it."""
    settled = unit_root or not method_of(fit).allows_unit_root
    doubts = [doubt for doubt in fit.var.doubts if not (settled and isinstance(doubt, UnitRootWarning))]
    return [
        _with_projections(doubt, fit) if isinstance(doubt, UnitRootWarning) else copy(doubt)
        for doubt in doubts
    ]


def _with_projections(doubt: UnitRootWarning, fit: Fit) -> UnitRootWarning:
    """They are for Cholesky shocks, and at a unit root they too fade beyond a small share of the sample."""
    reach = len(fit.residuals) // ROWS_A_PROJECTED_HORIZON if isinstance(fit, VarFit) else 0
    cure = doubt.cure + (f", or local_projections(fit) up to horizon {reach}" if reach else "")
    return UnitRootWarning.of(doubt.cause, cure, root=doubt.root, projections_reach=reach)


def caution(doubt: Doubt) -> str:
    return f"Caution: {doubt.cause}."


def with_doubts(band: Interval, fit: Fit, unit_root: bool) -> Interval:
    """Warn of each open doubt, and have the band remember it."""
    for doubt in open_doubts(fit, unit_root):
        issue(doubt)
    cautions = [
        caution(doubt) for doubt in fit.var.doubts if not (unit_root and isinstance(doubt, UnitRootWarning))
    ]
    return with_remarks(replace(band, notes=[*band.notes, *cautions]), *cautions)


def with_reflected_sizes(responses: Array, sizes: Array) -> Array:
    """Replicated responses in which a shock of size s, relative to the estimate's, has size median(s) / s.

    On a log scale that is Hall's reflection, with the errors measured from their median: a resample that
    understates a shock is evidence that the sample did too. `sizes` is (B, S).
    """
    at_the_estimated_size = responses / sizes[:, None, None, :]
    reflected = np.nanmedian(sizes, axis=0) / sizes
    return at_the_estimated_size * reflected[:, None, None, :]


def _block_length(var: VarFit, method: Identification) -> int:
    """T^(1/3), or less if the shortest regime or the instrument would hold too few blocks."""
    scarcest = min(int(np.isin(rows, var.informative).sum()) for rows in method.groups(len(var.residuals)))
    return max(min(round(len(var.informative) ** (1 / 3)), scarcest // FEWEST_BLOCKS), 1)


def _check_unit_root(fit: Fit, unit_root: bool) -> None:
    _checks.choice(unit_root, "unit_root", (True, False))
    if unit_root and not fit.var.lags:
        raise InputError(
            "a VAR without lags has no roots; fit at least one lag, or do not allow for a unit root"
        )
    if unit_root and not method_of(fit).allows_unit_root:
        raise InputError(
            "these shocks are not defined at a unit root, so it cannot be allowed for; "
            "enter the trending series in differences"
        )


class RecommendedBootstrap:
    """The replicates behind `bands`."""

    def __init__(self, fit: Fit, n_resamples: int, rng: Seed, unit_root: bool = False) -> None:
        self.method = method = method_of(fit, "bands")
        _check_unit_root(fit, unit_root)
        self.var = var = fit.var.with_df_correction()
        given, self._unit_root = fit, unit_root
        fit, n = fit.with_var(var), len(var.informative)
        scheme = named_schemes()[method.recommended].make(_block_length(var, method))
        self.shocks: GarchSvar | None = None
        if draws_shocks(scheme) and n < FEWEST_RESIDUALS:
            scheme = Wild()
        elif draws_shocks(scheme):
            self.shocks = shocks_to_simulate(fit)
        simulated = self.shocks.capped() if self.shocks else None
        self._is_capped = bool(self.shocks and self.shocks.garch.sum(axis=1).max() > MAX_PERSISTENCE)
        resamples = VarResamples(var, scheme, n_resamples, entropy(rng), svar=simulated, method=method)
        self.boot = bootstrap_var(fit, resamples, bias.at_unit_roots if unit_root else bias.kilian)
        self.boot.uncorrected = given
        self.n_switched, self.n_unconverged = self.boot.n_switched, self.boot.n_unconverged
        evidence = given.identification
        self._weak = bool(evidence and not evidence.identified)

    def irf(self, horizon: int, *, cumulative: Cumulative = False, normalization: str = "B") -> Draws:
        draws = self.boot.irf(horizon, cumulative=cumulative, normalization=normalization)
        replicates, cure = draws.replicates, "the slopes' bias is large here, so prefer shorter horizons"
        about = draws.facts.about
        if self._is_capped:
            about = replace(about, sentences=(*about.sentences, _CAPPED))
        if normalization == "B":
            about = replace(about, sentences=(*about.sentences, _REFLECTED))
            sizes = self.method.sizes(self.boot.fit, self.boot.irf(0).replicates[:, 0])
            replicates = with_reflected_sizes(replicates, sizes)
            cure = "unit shocks (normalization='A') and shorter horizons are more reliable"
        facts = Facts(cure=cure, ratio=draws.facts.ratio, about=about)
        return Draws(draws.estimate, replicates, axes=draws.axes, facts=facts)

    def interval(self, draws: Draws, level: float, joint: str | None = None) -> Interval:
        is_weak = self._weak and draws.facts.ratio
        if is_weak and joint == "sup_t":
            raise InputError("the instrument is weak, and its sets have no sup-t form; choose bonferroni")
        band = draws.interval(level, method="anderson_rubin" if is_weak else "percentile", joint=joint)
        band = replace(band, method=f"recommended, joint {joint}" if joint else "recommended")
        return replace(band, about=replace(band.about, kind="Anderson-Rubin")) if is_weak else band

    def notes(self, normalization: str) -> list[str]:
        var, count, failed = self.var, self.boot.n_resamples, self.boot.n_failed
        how = "the wild bootstrap, as the sample is too short to fit GARCH"
        if isinstance(self.boot.scheme, BlockScheme):
            how = f"moving blocks of {self.boot.scheme.length}, {self.method.resampled}"
        elif self.shocks:
            # Without alpha nothing clusters, and beta means nothing.
            persistences = ", ".join(f"{a + b:.3f}" if a > 1e-6 else "0" for a, b in self.shocks.garch)
            how = f"the shocks' fitted GARCH, with persistence {persistences}"
            if self._is_capped:
                how += f" (simulated with at most {MAX_PERSISTENCE})"
        corrected = var.is_stable or self._unit_root
        notes = [
            f"{count:,} resamples by {how}" + (f"; {failed} failed and were left out." if failed else "."),
            "The estimate and its band are corrected for degrees of freedom, which raises variances "
            f"by {var.df_factor - 1:.1%}" + (", and for the slopes' bias." if corrected else "."),
        ]
        if self._unit_root:
            notes.append("The slopes' bias and spread were measured in a world with unit roots.")
        if not corrected:
            notes.append(
                f"The VAR is unstable (largest root {var.largest_root:.4f}), "
                "so its slopes were not corrected, and long horizons are unreliable."
            )
        if normalization == "A" and self.method.unit_shock:
            notes.append(self.method.unit_shock)
        if normalization == "B":
            notes.append(
                "The resampled sizes of the shocks are centred on their estimates. "
                "Under persistent volatility a shock's size stays uncertain, "
                "and unit shocks are more reliable."
            )
        return notes
