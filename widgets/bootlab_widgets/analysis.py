"""One analysis of a user's data, shared by the "Your data" lab and the `irf` and `audit` commands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import bootlab as bl
from bootlab.data.frequencies import is_dated
from bootlab.models.var_estimation import PENALTIES
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets.labs import common


@dataclass(frozen=True)
class Analysis:
    """`loading` is the Python expression that gives the tables; `preparing` holds options for `prepare`."""

    loading: str
    preparing: Mapping[str, Any] = field(default_factory=dict)
    lags: int | str = "aic"
    trend: str = "c"
    identification: str = "cholesky"
    schemes: Sequence[str] = (RECOMMENDED,)
    block_length: int | None = None
    horizon: int = 12
    level: float = 0.90
    method: str = "hall"
    cumulative: Any = False
    n_resamples: int = 999
    seed: int = 1
    normalization: str = "B"
    df_correction: bool = False
    bias_correct: bool = False
    max_lags: int | None = None
    exog: Sequence[str] = ()
    seasonal: bool | int = False
    dummies: Sequence[str] = ()

    def prepared(self, tables: Any) -> Any:
        return bl.prepare(
            tables, **{name: value for name, value in self.preparing.items() if value is not None}
        )

    def fit(self, data: Any) -> Any:
        # Criteria may pick no lags, which leaves no dynamics to look at.
        lags = max(int(self.criteria(data)[self.lags].idxmin()), 1) if self.lags in PENALTIES else self.lags
        series, terms = self._model(data)
        fit = bl.fit_var(series, lags, df_correction=self.df_correction, **terms)
        return bl.identify_garch(fit) if self.identification == "garch" else fit

    def criteria(self, data: Any) -> Any:
        series, terms = self._model(data)
        return bl.lag_criteria(series, max_lags=self.max_lags, **terms)

    def fit_code(self, fit: Any) -> str:
        var = reduced_form(fit)
        data = f"data[{list(var.names)}], exog=data[{list(self.exog)}]" if self.exog else "data"
        options = {
            "lags": var.lags,
            **self._terms(var.dates is not None),
            "df_correction": self.df_correction,
        }
        return (
            f"bl.fit_var({call_arguments(data, **{name: value or None for name, value in options.items()})})"
        )

    def _model(self, data: Any) -> tuple[Any, dict[str, Any]]:
        """The series, and the options for what they are regressed on."""
        exog = {"exog": data[list(self.exog)]} if self.exog else {}
        return data.drop(columns=list(self.exog)), self._terms(is_dated(data.index)) | exog

    def _terms(self, dated: bool) -> dict[str, Any]:
        dummies = [date if dated else row_number(date) for date in self.dummies]
        return {"trend": self.trend, "seasonal": self.seasonal, "dummies": dummies or None}

    def length(self, fit: Any) -> int:
        """By default a tenth of the sample, as in the papers, but no more than 200."""
        if self.block_length is not None:
            return self.block_length
        return int(np.clip(round(len(reduced_form(fit).residuals) / 10), 1, 200))

    def label(self, fit: Any, name: str) -> str:
        """What a scheme is called in legends and in the audit."""
        label = common.method_style(name).label
        return f"{label} {self.length(fit)}" if name != RECOMMENDED and common.uses_length(name) else label

    def bootstrap(self, fit: Any, name: str) -> Any:
        scheme = common.make_scheme(name, self.length(fit))
        return bl.bootstrap(fit, scheme, bias_correct=self.bias_correct, **self._sampling)

    def plain_band(self, boot: Any) -> bl.Interval:
        return boot.irf(**self._responses).interval(self.level, method=self.method)

    def band(self, fit: Any, name: str) -> bl.Interval:
        if name == RECOMMENDED:
            return bl.bands(fit, level=self.level, **self._responses, **self._sampling)
        return self.plain_band(self.bootstrap(fit, name))

    def audited(self, fit: Any, lengths: Sequence[int]) -> dict[str, tuple[str, int]]:
        """Each scheme to audit, with its block length, by label: first those that the reader is shown."""
        rivals = (
            ["wild", "garch_recursive"] if self.identification == "garch" else ["iid", "wild", "pairwise"]
        )
        rivals = [name for name in rivals if name != "pairwise" or not self.bias_correct]
        chosen = {
            self.label(fit, name): (name, self.length(fit)) for name in [*self.schemes, RECOMMENDED, *rivals]
        }
        return chosen | {f"moving block {length}": ("moving_block", length) for length in lengths}

    def audit_options(self, audited: Mapping[str, tuple[str, int]], **more: Any) -> dict[str, Any]:
        schemes = {label: common.make_method(*choice) for label, choice in audited.items()}
        options = {
            "level": self.level,
            "method": self.method,
            "bias_correct": self.bias_correct,
            "rng": self.seed,
        }
        return self._responses | options | {"schemes": schemes} | more

    def script(
        self, fit: Any, audited: Mapping[str, tuple[str, int]] | None = None, **audit_options: Any
    ) -> str:
        """Python that gives the same numbers. The user's text appears only inside string literals."""
        lines = [
            f"tables = {self.loading}",
            f"data = bl.prepare({call_arguments('tables', **self.preparing)})",
            f"fit = {self.fit_code(fit)}",
        ]
        if self.identification == "garch":
            lines.append("fit = bl.identify_garch(fit)")
        lines += [f"responses = {self._responses}", f"sampling = {self._sampling}", "bands = {}"]
        for name in self.schemes:
            if name == RECOMMENDED:
                lines.append(f"bands[{name!r}] = bl.bands(fit, level={self.level}, **responses, **sampling)")
            else:
                lines += [
                    f"boot = bl.bootstrap(fit, {common.scheme_code(name, self.length(fit))}, **sampling)",
                    f"bands[{name!r}] = boot.irf(**responses).interval({self.level}, method={self.method!r})",
                ]
        if audited:
            schemes = ", ".join(
                f"{label!r}: {common.method_code(*choice)}" for label, choice in audited.items()
            )
            options = {"level": self.level, "method": self.method, "rng": self.seed} | audit_options
            lines += [
                f"schemes = {{{schemes}}}",
                f"audit = bl.audit({call_arguments('fit, schemes=schemes', **options)}, **responses)",
                "print(audit)",
                "bands['calibrated'] = audit.calibrated(**sampling)",
            ]
        lines += [
            "for name, band in bands.items():",
            "    print(name, band.to_frame().to_string(), sep='\\n')",
        ]
        return "\n".join(lines)

    @property
    def _responses(self) -> dict[str, Any]:
        return {"horizon": self.horizon, "cumulative": self.cumulative, "normalization": self.normalization}

    @property
    def _sampling(self) -> dict[str, Any]:
        return {"n_resamples": self.n_resamples, "rng": self.seed}


def call_arguments(first: str, **options: Any) -> str:
    return ", ".join([first, *(f"{name}={value!r}" for name, value in options.items() if value is not None)])


def row_number(text: str) -> int | str:
    """Where data have no dates, people count their rows from 1, and Python from 0."""
    return int(text) - 1 if text.isdecimal() else text


def reduced_form(fit: Any) -> Any:
    return getattr(fit, "var", fit)


def bands_table(bands: Mapping[str, bl.Interval]) -> Any:
    import pandas as pd

    return pd.concat({name: band.to_frame() for name, band in bands.items()}, names=["scheme"]).reset_index(
        level=0
    )
