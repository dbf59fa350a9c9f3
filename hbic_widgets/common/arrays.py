"""The array type, and read-only copies."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[Any]


def frozen(values: ArrayLike) -> Array:
    """A read-only copy."""
    array = np.array(values, order="C")
    array.flags.writeable = False
    return array
