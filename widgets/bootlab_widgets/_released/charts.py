from bootlab.plots.axis import Axis  # noqa: F401
from bootlab.plots.chart import Chart  # noqa: F401
