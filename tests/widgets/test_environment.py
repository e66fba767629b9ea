"""`python run` mends its own environment. A stand-in for pip keeps these tests off the network."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.slow
# It does what an editable install does: records the package, and names the source by its full path.
PIP = """
import os, pathlib, sys, sysconfig, time
if "install" in sys.argv:
    site, source = pathlib.Path(sysconfig.get_path("purelib")), pathlib.Path(sys.argv[-1])
    with (source / "installs").open("a") as record:
        print(*sys.argv[1:-1], file=record)
    print("Collecting numpy>=2.0", flush=True)
    time.sleep(float(os.environ.get("PIP_TAKES", 0)))
    if os.environ.get("PIP_FAILS"):
        sys.exit("ERROR: No matching distribution found for numpy")
    for name, needs in (("bootlab", "Requires-Dist: numpy>=2.0"), ("numpy", "")):
        (site / f"{name}-1.dist-info").mkdir(exist_ok=True)
        (site / f"{name}-1.dist-info" / "METADATA").write_text(f"Name: {name}\\n{needs}\\n")
    (site / "_editable_impl_bootlab.pth").write_text(f"{source}\\n{source / 'widgets'}", "utf-8")
"""


class Checkout:
    def __init__(self, folder):
        self.folder, self.tools = folder / "bootlab", folder / "tools"
        for path, text in {
            self.tools / "pip.py": PIP,
            self.folder / "pyproject.toml": "",
            self.folder / ".ci" / "environment.py": (ROOT / ".ci" / "environment.py").read_text("utf-8"),
            self.folder / "run": (ROOT / "run").read_text("utf-8"),
            self.folder / "widgets" / "bootlab_widgets" / "__init__.py": "",
            self.folder / "widgets" / "bootlab_widgets" / "__main__.py": "print('started')",
        }.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")

    def run(self, **variables):
        env = os.environ | {"PYTHONPATH": str(self.tools)} | variables
        done = subprocess.run([sys.executable, self.folder / "run"], env=env, capture_output=True, text=True)
        return done.stdout + done.stderr

    @property
    def installs(self):
        return (self.folder / "installs").read_text().splitlines()

    def find(self, pattern):
        return next((self.folder / ".venv").rglob(pattern))


@pytest.fixture
def checkout(tmp_path):
    made = Checkout(tmp_path)
    assert made.run().endswith("started\n")
    return made


def test_it_installs_once_and_prefers_wheels(checkout):
    assert checkout.run() == "started\n"
    (options,) = checkout.installs
    assert {"--prefer-binary", "--only-binary=llvmlite,numba"} <= set(options.split())


def test_a_folder_that_was_moved_to_a_name_with_accents_runs_without_installing(checkout):
    checkout.find("*.pth").write_text(f"{checkout.folder}\n{checkout.folder / 'widgets'}")  # as 0.2 left it
    checkout.folder = checkout.folder.rename(checkout.folder.with_name("Économétrie Łódź"))
    assert (checkout.run(), len(checkout.installs)) == ("started\n", 1)
    assert checkout.find("*.pth").read_bytes().isascii()  # Windows reads it in its code page


def test_a_path_file_that_python_skips_is_not_needed(checkout):
    checkout.find("*.pth").unlink()  # which is all that hiding it comes to
    assert (checkout.run(), len(checkout.installs)) == ("started\n", 1)


def test_a_lost_package_is_installed_again(checkout):
    shutil.rmtree(checkout.find("numpy-*"))
    assert checkout.run().endswith("started\n") and len(checkout.installs) == 2


@pytest.mark.skipif(os.name == "nt", reason="there .venv holds a launcher, and no link")
def test_an_environment_whose_python_is_gone_is_made_anew(checkout):
    python = checkout.folder / ".venv" / "bin" / "python"
    python.unlink()
    python.symlink_to(checkout.folder / "uninstalled")
    said = checkout.run()
    assert "made anew" in said and said.endswith("started\n")


def test_an_install_shows_that_it_moves_and_a_failed_one_says_why_and_is_tried_again(tmp_path):
    checkout = Checkout(tmp_path)
    said = checkout.run(PIP_TAKES="11", PIP_FAILS="1")
    assert " s  fetching package 1, numpy" in said
    assert "No matching distribution" in said and "run this again" in said and "Traceback" not in said
    assert checkout.run().endswith("started\n")
    assert "cannot be run" in Checkout(tmp_path / "other").run(PYTHON="no-such-python")
