"""GARCH(1,1) by Gaussian quasi-maximum likelihood."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Data, inverse
from bootlab._compiled.garch_maxima import Maxima, maximize
from bootlab._compiled.recursions import decay_filter
from bootlab.data.frames import dated_table, observations
from bootlab.errors import DataWarning, EstimationWarning, InputError, warn
from bootlab.models.spectra import autocorrelation, autocovariances, to_correlations
from bootlab.models.summary import Summary
from bootlab.plots.series import garch_figure

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

NAMES = ("mu", "omega", "alpha", "beta")
FEWEST_RETURNS, SHORT_SAMPLE = 20, 250
PRICE_LIKE = 0.8  # returns hardly remember their last value; prices do
# The likelihood often has several peaks: weak and persistent, strong and brief, or a slow drift.
STARTS = np.column_stack(
    [
        [0.05, 0.02, 0.15, 0.2, 0.5, 0.02, 0.0, 0.01, 0.005, 0.02],
        [0.90, 0.975, 0.6, 0.0, 0.3, 0.70, 0.995, 0.94, 0.0, 0.3],
    ]
)


def boundaries(theta: Array) -> dict[str, Array]:
    """Which estimates lie on each edge of the parameter space."""
    _, omega, alpha, beta = np.moveaxis(theta, -1, 0)
    return {
        "omega is 0": omega < 1e-8,
        "alpha is 0 (no volatility clustering was found, so beta means nothing)": alpha < 1e-6,
        "beta is 0": beta < 1e-6,
        "alpha + beta is 1": alpha + beta > 1 - 1e-6,
    }


@dataclass(frozen=True, eq=False)
class StandardizedFit:
    """A GARCH of the returns in units of their standard deviation, where the search and the refits run."""

    returns: Array
    origin: float
    scale: float
    with_mean: bool
    maximum: Maxima

    @property
    def theta(self) -> Array:
        """(μ, ω, α, β), even where μ is held at zero."""
        return self.maximum.theta[0]

    @property
    def free(self) -> slice:
        """The part of θ that is estimated."""
        return slice(0 if self.with_mean else 1, 4)

    @property
    def units(self) -> Array:
        return np.array([self.scale, self.scale**2, 1, 1])

    def in_units(self, theta: Array) -> Array:
        """The free parameters, in the data's own units."""
        return (theta * self.units + [self.origin, 0, 0, 0])[..., self.free]

    def sandwich(self, hessian: Array, filling: Array) -> Array:
        """H⁻¹ · filling · H⁻¹ for the free parameters, in the data's own units."""
        free = self.free
        bread = self.units[free, None] * inverse(hessian[..., free, free])
        return bread @ filling[..., free, free] @ np.swapaxes(bread, -1, -2)


@dataclass(frozen=True, eq=False, repr=False)
class GarchFit(Summary):
    """A fitted GARCH(1,1). Results are by name, in the order (mu,) omega, alpha, beta."""

    returns: Array
    name: str
    mean: str
    standardized: StandardizedFit
    dates: "pd.Index | None" = None

    @property
    def names(self) -> tuple[str, ...]:
        return NAMES if self.standardized.with_mean else NAMES[1:]

    @property
    def params(self) -> "pd.Series":
        return self._named(self.standardized.in_units(self.standardized.theta))

    @property
    def covariance(self) -> Array:
        """The sandwich covariance H⁻¹ (Σ s_t s_t') H⁻¹, which does not need normal innovations."""
        scaled = self.standardized
        return scaled.sandwich(scaled.maximum.hessian[0], scaled.maximum.outer[0])

    @property
    def std_errors(self) -> "pd.Series":
        return self._named(np.sqrt(np.abs(np.diag(self.covariance))))

    @property
    def hessian_std_errors(self) -> "pd.Series":
        """Standard errors from the inverse Hessian, right only for normal innovations."""
        scaled = self.standardized
        variances = np.diag(scaled.sandwich(scaled.maximum.hessian[0], scaled.maximum.hessian[0]))
        return self._named(np.sqrt(np.where(variances > 0, variances, np.nan)))

    @property
    def persistence(self) -> float:
        return float(self.standardized.theta[2:].sum())

    @property
    def loglik(self) -> float:
        scaled = self.standardized
        return float(-scaled.maximum.loss[0] - len(self.returns) * np.log(np.sqrt(2 * np.pi) * scaled.scale))

    @property
    def converged(self) -> bool:
        return bool(self.standardized.maximum.converged[0])

    @property
    def on_boundary(self) -> bool:
        return any(boundaries(self.standardized.theta).values())

    @cached_property
    def volatility(self) -> Array:
        """The conditional standard deviation √h_t."""
        scaled = self.standardized
        mu, omega, alpha, beta = scaled.theta
        squares = (scaled.returns - mu) ** 2
        news = omega + alpha * np.concatenate([[squares.mean()], squares[:-1]])
        return scaled.scale * np.sqrt(decay_filter(news, beta, squares.mean()))

    @property
    def innovations(self) -> Array:
        """The standardised residuals (y_t − μ) / √h_t."""
        scaled = self.standardized
        return (scaled.returns - scaled.theta[0]) * scaled.scale / self.volatility

    @property
    def notes(self) -> list[str]:
        """In words, whatever makes this estimate less reliable than it looks."""
        notes = [
            f"the estimate is on the boundary: {edge}; its standard errors and intervals are unreliable"
            for edge, reached in boundaries(self.standardized.theta).items()
            if reached
        ]
        if not self.converged:
            notes.append("the optimiser did not converge; check the series for outliers or breaks")
        if len(self.returns) < SHORT_SAMPLE:
            notes.append(
                f"{len(self.returns)} returns are a short sample; GARCH needs {SHORT_SAMPLE} or more"
            )
        return notes

    def to_frame(self) -> "pd.DataFrame":
        """The returns, their volatility and the innovations, by date."""
        columns = np.column_stack([self.returns, self.volatility, self.innovations])
        return dated_table(columns, ("returns", "volatility", "innovations"), self.dates)

    def plot(self) -> "Figure":
        """A matplotlib figure: the returns, their volatility, and the clustering that the model leaves."""
        mean = self.standardized.origin + self.standardized.scale * self.standardized.theta[0]
        lags, errors = min(30, len(self.returns) // 4), self.returns - mean
        memory = [
            to_correlations(autocovariances(values[:, None] ** 2, lags))[1:, 0, 0]
            for values in (errors, errors / self.volatility)
        ]
        return garch_figure(self.name, self.returns, mean, self.volatility, self.dates, memory)

    def _named(self, values: Array) -> "pd.Series":
        import pandas as pd

        return pd.Series(values, index=self.names)

    def _summary(self) -> tuple[str, list[list[str]]]:
        title = f"GARCH(1,1) of {self.name} on {len(self.returns)} returns, log-likelihood {self.loglik:.2f}"
        rows = [[name, f"{self.params[name]:.5g}", f"{self.std_errors[name]:.3g}"] for name in self.names]
        return "; ".join([title, *self.notes]), [["", "estimate", "sandwich error"], *rows]


def fit_garch(returns: Data, *, mean: str = "constant") -> GarchFit:
    """y_t = μ + √h_t v_t with h_t = ω + α (y_{t-1} − μ)² + β h_{t-1}, by Gaussian QMLE.

    The search keeps ω > 0, α ≥ 0, β ≥ 0 and α + β < 1, and is free of the returns' units. The
    presample variance and square are both mean((y − μ)²), as in Fiorentini, Calzolari and Panattoni
    (1996); `arch` starts differently by default, so its likelihood differs a little.

    Parameters
    ----------
    returns : array, or pandas or polars series
    mean : {"constant", "zero"}

    Returns
    -------
    GarchFit
        With `params` and their sandwich `std_errors` by name, `loglik`, and the `volatility` at each date.

    Examples
    --------
    >>> import bootlab as bl
    >>> fit = bl.fit_garch(bl.Garch(alpha=0.1, beta=0.8).simulate(20_000, rng=1))
    >>> print(fit.params[["alpha", "beta"]].to_numpy().round(1))
    [0.1 0.8]
    """
    values, names, dates, _ = observations(returns)
    _checks.choice(mean, "mean", ("constant", "zero"))
    if len(names) > 1:
        raise InputError(f"fit_garch takes one series, not {len(names)}; choose a column")
    if len(values) < FEWEST_RETURNS:
        raise InputError(f"{len(values)} returns are too few; supply at least {FEWEST_RETURNS}")
    y, with_mean = values[:, 0], mean == "constant"
    if (memory := autocorrelation(y, 1)[1].item()) > PRICE_LIKE:
        warn(
            f"{names[0]!r} has an autocorrelation of {memory:.2f}, as prices do; use returns, "
            "as prepare(..., transforms='logdiff') makes them",
            DataWarning,
        )
    origin = y.mean() if with_mean else 0.0
    scale = np.sqrt(np.mean((y - origin) ** 2))
    standardized = ((y - origin) / scale)[None]
    starts = np.column_stack([np.zeros(len(STARTS)), 1 - STARTS.sum(axis=1), STARTS])
    peaks = maximize(standardized, standardized, starts, with_mean, tolerance=1e-7)
    best = maximize(
        standardized, standardized, peaks.theta[[peaks.loss.argmin()]], with_mean, tolerance=1e-14
    )
    fit = GarchFit(y, names[0], mean, StandardizedFit(standardized[0], origin, scale, with_mean, best), dates)
    for note in fit.notes:
        warn(note, EstimationWarning)
    return fit
