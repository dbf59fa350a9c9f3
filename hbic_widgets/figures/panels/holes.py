"""The holes in the data, with each N_i."""

import base64

import numpy as np

from ...data.dataset import Dataset
from ...data.moments import Moments
from ..axes import names_axis
from ..marks import Axis, Cells, Entry, Panel, Plot, Readout
from ..names import described, short_names

TITLE = "The holes in the data"
MOST_ROWS = 400  # More would be thinner than a pixel.


def holes_panel(data: Dataset) -> Panel:
    """The table of observed and missing cells, under each variable's count."""
    if isinstance(data, Moments):
        return Panel(TITLE, f"A {data.kind} shows no holes. Every variable counts as seen {data.n:,} times.")
    d, rows, counts = len(data.columns), len(data.values), data.counts.tolist()
    shown = np.linspace(0, rows - 1, min(rows, MOST_ROWS)).round().astype(int)
    bits = base64.b64encode(np.packbits(~np.isnan(data.values[shown]).T).tobytes()).decode()
    texts = [
        f"{described(name, data.labels)}\nNᵢ = {count:,} of {data.n:,}"
        for name, count in zip(data.columns, counts, strict=True)
    ]
    plot = Plot(
        names_axis(short_names(data.columns, 10 if d <= 14 else 6)),
        Axis((1, 0), {}, "rows"),
        [Cells("observed", len(shown), d, bits, role="strong")],
        Readout("variable", range(d), texts),
        top=names_axis([str(count) for count in counts], "Nᵢ"),
        bare=True,
    )
    sampled = f" {MOST_ROWS} of the rows are drawn." if rows > MOST_ROWS else ""
    return Panel(
        TITLE,
        f"A table of {data.n:,} rows by {d} variables, {data.missing_share:.0%} missing. "
        f"The variables were observed from {min(counts):,} to {max(counts):,} times.",
        [plot],
        [Entry(f"N = {data.n:,}; {data.missing_share:.0%} missing", "muted")],
        f"A column is a variable: grey is observed, blank is missing. Nᵢ counts its values.{sampled}",
        key_above=True,
    )
