"""One analysis of a user's data, shared by the "Your data" lab and the `irf` and `audit` commands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import bootlab as bl
from bootlab.charts.style import shorten
from bootlab_widgets.labs import common


@dataclass(frozen=True)
class Analysis:
    """`loading` is the Python expression that gives the tables; `preparing` holds options for `prepare`."""

    loading: str
    preparing: Mapping[str, Any] = field(default_factory=dict)
    lags: int | str = "aic"
    trend: str = "c"
    identification: str = "cholesky"
    schemes: Sequence[str] = ("moving_block",)
    block_length: int | None = None
    horizon: int = 12
    level: float = 0.90
    method: str = "hall"
    cumulative: Any = False
    n_resamples: int = 999
    seed: int = 1

    def fit(self, data: Any) -> Any:
        # Criteria may pick no lags, which leaves no dynamics to look at.
        fit = bl.fit_var(data, self.lags, trend=self.trend)
        fit = bl.fit_var(data, 1, trend=self.trend) if isinstance(self.lags, str) and not fit.lags else fit
        return bl.identify_garch(fit) if self.identification == "garch" else fit

    def length(self, fit: Any) -> int:
        """By default a tenth of the sample, as in the papers, but no more than 200."""
        if self.block_length is not None:
            return self.block_length
        return int(np.clip(round(len(reduced_form(fit).residuals) / 10), 1, 200))

    def bootstrap(self, fit: Any, name: str) -> Any:
        return bl.bootstrap(
            fit, common.make_scheme(name, self.length(fit)), n_resamples=self.n_resamples, rng=self.seed
        )

    def band(self, boot: Any) -> bl.Interval:
        return boot.irf(self.horizon, cumulative=self.cumulative).interval(self.level, method=self.method)

    def audit_options(self, **more: Any) -> dict[str, Any]:
        options = {
            "horizon": self.horizon,
            "level": self.level,
            "method": self.method,
            "cumulative": self.cumulative,
        }
        return options | {"rng": self.seed} | more

    def script(self, fit: Any, audit: Mapping[str, Any] | None = None) -> str:
        """Python that gives the same numbers. The user's text appears only inside string literals."""
        lines = [
            f"tables = {self.loading}",
            f"data = bl.prepare({call_arguments('tables', **self.preparing)})",
            f"fit = bl.fit_var(data, lags={reduced_form(fit).lags}, trend={self.trend!r})",
            *["fit = bl.identify_garch(fit)"] * (self.identification == "garch"),
            "bands = {}",
        ]
        for name in self.schemes:
            lines += [
                f"boot = bl.bootstrap(fit, {common.scheme_code(name, self.length(fit))}, "
                f"n_resamples={self.n_resamples}, rng={self.seed})",
                f"bands[{name!r}] = boot.irf({self.horizon}, "
                f"cumulative={self.cumulative!r}).interval({self.level}, method={self.method!r})",
            ]
        if audit is not None:
            lines += [
                f"audit = bl.audit({call_arguments('fit', **audit)})",
                "print(audit)",
                f"bands['calibrated'] = audit.calibrated(n_resamples={self.n_resamples}, rng={self.seed})",
            ]
        return "\n".join(
            [
                *lines,
                "for name, band in bands.items():",
                "    print(name, band.to_frame().to_string(), sep='\\n')",
            ]
        )


def call_arguments(first: str, **options: Any) -> str:
    return ", ".join([first, *(f"{name}={value!r}" for name, value in options.items() if value is not None)])


def reduced_form(fit: Any) -> Any:
    return getattr(fit, "var", fit)


def bands_table(bands: Mapping[str, bl.Interval]) -> Any:
    import pandas as pd

    return pd.concat({name: band.to_frame() for name, band in bands.items()}, names=["scheme"]).reset_index(
        level=0
    )


def diagnostics(fit: Any, seed: int) -> list[str]:
    """Stability, ARCH and identification, in words."""
    var = reduced_form(fit)
    stable = "stable" if var.is_stable else "unstable"
    notes = [
        f"The VAR({var.lags}) on {len(var.residuals):,} observations is {stable}: its largest root is "
        f"{var.largest_root:.3f}."
    ]
    if len(var.residuals) >= 20:
        p_values = {
            name: bl.arch_test(column, 4, n_resamples=199, rng=seed).p_value
            for name, column in zip(var.names, var.residuals.T)
        }
        listed = ", ".join(f"{shorten(name)} {p:.3f}" for name, p in p_values.items())
        verdict = (
            "Volatility clusters, so iid bands are suspect"
            if min(p_values.values()) < 0.05
            else "No clear volatility clustering"
        )
        notes.append(f"{verdict}. ARCH-LM bootstrap p-values, 4 lags: {listed}.")
    return notes + ([fit.identification.verdict] if fit is not var else [])
