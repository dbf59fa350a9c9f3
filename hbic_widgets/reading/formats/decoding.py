"""Text in any encoding to UTF-8."""

import codecs
import re

from ...common.errors import DataError
from ...common.notes import Note

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb2312", "big5", "euc_kr"]
# These accept nearly any bytes, so they are tried only when the narrower ones fail.
_WIDE_CODE_PAGES = ["gb18030", "cp949"]
_CHECKED_UTF8 = "utf-8"
PIECE = 1_000_000  # bytes decoded at once


def to_utf8(content: bytes, encoding: str | None) -> tuple[bytes, list[Note]]:
    """The text with plain line ends, and a note if the encoding was a guess.

    It stays in bytes, since one emoji would make a string four times as large.
    """
    notes = []
    given, encoding = encoding, encoding or _evident_encoding(content)
    if encoding is None:
        encoding = _guess_code_page(content)
        notes.append(
            Note(
                "encoding",
                f"The file is not UTF-8, and was read as {encoding}. If names look wrong, set the encoding option.",
            )
        )
    try:
        content = content if (given, encoding) == (None, _CHECKED_UTF8) else _recoded(content, encoding)
    except LookupError:
        raise DataError(f"There is no text encoding named {encoding!r}. Try 'utf-8' or 'cp1252'.") from None
    except UnicodeError as error:
        raise DataError(f"The file is not valid {encoding} ({error}). Set the encoding option.") from None
    if re.search(rb"[\x00-\x08]", content[:100_000]):
        raise DataError("The file is not a table of text. Export it as CSV or Excel.")
    while content.startswith(codecs.BOM_UTF8):
        content = content.removeprefix(codecs.BOM_UTF8)
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.rstrip(b"\x1a"), notes


def _recoded(content: bytes, encoding: str) -> bytes:
    b"a".decode(encoding, "ignore")  # A codec that is not for text fails here.
    pieces = (content[first : first + PIECE] for first in range(0, len(content), PIECE))
    return b"".join(text.encode() for text in codecs.iterdecode(pieces, encoding))


def _evident_encoding(content: bytes) -> str | None:
    """The encoding, if a byte-order mark or the bytes themselves leave no doubt of it."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits and separators leave every other byte of UTF-16 empty.
    head = content[:4000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    if (stray := _first_stray_byte(content)) is not None:
        text = content[:1_000_000].decode("utf-8", "replace")
        # Text in a legacy code page seldom forms valid accented letters by chance.
        if len(re.findall(r"[\u00c0-\u017f]", text)) >= max(1, text.count("\ufffd")):
            line = content.count(b"\n", 0, stray) + 1
            raise DataError(
                f"The file is UTF-8 except for a stray byte in line {line}. Correct it, or set the encoding option."
            )
        return None
    return _CHECKED_UTF8


def _first_stray_byte(content: bytes) -> int | None:
    """Where the content stops being valid UTF-8, if it does."""
    first = len(content) if content.isascii() else 0
    while first < len(content):
        end = content.find(b"\n", first + PIECE) + 1 or len(content)
        try:
            content[first:end].decode()
        except UnicodeDecodeError as error:
            return first + error.start
        first = end
    return None


def _guess_code_page(content: bytes) -> str:
    """The likeliest legacy encoding of text that is not UTF-8."""
    # A table is mostly digits, which drown the detector, so it sees only the words that matter.
    words = [word for word in re.split(rb"[,;\t\r\n]", content[:1_000_000]) if not word.isascii()]
    sample = b" ".join(dict.fromkeys(words))
    western = sample.decode("cp1252", "replace")
    accents = len(re.findall(r"[^\x00-\x7f]", western))
    lone_accents = len(re.findall(r"(?<![^\x00-\x7f])[^\x00-\x7f](?![^\x00-\x7f])", western))
    if "\ufffd" not in western and 2 * lone_accents >= accents:
        return "cp1252"
    from charset_normalizer import from_bytes  # It is slow to load, and few files need it.

    for candidates in (_CODE_PAGES, _WIDE_CODE_PAGES):
        if best := from_bytes(sample, cp_isolation=candidates).best():
            return best.encoding
    return "latin-1"
