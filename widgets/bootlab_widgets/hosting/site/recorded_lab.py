"""A lab as a site shows it: the same one, with coarser sliders, and without whatever needs a kernel."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import ipywidgets as widgets

from bootlab.plots.chart import Chart
from bootlab_widgets.picture.frame import Frame
from bootlab_widgets.picture.view import Scene
from bootlab_widgets.shell import page
from bootlab_widgets.shell.lab import Lab
from bootlab_widgets.shell.settings import Setting
from bootlab_widgets.teaching.guide import Guide

_TOOLBAR = (
    '<div class="bl-site-bar"><button data-action="share">Share</button> '
    "<small>This copy plays recorded results. For the whole lab, new samples or your own data, "
    "install bootlab and run <code>bootlab</code>.</small></div>"
)


class _Recorded(Lab):
    _offered_controls: Collection[str] = ()

    def offer(self, names: Collection[str]) -> None:
        """Leave only these controls, and only the handles that move them."""
        self._offered_controls = names
        self._sidebar.children = [self._sidebar.control(name) for name in names]
        self._sidebar.layout.display = None if names else "none"
        self._redraw()

    def _scene(self, frame: Frame) -> Scene:
        """Every line is drawn, since the page can hide one but could not make one."""
        charts = [self._inert(chart) for chart in frame.charts]
        folded = [label for chart in charts for label in chart.folded]
        scene = super()._scene(replace(frame, charts=charts, methods=()))
        self.switched_off = sorted({*scene.hide, *folded} - {*scene.show})
        return replace(scene, hide=(), show=folded)

    def _inert(self, chart: Chart) -> Chart:
        def is_dead(action: str) -> bool:
            return (
                bool(action)
                and action not in self._offered_controls
                and (action in self._settings or not self._offered_controls)
            )

        marks = [replace(mark, drags="") if is_dead(mark.drags) else mark for mark in chart.marks]
        hint = chart.hint if any(mark.drags for mark in marks) else ""
        return replace(chart, marks=marks, clicks="", brushes="", hint=hint)

    def _show(self, frame: Frame, ended: bool) -> None:
        super()._show(replace(frame, cautions=[each._replace(cures={}) for each in frame.cautions]), ended)


def recorded(
    lab: Lab, settings: Mapping[str, Setting], opening: Mapping[str, Any], pages: Mapping[str, str]
) -> Any:
    """`pages` has the address of each notebook that the site holds."""
    kind: Any = type(type(lab).__name__, (_Recorded, type(lab)), dict(settings))
    kind._declared = classmethod(lambda _: dict(settings))
    guide = None
    if lab._guide:
        tour = lab._guide.tour
        onward = [
            each._replace(notebook=pages[each.notebook]) for each in tour.onward if each.notebook in pages
        ]
        guide = Guide(replace(tour, onward=onward, drawing=None), 0, settings)
        guide.card.tour = guide.card.tour | {"isRecorded": True}
    made = kind(guide, **opening)
    made._toolbar.children = [widgets.HTML(_TOOLBAR)]
    made._scripts.modules, made._scripts.entry = page.texts("*.js") | page.texts("site/*.js"), "replay.js"
    return made
