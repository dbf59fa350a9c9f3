"""Rewrite the record behind the figure "success by m": python tools/record_school_choices.py"""

from pathlib import Path

import hbic_widgets as hw
from hbic_widgets.studies.school_choices import KS, MS, RECORD_NAME, RECORDED

if __name__ == "__main__":
    choices = hw.study("school", MS, RECORDED, k=KS, n_jobs=1).choices().sort_values(["number", "m"])
    path = Path(hw.__file__).parent / "studies" / RECORD_NAME
    choices[["number", "m", "BIC", "HBIC"]].to_csv(path, index=False, lineterminator="\n")
