"""Find a slip in an attempt's source: try small edits, and name the first that makes it right."""

import ast
import copy
import inspect
import textwrap
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeAlias

from .slips import WRONG_LOGARITHM

Edit: TypeAlias = tuple[str, str]  # a diagnosis, and the source that would take a node's place
MOST_NODES = 400  # A longer attempt would take too long to search.

_OPERATORS: dict[type, list[tuple[str, str]]] = {
    ast.Mult: [
        ("@", "* multiplies entry by entry. A matrix product is @."),
        ("/", "This should divide, not multiply."),
    ],
    ast.MatMult: [("*", "@ is a matrix product. Entry by entry is *.")],
    ast.FloorDiv: [("/", "// throws away the fraction. Ordinary division is /.")],
    ast.Div: [("*", "This should multiply, not divide.")],
    ast.Add: [("-", "This sign is wrong.")],
    ast.Sub: [("+", "This sign is wrong.")],
}
_NAMES = {
    **{name: [("log", f"That is the wrong logarithm. {WRONG_LOGARITHM}")] for name in ("log10", "log2", "log1p")},
    "sum": [("mean", "This should be an average, not a total."), ("nansum", "A NaN spreads through a sum.")],
    "mean": [("sum", "This should be a total, not an average.")],
    "median": [("mean", "The average here is the mean.")],
    "pdf": [("logpdf", "That is the density. Its log is logpdf.")],
    "min": [("minimum", "np.min finds one array's smallest entry. np.minimum compares two, entry by entry.")],
    "maximum": [("minimum", "This should take the smaller of the two.")],
    "argsort": [("sort", "argsort gives the positions in order. sort gives the values.")],
    "size": [("shape[0]", "size counts every cell.")],
}
_NUMPY = "__import__('numpy')"  # An attempt may know it under any name, or none.
_OFF_BY_ONE = "This is off by one. Python counts from 0, and a range or a slice stops before its end."


def repair(function: Callable[..., Any], is_right: Callable[[Callable[..., Any]], bool]) -> str | None:
    """Name the mistake, by finding one small edit to the learner's source that makes it right."""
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
    expressions = [node for node in nodes if isinstance(node, ast.expr)]
    variables = {node.arg for node in nodes if isinstance(node, ast.arg)}
    variables |= {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    for edits in (partial(_accumulated, nodes), _sure_edits, _likely_edits, partial(_other_names, sorted(variables))):
        for node in expressions:
            for diagnosis, replacement in edits(node):
                if (edited := _compiled(source, node, f"({replacement})", function)) and is_right(edited):
                    return f"Look at `{_quoted(source, node)}`. {diagnosis}"
    return next(
        (f"Look at `{_quoted(source, node)}`. {words}" for each in nodes for node, words in _habits(each)), None
    )


def _habits(node: ast.AST) -> Iterator[tuple[ast.AST, str]]:
    """What is all but certainly wrong, though one edit may not mend it."""
    match node:
        case ast.BinOp(op=ast.BitXor()):
            yield node, "In Python, ^ is not a power. Write **."
        case ast.For(body=[*_, ast.Return() as last]):
            yield last, "It is indented inside the loop, so it ends the function on the first pass."
        case ast.BinOp(op=ast.Mult(), left=left, right=right) if "linalg.inv(" in ast.unparse(left) + ast.unparse(
            right
        ):
            yield node, "* multiplies entry by entry. A matrix product is @."


def _quoted(source: str, node: ast.AST) -> str:
    return textwrap.shorten(ast.get_source_segment(source, node) or "", 90, placeholder=" …")


def _compiled(source: str, node: ast.expr, replacement: str, original: Callable[..., Any]) -> Any:
    """The learner's function with one expression replaced, or None if that does not run."""
    lines = source.encode().splitlines(keepends=True)  # Columns count bytes.
    start = sum(map(len, lines[: node.lineno - 1])) + node.col_offset
    end = sum(map(len, lines[: (node.end_lineno or 1) - 1])) + (node.end_col_offset or 0)
    namespace = dict(getattr(original, "__globals__", {}))
    try:
        exec(source.encode()[:start] + replacement.encode() + source.encode()[end:], namespace)
    except Exception:
        return None
    return namespace.get(original.__name__)


def _sure_edits(node: ast.expr) -> Iterator[Edit]:
    """Slips with a name of their own."""
    text = ast.unparse
    match node:
        case ast.Attribute(value=owner, attr=name):
            yield from ((diagnosis, f"({text(owner)}).{better}") for better, diagnosis in _NAMES.get(name, ()))
            if name == "T":
                yield "This should not be transposed.", text(owner)
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=arguments, keywords=keywords):
            if name in ("round", "int", "floor", "ceil", "around") and arguments:
                yield "This rounds. Keep every digit.", text(arguments[0])
            if name == "len" and arguments:
                yield (
                    "len counts every entry, True or False. To count the True ones, sum them.",
                    f"{_NUMPY}.sum({text(arguments[0])})",
                )
            if name == "max" and len(arguments) == 2:
                yield "This should take the smaller of the two.", f"min({text(arguments[0])}, {text(arguments[1])})"
            if name in ("log", "sqrt", "abs", "exp") and arguments:
                yield f"There should be no {name} here.", text(arguments[0])
            if name == "sum" and "axis" not in [each.arg for each in keywords]:
                yield "With no axis, this adds up every cell.", f"{text(node)[:-1]}{', ' if arguments else ''}axis=0)"
            for place, each in enumerate([*arguments, *(each.value for each in keywords)]):
                if (
                    name in ("sum", "mean", "count_nonzero")
                    and isinstance(each, ast.Constant)
                    and repr(each.value) in ("0", "1")
                ):
                    other: Any = copy.deepcopy(node)
                    [*other.args, *(each.value for each in other.keywords)][place].value = int(each.value == 0)
                    yield (
                        "That is the wrong axis: axis=0 runs down each column, and axis=1 along each row.",
                        text(other),
                    )
        case ast.UnaryOp(op=ast.Invert(), operand=operand):
            yield "~ flips the mask, and here it picks the wrong entries.", text(operand)
        case ast.Compare(left=left, ops=[operator], comparators=[right]):
            for symbol in (">", "<", "==", "!=", ">=", "<="):
                yield "This comparison is the wrong one.", f"({text(left)}) {symbol} ({text(right)})"
        case ast.BinOp(left=left, op=operator, right=right):
            a, b = f"({text(left)})", f"({text(right)})"
            yield from ((diagnosis, f"{a} {symbol} {b}") for symbol, diagnosis in _OPERATORS.get(type(operator), ()))
            if (isinstance(operator, ast.Pow) and b == "(-1)") or (isinstance(operator, ast.Div) and a == "(1)"):
                inverse = f"{_NUMPY}.linalg.inv({a if b == '(-1)' else b})"
                yield "That inverts each entry. A matrix's inverse is np.linalg.inv.", inverse
            if isinstance(operator, ast.Sub | ast.Div | ast.MatMult):
                yield "These two are the wrong way round.", text(ast.BinOp(right, operator, left))
            for regrouped in _regrouped(node):
                yield (
                    "Brackets are missing or misplaced: ** comes first, then * and /, and + and - last.",
                    text(regrouped),
                )


def _regrouped(node: ast.BinOp) -> Iterator[ast.expr]:
    """The same expression with its brackets in other places."""
    left, right = node.left, node.right
    if isinstance(left, ast.BinOp):
        yield ast.BinOp(left.left, left.op, ast.BinOp(left.right, node.op, right))
    if isinstance(right, ast.BinOp):
        yield ast.BinOp(ast.BinOp(left, node.op, right.left), right.op, right.right)
    if isinstance(left, ast.Call) and len(left.args) == 1:
        yield ast.Call(left.func, [ast.BinOp(left.args[0], node.op, right)], left.keywords)


def _likely_edits(node: ast.expr) -> Iterator[Edit]:
    """Vaguer ones, which would hide a sharper diagnosis if they came first."""
    text = ast.unparse
    match node:
        case ast.Subscript(value=owner, slice=ast.Slice(lower=lower, upper=upper, step=None)):
            low, high = text(lower) if lower else "0", text(upper) if upper else ""
            ends = [f"{low} + 1:{high}", f"{low} - 1:{high}", f"{low}:", f"{low}:{high} + 1"]
            yield from ((_OFF_BY_ONE, f"({text(owner)})[{each}]") for each in ends)
            yield "This slice keeps the wrong end.", f"({text(owner)})[{high or 0}:{'' if high else low}]"
        case ast.Subscript(value=owner, slice=ast.Constant() | ast.Name() | ast.BinOp() as index):
            yield from ((_OFF_BY_ONE, f"({text(owner)})[{text(index)} {sign} 1]") for sign in "+-")
            yield (
                "This takes one entry. For all of them from there on, add a colon.",
                f"({text(owner)})[{text(index)}:]",
            )
        case ast.Call(func=ast.Name(id="range") | ast.Attribute(attr="arange") as maker, args=[*_, stop] as ends_) if (
            len(ends_) < 3
        ):
            low = text(ends_[0]) if len(ends_) > 1 else "0"
            for first, last in ((0, 1), (1, 1), (-1, 0), (-1, -1), (1, 0), (0, -1)):
                yield _OFF_BY_ONE, f"{text(maker)}({low} + {first}, {text(stop)} + {last})"
        case ast.BinOp(left=left, right=right):
            yield f"The part `{text(right)}` does not belong here.", text(left)
            yield f"The part `{text(left)}` does not belong here.", text(right)
            if isinstance(node.op, ast.Add | ast.Sub):
                yield from (("This is off by one.", f"{text(node)} {sign} 1") for sign in "+-")
        case ast.Name(ctx=ast.Load(), id=name):
            yield from (("It is off by one there.", f"{name} {sign} 1") for sign in "+-")
            yield "A mask is the wrong way round there: ~ flips it.", f"~{name}"
            yield "It needs its log there.", f"{_NUMPY}.log({name})"
            yield "It needs transposing there, with .T.", f"{name}.T"
        case ast.Constant(value=int(value) | float(value)) if not isinstance(value, bool):
            yield from (
                ("That number is wrong.", repr(other)) for other in (value + 1, value - 1, 2 * value, value / 2)
            )


def _accumulated(nodes: list[ast.AST], node: ast.expr) -> Iterator[Edit]:
    for line in (line for loop in nodes if isinstance(loop, ast.For) for line in loop.body):
        if isinstance(line, ast.Assign) and line.value is node:
            total = ast.unparse(line.targets[0])
            yield f"Each pass replaces {total}. To add to it, write +=.", f"{total} + ({ast.unparse(node)})"


def _other_names(variables: list[str], node: ast.expr) -> Iterator[Edit]:
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in variables:
        for other in (*variables, *(f"len({name})" for name in variables)):
            yield f"One use of it should be `{other}`.", other
