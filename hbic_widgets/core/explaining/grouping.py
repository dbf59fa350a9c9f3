"""The order in which variables are shown: by their factor."""

import numpy as np

from ...common.arrays import Array
from ..fitting.rotation import Rotation


def own_factors(rotation: Rotation) -> Array:
    """(d,): the place of the factor that each variable belongs to, or k if it belongs to none."""
    return np.column_stack([rotation.keys != 0, np.ones(len(rotation.columns), bool)]).argmax(axis=1)


def by_factor(rotation: Rotation) -> Array:
    """The variables' places, by their factor and then from the strongest. Those that belong to none come last."""
    return np.lexsort((-np.abs(rotation.loadings).max(axis=1, initial=0), own_factors(rotation)))
