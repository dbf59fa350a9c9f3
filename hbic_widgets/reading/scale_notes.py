"""What to tell the user about worded answers: how they were coded, and which still need an order."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..common.notes import Note
from ..common.text import listed
from .cells import spelling
from .codes.blocks import BLOCK
from .columns import MOST_ANSWERS, Column
from .scales import Coding, worded_values
from .vocabulary import FAMILIES, is_known, numbered, ranks_in


class Unordered(NamedTuple):
    """Text columns that share a few answers, as items do."""

    names: list[str]
    answers: list[str]


def coding_notes(columns: list[Column], scales: list[Coding]) -> Iterator[Note]:
    """Say which number each worded answer was given, and check the scales that the user gave."""
    groups: dict[Any, list[Column]] = defaultdict(list)
    for column in (column for column in columns if column.coding):
        groups[None if any(map(numbered, column.coding)) else frozenset(column.coding.items())].append(column)
    for coding, group in groups.items():
        words = {n: word for column in group[::-1] for n, word in worded_values(column).items() if not np.isnan(n)}
        key = ", ".join(f"{number:g} = {words[number]!r}" for number in sorted(words))
        names = listed(column.name for column in group)
        wordings = {(n, spelling(word)) for column in group for n, word in worded_values(column).items() if n in words}
        if coding is None and len(wordings) > len(words):
            yield Note(
                "worded-answers", f"Coded the answers of {names} by the numbers in them, as in {words[min(words)]!r}."
            )
        else:
            yield Note("worded-answers", f"Coded the answers of {names} as {key}.")
        if coding and group[0].raw.order and _against_its_words([spelling(words[n]) for n in sorted(words)]):
            yield Note.check(
                "answer-order", f"the order declared for {names} goes against its words. The scale option sets another."
            )
    if assumed := [column.name for column in columns if column.is_assumed]:
        yield Note.check(
            "answer-order",
            f"only the ends of the scale have words in {listed(assumed)}, and the answers do not show which end had "
            "the lowest number. The lowest number was given to the end such as 'Never' or 'Disagree'. If that is "
            "wrong, list all the answers in their order with the scale option.",
        )
    for scale in scales:
        if not any(column.coding and set(column.coding) <= set(scale) for column in columns):
            yield Note.check(
                "unused-scale", f"no column that was read has the answers of the scale {listed(map(repr, scale))}."
            )


def _against_its_words(answers: list[str]) -> bool:
    """Whether a declared order contradicts the words' meaning, as an alphabetical one would."""
    ranks = max((list(ranks_in(family, answers).values()) for family in FAMILIES), key=len)
    return len({before < after for before, after in pairwise(ranks) if not before.overlaps(after)}) > 1


def unordered_blocks(columns: Sequence[Column], chosen: Collection[str] = ()) -> list[Unordered]:
    """A column counts even by itself if it is `chosen`, or if its words are those of a rating."""
    alone = set(chosen)
    blocks: list[tuple[list[str], dict[str, str]]] = []
    for column in columns:
        # In the order known so far, if any, with the answers that are off the scale last.
        places = sorted(column.answers, key=lambda place: (column.stray[place], np.nan_to_num(column.numbers[place])))
        answers = {spelling(column.answers[place]): column.answers[place] for place in places}
        is_worded = column.kind == "text" or column.coding
        if not is_worded or not column.has_problem or not 0 < len(answers) <= MOST_ANSWERS:
            continue
        if len(answers) >= column.count() + column.count(column.stray):  # names, say
            continue
        if 2 * sum(map(is_known, answers)) > max(4, len(answers)):
            alone.add(column.name)
        for names, known in blocks:
            if 2 * len(answers.keys() & known.keys()) >= max(3, min(len(answers), len(known))):
                names.append(column.name)
                known |= answers
                break
        else:
            blocks.append(([column.name], answers))
    blocks.sort(key=lambda block: not any(name in chosen for name in block[0]))
    return [
        Unordered(names, list(known.values()))
        for names, known in blocks
        if len(names) >= BLOCK or any(name in alone for name in names)
    ]


def unordered_note(block: Unordered) -> Note:
    seems = "looks like an item, but was" if len(block.names) == 1 else "look like items, but were"
    return Note.check(
        "unordered-answers",
        f"{listed(block.names)} {seems} left out, since the order of the answers is not known: "
        f"{listed(map(repr, sorted(block.answers)), 12)}. List them with the scale option, from the lowest to "
        "the highest, and give any that means no answer to the missing option.",
    )
