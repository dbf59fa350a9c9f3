"""hbic-widgets compare: the contest between the rules."""

import argparse
import runpy
import sys

from ..common.errors import DataError
from ..common.outputs import check_destinations, write_outputs
from ..common.paths import expanded
from ..common.text import listed
from ..core.choosing.criteria import Penalty
from ..data.families import FAMILIES
from ..report.contest_page import contest_png, contest_tables
from ..studies.contest import compare
from .console import printable
from .destinations import forced


def run(options: argparse.Namespace) -> int:
    criteria = dict(map(_penalty, options.penalty))
    if len(criteria) < len(options.penalty):
        raise DataError("Two penalties have one name. Rename one of the functions.")
    options.out.mkdir(parents=True, exist_ok=True)
    stem = options.out / (f"contest-seed-{options.seed}" if options.seed else "contest")
    record, page, picture = (stem.with_suffix(ending) for ending in (".jsonl", ".md", ".png"))
    force = forced(options.force, [page, picture])
    inputs = [record, *(expanded(text.rpartition(":")[0]) for text in options.penalty)]
    check_destinations([page, picture], force=force, inputs=inputs)
    contest = compare(
        *(options.replications, options.seed, options.jobs),
        criteria=criteria,
        families=options.families or FAMILIES,
        record=record,
        progress=sys.stderr.isatty(),
    )
    was_interrupted = contest.interrupted
    if contest.replications:
        tables = contest_tables(contest)
        for title, table in tables.items():
            print(printable(f"{title}\n{table.text()}\n"), flush=True)
        print("A * marks the best in its column.", flush=True)
        if not was_interrupted:  # Part of a contest must not take the place of a finished one.
            text = "".join(f"{title}\n\n{table.markdown()}\n\n" for title, table in tables.items())
            write_outputs({page: text.encode(), picture: contest_png(contest)}, force=force)
            print(printable(f"Wrote {page} and {picture}. The samples are kept in {record}."), file=sys.stderr)
    contest.interrupted = False  # Its note gives advice that is meant for Python.
    for note in contest.notes:
        print(printable(f"Note: {note}"), file=sys.stderr)
    if was_interrupted:
        advice = f"The samples are kept in {record}, and the same command goes on from there."
        print(printable(f"Note: The run was interrupted, so no table or figure was written. {advice}"), file=sys.stderr)
    return 130 if was_interrupted else 0


def _penalty(text: str) -> tuple[str, Penalty]:
    """Load the function that --penalty names, as FILE.py:NAME."""
    file, _, name = text.rpartition(":")
    if not name.isidentifier() or not expanded(file).is_file():
        raise DataError(
            f"--penalty takes a Python file that exists and a function in it, as rules.py:mine; got {text!r}."
        )
    try:
        defined = runpy.run_path(str(expanded(file)))
    except Exception as error:
        raise DataError(f"Running {file} failed ({type(error).__name__}: {error}). Correct it.") from error
    if not callable(defined.get(name)):
        functions = [each for each, value in defined.items() if callable(value) and not each.startswith("_")]
        raise DataError(f"{file} has no function named {name}. It has {listed(functions) or 'none'}.")
    return name, defined[name]
