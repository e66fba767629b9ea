"""Installations and systems unlike the developer's, as far as they can be imitated without a browser."""

import asyncio
import ctypes
import json
import os
import runpy
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager
from packaging.requirements import Requirement
from traitlets import TraitError

import bootlab
import bootlab_widgets
import elsewhere
import surface
from bootlab_widgets.hosting import kernels, seats, warm_up
from bootlab_widgets.hosting.address import PublicUrl
from bootlab_widgets.live import children
from bootlab_widgets.shell import links
from harness import WITH_LABS, without_root_powers

ROOT = Path(__file__).parents[2]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="this is about Linux servers")


def test_colab_keeps_its_own_packages():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needs = {need.name: need.specifier for need in map(Requirement, project["dependencies"])}
    colab = dict(pin.split("==") for pin in elsewhere.COLAB.split())
    assert {name: colab[name] in needs[name] for name in colab if name in needs} == dict.fromkeys(
        colab.keys() & needs, True
    )
    assert "7.0.1" not in needs["ipykernel"]


def test_a_lab_asks_colab_for_third_party_widgets(monkeypatch):
    asked = []
    output = SimpleNamespace(enable_custom_widget_manager=lambda: asked.append(True))
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace(output=output))
    monkeypatch.setitem(sys.modules, "google.colab.output", output)
    monkeypatch.setattr("anywidget.widget.in_colab", lambda: False)
    bootlab_widgets.ResamplingLab()
    assert asked == [True]


def test_a_lesson_without_bootlab_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "bootlab_widgets", None)
    for code in (surface.programs(ROOT)[name][0] for name in WITH_LABS):
        with pytest.raises(ModuleNotFoundError, match="%pip install"):
            exec(code, {})


@pytest.mark.slow
def test_the_readmes_commands_need_only_python():
    environment = runpy.run_path(str(ROOT / ".ci" / "environment.py"))
    assert environment["venv_python"](windows=True).parts[-3:] == (".venv", "Scripts", "python.exe")
    if Path(sys.prefix) != environment["VENV"]:
        pytest.skip("outside .venv, the command would build one")
    launch = "import runpy, environment; environment.prepare = lambda: None; runpy.run_path(sys.argv.pop(1))"
    command = [sys.executable, "-S", "-c", f"import sys; {launch}", ROOT / "run", "reproduce"]
    assert "bjt-table1" in subprocess.check_output(
        command, cwd=ROOT / ".ci", env=os.environ | {"PATH": ""}, text=True
    )


@on_linux
@pytest.mark.parametrize("home_is_writable", [True, False])
@pytest.mark.slow
def test_a_read_only_installation_imports_and_compiles_nothing(tmp_path, home_is_writable):
    for group in warm_up.GROUPS:
        warm_up.warm_up(group)
    for package in (bootlab, bootlab_widgets):
        shutil.copytree(Path(package.__file__).parent, tmp_path / "installed" / package.__name__)
    (tmp_path / "home").mkdir(0o700 if home_is_writable else 0o500)
    subprocess.run(["chmod", "-R", "a-w", tmp_path / "installed"], check=True)
    env = {
        "HOME": str(tmp_path / "home"),
        "PYTHONPATH": str(tmp_path / "installed"),
        "PATH": os.environ["PATH"],
    }
    command = without_root_powers([sys.executable, "-m", "bootlab_widgets.hosting.warm_up"])
    done = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True)
    subprocess.run(["chmod", "-R", "u+w", tmp_path], check=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert any((tmp_path / "home").glob("**/*.nbc")) == home_is_writable


@on_linux
def test_when_forking_fails_later_kernels_start_afresh_and_it_is_said_once(monkeypatch, capsys):
    from bootlab_widgets.hosting import forked_kernels

    async def ordinary(*_, **__):
        return "started afresh"

    monkeypatch.setattr(forked_kernels.LocalProvisioner, "launch_kernel", ordinary)
    monkeypatch.setattr(forked_kernels, "_Fork", None)
    monkeypatch.setattr(forked_kernels._Provisioner, "falls_back", True)
    monkeypatch.setattr(forked_kernels._Provisioner, "gave_up", False)
    for _ in range(2):
        assert asyncio.run(forked_kernels._Provisioner().launch_kernel(["-f"], env={})) == "started afresh"
    assert capsys.readouterr().out.count("cannot fork") == 1


def test_a_kernel_that_is_listed_while_it_starts_takes_one_seat(monkeypatch):
    async def slow_start(manager, kernel_id):
        manager._kernels[kernel_id] = SimpleNamespace(shutting_down=False)
        await asyncio.sleep(0.01)
        return kernel_id

    async def rush():
        manager = seats.SeatedKernels(seats=3)
        found = await asyncio.gather(*(manager.start_kernel() for _ in range(5)), return_exceptions=True)
        manager._kernels.clear()
        return [isinstance(each, seats.NoSeat) for each in found]

    monkeypatch.setattr(seats.AsyncMappingKernelManager, "start_kernel", slow_start)
    assert asyncio.run(rush()) == [False, False, False, True, True]


@pytest.mark.skipif(os.name != "posix", reason="kernels use TCP elsewhere")
def test_sockets_avoid_a_long_temporary_folder(monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", "/var/folders/" + "x" * 36)
    assert kernels.socket_folder() == "/tmp"
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert kernels.socket_folder() is None


def test_a_kernel_that_is_still_starting_does_not_trouble_the_look_for_idle_ones():
    manager = seats.SeatedKernels()
    manager._kernels["new"] = kernel = ServerKernelManager()
    seats.take(kernel, "index.ipynb")
    with pytest.raises(TraitError):
        manager.list_kernels()
    asyncio.run(seats.free_the_unused(manager, 0))
    assert manager._kernels.pop("new") is kernel


def test_on_windows_a_worker_takes_the_lowest_priority(monkeypatch):
    asked = []
    system = SimpleNamespace(
        GetCurrentProcess=lambda: -1, SetPriorityClass=lambda _, level: asked.append(level)
    )
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=system), raising=False)
    monkeypatch.setattr(children, "sys", SimpleNamespace(platform="win32"))
    children._give_way()
    assert asked == [0x40]  # IDLE_PRIORITY_CLASS


def test_share_finds_its_server_where_the_kernels_parent_is_a_handle(monkeypatch, tmp_path):
    (tmp_path / "jpserver-77.json").write_text(json.dumps({"root_dir": str(tmp_path), "base_url": "/"}))
    variables = {"JUPYTER_RUNTIME_DIR": tmp_path, "JPY_SESSION_NAME": "a b.ipynb", "JPY_PARENT_PID": 1234}
    for name, value in (variables | {"BOOTLAB_SERVER_PID": 77}).items():
        monkeypatch.setenv(name, str(value))
    assert links.page_address() == "/voila/render/a%20b.ipynb"


def test_a_public_address_is_read_as_a_browser_would_send_it():
    assert PublicUrl.parse("https://Labs.Example.edu:443/a/b") == PublicUrl(
        "https://labs.example.edu", "labs.example.edu", "/a/b/"
    )
    assert PublicUrl.parse("http://labs.test:8080") == PublicUrl("http://labs.test:8080", "labs.test", "/")
    for text in ("labs.test", "ftp://labs.test/", "https://labs.test/a?b", 'https://labs.test/"><b>'):
        with pytest.raises(ValueError, match="write it like"):
            PublicUrl.parse(text)
