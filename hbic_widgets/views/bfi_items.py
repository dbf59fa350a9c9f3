"""What each of the bfi survey's items is about, and what its factors mean. The data carry only the items' codes."""

from collections import Counter
from dataclasses import replace

from ..common.arrays import Array
from ..common.text import listed
from ..core.fitting.rotation import Rotation
from ..figures.panels.demos.survey import REVERSED_ROLE, Item, items_panel, leaders_panel, leading_items
from .sentence import Sentence
from .view import Picture

TRAITS = ("Agreeableness", "Conscientiousness", "Extraversion", "Neuroticism", "Openness")
WORDING, UNCLEAR = "wording", "unclear"  # the meanings of a factor that is not a trait
_TOPICS = {
    "A1": ("indifferent to others", "uncaring"),
    "A2": ("asks after others", "caring"),
    "A3": ("can comfort people", "comforts"),
    "A4": ("loves children", "children"),
    "A5": ("puts people at ease", "warm"),
    "C1": ("exacting at work", "exacting"),
    "C2": ("perfectionist", "perfects"),
    "C3": ("follows a plan", "plans"),
    "C4": ("leaves jobs half done", "careless"),
    "C5": ("wastes time", "idle"),
    "E1": ("talks little", "quiet"),
    "E2": ("shy with people", "shy"),
    "E3": ("captivates people", "charms"),
    "E4": ("makes friends easily", "friendly"),
    "E5": ("takes charge", "leads"),
    "N1": ("quick to anger", "angry"),
    "N2": ("easily irritated", "irritable"),
    "N3": ("has mood swings", "moody"),
    "N4": ("often feels low", "sad"),
    "N5": ("panics easily", "panics"),
    "O1": ("full of ideas", "ideas"),
    "O2": ("avoids hard reading", "no books"),
    "O3": ("deepens a discussion", "debates"),
    "O4": ("reflects on things", "reflects"),
    "O5": ("does not dig deep", "shallow"),
}
_REVERSED = ("A1", "C4", "C5", "E1", "E2", "O2", "O5")  # as in psych's bfi.keys
ITEMS = [Item(TRAITS[place // 5], *_TOPICS[code], code in _REVERSED) for place, code in enumerate(_TOPICS)]


def is_bfi(rotation: Rotation) -> bool:
    """Whether the variables are bfi's 25 items, with no labels of the user's own."""
    return rotation.columns == tuple(_TOPICS) and not rotation.labels


def items_picture(rotation: Rotation) -> Picture:
    """All of bfi's loadings, beside what each item says."""
    meanings = [_meaning(loadings) for loadings in rotation.loadings.T]
    panel = items_panel(_with_topics(rotation), ITEMS, meanings.index(WORDING) if WORDING in meanings else None)
    return Picture({"loadings": panel}, _sentence(rotation, meanings))


def leaders_picture(rotation: Rotation) -> Picture:
    """Only each factor's leading items."""
    meanings = [_meaning(loadings) for loadings in rotation.loadings.T]
    return Picture({"loadings": leaders_panel(_with_topics(rotation), ITEMS, meanings)}, _sentence(rotation, meanings))


def _with_topics(rotation: Rotation) -> Rotation:
    return replace(rotation, labels={code: topic for code, (topic, _) in _TOPICS.items()})


def _meaning(loadings: Array) -> str:
    """The trait of most of a factor's leading items, unless all that they share is reversed wording."""
    places = leading_items(loadings)
    traits = Counter(ITEMS[place].trait for place in places)
    if len(traits) > 1 and len(places) > 2 and all(ITEMS[place].is_reversed for place in places):
        return WORDING
    return next((trait for trait, items in traits.items() if items > 1), UNCLEAR)


def _sentence(rotation: Rotation, meanings: list[str]) -> Sentence:
    """How the factors compare with the five traits."""
    factors = {
        meaning: [name for name, each in zip(rotation.factors, meanings, strict=True) if each == meaning]
        for meaning in (*TRAITS, WORDING)
    }
    if absent := [trait for trait in TRAITS if not factors[trait]]:
        finding = f"{listed(absent)} {'have' if len(absent) > 1 else 'has'} no separate factor"
    elif split := [trait for trait in TRAITS if len(factors[trait]) > 1]:
        finding = f"{listed(split)} {'are' if len(split) > 1 else 'is'} split between factors"
    else:
        finding = "each of the five traits has a factor of its own"
    words = f"With k = {len(meanings)}, {finding}."
    if factors[WORDING]:
        words += f" {factors[WORDING][0]} gathers reversed items."
    remark = f"The factors explain {rotation.communalities.mean():.0%} of the variance of the answers."
    return Sentence.coloured(words, remark, {"reversed items": REVERSED_ROLE})
