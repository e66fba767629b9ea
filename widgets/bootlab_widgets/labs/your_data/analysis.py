"""One analysis of a user's data, shared by the lab and the `irf` and `audit` commands.

Code shows it as part of the lab's experiment, so it needs only the public API.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import bootlab as bl
from bootlab_widgets.labs.common.design import make_method, make_scheme, uses_length

if TYPE_CHECKING:
    import pandas as pd

    from bootlab.identification.registry import Fit
    from bootlab.inference.hypothesis_tests import HypothesisTest
    from bootlab.inference.var_bootstrap import VarBootstrap

RECOMMENDED, PROJECTIONS = "recommended", "projections"
FEWEST_RESIDUALS_TO_TEST = 20


class Checks(NamedTuple):
    """Each is missing where the sample is too short for it. `arch` has a p-value for each series."""

    criteria: "pd.DataFrame | None"
    portmanteau: "HypothesisTest | None" = None
    arch: Mapping[str, float] = {}


@dataclass(frozen=True)
class Analysis:
    """`preparing` holds options for `prepare`."""

    preparing: Mapping[str, Any] = field(default_factory=dict)
    lags: int | str = "aic"
    trend: str = "c"
    identification: str = "cholesky"
    schemes: Sequence[str] = (RECOMMENDED,)
    block_length: int | None = None
    horizon: int = 12
    level: Any = 0.90  # or several
    joint: str | None = None
    unit_root: bool = False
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

    def prepared(self, tables: Sequence["pd.DataFrame"]) -> "pd.DataFrame":
        return bl.prepare(
            tables, **{name: value for name, value in self.preparing.items() if value is not None}
        )

    def fit(self, data: "pd.DataFrame") -> "Fit":
        lags = self.lags
        if lags in ("aic", "bic", "hqic"):  # they may pick no lags, which leaves no dynamics to look at
            lags = max(int(self.criteria(data)[lags].idxmin()), 1)
        series, terms = self._model(data)
        return self._identified(bl.fit_var(series, lags, df_correction=self.df_correction, **terms), data)

    def criteria(self, data: "pd.DataFrame") -> "pd.DataFrame":
        series, terms = self._model(data)
        return bl.lag_criteria(series, max_lags=self.max_lags, **terms)

    def checks(self, data: "pd.DataFrame", fit: "Fit") -> Checks:
        var, sampling = fit.var, {"n_resamples": 199, "rng": self.seed}
        try:
            criteria = self.criteria(data)
        except bl.InputError:  # the longest order may not fit where the chosen one does
            criteria = None
        if len(var.informative) < max(FEWEST_RESIDUALS_TO_TEST, var.lags + 2):
            return Checks(criteria)
        columns = zip(var.names, var.residuals[var.informative].T)
        arch = {name: bl.arch_test(column, 4, **sampling).p_value for name, column in columns}
        return Checks(criteria, bl.portmanteau_test(var, **sampling), arch)

    def _model(self, data: "pd.DataFrame") -> tuple["pd.DataFrame", dict[str, Any]]:
        """The series, and the options for what they are regressed on."""
        terms = {
            "trend": self.trend,
            "seasonal": self.seasonal,
            "dummies": [date_in(data, text) for text in self.dummies] or None,
            "exog": data[list(self.exog)] if self.exog else None,
        }
        return data.drop(columns=[*self.exog, *filter(None, [self.instrument])]), terms

    def _identified(self, var: Any, data: "pd.DataFrame") -> "Fit":
        known = bl.named_identifications()
        if self.identification not in known:
            raise bl.InputError(
                f"the identification is {self.identification!r}; choose one of {', '.join(map(repr, known))}"
            )
        named = known[self.identification]
        given = {
            "date": date_in(data, self.break_date) if self.break_date else None,
            "instrument": data[self.instrument] if self.instrument else None,
            "target": self.target or var.names[0],
            "allow_near_unit_root": self.allow_near_unit_root,
        }
        for need, ask in (("date", "give the break date"), ("instrument", "choose the instrument")):
            if need in named.needs and given[need] is None:
                raise bl.InputError(f"to identify the shocks by {named.label.lower()}, {ask}")
        return named.identify(var, **{need: given[need] for need in named.needs})

    def usable_schemes(self, fit: "Fit") -> list[str]:
        projections = [PROJECTIONS] if fit is fit.var else []  # they are for Cholesky shocks
        return [RECOMMENDED, *projections, *bl.named_schemes(identification_of(fit).schemes_for)]

    def length(self, fit: "Fit") -> int:
        """By default a tenth of the sample, as in the papers, but no more than 200."""
        if self.block_length is not None:
            return self.block_length
        return int(np.clip(round(len(fit.var.residuals) / 10), 1, 200))

    def label(self, fit: "Fit", name: str) -> str:
        """What a scheme is called in legends and in the audit."""
        if name in (RECOMMENDED, PROJECTIONS):
            return name if name == RECOMMENDED else "local projections"
        label = bl.named_schemes()[name].label
        return f"{label} {self.length(fit)}" if uses_length(name) else label

    def bootstrap(self, fit: "Fit", name: str) -> Any:
        scheme = make_scheme(name, self.length(fit))
        return bl.bootstrap(fit, scheme, bias_correct=self.bias_correct, **self._sampling)

    def plain_band(self, boot: "VarBootstrap") -> bl.Interval:
        return boot.irf(**self._responses).interval(self.level, method=self.method, joint=self.joint)

    def band(self, fit: "Fit", name: str) -> bl.Interval:
        if name == RECOMMENDED:
            kind = {"level": self.level, "joint": self.joint, "unit_root": self.unit_root}
            return bl.bands(fit, **kind, **self._responses, **self._sampling)
        if name == PROJECTIONS:
            responses: dict[str, Any] = {"horizon": self.horizon, "cumulative": self.cumulative}
            return bl.local_projections(fit, level=self.level, **responses, **self._sampling)  # type: ignore[arg-type]
        return self.plain_band(self.bootstrap(fit, name))

    def audited(self, fit: "Fit", lengths: Sequence[int]) -> dict[str, tuple[str, int]]:
        """Each scheme to audit, with its block length, by label: first those that the reader is shown."""
        # Pairwise cannot correct the slopes' bias.
        rivals = [
            name for name in identification_of(fit).rivals if not (self.bias_correct and name == "pairwise")
        ]
        names = [*self.schemes, RECOMMENDED, *rivals]
        chosen = {self.label(fit, name): (name, self.length(fit)) for name in names}
        return chosen | {f"moving block {length}": ("moving_block", length) for length in lengths}

    def audit_options(self, audited: Mapping[str, tuple[str, int]], **more: Any) -> dict[str, Any]:
        schemes = {label: make_method(*choice) for label, choice in audited.items()}
        options = {
            "level": self.level,
            "method": self.method,
            "bias_correct": self.bias_correct,
            "unit_root": self.unit_root,
            "rng": self.seed,
        }
        return self._responses | options | {"schemes": schemes} | more

    @property
    def _responses(self) -> dict[str, Any]:
        return {"horizon": self.horizon, "cumulative": self.cumulative, "normalization": self.normalization}

    @property
    def _sampling(self) -> dict[str, Any]:
        return {"n_resamples": self.n_resamples, "rng": self.seed}


def identification_of(fit: "Fit") -> bl.Identification:
    """A plain VAR has Cholesky's shocks, to which the base class's defaults apply."""
    return getattr(fit, "method", bl.Identification)  # type: ignore[arg-type]


def date_in(data: "pd.DataFrame", text: str) -> int | str:
    """Where data have no dates, people count their rows from 1, and Python from 0."""
    return int(text) - 1 if text.isdecimal() and data.index.dtype.kind != "M" else text
