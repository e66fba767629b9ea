from bootlab_widgets.shell.settings import *  # noqa: F403
