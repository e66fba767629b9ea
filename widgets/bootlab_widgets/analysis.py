"""One analysis of a user's data, shared by the "Your data" lab and the `irf` and `audit` commands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import bootlab as bl
from bootlab import _checks
from bootlab.data.frequencies import is_dated
from bootlab.identification.cholesky import method_of
from bootlab.identification.registry import Fit, NamedIdentification, named_identifications
from bootlab.inference.var_bootstrap import VarBootstrap
from bootlab.models.var import VarFit
from bootlab.models.var_estimation import PENALTIES
from bootlab.studies.audit.run import rivals
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets.named_methods import (
    make_method,
    make_scheme,
    method_code,
    method_style,
    scheme_code,
    uses_length,
)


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
    break_date: str | None = None
    instrument: str | None = None
    target: str | None = None
    allow_near_unit_root: bool = False

    def prepared(self, tables: Any) -> Any:
        return bl.prepare(
            tables, **{name: value for name, value in self.preparing.items() if value is not None}
        )

    def fit(self, data: Any) -> Any:
        # Criteria may pick no lags, which leaves no dynamics to look at.
        lags = max(int(self.criteria(data)[self.lags].idxmin()), 1) if self.lags in PENALTIES else self.lags
        series, terms = self._model(data)
        fit = bl.fit_var(series, lags, df_correction=self.df_correction, **terms)
        options = self._identifying(fit)
        if "instrument" in options:
            options["instrument"] = data[self.instrument]
        return self._named.identify(fit, **options)

    def usable_schemes(self, fit: Fit) -> list[str]:
        return [RECOMMENDED, *bl.named_schemes(method_of(fit).schemes_for)]

    def criteria(self, data: Any) -> Any:
        series, terms = self._model(data)
        return bl.lag_criteria(series, max_lags=self.max_lags, **terms)

    def fit_code(self, fit: Fit) -> str:
        var = fit.var
        data = f"data[{list(var.names)}]" if self.exog or self.instrument else "data"
        data += f", exog=data[{list(self.exog)}]" if self.exog else ""
        options = {
            "lags": var.lags,
            **self._terms(var.dates is not None),
            "df_correction": self.df_correction,
        }
        given = {name: value for name, value in options.items() if value}
        return f"bl.fit_var({call_arguments(data, **given)})"

    @property
    def _named(self) -> NamedIdentification:
        _checks.choice(self.identification, "the identification", known := named_identifications())
        return known[self.identification]

    def _identifying(self, var: VarFit) -> dict[str, Any]:
        """What the identification needs, with the instrument by its name."""
        date = self.break_date if var.dates is not None else self.break_date and row_number(self.break_date)
        given = {
            "date": date,
            "instrument": self.instrument,
            "target": self.target or var.names[0],
            "allow_near_unit_root": self.allow_near_unit_root,
        }
        for need, ask in (("date", "give the break date"), ("instrument", "choose the instrument")):
            if need in self._named.needs and given[need] in (None, ""):
                raise bl.InputError(f"to identify the shocks by {self._named.label.lower()}, {ask}")
        return {need: given[need] for need in self._named.needs}

    def _identifying_code(self, fit: Fit) -> list[str]:
        options, function = self._identifying(fit.var), self._named.identify.__name__
        first = f"fit, data[{options.pop('instrument')!r}]" if "instrument" in options else "fit"
        owner = "bl." if hasattr(bl, function) else ""
        return [] if fit is fit.var else [f"fit = {owner}{function}({call_arguments(first, **options)})"]

    def _model(self, data: Any) -> tuple[Any, dict[str, Any]]:
        """The series, and the options for what they are regressed on."""
        exog = {"exog": data[list(self.exog)]} if self.exog else {}
        series = data.drop(columns=[*self.exog, *filter(None, [self.instrument])])
        return series, self._terms(is_dated(data.index)) | exog

    def _terms(self, dated: bool) -> dict[str, Any]:
        dummies = [date if dated else row_number(date) for date in self.dummies]
        return {"trend": self.trend, "seasonal": self.seasonal, "dummies": dummies or None}

    def length(self, fit: Fit) -> int:
        """By default a tenth of the sample, as in the papers, but no more than 200."""
        if self.block_length is not None:
            return self.block_length
        return int(np.clip(round(len(fit.var.residuals) / 10), 1, 200))

    def label(self, fit: Fit, name: str) -> str:
        """What a scheme is called in legends and in the audit."""
        label = method_style(name).label
        return f"{label} {self.length(fit)}" if name != RECOMMENDED and uses_length(name) else label

    def bootstrap(self, fit: Fit, name: str) -> Any:
        scheme = make_scheme(name, self.length(fit))
        return bl.bootstrap(fit, scheme, bias_correct=self.bias_correct, **self._sampling)

    def plain_band(self, boot: VarBootstrap) -> bl.Interval:
        return boot.irf(**self._responses).interval(self.level, method=self.method)

    def band(self, fit: Fit, name: str) -> bl.Interval:
        if name == RECOMMENDED:
            return bl.bands(fit, level=self.level, **self._responses, **self._sampling)
        return self.plain_band(self.bootstrap(fit, name))

    def audited(self, fit: Fit, lengths: Sequence[int]) -> dict[str, tuple[str, int]]:
        """Each scheme to audit, with its block length, by label: first those that the reader is shown."""
        names = [*self.schemes, RECOMMENDED, *rivals(fit, self.bias_correct)]
        chosen = {self.label(fit, name): (name, self.length(fit)) for name in names}
        return chosen | {f"moving block {length}": ("moving_block", length) for length in lengths}

    def audit_options(self, audited: Mapping[str, tuple[str, int]], **more: Any) -> dict[str, Any]:
        schemes = {label: make_method(*choice) for label, choice in audited.items()}
        options = {
            "level": self.level,
            "method": self.method,
            "bias_correct": self.bias_correct,
            "rng": self.seed,
        }
        return self._responses | options | {"schemes": schemes} | more

    def script(
        self, fit: Fit, audited: Mapping[str, tuple[str, int]] | None = None, **audit_options: Any
    ) -> str:
        """Python that gives the same numbers. The user's text appears only inside string literals."""
        lines = [
            f"tables = {self.loading}",
            f"data = bl.prepare({call_arguments('tables', **self.preparing)})",
            f"fit = {self.fit_code(fit)}",
        ]
        lines += self._identifying_code(fit)
        lines += [f"responses = {self._responses}", f"sampling = {self._sampling}", "bands = {}"]
        for name in self.schemes:
            if name == RECOMMENDED:
                lines.append(f"bands[{name!r}] = bl.bands(fit, level={self.level}, **responses, **sampling)")
            else:
                lines += [
                    f"boot = bl.bootstrap(fit, {scheme_code(name, self.length(fit))}, **sampling)",
                    f"bands[{name!r}] = boot.irf(**responses).interval({self.level}, method={self.method!r})",
                ]
        if audited:
            schemes = ", ".join(f"{label!r}: {method_code(*choice)}" for label, choice in audited.items())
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


def bands_table(bands: Mapping[str, bl.Interval]) -> Any:
    import pandas as pd

    tables = {name: band.to_frame() for name, band in bands.items()}
    return pd.concat(tables, names=["scheme"]).reset_index(level=0)
