"""Compile the core's recursions into numba's cache, so that no visitor waits for them.

Run as `python -m bootlab_widgets.hosting.warm_up`. It prints only when something is really compiled.
"""

import subprocess
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

GROUPS = ("var", "garch")


@contextmanager
def in_background() -> Iterator[None]:
    """Compile the groups side by side while the caller gets on, and wait for them at the end."""
    workers = [subprocess.Popen([sys.executable, "-m", __name__, group]) for group in GROUPS]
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
            "the rotation search": lambda: bl.identify_garch(bl.fit_var(noise)),
        }
    return {
        "the simulators": lambda: bl.designs.bjt().simulate(10),
        "least squares": lambda: bl.bootstrap(bl.fit_var(noise), bl.Wild(), n_resamples=4),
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
