"""The singular BIC (Drton and Plummer, arXiv:1309.0911), for which a model with spare factors is not regular."""

import math

import numpy as np

from ...common.arrays import Array


def learning_coefficients(k: int, d: int) -> Array:
    """λ(k, r) for a truth of r = 0, …, k factors, with the means. At r = k it is BIC's D(k)/2."""
    return (d * (k + 2) + np.arange(k + 1) * (d - k + 1)) / 4 + d / 2


def singular_bic(logliks: Array, counts: Array, n: int) -> tuple[Array, Array]:
    """From ℓ at k = 0, 1, …: each score log S(k), and the gain at which factor k would tie with k − 1.

    With L(k, r) = exp ℓ(k) · N^−λ(k, r), S(k) is the positive root of S(k) Σ S(r) = Σ L(k, r) S(r), over r ≤ k.
    """
    add = np.logaddexp.reduce
    # Measured from ℓ(0), so that a large log-likelihood costs no digits.
    rises = logliks - logliks[0]
    scores, prices = np.empty(len(rises)), np.full(len(rises), np.nan)
    for k, rise in enumerate(rises):
        charges = learning_coefficients(k, len(counts)) * math.log(n)
        if k == 0:
            scores[0] = -charges[0]
            continue
        smaller, weighted = add(scores[:k]), add(scores[:k] - charges[:k])
        scores[k] = _log_root(smaller, rise - charges[k], rise + weighted)
        tie = scores[k - 1]
        prices[k] = tie + add([smaller, tie]) - add([weighted, tie - charges[k]]) - rises[k - 1]
    return scores + logliks[0], prices


def _log_root(log_a: float, log_b: float, log_c: float) -> float:
    """The log of the positive root of S² + (a − b) S − c = 0, by whichever form subtracts nothing."""
    larger, distance = max(log_a, log_b), abs(log_a - log_b)
    log_gap = larger + math.log(-math.expm1(-distance)) if distance else -math.inf
    log_sum = float(np.logaddexp(log_gap, np.logaddexp(2 * log_gap, math.log(4) + log_c) / 2)) - math.log(2)
    return log_sum if log_b >= log_a else log_c - log_sum
