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
from ..common.text import named, short
from ..core.choosing.selection import score_table, suggested_for, verdict
from ..core.choosing.wording import CRITERIA_EXPLAINED, size_in_words
from ..core.explaining.analysis import Analysis, analysis_steps
from ..core.fitting.checks import checked_ks, largest_k
from ..core.fitting.notes import notes_before_fitting
from ..data.dataset import Dataset
from ..data.moments import Moments
from ..data.tables import dataset_of
from ..reading.codes.declared import typed_codes
from ..reading.findings import in_interface
from ..reading.identifiers import Identifiers, row_identifiers
from ..reading.opening import open_table
from ..reading.options import Options, split_scale
from ..reading.reading import Reading
from ..report.downloads import loadings_csv, scores_csv
from ..studies.bootstrap import Bootstrap, bootstrap
from .console import printable
from .destinations import forced
from .printed_notes import print_notes, print_reading, print_reminder

Result = TypeVar("Result")
OTHER_FORMATS = {".xlsx", ".xls", ".ods", ".sav", ".dta", ".rds", ".json", ".tsv", ".pdf", ".docx"}


def run(options: argparse.Namespace) -> int:
    force = _checked_outputs(options)
    data, identifiers = read(options)
    said = notes_before_fitting(data)
    for ks in (options.k, [k for k in options.factors if k != "suggested"] or None):
        checked_ks(data, ks)
    print_reading(Path(options.file).name, data, said)

    analysis = _with_progress("Fitting", analysis_steps(data, options.k, options.seed))
    if not options.json:
        print(printable(_as_text(analysis)), flush=True)
    resampled = bootstrap(data, analysis.selection.fits, options.bootstrap, options.seed) if options.bootstrap else None
    if options.json:
        print(json.dumps(_as_json(analysis, resampled), allow_nan=False))
    elif resampled:
        print(f"\n{resampled!r}")
    sys.stdout.flush()
    print_notes([note for note in analysis.opinion.notes if note not in said])
    print_reminder(said)

    factors = [analysis.opinion.suggested if k == "suggested" else k for k in options.factors]
    files, messages = (
        _tables(analysis, identifiers, factors, options) if options.loadings or options.scores else ({}, [])
    )
    if options.report:
        files[options.report] = _report(analysis, resampled, factors, options)
        is_misnamed = options.report.suffix.lower() not in (".html", ".htm")
        advice = " It is HTML, whatever its name: open it in a browser, which can print it as PDF." * is_misnamed
        messages.insert(0, f"Wrote {options.report}.{advice}")
    write_outputs(files, force=force)
    for message in messages:
        print(printable(message), file=sys.stderr)
    return 0


def _checked_outputs(options: argparse.Namespace) -> list[Path]:
    """Refuse outputs that cannot be written, before any work begins. Returns those that are forced."""
    outputs = [path for path in (options.report, options.loadings, options.scores) if path]
    for path in filter(None, (options.loadings, options.scores)):
        if path.suffix.lower() in OTHER_FORMATS:
            raise DataError(f"Loadings and scores are written as CSV, not as {path.suffix}. End the name in .csv.")
    if options.factors and not outputs:
        raise DataError("--factors is for --report, --loadings or --scores. To set the range that is tried, use --k.")
    force = forced(options.force, outputs)
    check_destinations(outputs, force=force, inputs=[expanded(options.file)])
    return force


def read(arguments: argparse.Namespace) -> tuple[Dataset, Identifiers]:
    """The data, and if scores are wanted, the columns that name their rows."""
    options = Options(**{name: getattr(arguments, name) for name in Options._fields})
    try:
        table = open_table(arguments.file, options)
        options = options._replace(
            missing=typed_codes(options.missing or (), table),
            keep_values=typed_codes(options.keep_values or (), table),
            scale=[split_scale(words[0]) if len(words) == 1 else words for words in options.scale or ()],
        )
        reading = Reading(table, options.plus(Options(exclude=arguments.id)), "command", suggest=suggested_for)
        data = dataset_of(reading.variables())
    except DataError as error:
        error.args = (in_interface(str(error), "command"),)
        raise
    if arguments.scores and isinstance(data, Moments):
        raise DataError(f"Factor scores need each person's answers, which a {data.kind} lacks. Leave out --scores.")
    return data, row_identifiers(reading, arguments.id) if arguments.scores else {}


def _tables(
    analysis: Analysis, identifiers: Identifiers, factors: list[int], options: argparse.Namespace
) -> tuple[dict[Path, bytes], list[str]]:
    """The CSV files of loadings and scores, and what to say once they are written."""
    data, k = analysis.selection.data, factors[0] if factors else analysis.k
    if options.scores and not k:
        remedy = "Add --factors 1" if largest_k(data) else "A factor needs at least 3 variables"
        raise DataError(f"With k = 0 there are no factor scores, so no file was written. {remedy}.")
    fit, rotation = _with_progress("Rotating", analysis.solution_steps([k], options.rotation, options.normalize))[k]
    at = f"at k = {k}" + (", the suggested k" if k == analysis.opinion.suggested else "")
    files, messages = {}, []
    if options.loadings:
        files[options.loadings] = loadings_csv(rotation)
        messages.append(f"Wrote {options.loadings}, {at}.")
    if options.scores:
        files[options.scores] = scores_csv(data, fit, rotation, identifiers)
        messages.append(f"Wrote {options.scores}, with rows named by {named(identifiers)}, {at}.")
    if k > 1:
        strongest = zip(rotation.factors, abs(rotation.loadings).argmax(axis=0), strict=True)
        leaders = ", ".join(f"{factor} {short(rotation.columns[i])}" for factor, i in strongest)
        messages.append(f"Each factor's strongest variable: {leaders}.")
    return files, messages


def _report(analysis: Analysis, resampled: Bootstrap | None, factors: list[int], options: argparse.Namespace) -> bytes:
    from ..core.explaining.details import details_steps
    from ..report.report import report_steps

    details = _with_progress(
        "Preparing the report", details_steps(analysis, factors, options.rotation, options.normalize)
    )
    title = f"How many factors in {Path(options.file).name}?"
    return _with_progress("Writing the report", report_steps(details, title, resampled))


def _with_progress(what: str, steps: Generator[float, None, Result]) -> Result:
    """The bar appears only after two seconds, so quick work stays quiet."""
    with tqdm(
        total=1.0, desc=what, delay=2, mininterval=1, miniters=0, leave=False, bar_format="{l_bar}{bar}| {elapsed}"
    ) as bar:
        return run_steps(steps, lambda share: bar.update(min(share, 0.999) - bar.n))


def _as_text(analysis: Analysis) -> str:
    """The advice first, and then the table behind HBIC's choice."""
    selection = analysis.selection
    about = size_in_words(selection.data)
    if len(selection.k) > 1:
        about += "\n" + textwrap.fill(f"{CRITERIA_EXPLAINED} A star marks each choice.", 80)
    return "\n\n".join(
        ["\n".join(analysis.opinion.sentences), about, score_table(selection).text(), verdict(selection)]
    )


def _as_json(analysis: Analysis, resampled: Bootstrap | None) -> dict[str, Any]:
    selection, opinion, data = analysis.selection, analysis.opinion, analysis.selection.data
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
