"""Penalties. A criterion's score is the log-likelihood minus its penalty, and the largest wins."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

import numpy as np

from ...common.arrays import Array
from ...common.errors import DataError, one_of
from ..fitting.counting import parameter_count, parameters_by_variable

Penalty: TypeAlias = Callable[[int, Array, int], float]
Criteria: TypeAlias = Mapping[str, Penalty] | Iterable[str | Penalty] | str | Penalty | None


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
BUILT_IN: dict[str, Penalty] = {**STANDARD, "HQ": hannan_quinn, "SABIC": adjusted_bic}
_COLUMN_NAMES = {"k", "m", "n", "number", "seed", "parameters", "loglik", "converged"}


def with_standard(extra: Criteria) -> dict[str, Penalty]:
    """The paper's four criteria, followed by the user's."""
    criteria = dict(STANDARD)
    for name, function in named(extra):
        if not callable(function):
            raise DataError(f"The criterion {name!r} must be a function of (k, counts, N).")
        if name in _COLUMN_NAMES:
            raise DataError(f"{name!r} already names a column of the results. Give the criterion another name.")
        if BUILT_IN.get(name, function) is not function or criteria.get(name, function) is not function:
            raise DataError(f"Two criteria are named {name!r}. Name yours with a dict: criteria={{'mine': f}}.")
        criteria[name] = function
    return criteria


def named(criteria: Criteria) -> list[tuple[str, Penalty]]:
    if isinstance(criteria, Mapping):
        return [(str(name), function) for name, function in criteria.items()]
    items = [criteria] if isinstance(criteria, str) or callable(criteria) else criteria or ()
    return [
        (item, BUILT_IN[one_of("A criterion's name", item, BUILT_IN)]) if isinstance(item, str) else (_name(item), item)
        for item in items
    ]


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
