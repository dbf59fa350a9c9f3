"""One self-contained HTML page for a selection."""

import base64
import os
from html import escape
from pathlib import Path

from .. import __version__
from ..common.errors import counted
from ..common.markup import Table, literal, notes_html
from ..common.steps import finish
from ..core.choosing.selection import Selection, score_table, verdict
from ..core.explaining.analysis import Analysis, analysis_steps
from ..core.explaining.rotation import Rotation
from ..figures.marks import Panel
from ..figures.panels.curves import curves_panel
from ..figures.panels.holes import holes_panel
from ..figures.panels.loadings import LONG_NAME, loadings_panel
from ..figures.panels.scree import scree_panel
from ..figures.printing.sheet import sheet_bytes
from ..studies.bootstrap import Bootstrap

_CSS = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2328; background: white; max-width: 52rem;
       margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; overflow-wrap: anywhere; } h2 { font-size: 1.2rem; margin-top: 2rem; }
img { max-width: 100%; } .verdict { font-size: 1.25rem; font-weight: 600; }
table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .7rem; text-align: right; border-bottom: 1px solid #e9ecef; }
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
    selection = analysis.selection
    data = selection.data
    loadings = loadings_panel(rotation, LONG_NAME)
    margins = [
        [name, str(selection.best[name]), str(k), f"{selection.margin[name]:.1f}"]
        for name, k in selection.runner_up.items()
    ]
    counts = Table(
        ["variable", "observed"], [[name, str(n)] for name, n in zip(data.columns, data.counts, strict=True)]
    )
    sections = {
        "The choice": [_image(curves_panel(selection, selection.score)), score_table(selection).html()],
        "How sure is it?": [
            Table(["criterion", "choice", "runner-up", "margin"], margins).html(),
            "<p>Margins are in log-likelihood units. Under about 1 is a near tie.</p>",
            bootstrap._repr_html_() if bootstrap else "",
        ],
        "Absolute fit": [analysis.indices._repr_html_()],
        "Eigenvalues": [_image(scree_panel(analysis.scree)), notes_html(analysis.scree.notes)],
        f"Loadings at k = {selection.best['HBIC']}": [_image(loadings), rotation._repr_html_()],
        "The data": [_image(holes_panel(data)), f"<details><summary>Counts</summary>{counts.html()}</details>"],
        "Methods": [f"<p>{literal(_methods(analysis, rotation.method))}</p>"],
    }
    body = "".join(f"<h2>{heading}</h2>{''.join(parts)}" for heading, parts in sections.items())
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_CSS}</style></head><body><h1>{escape(title)}</h1>"
        f'<p class="verdict">{literal(verdict(selection))}</p>{notes_html(selection.notes)}{body}</body></html>'
    )


def _image(panel: Panel) -> str:
    pixels = base64.b64encode(sheet_bytes([panel])).decode()
    return f'<img alt="{escape(panel.alt)}" src="data:image/png;base64,{pixels}">'


def _methods(analysis: Analysis, method: str) -> str:
    selection = analysis.selection
    data, k = selection.data, selection.best["HBIC"]
    rotated = "unrotated" if method == "none" or k < 2 else f"rotated by {method}, without Kaiser normalisation"
    return (
        f"Normal factor models with {', '.join(map(str, selection.k))} factors were fitted to "
        f"{counted(len(data.columns), 'variable')} on {counted(data.n, 'case')} by full-information maximum "
        f"likelihood, using hbic_widgets {__version__}. Of the values, {data.missing_share:.1%} were missing; each "
        f"variable was observed between {data.counts.min():,} and {data.counts.max():,} times. Nothing was imputed, "
        "and the values were assumed to be missing at random. The number of factors was chosen by the hierarchical "
        "BIC (Zhao, Shang, Li, Xin and Yu, doi:10.1007/s11634-024-00582-w), which penalises each variable's "
        f"parameters by that variable's own count. It chose {k}, and BIC chose {selection.best['BIC']}. Loadings are "
        f"standardised and {rotated}. Parallel analysis used the 95th percentile of {analysis.samples} normal samples "
        "with the same missing cells."
    )
