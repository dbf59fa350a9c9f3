"""The default search against an independent climb from the true parameters, where holes come from a design."""

import numpy as np
from joblib import Parallel, delayed

import hbic_widgets as hw
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.search import LARGE_DATA
from tools.structured_holes import KINDS, climb_from, survey

from .timing import report

# rows, variables, the share of answers skipped at random, and samples
SIZES = [(300, 12, 0.0, 200), (3000, 12, 0.0, 20), (6000, 30, 0.2, 20)]


def shortfall(kind: str, seed: int, n: int, d: int, skipped: float) -> float:
    values, loadings, psi = survey(kind, seed, n, d)
    # Without skipped answers a design has few patterns, and grouping would make any sample small.
    if kind != "80% missing":
        values[np.random.default_rng(seed).random(values.shape) < skipped] = np.nan
    assert (observe(values).rows * d > LARGE_DATA) == bool(skipped)
    return climb_from(values, loadings, psi) - hw.fit(values, loadings.shape[1]).loglik


def main() -> None:
    rows = [[kind.capitalize()] for kind in KINDS]
    for kind, row in zip(KINDS, rows, strict=True):
        for *size, samples in SIZES:
            gaps = np.array(Parallel(-1)(delayed(shortfall)(kind, seed, *size) for seed in range(int(samples))))
            beaten = int((gaps > 0.01).sum())
            row.append(f"{beaten} of {samples}, by up to {gaps.max():.2f}" if beaten else f"0 of {samples}")
    report(["Missing values", *(f"Beaten at {n:,} × {d}" for n, d, _, _ in SIZES)], rows)


if __name__ == "__main__":
    main()
