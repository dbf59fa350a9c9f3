"""Random surveys whose holes come from their design, and a climb that owes nothing to the package."""

import numpy as np
from scipy.optimize import minimize

from hbic_widgets.common.arrays import Array

KINDS = ("separate forms", "anchor items", "chain", "bridging rows", "skip logic", "80% missing")


def survey(kind: str, seed: int, n: int = 300, d: int = 12) -> tuple[Array, Array, Array]:
    """The values, and the true loadings (d, k) and uniquenesses."""
    rng = np.random.default_rng([KINDS.index(kind), seed])
    k = int(rng.integers(1, 4))
    loadings = rng.normal(0, 0.12, (d, k))
    loadings[np.arange(d), rng.permutation(d) % k] = rng.uniform(0.5, 0.85, d) * rng.choice([-1, 1], d)
    psi = np.maximum(1 - (loadings**2).sum(axis=1), 0.2)
    values = rng.normal(size=(n, k)) @ loadings.T + rng.normal(size=(n, d)) * np.sqrt(psi)
    row, column = np.indices((n, d))
    forms = int(rng.integers(2, 4))
    own_form = row % forms == column * forms // d
    if kind == "separate forms":
        seen = own_form
    elif kind == "anchor items":
        seen = own_form | np.isin(column, rng.choice(d, rng.integers(1, 4), replace=False))
    elif kind == "chain":
        seen = own_form | (row % forms == (column - rng.integers(1, 3)) * forms // d)
    elif kind == "bridging rows":
        seen = own_form | (row < rng.integers(1, 6))
    elif kind == "skip logic":
        seen = (column < 2) | np.where(column < d // 2 + 1, values[:, :1] > 0, values[:, :1] <= 0)
    else:
        seen = rng.random((n, d)) > 0.8
    return np.where(seen, values, np.nan), loadings, psi


def climb_from(values: Array, loadings: Array, psi: Array) -> float:
    """The log-likelihood that SciPy reaches, with d × d matrices and the package's documented floor."""
    d, k = loadings.shape
    values = values[np.isfinite(values).any(axis=1)]
    seen = np.isfinite(values)
    masks, pattern, sizes = np.unique(seen, axis=0, return_inverse=True, return_counts=True)
    both = masks[:, :, None] & masks[:, None, :]

    def falling(point: Array) -> tuple[float, Array]:
        mean, psi, loadings = point[:d], point[d : 2 * d], point[2 * d :].reshape(d, k)
        padded = np.where(both, loadings @ loadings.T + np.diag(psi), np.eye(d))
        precision, centred = np.linalg.inv(padded) * both, np.where(seen, values - mean, 0.0)
        pull = np.einsum("nij,nj->ni", precision[pattern.ravel()], centred)
        deviance = sizes @ np.linalg.slogdet(padded)[1] + (pull * centred).sum() + seen.sum() * np.log(2 * np.pi)
        slope = pull.T @ pull - np.tensordot(sizes, precision, 1)
        return deviance / 2, -np.concatenate([pull.sum(axis=0), np.diag(slope) / 2, (slope @ loadings).ravel()])

    bounds = [(None, None)] * d + [(0.005 * v, None) for v in np.nanvar(values, axis=0)] + [(None, None)] * (d * k)
    start = np.concatenate([np.zeros(d), psi, loadings.ravel()])
    return -minimize(falling, start, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-13}).fun
