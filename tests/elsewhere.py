"""Open a lab and move a slider where students do: python tests/elsewhere.py [CASE ...]

Builds each environment in a temporary folder, which is kept for the next run. Needs Debian's chromium,
nginx-light, openssl, firefox-esr and npm, and the package registries. Every server listens on loopback.
"""

import contextlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
import zlib
from pathlib import Path

from playwright.sync_api import expect

from harness import (
    BOOTLAB,
    FIRST_FIGURE,
    PATIENCE,
    PHONE,
    WITH_LABS,
    chromium,
    click,
    free_port,
    handle,
    hosting,
    leave,
    serving,
    started,
    teaching,
    visiting,
    wait_done,
    wait_until,
    without_root_powers,
)

ROOT = Path(__file__).parents[1]
BUILDS = Path(tempfile.gettempdir(), "bootlab-environments")
NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
COLAB = (
    "bqplot==0.12.47 ipykernel==6.17.1 ipython==7.34.0 ipywidgets==7.7.1 jupyter_client==7.4.9 "
    "jupyter_server==2.20.0 notebook==6.5.7 traitlets==5.7.1 tornado==6.5.7 numpy==2.1.3 scipy==1.16.3 "
    "pandas==2.2.3 numba==0.61.2 statsmodels==0.14.6 matplotlib==3.10.0"
)
BINDER = (
    "notebook==7.4.7 jupyterlab==4.4.9 jupyter_server==2.17.0 ipykernel==7.0.1 ipywidgets==8.1.7 "
    "jupyterhub==5.4.0 configurable-http-proxy"
)
PROXY = """
daemon off; master_process off; pid {folder}/pid; error_log stderr; events {{}}
http {{
  access_log off;
  client_body_temp_path {folder}; proxy_temp_path {folder};
  fastcgi_temp_path {folder}; uwsgi_temp_path {folder}; scgi_temp_path {folder};
  server {{
    listen 127.0.0.1:{port} ssl;
    ssl_certificate {folder}/certificate.pem; ssl_certificate_key {folder}/key.pem;
    {location}
  }}
}}"""
OPEN_THE_AUDIT = """
from bootlab_widgets import YourDataLab
print(YourDataLab(audited=True).finish()._runner.run.stream.source)"""
FIREFOX = """
const puppeteer = await import("puppeteer-core");
const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.argv[1] });
try {
  const page = await browser.newPage();
  await page.setViewport({ width: 1366, height: 768 });
  await page.goto(process.argv[2]);
  await page.waitForSelector(process.argv[3]);
  await page.focus(".bl-set-persistence .noUi-handle");
  await page.keyboard.press("ArrowRight");
  await page.waitForSelector('.bl-sentence[data-for*="persistence=0.96"]');
  const plot = await (await page.$$(".bl-plot"))[0].boundingBox();
  await page.mouse.move(plot.x + plot.width / 2, plot.y + plot.height / 2);
  await page.waitForSelector(".bl-tip", { visible: true });
  await page.screenshot({ path: "firefox.png" });
  for (const tour of process.argv.slice(4)) {
    await page.goto(tour);
    await page.waitForSelector(process.argv[3]);
    while (!(await page.$(".bl-onward"))) {
      await page.keyboard.press("PageDown");
      await page.waitForSelector(".bl-explanation");
      await page.keyboard.press("PageDown");
    }
    await page.screenshot({ path: "firefox-site.png" });
  }
} finally {
  await browser.close();
}"""
DECK = """<!doctype html>
<link rel="stylesheet" href="node_modules/reveal.js/dist/reveal.css">
<div class="reveal"><div class="slides"><section>A talk</section>%s</div></div>
<script src="node_modules/reveal.js/dist/reveal.js"></script>
<script>Reveal.initialize({ width: 1280, height: 720 })</script>"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def built(name, packages):
    """The variables of a virtual environment that has these packages, and a home with the lessons in it."""
    prefix, home = BUILDS / name, BUILDS / f"{name}-home"
    env = os.environ | {"PATH": f"{prefix}/bin{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": ""}
    if not (prefix / "built").exists():
        run(sys.executable, "-m", "venv", "--clear", prefix)
        run("pip", "install", *packages.split(), env=env)
        (prefix / "built").touch()
    shutil.rmtree(home, ignore_errors=True)
    shutil.copytree(ROOT / "notebooks", home / "notebooks")
    return env, home


def versions(env):
    listed = json.loads(run("pip", "list", "--format=json", env=env))
    return {f"{each['name'].lower().replace('-', '_')}=={each['version']}" for each in listed}


def move_slider(page, slider=None):
    """One step of persistence by the keyboard, which must reach both the sentence and the picture."""
    page.locator(FIRST_FIGURE).first.wait_for(state="attached", timeout=3000 * PATIENCE)
    curve = page.locator(".curve .line").first
    before = curve.get_attribute("d")
    (slider or handle(page, "persistence")).press("ArrowRight")
    page.locator('.bl-sentence[data-for*="persistence=0.96"]').wait_for()
    expect(curve).not_to_have_attribute("d", before)


def jupyter(application, env, home):
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={free_port()}"]
    return started([*application, *options], env=env | {"HOME": str(home), "JUPYTER_TOKEN": "abc"}, cwd=home)


def run_first_cell(page):
    """A page that is still connecting to its kernel ignores the keys, so press until the cell is taken."""

    def taken():
        page.locator(".jp-CodeCell .cm-line").first.click()
        page.keyboard.press("Control+Enter")
        page.wait_for_timeout(2000)
        return page.locator(".jp-CodeCell .jp-InputPrompt").first.inner_text().strip("[]: ")

    # Or it answers them with a dialog, which would block the next try.
    page.add_locator_handler(page.locator(".jp-Dialog"), lambda dialog: dialog.press("Escape"))
    page.locator('.jp-Notebook-ExecutionIndicator[data-status="idle"]').wait_for()
    wait_until(taken)


def in_notebook_7(browser, server):
    url = f"{server.url}notebooks/notebooks/index.ipynb?token=abc"
    with visiting(browser, url, ready=".jp-CodeCell .cm-line") as page:
        run_first_cell(page)
        move_slider(page)


def colab(browser):
    """Colab's package versions, under Notebook 6."""
    env, home = built("colab", COLAB)
    run("pip", "install", ROOT, env=env)
    assert set(COLAB.split()) - versions(env) == set()
    run("python", "-m", "bootlab_widgets.hosting.warm_up", env=env, cwd=home)
    with jupyter(["jupyter-notebook"], env, home) as server:
        url = f"{server.url}notebooks/notebooks/index.ipynb?token=abc"
        with visiting(browser, url, ready=".kernel_idle_icon") as page:
            page.locator(".code_cell .CodeMirror").first.click()
            page.keyboard.press("Control+Enter")
            move_slider(page, page.locator(".bl-set-persistence .ui-slider-handle"))
            page.locator(".bl-lab").screenshot(path=BUILDS / "colab.png")


def floors(browser):
    """The oldest version of each dependency that pyproject.toml admits."""
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    pins = [need.partition(",")[0].replace(">=", "==") for need in needs]
    env, home = built(f"floors-{zlib.crc32(str(pins).encode()):x}", " ".join(pins))
    # pip pairs the oldest ipywidgets with a browser half that cannot draw it. bootlab must say what to do.
    run("pip", "install", "--upgrade", ROOT, "jupyterlab_widgets", env=env)
    assert (
        run("pip", "install", "--dry-run", "--quiet", "--report=-", *pins, env=env).count('"download_info"')
        == 0
    )
    refusal = subprocess.run(["bootlab", "--no-browser"], env=env, cwd=home, capture_output=True, text=True)
    run(*shlex.split(re.search(r'pip install "[^"]*"', refusal.stderr)[0]), env=env)
    with started(["bootlab", "--no-browser", "--port", "0"], env=env) as server:
        for lesson in WITH_LABS:
            with visiting(browser, server.lab(lesson)) as page:
                wait_done(page)
                assert page.locator(".bl-alert:visible").count() == 0, lesson
        with visiting(browser, server.url) as page:
            move_slider(page, page.locator(".bl-set-persistence .ui-slider-handle"))
            click(page, "Save")
            page.get_by_role("link", name="front-page.pdf").wait_for()
            page.screenshot(path=BUILDS / "floors.png")
        assert "bootlab:" not in server.log.read_text()
    workbook = ROOT / "tests" / "fixtures" / "shapes" / "year_by_month.xlsx"
    assert "monthly" in run("bootlab", "read", workbook, env=env, cwd=home)


def binder_image():
    env, home = built("binder", BINDER)
    run("chmod", "-R", "u+w", BUILDS / "binder")
    env |= {"BOOTLAB_STORE": str(home / ".cache" / "bootlab"), "BOOTLAB_PREPARE": "1"}
    run("bash", "binder/postBuild", env=env, cwd=ROOT)
    return env, home


def binder(browser):
    """Binder's package versions and our postBuild, under Notebook 7 and Voila."""
    env, home = binder_image()
    with jupyter(["bash", ROOT / "binder" / "start", "jupyter-notebook"], env, home) as server:
        in_notebook_7(browser, server)
        with visiting(browser, server.lesson("notebooks/index.ipynb?token=abc")) as page:
            move_slider(page)


def hub(browser):
    """A JupyterHub whose users cannot write to the installation."""
    env, home = binder_image()
    run("chmod", "-R", "a-w", BUILDS / "binder")
    port = free_port()
    settings = {
        "JupyterHub": {
            "bind_url": f"http://127.0.0.1:{port}",
            "hub_bind_url": f"http://127.0.0.1:{free_port()}",
            "authenticator_class": "dummy",
            "spawner_class": "simple",
        },
        "ConfigurableHTTPProxy": {"api_url": f"http://127.0.0.1:{free_port()}"},
        "Authenticator": {"allow_all": True},
        "SimpleLocalProcessSpawner": {"home_dir_template": str(home)},
        "Spawner": {
            "default_url": "/voila/render/notebooks/index.ipynb",
            "args": ["--allow-root"],
            "env_keep": ["PATH", "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "OPENBLAS_NUM_THREADS"],
            "environment": {"BOOTLAB_IDLE_MINUTES": "0.25"},
        },
    }
    (home / "hub.json").write_text(json.dumps(settings))
    command = without_root_powers(["bash", ROOT / "binder" / "start", "jupyterhub", "-f", "hub.json"])
    with started(command, port, env=env, cwd=home) as server:
        wait_until(lambda: "JupyterHub is now running" in server.log.read_text())
        with visiting(browser, server.url, ready="#username_input") as page:
            polls = []
            page.on("response", lambda reply: "no_track_activity" in reply.url and polls.append(reply.status))
            page.fill("#username_input", "student")
            page.click("#login_submit", timeout=3000 * PATIENCE)
            move_slider(page)
            wait_until(lambda: page.wait_for_timeout(100) or len(polls) >= 2)
            assert set(polls) == {200}
            lesson = page.url
            leave(page)
            wait_until(lambda: not server.kernels(), 10)

            page.goto(lesson)
            page.locator(FIRST_FIGURE).first.wait_for(state="attached", timeout=3000 * PATIENCE)
            page.route("**/api/shutdown/*", lambda request: request.abort())  # as when a laptop's lid closes
            page.context.set_offline(True)
            wait_until(lambda: not server.kernels(), 90)
    installed = {file.read_bytes() for file in (BUILDS / "binder").glob("lib/*/*/bootlab/**/*.nb[ci]")}
    own = {file.read_bytes() for file in home.glob(".cache/numba/**/*.nb[ci]")}
    assert own and own <= installed, "the student had to compile"
    student = without_root_powers(["bash", ROOT / "binder" / "start", "python", "-c", OPEN_THE_AUDIT])
    assert run(*student, env=env, cwd=home) == "store\n", "the student had to simulate"


@contextlib.contextmanager
def behind_nginx(serve=serving):
    """The classroom server behind TLS and a base path, with the very lines that the manual gives."""
    port, inner = free_port(), free_port()
    url = f"https://labs.test:{port}/bootlab/"
    location = (ROOT / "docs" / "hosting.md").read_text().partition("```nginx")[2].partition("```")[0]
    with tempfile.TemporaryDirectory() as folder:
        key = ["-newkey", "rsa:2048", "-nodes", "-keyout", "key.pem", "-subj", "/CN=labs.test"]
        run("openssl", "req", "-x509", *key, "-out", "certificate.pem", cwd=folder)
        config = Path(folder, "nginx.conf")
        config.write_text(PROXY.format(folder=folder, port=port, location=location.replace("8866", inner)))
        with (
            serve("--port", inner, "--token", "abc", "--public-url", url) as server,
            started([NGINX, "-e", "stderr", "-c", config], port),
        ):
            yield url, server


def nginx(browser):
    """Debian's nginx with TLS, in front of the classroom server."""
    with behind_nginx() as (url, server):
        assert f"running at {url}?token=abc" in server.log.read_text()
        with visiting(browser, url, ready="input[type=password]", ignore_https_errors=True) as page:
            page.locator("#password_input").fill("abc")
            page.keyboard.press("Enter")
            move_slider(page)
            click(page, "Share")
            assert (
                page.locator(".bl-share")
                .evaluate("a => a.href")
                .startswith(f"{url}voila/render/index.ipynb?v=1")
            )
            leave(page)
            wait_until(lambda: not server.kernels())


def lecture(browser):
    """The same proxy in front of `bootlab teach`, with a phone that votes."""
    with (
        behind_nginx(teaching) as (url, server),
        visiting(browser, server.room, PHONE, "#result p", ignore_https_errors=True) as phone,
        visiting(browser, server.lectern, ignore_https_errors=True) as screen,
    ):
        assert server.room.startswith(f"{url}join/")
        screen.goto(f"{url}voila/render/0_basics.ipynb")
        phone.locator(".bl-choice").last.click()
        expect(screen.locator(".bl-room")).to_contain_text("1 of 1 have answered")


def exported():
    """A folder with a quick export of the front page and Basics."""
    run(*BOOTLAB, "export", BUILDS / "site", "front_page", "basics", "--quick")
    return BUILDS / "site"


def slides(browser):
    """A reveal.js deck with the manual's slide in it, on another origin than the site."""
    run("npm", "install", "--prefix", BUILDS, "reveal.js@5")
    slide = (ROOT / "docs" / "website.md").read_text().partition("```html")[2].partition("```")[0]
    with hosting(exported()) as site, hosting(BUILDS) as deck:
        (BUILDS / "index.html").write_text(DECK % slide.replace("https://example.edu/course/", site.url))
        with visiting(browser, deck.url, ready=".reveal.ready") as page:
            page.keyboard.press("ArrowRight")
            step = page.frame_locator("iframe")
            expect(step.locator(".bl-reading")).to_contain_text("0.4")
            handle(step, "beta").press("End")
            expect(step.locator(".bl-reading")).not_to_contain_text("0.4")
            page.screenshot(path=BUILDS / "slides.png")


def firefox(_):
    """Debian's Firefox, which Playwright cannot drive but Puppeteer can: a lab, and an exported tour."""
    BUILDS.mkdir(exist_ok=True)
    run("npm", "install", "--prefix", BUILDS, "puppeteer-core")
    with serving() as server, hosting(BUILDS) as host:
        tours = [(exported() / "0_basics.html").as_uri(), f"{host.url}site/0_basics.html"]
        arguments = [shutil.which("firefox-esr"), server.url, FIRST_FIGURE, *tours]
        run("node", "--input-type=module", "-e", FIREFOX, *arguments, cwd=BUILDS)


CASES = {case.__name__: case for case in (floors, colab, binder, hub, nginx, lecture, slides, firefox)}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(CASES):
        sys.exit(f"there is no case {min(unknown)!r}; choose from {', '.join(CASES)}")
    os.environ.update(BOOTLAB_STORE=str(BUILDS / "store"), BOOTLAB_PREPARE="0")
    expect.set_options(timeout=1000 * PATIENCE)
    with chromium() as launched:
        for name in sys.argv[1:] or CASES:
            began = time.monotonic()
            CASES[name](launched)
            print(f"passed in {time.monotonic() - began:.0f} s: {CASES[name].__doc__}", flush=True)
