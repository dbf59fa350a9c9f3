"""Each position that lesson 3 asks for is on its control, and gives what the lesson says."""

import numpy as np

from hbic_widgets import course
from tests.course.helpers import move


def test_lesson_3_the_arts_loadings_recover():
    widget = course.playground("climb", "school")
    cells = (move(widget, iteration=step)._state.panels["loadings"].mark("values").words for step in (1, 200))
    first, last = (np.reshape([float(words.lstrip("−")) for words in each], (3, 10)) for each in cells)
    assert first.argmax(axis=0).tolist() == last.argmax(axis=0).tolist()  # Each factor keeps its row.
    first, last = first.max(axis=0), last.max(axis=0)
    assert (last > first)[6:].all() and (last - first)[6:].mean() > 3 * (last - first)[:6].mean()


def test_released_lesson_3_ecme_leads_and_the_shrunken_loadings_recover():
    widget = course.playground("climb")
    shortfalls = [float(move(widget, algorithm=name, iteration=200).sentence.split()[5]) for name in ("ECME", "ECM")]
    assert shortfalls[0] < 0.01 < shortfalls[1]

    def strongest(step):
        cells = move(widget, algorithm="ECME", iteration=step)._state.panels["loadings"]
        printed = [float(words.lstrip("−")) for words in cells.mark("values").words]
        return np.reshape(printed, (3, 10)).max(axis=0)[:5]

    assert (strongest(200) > strongest(1) + 0.05).all()
