"""Worlds to simulate from: the model that was fitted to some data, and a break in volatility."""

import numpy as np

from bootlab._base import Array, Seed, entropy, substream
from bootlab._compiled.recursions import var_paths
from bootlab.errors import InputError
from bootlab.identification.garch.svar import GarchSvar
from bootlab.processes.innovations import Empirical
from bootlab.processes.linear import VarProcess
from bootlab.processes.volatility import Garch

# Series in levels often have a root just over one. That is harmless while it grows no more than this.
MAX_GROWTH = 10


def shock_models(svar: GarchSvar) -> list[Garch]:
    """Each shock's fitted GARCH, driven by its own standardised innovations."""
    models = []
    for (alpha, beta), innovations in zip(svar.garch, svar.innovations[svar.var.informative].T):
        beta = beta if alpha > 1e-6 else 0.0  # without alpha, beta means nothing
        models.append(Garch(alpha, min(beta, 1 - 1e-8 - alpha), innovations=Empirical(innovations)))
    return models


class FittedWorld(VarProcess):
    """The fitted VAR as the truth, with all its regressors, run from the observed first rows.

    With `observed`, each shock keeps its fitted volatility path, and the true covariance is the average over
    these dates. Otherwise its GARCH is run anew, and the truth is the long-run covariance. Both equal the
    fitted one. `models` replace the fitted GARCH.
    """

    def __init__(self, svar: GarchSvar, *, observed: bool, models: list[Garch] | None = None) -> None:
        self.fit = fit = svar.var
        if len(fit.residuals) * np.log(max(fit.largest_root, 1)) > np.log(MAX_GROWTH):
            raise InputError(
                f"the fitted VAR is explosive (largest root {fit.largest_root:.4f}), "
                "so it cannot be simulated; difference the trending series"
            )
        super().__init__(fit.coefs, impact=svar.impact, volatility=models or shock_models(svar.capped()))
        self._drift, self._scale = fit.drift, svar.scale
        usual = np.sqrt((svar.volatility[fit.informative] ** 2).mean(axis=0))
        self.path = svar.volatility / usual if observed else None

    def simulate(self, n: int, *, rng: Seed = None) -> Array:
        """A sample of the data's own length, which `n` must be."""
        fit, seed, rows = self.fit, entropy(rng), len(self.fit.residuals)
        if n != len(fit.data):
            raise InputError(f"n is {n}, but a fitted world has the data's own {len(fit.data)} rows")
        if self.path is None:
            shocks = np.column_stack(
                [m.simulate(rows, rng=substream(seed, i)) for i, m in enumerate(self.volatility)]
            )
        else:
            noise = [m.innovations.draw(rows, substream(seed, i)) for i, m in enumerate(self.volatility)]
            shocks = self.path * np.column_stack(noise)
        errors = (shocks * self._scale @ self.impact.T)[None]
        return var_paths(fit.coefs, errors, fit.data[: fit.lags], fit.drift)[0].T


class BreakWorld(VarProcess):
    """A process whose shocks grow by these factors in mid-sample.

    The truth is their `average` covariance, or else the one before the break.
    """

    def __init__(self, process: VarProcess, factors: list[float], *, average: bool = True) -> None:
        self.later = np.array(factors)
        self.unit = np.sqrt((1 + self.later**2) / 2) if average else 1.0
        super().__init__(process.coefs, impact=process.impact * self.unit, volatility=process.volatility)

    def simulate(self, n: int, *, rng: Seed = None) -> Array:
        dates, seed = np.arange(-self._memory, n)[:, None], entropy(rng)
        sizes = np.where(dates < n // 2, 1, self.later) / self.unit
        shocks = substream(seed).standard_normal(sizes.shape)
        for i, model in enumerate(self.volatility):
            if model != Garch():
                shocks[:, i] = model.simulate(len(dates), rng=substream(seed, i))
        return self._filter((sizes * shocks) @ self.impact.T)[-n:]
