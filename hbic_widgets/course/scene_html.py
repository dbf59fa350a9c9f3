"""A scene's words as HTML."""

from ..common.markup import escape_html
from ..figures.printing.formula import formula_svg
from .scenes import Scene


def heading_html(scene: Scene, stage: int) -> str:
    """A scene's title and words at one stage.

    Every stage is there, so that the layout holds still. Over a figure only the latest shows.
    """
    parts = []
    latest = max(
        (place for place, each in enumerate(scene.stages[: stage + 1]) if each.text or each.formula), default=0
    )
    for place, each in enumerate(scene.stages):
        is_shown = place == latest or (place < latest and not scene.panels)
        classes = "hbic-reveal" if is_shown else "hbic-reveal hbic-unrevealed"
        text = f"<p>{escape_html(each.text.strip())}</p>" if each.text else ""
        formula = formula_svg(each.formula) if each.formula else ""
        parts.append(f'<div class="{classes}">{text}{formula}</div>')
    return f'<h1>{escape_html(scene.title)}</h1><div class="hbic-reveals">{"".join(parts)}</div>'


def speakers_notes_html(scene: Scene) -> str:
    return "".join(f"<p>{escape_html(part)}</p>" for part in (scene.notes or "No notes.").split("\n\n"))


def dots_html(scene: Scene, stage: int) -> str:
    dots = "●" * (stage + 1) + "○" * (len(scene.stages) - stage - 1)
    return f'<span role="img" aria-label="Stage {stage + 1} of {len(dots)}">{dots}</span>'
