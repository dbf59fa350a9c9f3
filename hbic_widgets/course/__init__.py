"""What the lessons and the homework call.

The folder holds the course as data and checks. Four of these names give widgets, which live in widgets/, so each
name is loaded when it is first used. __init__.pyi lists them for type checkers.
"""

from importlib import import_module as _import_module

_HOMES = {
    "check": ".practice.checking",
    "homework_data": ".homework",
    "normal_logpdf": ".practice.density",
    "playground": "..widgets.playground",
    "predict": "..widgets.quiz_cards",
    "quiz": "..widgets.quiz_cards",
    "verdict": "..widgets.quiz_cards",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
