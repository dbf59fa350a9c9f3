"""The result sentence, in every kind of case."""

from types import SimpleNamespace

import pytest

from hbic_widgets.core.choosing.wording import choices_in_words

CLEAR, CLOSE = 5.0, 0.4


def said(true_k, tried=range(7), **choices):
    """Each choice is a k, or a k with its close second."""
    selection = SimpleNamespace(fits=dict.fromkeys(tried), best={}, runner_up={}, margin={})
    selection.data = SimpleNamespace(columns=range(10))  # Ten variables allow six factors.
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


@pytest.mark.parametrize(
    ("true_k", "tried", "k", "words"),
    [
        (None, range(5), 4, "HBIC chooses 4 factors. No larger k was tried."),
        (None, range(7), 6, "HBIC chooses 6 factors."),
        (None, range(7), 0, "HBIC chooses no factors."),
        (3, range(4), 3, "HBIC finds all 3. No larger k was tried."),
        (3, [3, 4], 3, "HBIC chooses 3 factors. No smaller k was tried."),
        (None, [1, 5], 5, "HBIC chooses 5 factors. But k = 4 and 6 were not tried."),
        (None, [1, 2, 4], 2, "HBIC chooses 2 factors. But k = 3 was not tried."),
    ],
)
def test_a_choice_beside_a_k_that_was_not_tried_says_so(true_k, tried, k, words):
    assert said(true_k, tried, HBIC=k) == words


def test_one_k_is_no_choice():
    words = choices_in_words(SimpleNamespace(fits={3: None}), ["HBIC"], 3)
    assert words == "Only k = 3 was fitted, so there was nothing to choose."
