"""A right and a mistaken attempt at every exercise, for the tests that type them into a browser."""

import inspect
import linecache
from typing import Any, NamedTuple

import numpy as np

from hbic_widgets import course
from hbic_widgets.course.practice.exercises import EXERCISES

_D = "(len(counts) * (k + 2) - k * (k - 1) / 2)"
_SEEN = "seen = ~np.isnan(row)\n    return"
# Each page's exercises, with the body of a mistaken function. Between them they reach every kind of diagnosis: a known
# mistake, a general slip, an edit of the source, advice on an error, a changed input and a counterexample.
_MISTAKES = {
    "01_more_factors.html": {
        "implied_covariance": "return loadings * loadings.T + np.diag(uniquenesses)",
        "parameter_count": "return d * (k + 2)",
    },
    "02_no_single_n.html": {
        "observed_counts": "return np.sum(values != np.nan, axis=0)",
        "mean_penalty": "return np.log(counts).sum()",
    },
    "03_fit_without_filling.html": {
        "row_loglik": f"{_SEEN} normal_logpdf(row[seen], mean[seen], covariance[seen, seen])",
        "expected_missing": f"{_SEEN} row[seen].mean() + mean[~seen]",
    },
    "04_hbic.html": {
        "hbic_penalty": "return sum((min(i, k) + 2) * np.log(c) / 2 for i, c in enumerate(counts, 1))",
        "factor_price": "counts.sort()\n    return np.log(counts[k - 1 :]).sum() / 2",
    },
    "05_many_samples.html": {
        "standard_error": "return (percent * (100 - percent) / replications) ^ 0.5",
        "paired_difference": "return (first == true_k).mean() - (second == true_k).mean()",
    },
    "06_why_it_works.html": {
        "kl_from_prior": "return (1 / count + 1 - 1 - np.log(1 / count + 1)) / 2",
        "limiting_gap": "return np.log(1 - rates)",
    },
    "07_where_it_fails.html": {
        "hannan_quinn": f"return {_D} * np.log10(np.log10(n))",
        "average_bic": f"return {_D} / 2 * np.log(np.median(counts))",
    },
    "08_your_own_data.html": {
        "recode_missing": "return np.where(np.isin(values, codes), 0, values)",
        "pair_counts": "seen = ~np.isnan(values)\n    return seen.T @ seen",
    },
    "09_second_opinions.html": {
        "false_alarms": "print(len(gains))",
        "singular_price": "return round((d - k + 1) / 4 * np.log(n) + np.log(2), 1)",
    },
}


class Attempts(NamedTuple):
    page: str
    name: str
    answer: str  # the worked answer, as the page shows it
    mistaken: str


def _attempts(page: str, name: str, body: str) -> Attempts:
    solution = EXERCISES[name].solution
    inputs = ", ".join(inspect.signature(solution).parameters)
    return Attempts(page, name, inspect.getsource(solution), f"def {name}({inputs}):\n    {body}\n")


ATTEMPTS = [_attempts(page, name, body) for page, bodies in _MISTAKES.items() for name, body in bodies.items()]


def notebook_message(name: str, code: str) -> str:
    """What `course.check` says in a notebook's cell. The page shows its backticks as code."""
    file = f"<cell {hash(code)}>"
    namespace: dict[str, Any] = {"np": np, "normal_logpdf": course.normal_logpdf}
    linecache.cache[file] = len(code), None, code.splitlines(keepends=True), file
    exec(compile(code, file, "exec"), namespace)
    return course.check(namespace[name]).message
