"""95% intervals for rates, in percent."""

import math
from statistics import NormalDist

Z = NormalDist().inv_cdf(0.975)


def wilson(hits: int, trials: int) -> tuple[float, float]:
    """Wilson's score interval, which keeps a width at 0% and 100%."""
    centre = (hits + Z**2 / 2) / (trials + Z**2)
    half = Z * math.sqrt(hits * (trials - hits) / trials + Z**2 / 4) / (trials + Z**2)
    rate = 100 * hits / trials
    return min(rate, max(0.0, 100 * (centre - half))), max(rate, min(100.0, 100 * (centre + half)))


def paired_interval(wins: int, losses: int, trials: int) -> tuple[float, float]:
    """Agresti and Min's interval for a difference of rates on the same samples. It adds ½ to each outcome."""
    total = trials + 2
    difference = (wins - losses) / total
    half = Z * math.sqrt(((wins + losses + 1) / total - difference**2) / total)
    return max(-100.0, 100 * (difference - half)), min(100.0, 100 * (difference + half))
