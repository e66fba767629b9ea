"""Where the "Your data" lab gets its series: built-in data or uploads, and the controls that choose them."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import ipywidgets as widgets

import bootlab as bl
from bootlab.data.frequencies import frequency_of
from bootlab.data.joining import AGGREGATES
from bootlab_widgets.labs.common.controls import SchemesLab
from bootlab_widgets.labs.your_data.choices import Choices, with_transforms
from bootlab_widgets.labs.your_data.file_list import FileList, Listed
from bootlab_widgets.labs.your_data.files import Loaded, Reading, Uploads, sheets_of
from bootlab_widgets.labs.your_data.series_picker import SeriesPicker
from bootlab_widgets.labs.your_data.upload_box import MAX_FILES, PASTED, Upload
from bootlab_widgets.live.runner import Values
from bootlab_widgets.shell.settings import Menu, Names, Switch, Words

MAX_SERIES, MAX_REGRESSORS = 5, 3
SOURCES = {
    "us_quarterly": "US quarterly macro",
    "us_levels": "US investment and prices",
    "us_monthly": "US monthly rates",
    "stocks_monthly": "Monthly stock returns",
    "stocks_daily": "Daily stock returns",
    "upload": "Your uploads",
}
DATE_ORDERS = {"auto": "Work it out", "day": "Day first (31/01)", "month": "Month first (01/31)"}
DECIMALS = {"auto": "Work it out", ".": "Point (1,234.5)", ",": "Comma (1.234,5)"}
DELIMITERS = {"auto": "Work it out", ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces"}
JOINS = {"no": "Choose how…"} | {how: f"By each period's {words}" for how, words in AGGREGATES.items()}
READING_OPTIONS = ("dayfirst", "decimal", "delimiter", "encoding", "parts")
ABOUT_THE_DATA = ("series", "transforms", "regressors", "regressor_transforms", "start", "end")
built_in = cache(bl.load_data)


class DataLab(SchemesLab):
    """A lab that works on chosen series. Uploads stay in this kernel."""

    source = Menu("us_quarterly", "Data", SOURCES)
    parts = Names("Sheets and frequencies of uploads", 2 * MAX_FILES)
    series = Names("Series", MAX_SERIES)
    transforms = Names("Transformations", MAX_SERIES)
    aggregate = Menu("no", "Join frequencies (aggregate)", JOINS)
    regressors = Names("Regressors", MAX_REGRESSORS, folded=True)
    regressor_transforms = Names("Their transformations", MAX_REGRESSORS)
    start = Words("", "From", example="such as 1984", folded=True)
    end = Words("", "To", example="such as 2007-06", folded=True)
    bridge_gaps = Switch(False, "Bridge gaps in the dates", folded=True)
    dayfirst = Menu("auto", "Dates in uploads (dayfirst)", DATE_ORDERS, folded=True)
    decimal = Menu("auto", "Decimal mark in uploads", DECIMALS, folded=True)
    delimiter = Menu("auto", "Delimiter in uploads", DELIMITERS, folded=True)
    encoding = Words("", "Encoding of uploads", example="such as cp1251", folded=True)

    # These settings speak of particular data, and go back to their defaults when the data change.
    _about_the_data: tuple[str, ...] = ABOUT_THE_DATA
    _uploads = Uploads()
    _refused: Mapping[str, bytes] = {}
    _refused_choices: Mapping[str, Mapping[str, list[str]]] = {}

    def upload(self, files: Mapping[str, bytes], *, add: bool = False) -> None:
        """Switch to these files, given by name, or `add` them to the others as the upload button does.

        If they cannot be read, nothing changes.
        """
        before = self._uploads if add else Uploads()
        files = {
            _unused(name, before) if name == PASTED else name: content for name, content in files.items()
        }
        in_use = (
            self._choices(self.settings).series
            if self.source == "upload" and before.files and not self.series
            else {}
        )
        try:
            uploads = self._uploads.reading(before.contents | files, self._reading())
        except bl.InputError as error:
            self._list_files(refused=files)
            raise bl.InputError(f"{error}. The previous data and settings are kept") from None
        self._use(uploads, **self._choices_after_adding(uploads, list(files), in_use, add))
        if replaced := [name for name in files if name in before.files]:
            self._alert.notify(f"The new {replaced[0]!r} took the place of the earlier file of that name.")

    def remove_upload(self, name: str) -> None:
        """Take one file away, with its series."""
        if name in self._refused:
            self._list_files(refused={other: data for other, data in self._refused.items() if other != name})
            self._changed()
            return
        if name not in self._uploads.files:
            raise bl.InputError(f"there is no upload {name!r}; choose from {list(self._uploads.files)}")
        old = self._uploads
        new = Uploads({other: file for other, file in old.files.items() if other != name})
        settings: dict[str, Any] = {"parts": [part for part in self.parts if not part.startswith(f"{name}/")]}
        if self.source == "upload" and not new.files:
            settings |= self._forgotten() | {"source": self._settings["source"].default_value}
        elif self.source == "upload":
            # Series that were numbered after their file may now have other names.
            renamed = {was: now for file in new.files for was, now in zip(old.series[file], new.series[file])}
            for names, hows in (("series", "transforms"), ("regressors", "regressor_transforms")):
                kept = with_transforms(getattr(self, names), getattr(self, hows), renamed)
                settings |= {names: [renamed[was] for was in kept], hows: list(kept.values())}
        self._use(new, **settings)

    def _use(self, uploads: Uploads, **settings: Any) -> None:
        self._uploads = uploads
        self._runner.shelf.runs.clear()  # the same settings now mean other data
        self.update(**settings)
        self._list_files(refused={})

    def _choices_after_adding(
        self, uploads: Uploads, added: list[str], in_use: dict[str, str], add: bool
    ) -> dict[str, Any]:
        """Choices from a share link or for earlier files hold, and each new file brings its first series."""
        known = {name for names in uploads.series.values() for name in names}
        chosen = in_use or with_transforms(self.series, self.transforms, self.series)
        holds = bool(known & set(chosen)) if add else bool(chosen) and set(chosen) <= known
        if self.source != "upload" or not holds:
            return self._forgotten() | {"source": "upload"}
        for names in (uploads.series[file] for file in added):
            if (
                add
                and len(chosen) < MAX_SERIES
                and not set(names) & {*chosen, *self.regressors, *self._carried(self.settings)}
            ):
                chosen[names[0]] = "level"
        return {"series": list(chosen), "transforms": list(chosen.values())}

    def _forgotten(self) -> dict[str, Any]:
        return {name: self._settings[name].default_value for name in self._about_the_data}

    def _reading(self) -> Reading:
        options = {
            "dayfirst": {"day": True, "month": False}.get(self.dayfirst),
            "decimal": self.decimal.replace("auto", "") or None,
            "delimiter": self.delimiter.replace("auto", "") or None,
            "encoding": self.encoding or None,
        }
        return Reading(options, self.parts)

    def _reread(self) -> None:
        """After a change in how files are read, which may be what a refused file was waiting for."""
        if self._refused:
            self.upload(self._refused, add=True)
        elif self._uploads.files:
            uploads = self._uploads.reading(self._uploads.contents, self._reading())
            known = {name for names in uploads.series.values() for name in names}
            stale = self.source == "upload" and not known >= set(self.series)
            self._use(uploads, **(self._forgotten() if stale else {}))

    def _choose_part(self, file: str, option: str, value: str | None) -> None:
        others = [part for part in self.parts if not part.startswith(f"{file}/{option}/")]
        self.parts = others if value is None else [*others, f"{file}/{option}/{value}"]

    def _list_files(self, refused: Mapping[str, bytes]) -> None:
        if refused != self._refused:
            self._refused = dict(refused)
            self._refused_choices = {name: sheets_of(content) for name, content in refused.items()}
        reading = self._reading()
        listed = [
            Listed(name, _described(file.table), file.table.attrs["choices"], file.options)
            for name, file in self._uploads.files.items()
        ]
        listed += [
            Listed(name, "not read", self._refused_choices[name], reading.of(name)) for name in refused
        ]
        self._file_list.show(listed)
        self._follow_settings()

    def _hidden(self) -> set[str]:
        hidden = set() if self._uploads.files or self._refused else set(READING_OPTIONS)
        return (
            hidden if self.source == "upload" and self._uploads.mixed_frequencies else hidden | {"aggregate"}
        )

    def _link_caveat(self) -> str:
        return "It holds no data: whoever opens it uploads the same files." if self.source == "upload" else ""

    def _extra_controls(self) -> Mapping[str, widgets.Widget]:
        self._picker = SeriesPicker("Series, in causal order", MAX_SERIES, self._picked)
        self._regressor_picker = SeriesPicker(
            "Regressors (exog)",
            MAX_REGRESSORS,
            lambda names, hows: self.update(regressors=names, regressor_transforms=hows),
        )
        self._file_list = FileList(
            lambda name: self._alert.attempt(lambda: self.remove_upload(name)), self._choose_part
        )
        self.observe(lambda _: None if self._changing else self.update(**self._forgotten()), "source")
        return {
            "source": Upload(lambda files: self.upload(files, add=True), self._alert.attempt),
            "parts": self._file_list,
            "series": self._picker,
            "regressors": self._regressor_picker,
        }

    def _picked(self, names: list[str], hows: list[str]) -> None:
        self.update(series=names, transforms=hows)

    def _changed(self, change: Any = None, *, replay: bool = False) -> None:
        super()._changed(change, replay=replay)
        if change and change.name in READING_OPTIONS and not self._changing:
            self._alert.attempt(self._reread)

    def _compute(self, *, at_once: bool = False, replay: bool = False) -> None:
        if self.source != "upload" or self._uploads.files:
            self._show_choices(self._choices(self.settings))
        super()._compute(at_once=at_once, replay=replay)

    def _show_choices(self, choices: Choices) -> None:
        self._picker.show(choices.names, choices.series)
        self._regressor_picker.show(choices.names, choices.regressors)

    def _tables(self, source: str) -> Loaded:
        if source != "upload":
            return Loaded([built_in(source)], f"[bl.load_data({source!r})]", built_in=True)
        if not self._uploads.files:
            raise bl.InputError("there is no upload yet; choose a file or paste a table")
        return self._uploads.tables

    def _choices(self, values: Values) -> Choices:
        names = [name for table in self._tables(values["source"]) for name in table]
        return Choices.of(names, values, self._carried(values))

    def _carried(self, values: Values) -> Sequence[str]:
        """Series that go along with their missing values."""
        return ()

    def _pasted_files(self) -> dict[str, str]:
        """Pasted tables, which the saved script needs beside it."""
        contents = self._uploads.contents if self.source == "upload" else {}
        return {name: data.decode(errors="replace") for name, data in contents.items() if _is_pasted(name)}


def _unused(name: str, uploads: Uploads) -> str:
    """Each pasted table is a file of its own."""
    numbered = (name, *(name.replace(".", f"{number}.") for number in range(2, MAX_FILES + 2)))
    return next(each for each in numbered if each not in uploads.files)


def _is_pasted(name: str) -> bool:
    return "".join(letter for letter in name if not letter.isdigit()) == PASTED


def _described(table: Any) -> str:
    return f"{table.shape[1]:,} series, {frequency_of(table.index)}"
