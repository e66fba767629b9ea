"""Shocks by the order of the variables: each moves only itself and later ones on impact."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from bootlab._base import Array
from bootlab._compiled.cholesky import cholesky
from bootlab.errors import InputError
from bootlab.identification.protocol import Identification, ReducedForms, SvarFit
from bootlab.identification.registry import register_identification
from bootlab.models.var import VarFit


@dataclass(frozen=True)
class Cholesky(Identification):
    """B is the lower Cholesky factor of Σ. A fitted VAR is identified so unless it is told otherwise."""

    unit: ClassVar = "own series"
    unit_shock: ClassVar = ""

    def in_words(self, fit: VarFit) -> str:
        if len(fit.names) == 1:
            return "as the residuals themselves"
        return "by the Cholesky factor of the residual covariance, with the series in the order listed"

    def impacts(self, batch: ReducedForms) -> Array:
        return cholesky(batch.sigma)

    def estimate(self, var: VarFit) -> VarFit:
        return var

    def sizes(self, fit: "VarFit | SvarFit", impacts: Array) -> Array:
        return np.diagonal(impacts, axis1=1, axis2=2) / np.diag(fit.impact)


def method_of(fit: object, caller: str = "this") -> Identification:
    """The identification of any fitted VAR."""
    if not isinstance(fit, VarFit | SvarFit):
        raise InputError(f"{caller} takes a fitted VAR; call fit_var on the data first")
    return fit.method if isinstance(fit, SvarFit) else Cholesky()


register_identification("cholesky", "Cholesky order", Cholesky().estimate)
