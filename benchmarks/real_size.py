"""`select` at the size of real surveys, beside psych and the direct search. Runs on Linux, on one thread.

Times are processor seconds, and the things compared take turns.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

import hbic_widgets as hw
from hbic_widgets.common.arrays import Array
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.search import search
from hbic_widgets.core.fitting.surface import Surface

from .inventories import Inventory
from .timing import report

SEED = 0
# Each with its number of runs.
BESIDE_PSYCH = [(Inventory(2000, 60, 5, 0.02, range(11)), 5), (Inventory(5000, 160, 10, 0.01, range(21)), 1)]
BESIDE_DIRECT = [
    (Inventory(4000, 100, 5, 0.0, range(11), common=40), 3),
    (Inventory(20_000, 100, 5, 0.3, range(1, 11)), 1),
]
WIDEST = Inventory(5000, 400, 30, 0.01, range(0))  # The command finds its own range.
ONE_THREAD = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def seconds_of(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def saved(values: Array, folder: Path) -> str:
    path, names = folder / "ratings.csv", [f"q{i + 1}" for i in range(values.shape[1])]
    pd.DataFrame(values, columns=names).to_csv(path, index=False, float_format="%.0f")
    return str(path)


def beside_psych(inventory: Inventory, runs: int, folder: Path) -> list[str]:
    values, ks = inventory.draw(SEED), inventory.ks
    command = ["Rscript", str(Path(__file__).with_suffix(".R")), saved(values, folder), str(ks[0]), str(ks[-1])]
    times = [
        [seconds_of(lambda: hw.select(values, ks)), *subprocess.check_output(command, env=ONE_THREAD).split()]
        for _ in range(runs)
    ]
    ours, *theirs = np.median(np.array(times, dtype=float), axis=0)
    return [inventory.label, f"{ours:.2f} s", *(f"{peer:.2f} s; ratio {ours / peer:.2f}" for peer in theirs)]


def beside_direct(inventory: Inventory, runs: int) -> list[str]:
    values, ks = inventory.draw(SEED), inventory.ks
    works = (lambda: hw.select(values, ks), lambda: run_steps(search(Surface(observe(values)), ks, None, 0)))
    ours, direct = np.median([[seconds_of(work) for work in works] for _ in range(runs)], axis=0)
    return [inventory.label, f"{ours:.2f} s", f"{direct:.2f} s; ratio {ours / direct:.2f}"]


def to_report(inventory: Inventory, folder: Path) -> list[str]:
    """The whole command, in a process of its own and with no range of k. Its longest silence is by the clock."""
    options = ["--report", str(folder / "report.html")]
    command = [sys.executable, "-u", "-m", "hbic_widgets", "select", saved(inventory.draw(SEED), folder), *options]
    heard = [time.perf_counter()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=ONE_THREAD) as process:
        assert process.stdout
        while os.read(process.stdout.fileno(), 2**16):
            heard.append(time.perf_counter())
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"The command failed: {' '.join(command)}")
    peak = usage.ru_maxrss * 1024 / 1e6  # Linux counts in KiB.
    silence = max(after - before for before, after in pairwise(heard))
    tried = re.search(r"with 0 to (\d+) factors", (folder / "report.html").read_text(encoding="utf-8"))
    assert tried
    label = inventory._replace(ks=range(int(tried[1]) + 1)).label
    return [label, f"{usage.ru_utime + usage.ru_stime:.0f} s", f"{peak:.0f} MB", f"{silence:.1f} s"]


def main() -> None:
    hw.select(hw.simulate("low"))  # so that loading the package is not timed
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        report(["Ratings", "To the report", "Peak memory", "Longest silence"], [to_report(WIDEST, folder)])
        rows = [beside_psych(*case, folder) for case in BESIDE_PSYCH]
    report(["Ratings", "`select`", "psych", "psych, unrotated"], rows)
    report(["Ratings", "`select`", "The direct search alone"], [beside_direct(*case) for case in BESIDE_DIRECT])


if __name__ == "__main__":
    main()
