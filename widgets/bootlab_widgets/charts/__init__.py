"""The core's charts on a page, drawn by bqplot, and in files."""

from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart

__all__ = ["Axis", "Chart"]
