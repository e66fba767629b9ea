"""Whether a VAR is stable, without its eigenvalues."""

import numpy as np

from bootlab._base import Array
from bootlab._compiled.compiler import kernel
from bootlab._compiled.dots import add_multiple
from bootlab._compiled.recursions import oldest_first

LAST_POWER = 2**23  # in higher ones, rounding could decide


def powers_die_out(coefs: Array) -> tuple[Array, Array]:
    """Which of the (B, p, K, K) slopes are stable, and for which their powers could not tell."""
    return _powers_die_out(oldest_first(coefs))


@kernel
def _powers_die_out(slopes: Array) -> tuple[Array, Array]:
    """Square each companion matrix until it shows its roots. Also says which did not show them.

    A norm below 1 bounds every root, and a trace above the matrix's size needs a root above 1.
    """
    count, k, size = slopes.shape
    first_power = max(2 * size // k, 1)  # twice the lags: from there on, squaring is the cheaper way
    rows = np.empty((first_power * k, size))
    stable, undecided = np.zeros(count, np.bool_), np.zeros(count, np.bool_)
    power, squared = np.empty((size, size)), np.empty((size, size))
    for b in range(count):
        _fill_with_power(power, slopes[b], first_power, rows)
        for _ in range(int(np.log2(LAST_POWER / first_power)) + 1):
            norm = trace = 0.0
            for i in range(size):
                trace += power[i, i]
                for j in range(size):
                    norm += power[i, j] ** 2
            stable[b] = norm < 1
            if stable[b] or not abs(trace) <= size:
                break
            np.dot(power, power, squared)
            power, squared = squared, power
        else:
            undecided[b] = True
    return stable, undecided


@kernel
def _fill_with_power(power: Array, slopes: Array, n: int, rows: Array) -> None:
    """The companion matrix to the power n ≥ p, whose rows give the last p values from the p values n earlier.

    Each of the `rows` is the one K above it, taken one period further.
    """
    k, size = slopes.shape
    flat_slopes, flat_rows = slopes.ravel(), rows.ravel()
    rows.fill(0.0)
    add_multiple(flat_rows, 1.0, flat_slopes, 0, k * size)
    for i in range(k, n * k):
        add_multiple(rows[i, k:], 1.0, flat_rows, (i - k) * size, size - k)
        for j in range(k if size else 0):
            add_multiple(rows[i], rows[i - k, size - k + j], flat_slopes, j * size, size)
    for i in range(size):
        for j in range(size):
            power[i, j] = rows[n * k - size + i, j]
