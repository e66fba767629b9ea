"""Why does a 90% interval cover 60% of the time?"""

from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames, percent
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.settings import Menu, Several, Slider
from bootlab_widgets.theme import GREY, NORMAL, TRUTH, Style, scheme_style

N_TRIALS, STACKED = 1000, 60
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


class ArSlopeLab(Lab):
    """Gonçalves and Kilian's experiment: symmetric percentile-t intervals for the slope of an AR(1)."""

    model = Menu("garch", "Volatility model", MODELS)
    persistence = common.persistence_slider(0.9)
    alpha = common.alpha_slider(0.9, folded=False)
    sample_size = common.size_slider(120, 50, 1000)
    std_errors = Menu("paper", "Standard errors", ERRORS)
    slope = Slider(0.0, "True slope φ", (-0.5, 0.0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99), folded=True)
    stacked = Menu("iid", "Stack the intervals of", common.scheme_options("var"), folded=True)
    schemes = Several(
        ("iid", "wild", "fixed_wild", "pairwise"), "Schemes", common.scheme_options("var"), folded=True
    )
    block_length = common.length_slider(10, folded=True)

    _presets: ClassVar = {
        "No clustering": {"persistence": 0.0, "alpha": 0.0},
        "Strong ARCH": {"persistence": 0.9, "alpha": 0.9},
        "Typical GARCH": {"persistence": 0.9, "alpha": 0.2},
        "Heavy tails, slope 0.9": {"model": "garch_t", "slope": 0.9, "sample_size": 240},
        "EGARCH": {"model": "egarch"},
        "Stochastic volatility": {"model": "sv"},
    }

    @property
    def _names(self) -> list[str]:
        return list(dict.fromkeys([self.stacked, *self.schemes]))

    def _hidden(self) -> set[str]:
        hidden = {"persistence", "alpha"} if self.model in FIXED_MODELS else set()
        return hidden if any(map(common.uses_length, self._names)) else hidden | {"block_length"}

    def _volatility(self) -> Any:
        innovations = bl.StudentT(5) if self.model == "garch_t" else bl.Normal()
        return FIXED_MODELS.get(self.model) or common.capped_garch(
            self.persistence, self.alpha, innovations=innovations
        )

    def _errors(self, name: str) -> str:
        return self.std_errors if self.std_errors != "paper" else "classical" if name == "iid" else "robust"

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
            name: bl.Method(common.make_scheme(name, length), std_errors=self._errors(name))
            for name in self._names
        }
        fit = bl.fit_var(process.simulate(n + 1, rng=self.seed), lags=1)
        errors = {
            name: bl.bootstrap(fit, method.scheme, n_resamples=199, rng=self.seed).coefs.replicates.ravel()
            - fit.coefs.item()
            for name, method in methods.items()
        }
        methods["normal"] = bl.Method(std_errors=self._errors("normal"))
        study = bl.CoverageStudy(process, n, methods, bl.Target("coefs", method="symmetric_t"), record=True)
        published = self._published(volatility)
        for tally in bl.stream_study(
            study, N_TRIALS, rng=self.seed, chunk_size=common.first_chunk(12, 4 + n / 40)
        ):
            yield partial(self._draw, tally, errors, notes, published)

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
        self, tally: Any, errors: dict[str, Any], notes: list[str], published: dict[str, float]
    ) -> Frame:
        styles = {name: scheme_style(name) for name in self._names} | {"normal": NORMAL}
        bounds = {name: tally[name, "bounds"][:, :, 0, 0, 0].T for name in styles}
        hits = {
            name: (lower <= self.slope) & (self.slope <= upper) for name, (lower, _, upper) in bounds.items()
        }

        shapes = Chart(
            "Truth and one sample's bootstraps",
            Axis("√T × (estimate − true slope)", -7, 7),
            Axis("density", 0, 0.6 if self.slope < 0.75 else 1.5),
        )
        root = np.sqrt(self.sample_size)
        for name, values in errors.items():
            shapes.density(root * values, styles[name])
        if tally.n_trials >= 10:
            shapes.density(root * (bounds["normal"][1] - self.slope), TRUTH, fill=True)

        style, (lower, _, upper) = styles[self.stacked], bounds[self.stacked][:, :STACKED]
        stack = Chart(
            f"90% intervals, {style.label}",
            Axis("slope − true slope", -0.8, 0.8),
            Axis("sample", 0, STACKED + 1),
        )
        for covered, look in (
            (True, Style("covers", GREY, opacity=0.55)),
            (False, Style("misses", style.color, width=3)),
        ):
            rows = np.flatnonzero(hits[self.stacked][:STACKED] == covered)
            stack.segments(lower[rows] - self.slope, rows + 1, upper[rows] - self.slope, rows + 1, look)
        stack.marker(0, replace(TRUTH, width=2))

        running = Chart(
            "Coverage so far",
            Axis("samples", 3, 1.25 * N_TRIALS, log=True),
            Axis("share of intervals that cover", 0.4, 1, percent=True),
        )
        running.level(0.9, common.NOMINAL.named(""))
        counts = np.unique(np.geomspace(1, len(hits["normal"]), 120).round().astype(int))
        for name, look in styles.items():
            share = hits[name].cumsum()[counts - 1] / counts
            if name == self.stacked:
                running.estimate(counts, share, np.sqrt(share * (1 - share) / counts), look)
            else:
                running.line(counts, share, look)
        for i, (name, value) in enumerate(published.items()):
            running.dots(N_TRIALS, value, styles[name].named("" if i else "published"), size=11, hollow=True)

        def covers(name: str) -> str:
            return percent(tally[name].coverage.item(), tally[name].std_error.item())

        others = ", ".join(
            f"{styles[name].label} {percent(tally[name].coverage.item())}"
            for name in styles
            if name != self.stacked
        )
        sentence = (
            f"With {self._errors(self.stacked)} standard errors, the {style.label} bootstrap's “90%” "
            "interval covers the true "
            f"slope in {covers(self.stacked)} of samples. The others: {others}."
        )
        if published:
            listed = ", ".join(f"{styles[name].label} {percent(value)}" for name, value in published.items())
            notes = [f"Gonçalves and Kilian publish, for this design: {listed}.", *notes]
        return Frame([shapes, stack, running], sentence, notes, tally.n_trials, N_TRIALS, shared_legend=True)

    def _code(self) -> str:
        volatility, length = self._volatility(), min(self.block_length, self.sample_size - 1)
        model = (
            f"bl.{type(volatility).__name__}()"
            if self.model in FIXED_MODELS
            else common.garch_code(volatility)
        )
        return f"""
            process = bl.VarProcess([{self.slope}], volatility={model})
            scheme = {common.scheme_code(self.stacked, length)}
            method = bl.Method(scheme, std_errors={self._errors(self.stacked)!r})
            target = bl.Target("coefs", level=0.90, method="symmetric_t")
            study = bl.CoverageStudy(process, {self.sample_size}, {{{self.stacked!r}: method}}, target)
            print(bl.run_study(study, {N_TRIALS}, rng={self.seed})[{self.stacked!r}].coverage)
        """
