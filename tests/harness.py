"""Servers on loopback and pages in Chromium, shared by the browser tests and the benchmarks."""

import contextlib
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psutil

from bootlab_widgets import course

# The shell comes first: it has no browser window to keep up, and so takes less time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, BROWSERS)), None)
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP labs.test 127.0.0.1",  # a name for the tests' own proxy
]
DESKTOP, PROJECTOR = {"width": 1366, "height": 768}, {"width": 1920, "height": 1080}
PHONE = {"width": 390, "height": 844}
# Seconds to wait for a page. It is long for the sake of busy machines; shorten it to see failures sooner.
PATIENCE = float(os.environ.get("BOOTLAB_PATIENCE", 60))
FIRST_FIGURE = ".bl-live .curve .line[d]"
BOOTLAB = [sys.executable, "-m", "bootlab_widgets"]
LESSONS = sorted(path.name for path in (Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
WITH_LABS = [page.notebook for page in course.WITH_LABS]


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path

    def lesson(self, name):
        return f"{self.url}voila/render/{name}"

    def lab(self, name):
        """A lesson's lab outside its tour, as any link with settings opens it."""
        return self.lesson(name if "?" in name else f"{name}?v=1")

    def kernels(self):
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                found += [child] * (
                    child.name() == "bootlab-kernel" or "ipykernel_launcher" in child.cmdline()
                )
        return found


def wait_until(condition, seconds=PATIENCE, why=lambda: "timed out"):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, why()
        time.sleep(0.05)
    return result


def fetch(url, method="GET", token=None, **headers):
    headers |= {"Authorization": f"token {token}"} if token else {}
    request = urllib.request.Request(
        url, b"{}" if method in ("POST", "PUT") else None, headers, method=method
    )
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=300) as reply:
            return reply.status, reply.read().decode(errors="replace")
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode(errors="replace")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


def without_root_powers(command):
    """Root may write to read-only files unless it gives that power up."""
    return ["setpriv", "--bounding-set=-dac_override", *command] if os.geteuid() == 0 else command


@contextlib.contextmanager
def started(command, port=None, base="", **options):
    """Start a server, wait for its port or else for the address that it prints, and stop it afterwards."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with log.open("w") as file:
            process = subprocess.Popen(
                command, stdout=file, stderr=file, stdin=subprocess.DEVNULL, **{"cwd": folder} | options
            )

        def open_port():
            assert process.poll() is None, log.read_text()
            printed = re.search(r"http://(?:127\.0\.0\.1|localhost):([1-9]\d*)/", log.read_text())
            found = port or (printed and printed[1])
            with socket.socket() as probe:  # Jupyter prints its address before it listens there
                return found and probe.connect_ex(("127.0.0.1", int(found))) == 0 and found

        try:
            yield Server(f"http://127.0.0.1:{wait_until(open_port, 180)}/{base}", process, log)
        except Exception as error:
            error.add_note(f"The server said: {log.read_text()[-3000:]}")
            raise
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()


def serving(*arguments, **options):
    return started([*BOOTLAB, "--no-browser", "--port", "0", *arguments], **options)


def hosting(folder):
    """A plain server of files."""
    return started([sys.executable, "-u", "-m", "http.server", "0", "-b", "127.0.0.1", "-d", folder])


@contextlib.contextmanager
def teaching(*arguments, **options):
    """A lecture's server, with the links that it printed as `room` and `lectern`."""
    with started(
        [*BOOTLAB, "teach", "--no-browser", "--host", "127.0.0.1", "--port", "0", *arguments], **options
    ) as server:
        server.lectern = wait_until(lambda: re.search(r"\S+/teach\?key=\S+", server.log.read_text()))[0]
        server.room = re.search(r"\S+/join/\w+", server.log.read_text())[0]
        yield server


@contextlib.contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


@contextlib.contextmanager
def visiting(browser, url, viewport=DESKTOP, ready=FIRST_FIGURE, **options):
    """A page that has drawn its first figure. Leaving checks that it asked no outside host for anything."""
    context, outside = browser.new_context(viewport=viewport, **options), []
    page = context.new_page()
    page.set_default_timeout(1000 * PATIENCE)
    page.on(
        "request",
        lambda r: urlsplit(r.url).hostname in ("127.0.0.1", "labs.test", None) or outside.append(r.url),
    )
    try:
        page.goto(url, wait_until="commit")
        page.locator(ready).first.wait_for(state="attached", timeout=1000 * max(PATIENCE, 20))
        yield page
        assert not outside, outside
    finally:
        leave(page)
        context.close()


def leave(page):
    """Navigate away as a closing tab does, so that the page can shut its kernel down."""
    with contextlib.suppress(Exception):
        page.goto("about:blank", timeout=5000)
        page.wait_for_timeout(100)


def handle(page, setting):
    return page.locator(f".bl-set-{setting} .noUi-handle")


def click(page, label):
    page.get_by_role("button", name=label, exact=True).click()


def wait_done(page):
    page.locator('.bl-lab:not(.bl-stale) [data-state="done"]').wait_for(timeout=120_000)
