"""Output that stays readable, and harmless, on any console."""

import codecs
import re
import sys
import unicodedata

_STAND_INS = {
    **dict.fromkeys("–—−", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    **{"×": "x", "±": "+/-", "≤": "<=", "≥": ">=", "·": "*", "ß": "ss", "æ": "ae", "ø": "o", "ł": "l"},
}


def tolerate_any_encoding() -> None:
    codecs.register_error("hbic-nearest", _nearest)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="hbic-nearest")


def _nearest(error: UnicodeError) -> tuple[str, int]:
    """A letter loses its accent. One with no likeness in ASCII is escaped, so that names still differ."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    bare = "".join(each for each in unicodedata.normalize("NFKD", character) if not unicodedata.combining(each))
    return _STAND_INS.get(character, bare if bare.isascii() else ascii(character)[1:-1]), error.start + 1


def printable(text: str) -> str:
    """A column's name must not be able to drive the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)
