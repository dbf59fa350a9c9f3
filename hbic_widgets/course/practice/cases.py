"""The inputs that an attempt is tried on. They vary enough that a table of answers cannot pass."""

import inspect
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

Case: TypeAlias = tuple[Any, ...]
CASES = 24


def cases_for(solution: Callable[..., Any]) -> list[Case]:
    """An argument's name says what it is. Small cases come first, since a message quotes the first to fail."""
    rng, names = np.random.default_rng(0), inspect.signature(solution).parameters
    drawn = (_arguments(rng, size, "codes" in names) for size in range(CASES))
    return [tuple(arguments[name] for name in names) for arguments in drawn]


def _arguments(rng: np.random.Generator, size: int, coded: bool) -> dict[str, Any]:
    """One random value for each parameter name that any exercise uses."""
    d, rows = 4 + size // 2, 7 + size  # never equal, so that the wrong axis shows in the shape
    k = 2 + size % 2 if size < 4 else int(rng.integers(1, d // 2 + 2))
    n = 10 * int(rng.integers(15, 90))
    loadings, uniquenesses = rng.uniform(-0.9, 0.9, (d, k)).round(1), rng.uniform(0.2, 0.7, d).round(1)
    row = rng.normal(size=d).round(1)
    row[rng.permutation(d)[: rng.integers(1, d - 1)]] = np.nan
    codes = [-99, 999, 0][: 2 + size % 2] if size != 5 else [9]
    values = rng.integers(1, 6, (rows, d)).astype(float)
    values = np.where(rng.random(values.shape) < 0.3, rng.choice(codes, values.shape) if coded else np.nan, values)
    true_k = int(rng.integers(2, 6))
    return {
        "d": d + 2,
        "k": k,
        "n": n,
        "loadings": loadings,
        "uniquenesses": uniquenesses,
        "values": values,
        "codes": codes,
        # In a browser, NumPy's own integers have 32 bits, so a product of counts would overflow sooner.
        "counts": rng.choice(np.arange(15, n - 10, dtype=np.int64), d, replace=False),
        "count": int(rng.integers(3, 20 + 20 * size)),
        "rates": rng.choice(np.arange(5, 90), d, replace=False) / 100,
        "row": row,
        "mean": rng.normal(size=d).round(1),
        "covariance": loadings @ loadings.T + np.diag(uniquenesses),
        "percent": float(rng.integers(55, 98)),
        "replications": 50 * int(rng.integers(2, 12)),
        "true_k": true_k,
        "first": true_k + rng.choice([-1, 0, 0, 0, 1], rows),
        "second": true_k + rng.choice([-2, -1, 0, 0], rows),
        "gains": (rng.chisquare(10, rows) / 2).round(1),
        "price": 4.05 + size % 4,  # no gain ties with it, so > and >= agree
    }
