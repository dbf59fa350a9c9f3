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
    described = f"{type(error).__name__}: {error}"
    home = getattr(getattr(function, "__code__", None), "co_filename", None)
    lines = [frame.line for frame in traceback.extract_tb(error.__traceback__) if frame.filename == home and frame.line]
    found = ((re.search(pattern, described, re.DOTALL), words) for pattern, words in _remedies().items())
    remedy = next(
        (words.format(*match.groups()) for match, words in found if match), "The hint shows one way to write it."
    )
    place = f" at `{lines[-1]}`" if lines else ""
    return f"Your function stopped with an error{place}. {remedy} (Python's message was {described[:200]})"
