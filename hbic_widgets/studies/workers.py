"""Run independent jobs on joblib, with a progress bar."""

import warnings
from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any, TypeVar

from ..common.errors import DataError, HbicWarning
from ..common.steps import one_thread

Result = TypeVar("Result")


def run_jobs(
    function: Callable[..., Result],
    jobs: Sequence[tuple[Any, ...]],
    keep: Callable[[Result], object],
    n_jobs: int,
    progress: bool,
    unit: str = "sample",
) -> bool:
    """Hand each result to `keep` as it arrives. Returns False if the user interrupted.

    With n_jobs = -1, joblib counts the CPUs that affinity and container limits really allow.
    """
    from joblib import Parallel, cpu_count, delayed
    from tqdm import tqdm

    if not isinstance(n_jobs, Integral) or n_jobs == 0:
        raise DataError(f"n_jobs must be a number of workers, or -1 for all {cpu_count()}; got {n_jobs!r}.")
    with one_thread(), tqdm(total=len(jobs), unit=unit, disable=not progress, leave=False) as bar:
        try:
            with Parallel(n_jobs, return_as="generator_unordered") as parallel:
                for result in parallel(delayed(function)(*job) for job in jobs):
                    keep(result)
                    bar.update()
        except KeyboardInterrupt:
            warnings.warn("Interrupted. The samples that had finished are kept.", HbicWarning, stacklevel=4)
            return False
    return True
