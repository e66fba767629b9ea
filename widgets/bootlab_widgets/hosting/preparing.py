"""What the server sets going before it imports Voila, so that the two waits overlap."""

import os
import sys
from contextlib import suppress

THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
MOST_CORES = 4


def set_kernel_environment(*, for_one_person: bool) -> None:
    os.environ.update(dict.fromkeys(THREAD_LIMITS, "1"), PYDEVD_DISABLE_FILE_VALIDATION="1")
    os.environ["JUPYTER_WIDGETS_ECHO"] = "0"  # echoes are for kernels with several pages
    for name in ("QUERY_STRING", "BOOTLAB_ROOM"):
        os.environ.pop(name, None)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    os.environ.setdefault("BOOTLAB_CORES", str(min(cores, MOST_CORES) if for_one_person else 1))
    os.environ.setdefault("BOOTLAB_CLASSROOM", "0" if for_one_person else "1")


def skip_slow_imports() -> None:
    """jsonschema spends two seconds on an optional grammar for web addresses, which no schema here needs."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def start_preloading() -> None:
    """Start the process that kernels are forked from. This does not wait for it."""
    if sys.platform == "linux":
        from multiprocessing import forkserver

        forkserver.set_forkserver_preload(["bootlab_widgets.hosting.preload"])
        with suppress(OSError):  # the trial of a first kernel reports it
            forkserver.ensure_running()
