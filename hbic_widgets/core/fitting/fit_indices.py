"""How well each model fits in absolute terms, measured against the saturated model."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass

import numpy as np

from ...common.arrays import Array, frozen
from ...common.markup import Table, escape_html
from ...data.dataset import Dataset, without_empty_rows
from .correction import corrected_misfits, is_affordable
from .counting import degrees_of_freedom
from .fit_result import Fit, standardised
from .likelihood import Parameters, loglik
from .observed import Observed
from .saturated import Saturated
from .starts import independent

_FLATTERY = "Missing values tend to make plain RMSEA and CFI flatter the model."
_NUMBERS = (
    "chi_square",
    "p_value",
    "rmsea",
    "cfi",
    "rmsea_robust",
    "cfi_robust",
    "rmsea_low",
    "rmsea_high",
    "tli",
    "srmr",
)


@dataclass(frozen=True, eq=False, repr=False)
class FitIndices:
    """Arrays with an entry for each k. When `problem` is set, it says why the indices are NaN.

    `rmsea_low` and `rmsea_high` bound the plain RMSEA with 90% confidence.
    `rmsea_robust` and `cfi_robust` are corrected for missing values; with none missing they equal the plain ones.
    """

    k: Array
    df: Array
    problem: str | None
    chi_square: Array
    p_value: Array
    rmsea: Array
    cfi: Array
    rmsea_robust: Array
    cfi_robust: Array
    rmsea_low: Array
    rmsea_high: Array
    tli: Array
    srmr: Array
    remark: str = ""  # on the correction, if values are missing

    @property
    def is_corrected(self) -> bool:
        return bool(self.remark) and not np.isnan(self.cfi_robust).all()

    def _table(self) -> Table:
        indices = {"RMSEA": self.rmsea, "from": self.rmsea_low, "to": self.rmsea_high}
        indices |= {"CFI": self.cfi, "TLI": self.tli, "SRMR": self.srmr}
        if self.is_corrected:
            indices |= {"corrected RMSEA": self.rmsea_robust, "corrected CFI": self.cfi_robust}
        columns = self.k, self.chi_square, self.df, self.p_value, *indices.values()
        rows = [
            [str(k), f"{chi_square:.1f}", str(df), "<0.001" if p < 0.001 else _shown(p), *map(_shown, rest)]
            for k, chi_square, df, p, *rest in zip(*columns, strict=True)
        ]
        return Table(["k", "chi-square", "df", "p", *indices], rows)

    def __repr__(self) -> str:
        return self.problem or f"{self._table().text()}\n{self.remark}".rstrip()

    def _repr_html_(self) -> str:
        words = self.problem or self.remark
        return ("" if self.problem else self._table().html()) + (f"<p>{escape_html(words)}</p>" if words else "")


def _shown(index: float) -> str:
    return "-" if np.isnan(index) else f"{index:.3f}"


def index_steps(
    dataset: Dataset, data: Observed, saturated: Saturated, fits: Sequence[Fit]
) -> Generator[None, None, FitIndices]:
    """Compute the fit indices of each fit, as pausable work."""
    from scipy.special import chdtrc

    ks, logliks = frozen([fit.k for fit in fits]), np.array([fit.loglik for fit in fits])
    df = frozen([degrees_of_freedom(k, data.d) for k in ks])
    nothing = frozen(np.full(len(ks), np.nan))
    problem = saturated.problem
    if not problem and saturated.loglik < logliks.max() - 1e-3:
        problem = "EM stops at a local maximum below a factor model's"
    if problem:
        message = f"No chi-square or fit indices: the saturated model cannot be estimated, because {problem}."
        return FitIndices(ks, df, message, **dict.fromkeys(_NUMBERS, nothing), remark="")

    testable_df = np.where(df > 0, df, np.nan)

    def rmsea_and_cfi(misfit: Array, baseline: float) -> tuple[Array, Array]:
        cfi = 1 - misfit / np.maximum(np.maximum(baseline, misfit), 1e-300)
        return frozen(np.sqrt(misfit / (testable_df * data.n))), frozen(cfi)

    chi_square = frozen(np.maximum(2 * (saturated.loglik - logliks), 0.0))
    baseline, baseline_df = 2 * (saturated.loglik - loglik(data, independent(data))), data.d * (data.d - 1) / 2
    plain = rmsea_and_cfi(np.maximum(chi_square - df, 0.0), baseline - baseline_df)
    corrected, remark = plain, ""
    if dataset.missing_share:
        corrected, remark = (nothing, nothing), f"{_FLATTERY} These data are too large for the correction."
    if dataset.missing_share and is_affordable(data.n, data.d):
        rows = (without_empty_rows(dataset.values) - data.centre) / data.scale
        models = [independent(data), *(standardised(fit, data) for fit in fits)]
        try:
            misfits = yield from corrected_misfits(rows, saturated, models)
            corrected = rmsea_and_cfi(misfits[1:], misfits[0])
            remark = f"{_FLATTERY} The corrected ones estimate what complete data would give."
        except np.linalg.LinAlgError:
            remark = f"{_FLATTERY} The correction fails here, since the saturated model's information is singular."
    low, high = (np.sqrt(_noncentrality(chi_square, df, share) / (testable_df * data.n)) for share in (0.95, 0.05))
    excess = baseline / max(baseline_df, 1) - 1
    tli = 1 - (chi_square / testable_df - 1) / excess if excess > 0 else nothing
    srmr = [_srmr(saturated, standardised(fit, data)) for fit in fits]
    numbers = chi_square, chdtrc(testable_df, chi_square), *plain, *corrected, low, high, tli, srmr
    return FitIndices(ks, df, None, **dict(zip(_NUMBERS, map(frozen, numbers), strict=True)), remark=remark)


def _noncentrality(chi_square: Array, df: Array, share: float) -> Array:
    """The noncentrality at which that share of the χ² distribution lies below each statistic, or else 0."""
    from scipy.optimize import brentq
    from scipy.stats import ncx2

    def solved(statistic: float, freedom: int) -> float:
        def gap(shift: float) -> float:
            return ncx2.cdf(statistic, freedom, shift) - share

        return brentq(gap, 1e-9, 2 * statistic + 50) if freedom > 0 and gap(1e-9) > 0 else 0.0

    return np.array(list(map(solved, chi_square, df)))


def _srmr(saturated: Saturated, model: Parameters) -> float:
    deviation = np.sqrt(saturated.covariance.diagonal())
    residuals = (saturated.covariance - model.covariance) / np.outer(deviation, deviation)
    return float(np.sqrt(np.mean(residuals[np.tril_indices(len(deviation))] ** 2)))
