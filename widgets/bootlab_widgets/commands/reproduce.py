"""`bootlab reproduce [NAME]`"""

import argparse
from pathlib import Path

import bootlab as bl
from bootlab.studies.papers.progress import ProgressFile
from bootlab.studies.papers.tables import TABLES
from bootlab_widgets.commands import common, outputs

_VERDICTS = {"agrees": "figures agree", "width_agrees": "widths are within 15%"}


def _cell(value: object) -> str:
    if value is None or value != value:
        return ""
    return f"{value:.3f}" if isinstance(value, float) else str(value)


def run(args: argparse.Namespace) -> None:
    if args.name is None:
        common.say(*(f"{name:18}{table.description}" for name, table in TABLES.items()))
        return
    if args.name not in TABLES:
        raise bl.InputError(f"there is no table {args.name!r}; choose one of {', '.join(TABLES)}")
    progress = args.progress or Path(f"{args.name}.progress.jsonl")
    outputs.check([args.csv, progress], [args.data])
    kept = f"Finished cells are in {progress}; the same command resumes."
    try:
        with bl.open_executor(jobs=args.jobs, scheduler=args.scheduler) as executor:
            table = bl.studies.reproduce(
                args.name,
                quick=args.quick,
                n_trials=args.trials,
                n_resamples=args.resamples,
                seed=args.seed,
                executor=executor,
                progress_file=progress,
                data=args.data and bl.read_table(args.data),
            )
    except KeyboardInterrupt:
        raise KeyboardInterrupt(kept) from None
    except ConnectionError as error:
        raise ConnectionError(f"{error}. {kept}") from None
    written = outputs.write({args.csv: table})
    shown = (
        table.drop(columns="failed_trials")
        if "failed_trials" in table and not table.failed_trials.any()
        else table
    )
    common.say(*written, TABLES[args.name].description, shown.map(_cell).to_string(index=False))
    for column, verdict in _VERDICTS.items():
        if column in table:
            common.say(f"{int(table[column].dropna().sum())} of {table[column].count()} {verdict}.")
    # A file that also holds an interrupted run of another size or seed is still needed.
    if (
        args.progress is None
        and len({cell.rpartition("; ")[2] for cell in ProgressFile(progress).finished}) <= 1
    ):
        progress.unlink()
