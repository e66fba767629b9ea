"""The last release, unpacked from this repository's history, to be measured beside today's code."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

COMMIT = "ff4b37a"


def environment() -> dict[str, str]:
    """Variables under which Python and Voila find the release. It stays unpacked and compiled."""
    folder = Path(tempfile.gettempdir(), f"bootlab-{COMMIT}")
    template = folder / "jupyter" / "voila" / "templates" / "bootlab"
    if not template.exists():
        folder.mkdir(exist_ok=True)
        archive = folder / "source.zip"
        subprocess.run(["git", "archive", "-o", archive, COMMIT], cwd=Path(__file__).parents[2], check=True)
        shutil.unpack_archive(archive, folder)
        shutil.copytree(folder / "widgets" / "template", template)
    paths = os.pathsep.join([str(folder), str(folder / "widgets")])
    return os.environ | {"PYTHONPATH": paths, "JUPYTER_PATH": str(folder / "jupyter")}
