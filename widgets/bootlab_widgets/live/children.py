"""Kernels and workers that are children of one of our processes."""

import ctypes
import os
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

LOWEST_PRIORITY, WINDOWS_IDLE_PRIORITY = 19, 0x40


def live_as_child(name: str) -> None:
    """Take a name in process lists, and end when the parent does, however that ends."""
    with suppress(OSError):
        Path("/proc/self/comm").write_text(name, encoding="ascii")
    from bootlab.studies.executors import end_with_parent  # here, since a worker first lowers its priority

    end_with_parent()


def live_as_worker(name: str) -> None:
    """A child that takes only the time that nobody else wants, and leaves Ctrl-C to its parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _give_way()
    live_as_child(name)


def _give_way() -> None:
    """Take the lowest priority, so that a redraw and the browser come first."""
    if sys.platform == "win32":
        system = ctypes.windll.kernel32
        system.SetPriorityClass(ctypes.c_void_p(system.GetCurrentProcess()), WINDOWS_IDLE_PRIORITY)
        return
    os.nice(LOWEST_PRIORITY)
    if sys.platform == "linux":
        with suppress(OSError):  # a core that runs only such work counts as free when another program wakes
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))
    # Linux may share the processors among sessions first, and lets a user rank ten of them a second.
    os.setsid()
    for _ in range(10):
        try:
            Path("/proc/self/autogroup").write_text(str(LOWEST_PRIORITY), encoding="ascii")
            return
        except BlockingIOError:
            time.sleep(0.1)
        except OSError:  # this system does not
            return
