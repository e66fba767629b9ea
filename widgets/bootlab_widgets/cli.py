"""The `bootlab` command: the commands that start servers, and how any command ends."""

import argparse
import os
import secrets
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from bootlab_widgets import versions
from bootlab_widgets.commands.arguments import make_parser
from bootlab_widgets.commands.terminal import printable
from bootlab_widgets.hosting import lessons, preparing, warm_up


def _serve(args: argparse.Namespace) -> None:
    from bootlab_widgets.hosting import address

    if args.max_kernels < 1:
        raise ValueError("--max-kernels must be at least 1")
    teaching = args.command == "teach"
    if folder := getattr(args, "folder", None) or args.lessons:
        lessons.check_own(folder)
    public = address.PublicUrl.parse(args.public_url) if args.public_url else None
    embedders = [address.embedding_origin(text) for text in args.embed_origin or ()]
    host = args.host or ("0.0.0.0" if teaching and not public else "127.0.0.1")
    # A lecture's labs are closed to the room, unless the lecturer hands a token out.
    token = secrets.token_urlsafe(9) if args.token == "" or (teaching and not args.token) else args.token
    is_alone = args.token is None and not public and (teaching or address.is_loopback(host))
    preparing.set_kernel_environment(for_one_person=is_alone)
    sockets = address.bind(host, args.port)
    preparing.skip_slow_imports()
    if warm_up.is_compiled():
        preparing.start_preloading()
    with warm_up.in_background():
        from bootlab_widgets.hosting import server
    preparing.start_preloading()
    server.serve(
        sockets,
        host,
        token=token,
        max_kernels=args.max_kernels,
        idle_minutes=args.idle_minutes,
        public=public,
        open_browser=not args.no_browser,
        folder=folder and folder.resolve(),
        teaching=teaching,
        embedders=embedders,
    )


def _lab(args: argparse.Namespace) -> None:
    with warm_up.in_background():
        copied, kept = lessons.copy_to(args.folder)
        left = f"; left {len(kept)} that were already there" if kept else ""
        print(f"Copied {len(copied)} lessons to {args.folder}{left}", flush=True)
        from jupyterlab.labapp import LabApp

    options = [
        f"--config={Path(lessons.__file__).with_name('jupyter_config.py')}",
        f"--ServerApp.root_dir={args.folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{lessons.FRONT_PAGE}",
    ]
    if args.no_browser:
        options.append("--no-browser")
    if args.port is not None:
        options.append(f"--port={args.port}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")
    LabApp.launch_instance(options)


def _compute(args: argparse.Namespace) -> None:
    with warnings.catch_warnings(record=True) as caught:
        try:
            import_module(f"bootlab_widgets.commands.{args.command}").run(args)
            sys.stdout.flush()
        except BrokenPipeError:  # the reader, such as head, has seen enough; the files are written by now
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    from bootlab_widgets.commands.common import in_flags

    for message in dict.fromkeys(in_flags(warning.message, args) for warning in caught):
        print(f"Warning: {printable(message)}", file=sys.stderr)


def _parsed(argv: Sequence[str] | None) -> argparse.Namespace:
    """argparse by itself would refuse the lessons that follow an option of `export`."""
    parser = make_parser()
    args, rest = parser.parse_known_args(argv)
    if args.command == "export" and not any(word.startswith("-") for word in rest):
        args.names = [*args.names, *rest]
    elif rest:
        parser.parse_args(argv)  # which says what is wrong
    return args


def main(argv: Sequence[str] | None = None) -> int:
    args = _parsed(argv)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        if args.command in (None, "teach", "lab") and (trouble := versions.mismatch()):
            raise ValueError(trouble)
        if args.command in (None, "teach"):
            _serve(args)
        elif args.command == "lab":
            _lab(args)
        else:
            _compute(args)
    except (ValueError, OSError) as error:
        print(f"bootlab: {printable(' '.join(str(error).splitlines()))}", file=sys.stderr)
        return 1
    except KeyboardInterrupt as interruption:
        print(f"\nbootlab: stopped. {interruption}", file=sys.stderr)
        return 130
    return 0
