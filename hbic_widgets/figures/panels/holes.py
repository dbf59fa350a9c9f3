"""The missing values in the data, with each N_i."""

import base64

import numpy as np

from ...data.dataset import Dataset, without_empty_rows
from ...data.moments import Moments
from ..axes import names_axis
from ..marks import Axis, Cells, Entry, Panel, Plot, Readout
from ..names import described, short_names

TITLE = "Which values are missing?"
MOST_ROWS = 400  # More would be thinner than a pixel.


def holes_panel(data: Dataset, *, by_pattern: bool = False) -> Panel:
    """The table of observed and missing cells, under each variable's count. `by_pattern` puts like rows together."""
    if isinstance(data, Moments):
        return Panel(TITLE, f"A {data.kind} does not show missing values. Every count is taken to be {data.n:,}.")
    values = without_empty_rows(data.values) if data.rows_left_out else data.values
    d, rows, counts = len(data.columns), len(values), data.counts.tolist()
    shown = np.linspace(0, rows - 1, min(rows, MOST_ROWS)).round().astype(int)
    seen = ~np.isnan(values[shown]).T
    if by_pattern:
        seen = seen[:, np.lexsort(seen[::-1])]
    bits = base64.b64encode(np.packbits(seen).tobytes()).decode()
    texts = [
        f"{described(name, data.labels)}\nNᵢ = {count:,} of {data.n:,}"
        for name, count in zip(data.columns, counts, strict=True)
    ]
    plot = Plot(
        names_axis(short_names(data.columns, 10 if d <= 14 else 6)),
        Axis((1, 0), {}, "sorted rows" if by_pattern else "rows"),
        [Cells("observed", len(shown), d, bits, role="strong")],
        Readout("variable", range(d), texts),
        top=names_axis([str(count) for count in counts], "Nᵢ"),
        bare=True,
    )
    key = [Entry(f"{data.missing_share:.0%} of all values are missing", "muted")]
    if rows > MOST_ROWS:
        key.append(Entry(f"({MOST_ROWS} rows drawn)", "muted"))
    return Panel(
        TITLE,
        f"A table of {data.n:,} rows by {d} variables, {data.missing_share:.0%} missing. "
        f"The variables were observed from {min(counts):,} to {max(counts):,} times.",
        [plot],
        key,
        "Observed values are grey, and Nᵢ counts them for each variable.",
        key_above=True,
        supporting=True,
    )
