"""Each student's own mark book, drawn from their identifier."""

import hashlib

import numpy as np
import pandas as pd

from ..common.errors import DataError
from ..common.validation import one_of

PUPILS = {"hw1": 250, "hw2": 1500}
SUBJECTS = (
    *("Reading", "Spelling", "Essay", "French", "Algebra", "Geometry"),
    *("Physics", "Biology", "History", "Painting", "Music", "Drama"),
)
ABSENT = -9  # hw2's code for a test that was not sat


def homework_data(assignment: str, student: str) -> pd.DataFrame:
    """The marks for "hw1" or "hw2". Capitals and surrounding spaces in the identifier do not matter."""
    # Work is marked weeks after it is done, so these draws must never change. A test holds them.
    n, d = PUPILS[one_of("The assignment", assignment, PUPILS)], len(SUBJECTS)
    if not isinstance(student, str) or not student.strip():
        raise DataError('Give your student identifier in quotes, such as "ab1234".')
    digest = hashlib.sha256(f"{assignment}/{student.strip().casefold()}".encode()).digest()
    rng = np.random.default_rng(int.from_bytes(digest))
    k = int(rng.integers(2, 5))
    loadings = np.eye(k)[np.arange(d) * k // d] * rng.uniform(0.6, 0.8, (d, 1))
    if assignment == "hw2":  # a minor factor, so that the criteria and parallel analysis can differ
        loadings = np.column_stack([loadings, 0.3 * (rng.permutation(d) < 4)])
    noise = np.sqrt(1 - (loadings**2).sum(axis=1)) * rng.standard_normal((n, d))
    marks = (55 + 11 * (rng.standard_normal((n, loadings.shape[1])) @ loadings.T + noise)).round().clip(1, 100)
    absent = rng.random((n, d)) < rng.permutation(np.linspace(0.05, 0.6 if assignment == "hw1" else 0.3, d))
    return pd.DataFrame(np.where(absent, np.nan if assignment == "hw1" else ABSENT, marks), columns=list(SUBJECTS))
