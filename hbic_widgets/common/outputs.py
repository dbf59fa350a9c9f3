"""Reports, tables and figures on disk. A new one replaces only an unedited one that this package wrote.

Each file holds a checksum of the rest of itself, in a place that its readers ignore. Version 0.1.0 at commit bd3d711
wrote no checksum, so its files are known by their form.
"""

import hashlib
import os
import re
import zlib
from pathlib import Path

from .errors import DataError
from .paths import expanded
from .writing import write_whole

_LABEL = b"hbic_widgets checksum"
_CHECKSUM = re.compile(
    rb"<!-- %b \w{64} -->\n|%%%b \w{64}\n|.{4}tEXt%b\0\w{64}.{4}" % (_LABEL, _LABEL, _LABEL), re.DOTALL
)
_PNG, _PDF = b"\x89PNG", b"%PDF"
_PNG_END_LENGTH = 12  # bytes in the chunk that closes a PNG

_OLD_TABLE_TITLE = (
    r"Percent of samples in which each rule finds the true k"
    r"|[^\n]+: percent of \d+ replications, k = \d+ to \d+, by the (?:paper's protocol|default solver)"
)
_OLD_TABLE_LINE = (
    r"\| [^\n]* \||The random designs again, by their holes|HBIC's lead in points, on the same samples [^\n]*"
    r"|Paired difference in success|Percent of samples where the default solver chooses differently"
    # Under the tables stood the study's notes, and the reader's on a copy of the cereal survey.
    r"|(?:Simulated:|Check:|The replications reuse|The study was interrupted|(?:In )?[\d,]+ replication"
    r"|Skipped (?:what|row)|Read (?:row|the sheet|the object)|The file is not UTF-8|Repeated column names|Commas were"
    r"|Coded the answers|Applied the missing|Left out as|Unlike [^\n]*, most ratings|\w+'s missing values)[^\n]*"
)
# Every sheet of figures was 980 points wide, at 100, 110 or 150 dots an inch. A handout's pages were 842.
_OLD_FORMS = [
    re.compile(pattern.encode("latin-1"), re.DOTALL)
    for pattern in (
        r'<!doctype html><html lang="en"><head><meta charset="utf-8">.*using hbic_widgets 0\.1\.0\..*</body></html>\Z',
        rf"(?:{_OLD_TABLE_TITLE})\r?\n(?:(?:{_OLD_TABLE_LINE})?\r?\n)+\Z",
        r"\x89PNG.{8}IHDR\0\0(?:\x05\x51|\x05\xd9|\x07\xf9).{17}tEXtSoftware\0Matplotlib",
        r'<\?xml.{,400}<svg [^>]*width="980pt".{,1000}<dc:title>Matplotlib',
        r"%PDF(?!.*%%EOF.*%%EOF)(?=.*/Creator \(Matplotlib).*/MediaBox \[ 0 0 (?:842|980) ",
    )
]


def write_output(path: str | os.PathLike[str], content: bytes) -> None:
    """Write an HTML, Markdown, SVG, PNG or PDF file, unless that would replace someone's own work."""
    target = expanded(path)
    check_replaceable(target)
    write_whole(target, with_checksum(content))


def check_replaceable(path: Path) -> None:
    """Raise DataError if `write_output` would. A command calls this before its long work."""
    content = path.read_bytes() if path.is_file() else b""
    if content and not _is_unedited_output(content):
        raise DataError(
            f"This would overwrite {str(path)!r}, which hbic_widgets did not write, or which has been edited since. "
            "It was left as it is. Move it away, or write somewhere else."
        )


def _is_unedited_output(content: bytes) -> bool:
    if _LABEL in content:
        return with_checksum(_CHECKSUM.sub(b"", content)) == content
    return any(form.match(content) for form in _OLD_FORMS)


def with_checksum(content: bytes) -> bytes:
    """The content with its checksum added: as a text chunk in a PNG, and otherwise as a comment."""
    digest = hashlib.sha256(content).hexdigest().encode()
    if content.startswith(_PNG):
        chunk = b"tEXt%b\0%b" % (_LABEL, digest)
        place = len(content) - _PNG_END_LENGTH
        addition = (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4)
    elif content.startswith(_PDF):  # Here a comment moves nothing that the file's index points to.
        place, addition = content.rindex(b"startxref"), b"%%%b %b\n" % (_LABEL, digest)
    else:
        place, addition = len(content), b"<!-- %b %b -->\n" % (_LABEL, digest)
    return content[:place] + addition + content[place:]
