"""What a visitor to the test's own loopback server can and cannot do."""

import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psutil
import pytest
from playwright.sync_api import expect

import harness
from bootlab_widgets.hosting.address import exposure
from harness import handle, serving, visiting, wait_until

TOKEN = "letmein"
SEND = """async ([code, protocols]) => {
    const { kernelId } = JSON.parse(document.getElementById('jupyter-config-data').textContent);
    const url = `ws://${location.host}/api/kernels/${kernelId}/channels?session_id=${Math.random()}`;
    const socket = new WebSocket(url, protocols);
    socket.binaryType = 'arraybuffer';
    await new Promise(open => socket.onopen = open);
    const send = (type, content) => {
        const header = { msg_id: type, msg_type: type, session: 's', username: '', version: '5.3' };
        const message = { channel: 'shell', header, parent_header: {}, metadata: {}, content };
        if (!protocols.length) return socket.send(JSON.stringify(message));
        const parts = ['shell', ...[header, {}, {}, content].map(p => JSON.stringify(p))]
            .map(p => new TextEncoder().encode(p));
        const offsets = [56];
        for (const part of parts) offsets.push(offsets.at(-1) + part.length);
        socket.send(new Blob([new BigUint64Array([6, ...offsets].map(BigInt)), ...parts]));
    };
    send('execute_request', { code, silent: false });
    send('kernel_info_request', {});
    // Requests are answered in order, so this reply means that the first has had its turn.
    await new Promise(done => socket.onmessage = ({ data }) =>
        (typeof data == 'string' ? data : new TextDecoder().decode(data))
            .includes('kernel_info_reply') && done());
    socket.close();
}"""


@pytest.fixture(scope="module")
def classroom(browser):
    with serving("--host", "127.0.0.1", "--token", TOKEN, "--max-kernels", "2") as started:
        yield started


fetch = partial(harness.fetch, token=TOKEN)


def test_the_server_says_what_it_exposes_and_listens_where_it_was_told(classroom):
    assert "cannot run code or read files" in classroom.log.read_text()
    assert "there is no token" in exposure("0.0.0.0", None, 30, 60)
    sockets = psutil.Process(classroom.process.pid).net_connections("inet")
    assert {socket.laddr.ip for socket in sockets if socket.status == "LISTEN"} == {"127.0.0.1"}
    assert fetch(classroom.lesson("index.ipynb"), Host="elsewhere.example")[0] == 403


def test_without_the_token_no_kernel_starts(browser, classroom):
    for token in (None, "wrong"):
        assert "kernelId" not in fetch(classroom.url, token=token)[1]
    with visiting(browser, classroom.url, ready="input[type=password]"):
        assert classroom.kernels() == []


def test_a_visitor_cannot_read_files(classroom, tmp_path):
    secret = tmp_path / "secret.png"
    secret.write_text("the secret")
    climb = "..%2f" * 12 + str(secret).lstrip("/")
    routes = [
        "voila/files/",
        "voila/render/",
        "voila/static/",
        "voila/templates/bootlab/static/",
        "voila/labextensions/",
        "voila/api/themes/",
        "voila/api/contents/",
        "api/contents/",
        "files/",
        "voila/tree/",
    ]
    for route in routes:
        for path in (climb, str(secret), "index.ipynb" if "render" not in route else "..%2fpyproject.toml"):
            status, body = fetch(classroom.url + route + path)
            assert status >= 400, route + path
            assert "the secret" not in body


def test_a_visitor_cannot_run_code_and_a_closed_tab_frees_its_kernel(browser, classroom, tmp_path):
    for route in ("api/kernels", "api/sessions", "api/terminals"):
        assert fetch(classroom.url + route, "POST")[0] >= 400
    with visiting(browser, f"{classroom.url}?token={TOKEN}") as page:
        for protocols in ([], ["v1.kernel.websocket.jupyter.org"]):
            page.evaluate(SEND, [f"open({str(tmp_path / 'ran')!r}, 'w')", protocols])
        assert not (tmp_path / "ran").exists()
        (kernel,) = classroom.kernels()
        assert kernel.environ()["OPENBLAS_NUM_THREADS"] == kernel.environ()["NUMBA_NUM_THREADS"] == "1"
        page.close(run_before_unload=True)
        wait_until(lambda: page.context.cookies() is not None and not classroom.kernels())


def test_a_lab_works_over_the_older_websocket_protocol(browser, classroom):
    with visiting(browser, f"{classroom.url}?token={TOKEN}") as page:
        page.add_init_script("WebSocket = class extends WebSocket { constructor(url) { super(url); } }")
        page.reload()
        expect(page.locator(".bl-details")).to_contain_text("is 8.2;")
        handle(page, "persistence").press("ArrowRight")
        expect(page.locator(".bl-details")).to_contain_text("is 10.4;")


def test_a_rush_cannot_pass_the_cap(classroom):
    wait_until(lambda: not classroom.kernels())
    with ThreadPoolExecutor(5) as pool:
        replies = list(pool.map(fetch, [classroom.lesson("lecturers.ipynb")] * 5))
    assert sorted(status for status, _ in replies) == [200, 200, 503, 503, 503]
    for status, body in replies:
        if status == 503:
            assert "Every seat is taken" in body
        else:
            config = json.loads(body.partition('type="application/json">')[2].partition("</script>")[0])
            fetch(f"{classroom.url}voila/api/shutdown/{config['kernelId']}", "POST")
    wait_until(lambda: not classroom.kernels())


def test_an_idle_kernel_is_freed_and_its_page_says_so(browser):
    with (
        serving("--idle-minutes", "0.05") as server,
        # On a busy machine those three seconds may be over before the lab is drawn.
        visiting(browser, server.lesson("1_resampling.ipynb"), ready="#asleep") as page,
    ):
        expect(page.locator("#asleep")).to_contain_text("This lab has been closed")
        expect(page.locator("#asleep")).to_be_visible()
        wait_until(lambda: not server.kernels())
        late_report = page.request.post(
            f"{server.url}voila/api/trouble/gone/slow", headers={"Cookie": "_xsrf=a", "X-XSRFToken": "a"}
        )
        assert late_report.status == 204
