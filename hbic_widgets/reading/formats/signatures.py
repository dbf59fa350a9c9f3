"""What a file is, from its content. One that cannot be read is named, with the way to export it."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from typing import Any

from ...common.errors import DataError
from ..limits import MAX_BYTES

TEXT, WORKBOOK, R = "text", "workbook", "R"
SPSS, SPSS_PORTABLE, STATA, SAS, SAS_TRANSPORT = "SPSS", "SPSS portable", "Stata", "SAS", "SAS transport"

_PACKERS = {b"\x1f\x8b": gzip, b"BZh[1-9]1AY": bz2, b"\xfd7zXZ": lzma}
_R_START = re.compile(rb"RD[XAB][23]\r?\n|[XB]\n(\0\0\0[\x02\x03]|[\x02\x03]\0\0\0)|A\r?\n[23]\r?\n\d{6}\r?\n")
_READABLE = {
    SPSS: rb"\$FL[23]",
    SPSS_PORTABLE: rb"(?s:.{0,200})SPSS PORT FILE",
    # Before Stata 13 a file began with its version, its byte order and a 1.
    STATA: rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
    SAS: rb"\0{12}\xc2\xea\x81\x60",
    SAS_TRANSPORT: rb"HEADER RECORD\*{7}LIB",
    WORKBOOK: rb"PK\x03\x04|\xd0\xcf\x11\xe0",
}
_AS_CSV = "Export its table as CSV."
_VIA_PANDAS = "In Python, load it with {} and pass the result, or save that as CSV."
_FOREIGN = {
    rb"%PDF-": ("a PDF document", "Go back to the program that made it, and export the table as CSV."),
    rb"PAR1\x15": ("a Parquet file", _VIA_PANDAS.format("pandas.read_parquet")),
    rb"ARROW1\0|FEA1[\0-\x08]": ("an Arrow or Feather file", _VIA_PANDAS.format("pandas.read_feather")),
    rb"\x93NUMPY": ("a NumPy array", _VIA_PANDAS.format("numpy.load")),
    rb"\x80[\x02-\x05]": ("a Python pickle", "Load it in Python, if you trust it, and pass the table."),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", "In MATLAB, save the table as CSV with writetable."),
    rb"\x89HDF": ("an HDF5 file", _AS_CSV),
    rb"SQLite format 3\0": ("an SQLite database", _AS_CSV),
    rb"\0\x01\0\0Standard (Jet|ACE) DB": ("an Access database", "In Access, export the table to Excel."),
    rb"\0{12}\xc2\xea\x81\x63": ("a SAS catalogue of formats", "Read the .sas7bdat file that goes with it."),
    rb"\*\*COMPRESSED\*\*": ("a SAS CPORT file", "In SAS, restore it with PROC CIMPORT, and read the .sas7bdat."),
    rb"(?s:.{36})ENCRYPTEDSAV": ("an encrypted SPSS file", "In SPSS, save it without a password."),
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": ("compressed", "Unpack it, and read the table inside."),
    rb"\{\\rtf": ("a rich-text document", "Paste its table into a spreadsheet, and save that."),
    rb'(\xef\xbb\xbf)?\s*(\[\s*[\[{]|\{\s*")': ("JSON", _VIA_PANDAS.format("pandas.read_json")),
    rb"(?i:(\xef\xbb\xbf)?\s*<(!doctype html|html|table|\?xml))": (
        "a web page or XML",
        "If it should be a download, download it again; otherwise open it in a spreadsheet, and save it as CSV.",
    ),
}
_FOREIGN_MEMBERS = {
    r"analyses\.json|internal\.sqlite": ("a JASP file", "In JASP, open the menu, choose Export Data, and save as CSV."),
    r"xdata\.json|data\.bin": ("a jamovi file", "In jamovi, open the menu, choose Export, and save as CSV or SPSS."),
    r"outputViewer\d+.*\.xml": ("SPSS output, not data", "In SPSS, save the Data Editor's window as a .sav file."),
    r"Index/Document\.iwa": ("an Apple Numbers file", "In Numbers, choose File, Export To, CSV."),
    r"(word|ppt)/.*": ("a Word or PowerPoint document", "Paste its table into a spreadsheet, and save that."),
    r".*\.npy": ("a NumPy archive", _VIA_PANDAS.format("numpy.load")),
    r".*\.(csv|tsv|txt|sav|dta|xlsx?)": ("a zip archive", "Unpack it, and read the table inside."),
}


def kind_of(content: bytes) -> str:
    """Which reader the content needs. Raises DataError for a known format that cannot be read."""
    head = content[:1000]
    if _R_START.match(unpacked(content, 30)):
        return R
    if _packer(content):
        raise _refusal("compressed", "Unpack it, and read the table inside.")
    for pattern, advice in _FOREIGN.items():
        if re.match(pattern, head):
            raise _refusal(*advice)
    if head.startswith(b"PK\x03\x04"):
        _refuse_other_archives(content)
    return next((kind for kind, pattern in _READABLE.items() if re.match(pattern, head)), TEXT)


def unpacked(content: bytes, most: int = MAX_BYTES + 1) -> bytes:
    """The first bytes of a file that may be compressed."""
    if not (packer := _packer(content)):
        return content[:most]
    try:
        with packer.open(io.BytesIO(content)) as file:
            return file.read(most)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise DataError(f"The file is compressed, and damaged ({error}). Save or download it again.") from None


def _packer(content: bytes) -> Any:
    return next((packer for mark, packer in _PACKERS.items() if re.match(mark, content[:10])), None)


def _refuse_other_archives(content: bytes) -> None:
    """Raise DataError, with advice, for a zip file that is something other than a workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.namelist()
    except zipfile.BadZipFile:
        return  # The workbook's reader says so.
    if not any(member == "content.xml" or member.startswith("xl/") for member in members):
        for pattern, advice in _FOREIGN_MEMBERS.items():
            if any(re.fullmatch(pattern, member) for member in members):
                raise _refusal(*advice)


def _refusal(what: str, remedy: str) -> DataError:
    return DataError(f"The file is {what}, which cannot be read here. {remedy}")
