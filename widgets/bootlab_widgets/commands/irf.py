"""`bootlab irf FILE`"""

import argparse

import bootlab as bl
from bootlab.identification.registry import Fit
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets.commands import common, outputs
from bootlab_widgets.labs.your_data.analysis import Analysis


def run(args: argparse.Namespace) -> None:
    analysis, fit, notes = common.fitted(args)
    (scheme,) = analysis.schemes
    if scheme == RECOMMENDED:
        band = analysis.band(fit, scheme)
        about = [f"The recommended {100 * band.level:g}% bands:", *band.notes]
    else:
        band, about = _plain(analysis, fit, scheme)
    label = f"{100 * band.level:g}% band, {analysis.label(fit, scheme)}"
    written = outputs.write(
        {args.csv: band.to_frame()}, {args.plot: band.plot(label=label)} if args.plot else {}
    )
    common.say(*notes, *about)
    common.say_bands(fit, band)
    common.say(*written)


def _plain(analysis: Analysis, fit: Fit, scheme: str) -> tuple[bl.Interval, list[str]]:
    boot = analysis.bootstrap(fit, scheme)
    band, counts = analysis.plain_band(boot), f"{boot.n_explosive} explosive (kept), {boot.n_failed} failed"
    if boot.n_switched or boot.n_unconverged:
        counts += f", {boot.n_switched} with switched columns, {boot.n_unconverged} unconverged"
    made = f"{100 * band.level:g}% {band.method} bands from {boot.n_resamples} resamples by {boot.scheme}"
    return band, [f"{made}: {counts}."]
