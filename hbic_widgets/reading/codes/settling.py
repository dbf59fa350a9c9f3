"""What becomes of the values that lie off the items' scales: they are missing, or the user is asked."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from ...common.arrays import Array
from ...common.notes import Note
from ...common.text import counted, listed, rows_in_words, short
from ..cells import as_text
from ..columns import Column
from ..findings import Findings
from ..options import EVERY_COLUMN, CodesByPattern, Options
from .blocks import BLOCK, USUAL_CODES
from .off_scale import OffScale

MOST_GROUPS = 3  # of columns, that are described one by one
FEW_ROWS = 3  # that a message names
# Values beside the scale cannot change k if they are in so few rows, or so small a share of the cells.
MOST_SLIPS, SHARE_OF_SLIPS = 2, 0.002


def settle_codes(
    items: list[Column], table: list[Column], off: OffScale, rows: Array, findings: Findings, *, may_change: bool
) -> list[Column]:
    """The items without their codes. Those that await an answer are left out too, so that reading can go on."""
    removed = {column.name: list(off.clear[column.name]) for column in items}
    for clear in _groups(items, off, off.clear) if may_change else ():
        where = f"{_cells(clear, off.clear, rows)} of {findings.where(c.name for c in clear)}"
        kept = codes_option(clear, off.clear, table, findings)
        undo = Options(keep_values=kept) if kept else Options(as_is=True)
        words = f"{_as_subject(clear, off)} read as missing"
        findings.act("missing-code", f"{words} in {where}{_range(clear, off, ', where the answers run')}.", undo)

    doubts = off.doubtful if may_change else {name: sorted([*off.clear[name], *off.doubtful[name]]) for name in removed}
    # A code below the scale and a slip above it need different answers.
    sides = [
        {c.name: [value for value in doubts[c.name] if (value > np.median(c.levels)) == is_high] for c in items}
        for is_high in (False, True)
    ]
    for group, unsure in ((group, side) for side in sides for group in _groups(items, off, side)):
        shown, names = _shown(group, off, unsure, "or"), [column.name for column in group]
        noun, has, runs = ("column", "has", "runs") if len(names) == 1 else ("columns", "have", "run")
        apart = _range(group, off, f", and otherwise {runs}") or ", apart from all the other values"
        found = f"The {noun} {findings.where(names)} {has} {shown} in {_cells(group, unsure, rows)}{apart}."
        fellows = [c for c in items if c in group or off.scales.get(c.name, 0) == off.scales.get(names[0])]
        is_few = _count(group, unsure) <= SHARE_OF_SLIPS * sum(column.count() for column in fellows)
        is_few = is_few or len(_rows(group, unsure)) <= MOST_SLIPS
        if is_few and not any(off.clear[name] for name in names if not may_change):
            findings.add(Note("slips", f"{found} So few cannot matter, and nothing was changed."))
            continue
        option = codes_option(group, unsure, table, findings)
        answers = {"No, it means missing": Options(missing=option), "Yes, it is an answer": Options(keep_values=option)}
        findings.ask("missing-code", f"Is {shown} an answer? {found}", answers)
        for name in names:
            removed[name] += unsure[name]
    return [column.without(removed[column.name]) for column in items]


def ask_about_jumps(items: list[Column], kept: Mapping[str, frozenset[float]], findings: Findings) -> None:
    """Qualtrics numbers choices as they are added, so an edited scale can run 1, 2, 3, 11, 12."""
    by_levels = defaultdict(list)
    for column in items:
        is_short = 2 < len(column.levels) <= 11 and np.abs(column.levels).max() < 1000
        if is_short and column.is_whole and not column.coding and column.count() >= 30:
            by_levels[tuple(int(v) for v in column.levels if v not in kept[column.name])].append(column.name)
    anywhere = {level for levels in by_levels for level in levels}  # Skewed items skip rare answers by chance.
    for levels, names in by_levels.items():
        steps = np.diff(np.array(levels, dtype=float))
        is_uneven = len(steps) > 1 and steps.min() == 1 and steps.max() > 2
        if len(names) >= BLOCK and is_uneven and not all(level + 1 in anywhere for level in levels[:-1]):
            even = Options(scale=[list(levels)])
            as_they_are = Options(keep_values={",".join(findings.patterns(names)): list(levels)})
            findings.ask(
                "uneven-codes",
                f"Are the answers of {findings.where(names)} evenly spaced? Their numbers jump: {listed(levels, 11)}.",
                {"Yes, number them 1, 2, 3 and so on": even, "No, use the numbers as they are": as_they_are},
            )


def codes_option(
    group: list[Column], codes: Mapping[str, list[float]], table: list[Column], findings: Findings
) -> CodesByPattern:
    """An option that names these columns' codes, and no other cell of the table."""
    option = CodesByPattern()
    for value in filter(_is_quotable, _values(group, codes)):
        wanted = [column.name for column in group if value in codes[column.name]]
        harmless = [column.name for column in table if value not in column.levels]
        if len({*wanted, *harmless}) == len(findings.names):
            pattern = EVERY_COLUMN
        else:  # One pattern for the whole group is shorter than one for each value.
            whole = [column.name for column in group if column.name in {*wanted, *harmless}]
            pattern = ",".join(findings.patterns(whole, harmless))
        option.setdefault(pattern, []).append(int(value) if value.is_integer() else value)
    return option


def _groups(items: list[Column], off: OffScale, codes: Mapping[str, list[float]]) -> list[list[Column]]:
    """The columns that have such values, by their scale. The smallest groups are joined, to keep the message short."""
    by_scale: dict[object, list[Column]] = defaultdict(list)
    for column in items:
        if codes[column.name]:
            by_scale[off.scales.get(column.name)].append(column)
    groups = sorted(by_scale.values(), key=lambda group: -_count(group, codes))
    rest = [column for group in groups[MOST_GROUPS - 1 :] for column in group]
    return groups[: MOST_GROUPS - 1] + ([rest] if rest else [])


def _values(group: list[Column], codes: Mapping[str, list[float]]) -> list[float]:
    return sorted({value for column in group for value in codes[column.name]})


def _count(group: list[Column], codes: Mapping[str, list[float]]) -> int:
    return sum(column.holding(codes[column.name]) for column in group)


def _rows(group: list[Column], codes: Mapping[str, list[float]]) -> Array:
    return np.unique(np.concatenate([column.rows(np.isin(column.numbers, codes[column.name])) for column in group]))


def _shown(group: list[Column], off: OffScale, codes: Mapping[str, list[float]], conjunction: str = "and") -> str:
    labels = {value: f" ({short(label)!r})" for column in group for value, label in off.labels[column.name].items()}
    texts = (as_text(v) + labels.get(v, "") if _is_quotable(v) else "a long number" for v in _values(group, codes))
    return listed(dict.fromkeys(texts), 10, conjunction)


def _as_subject(group: list[Column], off: OffScale) -> str:
    """Such as "The value 9 was", for the clear codes of these columns."""
    values, shown = _values(group, off.clear), _shown(group, off, off.clear)
    if not any(map(_is_quotable, values)):
        return "A long number was" if len(values) == 1 else "Long numbers were"
    return f"The value {shown} was" if len(values) == 1 else f"The values {shown} were"


def _is_quotable(value: float) -> bool:
    """A long number may be somebody's telephone number, typed into the wrong box."""
    return len(as_text(value)) < 6 or value in USUAL_CODES


def _cells(group: list[Column], codes: Mapping[str, list[float]], row_numbers: Array) -> str:
    """Such as "40 cells", or "2 cells (rows 7 and 9)"."""
    cells, where = _count(group, codes), ""
    if cells <= FEW_ROWS * len(group):
        rows = _rows(group, codes)
        where = f" ({rows_in_words(row_numbers[rows])})" if len(rows) <= FEW_ROWS else ""
    return counted(cells, "cell") + where


def _range(group: list[Column], off: OffScale, opening: str) -> str:
    scale, *others = {off.scales.get(column.name) for column in group}
    return f"{opening} from {scale.low} to {scale.high}" if scale and not others else ""
