"""One self-contained HTML page for a selection: the advice, and then the detail, folded."""

import os
from collections.abc import Generator, Iterable, Sequence

from ..common.markup import escape_html
from ..common.notes import Note, notes_html, reminder_of_checks
from ..common.outputs import check_destinations, write_outputs
from ..common.paths import expanded
from ..common.steps import run_steps
from ..common.text import listed
from ..common.validation import instance_of, one_of, one_or_many
from ..core.choosing.selection import Selection, verdict
from ..core.choosing.wording import CRITERIA_EXPLAINED
from ..core.explaining.analysis import analysis_steps
from ..core.explaining.details import Details, details_steps
from ..core.explaining.polychoric_loadings import PolychoricSolution
from ..core.fitting.checks import checked_ks
from ..core.fitting.rotation import ROTATIONS, Rotation
from ..studies.bootstrap import Bootstrap
from . import sections
from .correlations import residuals_html
from .methods import methods_paragraph
from .page import aside, folded, page
from .polychoric import polychoric_html
from .solutions import READING, factor_splits_html, solution_html
from .word_table import word_table_html


def write_report(
    selection: Selection,
    path: str | os.PathLike[str],
    *,
    rotation: str = "oblimin",
    title: str = "How many factors?",
    bootstrap: Bootstrap | None = None,
    k: int | Iterable[int] = (),
    normalize: bool = False,
    force: bool = False,
) -> None:
    """Write one page: the suggested k, HBIC's choice, loadings, fit indices, and a methods paragraph.

    Loadings are given at the suggested k and the others worth reading, at HBIC's choice, and at any `k` asked for.
    `rotation` and `normalize` are those of `Fit.rotate`. With `force`, the page replaces even a file that this package
    did not write, or that has been edited.
    """
    instance_of("write_report", selection, Selection, "select(data)")
    one_of("rotation", rotation, ROTATIONS)
    target = expanded(path)
    forced = [target] if force else []
    check_destinations([target], force=forced)
    asked = [checked_ks(selection.data, [each])[0] for each in one_or_many(k)]
    details = run_steps(details_steps(run_steps(analysis_steps(selection)), asked, rotation, normalize))
    write_outputs({target: run_steps(report_steps(details, title, bootstrap))}, force=forced)


def report_steps(details: Details, title: str, bootstrap: Bootstrap | None = None) -> Generator[float, None, bytes]:
    """The whole page. With hundreds of variables, it takes some seconds."""
    rotations, compared, opinion, notes = details.rotations, details.compared, details.opinion, details.opinion.notes
    bootstrap = bootstrap if bootstrap and len(bootstrap.wins) > 1 else None  # A lone k wins every time.
    loadings = []
    for k, rotation in rotations.items():
        loadings.append(_loadings(details, rotation, details.polychoric_solutions.get(k)))
        yield len(loadings) / (len(rotations) + 2)
    the_data = sections.the_data(details, rotations[min(filter(None, rotations), default=0)])
    yield (len(rotations) + 1) / (len(rotations) + 2)
    methods = methods_paragraph(details, rotations[max(rotations)], bootstrap)
    parts = [
        _advice(details, notes),
        aside(f"{verdict(compared)} {CRITERIA_EXPLAINED}") if len(compared.k) > 1 else "",
        notes_html(notes),
        factor_splits_html(rotations),
        "<h2>Loadings</h2>",
        aside(READING),
        *loadings,
        "<h2>The evidence</h2>",
        sections.criteria(details, bootstrap),
        sections.eigenvalues(opinion.scree),
        sections.absolute_fit(details.indices),
        the_data,
        folded("Methods", f"<p>{escape_html(methods)}</p>", hint="a paragraph for a paper"),
    ]
    return page(title, "".join(parts)).encode(errors="replace")


def _advice(details: Details, notes: Sequence[Note]) -> str:
    """The box that opens the page."""
    suggestion, *sentences = details.opinion.sentences
    said = "".join(f"<div>{escape_html(sentence)}</div>" for sentence in sentences)
    if reminder := reminder_of_checks(notes, "below"):
        said += f"<div><b>{reminder}</b></div>"
    return f'<div class="verdict"><p>{escape_html(suggestion)}</p>{said}</div>'


def _loadings(details: Details, rotation: Rotation, polychoric: PolychoricSolution | None) -> str:
    """The section on one k."""
    k = len(rotation.factors)
    return folded(
        f"Loadings at k = {k}",
        solution_html(details.fits[k], rotation, details.correlations),
        polychoric_html(details, rotation, polychoric),
        residuals_html(details.correlations, rotation),
        word_table_html(details, rotation),
        hint=_whose(details, k),
    )


def _whose(details: Details, k: int) -> str:
    """Why the loadings at this k are shown, such as "the choice of HBIC"."""
    compared, opinion = details.compared, details.opinion
    if k == opinion.suggested:
        return "suggested"
    choices = {name: compared.best[name] for name in ("HBIC", "AIC")} if len(compared.k) > 1 else {}
    if opinion.polychoric in (None, opinion.parallel):
        choices["parallel analysis"] = opinion.parallel
    else:
        choices["parallel analysis of ordinary correlations"] = opinion.parallel
        choices["polychoric parallel analysis"] = opinion.polychoric
    if backers := [name for name, choice in choices.items() if choice == k]:
        return f"the choice of {listed(backers)}"
    return "for comparison" if k in opinion.worth_reading else "as asked"
