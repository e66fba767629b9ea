"""A lab's settings. Each is a trait that knows its limits, its control and its form in a link."""

import json
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import ipywidgets as widgets
import traitlets

import bootlab as bl


class Owner(NamedTuple):
    """The lab that a control changes, and its way to run a change and show any refusal."""

    lab: traitlets.HasTraits
    attempt: Callable[[Callable[[], object]], bool]


class Setting(traitlets.TraitType):
    """`folded` puts the control under "More settings". The limits hold in the kernel too."""

    is_dragged = False

    def __init__(self, default: Any, label: str, *, folded: bool = False) -> None:
        super().__init__(default)
        self.label, self.folded = label, folded

    def neighbours(self, value: Any) -> list[Any]:
        """The values that one step of the control leads to."""
        return []

    def stops(self) -> list[tuple[str, Any]]:
        """The values that its control offers, each after its text. None, if they cannot be listed."""
        return []

    def check(self, value: Any) -> Any:
        """The value in its standard form. Raises ValueError with the choices if it is not allowed."""
        raise NotImplementedError

    def validate(self, obj: Any, value: Any) -> Any:
        try:
            return self.check(value)
        except ValueError as choices:
            raise bl.InputError(f"{self.name} is {str(value)[:40]!r}; choose {choices}") from None

    def in_words(self, value: Any) -> str:
        """For a reader who cannot see the control; "" if the picture says it anyway."""
        return f"{self.label}: {value}"

    def encode(self, value: Any) -> str:
        return str(value)

    def decode(self, text: str) -> Any:
        return text

    def control(self, owner: Owner) -> widgets.Widget | None:
        """A widget that follows the setting and changes it."""
        return None

    def _bind(
        self, owner: Owner, control: widgets.Widget, show: Callable[[Any], None] | None = None
    ) -> widgets.Widget:
        lab, name, showing = owner.lab, str(self.name), False

        def to_control(_: Any = None) -> None:
            nonlocal showing
            showing = True
            try:
                if show:
                    show(getattr(lab, name))
                else:
                    control.value = getattr(lab, name)
            finally:
                showing = False

        def to_lab(change: Any) -> None:
            if not showing and not owner.attempt(lambda: setattr(lab, name, change.new)):
                to_control()

        to_control()
        lab.observe(to_control, name)
        control.observe(to_lab, "value")
        return control.add_class("bl-control").add_class(f"bl-set-{name}")


def check_names(lab: str, settings: Mapping[str, Setting], given: Mapping[str, Any]) -> None:
    if unknown := set(given) - set(settings):
        raise bl.InputError(f"{lab} has no setting {min(unknown)!r}; choose from {', '.join(settings)}")


class Slider(Setting):
    """Steps through `grid`, which is finest where most happens. Code and links may set values between."""

    is_dragged = True

    def __init__(
        self, default: float, label: str, grid: Sequence[float], form: str = "{:g}", *, folded: bool = False
    ) -> None:
        super().__init__(default, label, folded=folded)
        self.grid, self.form, self.whole = grid, form, all(isinstance(value, int) for value in grid[:20])

    def check(self, value: Any) -> Any:
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if not (is_number and self.grid[0] <= value <= self.grid[-1]) or (self.whole and value % 1):
            kind = "a whole number" if self.whole else "a number"
            raise ValueError(f"{kind} from {self.grid[0]:g} to {self.grid[-1]:g}")
        return int(value) if self.whole else float(value)

    def neighbours(self, value: Any) -> list[Any]:
        below = [stop for stop in self.grid if stop < value]
        above = [stop for stop in self.grid if stop > value]
        return [self.check(stop) for stop in (*below[-1:], *above[:1])]

    def in_words(self, value: Any) -> str:
        return f"{self.label} = {self.form.format(value)}"

    def stops(self, *more: float) -> list[tuple[str, Any]]:
        return [(self.form.format(stop).replace("-", "−"), stop) for stop in sorted({*self.grid, *more})]

    def nearest(self, value: float) -> float:
        return min(self.grid, key=lambda stop: abs(stop - value))

    def decode(self, text: str) -> Any:
        try:
            return float(text)
        except ValueError:
            return text

    def control(self, owner: Owner) -> widgets.Widget | None:
        def show(value: float) -> None:
            with slider.hold_sync():
                if value not in [stop for _, stop in slider.options]:
                    slider.options = self.stops(value)
                slider.value = value

        slider = widgets.SelectionSlider(options=self.stops(self.default_value), description=self.label)
        return self._bind(owner, slider, show)


class Counter(Slider):
    """A whole number that buttons change."""

    is_dragged = False

    def __init__(self, default: int, low: int, high: int) -> None:
        super().__init__(default, "", (low, high))

    def neighbours(self, value: Any) -> list[Any]:
        return []

    def control(self, owner: Owner) -> None:
        return None


def seed_counter(default: int) -> Counter:
    return Counter(default, 0, 10**9)


class Place(Setting):
    """A place, counted from 1, in a list that the lab supplies. Its menu shows the list's names."""

    def __init__(self, label: str, most: int) -> None:
        super().__init__(1, label)
        self.grid = range(1, most + 1)

    def check(self, value: Any) -> Any:
        if isinstance(value, bool) or value not in self.grid:
            raise ValueError(f"a whole number from 1 to {self.grid[-1]}")
        return int(value)

    def decode(self, text: str) -> Any:
        return int(text) if text in map(str, self.grid) else text

    def control(self, owner: Owner) -> widgets.Widget:
        menu = PlaceMenu(description=self.label)
        return self._bind(owner, menu, menu.show_place)


class PlaceMenu(widgets.VBox):
    """`value` is the place that was picked, which may lie beyond the end of a list that has since shrunk."""

    value = traitlets.Int(1)

    def __init__(self, description: str) -> None:
        self._menu, self._showing = widgets.Dropdown(description=description).add_class("bl-control"), False
        self._menu.observe(self._picked, "index")
        super().__init__([self._menu])

    def _picked(self, change: Any) -> None:
        if not self._showing:
            self.value = change.new + 1

    def show_place(self, place: int) -> None:
        self.value = place
        self.show_names(self._menu.options)

    def show_names(self, names: Sequence[str]) -> None:
        self._showing = True
        try:
            with self._menu.hold_sync():
                self._menu.options = tuple(names)
                self._menu.index = min(self.value, len(names)) - 1 if names else None
        finally:
            self._showing = False


class Menu(Setting):
    """One of some named choices. `options` may be a function, for choices that can grow."""

    def __init__(
        self,
        default: Any,
        label: str,
        options: Mapping[str, str] | Callable[[], Mapping[str, str]],
        *,
        folded: bool = False,
    ) -> None:
        super().__init__(default, label, folded=folded)
        self.options = options if callable(options) else lambda: options

    def check(self, value: Any) -> Any:
        if not isinstance(value, str) or value not in self.options():
            raise ValueError(f"one of {', '.join(self.options())}")
        return value

    def in_words(self, value: Any) -> str:
        return f"{self.label}: {self.options()[value]}"

    def stops(self) -> list[tuple[str, Any]]:
        return [(label, name) for name, label in self.options().items()]

    def control(self, owner: Owner) -> widgets.Widget:
        def show(value: str) -> None:
            if len(menu.options) != len(self.options()):
                menu.options = self.stops()
            menu.value = value

        menu = widgets.Dropdown(description=self.label)
        return self._bind(owner, menu, show)


class Several(Menu):
    """Any of some named choices, but at least one."""

    def check(self, value: Any) -> Any:
        known = self.options()
        if (
            not isinstance(value, list | tuple)
            or not value
            or not all(isinstance(v, str) and v in known for v in value)
        ):
            raise ValueError(f"one or more of {', '.join(known)}")
        return tuple(name for name in known if name in value)

    def in_words(self, value: Any) -> str:
        return ""  # the legend lists them

    def stops(self) -> list[tuple[str, Any]]:
        return []

    def encode(self, value: Any) -> str:
        return ",".join(value)

    def decode(self, text: str) -> Any:
        return text.split(",")

    def control(self, owner: Owner) -> widgets.Widget:
        looks = {"layout": widgets.Layout(), "style": widgets.Checkbox.style.klass()}  # one for all the boxes
        boxes = {
            name: widgets.Checkbox(description=label, indent=False, **looks)
            for name, label in self.options().items()
        }
        group = _Group([widgets.Label(self.label), *boxes.values()])

        def show(value: tuple[str, ...]) -> None:
            for name, box in boxes.items():
                box.value = name in value

        for box in boxes.values():
            box.observe(
                lambda _: setattr(group, "value", [name for name in boxes if boxes[name].value]), "value"
            )
        return self._bind(owner, group, show)


class _Group(widgets.VBox):
    value = traitlets.Any()


class Switch(Setting):
    def check(self, value: Any) -> Any:
        if not isinstance(value, bool):
            raise ValueError("True or False")
        return value

    def in_words(self, value: Any) -> str:
        return f"{self.label}: {'on' if value else 'off'}"

    def stops(self) -> list[tuple[str, Any]]:
        return [("off", False), ("on", True)]

    def encode(self, value: Any) -> str:
        return str(int(value))

    def decode(self, text: str) -> Any:
        return {"1": True, "true": True, "0": False, "false": False}.get(text.lower(), text)

    def control(self, owner: Owner) -> widgets.Widget:
        return self._bind(owner, widgets.Checkbox(description=self.label, indent=False))


class Words(Setting):
    def __init__(
        self, default: str, label: str, *, example: str = "", most: int = 40, folded: bool = False
    ) -> None:
        super().__init__(default, label, folded=folded)
        self.example, self.most = example, most

    def check(self, value: Any) -> Any:
        if not isinstance(value, str) or len(value) > self.most:
            raise ValueError(f"a text of at most {self.most} characters")
        return value.strip()

    def control(self, owner: Owner) -> widgets.Widget:
        return self._bind(
            owner, widgets.Text(description=self.label, placeholder=self.example, continuous_update=False)
        )


class Names(Setting):
    """A list of names, which may be the user's own and hold any character. The lab supplies the control."""

    def __init__(self, label: str, most: int, *, folded: bool = False) -> None:
        super().__init__((), label, folded=folded)
        self.most = most

    def check(self, value: Any) -> Any:
        if (
            not isinstance(value, list | tuple)
            or len(value) > self.most
            or not all(isinstance(v, str) for v in value)
        ):
            raise ValueError(f"a list of at most {self.most} names")
        return tuple(value)

    def in_words(self, value: Any) -> str:
        return f"{self.label}: {', '.join(value)}"

    def encode(self, value: Any) -> str:
        return json.dumps(value)

    def decode(self, text: str) -> Any:
        try:
            return json.loads(text[:5000])
        except (ValueError, RecursionError):
            return text
