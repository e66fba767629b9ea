"""What each phone in the room draws: a percentile interval for the slope of an AR."""

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab_widgets.labs.basics.experiment import ROWS, SLOPE, Settings
from bootlab_widgets.labs.basics.picture import beta_notes
from bootlab_widgets.labs.common.drawing import N_RESAMPLES, Drawing, Drawn


def sample(settings: Settings, seed: int) -> Drawn:
    series = bl.VarProcess([SLOPE], volatility=settings.garch).simulate(ROWS + 1, rng=seed)
    boot = bl.bootstrap(bl.fit_var(series), bl.IID(), n_resamples=N_RESAMPLES, rng=seed)
    return Drawn(series, boot.coefs.interval(0.90, method="percentile"), SLOPE)


DRAWING = Drawing(
    sample,
    Axis("slope", -0.3, 1.1),
    "Each phone gets a series of its own, with a true slope of 0.4, and a 90% interval from iid resamples. "
    "About one in ten should miss. Then α, and with it the persistence, goes up.",
    settings={"alpha": 0.0, "beta": 0.0},
    controls=["alpha", "beta"],
    notes=beta_notes,
)
