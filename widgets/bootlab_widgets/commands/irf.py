"""`bootlab irf FILE`"""

import argparse

import bootlab as bl
from bootlab._checks import listed
from bootlab.identification.registry import Fit
from bootlab.inference.bands import with_doubts
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets.commands import common, outputs
from bootlab_widgets.labs.your_data.analysis import Analysis


def run(args: argparse.Namespace) -> None:
    analysis, fit, notes = common.fitted(args)
    (scheme,) = analysis.schemes
    if scheme == RECOMMENDED:
        band = analysis.band(fit, scheme)
        about = [f"The recommended {_levels(band)} {'joint ' if args.joint else ''}bands:", *band.notes]
    else:
        band, about = _plain(analysis, fit, scheme)
    band = band.select(shocks=args.shocks, responses=args.responses) * (args.shock_size or 1)
    label = f"{100 * band.level:g}% {'joint ' if args.joint else ''}band, {analysis.label(fit, scheme)}"
    written = outputs.write(
        {args.csv: band.to_frame()}, {args.plot: band.plot(label=label)} if args.plot else {}
    )
    common.say(*notes, *about)
    common.say_bands(band)
    common.say(*(["", band.describe(analysis.preparing["transforms"])] if args.describe else []), *written)


def _levels(band: bl.Interval) -> str:
    return listed([f"{100 * level:g}%" for level in band.levels])


def _plain(analysis: Analysis, fit: Fit, scheme: str) -> tuple[bl.Interval, list[str]]:
    boot = analysis.bootstrap(fit, scheme)
    band, counts = analysis.plain_band(boot), f"{boot.n_explosive} explosive (kept), {boot.n_failed} failed"
    if boot.n_switched or boot.n_unconverged:
        counts += f", {boot.n_switched} with switched columns, {boot.n_unconverged} unconverged"
    made = f"{_levels(band)} {band.method} bands from {boot.n_resamples} resamples by {boot.scheme}"
    return with_doubts(band, fit, unit_root=False), [f"{made}: {counts}."]
