"""Sheets bound into one PDF."""

import io
import warnings
from collections.abc import Sequence
from contextlib import AbstractContextManager

import matplotlib
from matplotlib.backends.backend_pdf import PdfPages

from ..marks import Panel
from .sheet import Paragraph, sheet
from .text import missing_glyphs_allowed

PAGE = 842.0, 595.0  # A4 on its side, in points. A page with more to hold grows downward.


class PdfDocument:
    """A PDF in memory, to which pages are added one at a time."""

    def __init__(self, title: str) -> None:
        self._out = io.BytesIO()
        self._pages = PdfPages(self._out, metadata={"Title": title})

    def add(self, panels: Sequence[Panel], heading: Sequence[Paragraph]) -> bool:
        """Whether the fonts had every letter."""
        with warnings.catch_warnings(record=True, action="always") as heard, _searchable():
            self._pages.savefig(sheet(panels, heading, PAGE))
        return not any("missing from" in str(each.message) for each in heard)

    def finished(self) -> bytes:
        with missing_glyphs_allowed(), _searchable():
            self._pages.close()
        return self._out.getvalue()


def _searchable() -> AbstractContextManager[None]:
    return matplotlib.rc_context({"pdf.fonttype": 42})
