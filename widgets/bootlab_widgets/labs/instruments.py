"""Can bands for a shock found by an instrument be trusted?"""

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any, ClassVar

import numpy as np

import bootlab as bl
from bootlab._base import Array
from bootlab.errors import collecting
from bootlab.models.var import VarFit
from bootlab.plots.chart import horizon_chart
from bootlab.studies.tally import Tally
from bootlab_widgets.charts import Axis, Chart
from bootlab_widgets.frame import Frame, Frames
from bootlab_widgets.labs import common
from bootlab_widgets.named_methods import make_scheme, scheme_code, scheme_options
from bootlab_widgets.settings import Several, Slider
from bootlab_widgets.theme import ESTIMATE, INK, NOMINAL, PURPLE, TRUTH, Style, scheme_style

N_TRIALS, N_RESAMPLES, N_PATHS, HORIZON = 500, 99, 12, 4
HORIZONS = np.arange(HORIZON + 1)
STRENGTHS = (0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1.0)
SETS = "anderson_rubin"
SETS_STYLE = Style("Anderson-Rubin", PURPLE, "9 5")
OFFERED = ("rademacher", "iid", "moving_block", SETS)
UNIT = {"normalization": "A"}
# Room for the sets, which would otherwise stretch the axis without limit.
IMPACT_AXIS = Axis("response of y₂", -3, 4)


def _style(name: str) -> Style:
    return SETS_STYLE if name == SETS else scheme_style(name)


def _methods() -> dict[str, str]:
    return scheme_options("residuals")() | {SETS: SETS_STYLE.label}


@dataclass(frozen=True)
class _Sample:
    """One sample, with the shock and the noise from which an instrument of any strength is made."""

    var: VarFit
    shock: Any
    noise: Any

    def identified(self, strength: float) -> tuple[Any, Any]:
        instrument = strength * self.shock + self.noise
        return bl.identify_proxy(self.var, instrument), instrument


def _sample(garch: bl.Garch, n: int, seed: int) -> _Sample:
    process = bl.designs.instrumented(garch)
    data = process.simulate(n + 1, rng=seed)
    return _Sample(bl.fit_var(data), process.shocks_in(data)[:, 0], bl.Garch().simulate(n, rng=seed + 2**32))


@lru_cache(8)
def _by_strength(
    garch: bl.Garch, n: int, length: int, seed: int
) -> tuple[list[bl.Interval], list[bl.Interval]]:
    """The block band and the Anderson-Rubin set on impact, at every strength."""
    sample, bands, sets = _sample(garch, n, seed), [], []
    for strength in STRENGTHS:
        boot = bl.bootstrap(
            sample.identified(strength)[0], bl.MovingBlock(length), n_resamples=N_RESAMPLES, rng=seed
        )
        bands.append(boot.irf(0, **UNIT).interval(method="percentile"))
        sets.append(boot.irf(0, **UNIT).interval(method=SETS))
    return bands, sets


class InstrumentsLab(common.SchemesLab):
    """y₂'s response to a shock that raises y₁ by one, found by an instrument of chosen strength."""

    strength = Slider(0.5, "Instrument strength", STRENGTHS)
    persistence = common.persistence_slider(0.95)
    block_length = common.length_slider(20)
    sample_size = common.size_slider(250, 100, 2000)
    alpha = common.alpha_slider(0.05)
    schemes = Several(("rademacher", "moving_block"), "Methods", _methods, folded=True)

    _presets: ClassVar = {
        "A strong instrument": {"schemes": ("rademacher", "iid", "moving_block")},
        "No clustering": {"persistence": 0.0, "schemes": ("rademacher", "iid", "moving_block")},
        "A weak instrument": {"strength": 0.07, "schemes": ("moving_block", SETS)},
    }

    def _offered(self) -> dict[str, Style]:
        return {name: _style(name) for name in OFFERED}

    def _frames(self) -> Frames:
        garch, n = common.capped_garch(self.persistence, self.alpha), self.sample_size
        length, notes = common.capped_length(self.block_length, n)
        process = bl.designs.instrumented(garch)
        schemes = {
            name: make_scheme("moving_block" if name == SETS else name, length) for name in self.schemes
        }
        targets = {
            kind: bl.Target(horizon=HORIZON, method=kind, options=UNIT) for kind in ("percentile", SETS)
        }
        study = bl.CoverageStudy(
            process,
            n,
            schemes,
            targets,
            n_resamples=N_RESAMPLES,
            identification=bl.studies.Instrument(self.strength),
        )
        truth = study.truths[SETS][:, 1, 0]
        with collecting():  # the picture is about these very warnings
            svar, instrument = _sample(garch, n, self.seed).identified(self.strength)
            bands = {
                name: targets[_kind(name)].interval(
                    bl.bootstrap(svar, scheme, n_resamples=N_RESAMPLES, rng=self.seed)
                )
                for name, scheme in schemes.items()
            }
            sweep = _by_strength(garch, n, length, self.seed)
        products, spreads = _products_chart(svar.var.residuals[:, 1], instrument, schemes, self.seed)
        charts = [products, _bands_chart(bands, truth), _strength_chart(*sweep, truth[0], self.strength)]
        facts = {"f": svar.first_stage.f, "strength": "strong" if svar.first_stage.identified else "weak"}
        facts |= {
            "set_at_weakest": sweep[1][0].width[0, 1, 0],
            "band_at_weakest": sweep[0][0].width[0, 1, 0],
            **spreads,
        }
        if blocks := bands.get("moving_block"):
            facts |= {"band_low": blocks.lower[0, 1, 0], "band_high": blocks.upper[0, 1, 0]}
        notes += [*filter(None, [common.calm_warning(garch)]), *common.garch_notes(garch, self.alpha)]
        yield partial(self._draw, charts, facts, notes, None)
        for tally in common.stream(study, N_TRIALS, rng=self.seed):
            yield partial(self._draw, charts, facts, notes, tally)

    def _draw(
        self, charts: list[Chart], facts: dict[str, Any], notes: list[str], tally: Tally | None
    ) -> Frame:
        coverage = horizon_chart("Coverage of 90% bands", HORIZON, Axis("coverage", 0, 1.02, percent=True))
        coverage.level(0.9, NOMINAL.named(""), name="nominal")
        shares, facts = [], dict(facts)
        if tally is not None:
            for name in self.schemes:
                record = tally[name, _kind(name)]
                coverage.estimate(HORIZONS, record.coverage[:, 1, 0], record.std_error[:, 1, 0], _style(name))
                facts[name] = common.share_of(record, (0, 1, 0))
                shares.append(f"{_style(name).label} {facts[name]}")
        sentence = (
            f"This sample's first-stage F is {facts['f']:.1f}, so its instrument is {facts['strength']}."
        )
        if shares:
            sentence += f" On impact, “90%” bands for y₂ cover: {', '.join(shares)}."
        return Frame(
            [*charts, coverage],
            sentence,
            notes,
            tally.n_trials if tally else 0,
            N_TRIALS,
            columns=2,
            shared_legend=True,
            methods=list(self._offered().values()),
            facts=facts,
        )

    def _code(self) -> str:
        length = min(self.block_length, self.sample_size - 1)
        schemes = ", ".join(
            f"{name!r}: {scheme_code('moving_block' if name == SETS else name, length)}"
            for name in self.schemes
        )
        garch = common.garch_code(common.capped_garch(self.persistence, self.alpha))
        return f"""
            process = bl.designs.instrumented({garch})
            schemes = {{{schemes}}}
            kinds = ("percentile", "{SETS}")
            targets = {{kind: bl.Target(horizon={HORIZON}, method=kind, options={UNIT}) for kind in kinds}}
            options = {{"identification": bl.studies.Instrument({self.strength})}}
            study = bl.CoverageStudy(process, {self.sample_size}, schemes, targets, n_resamples=99, **options)
            tally = bl.run_study(study, {N_TRIALS}, rng={self.seed})
            for name in schemes:
                print(name, tally[name, name if name in kinds else "percentile"].coverage[:, 1, 0].round(2))
        """


def _kind(name: str) -> str:
    return SETS if name == SETS else "percentile"


def _products_chart(
    residuals: Array, instrument: Array, schemes: dict[str, Any], seed: int
) -> tuple[Chart, dict[str, float]]:
    """The estimate rests on the sum of the products. This also gives that sum's spread under each scheme."""
    n, pairs = len(residuals), np.column_stack([residuals, instrument - instrument.mean()])
    dates = np.unique(np.linspace(0, n - 1, 80).astype(int))
    chart = Chart(
        f"Products u·z, summed: {N_PATHS} resamples", Axis("date", 0, n, whole=True), Axis("sum of u₂·z")
    )
    shown = {name: scheme for name, scheme in schemes.items() if name != SETS or len(schemes) == 1}
    spreads = {}
    for name, scheme in reversed(shown.items()):
        sums = bl.resample(pairs, scheme, n_resamples=N_PATHS, rng=seed).prod(axis=2).cumsum(axis=1)[:, dates]
        spreads[f"{name}_spread"] = float(sums[:, -1].std())
        # Signs put every resample on one path, so that path is drawn wide enough to show.
        width, opacity = (8, 0.8) if name == "rademacher" else (1, 0.6)
        look = replace(_style(name), dash="", width=width, opacity=opacity)
        gaps = np.full((N_PATHS, 1), np.nan)
        chart.line(
            np.tile([*dates + 1, np.nan], N_PATHS),
            np.hstack([sums, gaps]).ravel(),
            look,
            name=_style(name).label,
        )
    chart.line(dates + 1, pairs.prod(axis=1).cumsum()[dates], Style("the sample", INK, width=1.6))
    return chart, spreads


def _bands_chart(bands: dict[str, bl.Interval], truth: Array) -> Chart:
    chart = common.response_chart("90% bands on one sample", HORIZON, Axis("response of y₂"))
    at = (slice(None), 1, 0)
    for name, band in reversed(bands.items()):  # the narrowest tends to come first, and must lie on top
        if band.gap is None:
            chart.band(HORIZONS, band.lower[at], band.upper[at], _style(name), fill=name != SETS)
        else:
            chart.unbounded(
                HORIZONS, band.gap[0][at], band.gap[1][at], np.isinf(band.upper[at]), _style(name)
            )
    chart.line(HORIZONS, band.estimate[at], ESTIMATE)
    chart.line(HORIZONS, truth, TRUTH)
    return chart


def _strength_chart(
    bands: list[bl.Interval], sets: list[bl.Interval], truth: float, strength: float
) -> Chart:
    chart = Chart(
        "On impact, as the instrument weakens", Axis("strength", 0.016, 1.25, log=True), IMPACT_AXIS
    )
    at, low, high = (0, 1, 0), IMPACT_AXIS.low, IMPACT_AXIS.high
    for x, band, found in zip(STRENGTHS, bands, sets):
        pieces = [(found.lower[at], found.upper[at])]
        if found.gap is not None and np.isfinite(found.gap[0][at]):
            pieces = [(-np.inf, found.gap[0][at]), (found.gap[1][at], np.inf)]
        bottoms, tops = np.clip(pieces, low, high).T
        chart.segments(
            1.05 * x,
            bottoms,
            1.05 * x,
            tops,
            replace(SETS_STYLE, label="", dash="", width=5),
            name="Anderson-Rubin",
        )
        for edge in (0.05, 0.86) if np.isinf(found.width[at]) else ():
            chart.text(1.05 * x, edge, Style("∞", PURPLE), across="y", side=1)
        bottom, top = np.clip([band.lower[at], band.upper[at]], low, high)
        blocks = scheme_style("moving_block")
        chart.segments(x / 1.05, bottom, x / 1.05, top, replace(blocks, label="", width=5), name=blocks.label)
    chart.text(0.13, 2.7, Style("Anderson-Rubin", PURPLE), side=1)
    chart.text(0.13, -2.0, Style("moving block", blocks.color), side=1)
    chart.level(truth, replace(TRUTH, width=1.5))
    chart.handle(strength, "strength", "Drag to set the instrument's strength")
    return chart
