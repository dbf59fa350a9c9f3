"""Three remedies for two variables of which the second has holes. Each then has a closed form."""

from typing import NamedTuple

import numpy as np

from ...common.arrays import Array


class Estimate(NamedTuple):
    """The means and covariance of two variables."""

    mean: Array
    covariance: Array

    @classmethod
    def of(cls, rows: Array) -> "Estimate":
        return cls(rows.mean(axis=0), np.cov(rows.T, bias=True))

    @property
    def summary(self) -> tuple[float, float]:
        """The second variable's mean, and the correlation."""
        return float(self.mean[1]), float(self.covariance[0, 1] / np.sqrt(self.covariance.diagonal().prod()))


def remedies(rows: Array, lost: Array) -> dict[str, Estimate]:
    """What listwise deletion, mean imputation and full information estimate, if the `lost` values are missing."""
    complete, first = Estimate.of(rows[~lost]), rows[:, 0]
    filled = np.column_stack([first, np.where(lost, complete.mean[1], rows[:, 1])])
    # The likelihood splits into the first variable's, from every row, and a regression, from the complete ones.
    line = complete.covariance[0] / complete.covariance[0, 0]
    informed = Estimate(
        complete.mean + line * (first.mean() - complete.mean[0]),
        complete.covariance + np.outer(line, line) * (first.var() - complete.covariance[0, 0]),
    )
    return {"listwise deletion": complete, "mean imputation": Estimate.of(filled), "full information": informed}
