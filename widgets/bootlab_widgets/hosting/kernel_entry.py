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
    live_as_child(PROCESS_NAME)
    # A parent handle of 1 says that something else watches the server, and silences a start-up banner.
    app = IPKernelApp.instance()
    app.initialize([*arguments, "--HistoryManager.enabled=False", "--IPKernelApp.parent_handle=1"])
    # ipywidgets does this on import, but was imported before there was a kernel.
    ipywidgets.register_comm_target()
    app.start()


def live_as_child(name: str) -> None:
    """Take a name in process lists, and end when the parent does, however that ends."""

    def follow_the_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    with suppress(OSError):
        Path("/proc/self/comm").write_text(name, encoding="ascii")
    threading.Thread(target=follow_the_parent, daemon=True).start()
