"""What must hold before a fit can start."""

from collections.abc import Iterable
from numbers import Integral

import numpy as np

from ...common.errors import DataError
from ...common.text import counted, listed, short
from ...common.validation import whole_number
from ...data.dataset import Dataset
from ...data.moments import Moments
from ...reading.symmetric import as_symmetric, kind_of
from .counting import max_factors

DEFAULT_LARGEST_K = 10


def check_data(data: Dataset) -> None:
    """Raise DataError if no factor model could be fitted to these data."""
    if isinstance(data, Moments):  # It was checked when it was read.
        return
    if len(data.values) == len(data.columns) > 2 and (matrix := as_symmetric(data.values)) is not None:
        raise DataError(
            f"This is a {kind_of(matrix)}, not rows of answers. Give it with its sample size: read_table(matrix, n=N)."
        )
    if data.n < 3:
        raise DataError(f"Too few rows: {data.n} with any value. A fit needs at least 3, and a good one many more.")
    rows, columns = np.nonzero(np.isinf(data.values))
    if len(rows):
        raise DataError(
            f"Column {short(data.columns[columns[0]])!r} has an infinite value in row {rows[0] + 1}. "
            "Correct it, or mark it as missing."
        )
    problems = []
    if scarce := [
        f"{short(name)!r} has {counted(count, 'observed value')}"
        for name, count in zip(data.columns, data.counts, strict=True)
        if count < 2
    ]:
        problems.append(f"Column {listed(scarce, 20)}. A variance needs at least two values: leave the column out.")
    lowest, highest = np.fmin.reduce(data.values), np.fmax.reduce(data.values)
    # Values that differ only by rounding error are constant too.
    flat = (highest - lowest <= 4 * np.spacing(np.abs(highest))) & (data.counts > 1)
    if constant := [repr(short(name)) for name, is_flat in zip(data.columns, flat, strict=True) if is_flat]:
        subject = f"Column {constant[0]} is" if len(constant) == 1 else f"Columns {listed(constant, 20)} are"
        problems.append(f"{subject} constant, which leaves nothing for factors to explain. Leave out what is constant.")
    if problems:
        raise DataError(" ".join(problems))


def largest_k(data: Dataset) -> int:
    return min(max_factors(len(data.columns)), data.n - 2)


def checked_ks(data: Dataset, k: int | Iterable[int] | None) -> list[int]:
    """The numbers of factors to fit, ascending."""
    d = len(data.columns)
    if k is None:
        return list(range(min(largest_k(data), DEFAULT_LARGEST_K) + 1))
    given = [k] if isinstance(k, Integral | str) or not isinstance(k, Iterable) else k
    wanted = set()
    for value in given:
        wanted.add(value := whole_number("k", value, 0))
        if value > max_factors(d):  # A vast range is refused at its first value that is too large.
            raise DataError(
                f"k = {value} is past the maximum: {counted(d, 'variable')} can identify at most "
                f"{counted(max_factors(d), 'factor')}. Lower k."
            )
    ks = sorted(wanted)
    if not ks:
        raise DataError("The range of k is empty. Give at least one value, such as k=range(1, 4).")
    if data.n < ks[-1] + 2:
        raise DataError(f"Too few rows: k = {ks[-1]} needs at least {ks[-1] + 2}, and there are {data.n}. Lower k.")
    return ks
