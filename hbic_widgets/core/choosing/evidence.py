"""The paper's motivating model, x ~ N(μ, I), whose evidence is known exactly."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...common.errors import DataError
from ...common.text import named
from ...common.validation import real_number
from ...data.tables import as_dataset


@dataclass(frozen=True)
class Evidence:
    """The log evidence and its two approximations.

    Attributes
    ----------
    loglik : the maximised log-likelihood
    exact : the log evidence
    by_variable : loglik − ½ Σ log N_i
    by_row : loglik − (d/2) log N
    """

    loglik: float
    exact: float
    by_variable: float
    by_row: float


def mean_model_evidence(data: Any, prior_sd: float = 1.0) -> Evidence:
    """The evidence for x ~ N(μ, I) under the prior μ ~ N(0, prior_sd² I).

    >>> round(mean_model_evidence([[0.0]]).exact, 4)  # the N(0, 2) log density at 0
    -1.2655
    """
    dataset = as_dataset(data)
    variance = real_number("prior_sd", prior_sd, positive=True) ** 2
    counts = dataset.counts
    usable = (counts > 0) & ~np.isinf(dataset.values).any(axis=0)
    if not usable.all():
        names = named(np.array(dataset.columns)[~usable])
        raise DataError(f"No mean can be estimated for {names}: it is never observed, or infinite. Leave it out.")
    means = np.nanmean(dataset.values, axis=0)
    loglik = float(-(counts.sum() * np.log(2 * np.pi) + np.nansum((dataset.values - means) ** 2)) / 2)
    occam = (np.log1p(counts * variance) + means**2 / (variance + 1 / counts)).sum() / 2
    return Evidence(
        loglik=loglik,
        exact=loglik - float(occam),
        by_variable=loglik - float(np.log(counts).sum()) / 2,
        by_row=loglik - len(counts) / 2 * float(np.log(dataset.n)),
    )
