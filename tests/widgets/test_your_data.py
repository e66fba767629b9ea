import base64
import csv
import io
import json
from xml.etree import ElementTree

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bootlab as bl
from bootlab_widgets import YourDataLab, upload
from bootlab_widgets.labs import your_data

HOSTILE = ["<img src=x onerror=alert(1)>", "=1+1", "'); raise SystemExit #\x1b"]


def as_file(table):
    return table.to_csv().encode()


def send(lab, **piece):
    widget = next(child for child in lab.children[1].children if isinstance(child, upload.Upload))
    widget._pipe.value = json.dumps(piece)


@pytest.mark.parametrize("identification", ["cholesky", "garch"])
@pytest.mark.filterwarnings("ignore::bootlab.BootlabWarning")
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
    assert_allclose(saved.upper, pd.concat(band.to_frame() for band in namespace["bands"].values()).upper)
    assert_allclose(
        pd.read_csv(io.StringIO(files["audit.csv"])).coverage, namespace["audit"].to_frame().coverage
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
    assert lab._controls["dayfirst"].layout.display is None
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
