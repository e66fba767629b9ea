"""The lab's settings, and what touching its picture does."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import bootlab as bl
from bootlab.plots.labels import short_names
from bootlab.plots.style import Style
from bootlab_widgets.labs.common import controls
from bootlab_widgets.labs.common.design import normalization
from bootlab_widgets.labs.common.methods import scheme_options
from bootlab_widgets.labs.your_data import experiment, picture
from bootlab_widgets.labs.your_data.analysis import PROJECTIONS, RECOMMENDED, Analysis
from bootlab_widgets.labs.your_data.choices import Choices
from bootlab_widgets.labs.your_data.panels import period_between
from bootlab_widgets.labs.your_data.series_picker import SeriesPicker
from bootlab_widgets.labs.your_data.sources import ABOUT_THE_DATA, MAX_SERIES, DataLab
from bootlab_widgets.live.recipe import Recipe
from bootlab_widgets.live.runner import Values
from bootlab_widgets.picture.files import bands_table, table_csv
from bootlab_widgets.shell.saving import Downloads
from bootlab_widgets.shell.settings import Menu, Names, Place, Several, Slider, Switch, Words

AUDIT_TRIALS = 400
CRITERIA = {"slider": "The slider", "aic": "AIC", "bic": "BIC", "hqic": "HQIC"}
NEEDED_SETTINGS = {
    "date": "break_date",
    "instrument": "instrument",
    "allow_near_unit_root": "allow_near_unit_root",
}
# The settings that an analysis takes as they are.
PASSED_ON = (
    "trend",
    "seasonal",
    "df_correction",
    "unit_root",
    "identification",
    "allow_near_unit_root",
    "block_length",
    "horizon",
    "level",
    "cumulative",
    "seed",
)
TRENDS = {"c": "Constant (c)", "ct": "Constant and trend (ct)", "n": "Neither (n)"}


def _identifications() -> dict[str, str]:
    return {name: entry.label for name, entry in bl.named_identifications().items()}


def _is_private(settings: experiment.Settings) -> bool:
    return not getattr(settings.tables, "built_in", False)


class YourDataLab(DataLab):
    """Bands, diagnostics and a coverage audit on built-in or uploaded data."""

    _recipe = Recipe(experiment.Settings, experiment.experiment, picture.picture, picture.note, _is_private)

    shock = Place("Shock to show", MAX_SERIES)
    lags = Slider(4, "Lags", range(1, 25))
    identification = Menu("cholesky", "Identify shocks by", _identifications)
    break_date = Words("", "First date after the break", example="such as 1984Q1")
    instrument = Names("Instrument", 1)
    allow_near_unit_root = Switch(False, "Allow a root near one")
    unit_shocks = controls.unit_shocks_switch()
    audited = Switch(False, "Run the coverage audit")
    criterion = Menu("slider", "Choose the lags by", CRITERIA, folded=True)
    trend = Menu("c", "Trend", TRENDS, folded=True)
    seasonal = Switch(False, "Seasonal dummies", folded=True)
    dummies = Words("", "Dummies for dates", example="2008Q4, 2020-03 to 2020-06", most=1000, folded=True)
    unit_root = Switch(False, "Let the recommended band allow for a unit root", folded=True)
    horizon = Slider(12, "Horizon", (1, 2, 4, 6, 8, 10, 12, 16, 20, 24, 36, 48), folded=True)
    level = Slider(0.9, "Level", (0.68, 0.8, 0.9, 0.95), "{:.0%}", folded=True)
    resamples = Slider(199, "Resamples", (199, 499, 999, 1999), "{:,}", folded=True)
    cumulative = Switch(False, "Cumulate the responses", folded=True)
    schemes = Several(
        (RECOMMENDED, "moving_block"),
        "Compare the bands of",
        lambda: (
            {RECOMMENDED: RECOMMENDED, PROJECTIONS: "local projections"}
            | scheme_options("var")()
            | scheme_options("svar")()
        ),
        folded=True,
    )
    block_length = controls.length_slider(20, folded=True)
    df_correction = Switch(False, "Correct plain bands for degrees of freedom (df_correction)", folded=True)

    _threaded = True
    _about_the_data = (*ABOUT_THE_DATA, "dummies", "unit_root", "audited", "break_date", "instrument")
    _placed_first: tuple[str, ...] = ("source", "parts", "series", "aggregate")

    def _frozen(self, values: Values) -> experiment.Settings:
        choices = self._choices(values)
        series = list(choices.series)
        analysis = Analysis(
            choices.preparing(values, self._uploads.mixed_frequencies and values["source"] == "upload"),
            lags=values["lags"] if values["criterion"] == "slider" else values["criterion"],
            exog=tuple(choices.regressors),
            dummies=tuple(re.findall(r"[^\s,;]+", re.sub(r"\s*(\.\.|\bto\b)\s*", "..", values["dummies"]))),
            break_date=values["break_date"] or None,
            instrument=next(iter(choices.carried), None),
            target=series[min(values["shock"], len(series)) - 1],
            schemes=sorted(values["schemes"], key=lambda name: (name != RECOMMENDED, name != "moving_block")),
            n_resamples=values["resamples"],
            normalization=normalization(values["unit_shocks"]),
            **{name: values[name] for name in PASSED_ON},
        )
        trials = AUDIT_TRIALS if values["audited"] else 0
        return experiment.Settings(self._tables(values["source"]), analysis, trials, choices.missing)

    def _downloads(self) -> Downloads:
        if self._frame is None or self.error or self._shown_for != self.link():
            raise bl.InputError(
                "there is no result for these settings yet; wait for the picture, or mend the settings"
            )
        downloads, results = super()._downloads(), self._frame.result
        tables = {"bands.csv": table_csv(bands_table(results.bands))}
        tables["methods.txt"] = picture.methods(results)
        if results.audit is not None:
            tables["audit.csv"] = table_csv(results.audit.to_frame())
        return replace(downloads, further_texts={**downloads.further_texts, **tables, **self._pasted_files()})

    def _offered(self) -> dict[str, Style]:
        return picture.offered(self.audited, self.block_length)

    def _touched(self, action: str, x: float, y: float) -> None:
        start, end = period_between(self._current_frame().result.whole.index, x, y)
        self.update(start=start, end=end)

    def _hidden(self) -> set[str]:
        needs = bl.named_identifications()[self.identification].needs
        idle = {name for need, name in NEEDED_SETTINGS.items() if need not in needs}
        return super()._hidden() | idle | (set() if self.criterion == "slider" else {"lags"})

    def _extra_controls(self) -> Mapping[str, Any]:
        self._instrument_picker = SeriesPicker(
            "Instrument", 1, lambda names, _: self.update(instrument=names), plain=True
        )
        return {**super()._extra_controls(), "instrument": self._instrument_picker}

    def _carried(self, values: Values) -> Sequence[str]:
        return (
            values["instrument"]
            if "instrument" in bl.named_identifications()[values["identification"]].needs
            else ()
        )

    def _show_choices(self, choices: Choices) -> None:
        super()._show_choices(choices)
        self._instrument_picker.show(choices.names, dict.fromkeys(choices.carried, "level"))
        self._sidebar.control("shock").show_names(list(short_names(choices.series, 40).values()))
