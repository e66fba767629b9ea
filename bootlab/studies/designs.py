"""The simulation designs of the five papers, one for instruments and one for projections."""

from collections.abc import Sequence

import numpy as np

from bootlab import _checks
from bootlab.processes.innovations import Innovations, Normal, SkewedChi2
from bootlab.processes.linear import EchoProcess, VarProcess, VmaProcess
from bootlab.processes.volatility import Garch, Volatility

__all__ = [
    "BJT_CASES",
    "LS_CASES",
    "bjt",
    "ci",
    "echo",
    "instrumented",
    "jk",
    "ls_bivariate",
    "ls_trivariate",
]

BJT_CASES = {
    "G0": Garch(0.00, 0.00),
    "G1": Garch(0.05, 0.94),
    "G2": Garch(0.05, 0.90),
    "G3": Garch(0.50, 0.00),
    "G4": Garch(0.30, 0.60),
    "G5": Garch(0.20, 0.75),
}
LS_CASES = {
    "benchmark": (Garch(0.10, 0.85), Garch(0.05, 0.92)),
    "one_weak": (Garch(), Garch(0.30, 0.50)),
    "one_persistent": (Garch(), Garch(0.92, 0.05)),
    "two_brief": (Garch(0.45, 0.10), Garch(0.55, 0.05)),
    "skewed": (Garch(0.10, 0.85, innovations=SkewedChi2()), Garch(0.05, 0.92, innovations=SkewedChi2())),
}


def bjt(volatility: str | Volatility = "G1", *, correlation: float = 0.5) -> VarProcess:
    """Brüggemann, Jentsch and Trenkler's bivariate VAR(2), with a case G0 to G5 or any volatility."""
    if isinstance(volatility, str):
        _checks.choice(volatility, "the case", BJT_CASES)
        volatility = BJT_CASES[volatility]
    impact: list[list[float]] = [
        [1, 0],
        [correlation, np.sqrt(1 - _checks.number(correlation, "correlation", -0.999, 0.999) ** 2)],
    ]
    return VarProcess(
        [[[0.4, 0.6], [-0.1, 1.2]], [[-0.2, 0], [-0.2, -0.1]]], impact=impact, volatility=volatility
    )


def ci(innovations: Innovations | None = None) -> Garch:
    """Corradi and Iglesias' GARCH(1,1)."""
    return Garch(0.1, 0.8, omega=0.8, innovations=innovations or Normal())


def ls_bivariate(volatility: str | Sequence[Volatility] = "benchmark", *, slope: float = 0.9) -> VarProcess:
    """Lütkepohl and Schlaak's bivariate VAR(1). They use slopes 0.9 and 0.5, and `order=(1, 0)`."""
    if isinstance(volatility, str):
        _checks.choice(volatility, "the case", LS_CASES)
        volatility = LS_CASES[volatility]
    return VarProcess([[[slope, 0], [0.5, 0.5]]], impact=[[1, 0], [-1, 10]], volatility=volatility)


def ls_trivariate(*, swap_garch: bool = False) -> VarProcess:
    """Their three-variable VAR(6) as printed, less its constant. They use `order=(0, 1, 2)`.

    `swap_garch` exchanges the first two shocks' GARCH parameters, which is how the estimates from
    their empirical example come out.
    """
    first, second = Garch(0.063, 0.905), Garch(0.211, 0.757)
    coefs = [
        [[0.667, 0.119, 1.390], [-0.160, 1.281, 5.590], [0, 0.005, -0.149]],
        [[0.262, 0.038, -3.015], [-0.024, -0.197, 0.026], [0.002, -0.011, 0.107]],
        [[-0.022, -0.274, 1.202], [-0.063, 0.036, 4.550], [0, 0.006, 0.172]],
        [[0.180, 0.078, -1.894], [0.026, -0.124, 3.013], [-0.002, -0.005, 0.004]],
        [[-0.199, 0.031, -0.071], [0.053, 0.065, -0.132], [0.001, 0.005, 0.118]],
        [[0.049, 0.024, 1.891], [-0.020, -0.077, -0.489], [0, -0.001, 0.147]],
    ]
    return VarProcess(
        coefs,
        impact=[[0.208, 0.020, 0.020], [0.003, 0.119, 0], [0, 0, 0.004]],
        volatility=[*((second, first) if swap_garch else (first, second)), Garch(0.302, 0.136)],
    )


def jk(kind: str = "vma", *, volatility: Volatility | None = None) -> VarProcess | VmaProcess:
    """Jentsch and Kreiss's bivariate "vma" or "var" of order one."""
    _checks.choice(kind, "kind", ("vma", "var"))
    build = VmaProcess if kind == "vma" else VarProcess
    return build(
        [[[0.5, 0.9], [0, 0.5]]], impact=np.linalg.cholesky([[1, 0.2], [0.2, 1]]), volatility=volatility
    )


def instrumented(volatility: Volatility | None = None) -> VarProcess:
    """A bivariate VAR(1) whose shocks both move both variables on impact, so that no ordering finds them."""
    return VarProcess([[[0.2, 0], [0.5, 0.5]]], impact=[[1, -0.5], [0.5, 1]], volatility=volatility)


def echo(
    root: float, echo: float = 0.0, volatility: Volatility | None = None, *, delay: int = 6
) -> VarProcess:
    """y_t = root · y_{t-1} + e_t + echo · e_{t-delay}. Studies fit it with one lag, which misses the echo."""
    return EchoProcess([_checks.number(root, "root", -1, 1)], echo, delay, volatility)
