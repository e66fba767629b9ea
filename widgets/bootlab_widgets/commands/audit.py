"""`bootlab audit FILE`"""

import argparse

import bootlab as bl
from bootlab._progress_bar import progress_bar
from bootlab.studies.audit.result import Audit
from bootlab.studies.audit.run import default_block_lengths
from bootlab_widgets.commands import common, outputs
from bootlab_widgets.picture.files import bands_table


def run(args: argparse.Namespace) -> None:
    analysis, fit, notes = common.fitted(args)
    lengths = args.block_lengths or default_block_lengths(len(fit.var.residuals))
    audited, asked = analysis.audited(fit, lengths), {"responses": args.responses, "shocks": args.shocks}
    audit = None
    try:
        with (
            bl.open_executor(jobs=args.jobs, scheduler=args.scheduler) as executor,
            progress_bar(args.trials, "samples") as advance,
        ):
            options = analysis.audit_options(audited, n_trials=args.trials, executor=executor, **asked)
            for audit in bl.stream_audit(fit, **options):
                advance(audit.tally.n_trials)
    except ConnectionError as error:
        if audit is None:
            raise
        _report(args, notes, audit)
        raise ConnectionError(
            f"{error}. The results are from the {audit.tally.n_trials} finished samples"
        ) from None
    assert audit is not None  # a stream yields at least once, or raises
    _report(args, notes, audit)


def _report(args: argparse.Namespace, notes: list[str], audit: Audit) -> None:
    plain, calibrated = (
        make(n_resamples=args.resamples, rng=args.seed) for make in (audit.band, audit.calibrated)
    )
    asked = [band.select(shocks=args.shocks, responses=args.responses) for band in (plain, calibrated)]
    table = audit.to_frame()
    widening = table[table.scheme == audit.best].widening
    factor = widening.clip(upper=5).median()
    written = outputs.write(
        {args.csv: table, args.bands: bands_table({audit.best: plain, "calibrated": calibrated})},
        {args.plot: audit.plot(dict(zip(("plain band", "calibrated"), asked)))} if args.plot else {},
    )
    common.say(
        *notes, f"Calibration widens the {audit.best} bands by a median factor of {factor:.2f}, to these:"
    )
    common.say_bands(asked[1])
    common.say(*written, "", audit)  # last, since it ends with what to do
