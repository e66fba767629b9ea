"""The core's charts on a page, drawn by bqplot, and in files."""

from bootlab.charts.axis import Axis
from bootlab.charts.chart import Chart

__all__ = ["Axis", "Chart"]
