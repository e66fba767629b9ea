"""Makes .venv for `run`, `run-tests` and `.ci/run`, on any system, with nothing but Python."""

import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"


def venv_python(windows: bool = os.name == "nt") -> Path:
    return VENV / "Scripts" / "python.exe" if windows else VENV / "bin" / "python"


def prepare(extra: str = "") -> None:
    """Install bootlab with one of its extras, unless that is done already."""
    if not list(venv_python().parent.glob("pip*")):
        python = os.environ.get("PYTHON") or sys.executable
        refusal = "bootlab needs Python 3.11 or later; run this with one, or set PYTHON to one"
        check(python, "-c", f"import sys; sys.exit(sys.version_info < (3, 11) and {refusal!r})")
        check(python, "-m", "venv", VENV)

    installed = VENV / f"installed-{extra or 'plain'}"
    if _changed_since(installed, "pyproject.toml", "widgets/template/*"):
        print("Installing bootlab and its dependencies into .venv...", flush=True)
        target = f"{ROOT}[{extra}]" if extra else ROOT
        options = ["--quiet", "--disable-pip-version-check"]
        if extra == "test" and not sys.dont_write_bytecode:
            options.append("--no-compile")  # most of pip's time; Python compiles the modules that are used
        check(venv_python(), "-m", "pip", "install", *options, "-e", target)
        installed.touch()

    # numba does not notice when a compiled function's callee in another file has changed.
    compiled = VENV / "compiled"
    with_kernels = ("bootlab/_*.py", "bootlab/models/*.py", "bootlab/processes/*.py")
    if compiled.exists() and _changed_since(compiled, *with_kernels):
        for file in ROOT.glob("bootlab/**/*.nb[ci]"):
            file.unlink()
    compiled.touch()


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


def _changed_since(stamp: Path, *patterns: str) -> bool:
    files = [file for pattern in patterns for file in ROOT.glob(pattern)]
    return not stamp.exists() or any(file.stat().st_mtime > stamp.stat().st_mtime for file in files)


if __name__ == "__main__":
    prepare(*sys.argv[1:])
