"""Each exercise's inputs, hint, and the mistakes that it recognises."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.stats import multivariate_normal, norm

from ..common.arrays import Array
from ..core.choosing.criteria import bic
from ..core.fitting.counting import parameter_count, parameters_by_variable
from . import answers


class Exercise(NamedTuple):
    solution: Callable[..., Any]
    cases: list[tuple[Any, ...]]
    hint: str
    moral: str  # said when the answer is right
    mistakes: dict[str, Any]  # a diagnosis, and a function that makes that mistake


_NAN = np.nan
_LOADINGS = np.array([[0.8, 0.1], [0.6, -0.3], [0.2, 0.7]])
_HOLED = np.array([[1, _NAN, 3], [2, 4, _NAN], [_NAN, _NAN, 1], [5, _NAN, 2], [3, 2, 2]])
_COUNTS = np.array([90, 20, 200, 45, 130, 60])
_PENALTY_CASES = [(3, _COUNTS, 210), (2, _COUNTS[::-1] + 7, 400), (0, _COUNTS, 250)]
_MODEL = np.array([1.0, -2.0, 0.5]), np.array([[2.0, 0.8, 0.5], [0.8, 1.0, -0.3], [0.5, -0.3, 1.5]])
_ROWS = [(np.array([2.0, _NAN, 1.5]), *_MODEL), (np.array([_NAN, -0.5, _NAN]), *_MODEL)]
_CHOICES = np.array([3, 3, 2, 3, 4, 3, 3, 2, 3, 3]), np.array([3, 2, 2, 1, 3, 2, 3, 2, 2, 3])
_GAINS = np.array([2.1, 8.4, 5.0, 3.3, 11.2, 4.0, 6.1, 7.7, 2.9, 5.5])
_RATES = np.array([0.1, 0.7, 0.3, 0.6, 0.2])

_USED_N = "You used N in place of Nᵢ. That charges each variable for rows in which it was not observed."
_UNSORTED = "The counts are not sorted, so your penalty would change if the columns were shuffled."
_NO_ROTATION = "The rotation correction is missing: k(k − 1)/2 of the loadings are not free."


def _charge(k: int, counts: Array) -> float:
    return float(parameters_by_variable(k, len(counts)) @ np.log(counts) / 2)


def _filled_row_loglik(row: Array, mean: Array, covariance: Array) -> float:
    return multivariate_normal(mean, covariance).logpdf(np.where(np.isnan(row), mean, row))


def _conditioned_row_loglik(row: Array, mean: Array, covariance: Array) -> float:
    seen = ~np.isnan(row)
    return answers.row_loglik(row[seen], mean[seen], np.linalg.inv(np.linalg.inv(covariance)[seen][:, seen]))


def _shift(row: Array, mean: Array, covariance: Array) -> Array:
    return answers.expected_missing(row, mean, covariance) - mean[np.isnan(row)]


_ALL = (
    Exercise(
        answers.implied_covariance,
        [(_LOADINGS, np.array([0.3, 0.5, 0.4]))],
        "loadings @ loadings.T is d × d. np.diag turns a vector into a diagonal matrix.",
        "Every covariance off the diagonal comes from the loadings alone.",
        {
            "The uniquenesses are missing. They add to each variable's own variance.": lambda a, psi: a @ a.T,
            "The uniquenesses went into every row. They belong on the diagonal alone.": lambda a, psi: a @ a.T + psi,
            "The uniquenesses are variances already, so do not square them.": lambda a, psi: a @ a.T + np.diag(psi**2),
        },
    ),
    Exercise(
        answers.parameter_count,
        [(10, 3), (25, 5), (6, 1)],
        "Count the means, the uniquenesses and the loadings. Then subtract one angle for each pair of factors.",
        "With d = 10, six factors use all 65 parameters of an unrestricted normal, so k stops there.",
        {
            _NO_ROTATION: lambda d, k: d * (k + 2),
            "You are d short. The means and the uniquenesses are d parameters each.": (
                lambda d, k: parameter_count(k, d) - d
            ),
            "Count the means too, and subtract the rotation's angles.": lambda d, k: d * k + d,
            "A rotation has k(k − 1)/2 angles, not k(k + 1)/2: one factor cannot rotate.": (
                lambda d, k: parameter_count(k, d) - k
            ),
            "The rotation correction has the wrong sign: it removes parameters.": (
                lambda d, k: d * (k + 2) + k * (k - 1) / 2
            ),
        },
    ),
    Exercise(
        answers.observed_counts,
        [(_HOLED,)],
        "np.isnan marks the holes, ~ flips the marks, and sum(axis=0) adds down each column.",
        "A Dataset keeps these as data.counts.",
        {
            "That is N for every variable. Nᵢ leaves out the rows where it is missing.": (
                lambda values: np.full(values.shape[1], len(values))
            ),
            "You counted the holes. Nᵢ counts the values that are there.": lambda values: np.isnan(values).sum(axis=0),
            "You counted along each row. Count down each column, with axis=0.": (
                lambda values: (~np.isnan(values)).sum(axis=1)
            ),
            "That is one total for the table. Keep a count for each column, with axis=0.": (
                lambda values: (~np.isnan(values)).sum()
            ),
        },
    ),
    Exercise(
        answers.mean_penalty,
        [(_COUNTS, 210), (_COUNTS[:3], 400)],
        "Take np.log of each count, add them up, and halve.",
        "It equals (d/2) log N only when nothing is missing.",
        {
            _USED_N: lambda counts, n: len(counts) * np.log(n) / 2,
            "That is the exact term under this prior. The approximation drops the + 1.": (
                lambda counts, n: np.log(counts + 1).sum() / 2
            ),
            "You took the log of the sum. Take each log first, then add.": lambda counts, n: np.log(counts.sum()) / 2,
            "You used logs to base 10. Likelihoods use natural logs: np.log.": (
                lambda counts, n: np.log10(counts).sum() / 2
            ),
        },
    ),
    Exercise(
        answers.row_loglik,
        _ROWS,
        "With seen = ~np.isnan(row), keep row[seen], mean[seen] and covariance[seen][:, seen].",
        "Add this over the rows and you have the log-likelihood that hw.fit maximises.",
        {
            "You filled the holes with the mean. Leave those variables out of this row instead.": _filled_row_loglik,
            "You cut the block from the inverse. Cut it from the covariance, then invert.": _conditioned_row_loglik,
            "You used only the variances. [seen, seen] takes the diagonal; the block is [seen][:, seen].": (
                lambda row, mean, covariance: np.nansum(norm(mean, np.sqrt(np.diag(covariance))).logpdf(row))
            ),
            "That is the density. Take its log, with logpdf.": lambda *case: np.exp(answers.row_loglik(*case)),
        },
    ),
    Exercise(
        answers.expected_missing,
        _ROWS,
        "Cut blocks as covariance[~seen][:, seen]. np.linalg.solve(block, vector) applies an inverse.",
        "ECME uses this together with the variance around it, which imputation forgets.",
        {
            "The correction has the wrong sign. The paper's appendix prints a minus there, but it is a plus.": (
                lambda row, mean, covariance: mean[np.isnan(row)] - _shift(row, mean, covariance)
            ),
            "That is mean imputation. It ignores what the rest of the row says.": (
                lambda row, mean, covariance: mean[np.isnan(row)]
            ),
            "That is the correction alone. Add the mean of the missing variables.": _shift,
            "Subtract the mean from the observed values first.": (
                lambda row, mean, covariance: mean[np.isnan(row)] + _shift(row, 0 * mean, covariance)
            ),
        },
    ),
    Exercise(
        answers.hbic_penalty,
        _PENALTY_CASES,
        "np.sort(counts) orders the counts. np.minimum(np.arange(1, d + 1), k) + 2 gives each one's parameters.",
        "That is the whole of HBIC. Pass it to hw.select(data, criteria=[hbic_penalty]) and compare.",
        {
            _USED_N: bic,
            _UNSORTED: lambda k, counts, n: _charge(k, counts),
            "The counts are sorted the wrong way. The least observed variable comes first.": (
                lambda k, counts, n: _charge(k, np.sort(counts)[::-1])
            ),
            _NO_ROTATION: lambda k, counts, n: (k + 2) * np.log(counts).sum() / 2,
            "Each variable also has a mean and a uniqueness: add 2 to its loadings.": (
                lambda k, counts, n: _charge(k, np.sort(counts)) - np.log(counts).sum()
            ),
            "Your i starts at 0. In the formula it runs from 1 to d.": (
                lambda k, counts, n: (np.minimum(np.arange(len(counts)), k) + 2) @ np.log(np.sort(counts)) / 2
            ),
        },
    ),
    Exercise(
        answers.factor_price,
        [(3, _COUNTS), (1, _COUNTS), (2, _COUNTS + 9)],
        "Factor k adds one loading to each sorted variable from the k-th on. In Python the k-th is at index k - 1.",
        "Later factors are cheaper, because each adds one loading fewer.",
        {
            _UNSORTED: lambda k, counts: np.log(counts[k - 1 :]).sum() / 2,
            "You skipped one variable too many. The k-th does load on factor k; its index is k - 1.": (
                lambda k, counts: np.log(np.sort(counts)[k:]).sum() / 2
            ),
            _NO_ROTATION: lambda k, counts: np.log(counts).sum() / 2,
            "That is the whole penalty. The price is how much it rises from k − 1 to k.": (
                lambda k, counts: _charge(k, np.sort(counts))
            ),
        },
    ),
    Exercise(
        answers.standard_error,
        [(81.0, 100), (64.0, 400)],
        "For a proportion p it is the square root of p(1 − p)/R. In percent, 1 becomes 100.",
        "So 81% from 100 replications means 81 ± 8, at two standard errors.",
        {
            "The rate arrives as 81, not 0.81, so use 100 − percent.": lambda p, r: np.sqrt(p * (1 - p) / r),
            "That is the variance. Take its square root.": lambda p, r: p * (100 - p) / r,
            "That is a proportion. Give it in percentage points.": lambda p, r: answers.standard_error(p, r) / 100,
            "R belongs under the square root too.": lambda p, r: np.sqrt(p * (100 - p)) / r,
        },
    ),
    Exercise(
        answers.paired_difference,
        [(*_CHOICES, 3), (*_CHOICES, 2)],
        "(first == true_k).mean() is the share that the first got right. Take each mean, then subtract.",
        "Only the samples where one is right and the other wrong move it, so it is measured precisely.",
        {
            "That compares the chosen k. Compare whether each choice was right.": (
                lambda first, second, true_k: 100 * (first - second).mean()
            ),
            "That is how often they disagree. A disagreement can favour either one.": (
                lambda first, second, true_k: 100 * (first != second).mean()
            ),
            "You counted the wins. Subtract the samples where only the second is right.": (
                lambda first, second, true_k: 100 * ((first == true_k) & (second != true_k)).mean()
            ),
            "That is a proportion. Give it in percentage points.": lambda *case: answers.paired_difference(*case) / 100,
        },
    ),
    Exercise(
        answers.kl_from_prior,
        [(9,), (60,), (250,)],
        "Set v = 1 / (count + 1), and put it into the formula above.",
        "For a large count this is ½ log Nᵢ − ½: the penalty, plus a constant.",
        {
            "The log has the wrong sign. Learning more should cost more.": (
                lambda count: (1 / (count + 1) - 1 + np.log(1 / (count + 1))) / 2
            ),
            "That is the precision. The variance is its reciprocal.": lambda count: (count - np.log(count + 1)) / 2,
            "That is the large-sample approximation. Keep the other two terms.": lambda count: np.log(count) / 2,
            "The prior counts as one observation, so the variance is 1/(Nᵢ + 1).": (
                lambda count: answers.kl_from_prior(count - 1)
            ),
        },
    ),
    Exercise(
        answers.limiting_gap,
        [(2, _RATES), (3, _RATES / 2)],
        "np.sort(rates)[::-1] puts the least observed variable first. Dᵢ is as in lesson 4.",
        "N has cancelled, which is the second theorem.",
        {
            "The rates are not sorted. Put the highest first.": lambda k, rates: -_charge(k, 1 - rates),
            "The rates are sorted the wrong way. The least observed variable has the highest rate.": (
                lambda k, rates: -_charge(k, 1 - np.sort(rates))
            ),
            "Dᵢ also counts the mean and the uniqueness. The paper's proof leaves them out, but they belong.": (
                lambda k, rates: answers.limiting_gap(k, rates) + np.log(1 - rates).sum()
            ),
            "You took the log of the missing rate. Nᵢ/N tends to 1 − γᵢ.": (
                lambda k, rates: -_charge(k, np.sort(rates)[::-1])
            ),
        },
    ),
    Exercise(
        answers.hannan_quinn,
        _PENALTY_CASES,
        "d is len(counts). Multiply lesson 1's parameter count by np.log(np.log(n)).",
        "It grows with N, but so slowly that it stays lighter than BIC.",
        {
            "That is BIC. Take the log twice, and do not halve.": bic,
            "You took the log once. Take it twice.": lambda k, counts, n: 2 * bic(k, counts, n),
            _NO_ROTATION: lambda k, counts, n: len(counts) * (k + 2) * np.log(np.log(n)),
        },
    ),
    Exercise(
        answers.average_bic,
        _PENALTY_CASES,
        "Write BIC, and put counts.mean() where n was.",
        "Now race it in the next cell.",
        {
            _USED_N: bic,
            "You averaged the logs. Here the log is taken of the average count.": (
                lambda k, counts, n: parameter_count(k, len(counts)) / 2 * np.log(counts).mean()
            ),
            _NO_ROTATION: lambda k, counts, n: len(counts) * (k + 2) / 2 * np.log(counts.mean()),
        },
    ),
    Exercise(
        answers.recode_missing,
        [(np.array([[1.0, -99, 3], [999, 2, 4], [5, 1, 2]]), [-99, 999])],
        "np.isin(values, codes) marks the cells, and np.where chooses between np.nan and the value.",
        "hw.read_table(path, missing=codes) does this, and tells you how many cells it changed.",
        {
            "A zero is a value, and would be analysed as one. Use np.nan.": (
                lambda values, codes: np.where(np.isin(values, codes), 0, values)
            ),
            "You dropped whole rows, and their good answers with them.": (
                lambda values, codes: values[~np.isin(values, codes).any(axis=1)]
            ),
            "Only the first code was replaced.": lambda values, codes: answers.recode_missing(values, codes[:1]),
        },
    ),
    Exercise(
        answers.pair_counts,
        [(_HOLED,)],
        "Make a table of ones where a value was seen, and multiply its transpose by it.",
        "The diagonal holds the Nᵢ. A zero elsewhere is a correlation that only the model can supply.",
        {
            "A product of boolean tables is boolean. Convert with astype(int) first.": (
                lambda values: answers.pair_counts(values) > 0
            ),
            "The smaller of two counts is only an upper limit: they may come from different rows.": (
                lambda values: np.minimum.outer(*[answers.observed_counts(values)] * 2)
            ),
            "That pairs the rows. Put the transpose first, to pair the variables.": (
                lambda values: answers.pair_counts(values.T)
            ),
        },
    ),
    Exercise(
        answers.false_alarms,
        [(_GAINS, 7.0), (_GAINS[2:], 4.5)],
        "gains > price is an array of True and False, and its mean is a share.",
        "That is how often the criterion would keep a factor that is not there.",
        {
            "That is a share. Multiply it by 100.": lambda gains, price: (gains > price).mean(),
            "That is a count. Divide by the number of samples.": lambda gains, price: (gains > price).sum(),
            "You counted the samples where the useless factor is refused.": (
                lambda gains, price: 100 * (gains <= price).mean()
            ),
            "Do not double the gains. That is for χ²; a price is on the scale of the log-likelihood.": (
                lambda gains, price: answers.false_alarms(2 * gains, price)
            ),
        },
    ),
    Exercise(
        answers.singular_price,
        [(3, 10, 250), (2, 16, 600)],
        "Factor k brings d − k + 1 free loadings. Charge each ¼ log N, and add np.log(2) once.",
        "With k = 3, d = 10 and N = 250, that is the purple line across the third bar.",
        {
            "That is BIC's price for each loading. A spare one costs half as much.": (
                lambda k, d, n: (d - k + 1) / 2 * np.log(n) + np.log(2)
            ),
            "That is BIC's price. Halve it, and add log 2.": lambda k, d, n: (d - k + 1) / 2 * np.log(n),
            "Add log 2.": lambda k, d, n: (d - k + 1) / 4 * np.log(n),
            "Factor k has d loadings, but a rotation can set k − 1 of them to zero.": (
                lambda k, d, n: d / 4 * np.log(n) + np.log(2)
            ),
        },
    ),
)
EXERCISES = {exercise.solution.__name__: exercise for exercise in _ALL}
