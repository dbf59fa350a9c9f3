"""Each position that lesson 3 asks for is on its control, and gives what the lesson says."""

from hbic_widgets import course
from tests.course.helpers import move


def growth(widget):
    """How much each variable's main loading has grown since the first iteration, by its name."""
    panel = widget._state.panels["loadings"]
    names, change = (words.split()[0] for words in panel.plots[0].y.ticks.values()), panel.mark("change")
    return dict(zip(names, change.x1 - change.x0, strict=True))


def shortfall(widget):
    return float(widget.sentence.split()[-4])


def test_released_lesson_3_ecme_leads_and_the_shrunken_loadings_recover():
    widget = course.playground("climb")
    shortfalls = [shortfall(move(widget, algorithm=name, iteration=200)) for name in ("ECME", "ECM")]
    assert shortfalls[0] < 0.01 < shortfalls[1]
    grown = growth(move(widget, algorithm="ECME"))
    assert all(grown[f"x{i}"] > 0.05 for i in range(1, 6))
