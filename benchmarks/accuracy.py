"""Default settings against the best of 30 random starts, and a widget's first answer against the final one."""

import numpy as np
from joblib import Parallel, delayed

import hbic_widgets as hw
from hbic_widgets.common.steps import run_steps
from hbic_widgets.core.choosing.criteria import STANDARD
from hbic_widgets.core.choosing.selection import score_fits
from hbic_widgets.core.fitting.fit import fit_steps
from hbic_widgets.core.fitting.likelihood import Parameters
from hbic_widgets.core.fitting.observed import observe
from hbic_widgets.core.fitting.quasi_newton import climb
from hbic_widgets.core.fitting.surface import Surface

from .timing import report

KS = range(1, 7)
SAMPLES = 100
RANDOM_STARTS = 30


def compare(seed: int) -> tuple[list[float], bool]:
    sample, rng = hw.simulate("low", 1.05, seed=seed), np.random.default_rng([seed, 1])
    data, selection = observe(sample.values), hw.select(sample, KS)

    def from_random_loadings(k: int) -> float:
        """Each start climbs alone, so none is given up for trailing another."""
        loadings = rng.normal(size=(k, data.d)) * np.sqrt(0.5 / k)
        start = Parameters(np.zeros(data.d), loadings, np.asarray(rng.uniform(0.2, 0.8, data.d)))
        return run_steps(climb(Surface(data), [start], {}))[0].loglik

    best = np.array([max(from_random_loadings(k) for _ in range(RANDOM_STARTS)) for k in KS])
    same = all(selection.best[name] == KS[np.argmax(best - selection.penalty[name])] for name in ("HBIC", "BIC"))
    return list(best - selection.loglik), same


def first_answer_holds(design: str, seed: int) -> bool:
    sample, ks = hw.simulate(design, m=0.05 * (seed % 26), seed=seed), range(1, 7 if design == "low" else 11)
    first, final = score_fits(sample, run_steps(fit_steps(sample, ks, rough=True)), STANDARD), hw.select(sample, ks)
    return all(first.best[name] == final.best[name] for name in ("HBIC", "BIC"))


def main() -> None:
    shortfalls, same = zip(*Parallel(-1)(delayed(compare)(seed) for seed in range(SAMPLES)), strict=True)
    close = np.array(shortfalls) < 0.1
    rows = [
        ["Fits within 0.1 at k ≤ 3", f"{close[:, :3].mean():.1%}"],
        ["Fits within 0.1 at k = 4…6", f"{close[:, 3:].mean():.1%}"],
        ["Samples with the same HBIC and BIC choices", f"{np.mean(same):.0%}"],
    ]
    for design, samples in (("low", 260), ("high", 52)):
        held = Parallel(-1)(delayed(first_answer_holds)(design, 1000 + seed) for seed in range(samples))
        rows.append([f"First answers on `{design}` with the final HBIC and BIC choices", f"{sum(held)} of {samples}"])
    report(["Measure", "Result"], rows)


if __name__ == "__main__":
    main()
