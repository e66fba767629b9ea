"""Measure bootlab beside its peers: python benchmarks/run.py [SECTION ...]

Needs `pip install -e ".[bench]"`, Chromium, gretl, and an otherwise idle machine.
"""

import importlib
import os
import platform
import sys
from pathlib import Path

CORE = ("peers", "research", "forecasts", "profiles", "scaling", "reading", "studies")
WITH_A_SERVER = ("startup", "pages", "simulations", "classroom", "tours", "sixty", "room", "website")
SECTIONS = (*CORE, *WITH_A_SERVER)


def main() -> None:
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"))
    os.environ.update(BOOTLAB_STORE="off", BOOTLAB_PREPARE="0")  # sections that want a store make their own
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    sections = sys.argv[1:] or SECTIONS
    if unknown := set(sections) - set(SECTIONS):
        sys.exit(f"there is no section {min(unknown)!r}; choose from {', '.join(SECTIONS)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for section in sections:
        print(f"\n{section}\n\n| Work | Measured | Target | |\n| --- | --- | --- | --- |")
        for row in importlib.import_module(f"sections.{section}").measure():
            print(row, flush=True)


if __name__ == "__main__":
    main()
