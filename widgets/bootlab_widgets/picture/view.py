"""A lab's picture: its sentence, legend and panels, and what the reader does to them."""

import asyncio
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from html import escape
from math import isfinite
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets
import traitlets

from bootlab.plots.chart import WRITTEN, Chart, Mark, grid_places
from bootlab.plots.fitting import fitted
from bootlab_widgets.picture.courier import Courier
from bootlab_widgets.picture.frame import Frame, cautions_html, settled
from bootlab_widgets.picture.legend import legend_html
from bootlab_widgets.picture.panel import Panel
from bootlab_widgets.surroundings import running_loop

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SETTLE_SECONDS, PINNED_OPACITY = 0.7, 0.3
_ARROW_NOTE = (
    '<p class="bl-note">An arrowhead at an edge marks values beyond the axis. Point at it to read them.</p>'
)
_ZOOMS = {"zoom-in": 0.6, "zoom-out": 1 / 0.6}


class Pointer(widgets.Widget):
    """The line to the scripts that follow the pointer and the keys, and what they know of the panels."""

    panels: Any = traitlets.List().tag(sync=True)


@dataclass(frozen=True)
class Scene:
    """A frame as the reader has chosen to see it. `link` names the settings that it shows."""

    frame: Frame
    pinned: Frame | None
    hide: Collection[str]
    show: Collection[str]
    link: str

    def charts(self) -> list[Chart]:
        """Each chart with the marks that are on, over those of its pinned self."""
        behind = {_meaning(chart): chart for chart in self.pinned.charts} if self.pinned else {}
        charts = []
        for chart in self.frame.charts:
            old = behind.get(_meaning(chart)) if chart.pinnable else None
            pinned = [_faint(mark) for mark in self._visible(old) if mark.kind not in WRITTEN] if old else []
            charts.append(replace(chart, marks=[*pinned, *self._visible(chart)]))
        return charts

    def labels(self) -> set[str]:
        return {mark.style.label for chart in self.frame.charts for mark in self._visible(chart)}

    def toggled(self, label: str) -> dict[str, list[str]]:
        """The lists to `hide` and `show` after a click on a legend's entry."""
        was_on = label in self.labels()
        hide, show = ([name for name in names if name != label] for names in (self.hide, self.show))
        folded = any(label in chart.folded for chart in self.frame.charts)
        if was_on != folded:  # otherwise it just goes back to how the lab opens
            (hide if was_on else show).append(label)
        return {"hide": hide, "show": show}

    def figure(self) -> "Figure":
        from bootlab.plots.figure import draw

        frame = self.frame
        caption = " ".join([frame.sentence, *(f"Caution: {caution.text}" for caution in frame.cautions)])
        return draw(self.charts(), frame.columns, row_heights=frame.row_heights, caption=caption)

    def _visible(self, chart: Chart) -> list[Mark]:
        off = {*self.hide, *chart.folded} - {*self.show, ""}
        return [mark for mark in chart.marks if mark.style.label not in off]


def _meaning(chart: Chart) -> tuple[str, ...]:
    return chart.title, chart.x.title, chart.y.title


def _faint(mark: Mark) -> Mark:
    style = replace(mark.style, opacity=PINNED_OPACITY * mark.style.opacity)
    return replace(mark, style=style, name=mark.name and f"{mark.name} (pinned)", drags="")


class Picture(widgets.VBox):
    """Calls `toggled` with a legend's label, and `touched` with a chart's action and two numbers.

    For a click or a drag the numbers are x and y, and for a brush the two ends. `commanded` gets the
    messages of a tour's card, and `cured` a caution's settings.
    `attempt` runs an action and shows any refusal.
    """

    def __init__(
        self,
        toggled: Callable[[str], object],
        touched: Callable[[str, float, float], object],
        commanded: Callable[[dict[str, Any]], object],
        cured: Callable[..., object],
        attempt: Callable[[Callable[[], object]], object],
    ) -> None:
        self._toggled, self._touched, self._commanded, self._cured = toggled, touched, commanded, cured
        self.courier = Courier()
        self.sentence, self.legend, self.footnote = (self.courier.carries(widgets.HTML()) for _ in range(3))
        self.cautions = self.courier.carries(widgets.HTML().add_class("bl-cautions"))
        self.grid = widgets.Box().add_class("bl-charts")
        self.courier.carries(self.grid.layout)  # so that the rows change together with the panels' places
        self.pointer = self.courier.carries(Pointer())
        self.pointer.on_msg(lambda _, message, __: attempt(lambda: self._receive(message)))
        super().__init__([self.sentence, self.legend, self.grid])
        self.add_class("bl-picture")
        self.scene: Scene | None = None
        self.charts: list[Chart] = []
        self._panels: dict[tuple[int, bool, bool], Panel] = {}
        self._pressed, self._holding, self.reduced_motion = False, False, False
        self._settling: asyncio.TimerHandle | None = None

    def show(self, scene: Scene) -> None:
        with self.courier.together():
            self._draw(scene)

    def _draw(self, scene: Scene) -> None:
        frame, labels = scene.frame, scene.labels()
        self.scene, self.charts = scene, fitted(scene.charts(), self.charts, hold=self._holding)
        places = grid_places(self.charts, frame.columns)
        rows = max(row + chart.span[1] for chart, (row, _) in zip(self.charts, places))
        heights = list(frame.row_heights) or [1.0] * rows
        panels = [self._panel(i, chart) for i, chart in enumerate(self.charts)]
        for panel in set(self.grid.children) - set(panels):
            panel.enlarge(False)

        described = []
        for panel, chart, whole, (row, column) in zip(panels, self.charts, frame.charts, places):
            across, down = chart.span
            legend = "" if frame.shared_legend else legend_html([whole], labels)
            # Each row of charts is three of the grid, so that titles, plots and legends line up.
            place = f"{3 * row + 1}/{column + 1}/span {3 * down}/span {across}"
            size = across / frame.columns, sum(heights[row : row + down]) / sum(heights)
            described.append(panel.show(chart, legend, place, size))
        self._lay_out(panels, frame.columns, heights)
        self.pointer.panels = described
        self.cautions.value = cautions_html(frame)
        self.footnote.value = _ARROW_NOTE if any(panel["arrows"] for panel in described) else ""
        self.legend.value = legend_html(frame.charts, labels, frame.methods) if frame.shared_legend else ""
        # The sentence goes last and carries its settings, so that a script can tell the picture is current.
        self.sentence.value = (
            f'<p class="bl-sentence" data-for="{escape(scene.link)}">{escape(settled(frame.sentence))}</p>'
        )

    def show_all_panels(self) -> None:
        for panel in self.grid.children:
            panel.enlarge(False)

    def hold_axes(self, hold: bool) -> None:
        """Keep the limits until the pointer is let go, or the keys have rested."""
        if self._settling:
            self._settling.cancel()
        loop = running_loop()
        self._holding = hold and loop is not None
        self._settling = loop.call_later(SETTLE_SECONDS, self._settle) if hold and loop else None

    def carry(self, source: Chart, target: Chart, blocks: Sequence[Sequence[int]]) -> None:
        """Show blocks of one chart's series flying to another. Each is where from, where to and how long."""
        places = {chart.title: i for i, chart in enumerate(self.charts)}
        if source.title in places and target.title in places:
            ends = {"source": places[source.title], "target": places[target.title]}
            self.pointer.send({"action": "carry", **ends, "blocks": blocks})

    @property
    def spare_parts(self) -> list[Panel]:
        return list(self._panels.values())

    def _settle(self) -> None:
        if self._holding and not self._pressed:
            self.hold_axes(False)
            self._redraw()

    def _redraw(self) -> None:
        if self.scene:
            self.show(self.scene)

    def _panel(self, number: int, chart: Chart) -> Panel:
        key = number, chart.x.log, chart.y.log  # a bqplot scale is linear or logarithmic for good
        if key not in self._panels:
            self._panels[key] = Panel(key[1:], self.courier, self._redraw, self._touched)
        return self._panels[key]

    def _lay_out(self, panels: list[Panel], columns: int, heights: list[float]) -> None:
        self.grid.children = panels
        classes = {f"bl-rows-{rows}": rows == min(len(heights), 3) for rows in (1, 2, 3)}
        classes["bl-few"] = len(panels) <= 2
        classes["bl-one-enlarged"] = any(panel.enlarged for panel in panels)
        with self.grid.hold_sync():
            for name, is_on in classes.items():
                (self.grid.add_class if is_on else self.grid.remove_class)(name)
        with self.grid.layout.hold_sync():
            self.grid.layout.grid_template_columns = f"repeat({columns}, minmax(0, 1fr))"
            self.grid.layout.grid_template_rows = " ".join(
                f"auto minmax(0, {9 * h:g}fr) auto" for h in heights
            )

    def _receive(self, message: dict[str, Any]) -> None:
        action = message["action"]
        if action == "ping":
            if message["missed"]:
                self.courier.resend()
            self.pointer.send({"action": "answer"})
        elif action == "press":
            self._pressed = bool(message["down"])
            self._settle()
        elif action == "toggle":
            self._toggled(str(message["key"]))
        elif action == "cure":
            self._cure(str(message["key"]))
        elif action == "tour":
            self.reduced_motion = bool(message.get("reducedMotion"))
            self._commanded(message)
        elif action == "touch":
            x, y = (float(message[side] if message[side] is not None else "nan") for side in "xy")
            if isfinite(x + y):  # a panel that has no size yet gives no numbers
                self._touched(str(message["what"]), x, y)
        elif message.get("panel") in range(len(self.grid.children)):  # it may have gone since the click
            self._look(self.grid.children[message["panel"]], action, message.get("by", (0, 0)))
            self._redraw()

    def _cure(self, label: str) -> None:
        for caution in self.scene.frame.cautions if self.scene else ():
            if label in caution.cures:  # the caution may have gone since the click
                self._cured(**caution.cures[label])
                return

    def _look(self, panel: Panel, action: str, shifts: Sequence[float]) -> None:
        if action == "enlarge":
            panel.enlarge(not panel.enlarged)
        elif action == "fit":
            panel.x.view = panel.y.view = None
        elif panel.enlarged:
            for ruler, shift in zip((panel.x, panel.y), shifts):
                ruler.move(_ZOOMS.get(action, 1), shift)
