"""The capstone runs the experiment of "Your data"."""

from bootlab_widgets.labs.your_data.experiment import Results, Settings, experiment

__all__ = ["Results", "Settings", "experiment"]
