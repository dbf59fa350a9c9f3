"""What each role looks like. A criterion has one colour and one marker everywhere; the hues are Okabe and Ito's."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from .marks import Entry
from .names import shortened


class Style(NamedTuple):
    colour: str  # of marks on white
    text: str  # of words on white, dark enough to read
    on_dark: str  # of both, in a dark theme
    symbol: str = "●"  # the marker


_CRITERIA = {
    "HBIC": Style("#0072b2", "#0072b2", "#56b4f5"),
    "BIC": Style("#d55e00", "#b85000", "#ff9147", "■"),
    "AIC": Style("#009e73", "#007a59", "#2fcf9f", "▲"),
    "CAIC": Style("#cc79a7", "#a5477a", "#e79bc5", "◆"),
    "HQ": Style("#e69f00", "#8f6300", "#f0d04a", "▼"),
    "SABIC": Style("#56b4e9", "#1b6f8a", "#a5e3ee", "✚"),
    "sBIC": Style("#6a51a3", "#6a51a3", "#b9a3f0", "✦"),
    "listwise BIC": Style("#6e6e6e", "#666666", "#b0b0b0", "◀"),
    "mean-imputed BIC": Style("#8c7a5b", "#756446", "#c9b48e", "▶"),
    "Kaiser": Style("#3d3d3d", "#3d3d3d", "#dddddd", "⬟"),
    "parallel analysis": Style("#a50f15", "#a50f15", "#ff9c94", "✶"),
}
_OWN = {
    "own-1": Style("#000000", "#000000", "#ffffff", "✖"),
    "own-2": Style("#882255", "#882255", "#ff8099", "★"),
    "own-3": Style("#332288", "#332288", "#b3a6ff", "⬢"),
}
STYLES = {
    **{name.replace(" ", "-"): style for name, style in _CRITERIA.items()},
    **_OWN,
    "ink": Style("#1f2328", "#1f2328", "#eef0f2"),
    "muted": Style("#57606a", "#57606a", "#b4bcc6"),
    "strong": Style("#8b96a3", "#57606a", "#76818e"),
    "soft": Style("#c4cad1", "#57606a", "#464d56"),
    "wash": Style("#eceef1", "#57606a", "#272b30"),
    "gap": Style("#b9dcf2", "#0072b2", "#1d4460"),
    "positive": Style("#6a51a3", "#6a51a3", "#a48be0"),
    "negative": Style("#4d9221", "#3a7318", "#7fbc41"),
    "chance": Style("#882255", "#882255", "#ff8099"),
    "listwise": Style("#cc3377", "#b02a66", "#ff80b0"),
    "imputed": Style("#e08214", "#a35a00", "#e08a2a"),
    "informed": Style("#009e73", "#007a59", "#2fcf9f"),
}


def roles_for(names: Iterable[str]) -> dict[str, str]:
    """Pass every criterion, shown or not, so that a user's keeps its style when another is hidden."""
    names, spare = list(names), list(_OWN)
    own = [name for name in names if name not in _CRITERIA]
    return {name: spare[own.index(name) % len(spare)] if name in own else name.replace(" ", "-") for name in names}


def short_criterion(name: str) -> str:
    return shortened(name, 10)


def marked(role: str, name: str, reading: str = "") -> Entry:
    """A key's entry for a criterion, with its marker, such as "● HBIC 20.2"."""
    return Entry(f"{STYLES[role].symbol} {short_criterion(name)} {reading}".rstrip(), role)


def coloured(words: str, terms: Mapping[str, str] | None = None) -> list[tuple[str, str | None]]:
    """Cut words into parts, each with its role. `terms` gives the role of a phrase; BIC and HBIC always have theirs."""
    roles = {"HBIC": "HBIC", "BIC": "BIC", **(terms or {})}
    phrases = "|".join(re.escape(phrase) for phrase in sorted(roles, key=len, reverse=True))
    parts = re.split(rf"(?<!\w)({phrases})(?!\w)", words)
    return [(part, roles[part] if place % 2 else None) for place, part in enumerate(parts) if part]
