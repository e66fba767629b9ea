"""What each phone in the room draws: a block bootstrap's interval for the variance of a GARCH series."""

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab_widgets.labs.common.design import capped_garch, capped_length
from bootlab_widgets.labs.common.drawing import N_RESAMPLES, Drawing, Drawn
from bootlab_widgets.labs.variance.experiment import Settings


def sample(settings: Settings, seed: int) -> Drawn:
    shocks = capped_garch(settings.persistence, settings.alpha).simulate(settings.sample_size, rng=seed)
    blocks = bl.MovingBlock(capped_length(settings.block_length, settings.sample_size))
    boot = bl.bootstrap(bl.fit_var(shocks, lags=0, trend="n"), blocks, n_resamples=N_RESAMPLES, rng=seed)
    return Drawn(shocks, boot.sigma.interval(0.90, method="percentile"), 1.0)


DRAWING = Drawing(
    sample,
    Axis("variance", 0, 2.5),
    "Each phone gets shocks of its own, with a true variance of 1, and a 90% interval for it from blocks. "
    "About one in ten should miss. Then the persistence goes up.",
    settings={"persistence": 0.0, "block_length": 10},
    controls=["persistence", "block_length"],
)
