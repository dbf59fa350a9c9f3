import base64
import datetime
import io
import re

import ipywidgets
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.reading import parsed_table as survey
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


def test_from_an_upload_to_downloads_and_the_explorer(control, html):
    widget = hw.DataExplorer()
    upload(widget, DATA.to_frame().fillna(-99).assign(who="p").to_csv(index=False).encode())
    assert widget.data.columns == tuple(NAMES) and "hold -99" in html(widget)
    control(widget, "Treat -99 as missing").click()
    assert widget.data.counts.tolist() == DATA.counts.tolist()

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
    upload(widget, b"a,b,c\n1,2,3\n2,refused,1\n5,1,1\n3,3,2\n")
    assert "Row 3 of column 'b'" in widget.sentence
    control(widget, "Missing codes").value = "refused"
    assert widget.data.counts.tolist() == [4, 3, 4]
    widget._form.columns.value = ()
    assert "No column is chosen" in widget.sentence
    control(widget, "pick an example").value = "bfi: 25 personality items"
    assert widget.data.values.shape == (2800, 25)


def test_a_suggested_code_spares_other_columns_and_the_next_file(control):
    widget = hw.DataExplorer()
    rows = "".join(f"{9 if i % 10 == 0 else i % 5 + 1},{8 + i % 6},{i % 4}.5\n" for i in range(60))
    upload(widget, f"item,years,z\n{rows}".encode())
    control(widget, "Treat 9 as missing").click()
    assert widget.data.counts.tolist() == [54, 60, 60]
    control(widget, "header").value = 3
    upload(widget, f"item,years,other\n{rows}".encode())
    assert widget.data.columns[0] == "item" and widget.data.counts.tolist() == [60, 60, 60]


def test_answers_are_put_in_order_by_hand(ratings, control, html):
    numbers, words = ratings(high=4), ["<b>nooit", "zelden", "vaak", "weet niet"]
    widget = hw.DataExplorer(numbers.map(lambda number: words[number - 1]).to_csv(index=False).encode())
    assert widget.data is None and "order of the answers is not known" in widget.sentence
    answers = control(widget, "lowest first")
    for word in words[2::-1]:
        answers.value = word
        for _ in words:
            control(widget, "Move up").click()
    answers.value = words[3]
    control(widget, "It means missing").click()
    assert widget.data is None
    control(widget, "Use this order").click()
    assert widget.data.to_frame().equals(numbers.where(numbers < 4)) and "<b>nooit" not in html(widget)
    control(widget, "Undo the ordering").click()
    assert widget.data is None


def test_a_matrix_asks_for_n(ratings, control, html):
    widget = hw.DataExplorer(ratings(factors=2).corr().to_csv().encode())
    assert widget.data is None and "Type its sample size" in widget.sentence
    control(widget, "Sample size, N").value = "300"
    control(widget, "Fit").click()
    assert widget.selection.best["HBIC"] == 2
    assert hw.DataExplorer(widget.data).data.covariance == pytest.approx(widget.data.covariance)
    assert set(downloads(html(widget))) == {"criteria.csv", "loadings.csv", "report.html"}


def test_columns_are_parsed_once(ratings, monkeypatch):
    parsed, parse = [], survey.parse
    monkeypatch.setattr(survey, "parse", lambda raw, *rest: parsed.append(raw.name) or parse(raw, *rest))
    widget = hw.DataExplorer(ratings())
    widget._form.columns.value = widget.data.columns[:5]
    assert len(widget.data.columns) == 5 and parsed == list(ratings())


def test_an_answer_is_missing_only_in_its_own_block(ratings, control):
    first, second = ["lo", "mid", "hi", "nil"], ["nil", "few", "lots", "heaps"]
    numbers = ratings(d=3, high=4)
    frame = numbers.map(lambda n: first[n - 1]).join(numbers.map(lambda n: second[n - 1]).add_prefix("s"))
    widget = hw.DataExplorer(frame)
    assert widget.data is None
    answers = control(widget, "lowest first")
    answers.value = "nil"
    control(widget, "It means missing").click()
    widget._form.columns.value = ["sq1", "sq2", "sq3"]
    assert widget.data is None and {answer for _, answer in answers.options} == set(second)


def test_answers_that_await_an_order_come_before_the_fit(ratings):
    words = ratings(high=3).map(lambda number: ["nooit", "vaak", "altijd"][number - 1])
    assert "Put the answers in order" in hw.DataExplorer(words.join(ratings().add_prefix("s"))).sentence


def test_codes_by_column_are_suggested_into_the_box_and_can_be_typed(ratings, control, html):
    agree, trust = ratings(d=4).add_prefix("agree"), ratings(d=4, low=0, high=10).add_prefix("trust")
    agree.iloc[::10, :3], trust.iloc[::15, :2] = [7, 8, 9], [88, 99]
    widget = hw.DataExplorer(agree.join(trust))
    assert "Read the Check above" in widget.sentence
    control(widget, "as missing").click()
    counts = [270, 270, 270, 300, 280, 280, 300, 300]
    assert widget.data.counts.tolist() == counts and "agreeq*=7,8,9" in control(widget, "Missing codes").value
    control(widget, "Missing codes").value = "agre=7"
    assert widget.data is None and "no column 'agre'" in widget.sentence
    control(widget, "Missing codes").value = "agree*=7,8,9 trust*=88,99"
    assert widget.data.counts.tolist() == counts and "Check" not in html(widget)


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


def test_a_computed_column_is_named_before_the_fit(ratings, html):
    widget = hw.DataExplorer(ratings().assign(both=lambda frame: frame.q1 + frame.q2))
    assert widget.data is not None and widget.selection is None and "both is computed from q1 and q2" in html(widget)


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
