"""What the widget and the page "Your data" keep, and what they forget, when a choice changes."""

import io

import numpy as np
import pandas as pd
import pytest

from hbic_widgets import DataError
from hbic_widgets.reading.options import STRAIGHT_LINED, Options
from hbic_widgets.views.own_data import OwnDataView
from hbic_widgets.views.table_reader import TableReader
from hbic_widgets.views.view import last_picture


@pytest.fixture
def frame(ratings):
    return ratings(factors=2).assign(id=range(300), age=18 + np.arange(300) * 7 % 50)


def opened(frame):
    reader = TableReader(frame.to_csv(index=False).encode())
    reader.read()
    return reader


def test_chosen_columns_outlast_the_reading_options(frame):
    reader = opened(frame)
    reasons = reader.reasons
    for changes in ({"columns": tuple(frame)}, {"decimal": "."}, {"header": 1}, {"missing": "77"}):
        reader.choose(changes)
        assert reader.read().data.columns == tuple(frame) and reader.reasons == reasons


def test_what_was_said_of_one_sheet_is_not_applied_to_another(frame, ratings):
    with pd.ExcelWriter(book := io.BytesIO()) as writer:
        frame.to_excel(writer, sheet_name="first", index=False)
        ratings().add_prefix("s").to_excel(writer, sheet_name="second", index=False)
    reader = TableReader(book.getvalue())
    reader.read()
    reader.decide(Options(keep=["age"]))
    assert "age" in reader.read().data.columns
    reader.choose({"sheet": "second"})
    assert reader.read().data.columns == tuple(ratings().add_prefix("s")) and not reader.has_decisions


def test_an_answer_that_ticks_a_box_is_taken_back_but_a_box_ticked_by_hand_stays(frame):
    reader = opened(frame)
    reader.decide(Options(exclude_rows=[STRAIGHT_LINED]))
    assert reader.choices.exclude_rows == (STRAIGHT_LINED,) and reader.has_decisions
    reader.take_back()
    assert reader.choices.exclude_rows == () and not reader.has_decisions
    reader.choose({"exclude_rows": (STRAIGHT_LINED,)})
    reader.take_back()
    assert reader.choices.exclude_rows == (STRAIGHT_LINED,)


def test_a_question_takes_only_the_first_of_two_quick_answers(ratings):
    reader = TableReader(ratings(high=3).map(lambda number: ["laag", "matig", "flink"][number - 1]))
    with pytest.raises(DataError):
        reader.read()
    reader.decide(reader.answer(0, 0))
    assert reader.answer(0, 1) is None and len(reader.read().data.columns) == 8


def test_a_range_of_k_outlasts_a_change_of_columns_and_holds_the_loadings(ratings):
    reader, view = opened(ratings(d=12, factors=3)), OwnDataView(fits_at_once=True)
    view.load(reader.read)
    last_picture(view)
    view.assign({"k_range": (2, 2)})
    reader.choose({"columns": reader.columns[:11]})
    view.load(reader.read, is_same_source=True)
    last_picture(view)
    assert list(view.analysis.selection.fits) == [2] and view.solution.fit.k == 2
