"""How often the reader names planted missing codes, and how often it raises a false alarm.

The reader's constants were chosen on seeds below 10,000, so the figures come from seeds above that.
"""

import sys
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from joblib import Parallel, delayed

import hbic_widgets as hw
from hbic_widgets.reading.opening import open_table
from hbic_widgets.reading.parsed_table import ParsedTable

from .surveys import survey
from .timing import report

SURVEYS = 4000  # of each kind


class Outcome(NamedTuple):
    named: list[tuple[str, bool]]  # for each code that occurs in a block: its family, and whether it is named there
    answers_lost: int  # cells that the suggested option would wrongly delete
    checks: set[str]  # their kinds


def outcome(seed: int, *, with_codes: bool) -> Outcome:
    """Read a survey, and then read it again with the option that its Check suggests."""
    frame, blocks = survey(seed, with_codes=with_codes)
    read = ParsedTable(open_table(frame)).variables()
    checks = {note.kind for note in read.notes if note.is_check}
    after = frame
    if "missing-code" in checks:
        after = hw.read_table(frame, list(frame), read.suspected_codes).to_frame()
    named, lost = [], 0
    for block in blocks:
        before, left = frame[block.names].to_numpy(), after[block.names].to_numpy()
        named += [(block.family, not (left == code).any()) for code in block.codes]
        lost += int((np.isnan(left) & (before >= block.low) & (before <= block.high)).sum())
    return Outcome(named, lost, checks)


def main(first_seed: int = 10_000, surveys: int = SURVEYS) -> None:
    seeds = range(first_seed, first_seed + surveys)
    clean, coded = (
        Parallel(-1)(delayed(outcome)(seed, with_codes=with_codes) for seed in seeds) for with_codes in (False, True)
    )
    by_family = defaultdict(list)
    for family, is_named in (pair for each in coded for pair in each.named):
        by_family[family].append(is_named)
        by_family["All"].append(is_named)
    rows = [[family, f"{len(found):,}", f"{np.mean(found):.1%}"] for family, found in sorted(by_family.items())]
    report(["Family of codes", "Planted", "Named"], rows)
    counts = {
        "Clean surveys with a Check on missing codes": sum("missing-code" in each.checks for each in clean),
        "Clean surveys with any Check": sum(bool(each.checks) for each in clean),
        "Surveys with codes whose suggested option deletes an answer": sum(each.answers_lost > 0 for each in coded),
    }
    report([f"Of {surveys:,}", "Count"], [[what, str(count)] for what, count in counts.items()])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
