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
    scores: Array,
) -> float:
    """½ Σ w_t (ln h_t + e_t² / h_t). Fills in the gradient, the Hessian and each date's score.

    The variance is filtered on `driver` and judged on `target`; they differ only in the
    fixed-volatility bootstrap. With mixing = (c, s, c', s', κ), e = c·series + s·other, its
    derivative is c'·series + s'·other and its second derivative is −κ e. `start` holds the presample
    e² and h, then the two derivatives in m that they share. Weights are whole numbers.
    """
    c, s, c_m, s_m, curvature = mixing
    x, h, x_m, x_mm = start
    h_m, h_mm = x_m, x_mm
    h_o = h_a = h_b = h_ob = h_ab = h_bb = h_ma = h_mb = 0.0
    g_m = g_o = g_a = g_b = ratios = logs = 0.0
    mm = mo = ma = mb = oo = oa = ob = aa = ab = bb = 0.0
    # A logarithm costs more than all the rest, so variances are multiplied up, one product a weight.
    products = np.ones(8)
    for t in range(len(driver)):
        if wrt_garch:
            if wrt_mixing:
                h_ma, h_mb = x_m + beta * h_ma, h_m + beta * h_mb
            h_ob, h_ab, h_bb = h_o + beta * h_ob, h_a + beta * h_ab, 2 * h_b + beta * h_bb
            h_o, h_a, h_b = 1 + beta * h_o, x + beta * h_a, h + beta * h_b
        h = omega + alpha * x + beta * h
        e, judged = c * driver[t] + s * other[t], c * target[t] + s * other[t]
        x = e * e
        if weights[t] == 0 and not wrt_mixing:  # a block resample misses a third of the dates
            scores[t, 1] = scores[t, 2] = scores[t, 3] = 0.0
            continue
        w, inverse = weights[t], 1 / h
        ratio = judged * judged * inverse
        ratios += w * ratio
        slot = np.uint64(min(w, 7))
        product = products[slot] * h
        if w < 7 and 1e-150 < product < 1e150:
            products[slot] = product
        else:
            logs += w * np.log(h)
            logs += min(w, 7) * np.log(products[slot])
            products[slot] = 1.0
        slope = 0.5 * inverse * (1 - ratio)  # ∂loss/∂h
        first, second = w * slope, w * inverse * inverse * (ratio - 0.5)
        if wrt_mixing:
            h_m, h_mm = alpha * x_m + beta * h_m, alpha * x_mm + beta * h_mm
            e_m, judged_m = c_m * driver[t] + s_m * other[t], c_m * target[t] + s_m * other[t]
            x_m, x_mm = 2 * e * e_m, 2 * (e_m * e_m - curvature * x)
            direct = judged * judged_m * inverse
            cross = second * h_m - w * direct * inverse
            scores[t, 0] = slope * h_m + direct
            g_m += w * scores[t, 0]
            mm += (cross - w * direct * inverse) * h_m + first * h_mm
            mm += w * (judged_m * judged_m * inverse - curvature * ratio)
            if wrt_garch:
                mo = mo + cross * h_o
                ma = ma + cross * h_a + first * h_ma
                mb = mb + cross * h_b + first * h_mb
        if wrt_garch:
            scores[t, 1], scores[t, 2], scores[t, 3] = slope * h_o, slope * h_a, slope * h_b
            g_o, g_a, g_b = g_o + first * h_o, g_a + first * h_a, g_b + first * h_b
            oo, oa, aa = oo + second * h_o * h_o, oa + second * h_o * h_a, aa + second * h_a * h_a
            ob += second * h_o * h_b + first * h_ob
            ab += second * h_a * h_b + first * h_ab
            bb += second * h_b * h_b + first * h_bb
    for weight in range(1, 7):
        if products[weight] != 1:
            logs += weight * np.log(products[weight])
    gradient[0], gradient[1], gradient[2], gradient[3] = g_m, g_o, g_a, g_b
    entries = (mm, mo, ma, mb, mo, oo, oa, ob, ma, oa, aa, ab, mb, ob, ab, bb)
    for i in range(16):
        hessian[i // 4, i % 4] = entries[i]
    return 0.5 * (logs + ratios)
