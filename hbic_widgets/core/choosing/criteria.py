"""Penalties. A criterion's score is the log-likelihood minus its penalty, and the largest wins."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError
from ...common.validation import one_of
from ..fitting.counting import parameter_count, parameters_by_variable
from .singular import singular_bic


class RecursiveCriterion(NamedTuple):
    """A criterion whose score at k rests on the log-likelihoods at every smaller k, and so has no penalty function."""

    # From those log-likelihoods, the counts and N: the scores, and the gain that each factor needs to raise them.
    scores_and_prices: Callable[[Array, Array, int], tuple[Array, Array]]


Penalty: TypeAlias = Callable[[int, Array, int], float]
Rule: TypeAlias = Penalty | RecursiveCriterion
Criteria: TypeAlias = Mapping[str, Rule | str] | Iterable[str | Penalty] | str | Penalty | None


def aic(k: int, counts: Array, n: int) -> float:
    return float(parameter_count(k, len(counts)))


def bic(k: int, counts: Array, n: int) -> float:
    return parameter_count(k, len(counts)) / 2 * math.log(n)


def caic(k: int, counts: Array, n: int) -> float:
    return parameter_count(k, len(counts)) / 2 * (math.log(n) + 1)


def hbic(k: int, counts: Array, n: int) -> float:
    # Written as BIC less a discount, so that on complete data the two are equal to the last bit.
    discount = parameters_by_variable(k, len(counts)) @ np.log(n / np.sort(counts)) / 2
    return bic(k, counts, n) - float(discount)


def hannan_quinn(k: int, counts: Array, n: int) -> float:
    """D(k) · log log N. Its name in tables is HQ."""
    return parameter_count(k, len(counts)) * math.log(math.log(n))


def adjusted_bic(k: int, counts: Array, n: int) -> float:
    """The sample-size-adjusted BIC, D(k)/2 · log((N + 2)/24). Its name in tables is SABIC."""
    return parameter_count(k, len(counts)) / 2 * math.log((n + 2) / 24)


STANDARD: dict[str, Penalty] = {"AIC": aic, "BIC": bic, "CAIC": caic, "HBIC": hbic}
_RESERVED: dict[str, Penalty] = {**STANDARD, "HQ": hannan_quinn, "SABIC": adjusted_bic}
# A user's own function may take the name of one of these, as programs written without them do.
BUILT_IN: dict[str, Rule] = {**_RESERVED, "sBIC": RecursiveCriterion(singular_bic)}
_COLUMN_NAMES = {"k", "m", "n", "number", "seed", "parameters", "loglik", "converged"}


def with_standard(extra: Criteria) -> dict[str, Rule]:
    """The paper's four criteria, followed by the user's."""
    criteria: dict[str, Rule] = dict(STANDARD)
    for name, function in named_criteria(extra):
        if not (callable(function) or isinstance(function, RecursiveCriterion)):
            raise DataError(f"The criterion {name!r} must be a function of (k, counts, N).")
        if name in _COLUMN_NAMES:
            raise DataError(f"{name!r} already names a column of the results. Give the criterion another name.")
        if _RESERVED.get(name, function) != function or criteria.get(name, function) != function:
            raise DataError(
                f"Two criteria are named {name!r}. Rename yours, or name it with a dict: criteria={{'mine': f}}."
            )
        criteria[name] = function
    return criteria


def named_criteria(criteria: Criteria) -> list[tuple[str, Rule]]:
    if isinstance(criteria, Mapping):
        return [(str(name), _looked_up(rule)) for name, rule in criteria.items()]
    items = [criteria] if isinstance(criteria, str) or callable(criteria) else criteria or ()
    return [(item if isinstance(item, str) else _name(item), _looked_up(item)) for item in items]


def _looked_up(rule: Rule | str) -> Rule:
    return BUILT_IN[one_of("A criterion's name", rule, BUILT_IN)] if isinstance(rule, str) else rule


def needs_every_k(rules: Iterable[Rule | None]) -> bool:
    return any(isinstance(rule, RecursiveCriterion) for rule in rules)


def score_deductions(
    name: str, rule: Rule, ks: Sequence[int], logliks: Mapping[int, float], counts: Array, n: int
) -> Array:
    """The log-likelihood less the score at each of the ascending ks.

    A RecursiveCriterion needs `logliks` from k = 0.
    """
    if not isinstance(rule, RecursiveCriterion):
        return penalties(name, rule, ks, counts, n)
    every_loglik = np.array([logliks[k] for k in range(ks[-1] + 1)])
    return (every_loglik - rule.scores_and_prices(every_loglik, counts, n)[0])[list(ks)]


def _name(function: Penalty) -> str:
    known = [name for name, built_in in BUILT_IN.items() if built_in is function]
    return known[0] if known else getattr(function, "__name__", "custom").replace("<lambda>", "custom")


def penalties(name: str, function: Penalty, ks: Iterable[int], counts: Array, n: int) -> Array:
    """One criterion's penalty at each k. A fault in a user's function becomes a plain message."""
    values = []
    for k in ks:
        try:
            value = float(function(int(k), np.array(counts), n))
        except Exception as error:
            raise DataError(
                f"The criterion {name!r} failed at k = {k} ({type(error).__name__}: {error}). "
                "It must take (k, counts, N) and return one number."
            ) from error
        if not math.isfinite(value):
            raise DataError(f"The criterion {name!r} gave {value} at k = {k}. It must return a finite number.")
        values.append(value)
    return np.array(values)
