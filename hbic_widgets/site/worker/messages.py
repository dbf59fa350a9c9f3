"""How the page and this Python speak to each other. browser/python.js is the other end."""

import json
from collections.abc import Callable
from importlib import import_module
from typing import Any

from ...figures.marks import to_json

_listeners: list[Callable[[str, str], object]] = []


def connect(listener: Callable[[str, str], object]) -> None:
    """The listener will be given each channel and text that is posted."""
    _listeners[:] = [listener]


def post(channel: str, text: str) -> None:
    """Send the page some JSON that it did not ask for, such as a new picture."""
    for listener in _listeners:
        listener(channel, text)


def answer(name: str, arguments: str, content: Any = None) -> str:
    """Call a function of this folder, such as "figures.act". Its arguments and its result are JSON."""
    module, function = name.split(".")
    given = json.loads(arguments)
    if content is not None:
        given["content"] = content.to_bytes()  # from a JavaScript array
    return to_json(getattr(import_module(f".{module}", __package__), function)(**given))
