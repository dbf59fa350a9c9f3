"""Lists and counts, worded for a sentence."""

from collections.abc import Iterable

LONGEST_NAME = 32  # characters


def listed(items: Iterable[object], most: int = 6, conjunction: str = "and") -> str:
    """Join items for a sentence, cutting a long list short."""
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most} more"
    return f" {conjunction} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def short(name: str) -> str:
    """A name for a message. Survey tools repeat the question in each name, so the end is what tells them apart."""
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME // 2 - 1]}…{name[-LONGEST_NAME // 2 :]}"


def named(names: Iterable[str], most: int = 6) -> str:
    """`listed`, for the names of columns."""
    return listed(map(short, names), most)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def rows_in_words(numbers: Iterable[object], most: int = 6) -> str:
    """Such as "row 4" or "rows 4, 7 and 9"."""
    numbers = list(numbers)
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed(numbers, most)}"


def default_names(d: int) -> tuple[str, ...]:
    """For variables that have none: x1, x2 and so on."""
    return tuple(f"x{i + 1}" for i in range(d))
