"""Compile the core's recursions into numba's cache, so that no visitor waits for them.

Run as `python -m bootlab_widgets.hosting.warm_up`. It prints only when something is really compiled.
"""

import os
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

GROUPS = ("var", "garch")


def is_compiled() -> bool:
    """Whether each file with kernels has a cache that is newer than itself. Nothing is imported to tell.

    A wrong yes costs only time, since a kernel also compiles on its first use.
    """
    spec, elsewhere = find_spec("bootlab"), os.environ.get("NUMBA_CACHE_DIR")
    core = Path(spec.origin if spec and spec.origin else "").parent
    ending = f".py{sys.version_info.major}{sys.version_info.minor}.nbi"
    indexes = sorted(Path(elsewhere or core).rglob(f"*{ending}"), key=os.path.getmtime)
    newest = {index.name.partition(".")[0]: index.stat().st_mtime for index in indexes}
    sources = [source for source in core.rglob("*.py") if b"\n@kernel" in source.read_bytes()]
    return all(newest.get(source.stem, 0) >= source.stat().st_mtime for source in sources)


@contextmanager
def in_background() -> Iterator[None]:
    """Compile the groups side by side while the caller gets on, and wait for them at the end."""
    groups = () if is_compiled() else GROUPS
    workers = [subprocess.Popen([sys.executable, "-m", __name__, group]) for group in groups]
    try:
        yield
        if any([worker.wait() for worker in workers]):  # noqa: C419
            raise SystemExit("bootlab: the numerical core could not be compiled; see the error above")
    finally:
        for worker in workers:
            worker.kill()


def _steps(group: str) -> dict[str, Callable[[], object]]:
    import numpy as np

    import bootlab as bl

    noise = np.random.default_rng(0).standard_normal((200, 2))
    if group == "garch":
        return {
            "the GARCH likelihood": lambda: bl.fit_garch(noise[:, 0]),
            "the GARCH filter": lambda: bl.forecast(bl.fit_garch(noise[:, 0]), n_resamples=4),
            "the rotation search": lambda: bl.identify_garch(bl.fit_var(noise)),
            "the spectral factors": lambda: bl.resample(noise, bl.Hybrid(), n_resamples=1),
        }
    return {
        "the simulators": lambda: bl.designs.bjt().simulate(10),
        "least squares": lambda: bl.bootstrap(bl.fit_var(noise), bl.Pairwise(), n_resamples=4),
        "the responses": lambda: bl.delta_method(bl.fit_var(noise, 12)).irf(1),
        "the residuals": lambda: bl.bootstrap(
            bl.identify_proxy(bl.fit_var(noise), noise[:, 0]), bl.IID(), n_resamples=4
        ),
        "the Markov chain": lambda: bl.resample(noise, bl.Markov(), n_resamples=1),
    }


def warm_up(group: str) -> None:
    from numba.core import event

    class Announce(event.Listener):
        def __init__(self, what: str) -> None:
            self.what = what

        def on_start(self, _: Any) -> None:
            if self.what:
                print(f"Compiling {self.what} (first start only)...", flush=True)
            self.what = ""

        def on_end(self, _: Any) -> None:
            pass

    for what, step in _steps(group).items():
        with (
            warnings.catch_warnings(action="ignore"),
            event.install_listener("numba:compile", Announce(what)),
        ):
            step()


if __name__ == "__main__":
    for name in sys.argv[1:] or GROUPS:
        warm_up(name)
