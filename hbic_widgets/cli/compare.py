"""hbic-widgets compare: the contest between the rules."""

import argparse
import runpy
import sys

from ..common.errors import DataError
from ..common.outputs import check_replaceable, write_output
from ..common.paths import expanded
from ..common.text import listed
from ..core.choosing.criteria import Penalty
from ..data.families import FAMILIES
from ..report.contest_page import contest_png, contest_tables
from ..studies.contest import compare
from .console import printable


def run(options: argparse.Namespace) -> int:
    criteria = dict(map(_penalty, options.penalty))
    if len(criteria) < len(options.penalty):
        raise DataError("Two penalties have one name. Rename one of the functions.")
    options.out.mkdir(parents=True, exist_ok=True)
    stem = options.out / (f"contest-seed-{options.seed}" if options.seed else "contest")
    record = stem.with_suffix(".jsonl")
    for ending in (".md", ".png"):
        check_replaceable(stem.with_suffix(ending))
    contest = compare(
        *(options.replications, options.seed, options.jobs),
        criteria=criteria,
        families=options.families or FAMILIES,
        record=record,
        progress=sys.stderr.isatty(),
    )
    if contest.replications:
        tables = contest_tables(contest)
        for title, table in tables.items():
            print(printable(f"{title}\n{table.text()}\n"), flush=True)
        print("A * marks the best in its column.", flush=True)
        pages = [f"{title}\n\n{table.markdown()}" for title, table in tables.items()]
        write_output(stem.with_suffix(".md"), ("\n\n".join(pages) + "\n\n").encode())
        write_output(stem.with_suffix(".png"), contest_png(contest))
        print(printable(f"Wrote {stem}.md and {stem}.png. The samples are kept in {record}."), file=sys.stderr)
    was_interrupted, contest.interrupted = contest.interrupted, False
    for note in contest.notes:
        print(printable(f"Note: {note}"), file=sys.stderr)
    if was_interrupted:
        print("Note: Interrupted. The same command goes on from here.", file=sys.stderr)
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
