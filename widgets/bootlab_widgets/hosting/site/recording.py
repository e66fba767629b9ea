"""Recording the widgets of a lab at each position. static/site/replay.js plays this back.

A recording has the `state` in which the page opens, and a `reel` for each stage. A reel's `frames` hold,
for each position, those traits that are not the same throughout, as places in its list of `values`.
Those stay JSON texts, so that a page reads only the ones that it shows.
"""

import json
import re
from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from ipywidgets import Widget

import bootlab as bl
from bootlab.plots.chart import Chart
from bootlab_widgets.hosting.site.positions import Position, Stage
from bootlab_widgets.lifetime import open_parts
from bootlab_widgets.live.sharing import SharedStream
from bootlab_widgets.shell.settings import Switch

Traits = dict[str, dict[str, str]]  # by widget and name, each as JSON
QUICK_SHARE = 0.25
_NEVER_CHANGED = ("modules", "glossary", "_esm", "tour")


class Recording(NamedTuple):
    root: str
    state: dict[str, Any]
    reels: dict[str, Any]


@contextmanager
def fewer_trials(quick: bool) -> Iterator[None]:
    before, SharedStream.share_of_trials = SharedStream.share_of_trials, QUICK_SHARE if quick else 1
    try:
        yield
    finally:
        SharedStream.share_of_trials = before


def record(lab: Any, stages: Sequence[Stage], quick: bool) -> Recording:
    takes = [list(_takes(lab, stage, quick)) for stage in stages]
    seen: dict[str, dict[str, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    opening = next(traits for traits, about in takes[0] if about["isStaged"])
    for traits in (opening, *(traits for stage in takes for traits, _ in stage)):
        for widget, values in traits.items():
            for name, value in values.items():
                seen[widget][name][value] = None
    state = {
        widget: {name: json.loads(next(iter(values))) for name, values in names.items()}
        for widget, names in seen.items()
    }

    def reel(stage: Stage, stage_takes: list[tuple[Traits, dict[str, Any]]]) -> dict[str, Any]:
        values: dict[str, int] = {}

        def varying(widget: str, traits: Mapping[str, str]) -> dict[str, int]:
            return {
                name: values.setdefault(value, len(values))
                for name, value in traits.items()
                if len(seen[widget][name]) > 1 or name.startswith("tick_")
            }

        frames = [
            about
            | {
                "traits": {
                    widget: found for widget, each in traits.items() if (found := varying(widget, each))
                }
            }
            for traits, about in stage_takes
        ]
        controls = [
            {
                "name": name,
                "widget": lab._sidebar.control(name).model_id,
                "values": stops,
                "trait": "value" if isinstance(lab._settings[name], Switch) else "index",
            }
            for name, stops in stage.controls.items()
        ]
        return {"controls": controls, "frames": frames, "values": list(values)}

    return Recording(
        lab.model_id, state, {str(stage.number or 0): reel(stage, each) for stage, each in zip(stages, takes)}
    )


def _takes(lab: Any, stage: Stage, quick: bool) -> Iterator[tuple[Traits, dict[str, Any]]]:
    """As in the live lab, a move keeps the axes of the step's own picture for as long as they suit."""
    staged: dict[bool, list[Chart]] = {}
    for position in sorted(stage.positions(), key=lambda each: not each.is_staged):
        _finish_at(lab, stage, position, quick)
        lab._picture.charts = staged.get(position.place.revealed, [])
        lab.offer(stage.controls)
        staged.setdefault(position.place.revealed, lab._picture.charts)
        yield _traits(lab), _about(lab, stage, position)


def _finish_at(lab: Any, stage: Stage, position: Position, quick: bool) -> None:
    with fewer_trials(quick):
        _go_to(lab, stage, position)
    if quick and position.is_staged and lab._guide and lab._guide.card.report["state"] == "unusual":
        lab._runner.forget()  # so few trials do not bear the step out
        _go_to(lab, stage, position)
    if lab.error:
        raise bl.InputError(
            f"{type(lab).__name__} cannot be exported at {position.moves or 'its opening'}: {lab.error}"
        )


def _about(lab: Any, stage: Stage, position: Position) -> dict[str, Any]:
    return {
        "revealed": position.place.revealed,
        "stops": [stage.controls[name].index(value) for name, value in position.moves.items()],
        "isStaged": position.is_staged,
        "sentence": lab._guide.sentence(lab._shown) if lab._guide else "",
        "off": lab.switched_off,
        "knobs": _knobs(lab),
    }


def _go_to(lab: Any, stage: Stage, position: Position) -> None:
    place, step = position.place, stage.step
    if step.compare and step.waits and place.revealed:  # the faint picture behind must be finished too
        lab._stage(place._replace(revealed=False, value=None))
        lab.finish()
    lab._stage(place)
    lab.update(**position.moves)
    if step.waits:
        lab.finish()


def _knobs(lab: Any) -> list[list[Any]]:
    """Each ring or dot that can be dragged: its action, its panel, and its place as shares of the axes."""
    return [
        [
            mark.drags,
            number,
            float(chart.x.position(mark.x[0])),
            None if mark.across else float(chart.y.position(mark.y[0])),
        ]
        for number, chart in enumerate(lab._picture.charts)
        for mark in chart.marks
        if mark.drags and mark.kind in ("dots", "rings") and np.isfinite(mark.x[0] + mark.y[0])
    ]


def _traits(lab: Any) -> Traits:
    """Of every widget that the page shows just now."""
    widgets: dict[str, Widget] = {widget.model_id: widget for widget in open_parts(lab, set())}
    found: Traits = {}
    waiting = [lab.model_id]
    while waiting:
        if (name := waiting.pop()) not in found and name in widgets:
            found[name] = {
                trait: _as_json(trait, value) for trait, value in widgets[name].get_state().items()
            }
            waiting += re.findall(
                r"IPY_MODEL_(\w+)",
                "".join(text for trait, text in found[name].items() if trait not in _NEVER_CHANGED),
            )
    return found


def _as_json(trait: str, value: Any) -> str:
    if (
        trait == "y" and isinstance(value, dict) and value.get("dtype") == "float64"
    ):  # no screen shows more digits
        value = value | {"dtype": "float32", "value": np.frombuffer(value["value"]).astype(np.float32).data}
    return json.dumps(value, default=_plain, separators=(",", ":"))


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else {"$bytes": b64encode(bytes(value)).decode()}
