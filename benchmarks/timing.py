"""What the benchmarks share."""

import statistics
import time
from collections.abc import Callable, Sequence

from hbic_widgets.common.markup import Table


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def report(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(Table(header, rows).markdown(), end="\n\n", flush=True)
