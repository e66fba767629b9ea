"""Kernels forked from one process that has already imported everything (Linux only).

A fresh kernel spends seconds on imports and on loading compiled code. A forked one starts at once,
and shares that memory with the others.
"""

import asyncio
import multiprocessing
import os
import tempfile
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.provisioning import LocalProvisioner
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

from bootlab_widgets.hosting.kernel_entry import run_kernel
from bootlab_widgets.hosting.notices import say_not_forking

ANSWER_SECONDS = 120


def try_one(specs: KernelSpecManager, socket_folder: str | None) -> None:
    """Raise unless a forked kernel answers."""

    async def ask(folder: str) -> None:
        manager = ForkingKernelManager(
            kernel_spec_manager=specs,
            transport="ipc" if socket_folder else "tcp",
            connection_file=str(Path(folder, "trial.json")),
        )
        await manager.start_kernel()
        client = manager.client()
        try:
            client.start_channels()
            await client.wait_for_ready(ANSWER_SECONDS)
        finally:
            client.stop_channels()
            await manager.shutdown_kernel(now=True)

    with tempfile.TemporaryDirectory(dir=socket_folder) as folder:
        asyncio.get_event_loop().run_until_complete(ask(folder))
    _Provisioner.falls_back = True


class _Fork:
    """As much of `subprocess.Popen` as the provisioner uses."""

    stdin = stdout = stderr = None

    def __init__(self, *arguments: Any) -> None:
        self._process = multiprocessing.get_context("forkserver").Process(target=run_kernel, args=arguments)
        self._process.start()
        self.pid = self._process.pid or 0
        self.kill = self._process.kill
        self.terminate = self._process.terminate

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self) -> int | None:
        self._process.join()
        return self.poll()

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            os.kill(self.pid, number)


class _Provisioner(LocalProvisioner):
    falls_back = gave_up = False

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> Any:
        if not self.gave_up:
            try:
                self._fork(cmd, kwargs["env"], str(kwargs.get("cwd") or "."))
                return self.connection_info
            except Exception as error:
                if not self.falls_back:
                    raise
                _Provisioner.gave_up = True
                say_not_forking(error)
        return await super().launch_kernel(cmd, **kwargs)

    def _fork(self, command: list[str], environment: dict[Any, str], folder: str) -> None:
        # Some names are members of a Voila enum, and unpickling one would import all of Voila.
        environment = {getattr(name, "value", name): value for name, value in environment.items()}
        fork: Any = _Fork(command[command.index("-f") :], environment, folder)
        self.process, self.pid = fork, fork.pid


class ForkingKernelManager(ServerKernelManager):
    async def _async_pre_start_kernel(self, **options: Any) -> Any:
        self.provisioner = _Provisioner(
            kernel_id=options.get("kernel_id"), kernel_spec=self.kernel_spec, parent=self
        )
        return await super()._async_pre_start_kernel(**options)
