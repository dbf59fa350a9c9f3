"""Run the code in an exercise's editor as a lesson's cell would be run, and check the function that it defines."""

import ast
import builtins
import inspect
import io
import linecache
import re
import textwrap
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from importlib import import_module
from typing import Any, NoReturn

import numpy as np

from ...course.practice.advice import advice_outside
from ...course.practice.checking import diagnose
from ...course.practice.density import normal_logpdf
from ...course.practice.exercises import EXERCISES

MOST_PRINTED = 4000  # characters
# browser/checker.js takes a check of 15 seconds for an endless loop, so on a slow phone the search must end sooner.
SEARCH_SECONDS = 8
_CUT = "\n… The rest is left out, because your code printed so much."
_NO_CHECK_LINE = "You do not need `course.check` on this page, because the Check button does its job."
_NO_INPUT = (
    "Your code calls `input()`, but nobody can type an answer while it is being checked. "
    "Remove that call, and use the inputs that the def line names."
)
_NO_EXIT = "Your code stops Python before the check can finish. Remove `exit()`, and use return to end your function."
# A pattern in a syntax error's message, and what to say. The first match is used.
_SYNTAX_REMEDIES = {
    "invalid (non-printable )?character": (
        "It has a character that Python does not know, which may have been copied from a formula. "
        "Type it again, using the keyboard's own -, * and straight quotes."
    ),
    "indent|outside function|tabs": (
        "Check the spaces at the start of the line. "
        "The lines inside a function begin with four spaces, and those inside a loop or an if need four more."
    ),
    "never closed|unmatched|does not match": "Every opening bracket needs a closing bracket of the same kind.",
    "expected ':'": "A line that begins with def, for, while, if or else must end with a colon.",
    "invalid decimal literal": "To multiply, write the * as well, as in 2 * k.",
    "": "Look for a missing bracket, comma or operator, there or on the line before.",
}


def check(name: str, code: str, earlier: Mapping[str, str] | None = None) -> dict[str, str]:
    """The `status` and the `message` that a notebook would give, what the code `printed`, and perhaps a `note`.

    `earlier` holds the learner's code for the lesson's earlier exercises, by name, since an answer may call those.
    """
    attempt, printed = _Attempt(name, code, earlier or {}), _Printed()
    # The checker compiles many edits of the code, and each would repeat the warning.
    quietly = warnings.catch_warnings(action="ignore", category=SyntaxWarning)
    with redirect_stdout(printed), redirect_stderr(printed), quietly, _numpy_restored():
        status, message = attempt.diagnosis()
    return {"status": status, "message": message, "printed": printed.text, "note": attempt.note}


class _Refusal(BaseException):
    """Why the code cannot be checked. It is no Exception, so the checker does not take it for a slip."""


class _Attempt:
    """One exercise's code, with a namespace of its own."""

    def __init__(self, name: str, code: str, earlier: Mapping[str, str]) -> None:
        self._name, self._exercise, self._file = name, EXERCISES[name], f"<exercise {name}>"
        self._lines = io.StringIO(code, newline=None).readlines()
        self._earlier = earlier
        self._borrowed: list[_Attempt] = []
        self._absent_package = ""
        self.note = ""

    def diagnosis(self) -> tuple[str, str]:
        """The status and the message."""
        try:
            status, message = diagnose(self._exercise, self._function(), SEARCH_SECONDS)
        except _Refusal as refusal:
            status, message = "wrong", str(refusal)
        except (SystemExit, KeyboardInterrupt):
            status, message = "wrong", _NO_EXIT
        except BaseException as error:
            status, message = "wrong", advice_outside(error, self._file)
        if status == "right":
            return status, message
        if self._absent_package:
            return "wrong", (
                f"This page cannot import {self._absent_package}. It has only NumPy and Python's basic modules, "
                "such as math. They are all that the exercise needs."
            )
        with redirect_stdout(_Printed()):
            unsolved = next((each for each in self._borrowed if not each._is_right()), None)
        return ("wrong", unsolved._comes_first()) if unsolved else (status, message)

    def _is_right(self) -> bool:
        try:
            return diagnose(self._exercise, self._function(), seconds=0)[0] == "right"
        except BaseException:
            return False

    def _comes_first(self) -> str:
        return f"Your code uses `{self._name}` from the exercise above, which is not right yet. Solve that one first."

    def _function(self) -> Any:
        """Run the code, and return the function that the exercise asks for."""
        # The checker quotes and edits the source, which it finds here.
        linecache.cache[self._file] = (0, None, self._lines, self._file)
        tree = self._parsed()
        namespace = self._namespace() | self._earlier_functions(tree)
        if any(map(_is_check_line, tree.body)):
            self.note = _NO_CHECK_LINE
        statements = [each for each in tree.body if not _is_check_line(each)]
        last = statements[-1] if statements else None
        exec(compile(ast.Module(statements[:-1], []), self._file, "exec"), namespace)
        if isinstance(last, ast.Expr):  # A cell shows the value of its last line.
            if (value := eval(compile(ast.Expression(last.value), self._file, "eval"), namespace)) is not None:
                print(repr(value))
        elif last:
            exec(compile(ast.Module([last], []), self._file, "exec"), namespace)
        if not callable(function := namespace.get(self._name)):
            inputs = ", ".join(inspect.signature(self._exercise.solution).parameters)
            raise _Refusal(
                f"Your code has no function called {self._name}. Keep the line `def {self._name}({inputs}):` as the "
                "exercise gave it, and do not use that name for anything else."
            )
        return function

    def _parsed(self) -> ast.Module:
        source = "".join(self._lines)
        try:
            compile(source, self._file, "exec")  # Parsing alone would pass a return that is outside its function.
        except SyntaxError as error:
            number = min(error.lineno or 1, len(self._lines))
            line = textwrap.shorten(self._lines[number - 1], 90, placeholder=" …")
            remedy = next(words for pattern, words in _SYNTAX_REMEDIES.items() if re.search(pattern, error.msg))
            raise _Refusal(
                f"Python cannot read line {number}{f', `{line}`' if line else ''}. {remedy} "
                f"(Python's message was {type(error).__name__}: {error.msg})"
            ) from None
        return ast.parse(source)

    def _namespace(self) -> dict[str, Any]:
        """The names that a lesson has imported by the time that it reaches an exercise."""
        replaced = {"__import__": self._import, "input": _no_input, "exit": _no_exit, "quit": _no_exit}
        return {
            "__name__": "__main__",
            "__builtins__": vars(builtins) | replaced,
            "np": np,
            "hw": import_module("hbic_widgets"),
            "course": import_module("hbic_widgets.course"),
            "normal_logpdf": normal_logpdf,
        }

    def _earlier_functions(self, tree: ast.Module) -> dict[str, Any]:
        """Only those that the code calls for are run, so that an unfinished exercise does not hold up the next."""
        used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
        used -= {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
        used -= {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
        self._borrowed = [_Attempt(name, code, {}) for name, code in self._earlier.items() if name in used]
        with redirect_stdout(_Printed()):
            return {each._name: each._function() for each in self._borrowed}

    def _import(self, name: str, *arguments: Any, **options: Any) -> Any:
        """Notes a package that is absent, since the checker catches the error when it is inside the function."""
        try:
            return builtins.__import__(name, *arguments, **options)
        except ModuleNotFoundError:
            if (package := name.partition(".")[0]) != "numpy":
                self._absent_package = package
            raise


def _is_check_line(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Expr) and bool(re.match(r"(print\()?course\.check\(", ast.unparse(statement)))


def _no_input(*_: object) -> NoReturn:
    raise _Refusal(_NO_INPUT)


def _no_exit(*_: object) -> NoReturn:
    raise SystemExit


class _Printed(io.StringIO):
    """Keeps only the beginning of what is printed, so that a loop cannot fill the memory or the page."""

    text = ""

    def write(self, text: str) -> int:
        if len(self.text) <= MOST_PRINTED:
            self.text += text
            if len(self.text) > MOST_PRINTED:
                self.text = self.text[:MOST_PRINTED] + _CUT
        return len(text)


@contextmanager
def _numpy_restored() -> Iterator[None]:
    """A slip such as `np.log = 2` must not spoil later checks, since the page has no kernel to restart."""
    names = dict(vars(np))
    try:
        with np.errstate(), np.printoptions():
            yield
    finally:
        vars(np).update(names)
