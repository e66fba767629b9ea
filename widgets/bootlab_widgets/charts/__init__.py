"""Charts as plain data, which become a page's SVG, a saved figure or a CSV file."""

from bootlab_widgets.charts.model import Axis, Chart

__all__ = ["Axis", "Chart"]
