import base64
import csv
import gzip
import io
import json
from xml.etree import ElementTree

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab_widgets import YourDataLab
from bootlab_widgets.cli import main
from bootlab_widgets.labs.your_data import lab as your_data
from bootlab_widgets.labs.your_data import upload_box as upload
from shapes import SHAPES, assert_reads_as_expected

HOSTILE = ["<img src=x onerror=alert(1)>", "=1+1", "'); raise SystemExit #\x1b"]


def as_file(table):
    return table.to_csv().encode()


def send(lab, **piece):
    widget = next(child for child in lab.children[1].children if isinstance(child, upload.Upload))
    widget._pipe.value = json.dumps(piece)


@pytest.mark.parametrize("identification", ["cholesky", "garch"])
@pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
@pytest.mark.slow
def test_names_stay_text_and_the_script_gives_the_same_numbers(
    quarterly, identification, tmp_path, monkeypatch
):
    monkeypatch.setattr(your_data, "AUDIT_TRIALS", 10)
    monkeypatch.chdir(tmp_path)
    lab, content = YourDataLab(lags=1, horizon=2), as_file(quarterly.set_axis(HOSTILE, axis=1))
    (tmp_path / "my 'file'.csv").write_bytes(content)
    lab.upload({"my 'file'.csv": content})
    lab.update(
        series=HOSTILE[::-1],
        transforms=["diff", "level", "level"],
        start="1970",
        audited=True,
        identification=identification,
    )
    files, namespace = lab.finish().files(), {}
    pages = [
        lab._picture.sentence,
        lab._picture.legend,
        lab._details,
        *(p.children[0] for p in lab._picture.grid.children),
    ]
    assert "<img" not in "".join(page.value for page in pages) + lab._toolbar._code()
    assert HOSTILE[0] in "".join(ElementTree.fromstring(files["your-data-lab.svg"]).itertext())
    for name in ("bands.csv", "audit.csv", "your-data-lab.csv"):
        cells = {cell for row in csv.reader(io.StringIO(files[name])) for cell in row}
        assert any(cell.startswith("'=1+1") for cell in cells)
        assert not any(cell.startswith("=") for cell in cells)
    exec(files["your-data-lab.py"], namespace)
    saved = pd.read_csv(io.StringIO(files["bands.csv"]))
    assert_allclose(
        saved.upper, pd.concat(band.to_frame() for band in namespace["results"].bands.values()).upper
    )
    assert_allclose(
        pd.read_csv(io.StringIO(files["audit.csv"])).coverage, namespace["results"].audit.to_frame().coverage
    )
    assert "calibrated" in set(saved.scheme)


def test_a_bad_upload_keeps_the_data_and_settings():
    lab = YourDataLab(series=["rate", "growth"], lags=2)
    before = lab.settings, lab.sentence
    send(lab, first=True, name="x.csv", data=base64.b64encode(b"no table\nhere").decode(), last=True)
    assert "no numbers were found" in lab._alert.value
    send(lab, first=True, size=21 * 2**20)
    assert "over the limit of 20 MB" in lab._alert.value
    assert (lab.settings, lab.sentence) == before


def test_a_refused_upload_takes_none_of_its_later_files(quarterly):
    lab, data = YourDataLab(), base64.b64encode(as_file(quarterly.growth)).decode()
    before = lab.settings, lab.sentence
    send(lab, first=True)
    for number in range(8):
        send(lab, name=f"{number}.csv", data=data)
    send(lab, last=True)
    assert "At most 6 files" in lab._alert.value
    send(lab, first=True, size=len(data))
    send(lab, name="cut short.csv", data=data, last=True)
    assert "lost on the way" in lab._alert.value
    assert (lab.settings, lab.sentence, listed(lab)) == (*before, [])


def test_a_warning_of_bias_names_its_scheme():
    assert (
        "The moving block 20 band lies beside its own estimate at 4 of 117"
        in YourDataLab().finish()._details.value
    )


def test_the_size_limit_holds_in_the_kernel(monkeypatch):
    monkeypatch.setattr(upload, "MAX_BYTES", 10)
    lab = YourDataLab()
    send(lab, first=True, size=1, name="x.csv", data=base64.b64encode(b"1\n" * 20).decode())
    assert "over the limit" in lab._alert.value


def test_an_ambiguous_upload_is_settled_by_its_option():
    values = bl.Garch().simulate(12, rng=1)
    lab, text = (
        YourDataLab(lags=1),
        "date,x\n" + "".join(f"{day + 1:02}/03/2021,{x}\n" for day, x in enumerate(values)),
    )
    send(lab, first=True, name="x.csv", data=base64.b64encode(text.encode()).decode(), last=True)
    assert "dayfirst" in lab._alert.value
    assert lab._sidebar.control("dayfirst").layout.display is None
    lab.dayfirst = "day"
    assert (lab.source, lab.error) == ("upload", None)
    assert lab._frame.result.data.index[-1] == pd.Timestamp("2021-03-12")


def test_several_files_join_and_uploads_stay_with_their_lab(quarterly):
    lab = YourDataLab()
    lab.upload({"a.csv": as_file(quarterly.growth[:150]), "b.csv": as_file(quarterly.rate[50:])})
    assert lab._frame.result.data.shape == (100, 2)
    assert "no upload yet" in YourDataLab.from_link(lab.link()).error


def test_one_series_gets_ar_and_garch_intervals(capsys):
    lab = YourDataLab(source="stocks_monthly", lags=1).finish()
    slopes, garch = (rows for _, rows in lab._frame.tables[:2])
    assert [row[0] for row in garch[1:]] == ["ω", "α", "β", "α + β"]
    assert float(slopes[1][1]) == pytest.approx(
        bl.fit_var(bl.load_data("stocks_monthly"), 1).coefs.item(), abs=1e-3
    )
    exec(lab.code(), {})
    assert "alpha" in capsys.readouterr().out


def test_choosing_a_series_twice_swaps_the_order():
    lab = YourDataLab()
    lab._picker._rows[0][0].value = "rate"
    assert lab.series == ("rate", "inflation", "growth")


def send_file(lab, name, content):
    send(lab, first=True, name=name, data=base64.b64encode(content).decode(), last=True)


def listed(lab):
    return [(file.name, file.about) for file in lab._file_list._listed]


@pytest.mark.slow
def test_each_shape_uploads_to_its_values():
    lab = YourDataLab(lags=1, schemes=["iid"], block_length=2)
    for path in SHAPES:
        send_file(lab, path.name, path.read_bytes())
        assert lab.error is None or "rows are too few" in lab.error, path.name
        assert_reads_as_expected(lab._tables("upload")[0], path)
        lab.remove_upload(path.name)
    assert (lab.source, listed(lab)) == ("us_quarterly", [])


def test_uploads_add_up_and_can_be_removed(quarterly):
    lab = YourDataLab(lags=1)
    send_file(lab, "a.csv", as_file(quarterly.growth.rename("x")))
    send_file(lab, "b.csv", as_file(quarterly.rate.rename("x")))
    assert listed(lab) == [("a.csv", "1 series, quarterly"), ("b.csv", "1 series, quarterly")]
    assert_allclose(lab._frame.result.data[["x", "x (2)"]], quarterly[["growth", "rate"]])
    send_file(lab, "b.csv", as_file(quarterly.inflation.rename("x")))
    assert "took the place of the earlier file" in lab._alert.value
    lab._file_list.children[0].children[1].click()
    assert_allclose(lab._frame.result.data, quarterly[["inflation"]])
    assert (lab.series, len(listed(lab))) == (("x",), 1)
    lab.upload({"c.csv": as_file(quarterly)})  # a script's upload still switches to its files
    assert [name for name, _ in listed(lab)] == ["c.csv"]


def test_files_of_two_frequencies_ask_how_to_join(quarterly):
    lab, spread = YourDataLab(lags=1), bl.load_data("us_monthly").spread
    send_file(lab, "q.csv", as_file(quarterly.growth))
    assert lab._sidebar.control("aggregate").layout.display == "none"
    send_file(lab, "m.csv", as_file(spread))
    assert "set aggregate" in lab.error and lab._sidebar.control("aggregate").layout.display is None
    lab.aggregate = "last"
    assert lab._frame.result.data.spread["2000-01-01"] == pytest.approx(spread["2000-03-01"])


def test_a_sheet_has_a_menu_even_if_the_first_guess_is_refused(quarterly):
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine="openpyxl") as book:
        pd.concat([quarterly, quarterly]).to_excel(book, sheet_name="Repeats")
        quarterly[["rate"]].to_excel(book, sheet_name="Rates")
    lab = YourDataLab(lags=1)
    send_file(lab, "book.xlsx", file.getvalue())
    assert listed(lab) == [("book.xlsx", "not read")]
    lab._file_list.children[1].value = "Rates"
    assert (list(lab._frame.result.data), listed(lab)[0][1]) == (["rate"], "1 series, quarterly")
    assert "sheet='Rates'" in lab.code()
    friend = YourDataLab.from_link(lab.link())
    send_file(friend, "book.xlsx", file.getvalue())
    assert friend.sentence == lab.sentence


def test_the_upload_limit_applies_to_what_an_archive_unpacks_to():
    lab = YourDataLab()
    send_file(lab, "a.csv.gz", gzip.compress(b"1\n" * 11 * 2**20, 1))
    assert "unpacks to over 20 MB" in lab._alert.value


def test_a_series_is_found_among_hundreds_and_shocks_are_chosen_by_name():
    lab, path = YourDataLab(lags=1), next(path for path in SHAPES if path.name == "wide_quoted.csv")
    lab.upload({path.name: path.read_bytes()})
    lab._picker._search.value = "z137"
    menu = lab._picker._rows[1][0]
    assert [name for _, name in menu.options] == ["", "Z137", "Z000", "Z001", "Z002"]
    menu.value = "Z137"
    lab._sidebar.control("shock").children[0].value = "Z137"
    assert (lab.shock, lab._frame.charts[0].title) == (2, "Z000 to Z137 shock (1 s.d.)")


@pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
def test_the_models_options_reach_the_picture_and_the_script(quarterly):
    options = {"trend": "ct", "seasonal": True, "df_correction": True}
    lab = YourDataLab(criterion="bic", dummies="1980Q2, 2008-10 to 2009-03", regressors=["rate"], **options)
    terms = {"exog": quarterly.rate, "dummies": ["1980Q2", "2008Q4", "2009Q1"]}
    expected, namespace = bl.fit_var(quarterly[["growth", "inflation"]], "bic", **terms, **options), {}
    exec(lab.finish().code(), namespace)
    for fit in (lab._frame.result.fit, namespace["results"].fit):
        assert_allclose(fit.irf(4), expected.irf(4))
    assert lab._frame.tables[-1][1][1 + expected.lags][2].startswith("*")


@pytest.mark.parametrize(
    ("settings", "ask", "identify"),
    [
        ({"identification": "long_run"}, None, lambda fit, z: bl.identify_long_run(fit)),
        (
            {"identification": "break", "break_date": "1984Q1"},
            "give the break date",
            lambda fit, z: bl.identify_break(fit, "1984Q1"),
        ),
        (
            {"identification": "proxy", "instrument": ["z"]},
            "choose the instrument",
            lambda fit, z: bl.identify_proxy(fit, z, target="rate"),
        ),
    ],
    ids=["long run", "break", "instrument"],
)
@pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
@pytest.mark.slow
def test_each_identification_reaches_the_lab_its_script_and_the_commands(
    quarterly, settings, ask, identify, tmp_path, monkeypatch
):
    monkeypatch.setattr(your_data, "AUDIT_TRIALS", 3)
    monkeypatch.chdir(tmp_path)
    fit = bl.fit_var(quarterly, 2)
    z = (fit.to_frame().rate + bl.Garch().simulate(200, rng=1))["1975":]
    quarterly.assign(z=z).to_csv("macro.csv")
    expected = bl.bands(identify(fit, z), horizon=2, n_resamples=199, rng=1)

    lab, namespace = YourDataLab(lags=2, horizon=2, shock=3), {}
    lab.upload({"macro.csv": (tmp_path / "macro.csv").read_bytes()})
    lab.identification = settings["identification"]
    assert lab.error is None if ask is None else ask in lab.error
    lab.update(**settings, audited=True)
    exec(lab.finish().code(), namespace)
    assert lab._frame.charts[0].title == "growth to rate shock (1 s.d.)" and "band covers" in lab.sentence
    for bands in (lab._frame.result.bands, namespace["results"].bands):
        assert_allclose(bands["recommended"].upper, expected.upper)

    flags = {
        "long_run": "--identification long_run",
        "break": "--break-date 1984Q1",
        "proxy": "--instrument z --target rate",
    }
    common = f"macro.csv --series growth inflation rate --lags 2 --horizon 2 {flags[lab.identification]}"
    assert main(f"irf {common} --resamples 199 --csv out.csv".split()) == 0
    assert_allclose(pd.read_csv("out.csv").upper, expected.upper.ravel(), atol=1e-9)
    assert main(f"audit {common} --trials 2 --resamples 39 --jobs 1 --block-lengths 5".split()) == 0
