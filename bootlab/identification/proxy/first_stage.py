"""How strongly an instrument moves the residual that it is meant for."""

from dataclasses import dataclass

import numpy as np

from bootlab._base import Array
from bootlab.models.summary import Summary

# Staiger and Stock's rule of thumb.
WEAK_BELOW = 10
FEW_EVENTS = 20


@dataclass(frozen=True, repr=False)
class FirstStage(Summary):
    """The regression of the target's residual on a constant and the instrument, at the dates that have one.

    `robust_f` uses White's variance (HC0). `n_events` counts non-zero values.
    """

    slope: float
    f: float
    robust_f: float
    r_squared: float
    n: int
    n_events: int

    @classmethod
    def of(cls, residual: Array, instrument: Array) -> "FirstStage":
        known = np.isfinite(instrument)
        u, z = (values[known] - values[known].mean() for values in (residual, instrument))
        n, slope = len(z), z @ u / (z @ z)
        errors = u - slope * z
        with np.errstate(divide="ignore"):  # the instrument may be the residual itself
            f = slope**2 * (z @ z) / (errors @ errors / (n - 2))
            robust_f = (z @ u) ** 2 / (z**2 @ errors**2)
        r_squared, n_events = 1 - errors @ errors / (u @ u), np.count_nonzero(instrument[known])
        return cls(float(slope), float(f), float(robust_f), float(r_squared), n, int(n_events))

    @property
    def identified(self) -> bool:
        """A few events can make the robust F huge by chance, so both must pass."""
        return min(self.f, self.robust_f) >= WEAK_BELOW

    @property
    def verdict(self) -> str:
        found = f"The first-stage F is {self.f:.1f}, and {self.robust_f:.1f} with robust errors"
        if self.n_events < FEW_EVENTS:
            found += f", from only {self.n_events} non-zero values, which makes any band doubtful"
        if self.identified:
            return f"{found}: the instrument is strong enough, by the rule that both exceed {WEAK_BELOW}."
        return (
            f"{found}: the instrument is weak, so ordinary bands mislead. "
            "Only the recommended bands for unit shocks stay valid, as they are then Anderson-Rubin sets."
        )

    def _summary(self) -> tuple[str, list[list[str]]]:
        numbers = (f"{value:.4g}" for value in (self.slope, self.f, self.robust_f, self.r_squared))
        header = ["slope", "F", "robust F", "R²", "dates", "non-zero"]
        return self.verdict, [header, [*numbers, str(self.n), str(self.n_events)]]
