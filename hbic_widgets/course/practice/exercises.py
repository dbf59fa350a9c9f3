"""Each exercise's hint, and the mistakes that it recognises."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...common.arrays import Array
from ...core.choosing.criteria import bic
from ...core.fitting.counting import parameter_count, parameters_by_variable
from . import answers
from .density import normal_logpdf
from .slips import WRONG_LOGARITHM


class Exercise(NamedTuple):
    solution: Callable[..., Any]
    hint: str
    moral: str  # said when the answer is right
    mistakes: dict[str, Any]  # a diagnosis, and a function that makes that mistake


_USED_N = "You used N in place of Nᵢ. N includes the rows in which a variable was missing, so use the counts."
_UNSORTED = "The counts are not sorted. The formula takes them in order, from the smallest to the largest."
_SORTED_BACKWARDS = "The counts are sorted the wrong way. The variable with the smallest count comes first."
_INVERTED_FIRST = (
    "You inverted the whole covariance matrix, and then took the observed rows and columns. "
    "Take those rows and columns first."
)
_USED_WHOLE_COUNT = (
    "You used D(k), the number of parameters in the whole model. "
    "Each variable has its own number, which is Dᵢ = min(i, k) + 2."
)
_PROPORTION = "You returned a proportion. Multiply it by 100 to get percentage points."
_NO_ROTATION = (
    "The rotation correction is missing. "
    "A rotation can set k(k − 1)/2 of the loadings to zero, so those loadings do not count as "
    "parameters."
)
_MISCOUNTS: dict[str, Callable[[int, int], float]] = {
    _NO_ROTATION: lambda d, k: d * (k + 2),
    "You are d parameters short. Besides the loadings, the model has d means and d uniquenesses.": lambda d, k: (
        parameter_count(k, d) - d
    ),
    "You counted only the loadings. Add the d means and the d uniquenesses.": lambda d, k: (
        parameter_count(k, d) - 2 * d
    ),
    (
        "Two things are missing. Add the d means, and subtract the k(k − 1)/2 loadings that a rotation can set to zero."
    ): lambda d, k: d * k + d,
    (
        "You counted only the d × k loadings. Add the d means and the d uniquenesses. "
        "Then subtract the k(k − 1)/2 loadings that a rotation can set to zero."
    ): lambda d, k: d * k,
    "You used k as the number of parameters, but k counts factors. The number of parameters is D(k).": lambda d, k: k,
    "You used d as the number of parameters, but d counts variables. The number of parameters is D(k).": lambda d, k: d,
    "You subtracted k(k + 1)/2, but a rotation can set only k(k − 1)/2 loadings to zero.": lambda d, k: (
        parameter_count(k, d) - k
    ),
    "You subtracted k(k − 1). Halve it, because a rotation removes one loading for each pair of factors.": (
        lambda d, k: d * (k + 2) - k * (k - 1)
    ),
    "You added k(k − 1)/2. Subtract it instead, because a rotation removes parameters.": lambda d, k: (
        d * (k + 2) + k * (k - 1) / 2
    ),
    "You counted a whole covariance matrix for the noise. Ψ is diagonal, so it has only d parameters.": lambda d, k: (
        parameter_count(k, d) + d * (d - 1) / 2
    ),
}


def _miscounted(penalty: Callable[[int, Array, int], float]) -> dict[str, Any]:
    """A penalty that is D(k) times the penalty for one parameter, with each wrong D(k)."""

    def using(count: Callable[[int, int], float]) -> Callable[[int, Array, int], float]:
        return lambda k, counts, n: penalty(k, counts, n) * count(len(counts), k) / parameter_count(k, len(counts))

    return {diagnosis: using(count) for diagnosis, count in _MISCOUNTS.items()}


def _charge(k: int, counts: Array) -> float:
    return float(parameters_by_variable(k, len(counts)) @ np.log(counts) / 2)


def _filled_row_loglik(row: Array, mean: Array, covariance: Array) -> float:
    return normal_logpdf(np.where(np.isnan(row), mean, row), mean, covariance)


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
        (
            "The matrix product loadings @ loadings.T has d rows and d columns. "
            "Add the uniquenesses to its diagonal. np.diag turns a vector into a diagonal matrix."
        ),
        (
            "The uniquenesses appear only on the diagonal, so the loadings alone explain why two variables are "
            "correlated."
        ),
        {
            "You left out the uniquenesses. Add each one to its variable's variance, on the diagonal.": lambda a, psi: (
                a @ a.T
            ),
            "You added the uniquenesses to every row. Use np.diag to add them only to the diagonal.": lambda a, psi: (
                a @ a.T + psi
            ),
            "The uniquenesses are variances already, so do not square them.": lambda a, psi: a @ a.T + np.diag(psi**2),
        },
    ),
    Exercise(
        answers.parameter_count,
        (
            "Add up the d means, the d uniquenesses and the d × k loadings. "
            "Then subtract one for each pair of factors, because a rotation can set that many loadings to zero."
        ),
        (
            "Ten variables have 65 means, variances and covariances in all. "
            "Six factors already use 65 parameters, so we cannot fit more than six."
        ),
        _MISCOUNTS,
    ),
    Exercise(
        answers.observed_counts,
        (
            "np.isnan(values) is True wherever a value is missing, and ~ swaps True and False. "
            "Then sum(axis=0) counts the True entries in each column."
        ),
        "For any data set in this package, data.counts gives you these counts.",
        {
            (
                "You got N for every variable. "
                "The test != np.nan is always True, so use np.isnan to find the missing values."
            ): (lambda values: np.full(values.shape[1], len(values))),
            "You counted the missing values. The count Nᵢ is the number of values that were observed.": lambda values: (
                np.isnan(values).sum(axis=0)
            ),
            "You counted along each row. Each variable is a column, so count with axis=0.": (
                lambda values: (~np.isnan(values)).sum(axis=1)
            ),
            "Every count is zero. The test == np.nan is always False, so use np.isnan to find the missing values.": (
                lambda values: np.zeros(values.shape[1])
            ),
            "You added up the values themselves. Count how many of them were observed instead.": lambda values: (
                np.nansum(values, axis=0)
            ),
            "You returned one total for the whole table. Use axis=0 to get a count for each column.": (
                lambda values: (~np.isnan(values)).sum()
            ),
        },
    ),
    Exercise(
        answers.mean_penalty,
        "Take np.log of each count, add up the results, and divide the total by 2.",
        "This penalty equals BIC's (d/2) log N when nothing is missing. Otherwise it is smaller.",
        {
            _USED_N: lambda counts, n: len(counts) * np.log(n) / 2,
            "You used log(Nᵢ + 1), which is the exact term for this prior. The penalty uses the simpler log Nᵢ.": (
                lambda counts, n: np.log(counts + 1).sum() / 2
            ),
            "The sum already has one term for each variable, so do not also multiply by d.": lambda counts, n: (
                len(counts) * np.log(counts).sum() / 2
            ),
            "You took the log of the sum. Take the log of each count first, and then add up the logs.": (
                lambda counts, n: np.log(counts.sum()) / 2
            ),
            f"You used logs to base 10. {WRONG_LOGARITHM}": (lambda counts, n: np.log10(counts).sum() / 2),
        },
    ),
    Exercise(
        answers.row_loglik,
        (
            "Set seen = ~np.isnan(row). "
            "Then give normal_logpdf only the observed variables, which are row[seen], mean[seen] and "
            "covariance[seen][:, seen]."
        ),
        "The sum of this number over all the rows is the log-likelihood that hw.fit maximises.",
        {
            "You filled in the missing values with their means. Leave those variables out of this row instead.": (
                _filled_row_loglik
            ),
            _INVERTED_FIRST: _conditioned_row_loglik,
            (
                "You used only the variances. covariance[seen, seen] takes the diagonal. "
                "To keep the covariances too, write covariance[seen][:, seen]."
            ): (lambda row, mean, covariance: answers.row_loglik(row, mean, np.diag(np.diag(covariance)))),
            "You returned the density. Use logpdf to get its logarithm.": (
                lambda *case: np.exp(answers.row_loglik(*case))
            ),
        },
    ),
    Exercise(
        answers.expected_missing,
        (
            "Set seen = ~np.isnan(row). "
            "Then covariance[~seen][:, seen] holds the covariances of the missing variables with the observed "
            "ones. np.linalg.solve(matrix, vector) multiplies a vector by a matrix's inverse."
        ),
        (
            "The EM algorithm uses this expected value, and also the uncertainty around it. "
            "Simply filling in the value would ignore that uncertainty."
        ),
        {
            (
                "You subtracted the regression term from the mean, but it should be added. "
                "The minus sign in the paper's appendix is a misprint."
            ): (lambda row, mean, covariance: mean[np.isnan(row)] - _shift(row, mean, covariance)),
            "You returned only the means, which is mean imputation. Add what the row's observed values predict.": (
                lambda row, mean, covariance: mean[np.isnan(row)]
            ),
            "You returned only the regression term. Add the means of the missing variables to it.": _shift,
            _INVERTED_FIRST: (
                lambda row, mean, covariance: _regressed(row, mean, covariance, np.linalg.inv(covariance))
            ),
            "You multiplied by the covariance matrix of the observed variables. The formula uses its inverse.": (
                lambda row, mean, covariance: _regressed(row, mean, covariance, covariance)
            ),
            "You used the observed values as they are. Subtract their means from them first.": (
                lambda row, mean, covariance: mean[np.isnan(row)] + _shift(row, 0 * mean, covariance)
            ),
        },
    ),
    Exercise(
        answers.hbic_penalty,
        (
            "Sort the counts with np.sort(counts). "
            "With d = len(counts), the numbers of parameters are then np.minimum(np.arange(1, d + 1), k) + 2. "
            "Multiply each by half the log of its count, and add up."
        ),
        "You have now written HBIC. You can use your own version with hw.select(data, criteria=[hbic_penalty]).",
        {
            _USED_N: bic,
            _UNSORTED: lambda k, counts, n: _charge(k, counts),
            _SORTED_BACKWARDS: (lambda k, counts, n: _charge(k, np.sort(counts)[::-1])),
            _NO_ROTATION: lambda k, counts, n: (k + 2) * np.log(counts).sum() / 2,
            _USED_WHOLE_COUNT: lambda k, counts, n: parameter_count(k, len(counts)) * np.log(counts).sum() / 2,
            "You counted only the loadings. Each variable also has a mean and a uniqueness, so add 2.": (
                lambda k, counts, n: _charge(k, np.sort(counts)) - np.log(counts).sum()
            ),
            "Your i starts at 0, but in the formula i runs from 1 to d.": (
                lambda k, counts, n: (np.minimum(np.arange(len(counts)), k) + 2) @ np.log(np.sort(counts)) / 2
            ),
        },
    ),
    Exercise(
        answers.factor_price,
        (
            "Sort the counts. "
            "Factor k adds one loading to each variable from the k-th to the last, and each loading adds half "
            "the log of its count. In Python, the k-th entry has the index k - 1."
        ),
        "Each factor adds one loading fewer than the factor before it, so its price is a little lower.",
        {
            _UNSORTED: lambda k, counts: np.log(counts[k - 1 :]).sum() / 2,
            "You skipped one variable too many. The k-th variable does load on factor k, and its index is k - 1.": (
                lambda k, counts: np.log(np.sort(counts)[k:]).sum() / 2
            ),
            _NO_ROTATION: lambda k, counts: np.log(counts).sum() / 2,
            _SORTED_BACKWARDS: (lambda k, counts: np.log(np.sort(counts)[::-1][k - 1 :]).sum() / 2),
            (
                "You returned the penalty for one loading. "
                "Factor k adds a loading to every variable from the k-th to the last."
            ): lambda k, counts: np.log(np.sort(counts)[k - 1]) / 2,
            "You returned the whole penalty. The price is how much the penalty rises from k − 1 factors to k.": (
                lambda k, counts: _charge(k, np.sort(counts))
            ),
        },
    ),
    Exercise(
        answers.standard_error,
        (
            "For a proportion p from R replications, the standard error is the square root of p(1 − p)/R. "
            "For a percentage, write 100 in place of the 1."
        ),
        (
            "A rate of 81% from 100 replications has a standard error of about 4 points. "
            "The true rate could therefore be anywhere from about 73% to 89%."
        ),
        {
            "The rate is a percentage, such as 81, so use 100 − percent in place of 1 − percent.": (
                lambda p, r: np.sqrt(p * (1 - p) / r)
            ),
            "You returned the variance. The standard error is its square root.": lambda p, r: p * (100 - p) / r,
            _PROPORTION: lambda p, r: answers.standard_error(p, r) / 100,
            "You divided after taking the square root. Divide by the number of replications first.": lambda p, r: (
                np.sqrt(p * (100 - p)) / r
            ),
        },
    ),
    Exercise(
        answers.paired_difference,
        (
            "(first == true_k).mean() is the share of samples in which the first criterion was right. "
            "Subtract the same share for the second criterion, and multiply by 100."
        ),
        (
            "A sample in which both criteria are right, or both are wrong, adds nothing to this difference. "
            "That is why it helps to compare criteria on the same samples."
        ),
        {
            (
                "You subtracted the chosen numbers of factors. "
                "First compare each choice with true_k, to see whether it was right."
            ): (lambda first, second, true_k: 100 * (first - second).mean()),
            "You returned a count of samples. Divide it by the number of samples, and multiply by 100.": (
                lambda first, *rest: answers.paired_difference(first, *rest) * len(first) / 100
            ),
            (
                "You measured how often the two criteria disagree. "
                "Count a disagreement as +1 if the first is right, and as −1 if the second is right."
            ): (lambda first, second, true_k: 100 * (first != second).mean()),
            (
                "You counted the samples in which only the first is right. "
                "Subtract those in which only the second is right."
            ): (lambda first, second, true_k: 100 * ((first == true_k) & (second != true_k)).mean()),
            _PROPORTION: lambda *case: answers.paired_difference(*case) / 100,
        },
    ),
    Exercise(
        answers.kl_from_prior,
        "Set the posterior variance to v = 1 / (count + 1), and put v into the exercise's formula.",
        "For a large count, this is close to ½ log Nᵢ − ½. That is the penalty for one parameter, minus a constant.",
        {
            "The log has the wrong sign. Subtract log v, so that the result grows as the count grows.": (
                lambda count: (1 / (count + 1) - 1 + np.log(1 / (count + 1))) / 2
            ),
            "You used Nᵢ + 1 as the variance. The variance is 1 divided by that number.": lambda count: (
                (count - np.log(count + 1)) / 2
            ),
            "You returned ½ log Nᵢ, which is only an approximation. Use all three terms of the formula.": (
                lambda count: np.log(count) / 2
            ),
            (
                "You used 1/Nᵢ as the variance. The prior is worth one more observation, so the variance is 1/(Nᵢ + 1)."
            ): (lambda count: answers.kl_from_prior(count - 1)),
        },
    ),
    Exercise(
        answers.limiting_gap,
        (
            "np.sort(rates)[::-1] puts the variable with the highest missing rate first. "
            "The i-th variable then has Dᵢ = min(i, k) + 2 parameters, as in lesson 4."
        ),
        (
            "N does not appear in your function, so the gap between the two penalties does not grow with the "
            "sample. The paper's second theorem rests on this."
        ),
        {
            "The rates are not sorted. Put the highest missing rate first.": lambda k, rates: -_charge(k, 1 - rates),
            "The rates are sorted the wrong way. The variable with the highest missing rate comes first.": (
                lambda k, rates: -_charge(k, 1 - np.sort(rates))
            ),
            (
                "You counted only the loadings. "
                "Dᵢ also includes the mean and the uniqueness, although the paper's proof leaves them out."
            ): (lambda k, rates: answers.limiting_gap(k, rates) + np.log(1 - rates).sum()),
            _USED_WHOLE_COUNT: lambda k, rates: -parameter_count(k, len(rates)) * np.log(1 - rates).sum() / 2,
            "You took the log of the missing rate, γᵢ. The formula needs the log of the observed share, 1 − γᵢ.": (
                lambda k, rates: -_charge(k, np.sort(rates)[::-1])
            ),
        },
    ),
    Exercise(
        answers.hannan_quinn,
        (
            "The number of variables is d = len(counts), and the number of parameters is d(k + 2) − k(k − 1)/2. "
            "Multiply the number of parameters by np.log(np.log(n))."
        ),
        "This penalty grows with N, but much more slowly than BIC's penalty does.",
        {
            "You returned BIC's penalty. Hannan–Quinn takes the log of log N, and does not divide by 2.": bic,
            "You took the log only once. The formula needs the log of log N.": lambda k, counts, n: (
                2 * bic(k, counts, n)
            ),
            "You squared log N. The formula's log log N means the log of log N.": lambda k, counts, n: (
                2 * bic(k, counts, n) * np.log(n)
            ),
            **_miscounted(answers.hannan_quinn),
        },
    ),
    Exercise(
        answers.average_bic,
        (
            "Write BIC's penalty, which is half the number of parameters times log N. "
            "Then put counts.mean() in place of N."
        ),
        "You have written a criterion of your own, and you can now compare it with BIC and HBIC.",
        {
            _USED_N: bic,
            "You averaged the logs of the counts. Average the counts first, and then take the log.": (
                lambda k, counts, n: parameter_count(k, len(counts)) / 2 * np.log(counts).mean()
            ),
            **_miscounted(answers.average_bic),
        },
    ),
    Exercise(
        answers.recode_missing,
        (
            "np.isin(values, codes) is True wherever a cell holds a code. "
            "Use np.where to put np.nan in those cells, and to keep the value in all the others."
        ),
        "hw.read_table does this by itself for a clear code, such as 999. You can name others with missing=codes.",
        {
            "You replaced the codes with 0, which would be analysed as a real answer. Replace them with np.nan.": (
                lambda values, codes: np.where(np.isin(values, codes), 0, values)
            ),
            "You dropped whole rows, which loses their real answers too. Replace only the cells that hold a code.": (
                lambda values, codes: values[~np.isin(values, codes).any(axis=1)]
            ),
            (
                "Only the last code was replaced. Each pass of your loop must start from the result of the pass before."
            ): lambda values, codes: answers.recode_missing(values, codes[-1:]),
            "Only the first code was replaced. Replace every code in the list.": lambda values, codes: (
                answers.recode_missing(values, codes[:1])
            ),
        },
    ),
    Exercise(
        answers.pair_counts,
        (
            "Make a table, seen, that has 1 for an observed value and 0 for a missing value. "
            "The matrix product seen.T @ seen then counts the rows in which both variables have a 1."
        ),
        (
            "The diagonal holds the counts, Nᵢ. "
            "A zero elsewhere would mean that two variables were never observed together, so the data could not "
            "show their correlation."
        ),
        {
            "The product of two boolean tables holds only True and False. Convert them with astype(int) first.": (
                lambda values: answers.pair_counts(values) > 0
            ),
            (
                "You took the smaller of the two counts, which is only an upper limit. "
                "The two variables may have been observed in different rows."
            ): (lambda values: np.minimum.outer(*[answers.observed_counts(values)] * 2)),
            "Your table compares pairs of rows. To compare pairs of variables, put the transposed table first.": (
                lambda values: answers.pair_counts(values.T)
            ),
        },
    ),
    Exercise(
        answers.false_alarms,
        "gains > price gives True or False for each sample. The mean of that array is the share that are True.",
        "This is how often a criterion with that price would keep a spare factor.",
        {
            "You returned a share between 0 and 1. Multiply it by 100 to get a percentage.": lambda gains, price: (
                gains > price
            ).mean(),
            "You returned a number of samples. Divide it by the total number of samples, and multiply by 100.": (
                lambda gains, price: (gains > price).sum()
            ),
            "You counted the samples in which the spare factor is dropped. Count those in which it is kept.": (
                lambda gains, price: 100 * (gains <= price).mean()
            ),
            "You doubled the gains, as a χ² test would. Compare each gain itself with the price.": (
                lambda gains, price: answers.false_alarms(2 * gains, price)
            ),
        },
    ),
    Exercise(
        answers.singular_price,
        "Factor k adds d − k + 1 loadings. Multiply that number by ¼ log N, and then add np.log(2) once.",
        "With k = 3, d = 10 and N = 250, this price is 11.7. BIC's price for the same factor is 22.1.",
        {
            "You used BIC's penalty of ½ log N for each loading. sBIC's penalty is half as much.": (
                lambda k, d, n: (d - k + 1) / 2 * np.log(n) + np.log(2)
            ),
            "You returned BIC's price. Halve it, and then add log 2.": lambda k, d, n: (d - k + 1) / 2 * np.log(n),
            "You halved BIC's whole penalty. The price includes only the d − k + 1 loadings that factor k adds.": (
                lambda k, d, n: parameter_count(k, d) / 4 * np.log(n) + np.log(2)
            ),
            "You left out the last term. Add log 2 to your answer.": lambda k, d, n: (d - k + 1) / 4 * np.log(n),
            (
                "You counted d loadings for factor k. A rotation can set k − 1 of them to zero, which leaves d − k + 1."
            ): (lambda k, d, n: d / 4 * np.log(n) + np.log(2)),
        },
    ),
)
EXERCISES = {exercise.solution.__name__: exercise for exercise in _ALL}
