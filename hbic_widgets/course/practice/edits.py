"""The small edits that might mend one expression of an attempt, each with the words that explain it."""

import ast
import copy
from collections.abc import Iterator
from typing import Any, TypeAlias

from .slips import WRONG_LOGARITHM

Edit: TypeAlias = tuple[str, str]  # a diagnosis, and the source that would take a node's place
Span: TypeAlias = tuple[int, int, int | None, int | None]

_OTHER_LOGARITHMS = ("log10", "log2", "log1p")
_WRONG_LOGARITHM = f"This is the wrong logarithm. {WRONG_LOGARITHM}"
_NOT_A_MATRIX_PRODUCT = "The operator * multiplies entry by entry. The operator for a matrix product is @."
_LARGER_FOR_SMALLER = "Your code takes the larger of the two values, but the formula needs the smaller."
_ACTS: dict[type, str] = {
    ast.Add: "adds",
    ast.Sub: "subtracts",
    ast.Mult: "multiplies by",
    ast.MatMult: "multiplies by",
    ast.Div: "divides by",
    ast.FloorDiv: "divides by",
    ast.Pow: "raises to the power",
}
_OPERATORS: dict[type, list[tuple[str, str]]] = {
    ast.Mult: [
        ("@", _NOT_A_MATRIX_PRODUCT),
        ("/", "Your code multiplies here, but the formula divides."),
    ],
    ast.MatMult: [("*", "The operator @ is a matrix product. To multiply entry by entry, use *.")],
    ast.FloorDiv: [("/", "The operator // rounds the result down. Use / for ordinary division.")],
    ast.Div: [("*", "Your code divides here, but the formula multiplies.")],
    ast.Add: [("-", "Your code adds here, but the formula subtracts.")],
    ast.Sub: [("+", "Your code subtracts here, but the formula adds.")],
}
_NAMES = {
    **{name: [("log", _WRONG_LOGARITHM)] for name in _OTHER_LOGARITHMS},
    "sum": [
        ("mean", "Your code takes a sum here, but the formula needs a mean."),
        ("nansum", "A sum that includes NaN is NaN. Use np.nansum to leave out the missing values."),
    ],
    "mean": [("sum", "Your code takes a mean here, but the formula needs a sum.")],
    "median": [("mean", "Your code takes the median here, but the formula needs the mean.")],
    "pdf": [("logpdf", "pdf gives the density. Use logpdf to get its logarithm.")],
    "min": [
        (
            "minimum",
            "np.min finds the smallest entry of one array. To compare two arrays entry by entry, use np.minimum.",
        )
    ],
    "maximum": [("minimum", _LARGER_FOR_SMALLER)],
    "argsort": [("sort", "argsort returns the positions of the values. Use sort to get the values themselves.")],
    "size": [("shape[0]", "size counts every cell of the table. Use len() to count its rows.")],
}
_NUMPY = "__import__('numpy')"  # An attempt may know it under any name, or none.
_OFF_BY_ONE = "The index is off by one. Python counts from 0, and a range or a slice stops just before its end."


def habits(node: ast.AST) -> Iterator[tuple[ast.AST, str]]:
    """What is all but certainly wrong, though one edit may not mend it."""
    match node:
        case ast.BinOp(op=ast.BitXor()):
            yield node, "In Python, ^ is not a power. Write ** instead."
        case ast.Attribute(attr="log10" | "log2") | ast.Name(id="log10" | "log2"):
            yield node, _WRONG_LOGARITHM
        case ast.For(body=[*_, ast.Return() as last]):
            yield last, "This line is inside the loop, so it ends the function on the first pass. Indent it less."
        case ast.BinOp(op=ast.Mult(), left=left, right=right) if "linalg.inv(" in ast.unparse(left) + ast.unparse(
            right
        ):
            yield node, _NOT_A_MATRIX_PRODUCT


def sure_edits(node: ast.expr) -> Iterator[Edit]:
    """Slips with a name of their own."""
    text = ast.unparse
    match node:
        case ast.Attribute(value=owner, attr=name):
            yield from ((diagnosis, f"({text(owner)}).{better}") for better, diagnosis in _NAMES.get(name, ()))
            if name == "T":
                yield "This array should not be transposed, so remove the .T.", text(owner)
        case ast.Name(id=name) if name in _OTHER_LOGARITHMS:
            yield _WRONG_LOGARITHM, f"{_NUMPY}.log"
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=arguments, keywords=keywords):
            if name == "log" and len(arguments) == 2:
                yield _WRONG_LOGARITHM, f"{_NUMPY}.log({text(arguments[0])})"
            if name in ("round", "int", "floor", "ceil", "around") and arguments:
                yield "This rounds the number. Remove the rounding, so that every digit is kept.", text(arguments[0])
            if name == "len" and arguments:
                yield (
                    "len counts every entry, whether it is True or False. Use sum to count only the True entries.",
                    f"{_NUMPY}.sum({text(arguments[0])})",
                )
            if name == "max" and len(arguments) == 2:
                yield (
                    _LARGER_FOR_SMALLER,
                    f"min({text(arguments[0])}, {text(arguments[1])})",
                )
            if name in ("log", "sqrt", "abs", "exp") and arguments:
                yield f"Your code applies {name} here, but the formula does not. Remove it.", text(arguments[0])
            if name == "sum" and "axis" not in [each.arg for each in keywords]:
                yield (
                    "Without an axis, sum adds up every cell. Use axis=0 to get a sum for each column.",
                    f"{text(node)[:-1]}{', ' if arguments else ''}axis=0)",
                )
            for place, each in enumerate([*arguments, *(each.value for each in keywords)]):
                if (
                    name in ("sum", "mean", "count_nonzero")
                    and isinstance(each, ast.Constant)
                    and repr(each.value) in ("0", "1")
                ):
                    other: Any = copy.deepcopy(node)
                    [*other.args, *(each.value for each in other.keywords)][place].value = int(each.value == 0)
                    yield (
                        "This is the wrong axis. Use axis=0 to work down each column, and axis=1 along each row.",
                        text(other),
                    )
        case ast.UnaryOp(op=ast.Invert(), operand=operand):
            yield "The operator ~ swaps True and False, so here it selects the wrong entries. Remove it.", text(operand)
        case ast.Compare(left=left, ops=[operator], comparators=[right]):
            for symbol in (">", "<", "==", "!=", ">=", "<="):
                yield f"This comparison should use `{symbol}`.", f"({text(left)}) {symbol} ({text(right)})"
        case ast.BinOp(left=left, op=operator, right=right):
            a, b = f"({text(left)})", f"({text(right)})"
            yield from ((diagnosis, f"{a} {symbol} {b}") for symbol, diagnosis in _OPERATORS.get(type(operator), ()))
            if (isinstance(operator, ast.Pow) and b == "(-1)") or (isinstance(operator, ast.Div) and a == "(1)"):
                inverse = f"{_NUMPY}.linalg.inv({a if b == '(-1)' else b})"
                yield "This inverts each entry separately. Use np.linalg.inv to invert a matrix.", inverse
            if isinstance(operator, ast.Sub | ast.Div | ast.MatMult):
                yield (
                    "The two sides of this operation are the wrong way round. Swap them.",
                    text(ast.BinOp(right, operator, left)),
                )
            for regrouped in _regrouped(node):
                yield (
                    "Brackets are missing or misplaced. Python works out ** first, then * and /, and then + and -.",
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


def likely_edits(node: ast.expr) -> Iterator[Edit]:
    """Vaguer ones, which would hide a sharper diagnosis if they came first."""
    text = ast.unparse
    match node:
        case ast.Subscript(value=owner, slice=ast.Slice(lower=lower, upper=upper, step=None)):
            low, high = text(lower) if lower else "0", text(upper) if upper else ""
            ends = [f"{low} + 1:{high}", f"{low} - 1:{high}", f"{low}:", f"{low}:{high} + 1"]
            yield from ((_OFF_BY_ONE, f"({text(owner)})[{each}]") for each in ends)
            yield (
                (
                    "This slice keeps the wrong end of the array. [:i] keeps the entries before i, and [i:] keeps the "
                    "rest."
                ),
                f"({text(owner)})[{high or 0}:{'' if high else low}]",
            )
        case ast.Subscript(value=owner, slice=ast.Constant() | ast.Name() | ast.BinOp() as index):
            yield from ((_OFF_BY_ONE, f"({text(owner)})[{text(index)} {sign} 1]") for sign in "+-")
            yield (
                "This takes only one entry. Add a colon after the index to take all the entries from there to the end.",
                f"({text(owner)})[{text(index)}:]",
            )
        case ast.Call(func=ast.Name(id="range") | ast.Attribute(attr="arange") as maker, args=[*_, stop] as ends_) if (
            len(ends_) < 3
        ):
            low = text(ends_[0]) if len(ends_) > 1 else "0"
            for first, last in ((0, 1), (1, 1), (-1, 0), (-1, -1), (1, 0), (0, -1)):
                yield _OFF_BY_ONE, f"{text(maker)}({low} + {first}, {text(stop)} + {last})"
        case ast.BinOp():
            yield from _removals(node)
            if isinstance(node.op, ast.Add | ast.Sub):
                yield from _shifts(node)
        case ast.Name(ctx=ast.Load(), id=name):
            yield from _shifts(node)
            yield f"This selects the wrong entries. Write `~{name}` to swap True and False.", f"~{name}"
            yield f"The formula needs the log of `{name}` here.", f"{_NUMPY}.log({name})"
            yield f"This array needs to be transposed here. Write `{name}.T`.", f"{name}.T"
        case ast.Constant(value=int(value) | float(value)) if not isinstance(value, bool):
            yield from (
                (f"The number {value} is wrong here. Compare it with the formula.", repr(other))
                for other in (value + 1, value - 1, 2 * value, value / 2)
            )


def _shifts(node: ast.expr) -> Iterator[Edit]:
    yield "This value is off by one. Add 1 to it.", f"{ast.unparse(node)} + 1"
    yield "This value is off by one. Subtract 1 from it.", f"{ast.unparse(node)} - 1"


def _removals(node: ast.BinOp) -> Iterator[Edit]:
    """The operation with one of its two sides left out."""
    left, right, act = ast.unparse(node.left), ast.unparse(node.right), _ACTS.get(type(node.op), "uses")
    yield f"Your code {act} `{right}` here, but the formula does not. Remove that step.", left
    if isinstance(node.op, ast.Add | ast.Mult | ast.MatMult):
        yield f"Your code {act} `{left}` here, but the formula does not. Remove that step.", right
    else:
        yield f"The formula needs only `{right}` here. Remove `{left}` and the operator after it.", right


def accumulations(nodes: list[ast.AST], node: ast.expr) -> Iterator[Edit]:
    """An assignment in a loop, made to add to its variable."""
    for line in (line for loop in nodes if isinstance(loop, ast.For) for line in loop.body):
        if isinstance(line, ast.Assign) and span(line.value) == span(node):
            total = ast.unparse(line.targets[0])
            words = f"Each pass of the loop replaces `{total}`. To add to it instead, write += in place of =."
            yield words, f"{total} + ({ast.unparse(node)})"


def other_names(variables: list[str], node: ast.expr) -> Iterator[Edit]:
    """One of the attempt's variables, replaced by another."""
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in variables:
        for other in (*variables, *(f"len({name})" for name in variables)):
            yield f"Your code uses `{node.id}` here, but it should be `{other}`.", other


def span(node: ast.expr) -> Span:
    """Where a node stands in the source, which identifies it in every parse of that source."""
    return node.lineno, node.col_offset, node.end_lineno, node.end_col_offset
