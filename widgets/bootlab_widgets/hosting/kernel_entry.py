"""What a forked kernel runs. It stands apart because importing the server's modules takes seconds."""

import multiprocessing
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path

PROCESS_NAME = "bootlab-kernel"


def run_kernel(arguments: list[str], environment: dict[str, str], folder: str) -> None:
    import ipywidgets
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()
    sys.setswitchinterval(0.001)  # the threads that carry messages otherwise wait 5 ms at every hop
    os.chdir(folder)
    os.environ.update(environment)
    with suppress(OSError):  # only a name for process lists
        Path("/proc/self/comm").write_text(PROCESS_NAME, encoding="ascii")
    threading.Thread(target=_follow_the_server, daemon=True).start()
    # A parent handle of 1 says that something else watches the server, and silences a start-up banner.
    app = IPKernelApp.instance()
    app.initialize([*arguments, "--HistoryManager.enabled=False", "--IPKernelApp.parent_handle=1"])
    # ipywidgets does this on import, but was imported before there was a kernel.
    ipywidgets.register_comm_target()
    app.start()


def _follow_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(0)
