"""How can volatility identify shocks, and how sure can we be?"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.errors import collecting
from bootlab.identification.garch import GarchSvar
from bootlab.inference.var_bootstrap import VarBootstrap
from bootlab.studies.tally import Tally
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames, Share, percent
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.labs.identification_charts import (
    AXIS_ACTIONS,
    CHOLESKY,
    cloud_chart,
    likelihood_chart,
    shock_chart,
)
from bootlab_widgets.named_methods import make_scheme, scheme_code, scheme_options, uses_length
from bootlab_widgets.settings import Menu, Slider, seed_counter
from bootlab_widgets.theme import ESTIMATE, GREY, INK, NOMINAL, TRUTH, Style, scheme_style

N_TRIALS, N_RESAMPLES, HORIZON = 300, 99, 10
CASES = {
    "benchmark": "Two persistent GARCH shocks",
    "one_weak": "One weak GARCH shock",
    "one_persistent": "One strong GARCH shock",
    "two_brief": "Two brief GARCH shocks",
    "skewed": "Skewed innovations",
    "real": "Real US data, three series",
}
REFITS = {
    "conditional": "Hold GARCH at its estimate",
    "ml": "Full likelihood",
    "first_step": "First step only",
    "true_garch": "Hold GARCH at the truth",
}
MODELS = {"B": "B-model: unit-variance shocks", "A": "A-model: unit diagonal"}


@cache
def _real_svar() -> Any:
    return bl.identify_garch(bl.fit_var(bl.load_data("us_monthly"), lags=6))


@dataclass(frozen=True)
class _Sample:
    """All that does not depend on the angle. `turned` gives the model at an angle in degrees."""

    svar: GarchSvar
    turned: Callable[[int], Any]
    cholesky_angle: float
    true_angle: float | None
    profile: tuple[Array, Array]
    bands: Chart
    notes: list[str]


def _wrapped(degrees: Any) -> Any:
    """A quarter turn only swaps the shocks, so angles are shown from −45° to 45°."""
    return (np.asarray(degrees) + 45) % 90 - 45


class IdentificationLab(Lab):
    """Turn two shocks by hand and watch the likelihood; then see the bands and their coverage."""

    angle = Slider(20, "Turn away from Cholesky", range(-45, 46), "{}°").only_redrawing()
    strength = Slider(1.0, "GARCH strength (× α)", (0.0, 0.1, 0.2, 0.3, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0))
    case = Menu("benchmark", "Data", CASES)
    scheme = Menu("wild", "Scheme", scheme_options("svar"))
    refit = Menu("conditional", "Refit in each resample", REFITS)
    normalization = Menu("B", "Bands for the", MODELS, folded=True)
    sample_size = common.size_slider(500, 100, 2000, folded=True)
    block_length = common.length_slider(50, folded=True)
    spillover = Slider(0.5, "True impact of shock 2 on y₁", (0.0, 0.1, 0.25, 0.5, 0.75), folded=True)
    slope = Slider(0.9, "Slope of y₁", (0.5, 0.9), folded=True)
    seed = seed_counter(2)

    _presets: ClassVar = {
        "The paper: wild, T = 500": {"spillover": 0.0},
        "The paper: blocks, T = 500": {"spillover": 0.0, "scheme": "moving_block"},
        "The paper: wild, T = 200": {"spillover": 0.0, "sample_size": 200, "block_length": 20},
        "The paper: GARCH residual": {"spillover": 0.0, "scheme": "garch_residual"},
        "No GARCH at all": {"strength": 0.0},
        "Real US data": {"case": "real", "angle": 0},
    }

    def _touched(self, action: str, x: float, y: float) -> None:
        if action == "angle":
            super()._touched(action, x, y)
            return
        # Either end of an axis can be held, and the second shock's stands at right angles to the first's.
        degrees = np.degrees(np.arctan2(y, x)) - 90 * AXIS_ACTIONS.index(action)
        super()._touched("angle", (degrees + 90) % 180 - 90, y)

    def _hidden(self) -> set[str]:
        hidden = {"strength", "sample_size", "spillover", "slope"} if self.case == "real" else set()
        return hidden if uses_length(self.scheme) else hidden | {"block_length"}

    def _process(self) -> Any:
        models = [
            common.capped_garch(g.persistence, round(g.alpha * self.strength, 10), innovations=g.innovations)
            for g in bl.designs.LS_CASES[self.case]
        ]
        design = bl.designs.ls_bivariate(slope=self.slope)
        return bl.VarProcess(
            design.coefs, impact=design.impact + np.array([[0, self.spillover], [0, 0]]), volatility=models
        )

    def _frames(self) -> Frames:
        process = None if self.case == "real" else self._process()
        sample, method = self._prepare(process)
        yield partial(self._draw, sample, None)
        if process is not None:
            targets = {name: bl.Target(horizon=0, options={"normalization": name}) for name in MODELS}
            study = bl.CoverageStudy(
                process,
                self.sample_size,
                {"boot": method},
                targets,
                n_resamples=N_RESAMPLES,
                identification="garch",
                order=(1, 0),
            )
            for tally in common.stream(study, N_TRIALS, rng=self.seed):
                yield partial(self._draw, sample, tally)

    def _prepare(self, process: Any) -> tuple[_Sample, bl.Method]:
        options: dict[str, Any] = {"refit": self.refit}
        with collecting():  # the verdict on identification is always shown below
            if process is None:
                svar = _real_svar()
            else:
                svar = bl.identify_garch(
                    bl.fit_var(process.simulate(self.sample_size + 1, rng=self.seed), lags=1), order=(1, 0)
                )
        length, notes = common.capped_length(self.block_length, len(svar.shocks))
        notes = [
            f"In this sample: {svar.identification.verdict}",
            *(notes if uses_length(self.scheme) else []),
        ]
        if process is None:
            options["refit"] = "conditional" if self.refit == "true_garch" else self.refit
            notes.append(
                "A monthly VAR(6), 1957-2018 (FRED and Kenneth R. French, through arch). "
                "The slider turns the spread and inflation shocks. "
                "Real data have no known truth: there is no coverage, and no true GARCH to hold."
            )
        else:
            options |= {
                "match": "rule",
                "true_garch": process.volatility if self.refit == "true_garch" else None,
            }
        method = bl.Method(
            make_scheme(self.scheme, length),
            presample="random" if self.scheme == "moving_block" else "observed",
            **options,
        )
        boot = method(svar, n_resamples=N_RESAMPLES, rng=self.seed)
        notes.append(
            f"Of {boot.n_resamples} refits, {boot.n_switched} had their columns switched, "
            f"{boot.n_unconverged} did not converge and {boot.n_failed} failed."
        )
        start, angles = svar.angle_to(svar.var.impact), np.linspace(-45, 45, 16)
        losses = (
            np.array([svar.rotate(start + angle).loglik for angle in np.radians(angles[:-1])]) - svar.loglik
        )
        truth = float(_wrapped(np.degrees(svar.angle_to(process.impact) - start))) if process else None
        turned = lru_cache(4)(lambda degrees: svar.rotate(start + np.radians(degrees)))
        profile = angles, np.r_[losses, losses[0]]
        return _Sample(svar, turned, start, truth, profile, self._bands(svar, boot, process), notes), method

    def _bands(self, svar: GarchSvar, boot: VarBootstrap, process: Any) -> Chart:
        horizon, at = (HORIZON, (slice(None), 0, 1)) if process else (24, (slice(None), 2, 0))
        band = boot.irf(horizon, normalization=self.normalization).interval(0.90, method="percentile")
        x = np.arange(horizon + 1)
        cholesky = svar.var.irf(horizon, normalization=self.normalization)[at]
        title = "y₁ to shock 2, 90% band" if process else "Rate to the spread shock, 90% band"
        chart = common.response_chart(title, horizon, Axis("response"))
        chart.band(x, band.lower[at], band.upper[at], scheme_style(self.scheme), fill=True)
        chart.line(x, band.estimate[at], ESTIMATE)
        chart.line(x, cholesky, CHOLESKY)
        if process:
            chart.line(x, process.irf(horizon, normalization=self.normalization)[at], TRUTH)
        return chart

    def _draw(self, sample: _Sample, tally: Tally | None) -> Frame:
        svar, turned, real = sample.svar, sample.turned(self.angle), self.case == "real"
        best, loss = float(_wrapped(-np.degrees(sample.cholesky_angle))), max(svar.loglik - turned.loglik, 0)
        truth = "" if sample.true_angle is None else f" (truth {round(sample.true_angle)}°)"
        sentence = (
            f"At {self.angle}° the log-likelihood is {loss:.1f} below its peak at {round(best)}°{truth}."
        )
        if real:
            least = percent(np.diag(svar.impact_shares).min())
            reading = (
                "Each shock is named after the series it moves most, "
                f"and explains at least {least} of its surprise."
            )
            last, published = shock_chart(turned, 2), list[str]()
        else:
            last, reading, published = self._coverage(tally)
        likelihood = likelihood_chart(sample.profile, best, sample.true_angle, self.angle, loss)
        charts = [cloud_chart(svar, self.angle), shock_chart(turned, 0), sample.bands]
        charts += [likelihood, shock_chart(turned, 1), last]
        sentence, notes = f"{sentence.replace(' -', ' −')} {reading}", [*published, *sample.notes]
        facts = {
            "best": best,
            "truth": sample.true_angle,
            "depth": -sample.profile[1].min(),
            "correlation": abs(np.corrcoef(turned.shocks.T)[0, 1]),
            "spillover": svar.impact[0, 1],
        }
        if tally:
            passed = tally["identified"]
            facts["identified"] = Share(passed.mean(), max(passed.std(), 0.1) / np.sqrt(len(passed)))
            facts |= {f"{name}_model": common.share_of(tally["boot", name], (0, 0, 0)) for name in MODELS}
            notes.insert(
                len(published) + 1,
                "The test can err either way. "
                f"Here it says “identified” in {facts['identified']} of samples.",
            )
        done = tally.n_trials if tally else 0
        return Frame(charts, sentence, notes, done, 0 if real else N_TRIALS, shared_legend=True, facts=facts)

    def _coverage(self, tally: Tally | None) -> tuple[Chart, str, list[str]]:
        elements, style = ("11", "21", "12", "22"), scheme_style(self.scheme)
        x_axis = Axis.of_names("entry of the impact matrix", ("b₁₁", "b₂₁", "b₁₂", "b₂₂"))
        chart = Chart("Coverage on impact", x_axis, Axis("covered", high=1.04, percent=True, include=[0.6]))
        chart.level(0.9, NOMINAL.named(""), name="nominal")
        readings, printed = [], []
        for shift, name, color in ((-0.17, "B", style.color), (0.17, "A", GREY)):
            x, rows = np.arange(4) + shift, [self._published(name, element) for element in elements]
            if all(rows):
                chart.dots(
                    x, [float(row["coverage"]) for row in rows], Style("published", INK), size=14, hollow=True
                )
                printed.append(f"{name}-model {percent(float(rows[0]['coverage']))}")
            share = error = np.full(4, np.nan)
            if tally is not None:
                share, error = (
                    values[0].T.ravel()
                    for values in (tally["boot", name].coverage, tally["boot", name].std_error)
                )
                readings.append(f"{percent(share[0], error[0])} in the {name}-model")
            bars, label = Style(f"{name}-model", color, width=2), f"{name}-model, ±2 standard errors"
            chart.segments(x, share - 2 * error, x, share + 2 * error, bars, name=label, guide=True)
            chart.dots(x, share, bars, size=8, name=f"{name}-model coverage")
        reading = (
            f"The {style.label} bootstrap's “90%” interval for b₁₁ covers {' and '.join(readings)}."
            if readings
            else ""
        )
        return (
            chart,
            reading,
            [f"Lütkepohl and Schlaak publish these coverages for b₁₁: {', '.join(printed)}."]
            if printed
            else [],
        )

    def _published(self, normalization: str, element: str) -> Any:
        if (self.case, self.strength, self.spillover, self.slope) != ("benchmark", 1, 0, 0.9):
            return None
        length = self.block_length if self.scheme == "moving_block" else ""
        design = {"refit": self.refit, "n": self.sample_size, "scheme": self.scheme, "block_length": length}
        return common.published_row(
            "ls_coverage", target="impact", normalization=normalization, element=element, **design
        )

    def _code(self) -> str:
        options = (
            f"refit={'conditional' if (self.case, self.refit) == ('real', 'true_garch') else self.refit!r}"
        )
        if self.case == "real":
            n, setup = 735, 'svar = bl.identify_garch(bl.fit_var(bl.load_data("us_monthly"), lags=6))'
        else:
            process, n = self._process(), self.sample_size
            if self.refit == "true_garch":
                options += ", true_garch=garch"
            options += ', match="rule"'
            setup = (
                f"garch = [{', '.join(map(common.garch_code, process.volatility))}]\n"
                f"process = bl.VarProcess({process.coefs.tolist()}, impact={process.impact.tolist()}, "
                "volatility=garch)\n"
                f"svar = bl.identify_garch(bl.fit_var(process.simulate({n + 1}, rng={self.seed}), "
                "lags=1), order=(1, 0))"
            )
        if self.scheme == "moving_block":
            options += ', presample="random"'
        return (
            f"{setup}\nprint(svar)\n"
            "print(svar.loglik - svar.rotate(svar.angle_to(svar.var.impact) + "
            f"{np.radians(self.angle):.6f}).loglik)\n\n"
            "boot = bl.bootstrap(svar, "
            f"{scheme_code(self.scheme, min(self.block_length, n - 1))}, {options}, "
            f"n_resamples={N_RESAMPLES}, rng={self.seed})\n"
            f"draws = boot.irf({HORIZON}, normalization={self.normalization!r})\n"
            'print(draws.interval(0.90, method="percentile"))'
        )
