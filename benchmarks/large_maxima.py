"""The maxima that large samples reach by their short cuts, against those of the direct search that small samples use.

Usage: python -m benchmarks.large_maxima [FIRST_SEED]. With HBIC_SHARED set, the real data there are compared too.
"""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np

import hbic_widgets as hw
from hbic_widgets.common.arrays import Array
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.routes import best_climbs
from hbic_widgets.core.fitting.search import search
from hbic_widgets.core.fitting.surface import Surface

from .inventories import Inventory
from .timing import report

FIRST_SEED = 1000  # The short cuts were tuned on seeds below this.
EQUAL = 0.01
UP_TO_TEN = range(1, 11)
# Each with its number of samples.
INVENTORIES = [
    (Inventory(2000, 60, 5, 0.0, UP_TO_TEN), 10),
    (Inventory(1000, 30, 3, 0.05, UP_TO_TEN), 12),
    (Inventory(2000, 60, 5, 0.02, UP_TO_TEN), 6),
    (Inventory(300, 100, 5, 0.02, UP_TO_TEN), 6),
    (Inventory(700, 40, 4, 0.09, UP_TO_TEN), 6),
    (Inventory(3000, 40, 4, 0.35, UP_TO_TEN), 4),
    (Inventory(4000, 100, 5, 0.0, UP_TO_TEN, common=40), 6),
    (Inventory(5000, 160, 10, 0.01, range(1, 21)), 1),
    (Inventory(20_000, 100, 5, 0.3, UP_TO_TEN), 1),
]
# The real data sets that are large enough to take a short cut, with their columns.
FILES = {
    "bfi.csv": "A1:O5",
    **{f"questionnaires/{name}.csv": None for name in ("dospert", "panas", "spi30", "upps")},
}


def groups(first_seed: int) -> Iterator[tuple[str, Iterable[Array], range]]:
    """For each row of the table: its label, its samples and the k to fit."""

    def drawn(draw: Callable[[int], Array], samples: int) -> Iterable[Array]:
        return map(draw, range(first_seed, first_seed + samples))

    for inventory, samples in INVENTORIES:
        yield inventory.label, drawn(inventory.draw, samples), inventory.ks
    at_random = drawn(lambda seed: hw.simulate("high", 0.4, n=4000, mechanism="mar", seed=seed).values, 3)
    yield "`high`, 4,000 rows, m = 0.4, MAR, k = 1…10", at_random, UP_TO_TEN
    for name, columns in FILES.items() if "HBIC_SHARED" in os.environ else ():
        path = Path(os.environ["HBIC_SHARED"]) / "data" / name
        yield f"`{path.name}`, k = 1…12", [hw.read_table(path, columns).values], range(1, 13)


def compare(values: Array, ks: range) -> tuple[list[float], list[float]]:
    """How much higher each maximum is than the direct search's, and the processor seconds of both searches."""
    found, seconds = [], []
    for steps in (best_climbs(observe(values), ks, None, 0), search(Surface(observe(values)), ks, None, 0)):
        began = time.process_time()
        found.append(run_steps(steps))
        seconds.append(time.process_time() - began)
    return [found[0][k].loglik - found[1][k].loglik for k in ks], seconds


def counted(gaps: Array) -> str:
    beyond = gaps[gaps > EQUAL]
    return f"{len(beyond)}, by up to {beyond.max():.2f}" if len(beyond) else "0"


def main() -> None:
    rows = []
    for label, samples, ks in groups(int(sys.argv[1]) if len(sys.argv) > 1 else FIRST_SEED):
        gaps, seconds = map(np.array, zip(*(compare(values, ks) for values in samples), strict=True))
        equal, ratio = (np.abs(gaps) <= EQUAL).sum(), seconds[:, 0].sum() / seconds[:, 1].sum()
        rows.append([label, f"{equal} of {gaps.size}", counted(gaps), counted(-gaps), f"{ratio:.2f}"])
        print(*rows[-1], sep=" | ", file=sys.stderr)  # The whole takes several minutes.
    report(["Data", "Equal", "Higher", "Lower", "Time, as a share"], rows)


if __name__ == "__main__":
    main()
