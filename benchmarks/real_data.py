"""The contest's rules on real data sets: on all their rows, and on subsamples with missing values.

It needs HBIC_SHARED, and the R packages that questionnaires.R names.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import hbic_widgets as hw
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.choosing.suggestion import large_factors
from hbic_widgets.studies.baselines import OWN_RULE, PARALLEL, SUGGESTED, later_choices

from .questionnaires import QUESTIONNAIRES, Questionnaire, export_from_r, read, subsamples
from .timing import report

DRAWS, SEED = 2, 0  # The suggested k was developed on seed 1.
WORTH_READING = "any k worth reading"
BY_DATA_SET = [SUGGESTED, "polychoric parallel", "HBIC"]


def judged(questionnaire: Questionnaire, holes: str, data: hw.Dataset) -> list[dict[str, object]]:
    """A record for each rule, and one for the values of k that are worth reading."""
    selection = hw.select(data, criteria="HQ")
    opinion = selection.second_opinion()
    choices = run_steps(later_choices(data, selection.fits, opinion, SEED)) | {
        "polychoric parallel": large_factors(opinion.scree),
        PARALLEL: opinion.parallel,
        OWN_RULE: opinion.blend,
        **{name: selection.best[name] for name in ("HBIC", "BIC", "HQ")},
    }
    answers = {name: (k,) for name, k in choices.items()} | {WORTH_READING: opinion.worth_reading}
    return [
        {
            **{"name": questionnaire.name, "holes": holes, "rule": rule, "k": ks[0], "length": len(ks)},
            "right": 100.0 * bool(set(ks) & set(questionnaire.accepted)),
            "over": 100.0 * (ks[0] is not None and ks[0] > max(questionnaire.accepted)),
        }
        for rule, ks in answers.items()
    ]


def samples(folder: Path) -> Iterator[tuple[Questionnaire, str, hw.Dataset]]:
    for questionnaire in QUESTIONNAIRES:
        data = read(questionnaire, folder)
        yield questionnaire, "all rows", data
        yield from ((questionnaire, holes, each) for holes, each in subsamples(data, DRAWS, SEED))


def report_by_rule(parts: pd.DataFrame, whole: pd.DataFrame) -> None:
    groups = {
        "held out": [each.name for each in QUESTIONNAIRES if not each.is_tuning],
        "held out and new": [each.name for each in QUESTIONNAIRES if not each.is_tuning and not each.file],
        "tuned on": [each.name for each in QUESTIONNAIRES if each.is_tuning],
        "first ten": [each.name for each in QUESTIONNAIRES if each.file],
    }
    means = {
        title: parts[parts.name.isin(names)].groupby("rule")[["right", "over", "length"]].mean()
        for title, names in groups.items()
    }
    means["all rows of all 20"] = whole.groupby("rule")[["right", "over", "length"]].mean()
    rules = [*means["held out"].drop(WORTH_READING).sort_values("right", ascending=False).index, WORTH_READING]
    rows = [[rule, *(f"{each.right[rule]:.0f}" for each in means.values())] for rule in rules]
    rows.append(["mean length of that list", *(f"{each.length[WORTH_READING]:.2f}" for each in means.values())])
    for rule in ("HBIC", OWN_RULE):
        rows.append([f"too many, by {rule}", *(f"{each.over[rule]:.0f}" for each in means.values())])
    report(["rule", *means], rows)


def report_by_data_set(parts: pd.DataFrame, whole: pd.DataFrame) -> None:
    right, chosen = parts.groupby(["name", "rule"]).right.mean(), whole.set_index(["name", "rule"]).k
    rows = [
        [
            each.name + (" (tuned on)" if each.is_tuning else ""),
            " or ".join(map(str, each.accepted)),
            *(f"{chosen[each.name, rule]} ({right[each.name, rule]:.0f}%)" for rule in BY_DATA_SET),
        ]
        for each in sorted(QUESTIONNAIRES, key=lambda each: each.is_tuning)
    ]
    report(["data set", "accepted k", *BY_DATA_SET], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        export_from_r(Path(folder))
        found = Parallel(-1)(delayed(judged)(*sample) for sample in samples(Path(folder)))
    frame = pd.DataFrame(np.concatenate(found).tolist())
    parts, whole = frame[frame.holes != "all rows"], frame[frame.holes == "all rows"]
    report_by_rule(parts, whole)
    report_by_data_set(parts, whole)


if __name__ == "__main__":
    main()
