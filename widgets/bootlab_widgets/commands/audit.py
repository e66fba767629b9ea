"""`bootlab audit FILE`"""

import argparse

from tqdm import tqdm

import bootlab as bl
from bootlab_widgets import analysis as shared
from bootlab_widgets.commands import common


def run(args: argparse.Namespace) -> None:
    analysis, fit, notes = common.fitted(args)
    asked = {name: getattr(args, name) for name in ("block_lengths", "responses", "shocks")}
    with (
        bl.open_executor(jobs=args.jobs, scheduler=args.scheduler) as executor,
        tqdm(total=args.trials, unit="sample", disable=None, leave=False) as bar,
    ):
        for audit in bl.stream_audit(
            fit, **analysis.audit_options(n_trials=args.trials, executor=executor, **asked)
        ):
            bar.update(audit.tally.n_trials - bar.n)
    plain, calibrated = (
        make(n_resamples=args.resamples, rng=args.seed) for make in (audit.band, audit.calibrated)
    )
    table = audit.to_frame()
    widening = table[table.scheme == audit.best].widening
    common.say(*notes, "", audit, "", *audit.notes, f"Closest to {100 * args.level:g}%: {audit.best}.")
    common.say(
        f"Calibration widens its bands by a median factor of {widening.clip(upper=5).median():.2f}, to these:"
    )
    common.say_bands(fit, calibrated)
    common.write_csv(table, args.csv)
    common.write_csv(shared.bands_table({audit.best: plain, "calibrated": calibrated}), args.bands)
    if args.plot:
        common.write_figure(audit.plot({"plain band": plain, "calibrated": calibrated}), args.plot)
