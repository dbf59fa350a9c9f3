"""The paper's three tables, and how a study compares with them."""

from __future__ import annotations

import csv
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from ..common.markup import Table
from ..core.choosing.criteria import STANDARD
from .replication import Plan
from .study import Study

if TYPE_CHECKING:
    import pandas as pd

PAPER_REPLICATIONS = 100
OUR_REPLICATIONS = 400

Success: TypeAlias = dict[str, dict[float, float]]  # in percent, by the criterion's name and then by m


class SuccessRates(NamedTuple):
    paper: Success
    ours: Success


def success_rates(design: str) -> SuccessRates:
    """The paper's rates, and those of docs/tables.md, which tools/copy_measured_rates.py puts in measured_rates.csv."""
    return SuccessRates(paper_success(design), _success_in("measured_rates.csv", design))


def paper_success(design: str) -> Success:
    return _success_in("paper_tables.csv", design)


@cache
def _success_in(name: str, design: str) -> Success:
    rates: Success = {}
    for row in csv.DictReader(files(__package__).joinpath(name).read_text(encoding="utf-8").splitlines()):
        if row["design"] == design:
            rates.setdefault(row["criterion"], {})[float(row["m"])] = float(row["success"])
    return rates


@cache
def paper_rates(design: str) -> pd.DataFrame:
    """Columns m, criterion, under, success and over, in percent of 100 replications."""
    import pandas as pd

    with files(__package__).joinpath("paper_tables.csv").open(encoding="utf-8") as file:
        tables = pd.read_csv(file)
    return tables[tables.design == design].drop(columns="design")


def paper_grid(design: str) -> list[float]:
    return sorted(paper_success(design)["HBIC"])


def matching_table(plan: Plan) -> Success | None:
    """The paper's success rates for this plan, if the plan is one of the paper's experiments."""
    recipe = plan.design
    as_published = plan.mechanism == "mcar" and plan.strength == 1 and all(cell.n == recipe.n for cell in plan.cells)
    if recipe.paper_table and as_published and plan.ks[0] < (recipe.true_k or 0) < plan.ks[-1]:
        return paper_success(recipe.paper_table)
    return None


def beside_paper(study: Study, design: str) -> pd.DataFrame:
    """The study's rates with the paper's, and z: their gap in standard errors of a two-sample difference."""
    both = study.rates().merge(paper_rates(design), on=["m", "criterion"], suffixes=("", "_paper"))
    ours, theirs, n = both.success / 100, both.success_paper / 100, both.replications
    pooled = (ours * n + theirs * PAPER_REPLICATIONS) / (n + PAPER_REPLICATIONS)
    error = np.sqrt(pooled * (1 - pooled) * (1 / n + 1 / PAPER_REPLICATIONS))
    return both.assign(standard_error=100 * np.sqrt(ours * (1 - ours) / n), z=((ours - theirs) / error).fillna(0.0))


def comparison_table(study: Study, design: str) -> Table:
    """The study's rates beside the paper's, as `reproduce` prints them."""
    rows = [
        [
            f"{row.m:g}",
            row.criterion,
            f"{row.under:.1f}",
            f"{row.success:.1f} +/- {row.standard_error:.1f}",
            f"{row.over:.1f}",
            f"{row.failed:.1f}",
            f"{row.under_paper} / {row.success_paper} / {row.over_paper}",
            f"{row.z:z.1f}",
        ]
        for row in beside_paper(study, design).itertuples()
    ]
    return Table(["m", "criterion", "under", "success +/- SE", "over", "failed", "paper: U / S / O", "z"], rows)


def difference_table(study: Study) -> Table:
    rows = [
        [f"{row.m:g}", f"{row.difference:.1f}", f"{row.low:.1f} to {row.high:.1f}", str(row.wins), str(row.losses)]
        for row in study.difference().itertuples()
    ]
    return Table(["m", "HBIC - BIC", "95% interval", "only HBIC right", "only BIC right"], rows)


def disagreement_table(one: Study, other: Study) -> Table:
    """How often two solvers lead a criterion to different choices on the same samples, in percent."""
    both = one.choices().merge(other.choices(), on=["m", "n", "number"], suffixes=("", "_other"))
    rows = []
    for m, cell in both.groupby("m"):
        differs = [cell[name].fillna(-1) != cell[f"{name}_other"].fillna(-1) for name in STANDARD]
        rows.append([f"{m:g}", str(len(cell)), *(f"{100 * share.mean():.1f}" for share in differs)])
    return Table(["m", "samples", *STANDARD], rows)
