"""How much the reader accepts."""

from ..common.errors import DataError

MAX_BYTES = 100_000_000
MAX_ROWS = 1_000_000
MAX_COLUMNS = 100_000  # in a file, whether or not they are analysed
MAX_VARIABLES = 400
MOST_SEARCHED = 3000  # columns, among which the reader looks for the items
HEADER_ALLOWANCE = 100  # title, header and footer lines, before they have been told from data


def check_size(size: float, what: str = "The file") -> None:
    if size > MAX_BYTES:
        raise DataError(
            f"{what} is {size / 1e6:,.0f} MB, over the limit of {MAX_BYTES // 10**6} MB. "
            "Save a copy with only the rows and columns you need."
        )


def check_rows(rows: int, allowance: int = 0) -> None:
    if rows > MAX_ROWS + allowance:
        raise DataError(f"The table has more rows than the limit of {MAX_ROWS:,}. Save a copy with a sample of them.")


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise DataError(
            f"The table has {columns:,} columns, over the limit of {MAX_COLUMNS:,}. Save a copy with only the columns "
            "you need, and with a row for each person."
        )


def check_search(columns: int) -> None:
    if columns > MOST_SEARCHED:
        check_variables(columns)


def check_variables(variables: int) -> None:
    if variables > MAX_VARIABLES:
        raise DataError(
            f"There are {variables:,} columns to analyse, over the limit of {MAX_VARIABLES}. "
            "Choose some with the columns option."
        )
