"""How often the reader decides rightly: on clean surveys, and on surveys with planted codes or stray columns.

The reader's constants were chosen on seeds below 100,000, so the figures come from seeds above that.
"""

import sys
from collections import Counter, defaultdict

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import hbic_widgets as hw
from hbic_widgets.reading.findings import Unanswered

from .surveys import Survey, survey, with_stray_columns
from .timing import report

SURVEYS = 5000  # of each kind
CLEAN, QUESTION, REMOVED, KEPT = "The clean result", "A question", "An answer or an item lost", "Something false kept"


def outcome(made: Survey, frame: pd.DataFrame) -> str:
    """What becomes of a frame that holds the survey's items, with no options."""
    try:
        read = hw.read_table(frame).to_frame()
    except Unanswered:
        return QUESTION
    right = pd.concat(
        [made.frame[block.names].mask(lambda own, b=block: own.isin(b.codes)) for block in made.blocks], axis=1
    )
    if not set(right) <= set(read) or (read[list(right)].isna() & right.notna()).any(axis=None):
        return REMOVED
    return CLEAN if list(read) == list(right) and np.array_equal(read, right, equal_nan=True) else KEPT


def trial(kind: str, seed: int) -> tuple[str, str]:
    """The outcome for one survey of a kind, and what was planted in it."""
    made = survey(seed, with_codes=kind == "Planted codes")
    if kind == "Stray columns":
        frame, strays = with_stray_columns(made, seed)
        return outcome(made, frame), strays[0]
    return outcome(made, made.frame), made.blocks[0].family


def main(first_seed: int = 100_000, surveys: int = SURVEYS) -> None:
    rows, details, outcomes = [], [], (CLEAN, QUESTION, KEPT, REMOVED)
    for kind in ("Clean", "Planted codes", "Stray columns"):
        found = Parallel(-1)(delayed(trial)(kind, seed) for seed in range(first_seed, first_seed + surveys))
        tally = Counter(result for result, _ in found)
        rows.append([kind, *(f"{tally[each]:,} ({tally[each] / surveys:.2%})" for each in outcomes)])
        by_plant = defaultdict(list)
        for result, plant in found if kind != "Clean" else ():
            by_plant[plant].append(result in (CLEAN, QUESTION))
        details += [[plant, f"{len(own):,}", f"{np.mean(own):.1%}"] for plant, own in sorted(by_plant.items())]
    report([f"{surveys:,} surveys of each kind", *outcomes], rows)
    report(["The first thing planted", "Surveys", "The clean result, or a question"], details)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
