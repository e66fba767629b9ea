"""Kernels forked from one process that has already imported everything (Linux only).

A fresh kernel spends seconds on imports and on loading compiled code. A forked one starts at once,
and shares that memory with the others.
"""

import multiprocessing
import os
import sys
from typing import Any

from jupyter_client.provisioning import LocalProvisioner
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

from bootlab_widgets.hosting.kernel_entry import run_kernel

AVAILABLE = sys.platform == "linux"


def start_template() -> None:
    """Start the process that kernels are forked from, and wait until it is ready."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["bootlab_widgets.hosting.preload"])
    probe = context.Process(target=int)
    probe.start()
    probe.join()


class _Fork:
    """As much of `subprocess.Popen` as the provisioner uses."""

    stdin = stdout = stderr = None

    def __init__(self, *arguments: Any) -> None:
        self._process = multiprocessing.get_context("forkserver").Process(target=run_kernel, args=arguments)
        self._process.start()
        self.pid, self.kill, self.terminate = (
            self._process.pid or 0,
            self._process.kill,
            self._process.terminate,
        )

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)


class _Provisioner(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        # Some names are members of a Voila enum, and unpickling one would import all of Voila.
        environment = {getattr(name, "value", name): value for name, value in kwargs["env"].items()}
        fork: Any = _Fork(cmd[cmd.index("-f") :], environment, str(kwargs.get("cwd") or "."))
        self.process, self.pid = fork, fork.pid
        return self.connection_info


class ForkingKernelManager(ServerKernelManager):
    async def _async_pre_start_kernel(self, **options: Any) -> Any:
        self.provisioner = _Provisioner(
            kernel_id=options.get("kernel_id"), kernel_spec=self.kernel_spec, parent=self
        )
        return await super()._async_pre_start_kernel(**options)
