"""Settings for a Jupyter server that shows the lessons through Voila: `bootlab lab`, Binder, JupyterHub.

Use it as `jupyter lab --config=THIS_FILE`, or copy it to etc/jupyter/jupyter_server_config.py.
"""

from bootlab_widgets.hosting.lessons import EXTENSIONS

c = get_config()  # type: ignore[name-defined]  # noqa: F821

c.VoilaConfiguration.template = "bootlab"
# Reading the token sets the cookie that a closing tab needs in order to shut its kernel down.
c.VoilaConfiguration.prelaunch_hook = lambda request, **_: request.xsrf_token and None
c.VoilaConfiguration.extension_allowlist = EXTENSIONS
# Otherwise Voila asks a CDN for MathJax, and offline shows raw LaTeX.
c.ServerApp.tornado_settings = {"mathjax_url": None, "mathjax_config": None}
c.LabApp.news_url = None
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
c.LabApp.extension_manager = "readonly"
