"""The coverage study of a VAR: simulate, fit, make each method's interval, and score it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array, Data, Seed, entropy, substream
from bootlab.data.frequencies import When
from bootlab.errors import InputError
from bootlab.identification.cholesky import Cholesky
from bootlab.identification.garch.svar import GarchRotation
from bootlab.identification.long_run import LongRun
from bootlab.identification.protocol import Identification, Responses
from bootlab.inference.bands import RecommendedBootstrap
from bootlab.inference.bootstrap import bootstrap
from bootlab.inference.delta import DeltaMethod, delta_method
from bootlab.inference.interval import Interval
from bootlab.inference.projections import Projections
from bootlab.models.terms import Regressors
from bootlab.models.var_estimation import fit_var
from bootlab.processes.linear import VarProcess
from bootlab.studies.tally import Results, score

RECOMMENDED, PROJECTIONS = "recommended", "projections"


class Method:
    """A scheme with options for `bootstrap`; or, with no scheme, options for `delta_method`.

    `Method("recommended")` stands for the band that `bands` makes, and takes its `unit_root`.
    `Method("projections")` stands for `local_projections`, and takes its `method`, and its scheme as `using`.
    """

    def __init__(self, scheme: Any = None, **options: Any) -> None:
        self.scheme, self.options = scheme, options
        self.recommended = isinstance(scheme, str) and scheme == RECOMMENDED
        if self.recommended and (others := set(options) - {"unit_root"}):
            raise InputError(
                f"the recommended band takes only unit_root; leave out {min(others)}, or name a scheme"
            )

    @property
    def projects(self) -> bool:
        """Whether it stands for local projections."""
        return isinstance(self.scheme, str) and self.scheme == PROJECTIONS

    @classmethod
    def of(cls, method: Any) -> "Method":
        """A method as it is, or a bare scheme with default options."""
        return method if isinstance(method, Method) else cls(method)

    def __call__(self, fit: Any, *, n_resamples: int = 999, rng: Seed | None = None) -> Any:
        if self.recommended:
            return RecommendedBootstrap(fit, n_resamples, rng, **self.options)
        if self.projects:
            return Projections(fit, n_resamples, rng, **self.options)
        if self.scheme is None:
            return delta_method(fit, **self.options)
        return bootstrap(fit, self.scheme, n_resamples=n_resamples, rng=rng, **self.options)

    def interval(self, source: Any, target: "Target") -> Interval:
        """The target's interval, from what this method returned. The recommended band has its own kind."""
        if self.projects:
            options = {"orthogonal": True, "cumulative": False, **target.options}
            is_unit = (
                target.statistic == "irf" and options["orthogonal"] and options.get("normalization") == "A"
            )
            if not is_unit or target.joint:
                raise InputError(
                    "local projections are pointwise, and for unit shocks; set normalization to 'A'"
                )
            return source.interval(target.horizon, target.level, options["cumulative"])
        if not self.recommended:
            return target.interval(source)
        if target.statistic != "irf" or not target.options.get("orthogonal", True):
            raise InputError(
                "the recommended band is for responses to orthogonal shocks; name a scheme instead"
            )
        return source.interval(target.of(source), target.level, target.joint)

    def __repr__(self) -> str:
        return f"Method({self.scheme!r}, **{self.options!r})"


@dataclass(frozen=True)
class Target:
    """Which interval to make: of "irf", "coefs" or "sigma", at what level and of what kind.

    `options` go to `irf`. With `joint` or `whole_path`, a band must cover every horizon at once.
    """

    statistic: str = "irf"
    _: KW_ONLY
    horizon: int = 10
    level: float = 0.90
    method: str | None = "percentile"
    joint: str | None = None
    whole_path: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)

    def of(self, source: Any) -> Any:
        """The statistic of a process, a fit, a bootstrap or the delta method."""
        _checks.choice(self.statistic, "statistic", ("irf", "coefs", "sigma"))
        return (
            source.irf(self.horizon, **self.options)
            if self.statistic == "irf"
            else getattr(source, self.statistic)
        )

    def interval(self, source: Any) -> Interval:
        """This interval, from a bootstrap or the delta method."""
        kind = {} if isinstance(source, DeltaMethod) else {"method": self.method}
        return self.of(source).interval(self.level, joint=self.joint, **kind)


@dataclass(frozen=True)
class CoverageStudy:
    """How often do each method's intervals cover? Pass it to `run_study` or `stream_study`.

    Parameters
    ----------
    process : the true VAR, which is fitted with its own number of lags
    n : observations in the regression, after the presample
    methods : mapping from names to schemes or `Method`s
        All see the same samples. The tally has these names.
    target : a `Target`, or a mapping from names to several
        With several, the tally's names are (method, target).
    identification : {"cholesky", "garch", "long_run"}, `studies.Instrument(strength)` or any `Identification`
        With "garch", `order` goes to `identify_garch` and the truth is the process's own impact,
        ordered and signed by the same rule.
    true_impact : array, optional
        In place of the one that the identification derives from the process.
    record : bool
        Also keep each trial's lower bound, estimate and upper bound, under (name, "bounds").
    trend, df_correction, exog, seasonal, dummies : for `fit_var`, on samples that have no dates
    """

    process: VarProcess
    n: int
    methods: Mapping[str, Any]
    target: Target | Mapping[str, Target] = field(default_factory=Target)
    _: KW_ONLY
    n_resamples: int = 199
    trend: str = "c"
    identification: str | Identification = "cholesky"
    order: Sequence[int] | None = None
    record: bool = False
    df_correction: bool = False
    exog: Data | Regressors | None = None
    seasonal: bool | int = False
    dummies: "When | Iterable[When] | None" = None
    true_impact: Array | None = None

    def __post_init__(self) -> None:
        _checks.count(self.n, "n")
        if not hasattr(self.identification, "impacts"):
            _checks.choice(self.identification, "identification", ("cholesky", "garch", "long_run"))

    @cached_property
    def _method(self) -> Identification:
        if not isinstance(self.identification, str):
            return self.identification
        rows = None if self.order is None else tuple(_checks.positions(self.order, self.process.names))
        by_name: dict[str, Identification] = {
            "cholesky": Cholesky(),
            "garch": GarchRotation(rows=rows),
            "long_run": LongRun(),
        }
        return by_name[self.identification]

    @property
    def _targets(self) -> Mapping[Any, Target]:
        return {None: self.target} if isinstance(self.target, Target) else self.target

    @cached_property
    def truths(self) -> dict[Any, Array]:
        return {name: self.truth_of(target) for name, target in self._targets.items()}

    def truth_of(self, target: Target) -> Array:
        """The process's own value of the target's statistic."""
        if target.statistic != "irf" or not target.options.get("orthogonal", True):
            return target.of(self.process)
        process = self.process
        impact = self._method.truth(process) if self.true_impact is None else self.true_impact
        iterated = target.of(Responses(process.coefs, impact, process.sigma, process.names, self._method))
        return process._with_echoes(iterated)

    def sample(self, trial: int, *, rng: int) -> Array:
        """The data of one trial, counted from 0, of a run with the seed `rng`."""
        return self._simulate(substream(entropy(rng), _checks.count(trial, "trial", 0)))

    def _simulate(self, rng: Generator) -> Array:
        return self.process.simulate(self.n + len(self.process.coefs), rng=rng)

    def fitted(self, rng: Generator) -> Any:
        """The model, fitted to a new sample."""
        sample, lags = self._simulate(rng), len(self.process.coefs)
        terms: dict[str, Any] = {
            "trend": self.trend,
            "exog": self.exog,
            "seasonal": self.seasonal,
            "dummies": self.dummies,
        }
        var = fit_var(sample, lags, df_correction=self.df_correction, **terms)
        return self._method.on_sample(lambda: self.process.shocks_in(sample), rng).estimate(var)

    def sources(self, fit: Any, rng: Generator) -> Iterator[tuple[str, Method, Any]]:
        """Each method's name, the method, and what it makes of the fit. All share one seed."""
        seed = entropy(rng)
        for name, given in self.methods.items():
            method = Method.of(given)
            yield name, method, method(fit, n_resamples=self.n_resamples, rng=seed)

    def __call__(self, rng: Generator) -> Results:
        fit, results = self.fitted(rng), Results()
        if evidence := fit.identification:
            results["identified"] = evidence.identified
        for name, method, source in self.sources(fit, rng):
            for label, target in self._targets.items():
                key, band = name if label is None else (name, label), method.interval(source, target)
                results[key] = score(
                    band, self.truths[label], whole_path=target.whole_path or bool(target.joint)
                )
                if self.record:
                    results[key, "bounds"] = np.array([band.lower, band.estimate, band.upper])
            if evidence:
                results[name, "switched"] = source.n_switched / self.n_resamples
                results[name, "unconverged"] = source.n_unconverged / self.n_resamples
        return results
