"""The Gaussian GARCH(1,1) likelihood with its analytic derivatives.

One recursion serves a GARCH with a mean and a structural shock under rotation, because in both a
single *mixing* parameter m blends two series into the one whose variance is modelled:

    mean:      e_t = y_t − m
    rotation:  e_t = cos(m) a_t + sin(m) b_t

Derivatives are in the order (m, ω, α, β). The loss is minus the log-likelihood, less its constant.
"""

import numpy as np

from bootlab._base import Array
from bootlab._compiled.compiler import kernel

# The rows of `work`, with a column a date: h's derivatives, h itself, and parts of the loss's derivatives.
# Row M ends up as the score of m. The others' scores are SLOPE, which is ∂loss/∂h, times their rows.
N_ROWS = 15
M, O, A, B, MM, MA, MB, OB, AB, BB, H, INVERSE, SLOPE, BEND, CROSS = range(N_ROWS)  # noqa: E741
RUN = 64


@kernel
def garch_loss(
    driver: Array,
    target: Array,
    other: Array,
    weights: Array,
    mixing: tuple[float, float, float, float, float],
    omega: float,
    alpha: float,
    beta: float,
    start: tuple[float, float, float, float],
    wrt_mixing: bool,
    wrt_garch: bool,
    gradient: Array,
    hessian: Array,
    work: Array,
) -> float:
    """½ Σ w_t (ln h_t + e_t² / h_t). Fills in the gradient, the Hessian and, in `work`, each date's score.

    The variance is filtered on `driver` and judged on `target`; they differ only in the
    fixed-volatility bootstrap. With mixing = (c, s, c', s', κ), e = c·series + s·other, its
    derivative is c'·series + s'·other and its second derivative is −κ e. `start` holds the presample
    e² and h, then the two derivatives in m that they share. Weights are whole numbers.
    """
    c, s, c_m, s_m, curvature = mixing
    n = len(driver)
    # Only this loop must go date by date. The later ones are plain sums, which take several dates at once.
    x, h, x_m, x_mm = start
    h_m, h_mm = x_m, x_mm
    h_o = h_a = h_b = h_ob = h_ab = h_bb = h_ma = h_mb = 0.0
    for t in range(n):
        if wrt_garch:
            if wrt_mixing:
                h_ma, h_mb = x_m + beta * h_ma, h_m + beta * h_mb
                work[MA, t], work[MB, t] = h_ma, h_mb
            h_ob, h_ab, h_bb = h_o + beta * h_ob, h_a + beta * h_ab, 2 * h_b + beta * h_bb
            h_o, h_a, h_b = 1 + beta * h_o, x + beta * h_a, h + beta * h_b
            work[O, t], work[A, t], work[B, t] = h_o, h_a, h_b
            work[OB, t], work[AB, t], work[BB, t] = h_ob, h_ab, h_bb
        work[H, t] = h = omega + alpha * x + beta * h
        e = c * driver[t] + s * other[t]
        x = e * e
        if wrt_mixing:
            work[M, t] = h_m = alpha * x_m + beta * h_m
            work[MM, t] = h_mm = alpha * x_mm + beta * h_mm
            e_m = c_m * driver[t] + s_m * other[t]
            x_m, x_mm = 2 * e * e_m, 2 * (e_m * e_m - curvature * x)

    ratios = g_m = g_o = g_a = g_b = 0.0
    mm = mo = ma = mb = oo = oa = ob = aa = ab = bb = 0.0
    for t in range(n):
        judged, inverse = c * target[t] + s * other[t], 1 / work[H, t]
        ratio = judged * judged * inverse
        ratios += weights[t] * ratio
        work[INVERSE, t], work[SLOPE, t] = inverse, 0.5 * inverse * (1 - ratio)
        work[BEND, t] = weights[t] * inverse * inverse * (ratio - 0.5)
    for t in range(n if wrt_mixing else 0):
        w, inverse, slope, h_m = weights[t], work[INVERSE, t], work[SLOPE, t], work[M, t]
        judged, judged_m = c * target[t] + s * other[t], c_m * target[t] + s_m * other[t]
        direct = judged * judged_m * inverse
        work[CROSS, t] = cross = work[BEND, t] * h_m - w * direct * inverse
        work[M, t] = score = slope * h_m + direct
        g_m += w * score
        own = (judged_m * judged_m - curvature * judged * judged) * inverse
        mm += (cross - w * direct * inverse) * h_m + w * (slope * work[MM, t] + own)
    for t in range(n if wrt_mixing and wrt_garch else 0):
        cross, first = work[CROSS, t], weights[t] * work[SLOPE, t]
        mo += cross * work[O, t]
        ma += cross * work[A, t] + first * work[MA, t]
        mb += cross * work[B, t] + first * work[MB, t]
    for t in range(n if wrt_garch else 0):
        h_o, h_a, h_b = work[O, t], work[A, t], work[B, t]
        first, second = weights[t] * work[SLOPE, t], work[BEND, t]
        g_o, g_a, g_b = g_o + first * h_o, g_a + first * h_a, g_b + first * h_b
        oo, oa, aa = oo + second * h_o * h_o, oa + second * h_o * h_a, aa + second * h_a * h_a
        ob += second * h_o * h_b + first * work[OB, t]
        ab += second * h_a * h_b + first * work[AB, t]
        bb += second * h_b * h_b + first * work[BB, t]

    gradient[0], gradient[1], gradient[2], gradient[3] = g_m, g_o, g_a, g_b
    entries = (mm, mo, ma, mb, mo, oo, oa, ob, ma, oa, aa, ab, mb, ob, ab, bb)
    for i in range(16):
        hessian[i // 4, i % 4] = entries[i]
    return 0.5 * (_weighted_logs(work[H], weights) + ratios)


@kernel
def _weighted_logs(values: Array, weights: Array) -> float:
    """Σ w ln v. A logarithm costs more than all the rest, so values are first multiplied up in runs.

    A product takes weights up to 4. Any more, and any run whose product leaves the floats' range, get logs.
    """
    total = 0.0
    for first in range(0, len(values), RUN):
        count, product, heavy = min(RUN, len(values) - first), 1.0, 0
        for i in range(count):
            v, w = values[np.uint64(first + i)], weights[np.uint64(first + i)]
            product *= (v if w > 0 else 1) * (v if w > 1 else 1) * (v if w > 2 else 1) * (v if w > 3 else 1)
            heavy += w > 4
        if 1e-200 < product < 1e200:
            total, taken = total + np.log(product), 4
        else:
            heavy, taken = count, 0
        if heavy:
            for t in range(first, first + count):
                if weights[t] > taken:
                    total += (weights[t] - taken) * np.log(values[t])
    return total
