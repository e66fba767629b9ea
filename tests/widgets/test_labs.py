import base64
import csv
import io
import itertools
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import bootlab as bl
import bootlab_widgets
from bootlab.plots.axis import Axis
from bootlab.plots.chart import Chart
from bootlab.plots.fitting import placed
from bootlab.plots.style import Style
from bootlab_widgets import (
    ArSlopeLab,
    FrontPage,
    IdentificationLab,
    ImpulseResponseLab,
    SpectrumLab,
    VarianceLab,
)
from bootlab_widgets.picture.legend import legend_html
from bootlab_widgets.shell.settings import Menu, Several, Slider, Switch

LABS = [getattr(bootlab_widgets, name) for name in bootlab_widgets.__all__]


def advance(lab, steps):
    for _ in range(steps):
        lab._runner.run.step()
    lab._runner._publish()


def assert_sound(lab):
    assert lab.error is None, (lab.settings, lab.error)
    text = " ".join([lab.sentence, *lab._frame.notes])
    assert not re.search(r"\b(nan|inf|None|unknown)\b", text), (lab.settings, text)
    for chart in lab._frame.charts:
        assert chart.message or any(np.isfinite(mark.y).any() for mark in chart.marks), (
            lab.settings,
            chart.title,
        )
    for chart, panel in zip(lab._picture.charts, lab._picture.pointer.panels, strict=True):
        assert chart.x.low < chart.x.high and chart.y.low < chart.y.high, (lab.settings, chart.title)
        assert "nan" not in str(panel["arrows"]), (lab.settings, chart.title)


def ends(setting):
    if isinstance(setting, Several):
        return [tuple(setting.options()), tuple(setting.options())[-1:]]
    if isinstance(setting, Menu):
        # These ask for a file, a date or a series first; test_your_data.py gives them those.
        return [name for name in setting.options() if name not in ("upload", "break", "proxy")]
    return (
        [setting.grid[0], setting.grid[-1]]
        if isinstance(setting, Slider)
        else [False, True] * isinstance(setting, Switch)
    )


@pytest.mark.parametrize("lab_class", LABS)
@pytest.mark.slow
def test_the_legend_is_whole_in_the_first_frame_so_that_the_picture_does_not_jump(lab_class):
    lab = lab_class()
    first = lab._picture.legend.value
    advance(lab, 25)
    assert lab._picture.legend.value == first


@pytest.mark.parametrize("lab_class", LABS)
@pytest.mark.slow
def test_every_lab_survives_the_corners_of_its_controls(lab_class):
    lab, rng = lab_class(), np.random.default_rng(0)
    if (
        lab_class.__name__ == "CapstoneLab"
    ):  # it rightly refuses long-run effects for levels, and logs of returns
        lab.transform = "diff"
    opening = lab.settings
    choices = {
        name: ends(setting)
        for name, setting in lab._settings.items()
        if ends(setting) and name not in ("audited", "transform")
    }
    corners = [{name: value} for name, values in choices.items() for value in values]
    sliders = [name for name in ("persistence", "alpha", "block_length", "sample_size") if name in choices]
    for values in itertools.product(*(choices[name] for name in sliders)):
        others = {name: options[rng.integers(len(options))] for name, options in choices.items()}
        corners.append(others | dict(zip(sliders, values)))
    for settings in [*corners, *lab._presets.values()]:
        lab.update(**opening | settings)
        advance(lab, 1)
        assert_sound(lab)


@pytest.mark.parametrize("lab_class", LABS)
@pytest.mark.slow
def test_links_files_and_code(lab_class):
    lab = lab_class(seed=77)
    lab.update(
        **{
            name: ends(setting)[0]
            for name, setting in lab._settings.items()
            if setting.folded and ends(setting)
        }
    )
    advance(lab, 2)
    assert lab_class.from_link("http://localhost/page.ipynb" + lab.link()).settings == lab.settings
    files = {name.rpartition(".")[2]: text for name, text in reversed(lab.files().items())}
    is_for_a_paper = lab_class.__name__ == "CapstoneLab"  # then only the responses are saved, by series
    titles = ["investment", "prices"] if is_for_a_paper else [chart.title for chart in lab._frame.charts]
    assert titles[0] in " ".join("".join(ElementTree.fromstring(files["svg"]).itertext()).split())
    assert {row["chart"] for row in csv.DictReader(io.StringIO(files["csv"]))} == set(titles)
    assert files["py"] == lab.code()


@pytest.mark.parametrize(
    "saved",
    json.loads((Path(__file__).parents[1] / "fixtures" / "links_format_1.json").read_text()),
    ids=lambda s: s["lab"],
)
def test_links_of_format_1_still_open_whole(saved):
    lab = getattr(bootlab_widgets, saved["lab"]).from_link(saved["link"])
    assert not lab._alert.value
    assert json.loads(json.dumps(lab.settings)).items() >= saved["settings"].items()


def test_a_bad_link_falls_back_with_a_notice_and_never_passes_on_the_token(monkeypatch):
    monkeypatch.setenv(
        "QUERY_STRING", "v=1&token=s3cret&persistence=7&sample_size=1e99&alpha=nan&<i>=1&block_length=33"
    )
    lab = VarianceLab()
    assert (lab.persistence, lab.sample_size, lab.alpha, lab.block_length) == (0.95, 500, 0.05, 33)
    assert lab._alert.value.count("The default is used") == 3
    assert "&lt;i&gt;" in lab._alert.value
    assert "s3cret" not in lab.link() + lab._alert.value + lab._toolbar._share()
    assert "has format 2" in VarianceLab.from_link("?v=2")._alert.value


def test_limits_hold_in_the_kernel():
    lab = VarianceLab(persistence=0.99, block_length=50)
    with pytest.raises(bl.InputError, match="from 100 to 5000"):
        lab.sample_size = 10**6
    with pytest.raises(bl.InputError, match="whole number"):
        lab.update(persistence=0.5, block_length=2.5)
    with pytest.raises(bl.InputError, match="no setting 'speed'"):
        VarianceLab(speed=1)
    assert (lab.persistence, lab.sample_size) == (0.99, 500)


def test_traits_and_controls_follow_each_other():
    lab = VarianceLab()
    before, slider = lab.sentence, lab._sidebar.control("persistence")
    lab.persistence = 0.937
    assert (slider.value, lab.sentence != before) == (0.937, True)
    slider.value = 0.95
    assert (lab.persistence, lab.sentence) == (0.95, before)


def test_a_failure_is_shown_and_the_old_picture_marked_stale(monkeypatch):
    lab = VarianceLab()
    with monkeypatch.context() as patch:
        patch.setattr(bl.studies, "VarianceSweep", None)
        lab.seed = 5
    assert "could not compute" in lab._alert.value
    assert ("bl-stale" in lab._dom_classes, lab.sentence) == (True, None)
    lab.seed = 6
    assert ("bl-stale" in lab._dom_classes, lab._alert.value) == (False, "")


@pytest.mark.slow
def test_pin_reset_and_save():
    lab = VarianceLab(block_length=50)
    pinned = lab.sentence
    lab._toolbar.pin.click()
    lab.persistence = 0.5
    assert all(any("(pinned)" in mark.name for mark in chart.marks) for chart in lab._picture.charts)
    assert pinned[:30] in lab._details.value
    saved = re.search(r'download="variance-lab.py" href="[^,]*,([^"]*)"', lab._toolbar._save())[1]
    assert "persistence=0.5" in base64.b64decode(saved).decode()
    lab._reset()
    assert (lab.sentence, "(pinned)" in str(lab._picture.pointer.panels)) == (pinned, False)


def depth(lab):
    return next(
        np.ptp(mark.y) for mark in lab._frame.charts[3].marks if mark.name == "profile log-likelihood"
    )


def test_turning_the_angle_keeps_the_simulation_and_fading_garch_flattens_the_likelihood():
    lab = IdentificationLab()
    advance(lab, 3)
    done, deep = lab._frame.done, depth(lab)
    lab.angle = -10
    assert lab._frame.done == done > 0
    lab.strength = 0
    assert depth(lab) < deep / 10
    assert "do not clearly identify" in lab._details.value


@pytest.mark.parametrize(
    ("name", "preset", "published"),
    [
        ("FrontPage", "Persistent (G1)", "96.161"),
        ("ArSlopeLab", "EGARCH", "iid 72%"),
        ("VarianceLab", "Case G4: α 0.3, β 0.6", "608.00"),
        ("ImpulseResponseLab", "Persistent (G1)", "0.229"),
        ("EdgeworthLab", "GARCH α, t₅, T = 300", "85.3%"),
        ("IdentificationLab", "The paper: blocks, T = 500", "B-model 70%"),
    ],
)
@pytest.mark.slow
def test_presets_show_the_published_figure(name, preset, published):
    lab = getattr(bootlab_widgets, name)()
    lab._sidebar.presets.value = preset
    advance(lab, 3)
    assert published in " ".join(lab._frame.notes)


def labels(chart):
    return {mark.style.label for mark in chart.marks}


@pytest.mark.parametrize("lab_class", LABS)
def test_a_panel_opens_with_at_most_three_methods(lab_class):
    lab = lab_class()
    advance(lab, 3)
    methods = {entry.label for entry in bl.named_schemes().values()}
    methods |= {
        "iid, pairwise",
        "moving block 20",
        "delta method",
        "normal interval",
        "normal",
        "one term",
        "two terms",
    }
    methods |= {"one sample's bootstrap", "bootstrap-t", "block bootstrap-t", "Edgeworth prediction"}
    assert max(len(labels(chart) & methods) for chart in lab._picture.charts) <= 3


def test_the_legend_adds_and_hides_methods_and_a_link_keeps_its_choices():
    lab = ArSlopeLab()
    for label in ("pairwise", "wild", "iid", "truth"):
        lab._picture._receive({"action": "toggle", "key": label})
    assert (lab.schemes, lab.hide) == (("iid", "pairwise"), ("iid", "truth"))
    assert labels(ArSlopeLab.from_link(lab.link())._picture.charts[3]) == {"pairwise"}
    lab = FrontPage()
    for shown in (True, False):
        lab._picture._receive({"action": "toggle", "key": "wild"})
        assert ("wild" in labels(lab._picture.charts[1])) == shown
    assert lab.settings == FrontPage().settings


def test_an_old_link_shows_every_method_that_it_named():
    lab = ImpulseResponseLab.from_link("?v=1&schemes=iid,wild,fixed_wild,pairwise,moving_block,delta")
    assert labels(lab._picture.charts[0]) > {
        "iid",
        "wild",
        "fixed-design wild",
        "pairwise",
        "moving block",
        "delta method",
    }


def test_a_label_stays_text_in_a_legend():
    chart = Chart("<i>", Axis("<u>"), Axis(""))
    chart.line([0, 1], [0, 1], Style('"><img src=x>', "red"))
    html = legend_html([chart], [])
    button = ElementTree.fromstring(html).find("button")
    assert button.get("data-key") == "".join(button.itertext()) == '"><img src=x>'


def test_results_are_drawn_at_their_values_however_far_out():
    lab = SpectrumLab(garch=True, persistence=0.99)
    advance(lab, 25)
    chart, tally = lab._picture.charts[3], lab._runner.run.latest.tally
    (truth,) = (mark.y[0] for mark in chart.marks if mark.name == "truth, simulated")
    assert truth == tally["mean"][:, 2].var(ddof=1) < chart.y.high
    lab = VarianceLab(multiplier="rademacher")
    assert "wild, 10% to 90%: off the axis, reaching 0" in str(lab._picture.pointer.panels[0]["arrows"])
    assert "arrowhead" in lab._picture.footnote.value


def test_a_zoom_keeps_true_ticks_stays_near_the_data_and_ends_at_reset():
    lab = SpectrumLab()
    panel = lab._picture.grid.children[0]
    for action in ["enlarge", *["zoom-in"] * 5]:
        lab._picture._receive({"action": action, "panel": 0})
    ticks = panel.x.axis.tick_labels
    assert len(ticks) >= 2 and all(float(value) == float(text) for value, text in ticks.items())
    assert {mark.text for mark in placed(panel.chart, zoomed=True)} <= {"", "▲", "▼"}
    for _ in range(25):
        lab._picture._receive({"action": "zoom-out", "panel": 0})
    assert panel.x.scale.max - panel.x.scale.min == pytest.approx(1.3 * np.pi)
    lab._reset()
    assert (panel.enlarged, panel.x.scale.min, panel.x.scale.max) == (False, 0, np.pi)


def test_a_folded_control_is_made_when_it_is_unfolded_and_shows_the_setting():
    lab = bootlab_widgets.YourDataLab(horizon=8)
    lab.block_length = 7
    assert "level" not in lab._sidebar._controls and "= 8" in lab._sidebar._changed.value
    lab._sidebar._toggle.value = True
    slider = lab._sidebar.control("block_length")
    assert slider in lab._sidebar._folded.children and slider.value == 7
    lab._sidebar._toggle.value = False
    lab.close()
    assert slider.comm is None
