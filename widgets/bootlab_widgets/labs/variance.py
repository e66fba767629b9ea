"""Which bootstrap works for a variance, and how long should a block be?"""

from functools import partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.studies.tally import Tally
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames, rounded
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.settings import Menu, Switch
from bootlab_widgets.theme import DASHED, DOTTED, GREEN, GREY, INK, PURPLE, SKY, TRUTH, Style, scheme_style

N_TRIALS = 300
SWEPT_PERSISTENCES = (0.0, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995)
SWEPT_SIZES = (100, 200, 500, 1000, 2000, 5000)
MULTIPLIERS = {"normal": "Normal", "rademacher": "Signs (Rademacher)", "mammen": "Mammen"}
BLOCK_WILD_NOTE = (
    "The blockwise wild bootstrap scales a whole block at once, so its variance grows in proportion to ℓ."
)
SIZE_AXIS = Axis("T, with ℓ growing as ∛T", 92, 5500, log=True, whole=True)


def _memory(persistence: Any) -> Any:
    """1 / (1 − persistence), which spreads out the values near one."""
    return 1 / (1 - np.asarray(persistence))


def _style(name: str) -> Style:
    return scheme_style("iid").named("iid, pairwise") if name == "pairwise" else scheme_style(name)


def _tied_for_least(errors: Array) -> Any:
    """Of (samples, lengths) errors, those with a mean square within noise, or a tenth, of the least."""
    squares = errors**2
    least = squares[:, squares.mean(axis=0).argmin(), None]
    noise = 2 * (squares - least).std(axis=0) / np.sqrt(len(squares))
    return (squares - least).mean(axis=0) <= np.maximum(noise, 0.1 * least.mean())


def _persistence_axis(current: float) -> Axis:
    def named(persistences: Any) -> dict[float, str]:
        return {float(_memory(each)): f"{each:g}" for each in persistences}

    readings = named([*common.PERSISTENCES, current])
    return Axis(
        "persistence α + β",
        0.85,
        240,
        log=True,
        labels=named([0, 0.8, 0.9, 0.95, 0.98, 0.995]),
        readings=readings,
    )


class VarianceLab(Lab):
    """Each scheme's variance of a variance, across block length, persistence and sample size."""

    persistence = common.persistence_slider(0.95)
    block_length = common.length_slider(25)
    sample_size = common.size_slider(500)
    multiplier = Menu("normal", "Wild multiplier", MULTIPLIERS)
    block_wild = Switch(False, "Show the blockwise wild").only_redrawing()
    alpha = common.alpha_slider(0.05)

    _presets: ClassVar = {
        f"Case {name}: α {case.alpha:g}, β {case.beta:g}": {
            "persistence": round(case.persistence, 2),
            "alpha": case.alpha or 0.05,  # or raising the persistence would do nothing
        }
        for name, case in bl.designs.BJT_CASES.items()
    } | {"No fourth moment": {"persistence": 0.99, "alpha": 0.2}}

    def _toggled(self, label: str) -> None:
        if label == scheme_style("block_wild").label:
            self.block_wild = not self.block_wild
        else:
            super()._toggled(label)

    def _touched(self, action: str, x: float, y: float) -> None:
        super()._touched(action, 1 - 1 / max(x, 1) if action == "persistence" else x, y)

    def _frames(self) -> Frames:
        garch, n = common.capped_garch(self.persistence, self.alpha), self.sample_size
        length, notes = common.capped_length(self.block_length, n)
        lengths = sorted({length, *(each for each in common.LENGTHS if each < n)})
        persistences = sorted({*SWEPT_PERSISTENCES, self.persistence})
        sizes = sorted({n, *SWEPT_SIZES})
        sweeps = [
            [(garch, n, each) for each in lengths],
            [(common.capped_garch(each, self.alpha), n, length) for each in persistences],
            [(garch, each, common.grown_length(length, n, each)) for each in sizes],
        ]
        axes = [
            ("By block length", common.LENGTH_AXIS, lengths),
            ("By persistence", _persistence_axis(self.persistence), _memory(persistences)),
            ("By sample size", SIZE_AXIS, sizes),
        ]
        study = bl.studies.VarianceSweep(
            [design for sweep in sweeps for design in sweep], multiplier=self.multiplier
        )
        notes += common.garch_notes(garch, self.alpha) + self._remarks(garch)
        for tally in common.stream(
            study, N_TRIALS, rng=self.seed, chunk_size=common.first_chunk(10, 4.5 + n / 500)
        ):
            yield partial(self._draw, study, tally, sweeps, axes, notes)

    def _remarks(self, garch: bl.Garch) -> list[str]:
        remarks = []
        if self.multiplier == "rademacher":
            remarks.append(
                "Signs leave every square unchanged, so the wild variance is exactly zero. "
                "A log axis has no zero, so an arrow points down to it."
            )
        if case := common.matching_case(garch):
            printed = common.published_row("bjt_table1", case=case) or {}
            ours = (
                bl.theory.true_variance(garch),
                bl.theory.wild_variance(garch),
                bl.theory.pairwise_variance(garch),
            )
            remarks.append(
                f"Case {case} of Brüggemann, Jentsch and Trenkler. "
                "Their limits of T × Var(σ̂²) for the truth, normal wild and pairwise: "
                f"{printed['v22']}, {printed['v22_wild']}, {printed['v22_pairwise']}. "
                f"Ours: {', '.join(f'{v:.3f}' for v in ours)}."
            )
        return remarks

    def _draw(self, study: Any, tally: Tally, sweeps: list[Any], axes: list[Any], notes: list[str]) -> Frame:
        names = ["pairwise", "wild", "moving_block"]
        if self.block_wild:
            names.append("block_wild")
        spreads = {name: np.quantile(tally[name], [0.1, 0.5, 0.9], axis=0) for name in names}
        charts, first = [], 0
        for sweep, (title, axis, x) in zip(sweeps, axes):
            chart, part = Chart(title, axis, common.VARIANCE_AXIS), slice(first, first + len(sweep))
            first += len(sweep)
            limits, exact = np.array(
                [(bl.theory.true_variance(g), bl.theory.true_variance(g, n)) for g, n, _ in sweep]
            ).T
            chart.line(x, limits, Style("asymptotic", INK, DOTTED, 2))
            chart.line(x, exact, TRUTH)
            for name, (low, median, high) in spreads.items():
                style = _style(name)
                chart.area(x, low[part], high[part], style, opacity=0.16, name=f"{style.label}, 10% to 90%")
                chart.line(x, median[part], style)
            charts.append(chart)
        self._shade_boundary(charts[1])

        (garch, n, _), lengths = sweeps[0][0], axes[0][2]
        length = common.capped_length(self.block_length, n)[0]
        trade = Chart("Error of the blocks", common.LENGTH_AXIS, Axis("share of the truth", 0, percent=True))
        for chart in (charts[0], trade):
            common.length_handle(chart, length)
        charts[1].handle(float(_memory(self.persistence)), "persistence", "Drag to set the persistence")
        charts[2].handle(n, "sample_size", "T: drag to set the sample size")
        bias, spread, total = (values[: len(lengths)] for values in study.relative_errors(tally))
        trade.line(lengths, np.abs(bias), Style("bias", PURPLE, DASHED))
        trade.line(lengths, spread, Style("noise", SKY, DASHED))
        trade.line(lengths, total, Style("total error", GREY, width=3.5))
        here, exact = lengths.index(length), bl.theory.true_variance(garch, n)
        facts: dict[str, Any] = {name: spreads[name][1][here] for name in names}
        facts |= {
            "truth": exact,
            "limit": bl.theory.true_variance(garch),
            "found": facts["moving_block"] / exact,
        }
        facts |= {f"{name}_at_most": spreads[name][1][-1] for name in names}  # in the longest sample
        typical = (
            f"in the median sample (shaded: 8 in 10) iid and pairwise say {rounded(facts['pairwise'])}, "
            f"wild {rounded(facts['wild'])} and blocks of {length} say {rounded(facts['moving_block'])}."
        )
        if np.isfinite(exact):
            best = np.array(lengths)[_tied_for_least(tally["moving_block"][:, : len(lengths)] / exact - 1)]
            trade.stripes(best[0] / 1.05, best[-1] * 1.05, Style("least error", GREEN), opacity=0.14)
            facts["best"] = f"{best[0]} to {best[-1]}" if len(best) > 1 else f"about {best[0]}"
            facts |= {"shortest_best": best[0], "longest_best": best[-1]}
            sentence = (
                f"The true T × Var(σ̂²) is {rounded(exact)}; {typical} Blocks of {facts['best']} err least."
            )
        else:
            trade.message = (
                "Without a fourth moment the truth is infinite, so every block length is infinitely biased."
            )
            sentence = f"The true T × Var(σ̂²) is infinite, yet {typical}"
        sentence = common.calm_warning(garch) + sentence
        if self.block_wild:
            notes = [*notes, BLOCK_WILD_NOTE]
        methods = [_style(name) for name in ("pairwise", "wild", "moving_block", "block_wild")]
        charts, done = [charts[0], trade, *charts[1:]], tally.n_trials
        return Frame(
            charts, sentence, notes, done, N_TRIALS, 2, shared_legend=True, methods=methods, facts=facts
        )

    def _shade_boundary(self, chart: Chart) -> None:
        grid = np.linspace(0, 0.995, 200)
        beyond = [
            each
            for each in grid
            if bl.theory.fourth_moment_margin(common.capped_garch(each, self.alpha)) <= 0
        ]
        if beyond:
            shade = Style("no fourth moment", GREY)
            chart.stripes(_memory(beyond[0]), chart.x.high, shade, opacity=0.22, guide=True)

    def _code(self) -> str:
        n, length = self.sample_size, min(self.block_length, self.sample_size - 1)
        return f"""
            garch = {common.garch_code(common.capped_garch(self.persistence, self.alpha))}
            print("exact", bl.theory.true_variance(garch, {n}), "asymptotic", bl.theory.true_variance(garch))

            study = bl.studies.VarianceSweep([(garch, {n}, {length})], multiplier={self.multiplier!r})
            tally = bl.run_study(study, {N_TRIALS}, rng={self.seed})
            for scheme in ("pairwise", "wild", "moving_block", "block_wild"):
                print(scheme, sorted(tally[scheme].ravel())[{N_TRIALS // 2}])
        """
