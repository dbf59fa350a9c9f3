"""hbic-widgets reproduce: the paper's tables and figures."""

import argparse
import sys
from pathlib import Path

from ..common.errors import DataError
from ..common.markup import Table
from ..common.outputs import check_destinations, write_outputs
from ..common.paths import expanded
from ..core.choosing.scree import scree
from ..core.choosing.selection import select
from ..data.dataset import Dataset
from ..data.designs import PAPER_DESIGNS, Recipe, as_recipe, design_label, simulate
from ..data.examples import cereal
from ..report.paper_figure import paper_png
from ..studies.paper import comparison_table, difference_table, disagreement_table, paper_grid
from ..studies.study import Study, study
from .destinations import forced


def run(options: argparse.Namespace) -> int:
    if options.path and options.design != "cereal":
        raise DataError(f"Only cereal takes a file; {options.design} is simulated. Leave out {options.path!r}.")
    path = options.path or options.cereal
    names = [options.design] if options.design else PAPER_DESIGNS
    recipes = {name: cereal(path) if name == "cereal" and path else as_recipe(name) for name in names}
    options.out.mkdir(parents=True, exist_ok=True)
    outputs = [output for name in recipes for output in _outputs(name, options)]
    force = forced(options.force, outputs)
    check_destinations(outputs, force=force, inputs=[expanded(path)] if path else [])
    for name, recipe in recipes.items():
        if not _reproduce(name, design_label(recipe.name), recipe, options, force):
            print(f"The run was interrupted, so the files for {name} were not written.", file=sys.stderr)
            return 130
    return 0


def _outputs(name: str, options: argparse.Namespace) -> tuple[Path, Path]:
    """The paths of a design's tables and of its figure."""
    stem = f"{name}-paper-protocol" if options.paper_protocol else name
    return options.out / f"{stem}.md", options.out / f"{stem}.png"


def _reproduce(name: str, label: str, recipe: Recipe, options: argparse.Namespace, force: list[Path]) -> bool:
    """Print and write one design's tables. If interrupted, it only prints what had finished, and returns False."""
    method = "paper" if options.paper_protocol else "auto"

    def run_study(method: str) -> Study:
        settings = options.replications, options.seed, options.jobs
        return study(recipe, paper_grid(name), *settings, method=method, progress=sys.stderr.isatty())

    print(f"Running {label}: {options.replications} replications at each m.", file=sys.stderr)
    result = run_study(method)
    interrupted = result.interrupted
    if not result.replications:
        return False
    solver = "the paper's protocol" if options.paper_protocol else "the default solver"
    done = int(result.rates().replications.min())
    heading = f"{label}: percent of {done} replications, k = {result.k[0]} to {result.k[-1]}, by {solver}"
    tables: dict[str, Table] = {
        heading: comparison_table(result, name),
        "Paired difference in success": difference_table(result),
    }
    if options.paper_protocol and not interrupted:
        default = run_study("auto")
        interrupted = default.interrupted
        if not interrupted:
            title = "Percent of samples where the default solver chooses differently"
            tables[title] = disagreement_table(result, default)

    for title, table in tables.items():
        print(f"{title}\n{table.text()}\n", flush=True)
    for note in result.notes:
        if note.kind != "interrupted":  # Its advice is meant for Python.
            print(f"Note: {note}", file=sys.stderr)
    if interrupted:
        return False
    page, picture = _outputs(name, options)
    parts = [*(f"{title}\n\n{table.markdown()}" for title, table in tables.items()), *result.notes]
    figure = _figure(name, label, recipe, result, method, options.seed)
    write_outputs({page: ("\n\n".join(parts) + "\n\n").encode(), picture: figure}, force=force)
    print(f"Wrote {page} and {picture}.", file=sys.stderr)
    return True


def _figure(name: str, label: str, recipe: Recipe, result: Study, method: str, seed: int) -> bytes:
    complete = Dataset(recipe.draw(recipe.n, seed, 1.0)[0], recipe.columns)
    ks = range(1, 11 if name == "high" else 7)
    curves = [(m, select(simulate(recipe, m, seed=seed), ks, method=method)) for m in paper_grid(name)]
    return paper_png(name, label, scree(complete, samples=0), curves, result)
