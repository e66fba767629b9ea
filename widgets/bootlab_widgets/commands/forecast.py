"""`bootlab forecast FILE`"""

import argparse
from typing import Any

import bootlab as bl
from bootlab.inference.garch_forecast import GarchForecast
from bootlab.inference.interval import levels_in
from bootlab.inference.prediction import FAN_LEVELS, Forecast, forecast_rows
from bootlab_widgets.commands import common, outputs

MOST_MEMORY_OF_RETURNS = 0.2  # as an autocorrelation. A GARCH's constant mean would waste more than that.


def run(args: argparse.Namespace) -> None:
    levels = levels_in(args.level)
    analysis, data = common.prepared(args)
    sampling = {"horizon": args.horizon, "n_resamples": args.resamples, "rng": args.seed}
    if _model(args, data) == "garch":
        fit = bl.fit_garch(data)
        ahead: Forecast = bl.forecast(fit, **sampling)
        notes = [*common.data_notes(data, list(data)), str(fit)]
    else:
        var, notes = common.fit_and_notes(analysis, data, args)
        ahead = bl.forecast(var, exog=_regressors_ahead(args), **sampling)

    bands = {"": ahead.interval(levels)}
    table = ahead.to_frame(levels)
    if isinstance(ahead, GarchForecast):
        bands |= {
            "volatility": ahead.volatility.interval(levels),
            f"{100 * args.tail:g}% loss": ahead.value_at_risk(args.tail).interval(levels),
        }
        for prefix, band in zip(("volatility", "value_at_risk"), list(bands.values())[1:]):
            table = table.join(band.to_frame().drop(columns="horizon").add_prefix(f"{prefix}_"))
    figures = (
        {args.plot: ahead.plot(levels if len(levels) > 1 else {FAN_LEVELS[0], *levels})} if args.plot else {}
    )
    written = outputs.write({args.csv: table}, figures)
    common.say(
        *notes, "", f"Forecasts from {args.resamples:,} resamples, with {100 * levels[-1]:g}% intervals:"
    )
    common.say(*common.aligned(forecast_rows(ahead, bands), gap=3))
    common.say(
        *(["", bands[""].describe(analysis.preparing["transforms"])] if args.describe else []), *written
    )


def _model(args: argparse.Namespace, data: Any) -> str:
    """One series like returns gets a GARCH, unless an option asks for what only a VAR has."""
    for_a_var = args.lags != "aic" or args.trend != "c" or args.exog or args.seasonal or args.dummies
    if args.model == "garch" and (for_a_var or data.shape[1] > 1):
        raise bl.InputError(
            "a GARCH takes one series, and no lags, trend, regressors or dummies; "
            "choose one with --series and leave those out, or use --model var"
        )
    is_like_returns = data.shape[1] == 1 and abs(data.iloc[:, 0].autocorr()) < MOST_MEMORY_OF_RETURNS
    return args.model or ("garch" if is_like_returns and not for_a_var else "var")


def _regressors_ahead(args: argparse.Namespace) -> Any:
    if args.exog and not args.ahead:
        raise bl.InputError(
            f"the regressors are not known ahead; give their next {args.horizon} values, "
            "as the model takes them, "
            "in a file after --ahead, or leave out --exog"
        )
    return bl.read_table(args.ahead).iloc[: args.horizon] if args.ahead else None
