"""Worded answers to numbers. The order comes from the user, the file or the vocabulary, and is never guessed."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from .cells import as_text, is_missing, is_number, spelling
from .codes.blocks import BLOCK
from .columns import MOST_ANSWERS, Column, answers_of, blank_out
from .options import scale_lists
from .vocabulary import FAMILIES, by_rank, canonical, is_known, means_no_answer, no_answers, numbered, ranks_in
from .worded_ends import codings_from_ends, direction_of, with_ends_swapped

Coding: TypeAlias = Mapping[str, float]  # by each answer's spelling


def given_scales(scale: Any) -> list[Coding]:
    codings = []
    for words in scale_lists(scale):
        answers = [spelling(str(word)) for word in words]
        if len(answers) < 2 or "" in answers or len(set(answers)) < len(answers):
            raise DataError(f"A scale needs two or more different answers, lowest first; got {words!r}.")
        codings.append(_one_upward(answers))
    return codings


def _one_upward(answers: Iterable[str]) -> Coding:
    return {answer: float(number) for number, answer in enumerate(answers, start=1)}


def code_answers(columns: list[Column], scales: list[Coding], fixed: Mapping[str, Coding]) -> None:
    """Give numbers to the columns whose answers have a known order. `fixed` holds a fit's codings, by column."""
    for column in columns:
        _admit_numbers(column, [fixed[column.name]] if column.name in fixed else scales)
    tallies = {column.name: _tally(column) for column in columns}
    in_all_columns = sum(tallies.values(), Counter[str]())
    # "Never" and "Neutral" belong to several families, so the one that the file uses most comes first.
    families = sorted(FAMILIES, key=lambda family: -_covered(in_all_columns, ranks_in(family, in_all_columns)))
    by_family: dict[str, list[Column]] = defaultdict(list)
    by_ends, with_worded_ends = codings_from_ends(tallies), list[Column]()
    for column in columns:
        if not (tally := tallies[column.name]):
            continue
        if column.name in fixed:
            _apply(column, fixed[column.name])
            continue
        own = [coding for scale in sorted(scales, key=len) if (coding := _less_missing(scale, column))]
        unused = {spelling(word) for word in no_answers(column.raw.order)} - tally.keys()
        declared = dict.fromkeys(map(spelling, column.raw.order))
        own.append(_less_missing([word for word in declared if word not in unused], column))
        coding = max(own, key=lambda coding: _covered(tally, coding))
        family = max(families, key=lambda family: _covered(tally, ranks_in(family, tally)))
        numbers = by_ends.get(column.name) or _own_numbers(tally)
        shares = [_covered(tally, each) for each in (coding, numbers, ranks_in(family, tally))]
        if not _is_most(max(shares), tally):
            continue
        if shares[0] == max(shares):
            _apply(column, coding)
        elif shares[1] == max(shares):
            _apply(column, numbers)
            (with_worded_ends if column.name in by_ends else by_family["numbered"]).append(column)
        else:
            by_family[family].append(column)

    for family, members in by_family.items():
        if family in FAMILIES:
            if len({canonical(answer) for column in members for answer in ranks_in(family, tallies[column.name])}) < 2:
                continue  # Remarks that are mostly "None" are no scale.
            for group in _same_scale(family, members, tallies):
                if coding := by_rank(family, {answer for column in group for answer in tallies[column.name]}):
                    for column in group:
                        _apply(column, coding)
    _mark_nominal(by_family["numbered"])
    if with_worded_ends:
        _orient(with_worded_ends, [column for column in columns if column.name not in by_ends])


def _admit_numbers(column: Column, scales: list[Coding]) -> None:
    """A scale of numbers, such as 1, 2, 3, 11 and 12, renumbers the columns that have only those."""
    for scale in scales:
        is_on_it = 2 < len(column.levels) <= len(scale) and all(as_text(level) in scale for level in column.levels)
        if is_on_it and all(map(is_number, scale)) and not column.answers:
            column.answers = answers_of(column)


def _orient(columns: list[Column], others: list[Column]) -> None:
    """Swap the worded ends wherever the answers show that the numbers run the other way."""
    evidence = direction_of(columns, others)
    for column in columns:
        # With a single number between the ends, either way round gives the same correlations but for their sign.
        column.is_assumed = abs(evidence[column.name]) < 2 and sum(map(is_number, column.coding)) > 1
        if evidence[column.name] <= -2:
            _apply(column, with_ends_swapped(column.coding))


def _mark_nominal(columns: list[Column]) -> None:
    """Items share their answers. By itself, "2 - North" is more likely a background question."""
    words = {c.name: {parts[1] for parts in map(numbered, c.coding) if parts} for c in columns}
    uses = Counter(word for own in words.values() for word in own)
    for column in columns:
        column.nominal = not any(uses[word] >= BLOCK or is_known(word) for word in words[column.name])


def _tally(column: Column) -> Counter[str]:
    tally = Counter[str]()
    for place, answer in column.answers.items():
        tally[spelling(answer)] += int(column.tally[place])
    return tally if len(tally) <= MOST_ANSWERS and column.kind != "date" else Counter()


def _covered(tally: Counter[str], answers: Mapping[str, Any]) -> int:
    return sum(cells for answer, cells in tally.items() if answer in answers)


def _is_most(cells: int, tally: Counter[str]) -> bool:
    """Whether so many cells are more than half of those that hold an answer."""
    return 2 * cells > sum(count for answer, count in tally.items() if not means_no_answer(answer, at_an_end=True)) > 0


def _less_missing(order: Iterable[str], column: Column) -> Coding:
    absent = column.codes.words | {spelling(column.text(place)) for place in column.unanswered}
    return _one_upward(answer for answer in order if answer not in absent and not is_missing(answer))


def _own_numbers(answers: Iterable[str]) -> Coding:
    """A coding from the numbers in the answers themselves.

    For "4 - Agree", and the bare numbers between labelled ends. Each number must have one wording.
    """
    parts = {answer: found for answer in answers if not is_number(answer) and (found := numbered(answer))}
    if not parts or len({number for number, _ in parts.values()}) < len(set(parts.values())):
        return {}
    bare = {answer: float(answer.strip("()")) for answer in answers if answer.strip("()").removeprefix("-").isdecimal()}
    return bare | {answer: float(number) for answer, (number, _) in parts.items()}


def _same_scale(family: str, columns: list[Column], tallies: Mapping[str, Counter[str]]) -> list[list[Column]]:
    """An item on which nobody chose some answer stays with its fellows, but five points are not part of seven."""
    by_answers: dict[frozenset[str], list[Column]] = defaultdict(list)
    for column in columns:
        by_answers[frozenset(map(canonical, ranks_in(family, tallies[column.name])))].append(column)
    groups: list[tuple[set[str], list[Column]]] = []
    for answers, members in sorted(by_answers.items(), key=lambda entry: (-len(entry[0]), -len(entry[1]))):
        ranks = [FAMILIES[family][answer] for answer in answers]
        cells = sum(tallies[column.name].total() for column in members)
        for known, group in sorted(groups, key=lambda entry: (len(answers - entry[0]), len(entry[0]))):
            pooled = sum((tallies[column.name] for column in group), Counter[str]())
            skipped = sum(
                pooled[answer]
                for answer, rank in ranks_in(family, pooled).items()
                if min(ranks) < rank < max(ranks) and rank not in ranks
            )
            by_design = len(members) > 1 and cells * skipped / pooled.total() >= 10
            if not by_design and by_rank(family, known | answers):
                known |= answers
                group += members
                break
        else:
            groups.append((set(answers), members))
    return [group for _, group in groups]


def _apply(column: Column, coding: Coding) -> None:
    """Give a column's answers their numbers. An answer that is off the scale stays a stray."""
    column.kind, column.coding = "number", dict(coding)
    column.ambiguous = column.debit = None
    for place, answer in column.answers.items():
        column.numbers[place] = coding.get(spelling(answer), np.nan)
        column.stray[place] = spelling(answer) not in coding
    column.forget_levels()
    if keeps_its_numbers(coding):
        blank_out(column, np.isin(column.numbers, list(column.codes.numbers)) | _worded_codes(column))


def keeps_its_numbers(coding: Coding) -> bool:
    """Whether the numbers stand in the file, as in "4 - Agree" or between worded ends, and are not the reader's."""
    is_renumbered = any(answer.isdecimal() and int(answer) != number for answer, number in coding.items())
    return not is_renumbered and any(numbered(answer) or answer == as_text(number) for answer, number in coding.items())


def _worded_codes(column: Column) -> Array:
    """The words alone, "don't know", also name the answer "9 - Don't know"."""
    coded = np.zeros(len(column.numbers), dtype=bool)
    for place, answer in column.answers.items():
        parts = numbered(spelling(answer))
        coded[place] = parts is not None and parts[1] in map(canonical, column.codes.words)
    return coded


def worded_values(column: Column) -> dict[float, str]:
    """What each of the column's numbers is called."""
    if not column.coding:
        return dict(column.raw.value_labels)
    words = (word for word in column.answers.values() if not is_number(word) and spelling(word) in column.coding)
    return {column.coding[spelling(word)]: word for word in words}
