"""What the `irf`, `audit` and `reproduce` commands share: reading arguments, printing and writing."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bootlab as bl
from bootlab.data.builtin import DATASETS
from bootlab.studies.coverage import RECOMMENDED
from bootlab_widgets import analysis as shared
from bootlab_widgets.analysis import Analysis
from bootlab_widgets.charts.files import check_figure_path, figure_file, table_csv
from bootlab_widgets.cli import printable


def say(*lines: object) -> None:
    print(*map(printable, lines), sep="\n")


def check_outputs(outputs: Sequence[Path | None], inputs: Sequence[Any] = ()) -> None:
    """Before any long computation, make sure that its results can be written and will destroy no input."""
    taken = [Path(path).resolve() for path in inputs if path]
    for path in filter(None, outputs):
        if path.is_dir() or not path.parent.is_dir():
            raise bl.InputError(f"cannot write {path}; name a file in a folder that exists")
        if path.resolve() in taken:
            raise bl.InputError(f"{path} would be overwritten; give the output another name")
        taken.append(path.resolve())


def write_csv(table: Any, path: Path | None) -> None:
    if path is not None:
        path.write_text(table_csv(table), encoding="utf-8")
        say(f"Wrote {path}")


def write_figure(figure: Any, path: Path) -> None:
    path.write_bytes(figure_file(figure, path.suffix.lower()[1:]))
    say(f"Wrote {path}")


def _read(file: str, args: argparse.Namespace) -> Any:
    if file in DATASETS and not Path(file).exists():
        return bl.load_data(file)
    try:
        options = {
            name: getattr(args, name) for name in ("dayfirst", "decimal", "delimiter", "encoding", "sheet")
        }
        return bl.read_table(Path(file), **options)
    except bl.InputError as error:
        raise bl.InputError(f"{file}: {error}" if file not in str(error) else str(error)) from None


def _scheme(args: argparse.Namespace) -> str:
    """The recommended band, unless an option asks for a plain bootstrap."""
    plain = args.block_length is not None or args.method is not None or args.bias_correct
    if args.scheme == RECOMMENDED and plain:
        raise bl.InputError(
            "the recommended band takes no --block-length, --method or --bias-correct; name another scheme"
        )
    scheme = args.scheme or ("moving_block" if plain else RECOMMENDED)
    usable = [RECOMMENDED, *bl.named_schemes("svar" if args.identification == "garch" else "var")]
    if scheme not in usable:
        raise bl.InputError(
            f"there is no scheme {scheme!r} for this model; choose one of {', '.join(usable)}"
        )
    return scheme


def fitted(args: argparse.Namespace) -> tuple[Analysis, Any, list[str]]:
    """The analysis that the arguments describe, its fit, and the notes to print with it."""
    check_outputs([args.csv, args.plot, getattr(args, "bands", None)], args.files)
    scheme = _scheme(args)
    if args.plot:
        check_figure_path(args.plot)
    table = bl.join_tables([_read(file, args) for file in args.files])
    series, hows = args.series or list(table), args.transform or ["level"]
    if len(series) > 12:
        raise bl.InputError(f"{len(series)} series are over the limit of 12; choose some with --series")
    if len(hows) not in (1, len(series)):
        raise bl.InputError(
            f"{len(hows)} transformations do not fit {len(series)} series; give one, or one each"
        )
    transforms = hows[0] if len(hows) == 1 else dict(zip(series, hows))
    data = bl.prepare(
        table, series=series, transforms=transforms, start=args.start, end=args.end, gaps=args.gaps
    )
    same_names = ["lags", "trend", "df_correction", "identification", "horizon", "normalization"]
    same_names += ["level", "block_length", "bias_correct", "seed"]
    analysis = Analysis(
        "",
        schemes=[scheme],
        method=args.method or "hall",
        cumulative=False if args.cumulative is None else args.cumulative or True,
        n_resamples=args.resamples,
        **{name: getattr(args, name) for name in same_names},
    )
    fit = analysis.fit(data)
    period = (
        f", {data.index[0]:%Y-%m-%d} to {data.index[-1]:%Y-%m-%d}" if data.index.dtype.kind == "M" else ""
    )
    return (
        analysis,
        fit,
        [
            f"Data: {', '.join(data)}; {len(data):,} rows{period}.",
            *data.attrs["notes"],
            *shared.diagnostics(fit, args.seed),
        ],
    )


def say_bands(fit: Any, band: bl.Interval) -> None:
    for j, shock in enumerate(fit.shock_names):
        rows = [["horizon", *fit.names]]
        for h, columns in enumerate(zip(band.estimate[:, :, j], band.lower[:, :, j], band.upper[:, :, j])):
            rows.append(
                [
                    str(h),
                    *(
                        f"{estimate:.4g} [{lower:.3g}, {upper:.3g}]"
                        for estimate, lower, upper in zip(*columns)
                    ),
                ]
            )
        widths = [max(map(len, column)) for column in zip(*rows)]
        say("", f"Responses to the {shock} shock", *("   ".join(map(str.rjust, row, widths)) for row in rows))
