"""A scene's words as HTML, for the projected slide and for the presenter's window."""

from ..common.markup import escape_html
from ..figures.printing.formula import formula_svg
from ..figures.style import coloured
from .scenes import Scene, Talk


def heading_html(scene: Scene, stage: int) -> str:
    """A scene's title and words at one stage.

    Every stage's text is there, so that the layout holds still. Beside a figure only the latest shows, and its
    formula has a line of its own.
    """
    latest, parts = _latest_with_words(scene, stage), []
    for place, each in enumerate(scene.stages):
        is_shown = place == latest or (place < latest and not scene.panels)
        classes = "hbic-reveal" if is_shown else "hbic-reveal hbic-unrevealed"
        formula = "" if scene.panels else _formula_html(each.formula)
        parts.append(f'<div class="{classes}">{_text_html(scene, each.text)}{formula}</div>')
    layout = "title" if scene.is_title_slide else "captioned" if scene.has_captions else "plain"
    html = f'<h1 data-layout="{layout}">{_words_html(scene, scene.title)}</h1>'
    html += f'<div class="hbic-reveals">{"".join(parts)}</div>'
    if scene.panels:
        html += _formula_html(scene.stages[latest].formula) + _shown_panels_html(scene, stage)
    if scene.citation:
        html += f'<p class="hbic-citation">{escape_html(scene.citation)}</p>'
    return html


def speakers_notes_html(scene: Scene) -> str:
    """A blank line begins a paragraph. Other line breaks only keep the file's lines short."""
    paragraphs = (scene.notes or "This scene has no notes.").split("\n\n")
    return "".join(f"<p>{escape_html(' '.join(part.split()))}</p>" for part in paragraphs)


def dots_html(scene: Scene, stage: int) -> str:
    dots = "●" * (stage + 1) + "○" * (len(scene.stages) - stage - 1)
    return f'<span role="img" aria-label="Stage {stage + 1} of {len(dots)}">{dots}</span>'


def presenters_cue(talk: Talk, index: int, stage: int, *, notes: bool = True) -> dict[str, str]:
    """What the presenter's window shows at a stage of the scene with that index: a Cue, as in presenter.js."""
    scene = talk.scenes[index]
    if stage + 1 < len(scene.stages):
        coming = _stage_html(scene, stage + 1)
    elif index + 1 < len(talk.scenes):
        coming = _stage_html(talk.scenes[index + 1], 0)
    else:
        coming = "<p>This is the end of the talk.</p>"
    return {
        "place": f"Scene {index + 1} of {len(talk.scenes)}, stage {stage + 1} of {len(scene.stages)}",
        "now": _stage_html(scene, stage),
        "next": coming,
        "notes": speakers_notes_html(scene) if notes else "<p>This site was built without the notes.</p>",
    }


def _latest_with_words(scene: Scene, stage: int) -> int:
    """A stage that only moves the figure keeps the words of the one before."""
    return max((place for place, each in enumerate(scene.stages[: stage + 1]) if each.text or each.formula), default=0)


def _stage_html(scene: Scene, stage: int) -> str:
    words = scene.stages[_latest_with_words(scene, stage)]
    return f"<h2>{escape_html(scene.title)}</h2>{_text_html(scene, words.text)}{_formula_html(words.formula)}"


def _words_html(scene: Scene, words: str) -> str:
    return "".join(
        f'<span class="hbic-inked hbic-role-{role}">{escape_html(part)}</span>' if role else escape_html(part)
        for part, role in coloured(words, scene.colours)
    )


def _text_html(scene: Scene, text: str) -> str:
    return f"<p>{_words_html(scene, text.strip())}</p>" if text else ""


def _formula_html(formula: str) -> str:
    return f'<div class="hbic-formula">{formula_svg(formula)}</div>' if formula else ""


def _shown_panels_html(scene: Scene, stage: int) -> str:
    """A style that hides the panels which the stage does not show, and on a phone puts its first one first.

    The hidden ones are still drawn, so every stage can share one view, and one recording on the site.
    """
    shown = scene.stages[stage].show
    if not shown:
        return ""
    names = ",".join(shown)
    # A notebook may hold two lectures, so the rules reach only into one that holds this very element.
    panel = f'.hbic-lecture:has([data-shown="{names}"]) .hbic-panel'
    rules = "".join(f'{panel}[data-panel="{name}"]{{display:none}}' for name in scene.panels if name not in shown)
    rules += f'@media (max-width:700px){{{panel}[data-panel="{shown[0]}"]{{order:-1}}}}'
    return f'<style data-shown="{names}">{rules}</style>'
