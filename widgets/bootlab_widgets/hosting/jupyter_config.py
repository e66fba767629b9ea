"""Settings for a Jupyter server that shows the lessons through Voila: `bootlab lab`, Binder, JupyterHub.

Use it as `jupyter lab --config=THIS_FILE`, or copy it to etc/jupyter/jupyter_server_config.py.
"""

from bootlab_widgets.hosting import jupyter_extension, lessons

c = get_config()  # type: ignore[name-defined]  # noqa: F821

c.ServerApp.jpserver_extensions.update({jupyter_extension.__name__: True})
c.VoilaConfiguration.update(lessons.VOILA_SETTINGS)
c.VoilaConfiguration.prelaunch_hook = jupyter_extension.before_launch
c.VoilaConfiguration.page_config_hook = jupyter_extension.without_cdn
c.LabApp.news_url = None
c.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
c.LabApp.extension_manager = "readonly"
