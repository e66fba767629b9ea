"""What any identified VAR can say of its shocks: their values by date, and what they did to the data."""

from functools import cached_property
from typing import TYPE_CHECKING, Protocol

import numpy as np

from bootlab import _checks
from bootlab._base import Array, Variables
from bootlab._compiled.recursions import var_paths
from bootlab.data.frames import dated_table
from bootlab.plots.series import decomposition_figure, series_figure
from bootlab.processes.dynamics import ImpulseResponses

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class ReducedForm(Protocol):
    """What shocks need of a fitted VAR."""

    @property
    def lags(self) -> int: ...
    @property
    def index(self) -> "pd.Index | None": ...
    @property
    def impact(self) -> Array: ...
    @property
    def residuals(self) -> Array: ...
    @property
    def scaled_residuals(self) -> Array: ...
    @property
    def residual_scale(self) -> float: ...


class Shocks(ImpulseResponses):
    """For a reduced form `var` and an `impact` with one column for each of `shock_names`."""

    if TYPE_CHECKING:

        @property
        def var(self) -> ReducedForm: ...
        @property
        def shock_names(self) -> tuple[str, ...]: ...

    @property
    def dates(self) -> "pd.Index | None":
        """The dates of the residuals and the shocks, if the data had dates."""
        return None if self.var.index is None else self.var.index[self.var.lags :]

    @cached_property
    def shocks(self) -> Array:
        """The structural shocks, (T, S). With fewer shocks than variables, they are found by GLS."""
        residuals = self.var.scaled_residuals.T
        if self.impact.shape[1] == len(self.names):
            return np.linalg.solve(self.impact, residuals).T
        impact, residuals = (np.linalg.solve(self.var.impact, part) for part in (self.impact, residuals))
        return np.linalg.lstsq(impact, residuals)[0].T

    def historical_decomposition(self) -> Array:
        """What each shock has added to each variable by each date, as [date, variable, shock].

        The rest of the data is the path that the first rows and the deterministic terms would have set.
        """
        errors = self.shocks.T[:, :, None] * self.impact.T[:, None] / self.var.residual_scale
        return var_paths(self.coefs, errors)[:, :, self.var.lags :].transpose(2, 1, 0)

    def plot_decomposition(self, variables: Variables | None = None) -> "Figure":
        """A matplotlib figure of the historical decomposition, for the named variables or for all."""
        chosen = range(len(self.names)) if variables is None else _checks.positions(variables, self.names)
        parts = self.historical_decomposition()
        totals = var_paths(self.coefs, self.var.residuals[None])[0, :, self.var.lags :]
        panels = {self.names[i]: (parts[:, i], totals[i]) for i in chosen}
        return decomposition_figure(panels, self.shock_names, self.dates)

    def to_frame(self) -> "pd.DataFrame":
        """The shocks by date, with their volatility where the identification has one."""
        columns = {"shock": self.shocks, "volatility": self._volatility()}
        known = {what: values for what, values in columns.items() if values is not None}
        names = [f"{name} {what}" for what in known for name in self.shock_names]
        return dated_table(np.hstack(list(known.values())), names, self.dates, self.var.lags)

    def plot(self) -> "Figure":
        """A matplotlib figure of the shocks by date."""
        return series_figure("The {} shock", self.shock_names, self.shocks, self.dates, self._volatility())

    def _volatility(self) -> Array | None:
        return None
