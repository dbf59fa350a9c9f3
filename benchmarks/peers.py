"""Fitting speed beside OpenMx and lavaan, on one thread. HBIC_SHARED names the folder that holds data/."""

import os
import subprocess
from functools import cache, partial
from pathlib import Path

import numpy as np

import hbic_widgets as hw

from .timing import median_seconds, report

# file, columns, k, starts and peer
CASES = [
    ("low_sample.csv", "x1:x10", range(1, 7), 1, "OpenMx"),
    ("low_sample.csv", "x1:x10", range(1, 7), None, "OpenMx"),
    ("high_sample.csv", "x1:x40", range(6, 7), 1, "lavaan"),
    ("bfi.csv", "A1:O5", range(4, 7), None, "lavaan"),
    ("holzinger_swineford.csv", "t01_visperc:t26_flags", range(1, 6), None, "lavaan"),
]


@cache
def run_peer(peer: str, path: Path, columns: str, ks: range) -> tuple[float, list[float]]:
    script = Path(__file__).with_suffix(".R")
    command = ["Rscript", str(script), peer, str(path), *columns.split(":"), str(ks[0]), str(ks[-1])]
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    _, seconds, loglik = np.loadtxt(subprocess.check_output(command, env=one_thread).splitlines(), ndmin=2).T
    return seconds.sum(), list(loglik)


def main() -> None:
    speeds, logliks = [], []
    for name, columns, ks, starts, peer in CASES:
        path = Path(os.environ["HBIC_SHARED"]) / "data" / name
        work = partial(hw.select, hw.read_table(path, columns), ks, starts)
        ours, (theirs, their_loglik) = median_seconds(work, 9), run_peer(peer, path, columns, ks)
        tried = f"{ks[0]}…{ks[-1]}" if len(ks) > 1 else ks[0]
        label = f"`{name}`, k = {tried}, {'`starts=1`' if starts else 'default'}"
        speeds.append([label, f"{1000 * ours:.0f} ms", f"{peer} {theirs:.2f} s", f"{theirs / ours:.0f}"])
        logliks.append([label, *(", ".join(f"{x:.2f}" for x in values) for values in (work().loglik, their_loglik))])
    report(["Work", "hbic_widgets", "Peer", "Times faster"], speeds)
    report(["Work", "Our log-likelihoods", "The peer's"], logliks)


if __name__ == "__main__":
    main()
