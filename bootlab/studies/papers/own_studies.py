"""What bootlab's own studies share: several bands, scored on each sample."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base import Array
from bootlab.inference.interval import Interval
from bootlab.studies.coverage import CoverageStudy, Target
from bootlab.studies.tally import Results, Tally, score


def score_bands(
    study: CoverageStudy, fit: Any, wanted: Mapping[str, tuple[str, Target]], rng: Generator
) -> tuple[Results, dict[str, Interval]]:
    """A trial's results, and the bands by label. Each is `wanted` as a method of the study and a target."""
    sources = {name: (method, source) for name, method, source in study.sources(fit, rng)}
    results: Results = {}
    bands = {}
    for label, (name, target) in wanted.items():
        method, source = sources[name]
        bands[label] = method.interval(source, target)
        results |= score_band(label, bands[label], study.truth_of(target))
    return results, bands


def score_band(label: str, band: Interval, truth: Array) -> Results:
    """Its score, and the share of its responses that it covers."""
    return {label: score(band, truth), (label, "share"): band.contains(truth)[band.width > 1e-12].mean()}


def coverage_figures(tally: Tally, label: str) -> dict[str, float]:
    """A band's coverage over all responses. The mean's error comes from each sample's "share" covered."""
    coverage, shares = tally[label].coverage, tally[label, "share"]
    return {
        "mean": np.nanmean(coverage),
        "std_error": shares.std(ddof=1) / np.sqrt(len(shares)) if len(shares) > 1 else np.nan,
        "impact": np.nanmean(coverage[0]),
        "worst": np.nanmin(coverage),
    }
