"""The array type, read-only copies, and connected groups."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]


def frozen(values: ArrayLike) -> Array:
    """A read-only copy."""
    array = np.array(values, order="C")
    array.flags.writeable = False
    return array


def components(linked: Array) -> list[Array]:
    """The members of each connected group, from a symmetric matrix of links. SciPy's takes long to import."""
    reach = (linked | np.eye(len(linked), dtype=bool)).astype(float)
    for _ in range(len(linked).bit_length()):
        reach = np.sign(reach @ reach)
    first = reach.argmax(axis=1)
    return [np.flatnonzero(first == leader) for leader in np.unique(first)]
