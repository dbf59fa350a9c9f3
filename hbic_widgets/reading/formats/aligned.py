"""Space-aligned text, where position settles what splitting on spaces cannot."""

import re

import numpy as np

from ..layout import Line, usual_width


def realign(source: list[str], lines: list[Line]) -> list[Line]:
    """A missing value may be a gap, and a name may hold a space."""
    first = next((i for i, line in enumerate(lines) if not line.all_words and len(line.cells) > 1), None)
    if first is None:
        return lines
    above, body = lines[:first], lines[first:]
    widest = max(len(line.cells) for line in body)
    if len(body[0].cells) < usual_width(body) and any(line.all_words for line in body[1:10]):
        return lines[: first + 1] + realign(source, lines[first + 1 :])  # a title with a number in it
    rows = [source[line.number - 1].expandtabs() for line in body]
    gapped = any(len(line.cells) < widest for line in body)
    spans = _inked_spans(rows if gapped else rows[:1000])
    if len(spans) != widest:
        return lines
    if gapped:
        body = [
            line._replace(cells=[row[begin:end].strip().strip('"') for begin, end in spans])
            for line, row in zip(body, rows, strict=True)
        ]
    if above and (names := _names_over(spans, source[above[-1].number - 1].expandtabs())):
        above[-1] = above[-1]._replace(cells=names)
    return above + body


def _inked_spans(rows: list[str]) -> list[tuple[int, int]]:
    inked = np.zeros(max(map(len, rows)), dtype=bool)
    for row in rows:
        inked[: len(row)] |= np.array(list(row)) != " "
    return [match.span() for match in re.finditer(b"\x01+", inked.tobytes())]


def _names_over(spans: list[tuple[int, int]], header: str) -> list[str] | None:
    """The names set apart by two spaces or more, if each stands over a column of its own."""
    names = [""] * len(spans)
    for name in re.finditer(r"\S+(?: \S+)*", header):
        below = [i for i, (begin, end) in enumerate(spans) if begin < name.end() and name.start() < end]
        if len(below) != 1 or names[below[0]]:
            return None
        names[below[0]] = name[0].strip('"')
    return names if all(names[1:]) else None
