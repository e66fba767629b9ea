"""What the `irf`, `audit` and `reproduce` commands share: reading arguments, printing and writing."""

import argparse
import math
from collections.abc import Sequence
from dataclasses import fields
from itertools import cycle, product
from pathlib import Path
from typing import Any

import bootlab as bl
from bootlab import _checks
from bootlab.data.builtin import DATASETS
from bootlab.data.joining import named_apart
from bootlab.errors import collecting, issue
from bootlab.plots.labels import short_names
from bootlab.studies.coverage import PROJECTIONS, RECOMMENDED
from bootlab_widgets.commands import outputs
from bootlab_widgets.commands.terminal import printable
from bootlab_widgets.labs.your_data.analysis import Analysis
from bootlab_widgets.labs.your_data.diagnostics import diagnostics, lag_table, with_outliers
from bootlab_widgets.picture.files import check_figure_path

READING_OPTIONS = ("dayfirst", "decimal", "delimiter", "encoding", "frequency")
_PLAIN_OPTIONS = "--scheme, --block-length, --method and --bias-correct"


def say(*lines: object) -> None:
    for line in lines:
        print(printable(line))


def aligned(rows: Sequence[Sequence[str]], gap: int = 2) -> list[str]:
    """Rows of cells as lines, with each column flush right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return [(" " * gap).join(map(str.rjust, row, widths)) for row in rows]


def joined_files(args: argparse.Namespace) -> Any:
    return bl.join_tables(_tables(args), aggregate=args.aggregate)


def _tables(args: argparse.Namespace) -> list[Any]:
    sheets = args.sheet or [""]
    if len(sheets) not in (1, len(args.files)):
        raise bl.InputError(
            f"{len(sheets)} sheets do not fit {_checks.counted(len(args.files), 'file')}; give one, "
            "or one each, with '' for a file's usual sheet; for two sheets of one file, name it twice"
        )
    return [_read(file, sheet or None, args) for file, sheet in zip(args.files, cycle(sheets))]


def _read(file: str, sheet: str | None, args: argparse.Namespace) -> Any:
    if file in DATASETS and not Path(file).exists():
        return bl.load_data(file)
    try:
        return bl.read_table(
            Path(file), sheet=sheet, **{name: getattr(args, name) for name in READING_OPTIONS}
        )
    except bl.InputError as error:
        raise bl.InputError(f"{file}: {error}" if file not in str(error) else str(error)) from None


def _spell_out_names(args: argparse.Namespace, names: list[str]) -> None:
    """Any unique part of a column's name stands for it."""
    args.series = args.series and _checks.full_names(args.series, names)
    args.exog = _checks.full_names(args.exog, names)
    args.instrument = args.instrument and _checks.full_names(args.instrument, names)[0]


def _scheme(args: argparse.Namespace) -> str:
    """The recommended band, unless an option asks for a plain bootstrap."""
    plain = args.block_length is not None or args.method is not None or args.bias_correct
    if args.scheme == RECOMMENDED and plain:
        raise bl.InputError(
            "the recommended band takes no --block-length, --method or --bias-correct; name another scheme"
        )
    scheme = args.scheme or ("moving_block" if plain else RECOMMENDED)
    if args.unit_root and scheme != RECOMMENDED:
        raise bl.InputError(f"--unit-root is for the recommended band; leave out {_PLAIN_OPTIONS}")
    return scheme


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


def prepared(args: argparse.Namespace, **options: Any) -> tuple[Analysis, Any]:
    """The analysis that the arguments describe, and its data. `options` are in place of arguments."""
    outputs.check(
        [args.csv, args.plot, getattr(args, "bands", None)], [*args.files, getattr(args, "ahead", None)]
    )
    if args.plot:
        check_figure_path(args.plot)
    tables = named_apart(_tables(args))
    _spell_out_names(args, names := [name for table in tables for name in table])
    given = {field.name: getattr(args, field.name) for field in fields(Analysis) if field.name in vars(args)}
    analysis = Analysis(_preparing(args, names), n_resamples=args.resamples, **given | options)
    return analysis, analysis.prepared(tables)


def fitted(args: argparse.Namespace) -> tuple[Analysis, Any, list[str]]:
    """The analysis of responses that the arguments describe, its fit, and the notes to print with it."""
    schemes = [
        *dict.fromkeys([_scheme(args), *([PROJECTIONS] if getattr(args, "projections", False) else [])])
    ]
    if PROJECTIONS in schemes and (args.normalization == "B" or getattr(args, "joint", None)):
        raise bl.InputError(
            "projections are pointwise, and for unit shocks; leave out --normalization and --joint"
        )
    has_a_size = PROJECTIONS in schemes or getattr(args, "shock_size", None)
    analysis, data = prepared(
        args,
        identification=_identification(args),
        schemes=schemes,
        method=args.method or "hall",
        cumulative=False if args.cumulative is None else args.cumulative or True,
        normalization=args.normalization or ("A" if has_a_size else "B"),
    )
    fit, notes = fit_and_notes(analysis, data, args)
    if schemes[0] not in (*(usable := analysis.usable_schemes(fit)), PROJECTIONS):  # those explain themselves
        raise bl.InputError(
            f"there is no scheme {schemes[0]!r} for this model; choose one of {', '.join(usable)}"
        )
    return analysis, fit, notes


def fit_and_notes(analysis: Analysis, data: Any, args: argparse.Namespace) -> tuple[Any, list[str]]:
    with collecting() as caught:
        fit = analysis.fit(data)
    for warning in caught:
        if not (isinstance(warning, bl.StabilityWarning) and fit.var.doubts):  # which say it better
            issue(warning)
    notes, checks = data_notes(data, fit.names), analysis.checks(data, fit)
    for title, rows in lag_table(checks) if args.lag_table else []:
        notes += [title, *aligned(rows)]
    return fit, [*notes, *diagnostics(fit, checks)]


def data_notes(data: Any, names: Sequence[str]) -> list[str]:
    period = (
        f", {data.index[0]:%Y-%m-%d} to {data.index[-1]:%Y-%m-%d}" if data.index.dtype.kind == "M" else ""
    )
    return [f"Data: {', '.join(names)}; {len(data):,} rows{period}.", *data.attrs["notes"]]


def in_flags(warning: Warning | str, args: argparse.Namespace) -> str:
    """A warning whose cure is in Python, with the flags that do the same."""
    if isinstance(warning, bl.OutlierWarning):
        return f"{warning.cause}; run again with --dummies {' '.join(with_outliers(args.dummies, warning))}"
    if isinstance(warning, bl.UnitRootWarning):
        without = "" if _scheme(args) == RECOMMENDED else f", and without {_PLAIN_OPTIONS}"
        offered = warning.projections_reach and not getattr(args, "projections", True)
        other = f". Up to horizon {warning.projections_reach}, --projections helps too" if offered else ""
        return f"{warning.cause}; run again with --unit-root{without}{other}"
    return str(warning)


def _in_brackets(band: bl.Interval, at: tuple[int, int, int]) -> str:
    bounds = f"{band.lower[at]:.3g}, {band.upper[at]:.3g}"
    if band.gap is not None and not math.isnan(band.gap[0][at]):
        bounds = f"all but {band.gap[0][at]:.3g} to {band.gap[1][at]:.3g}"
    plain = "" if band.least_squares is None else f" ({band.least_squares[at]:.3g})"
    return f"{band.estimate[at]:.4g} [{bounds}]{plain}"


def say_bands(widest: bl.Interval) -> None:
    """A table for each level and shock."""
    responses, shocks = widest.axes["response"], widest.axes["shock"]
    short = short_names([*responses, *shocks])
    plain = "" if widest.least_squares is None else " In round brackets is least squares, uncorrected."
    say(f"These are {widest.subject}.{plain}")
    for band, (j, shock) in product([*widest.inner, widest], enumerate(shocks)):
        rows = [["horizon", *(short[name] for name in responses)]]
        for h in range(len(band.estimate)):
            rows.append([str(h), *(_in_brackets(band, (h, i, j)) for i in range(len(responses)))])
        level = f", {100 * band.level:g}% band" if widest.inner else ""
        say("", f"Responses to the {short[shock]} shock{level}", *aligned(rows, gap=3))
