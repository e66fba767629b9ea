"""What every lab shares: controls beside the picture, live redraws, presets, pins, links and saving."""

import re
import textwrap
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any, ClassVar, Self

import ipywidgets as widgets
import traitlets

import bootlab as bl
from bootlab_widgets import links
from bootlab_widgets.charts.files import charts_csv
from bootlab_widgets.charts.svg import figure_svg
from bootlab_widgets.frame import Frame, Frames, details_html, picture_html
from bootlab_widgets.runner import LiveRunner, as_sentence
from bootlab_widgets.settings import Setting, seed_counter
from bootlab_widgets.toolbar import Toolbar

STYLE = Path(__file__).with_name("lab.css").read_text(encoding="utf-8")


class Lab(widgets.VBox):
    """A lab displays itself, and its settings are traits. Under Voila, a link overrides the arguments.

    A subclass declares `Setting`s, and writes `_frames` and `_code`.

    Attributes
    ----------
    sentence : the picture in words, or None while an error is shown
    error : the message shown in place of a current picture, or None
    """

    _presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    _threaded = False

    seed = seed_counter(1)
    paused = traitlets.Bool(False)

    def __init__(self, **settings: Any) -> None:
        super().__init__(_view_count=0)
        self._settings = self._declared()
        if unknown := set(settings) - set(self._settings):
            raise bl.InputError(
                f"{type(self).__name__} has no setting {min(unknown)!r}; it has {', '.join(self._settings)}"
            )
        self._opening = {name: setting.default_value for name, setting in self._settings.items()} | settings
        linked, self._notices = links.decode(self._settings, links.page_query())
        for name, value in (self._opening | linked).items():
            setattr(self, name, value)
        self._frame: Frame | None = None
        self._pinned: Frame | None = None
        self._ended, self._changing = False, False
        self.error: str | None = None
        self._build()
        self._runner = LiveRunner(self._frames, self._show, self._fail, self._fade, threaded=self._threaded)
        self.observe(self._changed, list(self._settings))
        self.observe(self._update_sharpening, ["paused", "_view_count"])
        self._runner.restart(at_once=True)

    @classmethod
    def from_link(cls, link: str) -> Self:
        """The lab as a share link describes it."""
        values, notices = links.decode(cls._declared(), link)
        lab = cls(**values)
        lab._notices = notices
        lab._alert.value += "".join(map(_alert_html, notices))
        return lab

    @property
    def settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._settings}

    @property
    def sentence(self) -> str | None:
        return self._frame.sentence if self._frame and not self.error else None

    def link(self) -> str:
        """The query string that restores these settings."""
        return "?" + links.encode(self._settings, self.settings)

    def code(self) -> str:
        """A short script that computes the heart of the picture with the public API."""
        changed = {
            name: value
            for name, value in self.settings.items()
            if value != self._settings[name].default_value
        }
        call = f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in changed.items())})"
        return (
            f"# The lab: bootlab_widgets.{call}\nimport bootlab as "
            f"bl\n\n{textwrap.dedent(self._code()).strip()}\n"
        )

    def files(self) -> dict[str, str]:
        """What Save offers, by file name."""
        if self._frame is None or self.error:
            raise bl.InputError(
                "there is no current picture to save; mend the setting that the message names"
            )
        stem = re.sub(r"(?<!^)(?=[A-Z])", "-", type(self).__name__).lower()
        figure = figure_svg(
            self._frame.charts, [self._frame.sentence], 2 if len(self._frame.charts) == 4 else 3
        )
        return {
            f"{stem}.svg": figure,
            f"{stem}.csv": charts_csv(self._frame.charts),
            f"{stem}.py": self.code(),
        }

    def update(self, **settings: Any) -> None:
        """Change several settings with one redraw. If any is refused, none changes."""
        if unknown := set(settings) - set(self._settings):
            raise bl.InputError(
                f"there is no setting {min(unknown)!r}; choose from {', '.join(self._settings)}"
            )
        checked = {name: self._settings[name].validate(self, value) for name, value in settings.items()}
        self._changing = True
        try:
            for name, value in checked.items():
                setattr(self, name, value)
        finally:
            self._changing = False
        self._changed()

    def finish(self) -> Self:
        """Run the simulation to its end, for use in scripts."""
        self._runner.finish()
        return self

    def close(self) -> None:
        if hasattr(self, "_runner"):
            self._runner.stop()
        super().close()

    def _frames(self) -> Frames:
        raise NotImplementedError

    def _code(self) -> str:
        raise NotImplementedError

    def _hidden(self) -> set[str]:
        """The settings that do nothing just now."""
        return set()

    def _extra_controls(self) -> Mapping[str, widgets.Widget]:
        """Widgets of the lab's own, each placed after the setting that it names."""
        return {}

    def _link_caveat(self) -> str:
        return ""

    def _new_sample(self) -> None:
        self.seed = (self.seed + 1) % 10**9

    def _reset(self) -> None:
        self._pinned, self.paused = None, False
        self.update(**self._opening)

    def _toggle_pin(self) -> None:
        self._pinned = None if self._pinned else self._frame
        self._redraw()

    def _attempt(self, action: Callable[[], object]) -> bool:
        """Run a control's action, turning a refusal into a notice beside the unchanged picture."""
        try:
            action()
        except Exception as error:  # in a widget's handler it would otherwise vanish unseen
            self._notices = [_explained(error)]
            self._alert.value = _alert_html(self._notices[0])
            return False
        return True

    @classmethod
    def _declared(cls) -> dict[str, Setting]:
        traits = {name: trait for base in cls.__mro__ for name, trait in vars(base).items()}
        return {name: getattr(cls, name) for name, trait in traits.items() if isinstance(trait, Setting)}

    def _build(self) -> None:
        extras, shown, folded = self._extra_controls(), list[widgets.Widget](), list[widgets.Widget]()
        self._controls = {
            name: made for name, setting in self._settings.items() if (made := setting.control(self))
        }
        for name, setting in self._settings.items():
            (folded if setting.folded else shown).extend(
                w for w in (self._controls.get(name), extras.get(name)) if w
            )
        self._preset_menu = widgets.Dropdown(
            options=["Choose…", *self._presets], description="Jump to a design"
        )
        self._preset_menu.add_class("bl-control").add_class("bl-presets").observe(self._jump, "value")
        more = _folded(folded)
        side = widgets.VBox([*shown, *[self._preset_menu] * bool(self._presets), more]).add_class("bl-side")
        self._alert, self._picture, self._details = widgets.HTML(), widgets.HTML(), widgets.HTML()
        self._toolbar = Toolbar(self)
        main = widgets.VBox(
            [self._alert, self._picture.add_class("bl-picture"), self._toolbar, self._details]
        )
        self.children = [
            widgets.HTML(f"<style>{STYLE}</style>").add_class("bl-style"),
            side,
            main.add_class("bl-main"),
        ]
        self.add_class("bl-lab").add_class("mathjax_ignore")
        self._hide_idle_controls()

    def _hide_idle_controls(self) -> None:
        hidden = self._hidden()
        for name, control in self._controls.items():
            control.layout.display = "none" if name in hidden else None

    def _jump(self, change: Any) -> None:
        if change.new in self._presets:
            defaults = {name: s.default_value for name, s in self._settings.items() if name != "seed"}
            self.update(**(defaults | dict(self._presets[change.new])))

    def _changed(self, _: Any = None) -> None:
        if self._changing:
            return
        self._notices = []
        preset = self._presets.get(self._preset_menu.value, {})
        if any(getattr(self, name) != value for name, value in preset.items()):
            self._preset_menu.index = 0
        self._hide_idle_controls()
        self._toolbar.shut(only_files=True)  # files of the old picture must not pass for the new one's
        self._runner.restart()

    def _update_sharpening(self, _: Any = None) -> None:
        # Nothing sharpens until a browser shows the lab: updates sent while a page loads can be lost.
        self._runner.sharpening = bool(self._view_count) and not self.paused
        self._runner.resume()
        self._redraw()

    def _show(self, frame: Frame, ended: bool) -> None:
        self._frame, self._ended, self.error = frame, ended, None
        self._shown_for = self.link()
        self._redraw()
        self._alert.value = "".join(_alert_html(notice) for notice in self._notices)
        self.remove_class("bl-stale")
        self._toolbar.refresh()

    def _redraw(self) -> None:
        if self._frame is not None:
            self._picture.value = picture_html(self._frame, self._pinned, self._shown_for)
            self._details.value = details_html(self._frame, self._pinned)
            self._toolbar.show_progress(self._frame.done, self._frame.total, self._ended)
            self._toolbar.pin.description = "Unpin" if self._pinned else "Pin"

    def _fade(self) -> None:
        self.add_class("bl-stale")

    def _fail(self, error: Exception) -> None:
        self.error, self._ended = _explained(error), True
        faded = " The faded picture is from the last settings that worked." * (self._frame is not None)
        self._alert.value = "".join(map(_alert_html, [*self._notices, self.error + faded]))
        self._fade()
        self._toolbar.shut()
        self._redraw()


def _folded(controls: list[widgets.Widget]) -> widgets.VBox:
    """Controls behind a button. An Accordion's header cannot be reached by keyboard."""
    inner = widgets.VBox(controls, layout={"display": "none"})
    toggle = widgets.ToggleButton(description="More settings")
    toggle.observe(lambda change: setattr(inner.layout, "display", None if change.new else "none"), "value")
    return widgets.VBox([toggle, inner]).add_class("bl-more")


def _explained(error: Exception) -> str:
    if isinstance(error, bl.InputError):
        return as_sentence(str(error))
    return f"bootlab could not compute this ({type(error).__name__}: {error}). Try another setting, or Reset."


def _alert_html(message: str) -> str:
    return f'<p class="bl-alert" role="alert">{escape(message)}</p>'
