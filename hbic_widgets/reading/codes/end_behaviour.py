"""Whether the people who gave a value at the end of a scale answered the other items as an end answer implies.

Someone who truly gives the top answer is high on the related items too, at least as high as someone who gives the
answer below it. Someone whose answer is missing is about average on them. The same holds at the bottom.
"""

from statistics import NormalDist

import numpy as np

from ...common.arrays import Array

FOLDS = 4
# How far from average a group should lie, as a multiple of that distance for the last sure answer. Real people follow
# neither account exactly, so each has a standard deviation.
ANSWER_MEAN, ANSWER_SPREAD = 1.1, 0.25
CODE_SPREAD = 0.15  # The mean is 0.
# How far an end answer's share follows its item's lean, and how much items differ besides, as normal quantiles.
LEAN, ITEM_SPREAD = 0.7, 0.2
STYLE_SPREAD = 0.04  # how far those who skip items may differ in their use of an end, in standard deviations


def predictions(answers: Array, targets: Array) -> tuple[Array, Array]:
    """Each target cell's standardised value as the row's other answers predict it, and that prediction's reliability.

    `answers` is (rows, d), with NaN wherever a value may be a code. Both results are (rows, targets).
    """
    seen = ~np.isnan(answers)
    counts = seen.sum(axis=0, dtype=float).clip(1)
    standard = np.where(seen, answers - np.nansum(answers, axis=0) / counts, 0)
    standard /= np.sqrt((standard**2).sum(axis=0) / counts).clip(1e-9)
    folds = [slice(first, None, FOLDS) for first in range(FOLDS)]
    products = [standard[rows].T @ standard[rows][:, targets] for rows in folds]
    pairs = np.outer(counts, counts[targets]) / len(answers) * (1 - 1 / FOLDS)
    predicted, reliability = np.empty((2, len(answers), len(targets)))
    for rows, own in zip(folds, products, strict=True):
        # A row's own share of the correlations would make its answers seem to predict each other.
        correlations = (sum(products) - own) / pairs
        correlations[targets, np.arange(len(targets))] = 0
        weights = np.sign(correlations) * (np.abs(correlations) - 1 / np.sqrt(pairs)).clip(0)
        support = seen[rows] @ np.abs(weights)
        predicted[rows], reliability[rows] = standard[rows] @ weights / (1 + support), support / (1 + support)
    return predicted, reliability


def evidence_of_code(predicted: Array, reliability: Array, doubted: Array, beside: Array) -> float:
    """The log-likelihood ratio that the `doubted` cells hold a code, and not an answer beyond those `beside` them.

    `predicted` must rise toward that end of the scale.
    """
    end, end_error = _mean_by_row(predicted, reliability, doubted)
    near, near_error = _mean_by_row(predicted, reliability, beside)
    if near <= 0 or np.isinf(end_error + near_error):
        return 0.0
    shortfall = max(ANSWER_MEAN * near - end, 0)  # No group lies too far out to have given an answer.
    as_answer = shortfall**2 / (end_error**2 + (ANSWER_MEAN * near_error) ** 2 + (ANSWER_SPREAD * near) ** 2)
    as_code = end**2 / (end_error**2 + (CODE_SPREAD * near) ** 2)
    return float(as_answer - as_code) / 2


def evidence_across_items(answers: Array, doubted: Array, beside: Array) -> float:
    """The log-likelihood ratio that the `doubted` cells hold a code, from how their share varies between the items.

    An item that leans toward an end has more of the last answer there, but no more of a code.
    """
    given, last = (~np.isnan(answers)).sum(axis=0), doubted.sum(axis=0)
    if (usable := given >= 30).sum() < 3:
        return 0.0
    own, own_error = _quantiles(last[usable], (given + last)[usable])
    lean, lean_error = _quantiles(beside.sum(axis=0)[usable], given[usable])
    lean = (lean - lean.mean()) * max(0, 1 - lean_error.mean() / max(lean.var(), 1e-9))  # Part of it is chance.
    weights = 1 / (own_error + ITEM_SPREAD**2)
    as_answer, as_code = (
        weights @ (each - np.average(each, weights=weights)) ** 2 for each in (own - LEAN * lean, own)
    )
    return float(as_answer - as_code) / 2


def _quantiles(counts: Array, rows: Array) -> tuple[Array, Array]:
    """Each share as a normal quantile, and its sampling variance."""
    shares = (counts + 0.5) / (rows + 1)
    quantiles = np.array([NormalDist().inv_cdf(share) for share in shares])
    return quantiles, shares * (1 - shares) / rows * 2 * np.pi * np.exp(quantiles**2)


def evidence_of_style(answers: Array, other_end: int, doubted: Array) -> float:
    """The evidence that the `doubted` cells come from people who also favour the `other_end` of the scale.

    Such people have an extreme response style. They may look average, and yet their end values are answers.
    """
    seen, at_end = ~np.isnan(answers), answers == other_end
    usual = at_end.sum(axis=0) / seen.sum(axis=0, dtype=float).clip(1)
    excess, answered = (at_end - usual * seen).sum(axis=1, keepdims=True), seen.sum(axis=1, keepdims=True)
    mean, error = _mean_by_row(excess, answered, doubted)
    return max(mean, 0) ** 2 / (error**2 + STYLE_SPREAD**2 * max(np.mean(usual * (1 - usual)), 1e-9)) / 2


def _mean_by_row(predicted: Array, reliability: Array, cells: Array) -> tuple[float, float]:
    """A mean and its standard error. One person's cells are not independent, so each row counts once."""
    sizes, sums = (reliability * cells).sum(axis=1), (predicted * cells).sum(axis=1)
    if not sizes.any():
        return 0.0, np.inf
    mean = sums.sum() / sizes.sum()
    # A few rows can agree by chance, so their spread is taken to be at least that of all the predictions.
    usual = (predicted**2).sum() / reliability.sum() * sizes.sum()
    return float(mean), float(np.sqrt(max(((sums - mean * sizes) ** 2).sum(), usual)) / sizes.sum())
