"""What each phone in the room draws: a bootstrap-t interval for the slope of an AR."""

import bootlab as bl
from bootlab.plots.axis import Axis
from bootlab_widgets.labs.ar_slope.experiment import Settings
from bootlab_widgets.labs.common.design import capped_length, make_scheme
from bootlab_widgets.labs.common.drawing import N_RESAMPLES, Drawing, Drawn


def sample(settings: Settings, seed: int) -> Drawn:
    n, name = settings.sample_size, settings.stacked
    series = bl.VarProcess([settings.slope], volatility=settings.volatility).simulate(n + 1, rng=seed)
    scheme, errors = make_scheme(name, capped_length(settings.block_length, n)), settings.errors_of(name)
    boot = bl.bootstrap(bl.fit_var(series), scheme, n_resamples=N_RESAMPLES, std_errors=errors, rng=seed)
    return Drawn(series, boot.coefs.interval(0.90, method="symmetric_t"), settings.slope)


DRAWING = Drawing(
    sample,
    Axis("slope", -1, 1.1),
    "Each phone gets a series of its own, and a 90% interval for its slope. "
    "About one in ten should miss. Then the persistence goes up.",
    settings={"persistence": 0.0, "schemes": ["iid"]},
    controls=["persistence", "stacked"],
)
