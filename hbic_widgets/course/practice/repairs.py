"""Find a slip in an attempt's source: try small edits, and name the first that makes it right."""

import ast
import inspect
import math
import textwrap
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, combinations, islice
from typing import Any, NamedTuple, TypeAlias

from .edits import Edit, accumulations, habits, likely_edits, other_names, span, sure_edits

EditsOf: TypeAlias = Callable[[ast.expr], Iterator[Edit]]
MOST_NODES = 400  # A longer attempt would take too long to search.
MOST_REPEATED = 300  # trials of one edit in several places


class _Slip(NamedTuple):
    """One kind of edit, which may suit several places."""

    edits: EditsOf
    diagnosis: str
    variant: int  # which of a node's edits with that diagnosis


Trial: TypeAlias = tuple[_Slip, Sequence[ast.expr]]


def repair(
    function: Callable[..., Any], is_right: Callable[[Callable[..., Any]], bool], deadline: float = math.inf
) -> str | None:
    """Name the mistake, by finding a small edit that makes the source right, in one place or in several.

    No edit is tried once `time.monotonic()` has reached the deadline.
    """
    try:
        source = textwrap.dedent(inspect.getsource(function))
        tree = ast.parse(source)
    except (OSError, TypeError, SyntaxError):
        return None
    nodes = list(ast.walk(tree))
    # An edit could keep a while loop from ending.
    if (
        not isinstance(tree.body[0], ast.FunctionDef)
        or len(nodes) > MOST_NODES
        or any(isinstance(node, ast.While) for node in nodes)
    ):
        return None
    single = list(_single_trials(nodes))
    for slip, places in chain(single, islice(_repeated_trials(single), MOST_REPEATED)):
        if time.monotonic() >= deadline:
            break
        if (edited := _compiled(source, slip, places, function)) and is_right(edited):
            again = f" The same slip occurs in {len(places)} places, so correct them all." if len(places) > 1 else ""
            return f"Look at {_located(source, nodes, places[0])}. {slip.diagnosis}{again}"
    found = (habit for each in nodes for habit in habits(each))
    return next((f"Look at {_located(source, nodes, node)}. {words}" for node, words in found), None)


def _single_trials(nodes: list[ast.AST]) -> Iterator[Trial]:
    """Each edit of each expression, with the sharpest diagnoses first."""
    variables = {node.arg for node in nodes if isinstance(node, ast.arg)}
    variables |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    for edits in (partial(accumulations, nodes), sure_edits, likely_edits, partial(other_names, sorted(variables))):
        for node in (node for node in nodes if isinstance(node, ast.expr)):
            diagnoses = [diagnosis for diagnosis, _ in edits(node)]
            for place, diagnosis in enumerate(diagnoses):
                yield _Slip(edits, diagnosis, diagnoses[:place].count(diagnosis)), [node]


def _repeated_trials(single: Sequence[Trial]) -> Iterator[Trial]:
    """Each edit in all the places that it suits, and then in any two or three of them."""
    suited: dict[_Slip, list[ast.expr]] = defaultdict(list)
    for slip, places in single:
        suited[slip] += places
    yield from ((slip, places) for slip, places in suited.items() if len(places) > 1)
    for size in (2, 3):
        for slip, places in suited.items():
            if len(places) > size:
                yield from ((slip, some) for some in combinations(places, size))


class _Editor(ast.NodeTransformer):
    """Makes one edit in some places. It works outward, since one place may lie inside another."""

    def __init__(self, slip: _Slip, places: Sequence[ast.expr]) -> None:
        self._slip, self._spans = slip, {span(place) for place in places}

    def visit(self, node: ast.AST) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node, ast.expr) or span(node) not in self._spans:
            return node
        replacements = [text for diagnosis, text in self._slip.edits(node) if diagnosis == self._slip.diagnosis]
        return ast.parse(f"({replacements[self._slip.variant]})", mode="eval").body


def _compiled(source: str, slip: _Slip, places: Sequence[ast.expr], original: Callable[..., Any]) -> Any:
    """The learner's function with the edit made, or None if that does not run."""
    namespace = dict(getattr(original, "__globals__", {}))
    try:
        exec(ast.unparse(_Editor(slip, places).visit(ast.parse(source))), namespace)
    except Exception:
        return None
    return namespace.get(original.__name__)


def _located(source: str, nodes: list[ast.AST], node: ast.AST) -> str:
    """A node, quoted. If its text occurs more than once, its surroundings are quoted too."""

    def text(part: ast.AST) -> str:
        return ast.get_source_segment(source, part) or ""

    def quoted(part: ast.AST) -> str:
        return f"`{textwrap.shorten(text(part), 90, placeholder=' …')}`"

    parents = {child: parent for parent in nodes for child in ast.iter_child_nodes(parent)}
    around = node
    while source.count(text(around)) > 1 and not isinstance(around, ast.stmt):
        around = parents[around]
    return quoted(node) if around is node else f"{quoted(node)} in {quoted(around)}"
