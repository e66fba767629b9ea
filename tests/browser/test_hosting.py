"""The server on machines unlike this one, and pages whose server goes away."""

import json
import os
import shutil
import signal
import sys
import tempfile
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

import elsewhere
from bootlab_widgets.hosting import lessons
from harness import fetch, handle, serving, started, visiting, wait_done, wait_until
from pictures import readout

MARKUP = "\"'><img id=planted src=x></script></style><img id=planted>"
WEAKENING = {
    "Voila": {"token": "", "tornado_settings": {"allow_origin": "*"}},
    "IdentityProvider": {"token": ""},
    "VoilaConfiguration": {"allow_theme_override": "YES", "allow_template_override": "YES"},
}
# Windows' default event loop cannot watch a socket, macOS' temporary folder is long, and neither forks.
UNLIKE_LINUX = """
import asyncio, sys
from bootlab_widgets.cli import main

class Proactor(asyncio.SelectorEventLoop):
    def add_reader(self, *_):
        raise NotImplementedError

class WindowsPolicy(asyncio.DefaultEventLoopPolicy):
    _loop_factory = Proactor

asyncio.set_event_loop_policy(WindowsPolicy())
from voila.app import Voila
Voila._init_asyncio_patch = lambda _: asyncio.set_event_loop_policy(None)  # as it does on Windows
sys.modules["bootlab_widgets.hosting.forked_kernels"] = None
main(["--no-browser", "--port", "0"])
"""


def assert_no_markup_from_requests(server, lesson):
    planted = quote(MARKUP, safe="")
    query = "?" + "&".join(f"{name}={planted}" for name in ("theme", "template", "next", "seed", planted))
    routes = ["", "login", "voila/tree", f"voila/tree/{planted}", f"voila/render/{planted}.ipynb", planted]
    for route in routes:
        assert "<img id=planted" not in fetch(server.url + route + query, token="abc")[1], route
    status, page = fetch(server.lesson(lesson) + query, token="abc")
    assert (status, "<img id=planted" in page, "bl-dark" in page) == (200, False, True)


@pytest.fixture
def folder(tmp_path):
    """A working folder with the lessons, and with configuration that tries to open the server up."""
    shutil.copytree(lessons.FOLDER, tmp_path / "notebooks")
    for name in ("voila.json", "jupyter_config.json"):
        (tmp_path / name).write_text(json.dumps(WEAKENING))
    return tmp_path


def test_no_configuration_weakens_the_server_and_no_request_becomes_markup(browser, folder):
    with serving(
        "--token", "abc", cwd=folder, env=os.environ | {"JUPYTER_CONFIG_DIR": str(folder)}
    ) as server:
        assert "kernelId" not in fetch(server.url)[1]
        assert_no_markup_from_requests(server, "lecturers.ipynb")
        with visiting(browser, f"{server.url}?token=abc&theme=dark&{quote(MARKUP)}=1") as page:
            expect(page.locator(".bl-main .bl-alert")).to_contain_text("<img id=planted")
            assert page.locator("#planted").count() == 0
            expect(page.locator("html")).to_contain_class("bl-dark")


def test_notebook_7_works_under_our_configuration_and_only_lessons_are_culled(browser, folder):
    config = Path(lessons.__file__).with_name("jupyter_config.py")
    notebook = [sys.executable, "-m", "notebook", f"--config={config}"]
    with elsewhere.jupyter(notebook, os.environ | {"BOOTLAB_IDLE_MINUTES": "0.15"}, folder) as server:
        elsewhere.in_notebook_7(browser, server)
        notebooks = server.kernels()
        assert_no_markup_from_requests(server, "notebooks/lecturers.ipynb")  # its page never connects
        assert len(server.kernels()) == len(notebooks) + 1
        wait_until(lambda: len(server.kernels()) <= len(notebooks), 120)
        assert server.kernels() == notebooks != []


def test_the_template_is_safe_under_plain_voila_too(folder):
    port = elsewhere.free_port()
    command = [sys.executable, "-m", "voila", "--no-browser", f"--port={port}", "--Voila.ip=127.0.0.1"]
    with started(command, port, cwd=folder / "notebooks") as server:
        status, page = fetch(server.lesson(f"lecturers.ipynb?theme={quote(MARKUP, safe='')}"))
        assert (status, "<img id=planted" in page) == (200, False)


def test_a_lab_runs_as_on_macos_and_windows_and_the_server_says_once_that_it_cannot_fork(browser):
    with tempfile.TemporaryDirectory(prefix="as-long-as-on-macos" + "-" * 20) as long:
        assert len(long) >= 49
        with started([sys.executable, "-c", UNLIKE_LINUX], env=os.environ | {"TMPDIR": long}) as server:
            with visiting(browser, server.url) as page:
                elsewhere.move_slider(page)
            assert server.log.read_text().count("cannot fork kernels") == (sys.platform == "linux")
            assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize("case", [elsewhere.nginx, elsewhere.lecture])
def test_behind_a_tls_proxy(browser, case):
    if elsewhere.NGINX is None and not os.environ.get("CI"):
        pytest.skip("this test needs nginx")
    case(browser)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot suspend a process by a signal")
def test_the_address_keeps_the_settings_and_a_page_says_when_it_is_cut_off(browser):
    with serving() as server, visiting(browser, server.url + "?theme=light") as page:
        with page.expect_request("**/api/kernels/*no_track_activity*") as poll:
            elsewhere.move_slider(page)
        assert poll.value.headers["x-xsrftoken"]  # JupyterHub refuses a request without it
        page.wait_for_url("**persistence=0.96*theme=light")
        page.reload()
        expect(readout(page, "persistence")).to_have_text("0.96")
        page.get_by_role("link", name="Lecturers").click()
        page.get_by_role("heading", name="For lecturers").wait_for()
        page.go_back()
        expect(readout(page, "persistence")).to_have_text("0.96")
        wait_done(page)

        kernel = max(server.kernels(), key=lambda process: process.create_time())
        kernel.suspend()
        try:
            handle(page, "persistence").press("ArrowRight")
            expect(page.get_by_text("The kernel is not answering")).to_be_visible()
            expect(page.locator(".bl-status")).to_be_hidden()
        finally:
            kernel.resume()
        expect(page.locator(".bl-status")).to_be_visible()
        page.locator('.bl-sentence[data-for*="persistence=0.97"]').wait_for()

        page.context.set_offline(True)
        expect(page.locator("#asleep")).to_contain_text("connection to the server is lost")
        page.context.set_offline(False)
        expect(page.locator("#asleep")).to_be_hidden()
        server.process.send_signal(signal.SIGTERM)
        expect(page.locator("#asleep")).to_be_visible()
        expect(page.locator(".bl-status")).to_be_hidden()
        expect(page.locator(".bl-picture")).to_have_css("opacity", "0.3")
