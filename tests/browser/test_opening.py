"""A lesson always opens, or the reader is told why not and the server logs one line."""

import json
import os
import re
import shutil
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import elsewhere
from bootlab_widgets.hosting import lessons
from harness import BOOTLAB, FIRST_FIGURE, fetch, serving, started, visiting, wait_done, wait_until

on_posix = pytest.mark.skipif(os.name != "posix", reason="this needs signals and ulimit")
JUPYTER = [
    sys.executable,
    "-m",
    "notebook",
    f"--config={Path(lessons.__file__).with_name('jupyter_config.py')}",
]
# Our own server, on edited copies of the lessons.
ON_COPIES = """
import pathlib
from bootlab_widgets import cli
cli.lessons.FOLDER = pathlib.Path.cwd()
cli.main(["--no-browser", "--port", "0", "--token", "abc"])
"""
FAULTS = {
    "0_basics.ipynb": "raise RuntimeError('<i>broken</i>')",
    "1_resampling.ipynb": "import os; os._exit(1)",
    "2_ar_slope.ipynb": "import bootlab, bootlab_widgets as labs; bootlab.Target = None; labs.ArSlopeLab()",
}
# anywidget gives a script two seconds to load.
STALL = """
const createObjectURL = URL.createObjectURL;
URL.createObjectURL = (blob) => {
  if (blob.type === "text/javascript" && !window.stalled) {
    window.stalled = true;
    setTimeout(() => { for (const until = Date.now() + 2300; Date.now() < until; ); });
  }
  const late = blob.type === "text/javascript" ? "\\n;await new Promise(go => setTimeout(go, 50));" : "";
  return createObjectURL(new Blob([blob, late], { type: blob.type }));
};"""


def troubles(server):
    return re.findall(r"bootlab: .*", server.log.read_text())


def new_trouble(server, before):
    (line,) = wait_until(lambda: troubles(server)[len(before) :])
    return line


def limited(option):
    return started(
        ["bash", "-c", f'ulimit {option} 256 && exec "$@"', "-", *BOOTLAB, "--no-browser", "--port", "0"]
    )


@pytest.fixture(scope="module", params=["bootlab", "jupyter"])
def faulty(request, browser, tmp_path_factory):
    """A server, ours or one configured as on Binder and JupyterHub, some of whose lessons cannot be built."""
    folder = tmp_path_factory.mktemp("lessons")
    shutil.copytree(lessons.FOLDER, folder, dirs_exist_ok=True)
    for name, code in FAULTS.items():
        notebook = json.loads((folder / name).read_bytes())
        notebook["cells"][1]["source"] = ["from bootlab_widgets.teaching import answer_box\n", code]
        (folder / name).write_text(json.dumps(notebook))
    notebook = json.loads((folder / "7_spectrum.ipynb").read_bytes())  # as a release copied it
    del notebook["metadata"]["bootlab"]
    notebook["cells"][0]["source"].insert(0, "[Front page](index.ipynb) · **Spectrum**\n\n")
    (folder / "7_spectrum.ipynb").write_text(json.dumps(notebook))
    if request.param == "bootlab":
        starting = started([sys.executable, "-c", ON_COPIES], cwd=folder)
    else:
        starting = elsewhere.jupyter(JUPYTER, os.environ, folder)
    with starting as server:
        yield server
        # Jupyter's own server logs one if a tab is closed while its websocket is opening.
        race = r"Uncaught exception GET /api/kernels/\S+/channels.*?\n\["
        log = server.log.read_text()
        assert "Traceback" not in (log if request.param == "bootlab" else re.sub(race, "", log, flags=re.S))


@on_posix
def test_a_class_opens_the_largest_lesson_at_once_with_few_open_files(browser):
    with limited("-Sn") as server, ThreadPoolExecutor(20) as pool:
        replies = list(pool.map(fetch, [server.lesson("8_your_data.ipynb")] * 20))
        assert [(status, '"bootlab": "lab"' in page) for status, page in replies] == [(200, True)] * 20
        assert len(server.log.read_text().partition("is running at")[2].splitlines()) == 1


@on_posix
def test_a_limit_on_open_files_that_cannot_be_raised_lowers_the_seats(browser):
    with limited("-n") as server, ThreadPoolExecutor(9) as pool:
        assert "room for only 6 labs" in server.log.read_text()
        replies = list(pool.map(fetch, [server.lesson("1_resampling.ipynb")] * 9))
        assert sorted(status for status, _ in replies) == [200] * 6 + [503] * 3


def test_a_visitor_who_gives_up_waiting_frees_the_seat_at_once(browser):
    with serving("--max-kernels", "1") as server:
        address = urlsplit(server.lesson("8_your_data.ipynb"))
        with socket.create_connection((address.hostname, address.port)) as visitor:
            visitor.sendall(f"GET {address.path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
            visitor.recv(1)
        wait_until(lambda: fetch(server.lesson("lecturers.ipynb"))[0] == 200)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("0_basics.ipynb", "RuntimeError: <i>broken</i>"), ("1_resampling.ipynb", "Kernel died")],
)
def test_a_lab_that_cannot_be_built_leaves_a_notice_and_the_text(browser, faulty, name, cause):
    before = troubles(faulty)
    with visiting(browser, faulty.lesson(f"{name}?token=abc"), ready=".bl-trouble") as page:
        expect(page.locator(".bl-trouble:visible")).to_contain_text([re.compile(f"{cause}.*Reload the page")])
        expect(page.get_by_role("heading", name="Exercises")).to_be_visible()
        page.wait_for_timeout(5500)  # the server's next look at its kernels must not add a line
        assert cause in new_trouble(faulty, before)


@on_posix
@pytest.mark.parametrize(("program", "status"), [("false", 200), ("no-such-python", 503)])
def test_a_kernel_that_cannot_start_ends_the_page_with_a_notice(browser, tmp_path, program, status):
    shutil.copy(lessons.FOLDER / "0_basics.ipynb", tmp_path)
    (spec := tmp_path / "kernels" / "python3").mkdir(parents=True)
    (spec / "kernel.json").write_text(
        json.dumps({"argv": [program], "display_name": "", "language": "python"})
    )
    with elsewhere.jupyter(JUPYTER, os.environ | {"JUPYTER_PATH": str(tmp_path)}, tmp_path) as server:
        address = server.lesson("0_basics.ipynb?token=abc")
        assert (fetch(address)[0], len(troubles(server))) == (status, 1)
        with visiting(browser, address, ready="[role=alert]") as page:
            expect(page.locator("[role=alert]:visible")).to_contain_text(["The cause was"])
        wait_until(lambda: fetch(f"{server.url}api/kernels", token="abc")[1] == "[]")


def test_a_copy_that_holds_its_own_links_opens_with_those_alone(browser, faulty):
    with visiting(browser, faulty.lesson("7_spectrum.ipynb?token=abc")) as page:
        expect(page.get_by_role("link", name="Front page")).to_have_count(1)


def test_a_picture_that_cannot_be_computed_says_so(browser, faulty):
    before = troubles(faulty)
    with visiting(browser, faulty.lesson("2_ar_slope.ipynb?token=abc"), ready=".bl-live") as page:
        expect(page.locator(".bl-main .bl-alert")).to_contain_text("could not compute this (TypeError")
        assert "TypeError" in new_trouble(faulty, before)


@pytest.mark.parametrize(
    ("blocked", "said", "logged"),
    [
        ("**/voila.js*", "scripts did not load", "a script did not load"),
        ("**/labextensions/bqplot/**", "scripts did not load", "a script did not load"),
        ("websocket", "may block its connection", "a proxy blocks websockets"),
    ],
)
def test_a_lab_that_cannot_be_drawn_says_so(browser, faulty, blocked, said, logged):
    before = troubles(faulty)
    with visiting(browser, "about:blank", ready="body") as page:
        if blocked == "websocket":
            page.route_web_socket("**/channels*", lambda socket: None)
            page.clock.install()
        else:
            page.route(blocked, lambda request: request.abort())
        page.goto(faulty.lesson("3_variance.ipynb?token=abc"))
        if blocked == "websocket":
            page.clock.fast_forward(30_000)
        expect(page.locator(".bl-trouble:visible")).to_contain_text([said])
        expect(page.get_by_role("heading", name="Exercises")).to_be_visible()
        assert logged in new_trouble(faulty, before)


@on_posix
def test_a_kernel_that_dies_later_is_reported_and_not_restarted_empty(browser, faulty):
    before = troubles(faulty)
    with visiting(browser, faulty.lesson("3_variance.ipynb?token=abc")) as page:
        max(faulty.kernels(), key=lambda kernel: kernel.create_time()).kill()
        expect(page.locator("#asleep")).to_contain_text("has been closed")
        assert "has died" in new_trouble(faulty, before)


def test_a_lab_whose_scripts_load_late_still_follows_its_kernel(browser, server):
    with visiting(browser, "about:blank", ready="body") as page:
        page.add_init_script(STALL)
        page.goto(server.url)
        page.locator(FIRST_FIGURE).first.wait_for(state="attached")
        assert page.evaluate("stalled")
        wait_done(page)
        elsewhere.move_slider(page)
        page.wait_for_timeout(4500)  # as long as an unanswered move takes to be announced
        expect(page.locator(".bl-silence")).to_be_hidden()
