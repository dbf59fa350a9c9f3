"""Turn the exceptions that learners meet into advice."""

import re
import tomllib
import traceback
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def _remedies() -> dict[str, str]:
    return tomllib.loads(files(__package__).joinpath("advice.toml").read_text(encoding="utf-8"))


def advice(error: Exception, function: Callable[..., Any]) -> str:
    """For an error that a learner's function raised when it was checked."""
    home = getattr(getattr(function, "__code__", None), "co_filename", None)
    return _explained("Your function stopped with an error", error, home)


def advice_outside(error: BaseException, file: str) -> str:
    """For an error in the code around the function. A notebook shows its own traceback, but the site has none."""
    return _explained("Before it could be checked, your code stopped with an error", error, file)


def _explained(lead: str, error: BaseException, home: str | None) -> str:
    described = f"{type(error).__name__}: {error}"
    lines = [frame.line for frame in traceback.extract_tb(error.__traceback__) if frame.filename == home and frame.line]
    found = ((re.search(pattern, described, re.DOTALL), words) for pattern, words in _remedies().items())
    remedy = next(
        (words.format(*match.groups()) for match, words in found if match), "The hint shows one way to write it."
    )
    place = f" at `{lines[-1]}`" if lines else ""
    return f"{lead}{place}. {remedy} (Python's message was {described[:200]})"
