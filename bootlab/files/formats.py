"""What kind of file this is, told by its first bytes; and the table inside an archive."""

import gzip
import io
import re
import zipfile
import zlib
from pathlib import PurePosixPath

from bootlab._checks import some_of
from bootlab.errors import InputError
from bootlab.files.grid import Report

MAX_BYTES = 50 * 2**20
# A workbook's XML is many times the size of its table.
MAX_UNPACKED_WORKBOOK = 300 * 2**20
_ZIP, _GZIP, _OLD_EXCEL = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_BESIDE_THE_DATA = re.compile(r"meta|read.?me|licen[cs]e|codebook|\.(pdf|docx?|html?|md)$", re.I)
_GRETL = "a gretl data file; in gretl, choose File, Export data, CSV"
_UNREAD = {
    rb"(?s).{0,400}<gretldata|gretl-purebin": _GRETL,
    rb"MATLAB \d": "a MATLAB file; in MATLAB, save the data with writetable or writematrix",
    rb"RD[XAB][23]\n|X\n\x00\x00\x00[\x02\x03]": "an R data file; in R, save the data with write.csv",
    rb"BZh\d1AY|\xfd7zXZ": "packed by bzip2 or xz, as R's data files may be; unpack it, or use R's write.csv",
    rb"New MicroTSP Workfile|EViews File": "an EViews workfile; in EViews, save it as text or .xlsx",
    rb"\$FL[23]@": "an SPSS file; in SPSS, export it as CSV",
    rb"\x00{12}\xc2\xea\x81\x60": "a SAS data set; in SAS, export it as CSV with PROC EXPORT",
    rb"%PDF": "a PDF; save the table as .xlsx or .csv",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive; unpack it first",
}


def kind_of(content: bytes) -> str:
    """ "workbook", "stata", "arrow" or "text". A format that is known but not read is refused by name."""
    for start, what in _UNREAD.items():
        if re.match(start, content[:600]):
            raise InputError(f"this is {what}")
    if content.startswith((_ZIP, _OLD_EXCEL)):
        return "workbook"
    if re.match(rb"PAR1\x15|ARROW1\x00", content):
        return "arrow"
    return "stata" if _STATA.match(content) else "text"


def unpacked(
    content: bytes, sheet: str | None, report: Report, limit: int = MAX_BYTES
) -> tuple[bytes, str | None]:
    """The file itself, or the table that it packs; and `sheet`, unless that named the table."""
    try:
        for _ in range(3):  # an archive may hold a workbook, which is an archive too
            if content.startswith(_GZIP):
                content = _within(gzip.GzipFile(fileobj=io.BytesIO(content)).read(limit + 1), limit)
            elif content.startswith(_ZIP):
                with zipfile.ZipFile(io.BytesIO(content)) as archive:
                    if _is_workbook(archive):
                        return content, sheet
                    name = _member(archive, sheet, report)
                    with archive.open(name) as file:
                        content = _within(file.read(limit + 1), limit)
                        sheet = None if sheet == name else sheet
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, UnicodeError):
        raise InputError(
            "this is a damaged workbook or archive, or has a password; download it again, or save it as .csv"
        ) from None
    if content.startswith((_ZIP, _GZIP)):
        raise InputError("this archive holds further archives; unpack it first")
    return content, sheet


def _within(content: bytes, limit: int) -> bytes:
    if len(content) > limit:
        raise InputError(
            f"the archive unpacks to over {limit >> 20} MB, the limit; keep fewer rows or columns"
        )
    return content


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    if {"data.xml", "data.bin"} <= names:
        raise InputError(f"this is {_GRETL}")
    if not names & _WORKBOOK_PARTS:
        if "[Content_Types].xml" in names:
            raise InputError("this is an Office document but no workbook; save the table as .xlsx or .csv")
        return False
    if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED_WORKBOOK:
        raise InputError(
            f"the workbook unpacks to over {MAX_UNPACKED_WORKBOOK >> 20} MB, the limit; keep less"
        )
    return True


def _member(archive: zipfile.ZipFile, wanted: str | None, report: Report) -> str:
    """The named file, or the largest that is no documentation."""
    sizes = {
        item.filename: item.file_size
        for item in archive.infolist()
        if item.file_size and not PurePosixPath(item.filename).name.startswith(".")
    }
    if not sizes:
        raise InputError("the archive is empty; check the download")
    name = max(sizes, key=lambda name: (name == wanted, not _BESIDE_THE_DATA.search(name), sizes[name]))
    if len(sizes) > 1:
        report.choices["sheet"] = list(sizes)
        if wanted is None:
            report.note(f"Read {name!r} from the archive; set sheet to choose from {some_of(list(sizes))}.")
        elif wanted != name and not re.search(r"\.(xls.?|ods)$", name, re.I):
            raise InputError(
                f"the archive has no file {wanted!r}; choose from {some_of(list(sizes), wanted)}"
            )
    return name
