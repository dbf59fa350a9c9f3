"""The best way to pair the rows of a matrix with its columns, by the Hungarian method."""

import numpy as np

from ...common.arrays import Array

FREE = -1


def best_pairs(gains: Array) -> tuple[Array, Array]:
    """The rows, rising, and the column of each, whose gains have the largest sum. No column is used twice."""
    if gains.shape[0] > gains.shape[1]:
        columns, rows = best_pairs(gains.T)
        return np.sort(rows), columns[np.argsort(rows)]
    # Prices on the rows and columns keep every `slack` at 0 or more, and at 0 for each pair that has been made.
    slack = gains.max(initial=0.0) - gains
    owners = np.full(gains.shape[1], FREE)
    for row in range(len(gains)):
        _add_row(row, slack, owners)
    columns = np.flatnonzero(owners != FREE)
    return np.arange(len(gains)), columns[np.argsort(owners[columns])]


def _add_row(row: int, slack: Array, owners: Array) -> None:
    """Give the row a column, by the cheapest chain of rows that each move on to another. Both arrays are updated."""
    distance, before = slack[row].copy(), np.full(len(owners), FREE)
    reached = np.zeros(len(owners), dtype=bool)
    while owners[column := int(np.where(reached, np.inf, distance).argmin())] != FREE:
        reached[column] = True
        onward = distance[column] + slack[owners[column]]
        nearer = ~reached & (onward < distance)
        distance[nearer], before[nearer] = onward[nearer], column
    lead = distance[column] - distance[reached]
    slack[row] -= distance[column]
    slack[owners[reached]] -= lead[:, None]
    slack[:, reached] += lead
    while before[column] != FREE:
        owners[column], column = owners[before[column]], before[column]
    owners[column] = row
