"""The arguments of every `bootlab` command."""

import argparse
import os
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see {self.prog} --help\n")


def _positive(text: str) -> float:
    if not 0 < float(text) < 1e9:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def _number(text: str) -> float:
    if not 0 < abs(number := float(text.replace("−", "-"))) < 1e100:
        raise argparse.ArgumentTypeError(f"{text} is no size for a shock; choose a number other than 0")
    return number


def _add_file_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("files").add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="text, workbooks or Stata files, joined on their dates; or a built-in set such as us_quarterly",
    )
    add(
        "--series",
        nargs="+",
        metavar="NAME",
        help="the columns to use, in causal order; a unique part of a name will do",
    )
    add("--aggregate", choices=["mean", "last", "sum"], help="join different frequencies at the coarsest")
    add("--dayfirst", action=argparse.BooleanOptionalAction, help="whether 03/04/2020 is the third of April")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, . or ,")
    add("--delimiter")
    add("--encoding")
    add(
        "--sheet",
        action="append",
        help="a workbook's sheet, or a file in an archive; repeat it for each file",
    )
    add("--frequency", choices=["monthly", "quarterly", "annual"], help="of a file that has several")


def _add_model_arguments(parser: argparse.ArgumentParser) -> None:
    _add_file_arguments(parser)
    add = parser.add_argument_group("sample").add_argument
    add(
        "--transform",
        nargs="+",
        metavar="HOW",
        help="level, log, diff or logdiff: one for all series, or one each",
    )
    add("--start", help="first date, such as 1993-06")
    add("--end", help="last date")
    add("--gaps", choices=["refuse", "bridge"], default="refuse", help="what to do about missing dates")
    add = parser.add_argument_group("model").add_argument
    add(
        "--lags",
        type=lambda text: int(text) if text.lstrip("-").isdigit() else text,
        default="aic",
        help="a number, or aic (default), bic, hqic",
    )
    add("--max-lags", type=int, metavar="P", help="the longest order that the criteria consider")
    add("--lag-table", action="store_true", help="print the criteria for each order")
    add("--trend", choices=["n", "c", "ct"], default="c")
    add("--exog", nargs="+", default=[], metavar="NAME", help="columns to use as regressors")
    add("--exog-transform", nargs="+", metavar="HOW", help="as --transform, for the regressors")
    add("--seasonal", action="store_true", help="dummies for the months, quarters or weekdays")
    add(
        "--seasons",
        dest="seasonal",
        type=int,
        metavar="N",
        help="dummies for N seasons, where there are no dates",
    )
    add(
        "--dummies", nargs="+", default=[], metavar="DATE", help="such as 2020-04, 2020Q2 or 2020-03..2020-08"
    )
    add("--horizon", type=int, default=12)
    add("--level", type=float, default=0.90)
    add("--resamples", type=int, default=999)
    add("--seed", type=int, default=1)
    add = parser.add_argument_group("output").add_argument
    add("--csv", "--output", "-o", type=Path, metavar="PATH", help="write the full table")
    add(
        "--plot",
        type=Path,
        metavar="PATH",
        nargs="?",
        const=Path("bootlab.svg"),
        help="draw a figure: .svg, .png or .pdf",
    )


def _add_analysis_arguments(parser: argparse.ArgumentParser) -> None:
    _add_model_arguments(parser)
    add = parser.add_argument_group("responses").add_argument
    add(
        "--normalization",
        choices=["B", "A"],
        help="B: shocks of one standard deviation (default); A: unit shocks",
    )
    add("--unit-shocks", dest="normalization", action="store_const", const="A", help="--normalization A")
    add(
        "--df-correction",
        action="store_true",
        help="divide the covariance by T - m, as the recommended band always does",
    )
    add("--cumulative", nargs="*", metavar="NAME", help="cumulate the responses of these series, or of all")
    add("--unit-root", action="store_true", help="let the recommended band allow for trending levels")
    add("--responses", nargs="+", metavar="NAME", help="only the responses of these series")
    add("--shocks", nargs="+", metavar="NAME", help="only these shocks")
    add = parser.add_argument_group("shocks").add_argument
    add("--identification", metavar="NAME", help="cholesky (default), garch, long_run, break or proxy")
    add("--break-date", metavar="DATE", help="for break: the first date of the second regime")
    add("--instrument", metavar="NAME", help="for proxy: a column, which may have missing values and zeros")
    add("--target", metavar="NAME", help="for proxy: the series that the shock raises (default: the first)")
    add("--allow-near-unit-root", action="store_true", help="for long_run: only warn of a root near one")
    add = parser.add_argument_group("a plain bootstrap, in place of the recommended band").add_argument
    add("--scheme", help="moving_block if only the options below are given; a wrong name lists the others")
    add("--block-length", type=int, help="default: a tenth of the sample, at most 200")
    add("--method", help="hall (default), percentile, normal, equal_t, symmetric_t or anderson_rubin")
    add("--bias-correct", action="store_true", help="Kilian's correction of the slopes")


def _add_paper_arguments(parser: argparse.ArgumentParser) -> Callable[..., object]:
    """Returns the function that adds more to their group."""
    add = parser.add_argument_group("results").add_argument
    add(
        "--levels",
        dest="level",
        type=float,
        nargs="+",
        metavar="LEVEL",
        default=argparse.SUPPRESS,
        help="such as 0.68 0.9, in one figure",
    )
    add("--describe", action="store_true", help="print a methods paragraph with references")
    return add


def _add_jobs_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", type=int, default=os.cpu_count() or 1, help="worker processes (default: one a core)"
    )


def _add_worker_arguments(parser: argparse.ArgumentParser) -> None:
    _add_jobs_argument(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


def _add_server_arguments(parser: argparse.ArgumentParser, about_the_host: str) -> None:
    add = parser.add_argument
    add("--port", type=int, help="default: the first free one from 8866")
    add("--no-browser", action="store_true")
    add("--host", nargs="?", const="0.0.0.0", help=about_the_host)
    add("--token", nargs="?", const="", help="require this access token for the labs (alone: a random one)")
    add("--public-url", metavar="URL", help="the address of a proxy in front, with any base path")
    add(
        "--embed-origin",
        action="append",
        metavar="URL",
        help="a site that may show the labs in an iframe; repeat it for each",
    )
    add("--max-kernels", type=int, metavar="N", help="open labs at most (default 30)")
    add("--idle-minutes", type=_positive, metavar="M", help="close a lab idle this long (default 60)")


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="bootlab", description="With no command, serve the labs.")
    parser.add_argument("--version", action="version", version=version("bootlab"))
    _add_server_arguments(parser, "serve a classroom on this address (alone: all)")
    parser.add_argument("--lessons", type=Path, metavar="DIR", help="serve your edited copies of the lessons")
    parser.set_defaults(token=os.environ.get("BOOTLAB_TOKEN") or None, max_kernels=30, idle_minutes=60.0)
    commands = parser.add_subparsers(dest="command")

    # With no defaults of its own, it keeps any options that come before its name.
    teach = commands.add_parser(
        "teach", help="serve a lecture that the room joins by phone", argument_default=argparse.SUPPRESS
    )
    teach.add_argument(
        "folder", nargs="?", type=Path, default=None, metavar="DIR", help="your edited copies of the lessons"
    )
    _add_server_arguments(teach, "listen on this address (default: all, or loopback behind a proxy)")

    mark = commands.add_parser("mark", help="check students' files of work, for practice, and write one CSV")
    mark.add_argument("files", nargs="+", type=Path, metavar="FILE", help="files of work, or folders of them")
    mark.add_argument(
        "--csv",
        "--output",
        "-o",
        type=Path,
        default=Path("marks.csv"),
        metavar="PATH",
        help="default: marks.csv",
    )

    export = commands.add_parser("export", help="write the course as a static website")
    export.add_argument("folder", type=Path, metavar="DIR")
    export.add_argument(
        "names", nargs="*", metavar="LESSON", help="such as basics or variance (default: all)"
    )
    export.add_argument(
        "--lessons", type=Path, default=argparse.SUPPRESS, metavar="FOLDER", help="your own notebooks"
    )
    export.add_argument("--quick", action="store_true", help="fewer stops and trials")
    export.add_argument(
        "--widget-script", type=Path, metavar="FILE", help="a local embed-amd.js, in place of fetching it"
    )
    _add_jobs_argument(export)

    lab = commands.add_parser("lab", help="copy the lessons to a folder and open JupyterLab")
    lab.add_argument("folder", nargs="?", type=Path, default=Path("bootlab-lessons"), metavar="DIR")
    lab.add_argument("--port", type=int, default=argparse.SUPPRESS)
    lab.add_argument("--no-browser", action="store_true", default=argparse.SUPPRESS)

    prepare = commands.add_parser("prepare", help="compute the tours, presets and lecture links ahead")
    _add_jobs_argument(prepare)
    prepare.add_argument("--shared", action="store_true", help="for every user of this installation")

    read = commands.add_parser("read", help="list the series in files, or write them as one tidy table")
    _add_file_arguments(read)
    read.add_argument("--csv", "--output", "-o", type=Path, metavar="PATH", help="write the table")

    irf = commands.add_parser("irf", help="impulse responses with the recommended bands, or a scheme's")
    _add_analysis_arguments(irf)
    add = _add_paper_arguments(irf)
    add(
        "--shock-size",
        type=_number,
        metavar="X",
        help="such as -0.25; in unit shocks, or with --normalization B in s.d.",
    )
    add("--joint", choices=["sup_t", "bonferroni"], help="bands that hold at all horizons at once")
    add("--projections", action="store_true", help="lay local projections over the band, for unit shocks")

    forecast = commands.add_parser("forecast", help="prediction intervals, volatility and value at risk")
    _add_model_arguments(forecast)
    forecast.set_defaults(instrument=None)
    add = _add_paper_arguments(forecast)
    add(
        "--model",
        choices=["garch", "var"],
        help="default: a GARCH for one series with little autocorrelation",
    )
    add("--tail", type=float, default=0.01, metavar="P", help="the chance of the loss at risk (default 0.01)")
    add("--ahead", type=Path, metavar="FILE", help="the regressors' next values, a row a step")

    audit = commands.add_parser("audit", help="how often each scheme's bands cover on data like these")
    _add_analysis_arguments(audit)
    _add_worker_arguments(audit)
    audit.add_argument("--block-lengths", type=int, nargs="+", metavar="L")
    audit.add_argument("--trials", type=int, default=625, help="simulated samples (default 625)")
    audit.add_argument(
        "--bands", type=Path, metavar="PATH", help="write the plain and calibrated bands as CSV"
    )

    reproduce = commands.add_parser("reproduce", help="list or run the papers' tables")
    reproduce.add_argument("name", nargs="?", metavar="NAME")
    _add_worker_arguments(reproduce)
    reproduce.add_argument("--quick", action="store_true", help="a small run, to see the table's shape")
    reproduce.add_argument("--trials", type=int, help="samples a cell (default: the paper's)")
    reproduce.add_argument("--resamples", type=int, help="resamples a sample (default: the paper's)")
    reproduce.add_argument("--seed", type=int, default=1)
    reproduce.add_argument("--csv", "--output", "-o", type=Path, metavar="PATH", help="write the table")
    reproduce.add_argument(
        "--progress",
        type=Path,
        metavar="PATH",
        help="keep finished cells here (default: NAME.progress.jsonl, removed at the end)",
    )
    reproduce.add_argument("--data", type=Path, metavar="FILE", help="for gk-arch: a FRED-MD file")
    return parser
