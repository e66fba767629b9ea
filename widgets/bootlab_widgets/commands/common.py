"""What the `irf`, `audit` and `reproduce` commands share: reading arguments, printing and writing."""

import argparse
import math
from collections.abc import Sequence
from dataclasses import fields
from itertools import cycle
from pathlib import Path
from typing import Any

import bootlab as bl
from bootlab import _checks
from bootlab.data.builtin import DATASETS
from bootlab.data.joining import named_apart
from bootlab.identification.registry import Fit
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets.commands import outputs
from bootlab_widgets.commands.terminal import printable
from bootlab_widgets.labs.your_data.analysis import Analysis
from bootlab_widgets.labs.your_data.diagnostics import diagnostics, lag_table
from bootlab_widgets.picture.files import check_figure_path

READING_OPTIONS = ("dayfirst", "decimal", "delimiter", "encoding", "sheet", "frequency")


def say(*lines: object) -> None:
    for line in lines:
        print(printable(line))


def aligned(rows: Sequence[Sequence[str]], gap: int = 2) -> list[str]:
    """Rows of cells as lines, with each column flush right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return [(" " * gap).join(map(str.rjust, row, widths)) for row in rows]


def joined_files(args: argparse.Namespace) -> Any:
    return bl.join_tables([_read(file, args) for file in args.files], aggregate=args.aggregate)


def _read(file: str, args: argparse.Namespace) -> Any:
    if file in DATASETS and not Path(file).exists():
        return bl.load_data(file)
    try:
        return bl.read_table(Path(file), **{name: getattr(args, name) for name in READING_OPTIONS})
    except bl.InputError as error:
        raise bl.InputError(f"{file}: {error}" if file not in str(error) else str(error)) from None


def _scheme(args: argparse.Namespace) -> str:
    """The recommended band, unless an option asks for a plain bootstrap."""
    plain = args.block_length is not None or args.method is not None or args.bias_correct
    if args.scheme == RECOMMENDED and plain:
        raise bl.InputError(
            "the recommended band takes no --block-length, --method or --bias-correct; name another scheme"
        )
    return args.scheme or ("moving_block" if plain else RECOMMENDED)


def _identification(args: argparse.Namespace) -> str:
    """The one that is named, or that an option implies."""
    implied = {"proxy": args.instrument, "break": args.break_date}
    name = args.identification or next((name for name, given in implied.items() if given), "cholesky")
    needs = bl.named_identifications()[name].needs if name in bl.named_identifications() else ()
    for need, given in (("instrument", args.instrument), ("date", args.break_date), ("target", args.target)):
        if given and need not in needs:
            raise bl.InputError(f"the identification {name!r} takes no {need}; leave it out, or name another")
    return name


def _transforms(names: Sequence[str], hows: Sequence[str] | None, what: str) -> dict[str, str]:
    hows = hows or ["level"]
    if len(hows) not in (1, len(names)):
        raise bl.InputError(
            f"{len(hows)} transformations do not fit {len(names)} {what}; give one, or one each"
        )
    return dict(zip(names, cycle(hows)))


def _preparing(args: argparse.Namespace, names: list[str]) -> dict[str, Any]:
    """The options for `prepare`. Without --series, every column that has no other job is a series."""
    series = args.series or [name for name in names if name not in (*args.exog, args.instrument)]
    if len(series) > _checks.MAX_VARIABLES:
        raise bl.InputError(
            f"{len(series):,} series are over the limit of {_checks.MAX_VARIABLES}; "
            f"choose some with --series, from {_checks.some_of(series, most=3)}; bootlab read lists them all"
        )
    transforms = _transforms(series, args.transform, "series")
    transforms |= _transforms(args.exog, args.exog_transform, "regressors")
    period = {name: getattr(args, name) for name in ("start", "end", "gaps", "aggregate")}
    carried = [args.instrument] if args.instrument else None
    return {"series": [*series, *args.exog], "transforms": transforms, "incomplete": carried, **period}


def fitted(args: argparse.Namespace) -> tuple[Analysis, Any, list[str]]:
    """The analysis that the arguments describe, its fit, and the notes to print with it."""
    outputs.check([args.csv, args.plot, getattr(args, "bands", None)], args.files)
    scheme = _scheme(args)
    if args.plot:
        check_figure_path(args.plot)
    tables = named_apart([_read(file, args) for file in args.files])
    translated = {"identification", "method", "cumulative"}
    same_names = {field.name for field in fields(Analysis) if field.name in vars(args)} - translated
    analysis = Analysis(
        _preparing(args, [name for table in tables for name in table]),
        identification=_identification(args),
        schemes=[scheme],
        method=args.method or "hall",
        cumulative=False if args.cumulative is None else args.cumulative or True,
        n_resamples=args.resamples,
        **{name: getattr(args, name) for name in same_names},
    )
    data = analysis.prepared(tables)
    fit = analysis.fit(data)
    if scheme not in (usable := analysis.usable_schemes(fit)):
        raise bl.InputError(
            f"there is no scheme {scheme!r} for this model; choose one of {', '.join(usable)}"
        )
    period = (
        f", {data.index[0]:%Y-%m-%d} to {data.index[-1]:%Y-%m-%d}" if data.index.dtype.kind == "M" else ""
    )
    notes = [f"Data: {', '.join(fit.names)}; {len(data):,} rows{period}.", *data.attrs["notes"]]
    checks = analysis.checks(data, fit)
    for title, rows in lag_table(checks) if args.lag_table else []:
        notes += [title, *aligned(rows)]
    return analysis, fit, [*notes, *diagnostics(fit, checks)]


def _in_brackets(band: bl.Interval, at: tuple[int, int, int]) -> str:
    if band.gap is not None and not math.isnan(band.gap[0][at]):
        return f"{band.estimate[at]:.4g} [all but {band.gap[0][at]:.3g} to {band.gap[1][at]:.3g}]"
    return f"{band.estimate[at]:.4g} [{band.lower[at]:.3g}, {band.upper[at]:.3g}]"


def say_bands(fit: Fit, band: bl.Interval) -> None:
    for j, shock in enumerate(fit.shock_names):
        rows = [["horizon", *fit.names]]
        for h in range(len(band.estimate)):
            rows.append([str(h), *(_in_brackets(band, (h, i, j)) for i in range(len(fit.names)))])
        say("", f"Responses to the {shock} shock", *aligned(rows, gap=3))
