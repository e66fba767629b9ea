from bootlab_widgets.picture.frame import *  # noqa: F403
