"""`bootlab irf FILE`"""

import argparse

import bootlab as bl
from bootlab_widgets.commands import common
from bootlab_widgets.theme import scheme_style


def run(args: argparse.Namespace) -> None:
    usable = bl.named_schemes("svar" if args.identification == "garch" else "var")
    if args.scheme not in usable:
        raise bl.InputError(
            f"there is no scheme {args.scheme!r} for this model; choose one of {', '.join(usable)}"
        )
    analysis, fit, notes = common.fitted(args, block_length=args.block_length)
    boot = analysis.bootstrap(fit, args.scheme)
    band = analysis.band(boot)
    counts = f"{boot.n_explosive} explosive (kept), {boot.n_failed} failed"
    if args.identification == "garch":
        counts += f", {boot.n_switched} with switched columns, {boot.n_unconverged} unconverged"
    common.say(
        *notes,
        f"{100 * band.level:g}% {band.method} bands from {boot.n_resamples} resamples by "
        f"{boot.scheme}: {counts}.",
    )
    common.say_bands(fit, band)
    common.write_csv(band.to_frame(), args.csv)
    if args.plot:
        label = f"{100 * band.level:g}% band, {scheme_style(args.scheme).label}"
        common.write_figure(band.plot(label=label), args.plot)
