"""Closed forms: GARCH moments, limiting covariances and coverage, Edgeworth terms."""

from bootlab.theory.edgeworth import Edgeworth, required_moments
from bootlab.theory.garch_moments import (
    block_variance,
    bootstrap_variances,
    fourth_moment,
    fourth_moment_margin,
    highest_moment,
    pairwise_variance,
    squares_autocovariance,
    true_variance,
    wild_variance,
)
from bootlab.theory.irf_limits import asymptotic_coverage, irf_variances, limiting_covariances

__all__ = [
    "Edgeworth",
    "asymptotic_coverage",
    "block_variance",
    "bootstrap_variances",
    "fourth_moment",
    "fourth_moment_margin",
    "highest_moment",
    "irf_variances",
    "limiting_covariances",
    "pairwise_variance",
    "required_moments",
    "squares_autocovariance",
    "true_variance",
    "wild_variance",
]
