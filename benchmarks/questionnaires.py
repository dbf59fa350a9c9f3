"""Real data sets with an accepted number of factors, and subsamples of them with missing values."""

import os
import subprocess
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from hbic_widgets.data.dataset import Dataset, without_empty_rows
from hbic_widgets.data.families import with_holes

SIZES = (250, 500, 1000)
HOLES = ("none", "light", "uneven", "planned")
NINE_TESTS = "t0[124679]|t1[023]"


class Questionnaire(NamedTuple):
    name: str
    accepted: tuple[int, ...]  # the numbers of factors that its authors or its theory give
    is_tuning: bool  # whether the suggested k was developed on it
    file: str = ""  # in the shared folder's data; questionnaires.R writes the others
    columns: str = "."  # a pattern


# The first ten were split by taking every second name, and the others by kind, before any rule was tried on them.
QUESTIONNAIRES = (
    Questionnaire("ability", (4,), True, "ability.csv"),
    Questionnaire("athenstaedt", (2,), False, "questionnaires/athenstaedt.csv"),
    Questionnaire("bfi", (5,), True, "bfi.csv", r"^[ACENO]\d"),
    Questionnaire("dospert", (5, 6), False, "questionnaires/dospert.csv"),
    Questionnaire("grips", (1,), True, "questionnaires/grips.csv"),
    Questionnaire("holzinger24", (4, 5), False, "holzinger_swineford.csv", r"^t([01]\d|2[0-4])"),
    Questionnaire("holzinger9", (3,), True, "holzinger_swineford.csv", NINE_TESTS),
    Questionnaire("panas", (2,), False, "questionnaires/panas.csv"),
    Questionnaire("spi30", (5,), True, "questionnaires/spi30.csv"),
    Questionnaire("upps", (4,), False, "questionnaires/upps.csv"),
    Questionnaire("state-anxiety", (2,), True),
    Questionnaire("leadership", (3,), True),
    Questionnaire("spi-facets-a", (7,), True),
    Questionnaire("conspiracy", (5,), True),
    Questionnaire("neo60", (5,), True),
    Questionnaire("trait-anxiety", (2,), False),
    Questionnaire("gratitude", (3,), False),
    Questionnaire("spi-facets-b", (7,), False),
    Questionnaire("spi40", (5,), False),
    Questionnaire("epi", (2,), False),
)


def export_from_r(folder: Path) -> None:
    subprocess.run(["Rscript", str(Path(__file__).with_suffix(".R")), str(folder)], check=True)


def read(questionnaire: Questionnaire, exported: Path) -> Dataset:
    """All its rows. `exported` is the folder that `export_from_r` filled."""
    path = exported / f"{questionnaire.name}.csv"
    if questionnaire.file:
        path = Path(os.environ["HBIC_SHARED"]) / "data" / questionnaire.file
    return Dataset(without_empty_rows(pd.read_csv(path).filter(regex=questionnaire.columns).to_numpy(float)))


def subsamples(data: Dataset, draws: int, seed: int) -> Iterator[tuple[str, Dataset]]:
    """Each size with each kind of missing values, and that kind's name. A size beyond the data takes every row."""
    for draw, size, (place, kind) in product(range(draws), SIZES, enumerate(HOLES)):
        rng = np.random.default_rng([seed, draw, size, place])
        # The columns are shuffled, because the missing rates go by column and must not go by scale.
        rows = rng.permutation(rng.permutation(data.values)[:size], axis=1)
        yield kind, Dataset(with_holes(rows, kind, rng))
