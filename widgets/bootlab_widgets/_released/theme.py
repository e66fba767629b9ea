from bootlab.plots.style import *  # noqa: F403
from bootlab.schemes.registry import scheme_style  # noqa: F401
