"""Questions on worded answers whose order is not known. An order is proposed, but only the user can confirm it."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from itertools import pairwise

import numpy as np

from ..common.text import listed
from .cells import spelling
from .codes.blocks import BLOCK, HIGHEST
from .columns import Column
from .findings import Findings
from .items import RUN, family_of
from .options import Options
from .vocabulary import FAMILIES, NEUTRAL, denies, is_known, is_quotable, ranks_in

ORDER = "unordered-answers"  # the kind of question whose first answer is a scale, which a form lets the user rearrange
MOST_ASKED = 3  # sets of columns at once
MOST_ROWS, MOST_COLUMNS = 2000, 30  # from which an order is proposed


def ask_for_orders(items: list[Column], texts: list[Column], repeated: Collection[str], findings: Findings) -> set[str]:
    """Ask about the `items` that hold `repeated` words, and any `texts` that look like items. Returns their names."""
    groups = _blocks([*items, *texts])
    blocks = [block for block in groups if _looks_like_items(block, items, findings.names)]
    alone = [block[0] for block in groups if len(block) == 1 and block not in blocks]
    asked = _ask_about_own_answers(alone, findings)
    blocks += [[column] for column in items if column.kind == "number" and not any(column in block for block in blocks)]
    of_numbers = [block for block in blocks if all(column.kind == "number" for column in block)]
    for block in [block for block in blocks if block not in of_numbers][:MOST_ASKED]:
        names, order = [column.name for column in block], _proposed_order(block)
        findings.ask(
            ORDER,
            f"In which order do the answers of {findings.where(names)} run? The order below, from the lowest to the "
            "highest, is only a guess from the data, so correct it if it is wrong.",
            {"Use this order": Options(scale=[order]), "Leave them out": Options(exclude=findings.patterns(names))},
            names,
        )
    if holders := [column for block in of_numbers for column in block]:
        strays = (column.text(place) for column in holders for place in np.flatnonzero(column.stray)[:100])
        words = list({spelling(word): word for word in strays if spelling(word) in repeated}.values())[:6]
        names = [column.name for column in holders]
        answers = {"No, it means missing": Options(missing={",".join(findings.patterns(names)): words})}
        if 1 < len(_uses(of_numbers[0])) <= HIGHEST + 1:
            answers = {"Yes, in this order": Options(scale=[_proposed_order(of_numbers[0])]), **answers}
        else:
            answers["Yes, so leave those columns out"] = Options(exclude=findings.patterns(names))
        question = f"Is {listed(map(repr, words), 6, 'or')} an answer?"
        findings.ask(ORDER, f"{question} It is not on the scale of {findings.where(names)}.", answers, names)
    return asked | {column.name for block in blocks for column in block}


def _ask_about_own_answers(columns: list[Column], findings: Findings) -> set[str]:
    """Ask about text columns that are named alike and have equally many answers. Returns their names.

    In some inventories, each item has answers of its own.
    """
    kinds = {column.name: (family_of(column.name), len(_uses([column]))) for column in columns}
    alike = Counter(kind for kind in kinds.values() if kind[0] is not None and kind[1] > 2)
    if names := [name for name, kind in kinds.items() if alike[kind] >= RUN]:
        or_order = "" if findings.interface == "form" else ", or give each column's order with the scale option"
        words = (
            f"Should {findings.where(names)} be analysed? They hold words that differ from column to column, and "
            f"whose order is not known. To analyse them, save the file with numbers in place of the words{or_order}."
        )
        findings.ask("own-answers", words, {"No, leave them out": Options(exclude=findings.patterns(names))})
    return set(names)


def ask_about_declared_orders(items: list[Column], findings: Findings) -> None:
    """Ask if the order that a file declares contradicts the words' meaning, as an alphabetical one would."""
    by_order: dict[tuple[str, ...], list[str]] = {}
    for column in items:
        if column.coding and list(column.coding) == [w for w in map(spelling, column.raw.order) if w in column.coding]:
            by_order.setdefault(tuple(column.coding), []).append(column.name)
    for order, names in by_order.items():
        ranks = max((ranks_in(family, order) for family in FAMILIES), key=len)
        directions = {before < after for before, after in pairwise(ranks.values()) if not before.overlaps(after)}
        if len(directions) > 1 and not findings.options.as_is and not findings.options.scale:
            by_meaning = [*sorted(ranks, key=ranks.__getitem__), *(word for word in order if word not in ranks)]
            findings.ask(
                ORDER,
                f"In which order do the answers of {findings.where(names)} run? "
                "The declared order goes against their meaning.",
                {"By their meaning": Options(scale=[by_meaning]), "As declared": Options(scale=[list(order)])},
                names,
            )


def _uses(block: list[Column]) -> dict[str, str]:
    """Each answer that a message may show, by its spelling."""
    uses, words = Counter[str](), {}
    for column in block:
        for place, answer in column.answers.items():
            uses[spelling(answer)] += int(column.tally[place])
            words[spelling(answer)] = answer
    shown = [key for key, word in words.items() if is_quotable(word, uses[key]) or re.fullmatch(r"\d\d?", word)]
    return {key: words[key] for key in shown if uses[key]}


def _blocks(columns: list[Column]) -> list[list[Column]]:
    """The columns that have a few answers, grouped by the answers that they share."""
    blocks: list[tuple[set[str], list[Column]]] = []
    for column in columns:
        answers = set(_uses([column]))
        chosen = sum(column.tally[place] for place, word in column.answers.items() if spelling(word) in answers)
        if 1 < len(answers) <= HIGHEST + 1 and chosen > 0.8 * (column.count() + column.count(column.stray)):
            home = next((b for b in blocks if 2 * len(answers & b[0]) >= max(3, min(len(answers), len(b[0])))), None)
            if home is None:
                blocks.append(home := (set(), []))
            home[0].update(answers)
            home[1].append(column)
    return [block for _, block in blocks]


def _looks_like_items(block: list[Column], items: list[Column], names: list[str]) -> bool:
    """One column is enough if it is an item already, or has a rating's words. Two are, if named like several others."""
    answers = _uses(block)
    is_rating = 2 * sum(map(is_known, answers)) > max(4, len(answers))
    family = family_of(block[0].name) if len(block) > 1 and len(answers) > 3 else None
    is_pair = family is not None and sum(family_of(name) == family for name in names) >= len(block) + RUN
    return len(block) >= BLOCK or is_pair or is_rating or any(column in items for column in block)


def _proposed_order(block: list[Column]) -> list[str]:
    """People who give a high answer to one item tend to give a high or a low one to the next, and seldom a middle one.

    So the answers' places on the first axis of a correspondence analysis follow their order.
    """
    words = _uses(block)
    keys, rows = list(words), slice(None, None, 1 + block[0].length // MOST_ROWS)
    given = []
    for column in block[:MOST_COLUMNS]:
        key_of = np.full(len(column.numbers), -1)
        for place, answer in column.answers.items():
            key_of[place] = keys.index(spelling(answer)) if spelling(answer) in words else -1
        given.append(key_of.take(column.raw.cells.which[rows])[:, None] == np.arange(len(keys)))
    chosen = np.hstack(given).astype(float)
    sizes = np.sqrt(chosen.sum(axis=0)).clip(1)
    axes = np.linalg.svd((chosen - chosen.mean(axis=0)) / sizes, full_matrices=False)[2]
    # Each item may run either way along the axis, so they are turned alike before they are added.
    by_item = (axes[0] / sizes).reshape(len(given), -1)
    places = dict(zip(keys, np.linalg.svd(by_item, full_matrices=False)[2][0].tolist(), strict=True))
    order = sorted(keys, key=places.__getitem__)
    numbers = {key: (int(key),) for key in order if key.isdecimal()}
    numbers |= {key: (key.count("+") - key.count("-"),) for key in order if not key.strip("+-")}
    candidates: list[Mapping[str, tuple[float, ...]]] = [numbers, *(ranks_in(family, order) for family in FAMILIES)]
    ranks = {key: rank for key, rank in max(candidates, key=len).items() if rank != NEUTRAL}  # It may stand anywhere.
    known = [ranks[key] for key in order if key in ranks]
    is_backwards = (
        known[0] > known[-1] if len(known) > 1 else denies(order[-1]) or (not denies(order[0]) and order[0] > order[-1])
    )
    order = order[::-1] if is_backwards else order
    in_rank = iter(sorted((key for key in order if key in ranks), key=ranks.__getitem__))  # What is known stands.
    return [words[next(in_rank) if key in ranks else key] for key in order]
