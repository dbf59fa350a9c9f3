"""One self-contained HTML page for a selection: the advice, and then the detail, folded."""

import os
from collections.abc import Generator, Iterable, Sequence
from typing import NamedTuple

from ..common.markup import escape_html
from ..common.notes import Note, by_urgency, notes_html, reminder_of_checks
from ..common.outputs import check_destinations, write_outputs
from ..common.paths import expanded
from ..common.steps import run_steps, scale_progress
from ..common.text import listed
from ..common.validation import one_of, one_or_many
from ..core.choosing.selection import Selection, verdict
from ..core.choosing.wording import CRITERIA_EXPLAINED
from ..core.explaining.analysis import Analysis, analysis_steps, source_of_advice
from ..core.explaining.factor_matching import solution_steps
from ..core.explaining.polychoric_loadings import PolychoricSolution, polychoric_solution_steps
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


class Solutions(NamedTuple):
    """The rotated loadings at each k that a report shows."""

    ordinary: dict[int, Rotation]
    polychoric: dict[int, PolychoricSolution]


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
    one_of("rotation", rotation, ROTATIONS)
    target = expanded(path)
    forced = [target] if force else []
    check_destinations([target], force=forced)
    asked = [checked_ks(selection.data, [each])[0] for each in one_or_many(k)]
    analysis = run_steps(analysis_steps(selection, asked))
    solutions = run_steps(rotations_to_read(analysis, asked, rotation, normalize))
    text = run_steps(report_steps(analysis, solutions, title, bootstrap))
    write_outputs({target: text.encode(errors="replace")}, force=forced)


def rotations_to_read(
    analysis: Analysis, asked: Sequence[int], method: str, normalize: bool = False, seed: int = 0
) -> Generator[float, None, Solutions]:
    """Rotate the solutions that the report shows, and for ratings, fit and rotate their polychoric counterparts."""
    ks = {analysis.selection.best["HBIC"], *analysis.opinion.worth_reading, *asked}
    steps = solution_steps(analysis.selection, {k: analysis.fits[k] for k in ks}, method, normalize, seed)
    if not analysis.polychoric:
        return Solutions((yield from steps), {})
    ordinary = yield from scale_progress(steps, 0.0, 0.5)
    polychoric = yield from scale_progress(polychoric_solution_steps(analysis.polychoric, ordinary, seed), 0.5, 0.5)
    return Solutions(ordinary, polychoric)


def report_steps(
    analysis: Analysis, solutions: Solutions, title: str, bootstrap: Bootstrap | None = None
) -> Generator[float, None, str]:
    """The whole page, with loadings at each k of `solutions`. With hundreds of variables, it takes some seconds."""
    rotations = solutions.ordinary
    selection, contest, opinion = analysis.selection, analysis.contest, analysis.opinion
    bootstrap = bootstrap if bootstrap and len(bootstrap.wins) > 1 else None  # A lone k wins every time.
    notes = opinion.notes if contest is selection else by_urgency([*selection.notes, *opinion.notes])
    loadings = []
    for k, rotation in rotations.items():
        loadings.append(_loadings(analysis, rotation, solutions.polychoric.get(k)))
        yield len(loadings) / (len(rotations) + 2)
    the_data = sections.the_data(analysis, rotations[min(filter(None, rotations), default=0)])
    yield (len(rotations) + 1) / (len(rotations) + 2)
    methods = methods_paragraph(analysis, rotations[max(rotations)], bootstrap)
    parts = [
        _advice(analysis, notes),
        aside(f"{verdict(contest)} {CRITERIA_EXPLAINED}") if len(contest.k) > 1 else "",
        notes_html(notes),
        factor_splits_html(rotations),
        "<h2>Loadings</h2>",
        aside(READING),
        *loadings,
        "<h2>The evidence</h2>",
        sections.criteria(analysis, bootstrap),
        sections.eigenvalues(opinion.scree),
        sections.absolute_fit(analysis.indices),
        the_data,
        folded("Methods", f"<p>{escape_html(methods)}</p>", hint="a paragraph for a paper"),
    ]
    return page(title, "".join(parts))


def _advice(analysis: Analysis, notes: Sequence[Note]) -> str:
    """The box that opens the page."""
    suggestion, *sentences = *analysis.opinion.sentences, *source_of_advice(analysis.selection, analysis.contest)
    said = "".join(f"<div>{escape_html(sentence)}</div>" for sentence in sentences)
    if reminder := reminder_of_checks(notes, "below"):
        said += f"<div><b>{reminder}</b></div>"
    return f'<div class="verdict"><p>{escape_html(suggestion)}</p>{said}</div>'


def _loadings(analysis: Analysis, rotation: Rotation, polychoric: PolychoricSolution | None) -> str:
    """The section on one k."""
    k = len(rotation.factors)
    return folded(
        f"Loadings at k = {k}",
        solution_html(analysis.fits[k], rotation, analysis.correlations),
        polychoric_html(analysis, rotation, polychoric),
        residuals_html(analysis.correlations, rotation),
        word_table_html(analysis, rotation),
        hint=_whose(analysis, k),
    )


def _whose(analysis: Analysis, k: int) -> str:
    """Why the loadings at this k are shown, such as "the choice of HBIC"."""
    contest, opinion = analysis.contest, analysis.opinion
    if k == opinion.suggested:
        return "suggested"
    choices = {name: contest.best[name] for name in ("HBIC", "AIC")} if len(contest.k) > 1 else {}
    choices["parallel analysis"] = opinion.parallel
    if opinion.polychoric not in (None, opinion.parallel):
        choices["polychoric parallel analysis"] = opinion.polychoric
    if backers := [name for name, choice in choices.items() if choice == k]:
        return f"the choice of {listed(backers)}"
    return "for comparison" if k in opinion.worth_reading else "as asked"
