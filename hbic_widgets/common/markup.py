"""Tables as plain text, HTML and CSV. Every cell is treated as text, never as markup."""

import csv
import io
import math
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from html import escape

_NUMBER = re.compile(r"[-+]([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")


@dataclass(frozen=True)
class Table:
    """Cells that are already worded. `marked` holds the row and column of each one to highlight."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    marked: Collection[tuple[int, int]] = ()

    def text(self) -> str:
        """Aligned columns, with a star after each marked cell."""
        lines = [[f"{name} " for name in self.header]] + [
            [cell + ("*" if (r, c) in self.marked else " ") for c, cell in enumerate(row)]
            for r, row in enumerate(self.rows)
        ]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join(" ".join(map(str.rjust, line, widths)).rstrip() for line in lines)

    def html(self) -> str:
        head = "".join(f"<th>{escape_html(name)}</th>" for name in self.header)
        body = "".join(
            "<tr>"
            + "".join(
                f"<td><b>{escape_html(cell)}&nbsp;★</b></td>"
                if (r, c) in self.marked
                else f"<td>{escape_html(cell)}</td>"
                for c, cell in enumerate(row)
            )
            + "</tr>"
            for r, row in enumerate(self.rows)
        )
        return f'<table class="hbic-table"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'

    def markdown(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.rows]
        return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def escape_html(text: str) -> str:
    """Escape text for HTML. Dollars and backslashes stand alone, or Jupyter would typeset what they enclose."""
    return escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def csv_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    """CSV in which no text cell can run as a spreadsheet formula."""
    out = io.StringIO()
    csv.writer(out).writerows([map(csv_cell, header), *(map(csv_cell, row) for row in rows)])
    return out.getvalue()


def csv_cell(value: object) -> object:
    """Text that could be a formula gains an apostrophe. A signed number, such as -5, is no formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(value):
        return f"'{value}"
    return "" if isinstance(value, float) and math.isnan(value) else value
