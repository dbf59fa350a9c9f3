"""The project's two rules on designs unlike those that they were tuned on."""

from collections.abc import Callable

import numpy as np
from joblib import Parallel, delayed

import hbic_widgets as hw

from .timing import report

SAMPLES = 200


def blocks(sizes: list[int], loadings: list[float], between: float, n: int) -> Callable[[int], hw.Dataset]:
    """Each factor has its own items. The first half of the variables is 50% missing, and the rest 10%."""
    k, d = len(sizes), sum(sizes)
    pattern = np.repeat(np.diag(loadings), sizes, axis=0)[np.random.default_rng(0).permutation(d)]
    turned = pattern @ np.linalg.cholesky(np.where(np.eye(k), 1.0, between))
    design = hw.Design(turned, 1 - (turned**2).sum(axis=1), n, np.where(np.arange(d) < d / 2, 0.5, 0.1))
    return lambda seed: hw.simulate(design, seed=seed)


CASES: dict[str, Callable[[int], hw.Dataset]] = {
    "No factors; N = 250": lambda seed: hw.simulate(hw.Design(np.zeros((10, 0)), 1.0, 250, 0.3), seed=seed),
    "Three factors, loadings 0.7; N = 60": blocks([4] * 3, [0.7] * 3, 0.3, 60),
    "Three factors, loadings 0.4; N = 300": blocks([5] * 3, [0.4] * 3, 0.3, 300),
    "Three factors that correlate 0.8; N = 3,000": blocks([4] * 3, [0.7] * 3, 0.8, 3000),
    "The same; N = 300": blocks([4] * 3, [0.7] * 3, 0.8, 300),
    "A third factor of three loadings of 0.35; N = 3,000": blocks([6, 6, 3], [0.7, 0.7, 0.35], 0.3, 3000),
    "`cereal`, simulated; N = 5,000": lambda seed: hw.simulate("cereal", n=5000, seed=seed),
}


def outcomes(name: str, seed: int) -> list[bool]:
    """Whether each rule is right, and whether the suggestion and HBIC both keep too few, with no warning of it."""
    data = CASES[name](seed)
    selection = hw.select(data, range(7), criteria="HQ")
    opinion = selection.second_opinion(seed=seed)
    choices = opinion.suggested, opinion.blend, selection.best["HBIC"], selection.best["HQ"], opinion.parallel
    agree_on_too_few = opinion.suggested == selection.best["HBIC"] < (data.true_k or 0)
    is_warned = "does not rule out" in opinion.sentences[-1]
    return [*(k == data.true_k for k in choices), agree_on_too_few, agree_on_too_few and not is_warned]


def main() -> None:
    rows = []
    for name in CASES:
        right = np.mean(Parallel(-1)(delayed(outcomes)(name, seed) for seed in range(SAMPLES)), axis=0)
        rows.append([name, *(f"{100 * share:.1f}" for share in right)])
    rules = ["suggested", "blend", "HBIC", "HQ", "parallel analysis"]
    report(["Design", *rules, "both too few", "and no warning"], rows)


if __name__ == "__main__":
    main()
