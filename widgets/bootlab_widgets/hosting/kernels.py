"""How the server starts kernels: on this interpreter, over private sockets, and forked where that works."""

import os
import sys
import tempfile

from jupyter_client.kernelspec import KernelSpecManager
from traitlets import default
from traitlets.config import Config

from bootlab_widgets.hosting.notices import say_not_forking

# macOS allows a socket's path 103 bytes. Voila and Jupyter add 66 to the folder's.
LONGEST_FOLDER = 36


class ThisPython(KernelSpecManager):
    """Kernels run on the interpreter that has bootlab, whatever other kernels the user has installed."""

    @default("kernel_dirs")
    def _nowhere(self) -> list[str]:
        return []


def socket_folder() -> str | None:
    """A temporary folder in which a Unix socket's path is short enough, if there is one."""
    folders = (tempfile.gettempdir(), "/tmp") if os.name == "posix" else ()
    usable = (f for f in folders if len(os.fsencode(f)) <= LONGEST_FOLDER and os.access(f, os.W_OK))
    return next(usable, None)


def configure(config: Config) -> None:
    config.VoilaConfiguration.kernel_spec_manager_class = ThisPython
    if folder := socket_folder():  # kernels then open no ports of their own
        config.KernelManager.transport, config.Voila.connection_dir_root = "ipc", folder
    if sys.platform != "linux":
        return
    try:
        from bootlab_widgets.hosting import forked_kernels

        forked_kernels.try_one(ThisPython(), folder)
    except Exception as error:  # forking leans on private parts of libraries, which may change in any way
        say_not_forking(error)
    else:
        config.MultiKernelManager.kernel_manager_class = f"{forked_kernels.__name__}.ForkingKernelManager"
