"""hbic-widgets select: from a file to a verdict."""

import argparse
import json
import sys
import textwrap
from collections.abc import Generator
from pathlib import Path
from typing import Any, TypeVar

from tqdm import tqdm

from ..common.errors import DataError
from ..common.outputs import check_destinations, write_outputs
from ..common.paths import expanded
from ..common.steps import run_steps
from ..common.text import listed
from ..core.choosing.criteria import STANDARD
from ..core.choosing.opinions import Opinion, opinion_of
from ..core.choosing.scree import scree_steps
from ..core.choosing.selection import Selection, score_table, select_steps, verdict
from ..core.choosing.wording import CRITERIA_EXPLAINED, size_in_words
from ..core.explaining.analysis import advised_as_in_the_report, also_fitted, analysis_steps
from ..core.explaining.factor_matching import solution_steps
from ..core.fitting.checks import checked_ks, largest_k
from ..core.fitting.fit import Solver
from ..core.fitting.notes import notes_before_fitting
from ..data.dataset import Dataset
from ..data.moments import Moments
from ..data.tables import dataset_of
from ..reading.codes.declared import typed_codes
from ..reading.identifiers import Identifiers, row_identifiers
from ..reading.opening import open_table
from ..reading.parsed_table import ParsedTable
from ..reading.scales import split_scale
from ..report.downloads import loadings_csv, scores_csv
from ..studies.bootstrap import Bootstrap, bootstrap
from .console import printable
from .destinations import forced
from .printed_notes import print_notes, print_reading, print_reminder

Result = TypeVar("Result")
OTHER_FORMATS = {".xlsx", ".xls", ".ods", ".sav", ".dta", ".rds", ".json", ".tsv", ".pdf", ".docx"}


def run(options: argparse.Namespace) -> int:
    data, identifiers = _read(options)
    try:
        said = notes_before_fitting(data)
        force = _check_options(options, data)
    except DataError:
        print_notes([note for note in data.notes if note.kind == "long-format"])  # It may well be the cause.
        raise
    print_reading(Path(options.file).name, data, said)
    selection = _with_progress("Fitting", select_steps(data, options.k, STANDARD, Solver(seed=options.seed)))
    opinion = opinion_of(selection, _with_progress("Parallel analysis", scree_steps(data, options.seed)))
    if options.report or "suggested" in options.factors:
        opinion = _with_progress("Fitting", advised_as_in_the_report(selection, opinion, options.seed))
    if not options.json:
        print(printable(_as_text(selection, opinion)), flush=True)
    resampled = bootstrap(data, selection.fits, options.bootstrap, options.seed) if options.bootstrap else None

    if options.json:
        print(json.dumps(_as_json(selection, opinion, resampled), allow_nan=False))
    elif resampled:
        print(f"\n{resampled!r}")
    sys.stdout.flush()
    print_notes([note for note in opinion.notes if note not in said])
    print_reminder(said)

    factors = [opinion.suggested if k == "suggested" else k for k in options.factors]
    files: dict[Path, bytes] = {}
    messages: list[str] = []
    if options.report:
        _add_report(selection, opinion, resampled, factors, options, files, messages)
    if options.loadings or options.scores:
        _add_tables(selection, opinion, identifiers, factors, options, files, messages)
    write_outputs(files, force=force)
    for message in messages:
        print(printable(message), file=sys.stderr)
    return 0


def _check_options(options: argparse.Namespace, data: Dataset) -> list[Path]:
    """Refuse options that cannot work, before the long work begins. Returns the outputs that are forced."""
    outputs = [path for path in (options.report, options.loadings, options.scores) if path]
    for path in filter(None, (options.loadings, options.scores)):
        if path.suffix.lower() in OTHER_FORMATS:
            raise DataError(f"Loadings and scores are written as CSV, not as {path.suffix}. End the name in .csv.")
    force = forced(options.force, outputs)
    check_destinations(outputs, force=force, inputs=[expanded(options.file)])
    checked_ks(data, options.k)
    if numbers := [k for k in options.factors if k != "suggested"]:
        checked_ks(data, numbers)
    if options.factors and not outputs:
        raise DataError("--factors is for --report, --loadings or --scores. To set the range that is tried, use --k.")
    if options.id and not options.scores:
        raise DataError("--id names the rows in --scores. Add --scores OUT.csv, or leave --id out.")
    return force


def _read(options: argparse.Namespace) -> tuple[Dataset, Identifiers]:
    """The data, and if scores are wanted, the columns that name their rows."""
    layout = {name: getattr(options, name) for name in ("sep", "decimal", "encoding", "header", "sheet")}
    scales = [split_scale(words[0]) if len(words) == 1 else words for words in options.scale or ()]
    table = open_table(options.file, **layout)
    parsed = ParsedTable(table, typed_codes(options.missing or (), table), options.decimal, scales, interface="command")
    exclude = [*(options.exclude or ()), *(options.id or ())] or None
    data = dataset_of(
        parsed.where(options.rows).variables(options.columns, exclude, options.n, exclude_rows=options.exclude_rows)
    )
    if not options.scores:
        return data, {}
    if isinstance(data, Moments):
        raise DataError(
            f"Factor scores need each person's answers, which a {data.kind} does not hold. Leave out --scores."
        )
    return data, row_identifiers(parsed, data.columns, options.id)


def _add_tables(
    selection: Selection,
    opinion: Opinion,
    identifiers: Identifiers,
    factors: list[int],
    options: argparse.Namespace,
    files: dict[Path, bytes],
    messages: list[str],
) -> None:
    """Make the CSV files of loadings and scores."""
    k = factors[0] if factors else selection.best["HBIC"]
    fit = _with_progress("Fitting", also_fitted(selection, [k], options.seed))[k]
    steps = solution_steps(selection, {k: fit}, options.rotation, options.normalize, options.seed)
    rotation = _with_progress("Rotating", steps)[k]
    at = f"at k = {k}"
    if not factors and len(selection.k) > 1:
        at += ", which is HBIC's choice. "
        if k == opinion.suggested:
            at += "Use --factors for another k"
        else:
            at += f"The suggested k is {opinion.suggested}: to use that, add --factors suggested"
    if options.loadings:
        files[options.loadings] = loadings_csv(rotation)
        messages.append(f"Wrote {options.loadings}, {at}.")
    if options.scores and not k:
        remedy = "Add --factors 1" if largest_k(selection.data) else "A factor needs at least 3 variables"
        raise DataError(f"With k = 0 there are no factor scores, so no file was written. {remedy}.")
    if options.scores:
        files[options.scores] = scores_csv(selection.data, fit, rotation, identifiers)
        messages.append(f"Wrote {options.scores}, with rows named by {listed(identifiers)}, {at}.")
    if k > 1:  # Another range of k may number the same factors otherwise.
        strongest = zip(rotation.factors, abs(rotation.loadings).argmax(axis=0), strict=True)
        named = ", ".join(f"{factor} {rotation.columns[i]}" for factor, i in strongest)
        messages.append(f"Each factor's strongest variable: {named}.")


def _add_report(
    selection: Selection,
    opinion: Opinion,
    resampled: Bootstrap | None,
    factors: list[int],
    options: argparse.Namespace,
    files: dict[Path, bytes],
    messages: list[str],
) -> None:
    from ..report.report import report_steps, rotations_to_read

    steps = analysis_steps(selection, factors, opinion.scree, options.seed)
    analysis = _with_progress("Preparing the report", steps)
    rotations = _with_progress(
        "Rotating", rotations_to_read(analysis, factors, options.rotation, options.normalize, options.seed)
    )
    title = f"How many factors in {Path(options.file).name}?"
    page = _with_progress("Writing the report", report_steps(analysis, rotations, title, resampled))
    files[options.report] = page.encode(errors="replace")
    is_misnamed = options.report.suffix.lower() not in (".html", ".htm")
    advice = " It is HTML, whatever its name: open it in a browser, which can print it as PDF." if is_misnamed else ""
    messages.append(f"Wrote {options.report}.{advice}")


def _with_progress(what: str, steps: Generator[float, None, Result]) -> Result:
    """The bar appears only after two seconds, so quick work stays quiet."""
    with tqdm(
        total=1.0, desc=what, delay=2, mininterval=1, miniters=0, leave=False, bar_format="{l_bar}{bar}| {elapsed}"
    ) as bar:
        return run_steps(steps, lambda share: bar.update(min(share, 0.999) - bar.n))


def _as_text(selection: Selection, opinion: Opinion) -> str:
    """The advice first, and then the table behind HBIC's choice."""
    about = size_in_words(selection.data)
    if len(selection.k) > 1:
        about += "\n" + textwrap.fill(f"{CRITERIA_EXPLAINED} A star marks each choice.", 80)
    return "\n\n".join(["\n".join(opinion.sentences), about, score_table(selection).text(), verdict(selection)])


def _as_json(selection: Selection, opinion: Opinion, resampled: Bootstrap | None) -> dict[str, Any]:
    data = selection.data
    result = {
        "n": data.n,
        "columns": data.columns,
        "counts": data.counts.tolist(),
        "k": selection.k.tolist(),
        "loglik": selection.loglik.tolist(),
        "converged": [fit.converged for fit in selection.fits.values()],
        "penalty": {name: values.tolist() for name, values in selection.penalty.items()},
        "score": {name: values.tolist() for name, values in selection.score.items()},
        "best": selection.best,
        "margin": selection.margin,
        "suggested": opinion.suggested,
        "parallel": opinion.parallel,
        "parallel_polychoric": opinion.polychoric,
        "blend": opinion.blend,
        "worth_reading": opinion.worth_reading,
        "notes": opinion.notes,
    }
    return result | ({"bootstrap": resampled.wins.to_dict("list")} if resampled else {})
