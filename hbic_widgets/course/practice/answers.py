"""The worked answers. Learners are shown this source, so each function stands alone."""

import numpy as np

from .density import normal_logpdf


def implied_covariance(loadings: np.ndarray, uniquenesses: np.ndarray) -> np.ndarray:
    return loadings @ loadings.T + np.diag(uniquenesses)


def parameter_count(d: int, k: int) -> int:
    # d means, d uniquenesses and d·k loadings, less the angles of a rotation
    return d + d + d * k - k * (k - 1) // 2


def observed_counts(values: np.ndarray) -> np.ndarray:
    return (~np.isnan(values)).sum(axis=0)


def mean_penalty(counts: np.ndarray, n: int) -> float:
    # n plays no part: each mean pays for its own observations
    return np.log(counts).sum() / 2


def row_loglik(row: np.ndarray, mean: np.ndarray, covariance: np.ndarray) -> float:
    seen = ~np.isnan(row)
    return normal_logpdf(row[seen], mean[seen], covariance[seen][:, seen])


def expected_missing(row: np.ndarray, mean: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    seen = ~np.isnan(row)
    surprise = np.linalg.solve(covariance[seen][:, seen], row[seen] - mean[seen])
    return mean[~seen] + covariance[~seen][:, seen] @ surprise


def hbic_penalty(k: int, counts: np.ndarray, n: int) -> float:
    place = np.arange(1, len(counts) + 1)
    parameters = np.minimum(place, k) + 2
    return (parameters * np.log(np.sort(counts))).sum() / 2


def factor_price(k: int, counts: np.ndarray) -> float:
    # the k − 1 least observed variables have a fixed zero on factor k
    return np.log(np.sort(counts)[k - 1 :]).sum() / 2


def standard_error(percent: float, replications: int) -> float:
    return np.sqrt(percent * (100 - percent) / replications)


def paired_difference(first: np.ndarray, second: np.ndarray, true_k: int) -> float:
    wins = (first == true_k) & (second != true_k)
    losses = (first != true_k) & (second == true_k)
    return 100 * (wins.sum() - losses.sum()) / len(first)


def kl_from_prior(count: int) -> float:
    variance = 1 / (count + 1)
    return (variance - 1 - np.log(variance)) / 2


def limiting_gap(k: int, rates: np.ndarray) -> float:
    # the least observed variable is the one with the highest rate
    highest_first = np.sort(rates)[::-1]
    parameters = np.minimum(np.arange(1, len(rates) + 1), k) + 2
    return -(parameters * np.log(1 - highest_first)).sum() / 2


def hannan_quinn(k: int, counts: np.ndarray, n: int) -> float:
    parameters = len(counts) * (k + 2) - k * (k - 1) / 2
    return parameters * np.log(np.log(n))


def average_bic(k: int, counts: np.ndarray, n: int) -> float:
    parameters = len(counts) * (k + 2) - k * (k - 1) / 2
    return parameters / 2 * np.log(counts.mean())


def recode_missing(values: np.ndarray, codes: list[float]) -> np.ndarray:
    return np.where(np.isin(values, codes), np.nan, values)


def pair_counts(values: np.ndarray) -> np.ndarray:
    seen = (~np.isnan(values)).astype(int)
    return seen.T @ seen


def false_alarms(gains: np.ndarray, price: float) -> float:
    return 100 * (gains > price).mean()


def singular_price(k: int, d: int, n: int) -> float:
    # factor k adds d − k + 1 loadings, at a quarter of log N each
    return (d - k + 1) / 4 * np.log(n) + np.log(2)
