"""What BIC and HBIC choose in simulated schools, at several missing rates.

The samples are those of `study("school", MS)`. The first hundred take minutes to fit, so their choices are kept in
school_choices.csv, which tools/record_school_choices.py writes.
"""

import csv
from collections.abc import Generator, Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ..core.choosing.criteria import with_standard
from ..core.choosing.selection import select_steps
from ..data.designs import simulate
from .outcome import sample_seed

MS = (0.7, 0.8, 0.9, 1.0, 1.1, 1.2)
KS = range(1, 6)
TRUE_K = 3
RECORDED = 100
RECORD_NAME = "school_choices.csv"


class Choice(NamedTuple):
    """The k that each criterion chose in one sample."""

    bic: int
    hbic: int


class Successes(NamedTuple):
    """In how many of the samples at one m each criterion found the true k."""

    samples: int
    bic: int
    hbic: int
    only_hbic: int
    only_bic: int


def choice_steps(number: int, m: float) -> Generator[float, None, Choice]:
    selection = yield from select_steps(simulate("school", m, seed=sample_seed(0, number)), KS, with_standard(None))
    return Choice(selection.best["BIC"], selection.best["HBIC"])


@cache
def recorded_choices() -> dict[tuple[int, float], Choice]:
    """By the sample's number and m."""
    rows = csv.DictReader(files(__package__).joinpath(RECORD_NAME).read_text(encoding="utf-8").splitlines())
    return {(int(row["number"]), float(row["m"])): Choice(int(row["BIC"]), int(row["HBIC"])) for row in rows}


def success_counts(choices: Sequence[Choice]) -> Successes:
    bic_right, hbic_right = ([k == TRUE_K for k in column] for column in zip(*choices, strict=True))
    wins = sum(hbic and not bic for bic, hbic in zip(bic_right, hbic_right, strict=True))
    losses = sum(bic and not hbic for bic, hbic in zip(bic_right, hbic_right, strict=True))
    return Successes(len(choices), sum(bic_right), sum(hbic_right), wins, losses)
