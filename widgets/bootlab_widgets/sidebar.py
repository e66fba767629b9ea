"""The column of controls beside a lab's picture."""

from collections.abc import Callable, Collection, Mapping

import ipywidgets as widgets

from bootlab_widgets.settings import Setting


class Sidebar(widgets.VBox):
    """`extras` are widgets of the lab's own, each placed after the setting that it names."""

    def __init__(
        self,
        settings: Mapping[str, Setting],
        controls: Mapping[str, widgets.Widget],
        extras: Mapping[str, widgets.Widget],
        presets: Collection[str],
        jump: Callable[[str], None],
    ) -> None:
        self._controls = {**extras, **controls}
        shown, folded = list[widgets.Widget](), list[widgets.Widget]()
        for name, setting in settings.items():
            place = folded if setting.folded else shown
            place += [source[name] for source in (controls, extras) if name in source]
        self.presets = widgets.Dropdown(options=["Choose…", *presets], description="Jump to a design")
        self.presets.add_class("bl-control").add_class("bl-presets")
        self.presets.observe(lambda change: jump(change.new) if change.new in presets else None, "value")
        self.presets.layout.display = None if presets else "none"
        super().__init__([*shown, self.presets, _folded(folded)])
        self.add_class("bl-side")

    def hide(self, names: Collection[str]) -> None:
        for name, control in self._controls.items():
            control.layout.display = "none" if name in names else None


def _folded(controls: list[widgets.Widget]) -> widgets.VBox:
    """Controls behind a button. An Accordion's header cannot be reached by keyboard."""
    inner = widgets.VBox(controls, layout={"display": "none"})
    toggle = widgets.ToggleButton(description="More settings")
    toggle.observe(lambda change: setattr(inner.layout, "display", None if change.new else "none"), "value")
    return widgets.VBox([toggle, inner]).add_class("bl-more")
