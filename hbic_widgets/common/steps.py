"""Long work is written as a generator of short steps, so that a widget can pause or drop it."""

from collections.abc import Callable, Generator
from contextlib import AbstractContextManager
from functools import cache
from typing import Any, TypeVar

Result = TypeVar("Result")
Progress = TypeVar("Progress")


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_thread() -> AbstractContextManager[Any]:
    """Limit BLAS to one thread. These matrices are too small for more, and one gives the same bits everywhere."""
    return _controller().limit(limits=1, user_api="blas")


def run_steps(steps: Generator[Progress, None, Result], watch: Callable[[Progress], object] | None = None) -> Result:
    """Run pausable work to its end, and return its result. `watch` is given each report of progress."""
    with one_thread():
        while True:
            try:
                progress = next(steps)
            except StopIteration as stop:
                return stop.value
            if watch is not None:
                watch(progress)


def map_progress(
    steps: Generator[Any, None, Result], translate: Callable[[Any], Progress]
) -> Generator[Progress, None, Result]:
    """`yield from`, with each value translated on its way out."""
    while True:
        try:
            progress = next(steps)
        except StopIteration as stop:
            return stop.value
        yield translate(progress)


def scale_progress(
    steps: Generator[float | None, None, Result], begin: float, span: float
) -> Generator[float, None, Result]:
    """Report a part's progress as a stretch of the whole."""
    return map_progress(steps, lambda share: begin + span * (share or 0.0))
