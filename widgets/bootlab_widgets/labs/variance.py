"""Why do wild and pairwise fail for a variance, and how long should a block be?"""

from functools import partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames, rounded
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.settings import Menu, Switch
from bootlab_widgets.theme import DASHED, DOTTED, GREY, INK, PURPLE, SKY, TRUTH, Style, scheme_style

N_TRIALS = 300
SWEPT_PERSISTENCES = (0.0, 0.8, 0.9, 0.95, 0.98, 0.99, 0.995)
SWEPT_SIZES = (100, 200, 500, 1000, 2000, 5000)
MULTIPLIERS = {"normal": "Normal", "rademacher": "Signs (Rademacher)", "mammen": "Mammen"}


def _memory(persistence: Any) -> Any:
    """1 / (1 − persistence), which spreads out the values near one."""
    return 1 / (1 - np.asarray(persistence))


class VarianceLab(Lab):
    """Each scheme's variance of a variance, across block length, persistence and sample size."""

    persistence = common.persistence_slider(0.95)
    block_length = common.length_slider(25)
    sample_size = common.size_slider(500)
    multiplier = Menu("normal", "Wild multiplier", MULTIPLIERS)
    block_wild = Switch(False, "Show the blockwise wild")
    alpha = common.alpha_slider(0.05)

    _presets: ClassVar = {
        f"Case {name}: α {case.alpha:g}, β {case.beta:g}": {
            "persistence": round(case.persistence, 2),
            "alpha": case.alpha,
        }
        for name, case in bl.designs.BJT_CASES.items()
    } | {"No fourth moment": {"persistence": 0.99, "alpha": 0.2}}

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
        labels = {float(_memory(each)): f"{each:g}" for each in (0, 0.9, 0.99)}
        axes = [
            (
                "By block length",
                Axis("block length ℓ", 1, 250, log=True, labels={1: "1", 10: "10", 100: "100"}),
                lengths,
                length,
            ),
            (
                "By persistence",
                Axis("persistence α + β", 1, 200, log=True, labels=labels),
                _memory(persistences),
                _memory(self.persistence),
            ),
            (
                "By sample size",
                Axis(
                    "T, with ℓ growing as ∛T",
                    100,
                    5000,
                    log=True,
                    labels={n: str(n) for n in (100, 500, 2000)},
                ),
                sizes,
                n,
            ),
        ]
        study = bl.studies.VarianceSweep(
            [design for sweep in sweeps for design in sweep], multiplier=self.multiplier
        )
        notes += common.garch_notes(garch, self.alpha) + self._remarks(garch)
        for tally in bl.stream_study(
            study, N_TRIALS, rng=self.seed, chunk_size=common.first_chunk(10, 4.5 + n / 500)
        ):
            yield partial(self._draw, study, tally, sweeps, axes, notes)

    def _remarks(self, garch: bl.Garch) -> list[str]:
        remarks = []
        if self.multiplier == "rademacher":
            remarks.append(
                "Signs leave every square unchanged, so the wild variance is exactly zero: below "
                "any log axis."
            )
        if self.block_wild:
            remarks.append(
                "The blockwise wild bootstrap scales a whole block at once, so its variance grows in "
                "proportion to ℓ."
            )
        if case := common.matching_case(garch):
            printed = common.published_row("bjt_table1", case=case) or {}
            ours = (
                bl.theory.true_variance(garch),
                bl.theory.wild_variance(garch),
                bl.theory.pairwise_variance(garch),
            )
            remarks.append(
                f"Case {case} of Brüggemann, Jentsch and Trenkler. Their limits for the truth, normal "
                "wild and pairwise: "
                f"{printed['v22']}, {printed['v22_wild']}, {printed['v22_pairwise']}. Ours: "
                f"{', '.join(f'{v:.3f}' for v in ours)}."
            )
        return remarks

    def _draw(self, study: Any, tally: Any, sweeps: list[Any], axes: list[Any], notes: list[str]) -> Frame:
        names = ["pairwise", "wild", "moving_block", *["block_wild"] * self.block_wild]
        spreads = {name: np.quantile(tally[name], [0.1, 0.5, 0.9], axis=0) for name in names}
        charts, first = [], 0
        for sweep, (title, axis, x, current) in zip(sweeps, axes):
            chart, part = Chart(title, axis, common.VARIANCE_AXIS), slice(first, first + len(sweep))
            first += len(sweep)
            chart.marker(current)
            limits, exact = np.array(
                [(bl.theory.true_variance(g), bl.theory.true_variance(g, n)) for g, n, _ in sweep]
            ).T
            chart.line(x, limits, Style("asymptotic", INK, DOTTED, 2))
            chart.line(x, exact, TRUTH.named("exact at T"))
            for name, (low, median, high) in spreads.items():
                style = (
                    scheme_style("iid").named("iid, pairwise") if name == "pairwise" else scheme_style(name)
                )
                chart.area(
                    x, low[part], high[part], style.named(""), opacity=0.16, name=f"{style.label}, 10% to 90%"
                )
                chart.line(x, median[part], style)
            charts.append(chart)
        self._shade_boundary(charts[1])

        (garch, n, _), (_, axis, lengths, length) = sweeps[0][0], axes[0]
        trade = Chart("Error of the blocks", axis, Axis("share of the truth", 0, 1.2, percent=True))
        trade.marker(length)
        bias, spread, total = (values[: len(lengths)] for values in study.relative_errors(tally))
        trade.line(lengths, np.abs(bias), Style("bias", PURPLE, DASHED))
        trade.line(lengths, spread, Style("noise", SKY, DASHED))
        trade.line(lengths, total, Style("total error", GREY, width=3.5))
        here, exact = lengths.index(length), bl.theory.true_variance(garch, n)
        medians = {name: rounded(spreads[name][1][here]) for name in names}
        typical = (
            f"in the median sample (shaded: 8 in 10) pairwise says {medians['pairwise']}, wild "
            f"{medians['wild']} and blocks of {length} say {medians['moving_block']}."
        )
        if np.isfinite(exact):
            best = int(total.argmin())
            trade.dots(lengths[best], total[best], Style("", GREY), size=12)
            sentence = (
                f"The exact variance is {rounded(exact)}; {typical} The blocks' total error is least at "
                f"ℓ = {lengths[best]}."
            )
        else:
            trade.message = (
                "Without a fourth moment the truth is infinite, so every block length is infinitely biased."
            )
            sentence = f"The true variance is infinite, yet {typical}"
        return Frame([*charts, trade], sentence, notes, tally.n_trials, N_TRIALS, 4, shared_legend=True)

    def _shade_boundary(self, chart: Chart) -> None:
        grid = np.linspace(0, 0.995, 200)
        beyond = [
            each
            for each in grid
            if bl.theory.fourth_moment_margin(common.capped_garch(each, self.alpha)) <= 0
        ]
        if beyond:
            chart.columns(
                [_memory(beyond[0])],
                [chart.x.high],
                chart.y.high,
                Style("no fourth moment", GREY),
                opacity=0.22,
            )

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
