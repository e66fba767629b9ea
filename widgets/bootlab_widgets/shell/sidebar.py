"""The column of controls beside a lab's picture."""

from collections.abc import Callable, Collection, Mapping
from html import escape
from typing import Any

import ipywidgets as widgets

from bootlab_widgets.shell.settings import Owner, Setting


class Sidebar(widgets.VBox):
    """`extras` are widgets of the lab's own, each placed after the setting that it names.

    A folded control is made when it is first unfolded: every widget delays a page that a class opens.
    """

    def __init__(
        self,
        settings: Mapping[str, Setting],
        owner: Owner,
        extras: Mapping[str, widgets.Widget],
        presets: Mapping[str, Mapping[str, Any]],
        jump: Callable[[str], None],
    ) -> None:
        super().__init__()
        self._settings, self._designs = settings, presets
        self._owner, self._extras = owner, extras
        self._controls: dict[str, widgets.Widget | None] = {}
        self._idle: Collection[str] = ()
        self.presets = widgets.Dropdown(options=["Choose…", *presets], description="Jump to a design")
        self.presets.add_class("bl-control").add_class("bl-presets")
        self.presets.observe(lambda change: jump(change.new) if change.new in presets else None, "value")
        self.presets.layout.display = None if presets else "none"
        # An Accordion's header cannot be reached by keyboard, so a button folds the rest away.
        self._folded = widgets.VBox(layout={"display": "none"})
        self._changed = widgets.HTML().add_class("bl-changed")
        self._toggle = widgets.ToggleButton(description="More settings")
        self._toggle.observe(lambda _: self._place(), "value")
        self._more = widgets.VBox([self._toggle, self._changed, self._folded]).add_class("bl-more")
        self.add_class("bl-side")

    @property
    def spare_parts(self) -> list[widgets.Widget | None]:
        """For `close_tree`, which would not find those that are folded away."""
        return [*self._controls.values(), *self._extras.values(), self.presets]

    def control(self, name: str) -> Any:
        """The widget of this setting, or None if it has none."""
        if name not in self._controls:
            self._controls[name] = self._settings[name].control(self._owner)
            self._hide_the_idle()
        return self._controls[name]

    def arrange(self, in_view: Collection[str] | None = None) -> None:
        """Show these settings' controls, and fold the others. By default the settings say which."""
        usual = [name for name, setting in self._settings.items() if not setting.folded]
        self._is_usual, self._in_view = in_view is None, usual if in_view is None else in_view
        self._place()

    def follow(self, values: Mapping[str, Any], idle: Collection[str]) -> None:
        """Hide the controls that do nothing just now, and mention folded settings that were changed."""
        if any(values[name] != value for name, value in self._designs.get(self.presets.value, {}).items()):
            self.presets.index = 0
        self._idle = idle
        self._hide_the_idle()
        changed = [
            setting.in_words(values[name])
            for name, setting in self._settings.items()
            if name not in (*self._in_view, *idle)
            and values[name] != setting.default_value
            and self._parts(name)
        ]
        changed = list(filter(None, changed))
        self._changed.value = f"<p>Changed there: {escape('; '.join(changed))}</p>" if changed else ""

    def _parts(self, name: str) -> list[widgets.Widget]:
        return [part for part in (self.control(name), self._extras.get(name)) if part]

    def _place(self) -> None:
        def parts_of(in_view: bool) -> list[widgets.Widget]:
            names = [name for name in self._settings if (name in self._in_view) == in_view]
            return [part for name in names for part in self._parts(name)]

        shown, folded = parts_of(in_view=True), parts_of(in_view=False) if self._toggle.value else []
        (shown if self._is_usual else folded).append(self.presets)
        self.children, self._folded.children = [*shown, self._more], folded
        self._folded.layout.display = None if self._toggle.value else "none"

    def _hide_the_idle(self) -> None:
        for name in self._controls:
            for part in self._parts(name):
                part.layout.display = "none" if name in self._idle else None
