"""What each of the bfi survey's items is about, in brief. The data carry only their codes."""

from dataclasses import replace

from ..core.fitting.rotation import Rotation

_BY_TRAIT = {
    "A": ("indifferent to others", "asks after others", "can comfort people", "loves children", "puts people at ease"),
    "C": ("exacting at work", "perfectionist", "follows a plan", "does things by halves", "wastes time"),
    "E": ("talks little", "slow to approach people", "captivates people", "makes friends easily", "takes charge"),
    "N": ("quick to anger", "easily irritated", "has mood swings", "often feels low", "panics easily"),
    "O": ("full of ideas", "avoids hard reading", "raises the conversation", "reflects on things", "does not dig deep"),
}
TOPICS = {f"{trait}{i}": topic for trait, topics in _BY_TRAIT.items() for i, topic in enumerate(topics, start=1)}


def with_topics(rotation: Rotation) -> Rotation:
    """Label bfi's items with their topics. Any other survey's loadings are returned as they are."""
    return replace(rotation, labels=TOPICS) if rotation.columns == tuple(TOPICS) and not rotation.labels else rotation
