"""Can you trust an interval for a slope?"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.studies.tally import Tally
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames, percent
from bootlab_widgets.labs import common
from bootlab_widgets.named_methods import make_scheme, scheme_code, scheme_options, uses_length
from bootlab_widgets.settings import Counter, Menu, Several, Slider
from bootlab_widgets.theme import INK, NOMINAL, NORMAL, TRUTH, Style, scheme_style

N_TRIALS, STACKED = 1000, 60
FIRST_COUNT = 10  # fewer samples show only noise
MODELS = {
    "garch": "GARCH, normal",
    "garch_t": "GARCH, Student t₅",
    "egarch": "EGARCH",
    "agarch": "AGARCH",
    "gjr": "GJR-GARCH",
    "sv": "Stochastic volatility",
}
FIXED_MODELS = {
    "egarch": bl.Egarch(),
    "agarch": bl.Agarch(),
    "gjr": bl.Gjr(),
    "sv": bl.StochasticVolatility(),
}
ERRORS = {
    "paper": "Classical for iid, else robust",
    "robust": "Robust for all",
    "classical": "Classical for all",
}


@dataclass(frozen=True)
class _Sample:
    """One of the simulated samples, and each scheme's errors in the slope over its resamples."""

    number: int
    series: Array
    errors: dict[str, Array]


class ArSlopeLab(common.SchemesLab):
    """Gonçalves and Kilian's experiment: symmetric percentile-t intervals for the slope of an AR(1)."""

    model = Menu("garch", "Volatility model", MODELS)
    persistence = common.persistence_slider(0.9)
    alpha = common.alpha_slider(0.9, folded=False)
    sample_size = common.size_slider(120, 50, 1000)
    std_errors = Menu("paper", "Standard errors", ERRORS)
    slope = Slider(0.0, "True slope φ", (-0.5, 0.0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99), folded=True)
    stacked = Menu("iid", "Stack the intervals of", scheme_options("var"), folded=True)
    schemes = Several(("iid", "wild"), "Schemes", scheme_options("var"), folded=True)
    block_length = common.length_slider(10, folded=True)
    picked = Counter(1, 1, STACKED).only_redrawing()  # the sample on show

    _presets: ClassVar = {
        "No clustering": {"persistence": 0.0},
        "Strong ARCH": {"persistence": 0.9, "alpha": 0.9},
        "Typical GARCH": {"persistence": 0.9, "alpha": 0.2},
        "Heavy tails, slope 0.9": {"model": "garch_t", "slope": 0.9, "sample_size": 240},
        "EGARCH": {"model": "egarch"},
        "Stochastic volatility": {"model": "sv"},
    }

    @property
    def _names(self) -> list[str]:
        return list(dict.fromkeys([self.stacked, *self.schemes]))

    def _offered(self) -> dict[str, Style]:
        names = ("iid", "wild", "fixed_wild", "pairwise")
        return {name: scheme_style(name) for name in names if name != self.stacked}

    def _touched(self, action: str, x: float, y: float) -> None:
        self.picked = int(np.clip(round(y), 1, min(STACKED, self._current_frame().done)))

    def _hidden(self) -> set[str]:
        hidden = {"persistence", "alpha"} if self.model in FIXED_MODELS else set()
        return hidden if any(map(uses_length, self._names)) else hidden | {"block_length"}

    def _volatility(self) -> Any:
        innovations = bl.StudentT(5) if self.model == "garch_t" else bl.Normal()
        return FIXED_MODELS.get(self.model) or common.capped_garch(
            self.persistence, self.alpha, innovations=innovations
        )

    def _errors(self, name: str) -> str:
        if self.std_errors != "paper":
            return self.std_errors
        return "classical" if name == "iid" else "robust"

    def _frames(self) -> Frames:
        volatility, n = self._volatility(), self.sample_size
        length, notes = common.capped_length(self.block_length, n)
        notes = [] if "block_length" in self._hidden() else notes
        if self.model not in FIXED_MODELS:
            notes += common.garch_notes(
                volatility, self.alpha, "no scheme has a guarantee, but the paper tries them anyway"
            )
        process = bl.VarProcess([self.slope], volatility=volatility)
        methods = {
            name: bl.Method(make_scheme(name, length), std_errors=self._errors(name)) for name in self._names
        }
        methods["normal"] = bl.Method(std_errors=self._errors("normal"))
        study = bl.CoverageStudy(process, n, methods, bl.Target("coefs", method="symmetric_t"), record=True)
        published = self._published(volatility)
        sample = lru_cache(2)(partial(self._sample, study))
        for tally in common.stream(
            study, N_TRIALS, rng=self.seed, chunk_size=common.first_chunk(12, 2.5 + n / 80)
        ):
            yield partial(self._draw, tally, sample, notes, published)

    def _sample(self, study: bl.CoverageStudy, number: int) -> _Sample:
        fit, errors = bl.fit_var(study.sample(number - 1, rng=self.seed), lags=1), {}
        for name in self._names:
            boot = bl.bootstrap(fit, study.methods[name].scheme, n_resamples=199, rng=self.seed)
            errors[name] = boot.coefs.replicates.ravel() - fit.coefs.item()
        return _Sample(number, fit.data[:, 0], errors)

    def _published(self, volatility: Any) -> dict[str, float]:
        design: dict[str, Any] = {
            "volatility": self.model.removesuffix("_t"),
            "n": self.sample_size,
            "phi": self.slope,
        }
        if self.model not in FIXED_MODELS:
            design |= {
                "innovations": "t5" if self.model == "garch_t" else "normal",
                "alpha": volatility.alpha,
                "beta": volatility.beta,
            }
        row = common.published_row("gk_coverage", **design) or {}
        columns = {name: "robust_normal" if name == "normal" else name for name in [*self._names, "normal"]}
        return {
            name: float(row[column])
            for name, column in columns.items()
            if column in row and (self._errors(name) == "classical") == (name == "iid")
        }

    def _draw(
        self, tally: Tally, sample: Callable[[int], _Sample], notes: list[str], published: dict[str, float]
    ) -> Frame:
        styles = {name: scheme_style(name) for name in self._names} | {"normal": NORMAL}
        bounds = {name: tally[name, "bounds"][:, :, 0, 0, 0].T for name in styles}
        hits = {name: (low <= self.slope) & (self.slope <= high) for name, (low, _, high) in bounds.items()}
        picked = sample(self.picked)
        charts = [
            _series_chart(picked),
            self._stack_chart(bounds[self.stacked], styles[self.stacked]),
            self._running_chart(hits, styles, published),
            self._shapes_chart(picked, bounds["normal"][1], styles),
        ]

        shares = {name: common.share_of(tally[name]) for name in styles}
        others = ", ".join(f"{styles[name].label} {shares[name]}" for name in styles if name != self.stacked)
        calm = "" if self.model in FIXED_MODELS else common.calm_warning(self._volatility())
        sentence = (
            f"{calm}With {self._errors(self.stacked)} standard errors, "
            f"the {styles[self.stacked].label} bootstrap's “90%” interval covers the true slope "
            f"in {shares[self.stacked]} of samples. The others: {others}."
        )
        spreads = {
            "true_spread": bounds["normal"][1].std(),
            "bootstrap_spread": picked.errors[self.stacked].std(),
        }
        if published:
            listed = ", ".join(f"{styles[name].label} {percent(value)}" for name, value in published.items())
            notes = [f"Gonçalves and Kilian publish, for this design: {listed}.", *notes]
        methods = [styles[self.stacked], *self._offered().values()]
        return Frame(
            charts,
            sentence,
            notes,
            tally.n_trials,
            N_TRIALS,
            shared_legend=True,
            methods=methods,
            facts=shares | spreads,
        )

    def _stack_chart(self, bounds: Array, style: Style) -> Chart:
        x, y = Axis("slope"), Axis("sample", 0, STACKED + 1, whole=True)
        chart = Chart(f"90% intervals, {style.label}", x, y, span=(1, 2), clicks="pick")
        chart.hint, chart.pinnable = "click an interval", False
        lower, _, upper = bounds[:, :STACKED]
        chart.level(self.picked, Style("", INK, width=9, opacity=0.13))
        common.stack_intervals(chart, lower, upper, self.slope, style.color)
        if self.picked <= len(lower):
            chart.dots(
                bounds[1, self.picked - 1], self.picked, Style("", INK), name="estimate from the sample shown"
            )
        return chart

    def _running_chart(
        self, hits: dict[str, Array], styles: dict[str, Style], published: dict[str, float]
    ) -> Chart:
        x = Axis("samples", FIRST_COUNT, 1.25 * N_TRIALS, log=True, whole=True)
        y = Axis("share that cover", high=1.01, percent=True, include=[0.7])
        chart = Chart("Coverage so far", x, y, span=(1, 2))
        chart.level(0.9, NOMINAL)
        done = len(hits["normal"])
        n_points = 60 if done >= FIRST_COUNT else 0
        counts = np.unique(np.geomspace(FIRST_COUNT, done, n_points).round().astype(int))
        for name, style in styles.items():
            share = hits[name].cumsum()[counts - 1] / counts
            if name == self.stacked:
                chart.estimate(counts, share, np.sqrt(share * (1 - share) / counts), style)
            else:
                chart.line(counts, share, style)
        for name, value in published.items():
            label = f"{styles[name].label}, published"
            chart.dots(N_TRIALS, value, styles[name].named("published"), size=11, hollow=True, name=label)
        return chart

    def _shapes_chart(self, sample: _Sample, estimates: Array, styles: dict[str, Style]) -> Chart:
        chart = Chart("Its resamples, and the truth", Axis("√T × error in the slope"), Axis("density", 0))
        root = np.sqrt(self.sample_size)
        for name, errors in sample.errors.items():
            chart.density(root * errors, styles[name])
        if len(estimates) >= FIRST_COUNT:
            chart.density(root * (estimates - self.slope), TRUTH, fill=True)
        return chart

    def _code(self) -> str:
        volatility, length = self._volatility(), min(self.block_length, self.sample_size - 1)
        model = (
            f"bl.{type(volatility).__name__}()"
            if self.model in FIXED_MODELS
            else common.garch_code(volatility)
        )
        return f"""
            process = bl.VarProcess([{self.slope}], volatility={model})
            scheme = {scheme_code(self.stacked, length)}
            method = bl.Method(scheme, std_errors={self._errors(self.stacked)!r})
            target = bl.Target("coefs", level=0.90, method="symmetric_t")
            study = bl.CoverageStudy(process, {self.sample_size}, {{{self.stacked!r}: method}}, target)
            print(bl.run_study(study, {N_TRIALS}, rng={self.seed})[{self.stacked!r}].coverage)
        """


def _series_chart(sample: _Sample) -> Chart:
    dates = np.arange(len(sample.series))
    chart = Chart(f"Sample {sample.number}", Axis("date", 0, dates[-1], whole=True), Axis("value"))
    chart.line(dates, sample.series, Style("", INK, width=1.2, opacity=0.75), name=chart.title)
    return chart
