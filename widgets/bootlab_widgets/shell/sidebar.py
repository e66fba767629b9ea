"""The column of controls beside a lab's picture."""

from collections.abc import Callable, Collection, Mapping
from html import escape
from typing import Any

import ipywidgets as widgets

from bootlab_widgets.shell.settings import Setting


class Sidebar(widgets.VBox):
    """`extras` are widgets of the lab's own, each placed after the setting that it names."""

    def __init__(
        self,
        settings: Mapping[str, Setting],
        controls: Mapping[str, widgets.Widget],
        extras: Mapping[str, widgets.Widget],
        presets: Mapping[str, Mapping[str, Any]],
        jump: Callable[[str], None],
    ) -> None:
        super().__init__()
        self._settings, self._designs = settings, presets
        self._parts = {
            name: [source[name] for source in (controls, extras) if name in source] for name in settings
        }
        self.presets = widgets.Dropdown(options=["Choose…", *presets], description="Jump to a design")
        self.presets.add_class("bl-control").add_class("bl-presets")
        self.presets.observe(lambda change: jump(change.new) if change.new in presets else None, "value")
        self.presets.layout.display = None if presets else "none"
        # An Accordion's header cannot be reached by keyboard, so a button folds the rest away.
        self._folded = widgets.VBox(layout={"display": "none"})
        self._changed = widgets.HTML().add_class("bl-changed")
        self._toggle = widgets.ToggleButton(description="More settings")
        self._toggle.observe(
            lambda change: setattr(self._folded.layout, "display", None if change.new else "none"), "value"
        )
        self._more = widgets.VBox([self._toggle, self._changed, self._folded]).add_class("bl-more")
        self.add_class("bl-side")

    def arrange(self, in_view: Collection[str] | None = None) -> None:
        """Show these settings' controls, and fold the others. By default the settings say which."""
        usual = in_view is None
        if in_view is None:
            in_view = [name for name, setting in self._settings.items() if not setting.folded]
        self._in_view = in_view
        shown = [part for name, parts in self._parts.items() if name in in_view for part in parts]
        folded = [part for name, parts in self._parts.items() if name not in in_view for part in parts]
        self.children = [*shown, self.presets, self._more] if usual else [*shown, self._more]
        self._folded.children = folded if usual else [*folded, self.presets]

    def follow(self, values: Mapping[str, Any], idle: Collection[str]) -> None:
        """Hide the controls that do nothing just now, and mention folded settings that were changed."""
        if any(values[name] != value for name, value in self._designs.get(self.presets.value, {}).items()):
            self.presets.index = 0
        changed = []
        for name, setting in self._settings.items():
            for part in self._parts[name]:
                part.layout.display = "none" if name in idle else None
            out_of_sight = self._parts[name] and name not in self._in_view and name not in idle
            if (
                out_of_sight
                and values[name] != setting.default_value
                and (words := setting.in_words(values[name]))
            ):
                changed.append(words)
        self._changed.value = f"<p>Changed there: {escape('; '.join(changed))}</p>" if changed else ""
