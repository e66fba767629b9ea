"""The coverage study of a VAR: simulate, fit, make each method's interval, and score it."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab import _checks
from bootlab._base import Array, entropy, substream
from bootlab.inference.bootstrap import bootstrap
from bootlab.inference.delta import DeltaMethod, delta_method
from bootlab.inference.interval import Interval
from bootlab.models.svar import arranged, identify_garch
from bootlab.models.var import fit_var
from bootlab.processes.linear import VarProcess
from bootlab.schemes.registry import Scheme
from bootlab.studies.tally import score


class Method:
    """A scheme with options for `bootstrap`; or, with no scheme, options for `delta_method`."""

    def __init__(self, scheme: Scheme = None, **options: Any) -> None:
        self.scheme, self.options = scheme, options

    @classmethod
    def of(cls, method: Any) -> "Method":
        """A method as it is, or a bare scheme with default options."""
        return method if isinstance(method, Method) else cls(method)

    def __call__(self, fit: Any, *, n_resamples: int = 999, rng: Any = None) -> Any:
        if self.scheme is None:
            return delta_method(fit, **self.options)
        return bootstrap(fit, self.scheme, n_resamples=n_resamples, rng=rng, **self.options)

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
    method: str = "percentile"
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
    identification : {"cholesky", "garch"}
        With "garch", `order` goes to `identify_garch` and the truth is the process's own impact,
        ordered and signed by the same rule.
    record : bool
        Also keep each trial's lower bound, estimate and upper bound, under (name, "bounds").
    """

    process: VarProcess
    n: int
    methods: Mapping[str, Any]
    target: Target | Mapping[str, Target] = field(default_factory=Target)
    _: KW_ONLY
    n_resamples: int = 199
    trend: str = "c"
    identification: str = "cholesky"
    order: Sequence[int] | None = None
    record: bool = False

    def __post_init__(self) -> None:
        _checks.count(self.n, "n")
        _checks.choice(self.identification, "identification", ("cholesky", "garch"))

    @property
    def _targets(self) -> Mapping[Any, Target]:
        return {None: self.target} if isinstance(self.target, Target) else self.target

    @cached_property
    def _truths(self) -> dict[Any, Array]:
        def true_value(target: Target) -> Array:
            if target.statistic != "irf" or not target.options.get("orthogonal", True):
                return target.of(self.process)
            if self.identification == "cholesky":
                impact = np.linalg.cholesky(self.process.sigma)
            else:
                order = None if self.order is None else tuple(self.order)
                impact, _ = arranged(self.process.irf(0)[0], order)
            return target.of(VarProcess(self.process.coefs, impact=impact))

        return {name: true_value(target) for name, target in self._targets.items()}

    def sample(self, trial: int, *, rng: int) -> Array:
        """The data of one trial, counted from 0, of a run with the seed `rng`."""
        return self._simulate(substream(entropy(rng), _checks.count(trial, "trial", 0)))

    def _simulate(self, rng: Generator) -> Array:
        return self.process.simulate(self.n + len(self.process.coefs), rng=rng)

    def __call__(self, rng: Generator) -> dict[Hashable, Any]:
        fit: Any = fit_var(self._simulate(rng), len(self.process.coefs), trend=self.trend)
        results: dict[Hashable, Any] = {}
        if self.identification == "garch":
            fit = identify_garch(fit, order=self.order)
            results["identified"] = fit.identification.identified
        seed = entropy(rng)
        for name, method in self.methods.items():
            source = Method.of(method)(fit, n_resamples=self.n_resamples, rng=seed)
            for label, target in self._targets.items():
                key, band = name if label is None else (name, label), target.interval(source)
                results[key] = score(
                    band, self._truths[label], whole_path=target.whole_path or bool(target.joint)
                )
                if self.record:
                    results[key, "bounds"] = np.array([band.lower, band.estimate, band.upper])
            if self.identification == "garch":
                results[name, "switched"] = source.n_switched / self.n_resamples
                results[name, "unconverged"] = source.n_unconverged / self.n_resamples
        return results
