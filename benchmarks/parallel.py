"""Parallel analysis: its time beside `select`'s, and its accuracy beside fitting every random sample in full."""

import statistics
from collections.abc import Callable
from functools import partial

import numpy as np
from joblib import Parallel, delayed

import hbic_widgets as hw
from hbic_widgets.common.arrays import Array
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.choosing.parallel import PERCENTILE, ROUGH, eigenvalues_of
from hbic_widgets.core.choosing.scree import SAMPLES
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.saturated import fit_saturated
from hbic_widgets.data.dataset import without_empty_rows
from hbic_widgets.data.families import family_sample

from .timing import median_seconds, report


def unrelated(seed: int, mechanism: str) -> hw.Dataset:
    design = hw.Design(np.zeros((10, 0)), 1.0, 250, [0.6] * 2 + [0.7] * 3 + [0.1] * 5)
    return hw.simulate(design, seed=seed, mechanism=mechanism)


CASES: dict[str, tuple[int, Callable[[int], hw.Dataset]]] = {
    "`low`, m = 1.05": (200, lambda seed: hw.simulate("low", 1.05, seed=seed)),
    "`low`, MAR": (200, lambda seed: hw.simulate("low", 1.05, seed=seed, mechanism="mar")),
    "`high`, m = 1.05": (16, lambda seed: hw.simulate("high", 1.05, seed=seed)),
    "`high`, MAR": (16, lambda seed: hw.simulate("high", 1.05, seed=seed, mechanism="mar")),
    "Random exact models, MAR": (200, lambda seed: family_sample("exact", 3, seed)),
    "No factors, `low`'s missing values": (200, partial(unrelated, mechanism="mcar")),
    "No factors, MAR": (200, partial(unrelated, mechanism="mar")),
}


def in_full(data: hw.Dataset, seed: int) -> Array:
    rows, rng = without_empty_rows(data.values), np.random.default_rng([seed, 2])
    noise = (observe(rows * 0 + rng.standard_normal(rows.shape)) for _ in range(SAMPLES))
    found = [eigenvalues_of(run_steps(fit_saturated(each, 1.0, ROUGH)).covariance) for each in noise]
    return np.percentile(found, PERCENTILE, axis=0)


def who_is_right(draw: Callable[[int], hw.Dataset], seed: int) -> list[bool]:
    data = draw(seed)
    scree = hw.scree(data, seed=seed)
    slow = np.cumprod(scree.eigenvalues > in_full(data, seed)).sum()
    return [scree.parallel == data.true_k, slow == data.true_k]


def main() -> None:
    timed = {
        (f"`{name}`, MAR" if how == "mar" else f"`{name}`"): hw.simulate(name, mechanism=how)
        for name in ("low", "high")
        for how in ("mcar", "mar")
    }
    rows = []
    for name, data in (timed | {"bfi, with polychoric correlations": hw.bfi()}).items():
        turns = [[median_seconds(partial(work, data), 1) for work in (hw.select, hw.scree)] for _ in range(5)]
        choosing, parallel = map(statistics.median, zip(*turns, strict=True))
        rows.append([name, f"{choosing:.2f} s", f"{parallel:.2f} s", f"{parallel / choosing:.2f}"])
    report(["Data", "`select`", "`scree`", "Ratio"], rows)

    rows = []
    for name, (count, draw) in CASES.items():
        quick, slow = np.sum(Parallel(-1)(delayed(who_is_right)(draw, seed) for seed in range(count)), axis=0)
        rows.append([name, str(count), str(quick), str(slow)])
    report(["Data", "Samples", "Right", "Right, in full"], rows)


if __name__ == "__main__":
    main()
