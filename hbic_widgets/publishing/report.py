"""One self-contained HTML page for a selection."""

import base64
import os
from html import escape
from pathlib import Path

from ..common.markup import Table, literal, notes_html
from ..common.steps import finish
from ..core.choosing.selection import Selection, score_table, verdict
from ..core.explaining.analysis import Analysis, analysis_steps
from ..core.explaining.rotation import Rotation, with_labels
from ..data.moments import Moments
from ..figures.marks import Panel
from ..figures.panels.curves import curves_panel
from ..figures.panels.holes import holes_panel
from ..figures.panels.loadings import LONG_NAME, loadings_panel
from ..figures.panels.scree import scree_panel
from ..figures.printing.sheet import sheet_bytes
from ..studies.bootstrap import Bootstrap
from .methods import methods_paragraph

_CSS = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2328; background: white; max-width: 52rem;
       margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; overflow-wrap: anywhere; } h2 { font-size: 1.2rem; margin-top: 2rem; }
img { max-width: 100%; } .verdict { font-size: 1.25rem; font-weight: 600; }
table { display: block; overflow-x: auto; border-collapse: collapse; margin: 1rem 0;
        font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .7rem; text-align: right; border-bottom: 1px solid #e9ecef; }
tr > :first-child { text-align: left; } td + td { white-space: nowrap; }
p, li { overflow-wrap: anywhere; }
@media (max-width: 600px) { table { font-size: 13px; } th, td { padding: .15rem .25rem; } }
"""


def write_report(
    selection: Selection,
    path: str | os.PathLike[str],
    *,
    rotation: str = "oblimin",
    title: str = "How many factors?",
    bootstrap: Bootstrap | None = None,
) -> None:
    """Write the verdict, figures, fit indices, loadings at HBIC's k and a methods paragraph to one page."""
    rotated = selection.fits[selection.best["HBIC"]].rotate(rotation)
    analysis = finish(analysis_steps(selection))
    Path(path).write_text(report_html(analysis, rotated, title, bootstrap), encoding="utf-8")


def report_html(analysis: Analysis, rotation: Rotation, title: str, bootstrap: Bootstrap | None = None) -> str:
    """`rotation` is that of the fit at HBIC's k."""
    selection, contest = analysis.selection, analysis.contest
    bootstrap = bootstrap if bootstrap and len(bootstrap.wins) > 1 else None  # A lone k wins every time.
    data, headline = selection.data, verdict(selection)
    if len(selection.k) == 1 < len(contest.k):
        headline = f"k = {selection.k[0]} was asked for. From k = 0 to {contest.k[-1]}, {verdict(contest)}"
    loadings = loadings_panel(rotation, LONG_NAME)
    margins = [
        [name, str(contest.best[name]), str(k), f"{contest.margin[name]:.1f}"] for name, k in contest.runner_up.items()
    ]
    counts = Table(
        ["variable", "observed"], [[name, str(n)] for name, n in zip(data.columns, data.counts, strict=True)]
    )
    sections = {
        "The choice" if contest is selection else "What the criteria would choose": [
            _image(curves_panel(contest, contest.score)),
            score_table(contest).html(),
        ],
        "How sure is it?": [
            Table(["criterion", "choice", "runner-up", "margin"], margins).html(),
            "<p>Margins are in log-likelihood units. Under about 1 is a near tie.</p>",
            bootstrap._repr_html_() if bootstrap else "",
        ],
        "Absolute fit": [analysis.indices._repr_html_()],
        "Eigenvalues": [_image(scree_panel(analysis.scree)), notes_html(analysis.scree.notes)],
        f"Loadings at k = {selection.best['HBIC']}": [_image(loadings), rotation._repr_html_()],
        "The data": [
            "" if isinstance(data, Moments) else _image(holes_panel(data)),
            f"<details><summary>Counts</summary>{with_labels(counts, data.labels).html()}</details>",
        ],
        "Methods": [f"<p>{literal(methods_paragraph(analysis, rotation.method, bootstrap))}</p>"],
    }
    body = "".join(f"<h2>{heading}</h2>{''.join(parts)}" for heading, parts in sections.items())
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_CSS}</style></head><body><h1>{escape(title)}</h1>"
        f'<p class="verdict">{literal(headline)}</p>{notes_html(selection.notes)}{body}</body></html>'
    )


def _image(panel: Panel) -> str:
    pixels = base64.b64encode(sheet_bytes([panel])).decode()
    return f'<img alt="{escape(panel.alt)}" src="data:image/png;base64,{pixels}">'
