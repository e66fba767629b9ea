"""How often do bands cover, horizon by horizon?"""

from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab.plots.chart import horizon_chart
from bootlab.studies.tally import Tally
from bootlab.theory.irf_limits import LIMITS
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames, Share, percent
from bootlab_widgets.labs import common
from bootlab_widgets.named_methods import make_method, method_code, method_style, scheme_options
from bootlab_widgets.settings import Menu, Several
from bootlab_widgets.theme import ESTIMATE, GREY, NOMINAL, TRUTH, Style

N_TRIALS, HORIZON = 500, 10
HORIZONS = np.arange(HORIZON + 1)
ELEMENTS = {"11": "y₁ to shock 1", "12": "y₁ to shock 2", "21": "y₂ to shock 1", "22": "y₂ to shock 2"}
OFFERED = ("iid", "wild", "fixed_wild", "pairwise", "moving_block", "delta", "recommended")
_style = method_style
INTERVALS = {"hall": "Hall's percentile", "percentile": "Percentile", "normal": "Normal"}


def _methods() -> dict[str, str]:
    return scheme_options("var")() | {name: _style(name).label for name in ("delta", "recommended")}


class ImpulseResponseLab(common.SchemesLab):
    """Cholesky responses of Brüggemann, Jentsch and Trenkler's VAR(2): bands and their coverage."""

    persistence = common.persistence_slider(0.95)
    block_length = common.length_slider(50)
    sample_size = common.size_slider(500)
    element = Menu("22", "Coverage for the response of", ELEMENTS).only_redrawing()
    unit_shocks = common.unit_shocks_switch()
    alpha = common.alpha_slider(0.05)
    interval = Menu("hall", "Kind of interval", INTERVALS, folded=True)
    schemes = Several(("wild", "pairwise", "moving_block"), "Methods", _methods, folded=True)

    _presets: ClassVar = {
        "No clustering (G0)": {"persistence": 0.0},
        "Moderate (G2)": {"persistence": 0.95},
        "Persistent (G1)": {"persistence": 0.99},
        "Persistent, T = 5,000": {"persistence": 0.99, "sample_size": 5000, "block_length": 200},
    }

    def _offered(self) -> dict[str, Style]:
        return {name: _style(name) for name in OFFERED}

    def _frames(self) -> Frames:
        garch, n = common.capped_garch(self.persistence, self.alpha), self.sample_size
        length, notes = common.capped_length(self.block_length, n)
        process, scaling = bl.designs.bjt(garch), common.normalization(self.unit_shocks)
        target = bl.Target(horizon=HORIZON, method=self.interval, options={"normalization": scaling})
        methods = {name: bl.Method.of(make_method(name, length)) for name in self.schemes}
        fit = bl.fit_var(process.simulate(n + 2, rng=self.seed), lags=2)
        bands = {
            name: method.interval(method(fit, n_resamples=59, rng=self.seed), target)
            for name, method in methods.items()
        }
        grid, truth, estimate = [], target.of(process), target.of(fit)
        for element, title in ELEMENTS.items():
            chart, at = common.response_chart(title, HORIZON, Axis("response", group="grid")), _at(element)
            for name, band in bands.items():
                chart.band(
                    HORIZONS, band.lower[at], band.upper[at], _style(name), fill=name == "moving_block"
                )
            chart.line(HORIZONS, estimate[at], ESTIMATE)
            chart.line(HORIZONS, truth[at], TRUTH)
            grid.append(chart)
        # Theory has no limit without a fourth moment, nor for a scheme that it does not know.
        known = {name: name.replace("delta", "true") for name in self.schemes if name in (*LIMITS, "delta")}
        limits = {}
        if bl.theory.fourth_moment_margin(garch) > 0:
            found = bl.theory.asymptotic_coverage(
                process, HORIZON, list(known.values()), normalization=scaling
            )
            limits = dict(zip(known, found))
        notes += common.garch_notes(garch, self.alpha)
        draw = partial(self._draw, garch, grid, limits, notes)
        yield partial(draw, None)
        for tally in common.stream(
            bl.CoverageStudy(process, n, methods, target, n_resamples=99), N_TRIALS, rng=self.seed
        ):
            yield partial(draw, tally)

    def _published(self, garch: bl.Garch, limits: dict[str, Any]) -> list[str]:
        case, element = common.matching_case(garch), "21" if self.element == "21" else "11"
        names = [name for name in ("wild", "pairwise") if name in limits]
        if not case or not names or self.unit_shocks:
            return []
        printed = common.published_row("bjt_table2", case=case) or {}
        pairs = (
            f"{name} {printed[f'cover{element}_{name}']} (ours {limits[name][_at(element)][0]:.3f})"
            for name in names
        )
        return [
            f"Case {case} of Brüggemann, Jentsch and Trenkler. "
            f"Their limits of coverage on impact for {ELEMENTS[element]}: {', '.join(pairs)}."
        ]

    def _draw(
        self,
        garch: bl.Garch,
        grid: list[Chart],
        limits: dict[str, Any],
        notes: list[str],
        tally: Tally | None,
    ) -> Frame:
        at, first = _at(self.element), self._first_free_horizon
        notes = [*notes, *self._published(garch, limits)]
        if first:
            why = (
                "Shock 2 cannot move y₁"
                if self.element == "12"
                else "A unit shock moves its own series by one"
            )
            notes.insert(0, f"{why} on impact: that response is fixed by construction and has no coverage.")
        facts = {}
        if tally is not None:
            for name in self.schemes:
                facts[name] = common.share_of(tally[name], (first, *at[1:]))
                facts[f"{name}_late"] = common.share_of(tally[name], (HORIZON, *at[1:]))
        return Frame(
            [*grid[:2], self._coverage_chart(limits, tally), *grid[2:]],
            common.calm_warning(garch) + self._in_words(limits, facts),
            notes,
            done=tally.n_trials if tally else 0,
            total=N_TRIALS,
            columns=4,
            shared_legend=True,
            methods=list(self._offered().values()),
            facts=facts,
        )

    @property
    def _first_free_horizon(self) -> int:
        """1 if the chosen response is fixed by construction on impact."""
        return int(self.element == "12" or (self.unit_shocks and self.element != "21"))

    def _coverage_chart(self, limits: dict[str, Any], tally: Tally | None) -> Chart:
        at, first, y = _at(self.element), self._first_free_horizon, Axis("coverage", high=1.01, percent=True)
        chart = horizon_chart(f"Coverage of 90% bands: {ELEMENTS[self.element]}", HORIZON, y)
        chart.span = (2, 2)
        if limits:
            chart.line(np.nan, np.nan, Style("in the limit", GREY, width=7, opacity=0.35))
        for name, limit in limits.items():
            pale = replace(_style(name), label="in the limit", dash="", width=7, opacity=0.25)
            chart.line(HORIZONS, limit[at], pale, name=f"{_style(name).label}, limit")
        chart.level(0.9, NOMINAL.named(""), name="nominal")
        noise = 2 * np.sqrt(0.09 / tally.n_trials) if tally else np.nan
        chart.area(HORIZONS, 0.9 - noise, 0.9 + noise, Style("noise floor", GREY), opacity=0.16, guide=True)
        if tally is None:
            return chart
        for place, name in enumerate(self.schemes, start=1):
            coverage, margin = tally[name].coverage[at], 2 * tally[name].std_error[at][first]
            chart.line(HORIZONS, coverage, _style(name))
            x, thin = first + 0.06 * place, replace(_style(name), dash="", width=1.5)
            label = f"{thin.label}, ±2 standard errors"
            chart.segments(
                x, coverage[first] - margin, x, coverage[first] + margin, thin, name=label, guide=True
            )
        return chart

    def _in_words(self, limits: dict[str, Any], shares: dict[str, Share]) -> str:
        at, first = _at(self.element), self._first_free_horizon
        when = "One period after impact" if first else "On impact"
        if not shares:
            each = ", ".join(
                f"{_style(name).label} {percent(limit[at][first])}" for name, limit in limits.items()
            )
            return f"{when}, “90%” bands would in the limit cover: {each}." if limits else "Simulating…"
        each = ", ".join(f"{_style(name).label} {percent(shares[name])}" for name in self.schemes)
        late = ", ".join(percent(shares[f"{name}_late"]) for name in self.schemes)
        margin = max(200 * shares[name].error for name in self.schemes)
        return (
            f"{when}, “90%” bands for {ELEMENTS[self.element]} cover (±{margin:.0f} points): {each}. "
            f"At horizon {HORIZON}: {late}."
        )

    def _code(self) -> str:
        length, (i, j) = min(self.block_length, self.sample_size - 1), _at(self.element)[1:]
        methods = ", ".join(f"{name!r}: {method_code(name, length)}" for name in self.schemes)
        options = {"normalization": common.normalization(self.unit_shocks)}
        return f"""
            process = bl.designs.bjt({common.garch_code(common.capped_garch(self.persistence, self.alpha))})
            methods = {{{methods}}}
            target = bl.Target(horizon={HORIZON}, method={self.interval!r}, options={options})
            study = bl.CoverageStudy(process, {self.sample_size}, methods, target, n_resamples=99)
            tally = bl.run_study(study, {N_TRIALS}, rng={self.seed})
            for name in methods:
                print(name, tally[name].coverage[:, {i}, {j}].round(2))
        """


def _at(element: str) -> tuple[slice, int, int]:
    return slice(None), int(element[0]) - 1, int(element[1]) - 1
