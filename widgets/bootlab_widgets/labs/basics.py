"""What are a stormy series, a bootstrap interval and an impulse response?"""

from collections.abc import Mapping
from functools import partial

import ipywidgets as widgets

import bootlab as bl
from bootlab_widgets.frame import Frames
from bootlab_widgets.lab import Lab
from bootlab_widgets.labs import basics_pictures as pictures
from bootlab_widgets.labs import common
from bootlab_widgets.settings import Counter, Menu, Slider, seed_counter

MAX_DRAWS, N_SAMPLES, MOST_PERSISTENCE = 1999, 100, 0.99
PARTS = {"storms": "A stormy series", "interval": "A bootstrap interval", "shock": "A shock in a VAR"}
USES = {"storms": {"alpha", "beta"}, "interval": {"draws", "tail"}, "shock": {"periods", "spillover"}}


class BasicsLab(Lab):
    """Three small pictures, one for each idea that the other lessons assume."""

    part = Menu("storms", "Show", PARTS)
    alpha = Slider(0.15, "Reaction to a shock α", (0.0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5))
    beta = Slider(0.8, "Memory β", (0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.94))
    draws = Counter(1, 1, MAX_DRAWS)
    tail = Slider(
        0.05, "Cut from each tail", (0.0, 0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.2, 0.25, 0.45), "{:.1%}"
    )
    periods = Slider(12, "Periods traced", range(13))
    spillover = Slider(0.5, "Effect of y₁ on next y₂", (-0.5, -0.25, 0.0, 0.25, 0.5, 0.75, 1.0))
    seed = seed_counter(1)

    def _hidden(self) -> set[str]:
        return set().union(*USES.values()) - USES[self.part]

    def _extra_controls(self) -> Mapping[str, widgets.Widget]:
        return {"draws": common.draw_buttons(self._draw_more, lambda: self.update(draws=1))}

    def _draw_more(self, count: int) -> None:
        self.draws = min(self.draws + count, MAX_DRAWS)

    def _touched(self, action: str, x: float, y: float) -> None:
        below = (self._current_frame().result < x).mean()
        super()._touched("tail", min(below, 1 - below), y)

    def _garch(self) -> bl.Garch:
        return bl.Garch(self.alpha, min(self.beta, round(MOST_PERSISTENCE - self.alpha, 10)))

    def _frames(self) -> Frames:
        if self.part == "storms":
            yield partial(pictures.storms, self._garch(), self.beta, self.seed)
        elif self.part == "shock":
            yield partial(pictures.shock, self.spillover, self.periods)
        else:
            steps = pictures.Bootstrapped.of(self.draws, self.seed)
            target = bl.Target("coefs", level=1 - 2 * max(self.tail, 0.005))
            study = bl.CoverageStudy(pictures.AR, pictures.ROWS, {"iid": bl.IID()}, target, record=True)
            for tally in common.stream(study, N_SAMPLES, rng=self.seed, chunk_size=20):
                yield partial(pictures.interval, steps, self.tail, tally, N_SAMPLES)

    def _code(self) -> str:
        if self.part == "storms":
            return f"""
                shocks = {common.garch_code(self._garch())}.simulate({pictures.DATES}, rng={self.seed})
                print(bl.fit_garch(shocks))
            """
        if self.part == "shock":
            slopes = pictures.var(self.spillover).coefs.tolist()
            return f"print(bl.VarProcess({slopes}).irf({self.periods})[:, :, 0])"
        return f"""
            fit = bl.fit_var(bl.VarProcess([{pictures.SLOPE}]).simulate({pictures.ROWS + 1}, rng={self.seed}))
            slopes = bl.bootstrap(fit, bl.IID(), n_resamples={self.draws}, rng={self.seed}).coefs.replicates
            print(fit.coefs.item(), sorted(slopes.ravel())[:: max(len(slopes) // 20, 1)])
        """
