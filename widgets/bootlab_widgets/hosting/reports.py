"""A page that could not draw its lab says so here, and the server logs it."""

from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from tornado import web

from bootlab_widgets.hosting import seats

# A page names one of these and sends no words of its own. The template's arrival.js has the same keys.
CAUSES = {
    "script": "a script did not load",
    "widget": "the browser could not build a widget; do ipywidgets and jupyterlab_widgets match?",
    "slow": "nothing was drawn in time; the server is overloaded, or a proxy blocks websockets",
}


def route(base_url: str) -> tuple[str, Any]:
    return rf"{base_url}voila/api/trouble/([\w-]+)/({'|'.join(CAUSES)})", _Report


class _Report(JupyterHandler):
    write_error = web.RequestHandler.write_error  # Jupyter's error page needs files that Voila lacks

    @web.authenticated
    def post(self, kernel_id: str, cause: str) -> None:
        kernels = self.kernel_manager
        if kernel_id in kernels and (seat := seats.seat_of(kernels.get_kernel(kernel_id))):
            seat.report(f"a browser has not drawn the lab ({CAUSES[cause]})")
        self.set_status(204)
