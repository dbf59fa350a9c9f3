"""Files just inside the size limit: the time beside pandas.read_csv's, and the whole process's peak memory."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

from .timing import report

SIZE = 98_000_000
ROWS = 20_000  # drawn at once
AGREEMENT = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
_TIMED = """
import os, resource, sys, time
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:1])
import pandas, hbic_widgets as hw
read = hw.read_table if sys.argv[2] == "ours" else pandas.read_csv
began = time.perf_counter()
read(sys.argv[1])
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000)
"""


def ratings(rng: np.random.Generator, d: int = 100) -> pd.DataFrame:
    frame = pd.DataFrame(rng.integers(1, 6, (ROWS, d))).add_prefix("q").astype("Int64")
    return frame.mask(rng.random(frame.shape) < 0.1)


def with_identifiers(rng: np.random.Generator) -> pd.DataFrame:
    return ratings(rng).assign(id=rng.integers(10**9, size=ROWS), date="2025-03-01")


def export(rng: np.random.Generator) -> pd.DataFrame:
    words = ratings(rng, 30).map(lambda number: AGREEMENT[int(number) - 1], na_action="ignore")
    remarks = rng.choice(["", 'Fine, "mostly"', "Two\nlines, très long"], ROWS)
    return words.assign(ResponseId=[f"R_{n:x}" for n in rng.integers(2**60, size=ROWS)], remark=remarks)


KINDS: dict[str, Callable[[np.random.Generator], pd.DataFrame]] = {
    "100 ratings, 10% missing": ratings,
    "The same, with an identifier and a date": with_identifiers,
    "40 measurements with 4 decimals": lambda rng: pd.DataFrame(rng.normal(size=(ROWS, 40)).round(4)).add_prefix("x"),
    "20 measurements with all digits": lambda rng: pd.DataFrame(rng.normal(size=(ROWS, 20))).add_prefix("x"),
    "30 worded ratings, and quoted free text": export,
}


def write(path: Path, draw: Callable[[np.random.Generator], pd.DataFrame]) -> None:
    rng = np.random.default_rng(0)
    with path.open("wb") as file:
        file.write(draw(rng).head(0).to_csv(index=False).encode())
        while file.tell() < SIZE:
            frame = draw(rng)
            text = frame.to_csv(index=False, header=False).encode()
            if file.tell() + len(text) > SIZE:
                text = (
                    frame.head(1 + ROWS * (SIZE - file.tell()) // len(text)).to_csv(index=False, header=False).encode()
                )
            file.write(text)


def measure(path: Path, reader: str) -> list[float]:
    printed = subprocess.check_output([sys.executable, "-c", _TIMED, path, reader])
    return [float(word) for word in printed.split()]


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "survey.csv"
        for kind, draw in KINDS.items():
            write(path, draw)
            runs = [[*measure(path, "ours"), *measure(path, "pandas")] for _ in range(3)]
            seconds, peak, theirs, _ = map(median, zip(*runs, strict=True))
            rows.append([kind, f"{seconds:.1f} s, {seconds / theirs:.1f} times", f"{peak:.0f} MB"])
    report(["A 98 MB file of", "One core", "Peak memory"], rows)


if __name__ == "__main__":
    main()
