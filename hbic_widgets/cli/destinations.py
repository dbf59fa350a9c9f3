"""What --force means for a command's outputs."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from ..common.errors import DataError
from ..common.paths import real
from ..common.text import listed


def forced(named: Sequence[Path] | None, outputs: Iterable[Path]) -> list[Path]:
    """The outputs that --force covers: those that it names, or all if it names none. `named` is None without it."""
    if named is None:
        return []
    outputs = list(outputs)
    if not outputs:
        raise DataError("--force has no effect, because this command writes no file. Name an output, or leave it out.")
    known, wanted = set(map(real, outputs)), set(map(real, named))
    for path in named:
        if real(path) not in known:
            choices = listed((repr(str(each)) for each in outputs), conjunction="or")
            raise DataError(
                f"--force names {str(path)!r}, which is not a file that this command replaces. It can name {choices}. "
                "Put any other argument before --force."
            )
    return [path for path in outputs if not named or real(path) in wanted]
