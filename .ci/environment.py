"""Makes and mends .venv for `run`, `run-tests` and `.ci/run`, on any system, with nothing but Python."""

from __future__ import annotations  # an old Python must get as far as being refused

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
SOURCES = (ROOT, ROOT / "widgets")
COPIED_BY_INSTALLING = ("pyproject.toml", "widgets/template/*", "widgets/bootlab_widgets/course.csv")
QUIET_SECONDS = 5
# Exit codes of PROBE. Any other means that the environment's Python does not even start.
SOUND, INCOMPLETE, OFF_THE_PATH = 0, 10, 11
PROBE = f"""
import importlib.metadata as installed, importlib.util, re, sys
try:
    for need in installed.requires("bootlab"):
        if "extra ==" not in need:
            installed.distribution(re.match(r"[\\w.-]+", need)[0])
except installed.PackageNotFoundError:
    sys.exit({INCOMPLETE})
sys.exit({SOUND} if importlib.util.find_spec("bootlab_widgets") else {OFF_THE_PATH})
"""


def venv_python(windows: bool = os.name == "nt") -> Path:
    return VENV / "Scripts" / "python.exe" if windows else VENV / "bin" / "python"


def prepare(extra: str = "") -> None:
    """Install bootlab with one of its extras, unless that is done already and still works."""
    _point_at_the_source()
    state = _probe()
    if state not in (SOUND, INCOMPLETE, OFF_THE_PATH):
        _create()
    stamp, wanted = VENV / f"installed-{extra or 'plain'}", _digest(*COPIED_BY_INSTALLING)
    if state == INCOMPLETE or not stamp.exists() or stamp.read_text() != wanted:
        stamp.unlink(missing_ok=True)
        _install(extra)
        _point_at_the_source()
        stamp.write_text(wanted)
        state = _probe()
    if state == OFF_THE_PATH:  # Python skips a hidden .pth file, and iCloud hides all that is in .venv
        os.environ["PYTHONPATH"] = os.pathsep.join(map(str, SOURCES))

    # numba does not notice when a compiled function's callee in another file has changed.
    compiled, kernels = VENV / "compiled", _digest("bootlab/_compiled/*.py")
    if compiled.exists() and compiled.read_text() != kernels:
        for file in ROOT.glob("bootlab/**/*.nb[ci]"):
            file.unlink()
    compiled.write_text(kernels)


def check(*command: object) -> None:
    status = subprocess.call([str(part) for part in command])
    if status:
        sys.exit(status)


def become(*arguments: str) -> None:
    """Hand over to the environment's Python."""
    command = [str(venv_python()), *arguments]
    os.environ["PATH"] = f"{venv_python().parent}{os.pathsep}{os.environ.get('PATH', '')}"
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl-C reaches the child too, which decides what it means.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def _probe() -> int:
    try:
        return subprocess.run([venv_python(), "-I", "-c", PROBE], capture_output=True).returncode
    except OSError:
        return -1


def _point_at_the_source() -> None:
    """pip names the source by its full path, which a move spoils, as does an accent on Windows."""
    for file in [
        *VENV.glob("[Ll]ib/site-packages/*bootlab.pth"),
        *VENV.glob("lib/*/site-packages/*bootlab.pth"),
    ]:
        paths = "".join(f"{os.path.relpath(source, file.resolve().parent)}\n" for source in SOURCES).encode()
        if file.read_bytes() != paths:
            file.write_bytes(paths)


def _create() -> None:
    python = os.environ.get("PYTHON") or sys.executable
    if shutil.which(python) is None:
        sys.exit(f"PYTHON is {python!r}, which cannot be run; name a Python 3.11 or later, or unset it")
    refusal = "bootlab needs Python 3.11 or later; run this with one, or set PYTHON to one"
    check(python, "-c", f"import sys; sys.exit(sys.version_info < (3, 11) and {refusal!r})")
    if VENV.exists():
        print("The Python in .venv no longer starts, so .venv is being made anew.", flush=True)
    check(python, "-m", "venv", "--clear", "--without-pip", VENV)


def _install(extra: str) -> None:
    print(
        "Installing bootlab and its dependencies into .venv. The first time, this takes minutes.", flush=True
    )
    if subprocess.run([venv_python(), "-m", "pip", "--version"], capture_output=True).returncode:
        failure = "this Python cannot install pip; on Debian or Ubuntu, run: sudo apt install python3-venv"
        _run_showing_progress([venv_python(), "-m", "ensurepip"], failure)
    # An older version with a wheel beats a newer one that needs a compiler, and LLVM is beyond any laptop.
    options = ["--disable-pip-version-check", "--prefer-binary", "--only-binary=llvmlite,numba"]
    if extra == "test" and not sys.dont_write_bytecode:
        options.append("--no-compile")  # most of pip's time; Python compiles the modules that are used
    failure = (
        "the installation failed, for the reason above. Check the connection and run this again. "
        "If numba has no version for this Python, delete .venv and use an older one, such as 3.12"
    )
    target = f"{ROOT}[{extra}]" if extra else ROOT
    _run_showing_progress([venv_python(), "-m", "pip", "install", *options, "-e", target], failure)


def _run_showing_progress(command: list[object], failure: str) -> None:
    """Run pip, with a line every few seconds on what it is doing. Its own words are shown if it fails."""
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    )
    said: list[str] = []
    reader = threading.Thread(target=said.extend, args=[process.stdout], daemon=True)
    reader.start()
    began = time.monotonic()
    while reader.is_alive():
        reader.join(QUIET_SECONDS)
        if reader.is_alive():
            print(f"  {time.monotonic() - began:3.0f} s  {_stage(said)}", flush=True)
    if process.wait():
        sys.exit(f"{''.join(said[-25:])}\nbootlab: {failure}")


def _stage(said: list[str]) -> str:
    """What pip is doing, from what it has said so far."""
    fetched = [found[1] for line in said if (found := re.match(r"Collecting ([\w.-]+)", line))]
    if any(line.startswith("Installing collected") for line in said):
        return f"unpacking {len(fetched) + 1} packages"
    return f"fetching package {len(fetched)}, {fetched[-1]}" if fetched else "working out what is needed"


def _digest(*patterns: str) -> str:
    files = sorted(file for pattern in patterns for file in ROOT.glob(pattern) if file.is_file())
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


if __name__ == "__main__":
    prepare(*sys.argv[1:])
