"""`bootlab irf FILE`"""

import argparse

import bootlab as bl
from bootlab._checks import listed
from bootlab.identification.registry import Fit
from bootlab.inference.bands import with_doubts
from bootlab.studies.coverage import PROJECTIONS, RECOMMENDED
from bootlab_widgets.commands import common, outputs
from bootlab_widgets.labs.your_data.analysis import Analysis
from bootlab_widgets.picture.files import bands_table


def run(args: argparse.Namespace) -> None:
    analysis, fit, notes = common.fitted(args)
    bands, about = {}, {}
    for scheme in analysis.schemes:
        whole, about[scheme] = _band(analysis, fit, scheme)
        bands[scheme] = whole.select(shocks=args.shocks, responses=args.responses) * (args.shock_size or 1)
    kind = f"{100 * bands[scheme].level:g}% {'joint ' if args.joint else ''}band"
    (label, first), *others = [(f"{kind}, {analysis.label(fit, name)}", band) for name, band in bands.items()]
    written = outputs.write(
        {args.csv: bands_table(bands) if others else first.to_frame()},
        {args.plot: first.plot(dict(others), label=label)} if args.plot else {},
    )
    common.say(*notes)
    for scheme, band in bands.items():
        common.say(*about[scheme])
        common.say_bands(band)
        common.say(*(["", band.describe(analysis.preparing["transforms"])] if args.describe else []), "")
    common.say(*written)


def _band(analysis: Analysis, fit: Fit, scheme: str) -> tuple[bl.Interval, list[str]]:
    """With the lines that say how it was made."""
    if scheme not in (RECOMMENDED, PROJECTIONS):
        return _plain(analysis, fit, scheme)
    band, kind = analysis.band(fit, scheme), "joint bands" if analysis.joint else "bands"
    title = f"The recommended {_levels(band)} {kind}:"
    return band, [
        title if scheme == RECOMMENDED else f"{_levels(band)} bands by local projections:",
        *band.notes,
    ]


def _levels(band: bl.Interval) -> str:
    return listed([f"{100 * level:g}%" for level in band.levels])


def _plain(analysis: Analysis, fit: Fit, scheme: str) -> tuple[bl.Interval, list[str]]:
    boot = analysis.bootstrap(fit, scheme)
    band, counts = analysis.plain_band(boot), f"{boot.n_explosive} explosive (kept), {boot.n_failed} failed"
    if boot.n_switched or boot.n_unconverged:
        counts += f", {boot.n_switched} with switched columns, {boot.n_unconverged} unconverged"
    made = f"{_levels(band)} {band.method} bands from {boot.n_resamples} resamples by {boot.scheme}"
    return with_doubts(band, fit, unit_root=False), [f"{made}: {counts}."]
