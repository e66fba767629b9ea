"""`bootlab prepare`"""

import argparse
import os

from tqdm import tqdm

import bootlab as bl
from bootlab_widgets.commands import common
from bootlab_widgets.hosting import ahead
from bootlab_widgets.live import store


def run(args: argparse.Namespace) -> None:
    if args.shared:
        os.environ["BOOTLAB_STORE"] = str(store.SHARED.parent)
        os.umask(0o022)  # everybody must be able to read it
    if (folder := store.own_folder()) is None:
        raise bl.InputError("BOOTLAB_STORE is off, so nothing can be kept; unset it, or set it to a folder")
    advice = "run this as whoever installed bootlab" if args.shared else "set BOOTLAB_STORE to another folder"
    try:
        store.make_ready(folder)
        if not os.access(folder, os.W_OK):
            raise PermissionError("it is read-only")
    except OSError as error:
        raise OSError(f"cannot keep results in {folder} ({error.strerror or error}); {advice}") from None

    pictures = ahead.course_pictures()
    try:
        with bl.open_executor(jobs=args.jobs) as executor:
            troubles = (executor.map if executor else map)(ahead.prepare, pictures)
            for trouble in filter(None, tqdm(troubles, "Preparing", len(pictures), unit=" pictures")):
                raise OSError(f"{trouble.rstrip('.')}. The same command resumes")
    except KeyboardInterrupt:
        raise KeyboardInterrupt("What was computed is kept; the same command resumes.") from None
    megabytes = sum(path.stat().st_size for path in folder.glob("*.done")) / 2**20
    common.say(f"{len(pictures)} pictures are ready. {folder} holds {megabytes:.0f} MB.")
