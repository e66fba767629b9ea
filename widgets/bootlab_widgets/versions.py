"""Packages that pip installs together although they do not work together."""

import sys
from importlib.metadata import PackageNotFoundError, version

# Each major version of ipywidgets, and that of its half in the browser.
PAIRS = {"7": "1", "8": "3"}


def mismatch() -> str:
    """Why no widget can be drawn and how to mend that, or "" if all is well. Colab brings its own half."""
    try:
        kernel, browser = version("ipywidgets"), version("jupyterlab_widgets")
    except PackageNotFoundError:  # the server, which needs that half, may be in another environment
        return ""
    needed = PAIRS.get(kernel.partition(".")[0])
    if needed in (None, browser.partition(".")[0]) or "google.colab" in sys.modules:
        return ""
    return (
        f"No lab can be drawn, since ipywidgets {kernel} does not work with jupyterlab_widgets {browser}. "
        f'Run pip install "jupyterlab_widgets=={needed}.*" and start Jupyter or bootlab again.'
    )
