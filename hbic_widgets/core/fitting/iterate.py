"""Repeat an ECME or ECM step until the log-likelihood stops rising."""

from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np

from .likelihood import Climb, Parameters, loglik
from .observed import Observed


class StoppingRule(NamedTuple):
    absolute: float
    relative: float
    max_iter: int


# A relative change depends on the units of the data, so the default is absolute.
DEFAULT_RULE = StoppingRule(absolute=1e-7, relative=0.0, max_iter=20_000)
PAPER_RULE = StoppingRule(absolute=0.0, relative=1e-8, max_iter=500)


def iterate(
    step: Callable[[Observed, Parameters], Parameters], data: Observed, start: Parameters, rule: StoppingRule
) -> Generator[None, None, Climb]:
    """Repeat an EM step from the start until the stopping rule is met, pausing after each."""
    model, history = start, [loglik(data, start)]
    converged = False
    while not converged and len(history) <= rule.max_iter:
        model = step(data, model)
        history.append(loglik(data, model))
        converged = abs(history[-1] - history[-2]) < rule.absolute + rule.relative * abs(history[-2])
        yield
    return Climb(start, model, np.array(history), converged)
