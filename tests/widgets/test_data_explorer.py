import base64
import datetime
import io
import re

import ipywidgets
import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.reading.findings import Unanswered
from tests.core.test_second_opinions import blocks

NAMES = ["<b>x</b>", "cost $ (US$)", "=1+1", "年齢", *"abcdef"]
DATA = hw.Dataset(hw.simulate(m=0.3).values, NAMES)


def upload(widget, content):
    file = {"name": "<i>.csv", "type": "", "size": len(content), "last_modified": datetime.datetime(2020, 1, 1)}
    if ipywidgets.__version__.startswith("7."):
        widget._form.upload.set_trait("value", {file["name"]: {"metadata": file, "content": content}})
    else:
        widget._form.upload.value = ({**file, "content": memoryview(content)},)


def downloads(text):
    return {name: base64.b64decode(data) for name, data in re.findall(r'download="(.*?)" href="[^,]*,(.*?)"', text)}


def on_show(box):
    """The widgets in a box that are not hidden."""
    if box.layout.display != "none":
        yield box
        for child in getattr(box, "children", ()):
            yield from on_show(child)


def buttons(widget):
    """The labels of the buttons that answer, rearrange or undo."""
    assert widget.data is None or widget.data.n  # Asking for the data lets the reading finish.
    return [each.description for each in on_show(widget._form.findings) if isinstance(each, ipywidgets.Button)]


def press(widget, label, place=0):
    assert label in buttons(widget)
    [each for each in on_show(widget._form.findings) if getattr(each, "description", "") == label][place].click()


def test_from_an_upload_to_downloads_and_the_explorer(control, html):
    widget = hw.DataExplorer()
    upload(widget, DATA.to_frame().fillna(-99).assign(who="p").to_csv(index=False).encode())
    assert widget.data.columns == tuple(NAMES) and widget.data.counts.tolist() == DATA.counts.tolist()

    control(widget, "Factors to try, k").value = (1, 4)
    control(widget, "Fit").click()
    expected = hw.select(DATA, range(1, 5))
    assert widget.selection.loglik == pytest.approx(expected.loglik)
    assert len(widget._state.panels) == 4 and "<b>x" not in html(widget)

    control(widget, "Rotation").value = "varimax"
    files = downloads(html(widget))
    loadings, scores = (pd.read_csv(io.BytesIO(files[name]), index_col=0) for name in ("loadings.csv", "scores.csv"))
    assert loadings.index[:4].tolist() == ["<b>x</b>", "cost $ (US$)", "'=1+1", "年齢"]
    assert loadings.iloc[:, :3].to_numpy() == pytest.approx(expected.fits[3].rotate("varimax").loadings, abs=1e-4)
    assert scores.to_numpy() == pytest.approx(expected.fits[3].scores(DATA, "varimax").to_numpy(), abs=1e-3)
    assert list(scores) == ["F1 (varimax)", "F2 (varimax)", "F3 (varimax)"]
    assert b"rotated by varimax" in files["report.html"] and b"<i>" not in files["report.html"]

    assert widget.sentence.startswith("Suggested: 3 factors.") and scores.index.name == "row"
    control(widget, "Loadings at k").value = 5
    files = downloads(html(widget))
    assert b"F5 (varimax)" in files["scores.csv"] and b"Loadings at k = 5" in files["report.html"]

    control(widget, "Open in the explorer").click()
    assert widget._explorer.children[0].selection.best == expected.best
    widget._form.columns.value = NAMES[:6]
    assert widget.selection is None and widget.data.columns == tuple(NAMES[:6])


def test_bad_files_show_their_errors_and_the_widget_goes_on(control):
    widget = hw.DataExplorer()
    upload(widget, b"\x00\x01\x02\x03\x04")
    assert widget.data is None and "not a table" in widget.sentence
    upload(widget, b"a,b,c\n1,2,3\n2,4,1\n5,1,1\n3,3,2\n")
    control(widget, "Missing codes").value = "z=4"
    assert widget.data is None and "'z'" in widget.sentence
    control(widget, "Missing codes").value = "b=4"
    assert widget.data.counts.tolist() == [4, 3, 4]
    widget._form.columns.value = ()
    assert "No column is chosen" in widget.sentence
    control(widget, "pick an example").value = "bfi: 25 personality items"
    assert widget.data.values.shape == (2800, 25)


@pytest.fixture
def with_zeros(ratings):
    frame = ratings(factors=2)
    frame.iloc[::12] = frame.iloc[::12].where(np.arange(25)[:, None] % 2 == np.arange(8) % 2, 0)
    return frame


@pytest.mark.parametrize(("answer", "is_missing"), [(0, True), (1, False)])
def test_a_question_is_buttons_and_nothing_can_be_fitted_until_one_is_pressed(with_zeros, control, answer, is_missing):
    with pytest.raises(Unanswered) as asked:
        hw.read_table(with_zeros)
    labels = [each.label for each in asked.value.questions[0].answers]
    widget = hw.DataExplorer(with_zeros)
    assert buttons(widget) == labels and widget.data is None and control(widget, "Fit") not in on_show(widget)
    press(widget, labels[answer])
    assert np.isnan(widget.data.values).sum() == 100 * is_missing and buttons(widget) == ["Take back my answers"]
    control(widget, "Fit").click()
    assert widget.selection is not None and widget._results in on_show(widget)
    press(widget, "Take back my answers")
    assert buttons(widget) == labels and widget.selection is None and widget._results not in on_show(widget)


def test_answers_and_options_do_not_reach_the_next_file(with_zeros, control):
    widget = hw.DataExplorer(with_zeros)
    labels = buttons(widget)
    press(widget, labels[0])
    control(widget, "Header").value = 3
    upload(widget, with_zeros.to_csv(index=False).encode())
    assert buttons(widget) == labels and control(widget, "Header").value is None


def test_each_change_can_be_undone_and_all_can_be_turned_off(ratings, control):
    frame = ratings().assign(age=18 + np.arange(300) * 7 % 50)
    frame.iloc[::10, :3] = 99
    widget = hw.DataExplorer(frame)

    def state():
        return "age" in widget.data.columns, bool((widget.data.values == 99).any())

    assert state() == (False, False) and buttons(widget) == ["Undo", "Undo"]
    press(widget, "Undo", 1)
    assert state() == (False, True)
    press(widget, "Undo")
    assert state() == (True, True) and "age" in widget._form.columns.value
    press(widget, "Take back my answers")
    assert state() == (False, False)
    control(widget, "Take the table as it is").value = True
    assert state() == (True, True) and buttons(widget) == []


def test_filling_the_form_makes_no_widget(ratings, with_zeros, monkeypatch):
    """Colab can lose a widget that is made during a job."""
    words = ratings(high=3).map(lambda number: ["laag", "matig", "flink"][number - 1])
    widget, made = hw.DataExplorer(), []
    monkeypatch.setattr(ipywidgets.Widget, "_widget_construction_callback", made.append)
    upload(widget, with_zeros.join(words.add_prefix("w")).assign(id=range(300)).to_csv(index=False).encode())
    press(widget, "Use this order")
    press(widget, buttons(widget)[0])
    assert len(widget.data.columns) == 16 and made == []


def test_answers_are_put_in_order_by_hand(ratings, control, html):
    numbers, words = ratings(high=4), ["<b>laag", "matig", "flink", "ach ja"]
    widget = hw.DataExplorer(numbers.map(lambda number: words[number - 1]).to_csv(index=False).encode())
    assert widget.data is None
    answers = control(widget, "lowest first")
    for word in words[2::-1]:
        answers.value = word
        for _ in words:
            control(widget, "Move up").click()
    answers.value = words[3]
    press(widget, "This one means missing")
    assert widget.data is None and [word for _, word in answers.options] == words[:3]
    press(widget, "Use this order")
    assert widget.data.to_frame().equals(numbers.where(numbers < 4)) and "<b>laag" not in html(widget)
    press(widget, "Take back my answers")
    assert widget.data is None and len(answers.options) == 4


def test_a_matrix_asks_for_n(ratings, control, html):
    widget = hw.DataExplorer(ratings(factors=2).corr().to_csv().encode())
    assert widget.data is None and control(widget, "Sample size, N") in on_show(widget)
    control(widget, "Sample size, N").value = "300"
    control(widget, "Fit").click()
    assert widget.selection.best["HBIC"] == 2
    assert hw.DataExplorer(widget.data).data.covariance == pytest.approx(widget.data.covariance)
    assert set(downloads(html(widget))) == {"criteria.csv", "loadings.csv", "report.html"}


def test_an_answer_is_missing_only_in_its_own_block(ratings, control):
    first, second = ["lo", "mid", "hi", "nil"], ["nil", "few", "lots", "heaps"]
    numbers = ratings(d=3, high=4)
    frame = numbers.map(lambda n: first[n - 1]).join(numbers.map(lambda n: second[n - 1]).add_prefix("s"))
    widget = hw.DataExplorer(frame)
    assert widget.data is None
    answers = control(widget, "lowest first")
    answers.value = "nil"
    control(widget, "This one means missing").click()
    widget._form.columns.value = ["sq1", "sq2", "sq3"]
    assert widget.data is None and {answer for _, answer in answers.options} == set(second)


def test_answers_that_await_an_order_come_before_the_fit_whatever_else_is_ticked(ratings):
    words = ratings(high=3).map(lambda number: ["laag", "matig", "flink"][number - 1])
    widget = hw.DataExplorer(words.join(ratings(seed=1).add_prefix("s")))
    assert widget.data is None and "Use this order" in buttons(widget)
    widget._form.columns.value = widget._form.columns.value[:-1]
    assert widget.data is None
    press(widget, "Leave them out")
    assert widget.data.columns == widget._form.columns.value == tuple(f"sq{i}" for i in range(1, 8))
    press(widget, "Take back my answers")
    press(widget, "Use this order")
    assert len(widget.data.columns) == 15


def test_codes_by_column_are_found_and_can_be_typed(ratings, control):
    agree, trust = ratings(d=4).add_prefix("agree"), ratings(d=4, low=0, high=10).add_prefix("trust")
    agree.iloc[::10, :3], trust.iloc[::15, :2] = [7, 8, 9], [88, 99]
    widget = hw.DataExplorer(agree.join(trust))
    counts = [270, 270, 270, 300, 280, 280, 300, 300]
    assert widget.data.counts.tolist() == counts and buttons(widget) == ["Undo", "Undo"]
    control(widget, "Missing codes").value = "agre=7"
    assert widget.data is None and "no column 'agre'" in widget.sentence
    control(widget, "Missing codes").value = "agree*=7,8,9 trust*=88,99"
    assert widget.data.counts.tolist() == counts and buttons(widget) == []


def test_rows_are_chosen_and_the_scores_still_line_up(ratings, control, html):
    frame = ratings(d=12).assign(group=[1, 2] * 150)
    frame.iloc[:40, :12] = 5
    widget = hw.DataExplorer(frame)
    control(widget, "Only rows where").value = "group=3"
    assert widget.data is None and "No row has '3'" in widget.sentence
    control(widget, "Only rows where").value = "group=2"
    control(widget, "Leave out straight-lined rows").value = True
    kept = (frame.group == 2) & (frame.iloc[:, :12].nunique(axis=1) > 1)
    assert widget.data.n == kept.sum() and "group" not in widget.data.columns
    control(widget, "Factors to try, k").value = (1, 2)
    control(widget, "Fit").click()
    assert widget.selection.best["HBIC"] == 1
    assert pd.read_csv(io.BytesIO(downloads(html(widget))["scores.csv"])).iloc[:, 1].notna().equals(kept)
    upload(widget, ratings().to_csv(index=False).encode())
    assert widget.data.n == 300


def test_a_computed_column_is_left_out_and_its_name_stays_text(ratings, html):
    widget = hw.DataExplorer(ratings().assign(**{"<u>both": lambda frame: frame.q1 + frame.q2}))
    assert widget.data.columns == tuple(ratings()) and "&lt;u&gt;both" in html(widget) and "<u>" not in html(widget)


def test_the_loadings_open_at_the_suggested_k(control, html):
    widget = hw.DataExplorer(hw.bfi())
    control(widget, "Factors to try, k").value = (5, 6)
    control(widget, "Fit").click()
    assert widget.selection.best["HBIC"] == 6 and widget.sentence.startswith("Suggested: 5 factors.")
    assert control(widget, "Loadings at k").value == 5 and "(k = 5)" in html(widget)


@pytest.mark.thorough
def test_only_a_range_that_the_user_has_not_set_is_widened(control):
    widget = hw.DataExplorer(hw.bfi())
    upload(widget, hw.Dataset(blocks(12, 3, 400, 0.8)).to_frame().to_csv(index=False).encode())
    assert widget.data.n == 400
    control(widget, "Fit").click()
    assert widget.selection.best["HBIC"] == 12 and control(widget, "Factors to try, k").value == (0, 15)
    control(widget, "Factors to try, k").value = (0, 10)
    control(widget, "Fit").click()
    assert widget.selection.k[-1] == 10 and widget.sentence.startswith("Suggested: 12 factors.")
