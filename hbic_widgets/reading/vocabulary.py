"""The answers whose order is beyond doubt, and the words that mean no answer."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from . import other_languages
from .cells import spelling


class Rank(NamedTuple):
    """Where an answer lies on its scale. If two answers' ranks overlap, their order is not known."""

    low: float
    high: float

    def mirrored(self) -> "Rank":
        return Rank(-self.high, -self.low)

    def overlaps(self, other: "Rank") -> bool:
        return self.low <= other.high and other.low <= self.high


def _ranked(*steps: tuple[float, float, str]) -> dict[str, Rank]:
    return {word: Rank(low, high) for low, high, words in steps for word in words.split("|")}


def _in_order(*steps: str) -> dict[str, Rank]:
    return _ranked(*((place, place, words) for place, words in enumerate(steps)))


_DEGREES = _ranked(
    (1, 1, "slightly|a little|a bit|mildly"),
    (2, 2, "somewhat|tend to|partly|partially|rather"),
    (2, 3, "moderately"),
    (2, 4, "fairly"),
    (3, 4, "mostly|quite|generally"),
    (4, 4, ""),
    (5, 5, "very|strongly|highly"),
    (6, 6, "extremely|very strongly|completely|totally|entirely|definitely|absolutely|fully"),
)


def _two_sided(positive: str, *negatives: str) -> dict[str, Rank]:
    """Every answer of a scale with two poles, such as agree and disagree, with its rank."""
    words = _ranked(
        (0, 0, "neutral|neither|undecided|neither nor|neutral no opinion"),
        (-6, -5, f"not at all {positive}|not {positive} at all"),
        (-4, -1, f"not so {positive}|not very {positive}|not too {positive}|not that {positive}"),
        (-4, -4, f"not {positive}"),
    )
    for degree, rank in _DEGREES.items():
        for pole, place in [(positive, rank), *((negative, rank.mirrored()) for negative in negatives)]:
            words[f"{degree} {pole}".strip()] = words[f"{pole} {degree}".strip()] = place
    for negative in negatives:
        for one, other in ((positive, negative), (negative, positive)):
            words |= _ranked((0, 0, f"neither {one} nor {other}|neither {one} or {other}"))
    return words


YES_NO, NEUTRAL = "yes/no", Rank(0, 0)
ONE_SIDED = ("not ", "nada ", "poco ", "per n", "peu ")  # The low answers of a scale with one pole begin so.
_POLES = [
    ("agree", "disagree"),
    ("satisfied", "dissatisfied", "unsatisfied"),
    ("likely", "unlikely"),
    ("important", "unimportant"),
    ("accurate", "inaccurate"),
    ("true", "untrue"),
    ("good", "bad"),
    ("easy", "difficult"),
    ("comfortable", "uncomfortable"),
    ("confident", "unconfident"),
    ("helpful", "unhelpful"),
    ("useful", "useless"),
    ("interested", "uninterested"),
    ("concerned", "unconcerned"),
    ("familiar", "unfamiliar"),
]
TWO_SIDED = {poles[0]: _two_sided(*poles) for poles in _POLES}
TWO_SIDED |= {name: _ranked(*steps) for name, steps in other_languages.AGREEMENT.items()}
FAMILIES: dict[str, dict[str, Rank]] = {
    YES_NO: _in_order("no|false|nein|non|nao", "yes|true|ja|oui|si|sim"),
    **TWO_SIDED,
    **{name: _ranked(*steps) for name, steps in other_languages.FREQUENCY.items()},
    **{name: _in_order(*steps) for name, steps in other_languages.AMOUNT.items()},
    "frequency": _ranked(
        (0, 0, "never|none of the time"),
        (1, 1, "almost never|very rarely|hardly ever|very seldom"),
        (2, 2, "rarely|seldom|infrequently|a little of the time"),
        (3, 3, "sometimes|occasionally|once in a while|some of the time"),
        (4, 4, "about half the time|half the time|about half of the time"),
        (5, 5, "fairly often|quite often"),
        (5, 6, "often|frequently"),
        (6, 7, "usually|most of the time"),
        (7, 7, "very often|very frequently"),
        (8, 8, "almost always|nearly always|almost every time"),
        (9, 9, "always|all the time|all of the time|every time"),
    ),
    "days": _in_order("not at all", "several days", "more than half the days", "nearly every day"),
    "calendar": _in_order("never", "yearly|annually", "monthly", "weekly", "daily"),
    "amount": _in_order(
        "not at all|none at all",
        "very little",
        "a little|a little bit|slightly",
        "somewhat|moderately|a moderate amount",
        "quite a bit|quite a lot",
        "a lot|very|very much",
        "extremely|a great deal",
    ),
    "severity": _in_order("none", "very mild", "mild", "moderate", "severe", "very severe|extreme"),
    "certainty": _in_order(
        "definitely not|definitely no",
        "probably not|probably no",
        "might or might not",
        "probably yes",
        "definitely yes",
    ),
    "quality": _in_order(
        "terrible", "very poor|very bad", "poor|bad", "fair|average|acceptable", "good", "very good", "excellent"
    ),
}
_KNOWN = {word.replace(" ", ""): word for family in FAMILIES.values() for word in family}

_WORDS = r"(?P<words>[^\W\d].*?)"
_NUMBER = r"(?P<number>[-+]?\d{1,2})"
_NUMBERED = [
    re.compile(rf"[(\[]?{_NUMBER} ?[-–—=:.)\]] ?{_WORDS}"),
    re.compile(rf"{_NUMBER} ?\({_WORDS}\)"),
    re.compile(rf"{_WORDS} ?\({_NUMBER}\)"),
]
# These forms also fit "5 years" and "Room - 4", so their words must be known.
_LOOSELY_NUMBERED = [re.compile(rf"{_NUMBER},? ?{_WORDS}"), re.compile(rf"{_WORDS}(?: [-–—=]|:)? {_NUMBER}")]

_NOT_AN_ANSWER = re.compile(
    r"\b(do ?n[o']?t know|does ?n[o']?t (know|apply)|dk|refus(ed|al)|(refuse|declined?) to|unable to"
    r"|no (answer|response|reply)|missing"
    r"|not (applicable|relevant|asked|answered|stated|ascertained)|inapplicable|iap|n/a|skip(ped)?|unknown|prefer not"
    rf"|rather not|can(no|')?t (say|choose)|{other_languages.NO_ANSWER})\b|^n\.? ?a\.?$"
)
# What survey tools write for a missing value: REDCap's codes, and Wenjuanxing's for a blank and for a skipped question.
_TOOLS_CODES = frozenset(
    {"ni", "inv", "unk", "nask", "asku", "nav", "msk", "navu", "np", "qs", "qi", "trc", "unc", "der", "oth"}
    | {"(空)", "(跳过)", "（空）", "（跳过）", "?", "-", "--", "–", "—"}
)
_STEMS = ("appl", "relevan", "know", "sure", "miss", "skip")
LONGEST_ANSWER = 80  # characters
FEWEST_USES = 3  # of a text, before it is taken to come from a list
_DENIAL = re.compile(rf"\b(not at all|at all|never|{other_languages.DENIAL})\b|^(not|none)\b")
_PERHAPS_A_MIDPOINT = re.compile(r"\b(not sure|unsure|no opinion)\b|^(refuse|declined?)$")


def _without_accents(answer: str) -> str:
    if answer.isascii():
        return answer
    return "".join(letter for letter in unicodedata.normalize("NFD", answer) if not "\u0300" <= letter <= "\u036f")


@lru_cache(maxsize=4096)
def canonical(answer: str) -> str:
    """A spelling without the accents and punctuation that do not change its meaning, spaced as in the vocabulary."""
    words = re.sub(r"[-–,;/.!]", " ", _without_accents(answer)).split()
    return _KNOWN.get("".join(words), " ".join(words))


def ranks_in(family: str, answers: Iterable[str]) -> dict[str, Rank]:
    return {answer: FAMILIES[family][canonical(answer)] for answer in answers if canonical(answer) in FAMILIES[family]}


def by_rank(family: str, answers: set[str]) -> dict[str, float]:
    """Number the answers by their order in the family. Empty if two of them could stand in either order."""
    ranks = ranks_in(family, answers)
    by_word = {canonical(answer): rank for answer, rank in ranks.items()}
    if any(one.overlaps(other) for one, other in combinations(by_word.values(), 2)):
        return {}
    steps = set(by_word.values())
    is_one_sided = any(word.startswith(ONE_SIDED) for word in by_word)
    above, below = [rank for rank in steps if rank.low > 0], [rank for rank in steps if rank.low < 0]
    if family in TWO_SIDED and is_one_sided and NEUTRAL in steps and len(above) > len(below) and min(above).low < 4:
        return {}  # "Slightly satisfied" may stand on either side of "Neutral".
    fewer, more = sorted([above, below], key=len)
    is_symmetric = all(any(map(rank.mirrored().overlaps, more)) for rank in fewer)
    if family in TWO_SIDED and min(steps).low <= 0 and not is_one_sided and is_symmetric:
        # A step that nobody chose still stands opposite its twin.
        steps |= {twin for twin in map(Rank.mirrored, steps) if not any(map(twin.overlaps, by_word.values()))}
    order = sorted(steps)
    return {answer: rank.low if family == YES_NO else order.index(rank) + 1.0 for answer, rank in ranks.items()}


def numbered(answer: str) -> tuple[int, str] | None:
    """The parts of a spelling such as "4 - agree"."""
    for pattern in (*_NUMBERED, *_LOOSELY_NUMBERED):
        if (parts := pattern.fullmatch(answer)) and (pattern in _NUMBERED or is_known(parts["words"])):
            return int(parts["number"]), canonical(parts["words"])
    return None


def denies(answer: str) -> bool:
    """Whether an answer that is in no family plainly is a lowest one, as "not at all like me" is."""
    return bool(_DENIAL.search(canonical(answer)))


def is_known(answer: str) -> bool:
    return canonical(answer).replace(" ", "") in _KNOWN


def is_answer(cell: str) -> bool:
    answer = spelling(cell[: 2 * LONGEST_ANSWER])
    return is_known(answer) or numbered(answer) is not None


def means_no_answer(label: str, *, at_an_end: bool) -> bool:
    if len(label) > LONGEST_ANSWER:
        return False
    answer = _without_accents(spelling(label))
    is_said = answer in _TOOLS_CODES or (_NOT_AN_ANSWER.search(answer) and "at all" not in answer)
    return bool(is_said or (at_an_end and _PERHAPS_A_MIDPOINT.search(answer)))


def no_answers(labels: Collection[str], at_an_end: Collection[str] = ()) -> set[str]:
    """Those of one column's labels that mean no answer. Beside "Applies fully", "Does not apply" is an answer."""
    found = {label for label in labels if means_no_answer(label, at_an_end=label in at_an_end)}
    others = " ".join(label.lower() for label in labels if label not in found and len(label) <= LONGEST_ANSWER)
    found -= {"-", "--"} if "+" in labels else set()
    return {label for label in found if not any(stem in label.lower() and stem in others for stem in _STEMS)}


def is_quotable(text: str, uses: int) -> bool:
    """Whether a message may show a cell. An answer that people chose from a list may, but what they typed may not."""
    is_private = len(text) > LONGEST_ANSWER or re.search(r"@|(\d\W*){5}", text)
    is_standard = is_known(text) or spelling(text) in _TOOLS_CODES or _NOT_AN_ANSWER.fullmatch(spelling(text[:99]))
    return not is_private and bool(uses >= FEWEST_USES or is_standard)
