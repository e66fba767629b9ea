"""Cholesky factors of a stack of matrices, where one bad matrix gives NaN and not an error."""

import math

import numpy as np

from bootlab._base import Array
from bootlab._compiled.compiler import kernel


def cholesky(matrices: Array) -> Array:
    """Lower Cholesky factors of a real or complex stack, NaN where a matrix is not positive definite."""
    factors = np.array(matrices, dtype=np.result_type(matrices, float), order="C")
    _factorise_each(factors.reshape(math.prod(factors.shape[:-2]), *factors.shape[-2:]))
    return factors


@kernel
def _factorise_each(matrices: Array) -> None:
    k = matrices.shape[1]
    for b in range(len(matrices)):
        a = matrices[b]
        for j in range(k):
            whole = a[j, j].real
            for i in range(j, k):
                for earlier in range(j):
                    a[i, j] -= a[i, earlier] * a[j, earlier].conjugate()
            pivot = a[j, j].real
            if not 1e-12 * abs(whole) < pivot < np.inf:
                a.fill(np.nan)
                break
            for i in range(k):
                a[i, j] = a[i, j] / np.sqrt(pivot) if i >= j else 0.0
