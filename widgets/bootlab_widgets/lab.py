"""What every lab shares: controls beside the picture, live redraws, presets, pins, links and saving."""

import re
import sys
import textwrap
from collections.abc import Callable, Mapping, Sequence
from html import escape
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, cast

import ipywidgets as widgets
import traitlets

import bootlab as bl
from bootlab_widgets import links
from bootlab_widgets.charts.files import charts_csv, figure_file
from bootlab_widgets.closing import close_parts
from bootlab_widgets.frame import Frame, Frames, details_html
from bootlab_widgets.picture import Picture, Scene
from bootlab_widgets.runner import LiveRunner, Settings
from bootlab_widgets.runs import as_sentence
from bootlab_widgets.settings import Names, Owner, Setting, Slider, seed_counter
from bootlab_widgets.sidebar import Sidebar
from bootlab_widgets.snapshot import Snapshot
from bootlab_widgets.teaching import lessons
from bootlab_widgets.teaching.guide import Guide
from bootlab_widgets.teaching.step import Step, Tour
from bootlab_widgets.toolbar import Toolbar

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIRST_PAINT_SECONDS = 0.7
STYLE = "".join(
    Path(__file__).with_name(name).read_text("utf-8") for name in ("lab.css", "picture.css", "tour.css")
)


class Lab(widgets.VBox):
    """A lab displays itself, and its settings are traits. Under Voila, a link overrides the arguments.

    A subclass declares `Setting`s, and writes `_frames` and `_code`. Its frames must depend on the settings
    alone, since they are kept for the next visit and also computed ahead for neighbouring settings.

    Attributes
    ----------
    sentence : the picture in words, or None while an error is shown
    error : the message shown in place of a current picture, or None
    """

    _presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    _threaded = False
    _placed_first: tuple[str, ...] = ()  # inherited settings that head the controls; the others follow

    seed = seed_counter(1)
    hide = Names("Legend entries turned off", 40).only_redrawing()
    show = Names("Legend entries turned on", 40).only_redrawing()
    paused = traitlets.Bool(False)

    def __init__(self, _guide: Guide | None = None, **settings: Any) -> None:
        _allow_widgets_in_colab()
        super().__init__(_view_count=0)
        self._settings = self._declared()
        if unknown := set(settings) - set(self._settings):
            raise bl.InputError(
                f"{type(self).__name__} has no setting {min(unknown)!r}; it has {', '.join(self._settings)}"
            )
        self._opening = {name: setting.default_value for name, setting in self._settings.items()} | settings
        linked, self._notices = links.decode(self._settings, links.page_query())
        self._guide, staged = _guide, _guide.wanted_settings() if _guide else None
        for name, value in (self._opening | (staged or {}) | linked).items():
            setattr(self, name, value)
        self._frame: Frame | None = None
        self._pinned: Frame | None = None
        self._ended, self._changing = False, False
        self.error: str | None = None
        self._build()
        self._runner = LiveRunner(
            self._frames_at, self._view, self._show, self._fail, self._fade, threaded=self._threaded
        )
        self.observe(self._changed, list(self._settings))
        self.observe(self._update_sharpening, ["paused", "_view_count"])
        self._moved = next(iter(self._sliders()), "")
        self._compute(at_once=True)

    @classmethod
    def with_tour(cls, steps: Sequence[Step] | None = None, *, ending: str = "", **settings: Any) -> Self:
        """The lab beside a tour: its lesson's, or these `teaching.Step`s. Under Voila, a link skips it."""
        lesson = cls.__module__.rpartition(".")[2]
        if steps is None and lesson not in lessons.NOTEBOOKS:
            raise bl.InputError(f"{cls.__name__} has no tour of its own; pass a list of steps")
        tour = lessons.tour(lesson) if steps is None else Tour(list(steps), ending)
        tour.check(cls._declared())
        return cls(Guide(tour, links.tour_step(links.page_query(), len(tour.steps))), **settings)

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

    @property
    def facts(self) -> dict[str, Any]:
        """The numbers behind the picture so far, by the names that a tour's explanation can quote."""
        return dict(self._current_frame().facts)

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
        script = textwrap.dedent(self._code()).strip()
        return f"# The lab: bootlab_widgets.{call}\nimport bootlab as bl\n\n{script}\n"

    def plot(self) -> "Figure":
        """The picture as a matplotlib figure, with the lines that are on and the sentence that reads them."""
        from bootlab.plots.figure import draw

        frame = self._current_frame()
        charts = Scene(frame, self._pinned, self.hide, self.show, "").charts()
        return draw(charts, frame.columns, row_heights=frame.row_heights, caption=frame.sentence)

    def files(self) -> dict[str, str]:
        """The text files that Save offers, by name."""
        stem = re.sub(r"(?<!^)(?=[A-Z])", "-", type(self).__name__).lower()
        return {
            f"{stem}.svg": figure_file(self.plot(), "svg").decode(),
            f"{stem}.csv": charts_csv(self._current_frame().charts),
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
            self._runner.shelf.runs.clear()
            close_parts(self)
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

    def _touched(self, action: str, x: float, y: float) -> None:
        """Act on a drag, a click or a brush. An action named after a slider moves it to x."""
        if isinstance(slider := self._settings.get(action), Slider):
            setattr(self, action, slider.nearest(x))

    def _toggled(self, label: str) -> None:
        """Act on a click in a legend."""
        if self._picture.scene:
            was_on = label in self._picture.scene.labels()
            hide, show = ([name for name in names if name != label] for names in (self.hide, self.show))
            folded = any(label in chart.folded for chart in self._picture.scene.frame.charts)
            if was_on != folded:  # otherwise it just goes back to how the lab opens
                (hide if was_on else show).append(label)
            self.update(hide=hide, show=show)

    def _current_frame(self) -> Frame:
        if self._frame is None or self.error:
            raise bl.InputError("there is no current picture; mend the setting that the message names")
        return self._frame

    def _new_sample(self) -> None:
        self.seed = (self.seed + 1) % 10**9

    def _reset(self) -> None:
        self._picture.show_all_panels()
        self._pinned, self.paused = None, False
        if self._guide and self._guide.step:
            self._guide.obey("again")
        else:
            self.update(**self._opening)

    def _stage(self, settings: Mapping[str, Any] | None, controls: Sequence[str] | None, pin: bool) -> None:
        """Set the lab up for a tour's step, keeping the seed. Without `settings`, give it back whole."""
        self._picture.show_all_panels()
        self._pinned, self.paused = self._frame if pin else None, False
        self._sidebar.arrange(controls)
        (self.remove_class if settings is None else self.add_class)("bl-touring")
        self.update(**(self._opening | {"seed": self.seed} | dict(settings or {})))

    def _toggle_pin(self) -> None:
        self._pinned = None if self._pinned else self._frame
        self._redraw()

    def _attempt(self, action: Callable[[], object]) -> bool:
        """Run a control's action, turning a refusal into a notice beside the unchanged picture."""
        try:
            action()
        except Exception as error:  # in a widget's handler it would otherwise vanish unseen
            self._notify(_explained(error))
            return False
        return True

    def _notify(self, notice: str) -> None:
        """Show a message until a setting changes."""
        self._notices = [notice]
        self._alert.value = "".join(map(_alert_html, filter(None, [notice, self.error])))

    @classmethod
    def _declared(cls) -> dict[str, Setting]:
        traits = {name: trait for base in cls.__mro__ for name, trait in vars(base).items()}
        names = [*cls._placed_first, *(name for name, trait in traits.items() if isinstance(trait, Setting))]
        return {name: getattr(cls, name) for name in names}

    def _build(self) -> None:
        owner = Owner(self, self._attempt)
        controls = {name: setting.control(owner) for name, setting in self._settings.items()}
        self._controls = {name: control for name, control in controls.items() if control}
        self._sidebar = Sidebar(
            self._settings, self._controls, self._extra_controls(), self._presets, self._jump
        )
        step = self._guide.step if self._guide else None
        self._sidebar.arrange(step.controls if step else None)
        self._follow_settings()
        self._picture = Picture(
            toggled=lambda label: self._attempt(lambda: self._toggled(label)),
            touched=lambda action, x, y: self._attempt(lambda: self._take_touch(action, x, y)),
            commanded=lambda command: self._attempt(
                lambda: self._guide.obey(command) if self._guide else None
            ),
        )
        self._alert, self._details = widgets.HTML(), widgets.HTML()
        self._toolbar = Toolbar(
            self,
            new_sample=self._new_sample,
            toggle_pin=self._toggle_pin,
            reset=self._reset,
            attempt=self._attempt,
            caveat=self._link_caveat,
        )
        for part in (self._details, self._toolbar.status, self._toolbar.pause):
            self._picture.courier.carries(part)
        parts = [self._alert, self._picture, self._toolbar, self._details, self._picture.footnote]
        main = widgets.VBox(parts).add_class("bl-main")
        style = widgets.HTML(f"<style>{STYLE}</style>").add_class("bl-style")
        self.children = [style, *([self._guide.card] if self._guide else []), self._sidebar, main]
        self.add_class("bl-lab").add_class("mathjax_ignore")
        if self._guide:
            self._guide.attach(lambda: self.settings, self._stage, self._redraw)
            self.add_class("bl-guided")
        if step:
            self.add_class("bl-touring")

    def _follow_settings(self) -> None:
        self._sidebar.follow(self.settings, self._hidden())

    def _take_touch(self, action: str, x: float, y: float) -> None:
        if self._guide and action == "guess":
            self._guide.drag(y)
        else:
            self._touched(action, x, y)

    def _jump(self, preset: str) -> None:
        defaults = {name: s.default_value for name, s in self._settings.items() if name != "seed"}
        self.update(**(defaults | dict(self._presets[preset])))

    def _changed(self, change: Any = None) -> None:
        if self._changing:
            return
        self._notices = []
        preset = self._presets.get(self._sidebar.presets.value, {})
        if any(getattr(self, name) != value for name, value in preset.items()):
            self._sidebar.presets.index = 0
        self._follow_settings()
        self._toolbar.shut(only_files=True)  # files of the old picture must not pass for the new one's
        dragged = change is not None and change.name in self._sliders()
        self._moved = change.name if dragged else self._moved
        self._picture.hold_axes(dragged)
        self._compute()

    def _sliders(self) -> list[str]:
        """The settings that can be dragged just now, with those in view first."""
        hidden = self._hidden()
        names = [n for n in self._controls if isinstance(self._settings[n], Slider) and n not in hidden]
        return sorted(names, key=lambda name: self._settings[name].folded)

    def _compute(self, *, at_once: bool = False) -> None:
        here = {name: value for name, value in self.settings.items() if not self._settings[name].redraws_only}

        def next_to(name: str) -> list[Settings]:
            stops = self._settings[name].neighbours(here[name]) if name in here else []
            return [here | {name: stop} for stop in stops]

        in_view = [name for name in self._sliders() if not self._settings[name].folded]
        possible = [settings for name in in_view for settings in next_to(name)]
        self._runner.go_to(here, next_to(self._moved), possible, at_once=at_once)

    def _view(self) -> tuple[Any, ...]:
        return tuple(value for name, value in self.settings.items() if self._settings[name].redraws_only)

    def _frames_at(self, settings: Settings) -> Frames:
        return cast(Lab, Snapshot(self, settings))._frames()

    def _update_sharpening(self, change: Any) -> None:
        # Nothing sharpens until a browser has had time to draw the lab: updates sent earlier can be lost.
        self._runner.sharpening = bool(self._view_count) and not self.paused
        self._runner.resume(after=FIRST_PAINT_SECONDS if change.name == "_view_count" else 0)

    def _show(self, frame: Frame, ended: bool) -> None:
        self._frame, self._ended, self.error = frame, ended, None
        self._shown_for = self.link()
        self._redraw()
        if self._guide:
            self._guide.read(frame)
        self._alert.value = "".join(_alert_html(notice) for notice in self._notices)
        self.remove_class("bl-stale")
        self._toolbar.refresh()

    def _redraw(self) -> None:
        if self._frame is None:
            return
        frame = self._guide.focused(self._frame) if self._guide else self._frame
        with self._picture.courier.together():
            self._picture.show(Scene(frame, self._pinned, self.hide, self.show, self._shown_for))
            self._details.value = details_html(self._frame, self._pinned)
            self._show_progress()
        self._toolbar.pin.description = "Unpin" if self._pinned else "Pin"

    def _show_progress(self) -> None:
        if self._frame is not None:
            self._toolbar.show_progress(self._frame.done, self._frame.total, self._ended)

    def _fade(self) -> None:
        self.add_class("bl-stale")

    def _fail(self, error: Exception) -> None:
        self.error, self._ended = _explained(error), True
        faded = " The faded picture is from the last settings that worked." if self._frame else ""
        self._alert.value = "".join(map(_alert_html, [*self._notices, self.error + faded]))
        self._fade()
        self._toolbar.shut()
        self._show_progress()


def _allow_widgets_in_colab() -> None:
    """Colab shows third-party widgets, such as bqplot's, only when asked to."""
    if "google.colab" in sys.modules:
        import_module("google.colab.output").enable_custom_widget_manager()


def _explained(error: Exception) -> str:
    if isinstance(error, bl.InputError):
        return as_sentence(str(error))
    return f"bootlab could not compute this ({type(error).__name__}: {error}). Try another setting, or Reset."


def _alert_html(message: str) -> str:
    return f'<p class="bl-alert" role="alert">{escape(message)}</p>'
