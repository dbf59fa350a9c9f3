"""How well each model fits in absolute terms, measured against the saturated model."""

from dataclasses import dataclass

import numpy as np

from ...common.arrays import Array, frozen
from ...common.markup import Table, literal
from ..fitting.counting import parameter_count
from ..fitting.likelihood import loglik
from ..fitting.observed import Observed
from ..fitting.saturated import Saturated
from ..fitting.starts import independent


@dataclass(frozen=True, eq=False, repr=False)
class FitIndices:
    """Arrays with an entry for each k. When `problem` is set, it says why the indices are NaN."""

    k: Array
    df: Array
    chi_square: Array
    p_value: Array
    rmsea: Array
    cfi: Array
    problem: str | None

    def _table(self) -> Table:
        columns = self.k, self.chi_square, self.df, self.p_value, self.rmsea, self.cfi
        rows = [
            [str(k), f"{chi_square:.1f}", str(df), *("–" if np.isnan(x) else f"{x:.3f}" for x in rest)]
            for k, chi_square, df, *rest in zip(*columns, strict=True)
        ]
        return Table(["k", "chi-square", "df", "p", "RMSEA", "CFI"], rows)

    def __repr__(self) -> str:
        return self.problem or self._table().text()

    def _repr_html_(self) -> str:
        return f"<p>{literal(self.problem)}</p>" if self.problem else self._table().html()


def fit_indices(data: Observed, saturated: Saturated, ks: Array, logliks: Array) -> FitIndices:
    from scipy.special import chdtrc

    df = np.array([data.d * (data.d + 3) // 2 - parameter_count(k, data.d) for k in ks])
    problem = saturated.problem
    if not problem and saturated.loglik < logliks.max() - 1e-3:
        problem = "EM stops at a local maximum below a factor model's"
    if problem:
        nothing = frozen(np.full(len(ks), np.nan))
        message = f"No chi-square, RMSEA or CFI: the saturated model cannot be estimated, because {problem}."
        return FitIndices(ks, frozen(df), nothing, nothing, nothing, nothing, message)

    chi_square = np.maximum(2 * (saturated.loglik - logliks), 0.0)
    misfit = np.maximum(chi_square - df, 0.0)
    baseline_misfit = 2 * (saturated.loglik - loglik(data, independent(data))) - data.d * (data.d - 1) / 2
    testable_df = np.where(df > 0, df, np.nan)
    rmsea = np.sqrt(misfit / (testable_df * data.n))
    cfi = 1 - misfit / np.maximum(np.maximum(baseline_misfit, misfit), 1e-300)
    p_value = chdtrc(testable_df, chi_square)
    return FitIndices(ks, frozen(df), frozen(chi_square), frozen(p_value), frozen(rmsea), frozen(cfi), None)
