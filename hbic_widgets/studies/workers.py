"""Run independent jobs on joblib, with a progress bar."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from numbers import Integral
from typing import Any, TypeVar

from ..common.errors import DataError, warn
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

    With n_jobs = -1, joblib counts the CPUs that affinity and container limits really allow. One worker with no
    progress bar needs neither joblib nor tqdm, which the site's Python lacks.
    """
    if not isinstance(n_jobs, Integral) or n_jobs == 0:
        from joblib import cpu_count

        raise DataError(f"n_jobs must be a number of workers, or -1 for all {cpu_count()}; got {n_jobs!r}.")
    with one_thread(), _progress_bar(len(jobs), unit, progress) as advance:
        try:
            with _results(function, jobs, n_jobs) as results:
                for result in results:
                    keep(result)
                    advance()
        except KeyboardInterrupt:
            warn("Interrupted. The samples that had finished are kept.")
            return False
    return True


@contextmanager
def _results(
    function: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], n_jobs: int
) -> Iterator[Iterator[Result]]:
    """Gives the jobs' results, in the order in which they finish."""
    if n_jobs == 1:
        yield (function(*job) for job in jobs)
        return
    from joblib import Parallel, delayed

    with Parallel(n_jobs, return_as="generator_unordered") as parallel:
        yield parallel(delayed(function)(*job) for job in jobs)


@contextmanager
def _progress_bar(total: int, unit: str, is_shown: bool) -> Iterator[Callable[[], object]]:
    """Gives the function to call after each job."""
    if not is_shown:
        yield lambda: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, leave=False) as bar:
        yield bar.update
