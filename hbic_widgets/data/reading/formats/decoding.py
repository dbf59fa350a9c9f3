"""Bytes to text."""

import codecs
import re

from charset_normalizer import from_bytes

from ....common.errors import DataError

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb2312", "big5", "euc_kr"]
# These accept nearly any bytes, so they are tried only when the narrower ones fail.
_WIDE_CODE_PAGES = ["gb18030", "cp949"]


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note if the encoding was a guess."""
    notes = []
    encoding = encoding or _evident_encoding(content)
    if encoding is None:
        encoding = _guess_code_page(content)
        notes.append(
            f"The file is not UTF-8, and was read as {encoding}. If names look wrong, set the encoding option."
        )
    try:
        text = content.decode(encoding)
    except LookupError:
        raise DataError(f"There is no text encoding named {encoding!r}. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError as error:
        raise DataError(f"The file is not valid {encoding} ({error}). Set the encoding option.") from None
    if re.search(r"[\x00-\x08]", text[:100_000]):
        raise DataError("The file is not a table of text. Save it as CSV, Excel, ODS, SPSS or Stata.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), notes


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits and separators leave every other byte of UTF-16 empty.
    head = content[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        text = content[:1_000_000].decode("utf-8", "replace")
        # Text in a legacy code page seldom forms valid accented letters by chance.
        if len(re.findall(r"[\u00c0-\u017f]", text)) >= max(1, text.count("\ufffd")):
            row = content.count(b"\n", 0, error.start) + 1
            raise DataError(
                f"The file is UTF-8 except for a stray byte in row {row}. Correct it, or set the encoding option."
            ) from None
        return None
    return "utf-8"


def _guess_code_page(content: bytes) -> str:
    # A table is mostly digits, which drown the detector, so it sees only the words that matter.
    words = [word for word in re.split(rb"[,;\t\r\n]", content[:1_000_000]) if not word.isascii()]
    sample = b" ".join(dict.fromkeys(words))
    western = sample.decode("cp1252", "replace")
    accents = len(re.findall(r"[^\x00-\x7f]", western))
    lone_accents = len(re.findall(r"(?<![^\x00-\x7f])[^\x00-\x7f](?![^\x00-\x7f])", western))
    if "\ufffd" not in western and 2 * lone_accents >= accents:
        return "cp1252"
    for candidates in (_CODE_PAGES, _WIDE_CODE_PAGES):
        if best := from_bytes(sample, cp_isolation=candidates).best():
            return best.encoding
    return "latin-1"
