"""Print what each view draws, as JSON. The arguments are "opening" or "moved", and then the modules to block."""

import hashlib
import json
import sys

if __name__ == "__main__":  # pytest imports this file too, to look for doctests.
    sys.modules.update(dict.fromkeys(sys.argv[2:]))

import hbic_widgets as hw
from hbic_widgets.data.mechanisms import MECHANISMS
from hbic_widgets.figures.marks import to_json, to_jsonable
from hbic_widgets.views.bounds import BoundsView
from hbic_widgets.views.playgrounds import PLAYGROUNDS
from hbic_widgets.views.study import StudyView
from hbic_widgets.views.view import last_picture

NEED_REAL_DATA = {"people", "traits", "real missing values", "loadings"}
WHOLLY_RECORDED = {"contest", "published designs"}


def drawn(view):
    panels, sentence = last_picture(view)
    assert set(panels) == set(view.panels), sentence
    text = to_json([to_jsonable(panel) for panel in panels.values()])
    return [str(sentence), hashlib.sha256(text.encode()).hexdigest()]


def with_each_control_moved(view):
    """Every name of a choice, and both ends of a slider."""
    for control in view.controls():
        if control.kind == "button":
            view.press(control.id)
            yield drawn(view)
            continue
        if control.kind == "checkbox":
            values = [not control.value]
        else:
            values = control.options if control.kind in ("buttons", "menu") else [control.options[i] for i in (0, -1)]
        for value in values:
            view.assign({control.id: value})
            yield drawn(view)
        view.assign({control.id: control.value})


def study_pictures():
    study = hw.study("low", m=[0, 1], k=[2, 3, 4], replications=1, n_jobs=1, progress=False)
    yield repr(study)
    view = StudyView(study, replications=1)
    view.press("add")
    yield drawn(view)
    view = StudyView("low", m=1, replications=1)
    yield drawn(view)
    view.assign({"baselines": True, "paper": True})
    view.press("run")
    yield drawn(view)
    view.assign({"design": "cereal"})
    yield drawn(view)
    yield drawn(StudyView("high"))


def mechanism_pictures():
    view = PLAYGROUNDS["failure"]()
    for mechanism in MECHANISMS:
        view.assign({"mechanism": mechanism})
        yield drawn(view)


if __name__ == "__main__":
    views = {name: make for name, make in PLAYGROUNDS.items() if name not in NEED_REAL_DATA | WHOLLY_RECORDED}
    pictures = {"study": list(study_pictures()), "every mechanism": list(mechanism_pictures())}
    for name, make in (views | {"bounds": BoundsView}).items():
        pictures[name] = list(with_each_control_moved(make())) if sys.argv[1] == "moved" else [drawn(make())]
    print(json.dumps(pictures))
