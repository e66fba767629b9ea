"""What a forked kernel runs. It stands apart because importing the server's modules takes seconds."""

import os
import sys

PROCESS_NAME = "bootlab-kernel"


def run_kernel(arguments: list[str], environment: dict[str, str], folder: str) -> None:
    import ipywidgets
    from ipykernel.kernelapp import IPKernelApp

    from bootlab_widgets.live.children import live_as_child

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
    os._exit(0)  # multiprocessing would go on to flush the kernel's streams, whose sockets may be closed
