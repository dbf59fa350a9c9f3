"""The result sentence, in every kind of case."""

from types import SimpleNamespace

import pytest

from hbic_widgets.core.choosing.wording import choices_in_words

CLEAR, CLOSE = 5.0, 0.4


def said(true_k, **choices):
    """Each choice is a k, or a k with its close second."""
    selection = SimpleNamespace(fits=dict.fromkeys(range(7)), best={}, runner_up={}, margin={})
    for name, choice in choices.items():
        is_close = isinstance(choice, tuple)
        selection.best[name], selection.runner_up[name] = choice if is_close else (choice, choice + 1)
        selection.margin[name] = CLOSE if is_close else CLEAR
    return choices_in_words(selection, list(choices), true_k)


@pytest.mark.parametrize(
    ("true_k", "choices", "words"),
    [
        (3, {"HBIC": (3, 2), "BIC": 2}, "HBIC finds all 3, narrowly. BIC finds only 2."),
        (3, {"HBIC": 3, "BIC": 3}, "HBIC and BIC find all 3."),
        (3, {"HBIC": 3, "BIC": (3, 2)}, "HBIC and BIC find all 3, but it is a close call for BIC."),
        (3, {"HBIC": (2, 3), "BIC": 2}, "HBIC and BIC both find only 2, but 3 is a close second for HBIC."),
        (
            3,
            {"HBIC": (4, 3), "BIC": 3},
            "HBIC chooses 4, which is 1 too many, but 3 is a close second. BIC finds all 3.",
        ),
        (2, {"HBIC": 2, "BIC": 0}, "HBIC finds both. BIC finds none."),
        (1, {"BIC": 1}, "BIC finds it."),
        (0, {"HBIC": 2, "BIC": 0}, "HBIC chooses 2, which is 2 too many. BIC finds none."),
        (None, {"HBIC": 1, "BIC": 0}, "HBIC chooses 1 factor. BIC chooses none."),
        (None, {"HBIC": 0, "BIC": 0}, "HBIC and BIC both choose no factors."),
        (None, {"HBIC": (3, 4), "BIC": (3, 2)}, "HBIC and BIC both choose 3 factors, narrowly."),
        (None, {"HBIC": 3, "BIC": 3, "AIC": 5, "CAIC": 3}, "HBIC, BIC and CAIC choose 3 factors. AIC chooses 5."),
        (3, {}, "No criterion is ticked."),
    ],
)
def test_the_sentence(true_k, choices, words):
    assert said(true_k, **choices) == words


def test_one_k_is_no_choice():
    words = choices_in_words(SimpleNamespace(fits={3: None}), ["HBIC"], 3)
    assert words == "Only k = 3 was fitted, so there was nothing to choose."
