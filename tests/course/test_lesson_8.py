"""Each position that lesson 8 asks for is on its control, and gives what the lesson says."""

import numpy as np
import pytest

import hbic_widgets as hw
from hbic_widgets import course
from hbic_widgets.figures.panels.scree import scree_panel
from hbic_widgets.reading.findings import Unanswered
from hbic_widgets.views.bfi_items import ITEMS
from hbic_widgets.views.demos.eigenvalues import Eigenvalues
from hbic_widgets.views.demos.survey import People, Traits
from hbic_widgets.views.view import Picture, last_picture
from tests.course.helpers import move, printed


@pytest.fixture(scope="module")
def selection():
    return hw.select(hw.bfi(), range(1, 11))


def printed_loadings(widget, **settings):
    """For each factor, the loadings that the map prints, by item."""
    panel, columns = move(widget, **settings)._state.panels["loadings"], hw.bfi().columns
    cells = printed(panel).reshape(len(columns), -1).T
    return {
        factor: {item: value for item, value in zip(columns, row, strict=True) if not np.isnan(value)}
        for factor, row in zip(panel.plots[0].top.ticks.values(), cells, strict=True)
    }


@pytest.mark.parametrize("correlation", Eigenvalues().control("correlation").options)
def test_the_bars_and_arrows_are_the_eigenvalues_of_the_cloud_that_is_drawn(correlation):
    panels, sentence = last_picture(Eigenvalues(correlation=correlation))
    dots = panels["eigenvalues"].mark("people")
    covariance = np.cov(dots.x, dots.y, ddof=0)
    assert covariance == pytest.approx(np.array([[1, correlation], [correlation, 1]]))
    assert np.abs([dots.x, dots.y]).max() < panels["eigenvalues"].plots[0].x.stops[1]
    for name, eigenvalue in zip(("second axis", "first axis"), np.linalg.eigvalsh(covariance), strict=True):
        arrow = panels["eigenvalues"].mark(name)
        tip = np.array([arrow.x1, arrow.y1])
        assert covariance @ tip == pytest.approx(eigenvalue * tip) and tip @ tip == pytest.approx(4 * eigenvalue)
        assert panels["variances"].mark(name).y1 == pytest.approx(eigenvalue)
        assert f"{eigenvalue:.1f} along the {name}" in sentence.text()


def test_the_correlations_that_the_lesson_and_its_question_name():
    widget = course.playground("eigenvalues")
    for correlation, first, second in ((0, "1.0", "1.0"), (0.9, "1.9", "0.1"), (0.3, "1.3", "0.7")):
        assert f"{first} along the first axis and {second}" in move(widget, correlation=correlation).sentence


def saved_with(code, first_answer_to_c2=None):
    survey = hw.bfi().to_frame().astype("Int64").fillna(code)
    if first_answer_to_c2:
        survey.loc[0, "C2"] = first_answer_to_c2
    return survey.to_csv(index_label="id").encode()


def test_the_identifier_and_the_code_999_go_and_the_typing_error_only_gets_a_note():
    file = saved_with(999, first_answer_to_c2=7)
    data = hw.read_table(file)
    assert data.columns == hw.bfi().columns and np.isnan(data.values).sum() == 508
    assert data.to_frame().loc[0, "C2"] == 7
    assert [(note.severity, bool(note.undo)) for note in data.notes] == [
        ("done", True),
        ("done", True),
        ("note", False),
    ]
    undone = hw.read_table(file, keep=["id"], keep_values={"A1:O5": [999]})
    assert "id" in undone.columns and undone.missing_share == 0


def test_the_code_0_raises_one_question_whose_answer_gives_the_survey_back():
    with pytest.raises(Unanswered) as raised:
        hw.read_table(saved_with(0))
    assert [question.kind for question in raised.value.questions] == ["missing-code"]
    data = hw.read_table(saved_with(0), missing=0)
    assert np.array_equal(data.values, hw.bfi().values, equal_nan=True) and data.counts.min() == 2764


@pytest.mark.thorough
def test_the_typing_error_changes_no_choice(selection):
    mistyped = hw.select(hw.read_table(saved_with(999, first_answer_to_c2=7)), range(1, 11))
    assert mistyped.best == selection.best and mistyped.second_opinion().suggested == 5


@pytest.mark.thorough
def test_the_choice_the_indices_the_eigenvalues_and_a_factor_score(selection):
    assert (selection.best["HBIC"], selection.best["BIC"], selection.runner_up["HBIC"]) == (8, 8, 9)
    assert round(selection.margin["HBIC"], 1) == 1.6
    assert selection.score["HBIC"][7] - selection.score["HBIC"][4] == pytest.approx(400, abs=5)
    indices = selection.fit_indices()
    assert indices.chi_square[[4, 9]].round().tolist() == [1748, 255] and indices.df[[4, 9]].tolist() == [185, 95]
    assert indices.p_value.max() < 0.001
    assert indices.rmsea[3:5].round(3).tolist() == [0.074, 0.055] and indices.cfi[4:6].round(2).tolist() == [0.92, 0.96]
    scree = (opinion := selection.second_opinion()).scree
    assert opinion.suggested == 5
    assert (scree.kaiser, scree.parallel, scree.polychoric.parallel) == (6, 6, 5)
    assert (round(scree.eigenvalues[5], 2), round(scree.threshold[5], 2)) == (1.12, 1.10)
    assert all(scree_panel(scree).mark(name).words[0].endswith("keeps 6") for name in ("Kaiser name", "chance name"))
    assert round(selection.fits[5].scores(selection.data)["F5"].iloc[0], 2) == -1.61
    assert selection.data.columns[np.argmax(selection.fits[5].rotate().loadings[:, 4])] == "O3"


@pytest.mark.thorough
def test_the_map_at_five_factors_at_eight_and_unrotated(selection):
    widget = course.playground("loadings", selection)
    five = printed_loadings(widget, k=5)
    assert "each of the five traits has a factor of its own" in widget.sentence
    for factor, letter in zip(five, "NAECO", strict=True):
        own = [(code, item) for code, item in zip(selection.data.columns, ITEMS, strict=True) if code[0] == letter]
        assert len({(five[factor][code] > 0) == item.is_reversed for code, item in own}) == 1
    scored = selection.fits[5].rotate()  # The factor scores are for these factors.
    for factor, loadings in zip(scored.factors, scored.loadings.T, strict=True):
        assert five[factor] == pytest.approx({c: loadings[scored.columns.index(c)] for c in five[factor]}, abs=0.006)
    assert five["F3"]["E1"] > 0 and five["F3"]["E2"] > 0
    eight = printed_loadings(widget, k=8)
    assert "Neuroticism is split between factors. F6 gathers reversed items" in widget.sentence
    assert min(eight["F1"]["N1"], eight["F1"]["N2"]) > 0.7 and min(eight["F7"]["N4"], eight["F7"]["N5"]) > 0.4
    assert list(eight["F6"]) == ["A1", "C4", "O2", "O5"] and len(eight["F8"]) == 1
    assert {item[0] for item in printed_loadings(widget, rotation="none")["F1"]} == set("ACENO")


@pytest.mark.thorough
def test_the_chosen_k_grows_with_the_people_and_the_slide_shows_the_leading_items(selection):
    panels, sentence = last_picture(People())
    line = panels["people"].mark("chosen")
    chosen = dict(zip(line.x, line.y, strict=True))
    assert [chosen[n] for n in (300, 1200, 2800)] == [5, 6, 8] and line.y == sorted(line.y)
    assert chosen[600] == hw.select(hw.simulate(hw.bfi(), m=0, n=600), range(3, 11)).best["HBIC"]
    assert sentence.text() == "With 300 people, HBIC chooses 5 factors. So does BIC."
    (moved,) = People(n=2800).frames()  # Nothing is fitted again.
    assert isinstance(moved, Picture) and moved.panels["people"].mark("ring").y == 8

    panel = last_picture(Traits(k=8))[0]["loadings"]
    cells, loadings = panel.mark("items"), selection.fits[8].rotate().loadings
    assert sorted(cells.words[i] for i in np.flatnonzero(cells.x == 0)) == sorted(
        ITEMS[i].topic for i in np.abs(loadings).argmax(axis=0)
    )
    assert [panel.plots[0].y.ticks[row] for row in (0, 5, 6)] == ["F1: Neuroticism", "F6: wording", "F7: Neuroticism"]
    assert all(panel.mark(f"reversed 5 {column}") for column in range(3))


def test_the_reversed_items_are_those_that_psych_reverses(run_r):
    assert run_r("psych", "cat(1 * startsWith(unlist(bfi.keys), '-'))") == [item.is_reversed for item in ITEMS]
