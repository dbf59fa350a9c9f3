"""hbic-widgets select: from a file to a verdict."""

import argparse
import json
import sys
from collections.abc import Generator
from pathlib import Path
from typing import Any, TypeVar

from tqdm import tqdm

from ..common.errors import CHECK, DataError, counted
from ..common.steps import finish
from ..core.choosing.criteria import STANDARD
from ..core.choosing.selection import Selection, score_fits, score_table, verdict
from ..core.explaining.analysis import analysis_steps
from ..core.fitting.fit import Solver, fit_steps
from ..data.reading.columns import split_codes
from ..data.reading.scales import split_scale
from ..data.reading.table import read_table
from ..studies.bootstrap import Bootstrap, bootstrap
from .console import printable

Result = TypeVar("Result")


def run(options: argparse.Namespace) -> int:
    if options.report:
        _check_destination(options.report, Path(options.file))
    missing = [code for text in options.missing or () for code in split_codes(text)]
    layout = {name: getattr(options, name) for name in ("sep", "decimal", "encoding", "header", "sheet")}
    scales = [split_scale(words[0]) if len(words) == 1 else words for words in options.scale or ()]
    data = read_table(
        options.file, options.columns, missing, exclude=options.exclude, scale=scales, n=options.n, **layout
    )
    fits = _with_progress("Fitting", fit_steps(data, options.k, Solver(seed=options.seed)))
    selection = score_fits(data, fits, STANDARD)
    resampled = bootstrap(data, fits, options.bootstrap, options.seed) if options.bootstrap else None

    if options.json:
        print(json.dumps(_as_json(selection, resampled), allow_nan=False))
    else:
        size = f"{counted(data.n, 'row')}, {counted(len(data.columns), 'variable')}, {data.missing_share:.1%} missing."
        rule = " The largest score (*) wins." * (len(fits) > 1)
        print(printable(f"{size}{rule}\n\n{score_table(selection).text()}\n\n{verdict(selection)}"))
        if resampled:
            print(f"\n{resampled!r}")
    sys.stdout.flush()
    for note in selection.notes:
        print(printable(note if note.startswith(CHECK) else f"Note: {note}"), file=sys.stderr)

    if options.report:
        from ..publishing.report import report_html

        analysis = _with_progress("Preparing the report", analysis_steps(selection, options.seed))
        rotation = fits[selection.best["HBIC"]].rotate(options.rotation, seed=options.seed)
        page = report_html(analysis, rotation, f"How many factors in {Path(options.file).name}?", resampled)
        options.report.write_text(page, encoding="utf-8", errors="replace")
        print(f"Wrote {options.report}.", file=sys.stderr)
    return 0


def _check_destination(report: Path, source: Path) -> None:
    """Before the long work, not after it."""
    if report.is_dir() or not report.parent.is_dir():
        raise DataError(f"Cannot write the report to {str(report)!r}. Name a file in a folder that exists.")
    if report.exists() and (
        report.suffix.lower() not in (".html", ".htm") or (source.exists() and report.samefile(source))
    ):
        raise DataError(f"The report would overwrite {str(report)!r}. Give it another name, ending in .html.")


def _with_progress(what: str, steps: Generator[float, None, Result]) -> Result:
    """The bar appears only after two seconds, so quick work stays quiet."""
    with tqdm(
        total=1.0, desc=what, delay=2, mininterval=1, miniters=0, leave=False, bar_format="{l_bar}{bar}| {elapsed}"
    ) as bar:
        return finish(steps, lambda share: bar.update(min(share, 0.999) - bar.n))


def _as_json(selection: Selection, resampled: Bootstrap | None) -> dict[str, Any]:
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
        "notes": selection.notes,
    }
    return result | ({"bootstrap": resampled.wins.to_dict("list")} if resampled else {})
