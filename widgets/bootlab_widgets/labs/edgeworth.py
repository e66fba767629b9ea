"""Where does coverage error come from, and how fast does it shrink?"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.processes.innovations import Innovations
from bootlab.studies.tally import Tally
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames, Share, percent
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import common
from bootlab_widgets.labs import edgeworth_conditions as conditions
from bootlab_widgets.settings import Menu, Slider, Switch
from bootlab_widgets.theme import DOTTED, EDGEWORTH, GREY, INK, NORMAL, PINK, Style, scheme_style

STATISTICS = {
    "mean": "Mean of iid data",
    "variance": "Variance of a GARCH series",
    "qmle": "GARCH estimate of α",
}
ESTIMATES = {"mean": "the mean", "variance": "the variance", "qmle": "α"}
KINDS = {"symmetric": "Symmetric", "equal_tailed": "Equal-tailed", "one_sided": "One-sided"}
SCHEMES = {"mean": "iid", "variance": "moving_block", "qmle": "likelihood_block"}
SWEPT_SIZES = {
    "mean": (10, 20, 40, 80, 160),
    "variance": (100, 250, 600, 1500, 4000),
    "qmle": (250, 500, 1000, 2000),
}
# Trials for the shape of t, for the bootstrap at the chosen size, and at each swept size.
TRIALS = {"mean": (6000, 6000, 4000), "variance": (4000, 4000, 2000), "qmle": (2000, 600, 250)}
NORMAL_POINT = 1.645
X = np.linspace(-6, 6, 97)


class EdgeworthLab(Lab):
    """A t-statistic's distribution, its expansions and its bootstrap, for three statistics."""

    statistic = Menu("variance", "Statistic", STATISTICS)
    persistence = common.persistence_slider(0.95)
    block_length = common.length_slider(25)
    sample_size = common.size_slider(500, 20, 4000)
    tail_weight = Slider(0.0, "Tails (excess kurtosis)", (0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 6.0, 12.0))
    interval = Menu("symmetric", "Kind of interval", KINDS, folded=True)
    skewed = Switch(False, "Skewed to the left (χ²), not Student t", folded=True)
    alpha = common.alpha_slider(0.05)

    _presets: ClassVar = {
        "Mean of skewed data": {
            "statistic": "mean",
            "sample_size": 30,
            "tail_weight": 6.0,
            "skewed": True,
            "interval": "one_sided",
        },
        "Variance under GARCH": {"statistic": "variance"},
        "GARCH α, normal, T = 500": {
            "statistic": "qmle",
            "persistence": 0.9,
            "alpha": 0.1,
            "block_length": 10,
        },
        "GARCH α, t₅, T = 300": {
            "statistic": "qmle",
            "persistence": 0.9,
            "alpha": 0.1,
            "block_length": 10,
            "sample_size": 300,
            "tail_weight": 6.0,
        },
        "GARCH α, T = 2,000": {
            "statistic": "qmle",
            "persistence": 0.9,
            "alpha": 0.1,
            "block_length": 10,
            "sample_size": 2000,
        },
    }

    def _hidden(self) -> set[str]:
        return {"persistence", "block_length", "alpha"} if self.statistic == "mean" else set()

    def _garch(self) -> bl.Garch:
        weight = self.tail_weight
        innovations: Innovations = bl.Normal()
        if weight >= 1e-3:
            innovations = bl.SkewedChi2(12 / weight) if self.skewed else bl.StudentT(4 + 6 / weight)
        return common.capped_garch(self.persistence, self.alpha, innovations=innovations)

    def _study(self, n: int, n_resamples: int = 199) -> Any:
        length = common.grown_length(self.block_length, self.sample_size, n)
        if self.statistic == "mean":
            return bl.studies.MeanStudy(self._garch().innovations, n, n_resamples=n_resamples)
        if self.statistic == "variance":
            return bl.studies.VarianceStudy(self._garch(), n, length, n_resamples=n_resamples)
        return bl.studies.QmleStudy(
            self._garch(), n, bl.LikelihoodBlock(length), n_resamples=min(n_resamples, 99)
        )

    def _frames(self) -> Frames:
        streams, total = self._streams()
        n_resamples = 199 if self.statistic == "qmle" else 499
        one_bootstrap = replace(self._study(self.sample_size), n_resamples=n_resamples).replicates(
            rng=self.seed
        )
        notes = self._conditions()
        for tallies in common.interleaved(streams):
            yield partial(self._draw, tallies, one_bootstrap, notes, total)

    def _streams(self) -> tuple[dict[Any, tuple[Iterator[Tally], int]], int]:
        """The studies that run side by side, each with its turns in a round; and their trials in all."""
        n, sizes = self.sample_size, SWEPT_SIZES[self.statistic]
        for_shape, for_bootstrap, for_sweep = TRIALS[self.statistic]
        stream, total = partial(common.stream, rng=self.seed), for_shape + for_sweep * len(sizes)
        streams: dict[Any, tuple[Iterator[Tally], int]] = {}
        if self.statistic == "qmle":  # refits are slow, so the shape of t comes from trials without them
            chunk_size = common.first_chunk(60, 1.3 + n / 400)
            streams["t"] = stream(self._study(n, 0), for_shape, chunk_size=chunk_size), 2
            streams["bootstrap"] = stream(self._study(n), for_bootstrap), 4
            total += for_bootstrap
        else:
            work = n / 400 if self.statistic == "mean" else n / 12_000 + n / min(self.block_length, n) / 300
            streams["t"] = (
                stream(self._study(n), for_shape, chunk_size=common.first_chunk(11, 0.35 + work)),
                4,
            )
        for size in sizes:
            streams[size] = stream(self._study(size), for_sweep, rng=self.seed + 1), 1
        return streams, total

    def _conditions(self) -> list[str]:
        if self.statistic == "mean":
            return [conditions.FOR_A_MEAN]
        garch, notes = self._garch(), common.capped_length(self.block_length, self.sample_size)[1]
        if self.statistic == "variance":
            return [conditions.for_a_variance(garch), *common.garch_notes(garch, self.alpha), *notes]
        so = "variance estimates suffer, though the QMLE needs moments of the innovations only"
        terms = 3 if self.interval == "symmetric" else 2
        return [conditions.for_the_qmle(garch, terms), *notes, *common.garch_notes(garch, self.alpha, so)]

    def _exact(self, n: int) -> Any:
        innovations = self._garch().innovations
        return bl.theory.Edgeworth.of_mean(n, innovations.skewness, innovations.kurtosis - 3)

    def _predicted_error(self, n: int) -> float:
        return float(abs(self._exact(n).coverage(0.9, one_sided=self.interval == "one_sided") - 0.9))

    def _expansion(self, t: Array) -> Any:
        if self.statistic == "mean":
            return self._exact(self.sample_size)
        return bl.theory.Edgeworth.of_sample(t) if np.isfinite(t).sum() >= 8 else None

    def _draw(self, tallies: dict[Any, Tally], one_bootstrap: Array, notes: list[str], total: int) -> Frame:
        t, kind, boot = (
            tallies["t"]["t"],
            self.interval,
            scheme_style(SCHEMES[self.statistic]).named("bootstrap-t"),
        )
        resampled = tallies.get("bootstrap" if self.statistic == "qmle" else "t")
        shape = Chart("The distribution of t", Axis("t", -6, 6), Axis("density"), folded=["one term"])
        shape.histogram(t, X[::2] if len(t) > 300 else X[::4], Style("simulated", INK))
        shape.line(X, bl.theory.Edgeworth.of_cumulants(0, 1, 0, 0).pdf(X), NORMAL.named("normal"))
        shape.density(one_bootstrap, boot.named("one sample's bootstrap"))
        coverage = common.nominal_chart(f"{KINDS[kind]} coverage")
        coverage.estimate(
            common.LEVELS,
            *bl.studies.t_coverage(tallies["t"], common.LEVELS, kind=kind, method="normal"),
            NORMAL,
        )
        facts: dict[str, Any] = {
            "normal": Share(*bl.studies.t_coverage(tallies["t"], 0.9, kind=kind, method="normal")),
            "above": np.mean(t > NORMAL_POINT),
            "below": np.mean(t < -NORMAL_POINT),
        }
        sentence = "" if self.statistic == "mean" else common.calm_warning(self._garch())
        sentence += (
            f"A “90%” {KINDS[kind].lower()} normal interval "
            f"for {ESTIMATES[self.statistic]} covers {facts['normal']}"
        )
        expansion = self._expansion(t)
        if expansion is not None and not expansion.breaks_down:
            shape.line(X, expansion.pdf(X, terms=1), Style("one term", PINK, DOTTED))
            shape.line(X, expansion.pdf(X), EDGEWORTH.named("two terms"))
            coverage.line(
                common.LEVELS, expansion.coverage(common.LEVELS, one_sided=kind == "one_sided"), EDGEWORTH
            )
            facts["predicted"] = float(expansion.coverage(0.9, one_sided=kind == "one_sided"))
            sentence += f"; the expansion predicts {percent(facts['predicted'])}"
        elif expansion is not None:
            shape.message = (
                "The expansion breaks down, and is not drawn: "
                "extreme values of t send its “density” far below 0."
            )
            sentence += "; the expansion breaks down here"
        if resampled is not None:
            coverage.estimate(
                common.LEVELS, *bl.studies.t_coverage(resampled, common.LEVELS, kind=kind), boot
            )
            facts["bootstrap"] = Share(*bl.studies.t_coverage(resampled, 0.9, kind=kind))
            sentence += f". The bootstrap-t covers {facts['bootstrap']}"
        if self.statistic == "mean":
            facts |= {f"error_at_{n}": self._predicted_error(n) for n in (10, 40, 160)}
        if self.statistic == "qmle":
            facts["boundary"] = tallies["t"]["boundary"].mean()
            sentence += (
                f". Of the estimates, {percent(facts['boundary'])} lie on a boundary, "
                "where t is far from normal"
            )
            notes = [*self._published(tallies["t"], resampled), *notes]
        done = sum(tally.n_trials for tally in tallies.values())
        charts = [shape, coverage, self._rates_chart(tallies, boot)]
        return Frame(charts, sentence + ".", notes, done, total, facts=facts)

    def _rates_chart(self, tallies: dict[Any, Tally], boot: Style) -> Chart:
        sizes = np.array(SWEPT_SIZES[self.statistic])
        x = Axis(
            "sample size T",
            sizes[0] / 1.2,
            sizes[-1] * 1.2,
            log=True,
            whole=True,
            labels={size: f"{size:,}" for size in sizes[::2]},
        )
        # The axis keeps room for the guides, against which the slopes are read.
        y = Axis("distance from 90%", log=True, percent=True, include=[0.002, 0.3])
        chart = Chart("Coverage error at 90%", x, y)
        for power, label in ((0.5, "1/√T"), (1, "1/T"), (2, "1/T²"))[: 2 + (self.interval == "symmetric")]:
            guide = 0.3 * (sizes / sizes[0]) ** -float(power)
            chart.line(sizes, guide, Style("", INK, DOTTED, 1.2), name=f"the rate {label}", guide=True)
            at = 1 if power == 2 else -2
            chart.text(
                sizes[at],
                guide[at] * (1.4 if power < 1 else 1),
                Style(label, INK),
                side=1 if power < 1 else -1,
            )
        if self.statistic == "mean":
            chart.line(sizes, [self._predicted_error(size) for size in sizes], EDGEWORTH)
        begun = np.array([size for size in sizes if size in tallies])
        floor = np.array([2 * np.sqrt(0.09 / tallies[size].n_trials) for size in begun])
        chart.area(begun, 0, floor, Style("noise floor", GREY), opacity=0.3, guide=True)
        for method, style in (("normal", NORMAL), ("bootstrap", boot)):
            shares = np.array(
                [
                    bl.studies.t_coverage(tallies[size], 0.9, kind=self.interval, method=method)[0]
                    for size in begun
                ]
            )
            errors = np.abs(shares - 0.9)
            # An error within the floor may be zero or anything up to it, so it is drawn there, and hollow.
            clear = errors > floor
            chart.line(begun, np.where(clear, errors, np.nan), style)
            chart.dots(begun[clear], errors[clear], style, size=8)
            chart.dots(
                begun[~clear], floor[~clear], style, size=9, hollow=True, name=f"{style.label}, at most"
            )
        return chart

    def _published(self, shape: Any, resampled: Any) -> list[str]:
        garch = self._garch()
        law = {bl.Normal(): "normal", bl.StudentT(5): "t5"}.get(garch.innovations)  # type: ignore[call-overload]
        row = law and common.published_row(
            "ci_coverage", innovations=law, n=self.sample_size, parameter="alpha"
        )
        if not row or (garch.alpha, garch.beta) != (0.1, 0.8) or resampled is None:
            return []
        pairs = [
            f"normal {row['asymptotic']}%, ours "
            f"{percent(*bl.studies.t_coverage(shape, 0.95, method='normal'))}"
        ]
        if printed := row.get(f"block{self.block_length}"):
            pairs.append(f"bootstrap {printed}%, ours {percent(*bl.studies.t_coverage(resampled, 0.95))}")
        return [f"Corradi and Iglesias publish, for symmetric 95% intervals: {'; '.join(pairs)}."]

    def _code(self) -> str:
        garch, n = self._garch(), self.sample_size
        length = min(self.block_length, n - 1)
        study = {
            "mean": f"MeanStudy(bl.{garch.innovations!r}, {n})",
            "variance": f"VarianceStudy({common.garch_code(garch)}, {n}, {length})",
            "qmle": f"QmleStudy({common.garch_code(garch)}, {n}, bl.LikelihoodBlock({length}), "
            "n_resamples=99)",
        }[self.statistic]
        exact = f"of_mean({n}, {garch.innovations.skewness:.6g}, {garch.innovations.kurtosis - 3:.6g})"
        return f"""
            study = bl.studies.{study}
            tally = bl.run_study(study, {TRIALS[self.statistic][1]}, rng={self.seed})
            for method in ("normal", "bootstrap"):
                print(method, bl.studies.t_coverage(tally, 0.90, kind={self.interval!r}, method=method))

            expansion = bl.theory.Edgeworth.{exact if self.statistic == "mean" else 'of_sample(tally["t"])'}
            print(expansion.coverage(0.90, one_sided={self.interval == "one_sided"}))
            print("breaks down:", expansion.breaks_down)
        """
