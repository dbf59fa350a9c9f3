"""Where a command may write. It replaces its own earlier output, and never someone's data."""

import csv
from collections.abc import Collection, Mapping
from pathlib import Path

from ..common.errors import DataError
from ..common.outputs import check_replaceable
from ..common.paths import expanded
from ..report.downloads import is_own_header

OTHER_FORMATS = {".xlsx", ".xls", ".ods", ".sav", ".dta", ".rds", ".json", ".tsv", ".pdf", ".docx"}


def check_destinations(outputs: Mapping[str, Path], source: Path, identifiers: Collection[str]) -> None:
    """Raise DataError unless every output of `select` can be written without harm.

    `outputs` maps "report", "loadings" or "scores" to its path.
    """
    if len({path.resolve() for path in outputs.values()}) < len(outputs):
        raise DataError("Two outputs would go to one file. Give each its own name.")
    for what, path in outputs.items():
        if path.is_dir() or not path.parent.is_dir():
            raise DataError(f"Cannot write the {what} to {str(path)!r}. Name a file in a folder that exists.")
        if what != "report" and path.suffix.lower() in OTHER_FORMATS:
            raise DataError(f"The {what} are written as CSV, not as {path.suffix}. End the name in .csv.")
        if not path.is_file() or not path.stat().st_size:
            continue
        is_source = expanded(source).exists() and path.samefile(expanded(source))
        if what == "report":
            check_replaceable(path)
        elif is_source or not is_own_header(what, _header(path), identifiers):
            raise DataError(f"The {what} would overwrite {str(path)!r}, which has other columns. Use another name.")


def _header(path: Path) -> list[str]:
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return next(csv.reader([file.readline(100_000)]))
