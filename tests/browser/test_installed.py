"""The product as users get it: from a git URL or a wheel, outside the checkout, and as on Binder."""

import os
import re
import shutil
import site
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from elsewhere import run_first_cell
from harness import LESSONS, click, free_port, handle, started, visiting, wait_until

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Binder's scripts need bash")


@pytest.fixture(scope="module")
def image(browser, tmp_path_factory):
    """An environment set up by Binder's postBuild. It borrows our dependencies, but not our bootlab."""
    home = tmp_path_factory.mktemp("home")
    prefix, repository = home / "env", home / "repository"
    shutil.copytree(ROOT, repository, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests", "*.jsonl"))
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", prefix], check=True)
    (next(prefix.glob("lib/*/site-packages")) / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    for shared in ("share/jupyter", "etc/jupyter"):
        shutil.copytree(Path(sys.prefix, shared), prefix / shared, ignore=shutil.ignore_patterns("bootlab"))
    env = os.environ | {
        "HOME": str(home),
        "PATH": f"{prefix}/bin:{os.environ['PATH']}",
        "PYTHONPATH": "",
        "BOOTLAB_PREPARE": "0",  # that takes minutes; tests/elsewhere.py does it
        "PIP_NO_DEPS": "1",
        "PIP_IGNORE_INSTALLED": "1",
    }
    env |= {"PIP_NO_BUILD_ISOLATION": "0", "PIP_NO_INDEX": "1"}  # pip reads this 0 as "do not isolate"
    built = subprocess.run(
        ["bash", "binder/postBuild"], cwd=repository, env=env, capture_output=True, text=True
    )
    assert built.returncode == 0, built.stderr
    assert "Compiling least squares (first start only)" in built.stdout
    return {
        "home": home,
        "prefix": prefix,
        "env": env,
        "start": ["bash", str(repository / "binder" / "start")],
    }


def test_binder_serves_voila_under_a_base_url_with_mathematics(browser, image):
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={free_port()}",
        "--ServerApp.base_url=/user/x/",
        "--IdentityProvider.token=abc",
    ]
    command = [*image["start"], "python", "-m", "jupyterlab", *options]
    with started(command, base="user/x/", env=image["env"], cwd=image["home"] / "repository") as server:
        with visiting(browser, server.lesson("notebooks/index.ipynb?token=abc")) as page:
            page.locator("mjx-container").first.wait_for()
            expect(page.locator(".bl-details")).to_contain_text("is 8.2;")
            handle(page, "persistence").press("ArrowRight")
            expect(page.locator(".bl-details")).to_contain_text("is 10.4;", timeout=30_000)
            click(page, "Share")
            link = page.locator(".bl-share").evaluate("a => a.href")
            assert link.startswith(server.lesson("notebooks/index.ipynb?v=1&"))
            assert "abc" not in link
        wait_until(lambda: not server.kernels())


def test_a_wheel_built_from_a_git_url_serves_and_opens_jupyterlab_without_compiling_again(browser, image):
    home, env, repository = image["home"], image["env"], image["home"] / "repository"
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Snapshot"]):
        subprocess.run(["git", *arguments], cwd=repository, env=env, check=True)
    subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "-q", f"git+file://{repository}", "-w", home],
        env=env,
        check=True,
    )
    # The wheel is the one that postBuild installed, file for file, so its compiled cache can stay.
    shutil.unpack_archive(next(home.glob("bootlab-*.whl")), home / "wheel", "zip")
    installed = next(image["prefix"].glob("lib/*/site-packages"))
    files = [
        path.relative_to(home / "wheel")
        for path in (home / "wheel").glob("bootlab*/**/*.*")
        if "-" not in path.parts[len(home.parts) + 1]
    ]
    assert len(files) > 100
    assert all((home / "wheel" / file).read_bytes() == (installed / file).read_bytes() for file in files)

    bootlab = [*image["start"], str(image["prefix"] / "bin" / "bootlab")]
    with started([*bootlab, "--no-browser", "--port", "0"], env=env) as server, visiting(browser, server.url):
        assert "Compiling" not in server.log.read_text()

    with started(
        [*bootlab, "lab", str(home / "course"), "--no-browser", "--port", free_port()], env=env
    ) as server:
        assert sorted(path.name for path in (home / "course").glob("*.ipynb")) == LESSONS
        settings = home / ".jupyter/lab/user-settings/@jupyterlab/apputils-extension"
        settings.mkdir(parents=True)
        (settings / "themes.jupyterlab-settings").write_text('{"theme": "JupyterLab Dark"}')
        token = wait_until(lambda: re.search(r"token=(\w{20,})", server.log.read_text()))[1]
        with visiting(
            browser, f"{server.url}lab/tree/3_variance.ipynb?token={token}", ready=".jp-CodeCell .cm-line"
        ) as page:
            run_first_cell(page)
            page.locator('[data-state="done"]').wait_for()
            assert (
                page.locator(".bl-plot").first.evaluate("e => getComputedStyle(e).color")
                == "rgb(255, 255, 255)"
            )
            click(page, "Share")
            assert (
                page.locator(".bl-share")
                .evaluate("a => a.href")
                .startswith(server.lesson("3_variance.ipynb?v=1&"))
            )
            if shots := os.environ.get("BOOTLAB_SCREENSHOTS"):
                page.screenshot(path=Path(shots, "jupyterlab-dark.png"))
