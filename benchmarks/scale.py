"""How time and memory grow with the data, and how a study gains from a second worker."""

import multiprocessing
import resource
import time
import tracemalloc
from functools import partial

import numpy as np

import hbic_widgets as hw
from hbic_widgets.common.steps import one_thread
from hbic_widgets.core.fitting.likelihood import loglik_and_gradient
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.starts import principal_components

from .timing import median_seconds, report


def growth(design: str, n: int, ks: range, starts: int | None) -> list[str]:
    """Summed over three samples, since the number of iterations varies from one to the next."""
    costs = np.zeros((2, 2))
    for seed in range(3):
        for place, rows in enumerate((n, 10 * n)):
            work = partial(hw.select, hw.simulate(design, n=rows, seed=seed), ks, starts)
            seconds = median_seconds(work, 1)
            tracemalloc.start()
            work()
            costs[place] += seconds, tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
    time_ratio, memory_ratio = costs[1] / costs[0]
    label = f"`{design}`, {n:,} to {10 * n:,} rows, {'`starts=1`' if starts else 'default'}"
    return [label, f"time × {time_ratio:.1f}, memory × {memory_ratio:.1f}"]


def few_patterns() -> list[str]:
    seconds = []
    for n in (1000, 100_000):
        data = observe(hw.simulate("high", n=n, mechanism="planned").values)
        with one_thread():
            seconds.append(median_seconds(partial(loglik_and_gradient, data, principal_components(data, 6)), 500))
    return ["One iteration with three patterns, 1,000 to 100,000 rows", f"time × {seconds[1] / seconds[0]:.2f}"]


def large() -> list[str]:
    design = hw.Design(np.random.default_rng(0).normal(size=(100, 5)) / 3, 0.5, 20_000, 0.3)
    began = time.perf_counter()
    selection = hw.select(hw.simulate(design, mechanism="mar"), range(1, 11))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6  # Linux counts in KiB.
    outcome = f"{peak:.0f} MB, {time.perf_counter() - began:.0f} s; HBIC chooses {selection.best['HBIC']} (truth: 5)"
    return ["20,000 × 100, 30% missing at random, k = 1…10", outcome]


def two_workers() -> list[str]:
    """The two take turns, so that a change in the machine's speed hits them alike."""
    seconds = {1: 0.0, 2: 0.0}
    for jobs in (1, 2, 2, 1, 1, 2):
        work = partial(hw.study, "low", [0, 0.95, 1, 1.05], 50, n_jobs=jobs, progress=False)
        seconds[jobs] += median_seconds(work, 1)
    return [
        "Three studies of 200 samples on two workers, start-up included",
        f"{seconds[1] / seconds[2]:.2f} times as fast",
    ]


def main() -> None:
    with multiprocessing.get_context("spawn").Pool(1) as fresh:  # so that the peak is this work's alone
        biggest = fresh.apply(large)
    rows = [
        growth("low", 500, range(1, 7), None),
        growth("high", 500, range(4, 9), None),
        growth("high", 4000, range(4, 7), 1),
    ]
    report(["Work", "Result"], [*rows, few_patterns(), biggest, two_workers()])


if __name__ == "__main__":
    main()
