"""Each exercise's hint, and the mistakes that it recognises."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.stats import multivariate_normal, norm

from ...common.arrays import Array
from ...core.choosing.criteria import bic
from ...core.fitting.counting import parameter_count, parameters_by_variable
from . import answers


class Exercise(NamedTuple):
    solution: Callable[..., Any]
    hint: str
    moral: str  # said when the answer is right
    mistakes: dict[str, Any]  # a diagnosis, and a function that makes that mistake


_USED_N = "You used N in place of Nᵢ. That charges each variable for rows in which it was not observed."
_UNSORTED = "The counts are not sorted, so your penalty would change if the columns were shuffled."
_NO_ROTATION = "The rotation correction is missing: a rotation can set k(k − 1)/2 of the loadings to zero."
_MISCOUNTS: dict[str, Callable[[int, int], float]] = {
    _NO_ROTATION: lambda d, k: d * (k + 2),
    "You are d parameters short. The means and the uniquenesses are d each.": lambda d, k: parameter_count(k, d) - d,
    "Count the means and the uniquenesses too.": lambda d, k: parameter_count(k, d) - 2 * d,
    "Count the means too, and subtract the rotation's angles.": lambda d, k: d * k + d,
    "That counts the loadings alone. Add the means and uniquenesses, less the rotation's angles.": lambda d, k: d * k,
    "k counts factors, not parameters. Use D(k).": lambda d, k: k,
    "d counts variables, not parameters. Use D(k).": lambda d, k: d,
    "A rotation has k(k − 1)/2 angles, not k(k + 1)/2: one factor cannot rotate.": lambda d, k: (
        parameter_count(k, d) - k
    ),
    "A rotation has one angle for each pair of factors, so halve k(k − 1).": lambda d, k: d * (k + 2) - k * (k - 1),
    "The rotation correction has the wrong sign: it removes parameters.": lambda d, k: d * (k + 2) + k * (k - 1) / 2,
    "Ψ is diagonal, so it has only d parameters.": lambda d, k: parameter_count(k, d) + d * (d - 1) / 2,
}


def _miscounted(penalty: Callable[[int, Array, int], float]) -> dict[str, Any]:
    """A penalty that is D(k) times a price, with each wrong D(k)."""

    def using(count: Callable[[int, int], float]) -> Callable[[int, Array, int], float]:
        return lambda k, counts, n: penalty(k, counts, n) * count(len(counts), k) / parameter_count(k, len(counts))

    return {diagnosis: using(count) for diagnosis, count in _MISCOUNTS.items()}


def _charge(k: int, counts: Array) -> float:
    return float(parameters_by_variable(k, len(counts)) @ np.log(counts) / 2)


def _filled_row_loglik(row: Array, mean: Array, covariance: Array) -> float:
    return multivariate_normal(mean, covariance).logpdf(np.where(np.isnan(row), mean, row))


def _conditioned_row_loglik(row: Array, mean: Array, covariance: Array) -> float:
    seen = ~np.isnan(row)
    return answers.row_loglik(row[seen], mean[seen], np.linalg.inv(np.linalg.inv(covariance)[seen][:, seen]))


def _regressed(row: Array, mean: Array, covariance: Array, weights: Array) -> Array:
    seen = ~np.isnan(row)
    return mean[~seen] + covariance[~seen][:, seen] @ weights[seen][:, seen] @ (row - mean)[seen]


def _shift(row: Array, mean: Array, covariance: Array) -> Array:
    return answers.expected_missing(row, mean, covariance) - mean[np.isnan(row)]


_ALL = (
    Exercise(
        answers.implied_covariance,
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
        "Count the means, the uniquenesses and the loadings. Then subtract one angle for each pair of factors.",
        "With d = 10, six factors use all 65 parameters of an unrestricted normal, so k stops there.",
        _MISCOUNTS,
    ),
    Exercise(
        answers.observed_counts,
        "np.isnan marks the holes, ~ flips the marks, and sum(axis=0) adds down each column.",
        "A Dataset keeps these as data.counts.",
        {
            "That is N for every variable. Find the holes with np.isnan, since != np.nan is always True.": (
                lambda values: np.full(values.shape[1], len(values))
            ),
            "You counted the holes. Nᵢ counts the values that are there.": lambda values: np.isnan(values).sum(axis=0),
            "You counted along each row. Count down each column, with axis=0.": (
                lambda values: (~np.isnan(values)).sum(axis=1)
            ),
            "NaN equals nothing, not even np.nan. Find it with np.isnan.": lambda values: np.zeros(values.shape[1]),
            "You added up the values. Count them instead.": lambda values: np.nansum(values, axis=0),
            "That is one total for the table. Keep a count for each column, with axis=0.": (
                lambda values: (~np.isnan(values)).sum()
            ),
        },
    ),
    Exercise(
        answers.mean_penalty,
        "Take np.log of each count, add them up, and halve.",
        "It equals (d/2) log N only when nothing is missing.",
        {
            _USED_N: lambda counts, n: len(counts) * np.log(n) / 2,
            "That is the exact term under this prior. The approximation drops the + 1.": (
                lambda counts, n: np.log(counts + 1).sum() / 2
            ),
            "The sum already has one term for each variable, so do not also multiply by d.": lambda counts, n: (
                len(counts) * np.log(counts).sum() / 2
            ),
            "You took the log of the sum. Take each log first, then add.": lambda counts, n: np.log(counts.sum()) / 2,
            "You used logs to base 10. Likelihoods use natural logs: np.log.": (
                lambda counts, n: np.log10(counts).sum() / 2
            ),
        },
    ),
    Exercise(
        answers.row_loglik,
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
        "Cut blocks as covariance[~seen][:, seen]. np.linalg.solve(block, vector) applies an inverse.",
        "EM uses this together with the variance around it, which imputation forgets.",
        {
            "The correction has the wrong sign. The paper's appendix prints a minus there, but it is a plus.": (
                lambda row, mean, covariance: mean[np.isnan(row)] - _shift(row, mean, covariance)
            ),
            "That is mean imputation. It ignores what the rest of the row says.": (
                lambda row, mean, covariance: mean[np.isnan(row)]
            ),
            "That is the correction alone. Add the mean of the missing variables.": _shift,
            "You cut the block from the inverse. Cut it from the covariance, then invert.": (
                lambda row, mean, covariance: _regressed(row, mean, covariance, np.linalg.inv(covariance))
            ),
            "The observed block must be inverted.": lambda row, mean, covariance: _regressed(
                row, mean, covariance, covariance
            ),
            "Subtract the mean from the observed values first.": (
                lambda row, mean, covariance: mean[np.isnan(row)] + _shift(row, 0 * mean, covariance)
            ),
        },
    ),
    Exercise(
        answers.hbic_penalty,
        "np.sort(counts) orders the counts. np.minimum(np.arange(1, d + 1), k) + 2 gives each one's parameters.",
        "That is the whole of HBIC. Pass it to hw.select(data, criteria=[hbic_penalty]) and compare.",
        {
            _USED_N: bic,
            _UNSORTED: lambda k, counts, n: _charge(k, counts),
            "The counts are sorted the wrong way. The least observed variable comes first.": (
                lambda k, counts, n: _charge(k, np.sort(counts)[::-1])
            ),
            _NO_ROTATION: lambda k, counts, n: (k + 2) * np.log(counts).sum() / 2,
            "D(k) is the whole model's count. Each variable has its own, Dᵢ = min(i, k) + 2.": lambda k, counts, n: (
                parameter_count(k, len(counts)) * np.log(counts).sum() / 2
            ),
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
        "Factor k adds one loading to each sorted variable from the k-th on. In Python the k-th is at index k - 1.",
        "Later factors are cheaper, because each adds one loading fewer.",
        {
            _UNSORTED: lambda k, counts: np.log(counts[k - 1 :]).sum() / 2,
            "You skipped one variable too many. The k-th does load on factor k; its index is k - 1.": (
                lambda k, counts: np.log(np.sort(counts)[k:]).sum() / 2
            ),
            _NO_ROTATION: lambda k, counts: np.log(counts).sum() / 2,
            "The counts are sorted the wrong way. The least observed variable comes first.": (
                lambda k, counts: np.log(np.sort(counts)[::-1][k - 1 :]).sum() / 2
            ),
            "That is one loading's price. Factor k adds one to every variable from place k on.": lambda k, counts: (
                np.log(np.sort(counts)[k - 1]) / 2
            ),
            "That is the whole penalty. The price is how much it rises from k − 1 to k.": (
                lambda k, counts: _charge(k, np.sort(counts))
            ),
        },
    ),
    Exercise(
        answers.standard_error,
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
        "(first == true_k).mean() is the share that the first got right. Take each mean, then subtract.",
        "Only the samples where one is right and the other wrong move it, so it is measured precisely.",
        {
            "That compares the chosen k. Compare whether each choice was right.": (
                lambda first, second, true_k: 100 * (first - second).mean()
            ),
            "That is a count of samples. Divide by their number, and multiply by 100.": lambda first, *rest: (
                answers.paired_difference(first, *rest) * len(first) / 100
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
            "D(k) is the whole model's count. Each variable has its own, Dᵢ = min(i, k) + 2.": lambda k, rates: (
                -parameter_count(k, len(rates)) * np.log(1 - rates).sum() / 2
            ),
            "You took the log of the missing rate. Nᵢ/N tends to 1 − γᵢ.": (
                lambda k, rates: -_charge(k, np.sort(rates)[::-1])
            ),
        },
    ),
    Exercise(
        answers.hannan_quinn,
        "d is len(counts). Multiply lesson 1's parameter count by np.log(np.log(n)).",
        "It grows with N, but so slowly that it stays lighter than BIC.",
        {
            "That is BIC. Take the log twice, and do not halve.": bic,
            "You took the log once. Take it twice.": lambda k, counts, n: 2 * bic(k, counts, n),
            "log log N is the log of the log, not its square.": lambda k, counts, n: 2 * bic(k, counts, n) * np.log(n),
            **_miscounted(answers.hannan_quinn),
        },
    ),
    Exercise(
        answers.average_bic,
        "Write BIC, and put counts.mean() where n was.",
        "Now race it in the next cell.",
        {
            _USED_N: bic,
            "You averaged the logs. Here the log is taken of the average count.": (
                lambda k, counts, n: parameter_count(k, len(counts)) / 2 * np.log(counts).mean()
            ),
            **_miscounted(answers.average_bic),
        },
    ),
    Exercise(
        answers.recode_missing,
        "np.isin(values, codes) marks the cells, and np.where chooses between np.nan and the value.",
        "hw.read_table(path, missing=codes) does this, and tells you how many cells it changed.",
        {
            "A zero is a value, and would be analysed as one. Use np.nan.": (
                lambda values, codes: np.where(np.isin(values, codes), 0, values)
            ),
            "You dropped whole rows, and their good answers with them.": (
                lambda values, codes: values[~np.isin(values, codes).any(axis=1)]
            ),
            "Only the last code was replaced. Each pass of a loop must build on the last.": lambda values, codes: (
                answers.recode_missing(values, codes[-1:])
            ),
            "Only the first code was replaced.": lambda values, codes: answers.recode_missing(values, codes[:1]),
        },
    ),
    Exercise(
        answers.pair_counts,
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
        "Factor k adds d − k + 1 loadings. Charge each ¼ log N, and add np.log(2) once.",
        "With k = 3, d = 10 and N = 250, that is the purple line across the third bar.",
        {
            "That is BIC's price for each loading. A spare one costs half as much.": (
                lambda k, d, n: (d - k + 1) / 2 * np.log(n) + np.log(2)
            ),
            "That is BIC's price. Halve it, and add log 2.": lambda k, d, n: (d - k + 1) / 2 * np.log(n),
            "You halved BIC's whole penalty. The price counts only the d − k + 1 loadings that factor k adds.": (
                lambda k, d, n: parameter_count(k, d) / 4 * np.log(n) + np.log(2)
            ),
            "Add log 2.": lambda k, d, n: (d - k + 1) / 4 * np.log(n),
            "Factor k has d loadings, but a rotation can set k − 1 of them to zero.": (
                lambda k, d, n: d / 4 * np.log(n) + np.log(2)
            ),
        },
    ),
)
EXERCISES = {exercise.solution.__name__: exercise for exercise in _ALL}
