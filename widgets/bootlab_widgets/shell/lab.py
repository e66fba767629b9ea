"""The base class of the labs, which joins settings and controls to an experiment and a picture."""

import re
import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

import ipywidgets as widgets
import traitlets
from IPython.display import display

import bootlab as bl
from bootlab_widgets import surroundings
from bootlab_widgets.course import LESSONS
from bootlab_widgets.lifetime import Fleeting
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.live.runner import LiveRunner, Values
from bootlab_widgets.picture.frame import Frame, details_html
from bootlab_widgets.picture.view import Picture, Scene
from bootlab_widgets.shell import links, page
from bootlab_widgets.shell.alerts import Alerts, explained
from bootlab_widgets.shell.saving import Downloads
from bootlab_widgets.shell.script import script
from bootlab_widgets.shell.settings import Names, Owner, Setting, Slider, check_names, seed_counter
from bootlab_widgets.shell.sidebar import Sidebar
from bootlab_widgets.shell.still import still_output
from bootlab_widgets.shell.toolbar import Toolbar
from bootlab_widgets.teaching import lessons
from bootlab_widgets.teaching.guide import DRAW, Guide, Place
from bootlab_widgets.teaching.step import Step, Tour

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIRST_PAINT_SECONDS = 0.7


class Lab(Fleeting):
    """A lab displays itself, and its settings are traits. Under Voila, a link overrides the arguments.

    A subclass declares `Setting`s, and names its experiment and picture in a `Recipe`.

    Attributes
    ----------
    sentence : the picture in words, or None while an error is shown
    error : the message shown in place of a current picture, or None
    """

    _recipe: ClassVar[Recipe]
    _presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    _drawing: Callable[[int], Step] | None = None  # what the room's phones draw in a lecture
    _threaded = False
    _placed_first: tuple[str, ...] = ()  # inherited settings that head the controls; the others follow

    seed = seed_counter(1)
    hide = Names("Legend entries turned off", 40)
    show = Names("Legend entries turned on", 40)
    paused = traitlets.Bool(False)

    def __init__(self, _guide: Guide | None = None, **settings: Any) -> None:
        self._settings = self._declared()
        check_names(type(self).__name__, self._settings, settings)
        surroundings.allow_widgets_in_colab()
        super().__init__()
        self._opening = {name: setting.default_value for name, setting in self._settings.items()} | settings
        linked, notices = links.decode(self._settings, links.page_query())
        self._guide, staged = _guide, _guide.wanted_settings() if _guide else {}
        for name, value in (self._opening | staged | linked).items():
            setattr(self, name, value)
        self._frame: Frame | None = None
        self._shown: Frame | None = None  # in a tour, what the step shows of the frame
        self._pinned: Frame | None = None
        self._ended, self._changing = False, False
        self.error: str | None = None
        self._build()
        self._alert.notify(*notices)
        self._runner = LiveRunner(
            self._recipe, self._frozen, self._show, self._fail, self._fade, threaded=self._threaded
        )
        self.observe(self._changed, list(self._settings))
        self.observe(lambda _: self._sharpen_if_watched(after=0), "paused")
        self._moved = next(iter(self._sliders()), "")
        self._compute(at_once=True)

    @classmethod
    def with_tour(cls, steps: Sequence[Step] | None = None, *, ending: str = "", **settings: Any) -> Self:
        """The lab beside a tour: its lesson's, or these `teaching.Step`s. Under Voila, a link skips it."""
        lesson = next((each.name for each in LESSONS if each.lab == cls.__name__), "")
        if steps is None and not lesson:
            raise bl.InputError(f"{cls.__name__} has no tour of its own; pass a list of steps")
        tour = lessons.tour(lesson) if steps is None else Tour(list(steps), ending)
        tour.check(cls._declared())
        number = links.tour_step(links.page_query(), len(tour.steps))
        return cls(Guide(replace(tour, drawing=cls._drawing), number, cls._declared()), **settings)

    @classmethod
    def from_link(cls, link: str) -> Self:
        """The lab as a share link describes it."""
        values, notices = links.decode(cls._declared(), link)
        lab = cls(**values)
        lab._alert.notify(*notices)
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
        """The source of the experiment behind the picture, as a script that needs only the public API."""
        changed = [
            f"{name}={value!r}"
            for name, value in self.settings.items()
            if value != self._settings[name].default_value
        ]
        heading = f"The lab: bootlab_widgets.{type(self).__name__}({', '.join(changed)})"
        return script(self._recipe.experiment, self._frozen(self._split(self.settings)[0]), heading)

    def plot(self) -> "Figure":
        """The picture as a matplotlib figure, with the lines that are on and the sentence that reads them."""
        return self._scene(self._current_frame()).figure()

    def files(self) -> dict[str, str]:
        """The text files that Save offers, by name."""
        return self._downloads().texts()

    def update(self, **settings: Any) -> None:
        """Change several settings with one redraw. If any is refused, none changes."""
        self._assign(settings)
        self._changed()

    def finish(self) -> Self:
        """Run the simulation to its end, for use in scripts."""
        self._runner.finish()
        return self

    def close(self) -> None:
        if hasattr(self, "_runner"):
            self._runner.forget()
            self._picture.hold_axes(False)
        super().close()

    # What a lab may have of its own

    def _frozen(self, values: Values) -> Any:
        """The experiment's settings, given the values of the lab's."""
        return self._recipe.settings(**values)

    def _hidden(self) -> set[str]:
        """The settings that do nothing just now."""
        return set()

    def _extra_controls(self) -> Mapping[str, widgets.Widget]:
        """Widgets of the lab's own, each placed after the setting that it names."""
        return {}

    def _link_caveat(self) -> str:
        return ""

    def _downloads(self) -> Downloads:
        stem = re.sub(r"(?<!^)(?=[A-Z])", "-", type(self).__name__).lower()
        return Downloads(stem, self._scene(self._current_frame()), {f"{stem}.py": self.code()})

    def _touched(self, action: str, x: float, y: float) -> None:
        """Act on a drag, a click or a brush. An action named after a slider moves it to x."""
        if isinstance(slider := self._settings.get(action), Slider):
            setattr(self, action, slider.nearest(x))

    def _toggled(self, label: str) -> None:
        """Act on a click in a legend."""
        if self._picture.scene:
            self.update(**self._picture.scene.toggled(label))

    # The parts

    @classmethod
    def _declared(cls) -> dict[str, Setting]:
        traits = {name: trait for base in cls.__mro__ for name, trait in vars(base).items()}
        names = [*cls._placed_first, *(name for name, trait in traits.items() if isinstance(trait, Setting))]
        return {name: getattr(cls, name) for name in names}

    def _build(self) -> None:
        self._alert, self._details = Alerts(), widgets.HTML().add_class("bl-details")
        attempt, guide = self._alert.attempt, self._guide
        owner = Owner(self, attempt)
        self._sidebar = Sidebar(self._settings, owner, self._extra_controls(), self._presets, self._jump)
        self._sidebar.arrange(guide.step.controls if guide and guide.step else None)
        self._follow_settings()
        self._picture = Picture(self._toggled, self._touched, self._follow_card, self.update, attempt)
        self._toolbar = Toolbar(
            self,
            new_sample=self._new_sample,
            toggle_pin=self._toggle_pin,
            reset=self._reset,
            downloads=self._downloads,
            attempt=attempt,
            caveat=self._link_caveat,
        )
        cards = [guide.card] if guide else []
        for part in (self._details, self._toolbar.status, self._toolbar.pause, *cards):
            self._picture.courier.carries(part)
        self._scripts = page.Scripts(self._picture, guide and guide.card, f"bl-still-{uuid.uuid4().hex}")
        parts = [
            self._alert,
            self._picture.cautions,
            self._picture,
            self._toolbar,
            self._details,
            self._picture.footnote,
            self._scripts,
        ]
        main = widgets.VBox(parts).add_class("bl-main")
        self.children = [page.style(), *cards, self._sidebar, main]
        self.add_class("bl-lab").add_class("mathjax_ignore")
        if guide:
            guide.staged = self.settings
            self.add_class("bl-guided")
        if guide and guide.step:
            self.add_class("bl-touring")

    # From the controls to the runner

    def _assign(self, settings: Values) -> None:
        check_names(type(self).__name__, self._settings, settings)
        checked = {name: self._settings[name].validate(self, value) for name, value in settings.items()}
        self._changing = True
        try:
            for name, value in checked.items():
                setattr(self, name, value)
        finally:
            self._changing = False

    def _jump(self, preset: str) -> None:
        defaults = {name: s.default_value for name, s in self._settings.items() if name != "seed"}
        self.update(**(defaults | dict(self._presets[preset])))

    def _new_sample(self) -> None:
        seed, guide = (self.seed + 1) % 10**9, self._guide
        if guide and guide.step and guide.step.compare and guide.revealed:
            self._stage(guide.place, seed)  # the faint picture behind needs the new sample too
        else:
            self.update(seed=seed)

    def _reset(self) -> None:
        self._picture.show_all_panels()
        self._pinned, self.paused = None, False
        if self._guide and self._guide.step:
            self._stage(self._guide.place)
        else:
            self.update(**self._opening)

    def _follow_card(self, message: Mapping[str, Any]) -> None:
        place = Place(message["number"], bool(message.get("revealed")), message.get("value"))
        if self._guide and self._guide.place.number == place.number == DRAW:
            self._guide.go(place)  # another phone has drawn, and the lecturer's settings stay
            self._runner.resume()
        else:
            self._stage(place, message.get("seed"))

    def _stage(self, place: Place, seed: int | None = None) -> None:
        """Set the lab up for a place in its tour. Outside the tour, give it back whole."""
        if (guide := self._guide) is None:
            return
        guide.go(place)
        step, usual = guide.step, self._opening | {"seed": self.seed if seed is None else seed}
        self._picture.show_all_panels()
        self._pinned, self.paused = None, False
        if step and step.compare and guide.revealed:
            self._assign(usual | dict(step.settings))
            guide.staged = self.settings
            earlier = self._runner.frame_at(*self._split(self.settings), finished=False)
            self._pinned = guide.focused(earlier, self.settings)
        self._sidebar.arrange(step.controls if step else None)
        (self.add_class if step else self.remove_class)("bl-touring")
        self._assign(usual | guide.wanted_settings())
        guide.staged = self.settings
        self._changed(replay=guide.shows_evidence)

    def _facts_at(self, place: Place, seed: int) -> Mapping[str, Any]:
        """Those by which an answer at this place in the tour is judged."""
        self._stage(place, seed)
        assert self._guide and self._guide.step
        frame = self._runner.frame_at(*self._split(self.settings), finished=self._guide.step.waits)
        return self._guide.focused(frame, self.settings).facts

    def _toggle_pin(self) -> None:
        self._runner.skip_replay()
        self._pinned = None if self._pinned else self._shown
        self._redraw()

    def _changed(self, change: Any = None, *, replay: bool = False) -> None:
        if self._changing:
            return
        self._wake()
        self._alert.notify()
        self._follow_settings()
        self._toolbar.shut(only_files=True)  # files of the old picture must not pass for the new one's
        dragged = change is not None and change.name in self._sliders()
        self._moved = change.name if dragged else self._moved
        self._picture.hold_axes(dragged)
        self._compute(replay=replay and not self._picture.reduced_motion)

    def _follow_settings(self) -> None:
        self._sidebar.follow(self.settings, self._hidden())

    def _sliders(self) -> list[str]:
        """The settings that can be dragged just now, with those in view first."""
        hidden = self._hidden()
        names = [
            name for name, setting in self._settings.items() if setting.is_dragged and name not in hidden
        ]
        return sorted(names, key=lambda name: self._settings[name].folded)

    def _split(self, values: Values) -> tuple[dict[str, Any], dict[str, Any]]:
        """The values that the experiment takes, and those that the picture does."""
        view = {name: values[name] for name in self._recipe.viewing}
        return {name: value for name, value in values.items() if name not in (*view, "hide", "show")}, view

    def _compute(self, *, at_once: bool = False, replay: bool = False) -> None:
        here, self._runner.view = self._split(self.settings)

        def next_to(name: str) -> list[Values]:
            stops = self._settings[name].neighbours(here[name]) if name in here else []
            return [here | {name: stop} for stop in stops]

        in_view = [name for name in self._sliders() if not self._settings[name].folded]
        possible = [settings for name in in_view for settings in next_to(name)]
        self._runner.go_to(here, next_to(self._moved), possible, at_once=at_once, replay=replay)

    def _seen_changed(self) -> None:
        # Nothing sharpens until a browser has had time to draw the lab: updates sent earlier can be lost.
        self._sharpen_if_watched(after=FIRST_PAINT_SECONDS)

    def _sharpen_if_watched(self, after: float) -> None:
        self._runner.sharpening = self._is_seen and not self.paused
        self._runner.resume(after)

    def _rest(self) -> None:
        self._runner.forget()
        super()._rest()

    # From the runner to the page

    def _show(self, frame: Frame, ended: bool) -> None:
        self._frame, self._ended, self.error, self._shown_for = frame, ended, None, self.link()
        self._shown = self._guide.focused(frame, self.settings) if self._guide else frame
        with self._picture.courier.together():
            self._redraw()
            if self._guide:
                self._guide.card.report = self._guide.report(self._shown, ended, self.settings)
        self._alert.fail("")
        self.remove_class("bl-stale")
        self._toolbar.refresh()

    def _redraw(self) -> None:
        if self._shown is None:
            return
        self._wake()
        with self._picture.courier.together():
            self._picture.show(self._scene(self._shown))
            self._details.value = details_html(self._shown, self._pinned)
            self._toolbar.show_progress(self._shown, self._ended)
        self._toolbar.pin.description = "Unpin" if self._pinned else "Pin"

    def _fade(self) -> None:
        self.add_class("bl-stale")

    def _fail(self, error: Exception) -> None:
        self.error, self._ended = explained(error), True
        faded = " The faded picture is from the last settings that worked." if self._frame else ""
        self._alert.fail(self.error + faded)
        self._fade()
        self._toolbar.shut()
        if self._shown:
            self._toolbar.show_progress(self._shown, ended=True)

    def _current_frame(self) -> Frame:
        self._runner.skip_replay()
        if self._frame is None or self.error:
            raise bl.InputError("there is no current picture; mend the setting that the message names")
        return self._frame

    def _scene(self, frame: Frame) -> Scene:
        return Scene(frame, self._pinned, self.hide, self.show, self._shown_for)

    # In a notebook's output

    def _ipython_display_(self, **_: Any) -> None:
        # Two outputs, since a notebook that is opened without its kernel would not fall back within one.
        if live := surroundings.live_output(self.model_id):
            display(live, raw=True, metadata={"bootlab": "lab"})
        if not surroundings.under_voila():  # its pages are always live, and a class must not wait for stills
            display(self._still_output(), raw=True)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return surroundings.live_output(self.model_id) | self._still_output()

    def _still_output(self) -> dict[str, Any]:
        # A tour's first step hides what the sentence speaks of.
        values = self._opening if self._guide and self._guide.step else self.settings
        try:
            frame = self._runner.frame_at(*self._split(values), finished=surroundings.is_unattended())
        except Exception as error:
            return {"text/plain": explained(error)}
        scene = Scene(frame, self._pinned, values["hide"], values["show"], "")
        return still_output(scene, self._scripts.still)
