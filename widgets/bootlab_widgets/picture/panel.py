"""One chart on a page: a bqplot figure that is built once, and whose traits then follow the chart."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from html import escape
from typing import Any

import bqplot
import ipywidgets as widgets
import numpy as np
import traitlets
from bqplot.interacts import BrushIntervalSelector, PanZoom

from bootlab.plots.axis import Axis
from bootlab.plots.chart import WRITTEN, Chart, Mark
from bootlab.plots.fitting import placed
from bootlab_widgets.picture.courier import Courier
from bootlab_widgets.picture.curves import Curves, stroke_css, thinned, with_holes
from bootlab_widgets.picture.ruler import Ruler

# Long marks get curves of their own: short ones would be padded to their length, and resend them.
LONG_MARK = 260
_TOOLS = {"table": ("▦", "Summary and table"), "enlarge": ("⤢", "Enlarge")}
_ZOOM_TOOLS = {
    "zoom-in": ("+", "Zoom in"),
    "zoom-out": ("−", "Zoom out"),
    "fit": ("Fit", "Undo the zoom"),
    "enlarge": ("Close", "Back to all panels"),
}


class _Texts(bqplot.Label):
    colors: Any = traitlets.List().tag(sync=True)  # as in Curves


class Panel(widgets.Box):
    """`redraw` is called when the reader moves the view, and `brushed` with an action and a range."""

    def __init__(
        self,
        logs: tuple[bool, bool],
        courier: Courier,
        redraw: Callable[[], None],
        brushed: Callable[[str, float, float], object],
    ) -> None:
        self.x, self.y = Ruler("bottom", logs[0], redraw), Ruler("left", logs[1], redraw)
        scales = {"x": self.x.scale, "y": self.y.scale}
        self.layers = Curves(scales), Curves(scales)
        self.texts = _Texts(scales=scales, align="middle", font_weight="normal", apply_clip=False)
        # Ticks and titles hang in a CSS margin, which grows with the type as bqplot's pixels could not.
        self.figure = bqplot.Figure(
            marks=[*self.layers, self.texts],
            axes=[self.x.axis, self.y.axis],
            scale_x=scales["x"],
            scale_y=scales["y"],
            fig_margin=dict.fromkeys(("top", "bottom", "left", "right"), 0),
            padding_y=0,
        )
        self.figure.display_toolbar = False  # an argument would trouble bqplot 0.12, which has none
        self._chrome = widgets.HTML().add_class("bl-chrome")
        super().__init__([self._chrome, self.figure])
        for part in (self._chrome, *self.figure.marks, *self.figure.axes, *scales.values()):
            courier.carries(part)
        self._name = f"bl-{self.model_id}"
        self.add_class("bl-chart").add_class(self._name)
        self.enlarged, self._brushed = False, brushed
        self._written: list[tuple[Any, ...]] = []
        self._interactions: dict[str, widgets.Widget] = {}

    def show(self, chart: Chart, legend: str, place: str, size: tuple[float, float]) -> dict[str, Any]:
        """Draw a fitted chart, and return what the pointer's script needs to know of it.

        `place` is its CSS grid area, and `size` its share of the picture's width and height.
        """
        width, height = (1, 1) if self.enlarged else size
        hint = "" if self.enlarged and chart.brushes else chart.hint  # there a drag pans instead
        x = self.x.show(chart.x, 10 if self.enlarged else 7, 88 * width, hint)
        y = self.y.show(chart.y, _most_ticks(height))
        self.chart = chart = replace(chart, x=x, y=y)
        marks = placed(chart, zoomed=bool(self.x.view or self.y.view))
        marks = [mark for mark in marks if np.isfinite(mark.x + mark.y).any()]
        written = [mark for mark in marks if mark.kind in WRITTEN]
        drawn = with_holes([thinned(mark, x, width) for mark in marks if mark.kind not in WRITTEN])
        layers = [[mark for mark in drawn if _is_long(mark) == long] for long in (True, False)]

        self._chrome.value = self._style(layers, written, place) + self._caption(chart) + legend
        for curves, layer in zip(self.layers, layers):
            curves.show(layer)
        self._write(written)
        self.figure.interaction = self._interaction("zoom" if self.enlarged else chart.brushes)
        return {
            "name": self._name,
            "title": chart.title,
            "figure": self.figure.model_id,
            "x": _described(x),
            "y": _described(y),
            "clicks": chart.clicks,
            "layers": [[_about(mark) for mark in layer] for layer in layers],
            "curves": [curves.model_id for curves in self.layers],
            "arrows": [[m.name, m.x[0], m.y[0]] for m in written if m.kind == "arrow"],
        }

    def enlarge(self, enlarged: bool) -> None:
        self.enlarged, self.x.view, self.y.view = enlarged, None, None
        (self.add_class if enlarged else self.remove_class)("bl-enlarged")

    @property
    def spare_parts(self) -> list[widgets.Widget]:
        return list(self._interactions.values())

    def _write(self, marks: Sequence[Mark]) -> None:
        written = [(mark.text, mark.style.color, mark.x[0], mark.y[0]) for mark in marks]
        if written == self._written:
            return
        self._written = written
        with self.texts.hold_sync():
            self.texts.x, self.texts.y = [mark.x[0] for mark in marks], [mark.y[0] for mark in marks]
            self.texts.text = [mark.text for mark in marks]
            self.texts.colors = [mark.style.color for mark in marks]

    def _style(self, layers: Sequence[Sequence[Mark]], written: Sequence[Mark], place: str) -> str:
        margins = f"--left:{self.y.offset + 1}em;--below:{3 if self.chart.x.title else 1.7}em"
        span = "--across:{};--down:{}".format(*self.chart.span)
        rules = [f".{self._name}{{--place:{place};{span};{margins}}}"]
        for i, layer in enumerate(layers, start=1):
            rules += [
                f".{self._name} g:nth-child({i}) > .curve:nth-child({j}) > .line{{{stroke_css(mark)}}}"
                for j, mark in enumerate(layer, start=1)
            ]
        for j, mark in enumerate(written, start=1):
            if mark.side:
                anchor = "start" if mark.side > 0 else "end"
                beside = f"text-anchor:{anchor}!important;translate:{0.9 * mark.side}em"
                rules.append(f".{self._name} .object_grp:nth-child({j}) > text{{{beside}}}")
        return f"<style>{''.join(rules)}</style>"

    def _caption(self, chart: Chart) -> str:
        title, tools = escape(chart.title), _ZOOM_TOOLS if self.enlarged else _TOOLS
        buttons = "".join(
            f'<button data-action="{action}" data-key="{action}" title="{hint}" aria-label="{hint}: {title}">'
            f"{sign}</button>"
            for action, (sign, hint) in tools.items()
        )
        hint = "<small>Scroll to zoom, drag or Shift+arrows to pan</small>" if self.enlarged else ""
        low = " bl-low" if chart.message_low else ""
        message = f'<p class="bl-message{low}">{escape(chart.message)}</p>' if chart.message else ""
        return (
            f"<figcaption><b>{title}</b>{hint}{buttons}</figcaption>"
            f'<div class="bl-plot" role="img" tabindex="0" data-key="plot" aria-label="{title}">'
            f"{message}</div>"
        )

    def _interaction(self, kind: str) -> widgets.Widget | None:
        if kind == "zoom" and kind not in self._interactions:
            self._interactions[kind] = PanZoom(scales={"x": [self.x.scale], "y": [self.y.scale]})
        elif kind and kind not in self._interactions:
            self._interactions[kind] = brush = BrushIntervalSelector(scale=self.x.scale)
            brush.observe(self._swept, ["brushing", "selected"])
        return self._interactions.get(kind)

    def _swept(self, change: Any) -> None:
        brush = change.owner
        if not brush.brushing and brush.selected is not None and len(brush.selected) == 2:
            low, high = sorted(map(float, brush.selected))
            brush.selected = None  # the lab shades the period that it really takes
            self._brushed(self.chart.brushes, low, high)


def _most_ticks(height: float) -> int:
    if height < 0.35:
        return 3
    return 4 if height < 0.6 else 7


def _is_long(mark: Mark) -> bool:
    points_per_value = 2 if mark.upper is not None or mark.kind == "dots" else 1
    return mark.x.size * points_per_value > LONG_MARK


def _about(mark: Mark) -> list[Any]:
    return [mark.kind, mark.name, mark.across, mark.drags, mark.style.label, float(mark.style.opacity)]


def _described(axis: Axis) -> dict[str, Any]:
    fields = {name: getattr(axis, name) for name in ("title", "log", "percent", "whole", "dated")}
    readings = [[float(value), text] for value, text in (axis.readings or {}).items()]
    return fields | {"low": float(axis.low), "high": float(axis.high), "readings": readings}
