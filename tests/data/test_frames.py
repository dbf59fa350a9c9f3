"""Every library's table keeps its names, and gets the same checks."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import hbic_widgets as hw

LEVELS = ["nooit", "zelden", "af en toe", "vaak", "altijd"]
KINDS = {
    "Dataset": hw.Dataset,
    "pandas": lambda frame: frame,
    "polars": lambda frame: pl.from_pandas(frame),
    "arrow": lambda frame: pa.Table.from_pandas(frame, preserve_index=False),
}


@pytest.mark.parametrize("kind", KINDS)
def test_names_and_checks_are_those_of_pandas(ratings, kind):
    frame = ratings().astype("Int64").assign(id=range(300), who="p", day=pd.Timestamp("2024-01-01"))
    frame.loc[:4, "q1"], frame.loc[7, "q2"] = -99, pd.NA
    expected = hw.read_table(frame)
    with pytest.warns(hw.HbicWarning) as caught:
        data = hw.select(KINDS[kind](frame), [1]).data
    assert data.columns == tuple(frame)[:8] and data.notes == expected.notes == tuple(str(w.message) for w in caught)
    np.testing.assert_array_equal(data.values, frame.iloc[:, :8].astype(float).replace(-99, np.nan))


@pytest.mark.parametrize("use", [hw.Dataset, hw.scree, hw.Explorer, lambda frame: hw.fit(frame, 1)])
def test_a_warning_points_at_the_callers_line(ratings, use):
    with pytest.warns(hw.HbicWarning) as caught:
        use(ratings().assign(id=range(300)))
    assert {warning.filename for warning in caught if warning.category is hw.HbicWarning} == {__file__}


@pytest.mark.parametrize("kind", KINDS)
def test_scores_match_columns_by_name(ratings, kind):
    frame = ratings(factors=2)
    fit = hw.fit(KINDS[kind](frame), 2)
    scores = fit.scores(KINDS[kind](frame.iloc[:, ::-1]), "varimax")
    pd.testing.assert_frame_equal(scores, fit.scores(frame.to_numpy(), "varimax"))
    assert (scores.attrs, fit.scores(frame).attrs) == ({"rotation": "varimax"}, {"rotation": "oblimin"})
    assert "varimax" in repr(scores.head()) and "varimax" in scores._repr_html_() and "variable" in scores.melt()


def test_scores_for_a_few_people_use_the_fits_columns_and_coding(ratings):
    numbers = ratings()
    words = numbers.map(lambda number: ["Never", "Rarely", "Sometimes", "Often", "Always"][number - 1])
    fit, often = hw.fit(words, 1), (numbers >= 4).all(axis=1) | (numbers.q1 == 5) & (numbers.min(axis=1) >= 3)
    expected = fit.scores(numbers)[often]
    pd.testing.assert_frame_equal(fit.scores(words[often].assign(remark="x")), expected)
    with pytest.raises(hw.DataError, match="not coded as in the fitted data"):
        fit.scores(hw.read_table(words[often], "*"))


def test_a_rotation_must_be_the_fits_own(ratings):
    fit, other = hw.fit(ratings(factors=2), 2), hw.fit(ratings(factors=2, seed=1), 2)
    with pytest.raises(hw.DataError, match="another fit"):
        fit.scores(ratings(), other.rotate())


def test_what_worked_by_position_still_does(ratings):
    frame = ratings().assign(id=range(300))
    with pytest.warns(hw.HbicWarning, match="id .* kept as asked"):
        assert hw.Dataset(frame, list("abcdefghi")).columns == tuple("abcdefghi")
    fit = hw.fit(ratings().to_numpy(), 1)
    pd.testing.assert_frame_equal(fit.scores(hw.Dataset(ratings())), fit.scores(ratings().to_numpy()))
    by_position = fit.scores(ratings().to_numpy()).to_numpy()
    assert fit.scores(ratings().set_axis([f"x{i}" for i in range(8)], axis=1)).to_numpy() == pytest.approx(by_position)
    assert hw.fit(ratings(), 1).scores(hw.Dataset(ratings().to_numpy())).to_numpy() == pytest.approx(by_position)
    assert len(hw.Dataset(pd.DataFrame(np.random.default_rng(0).random((50, 250)))).columns) == 250


def test_another_column_cannot_stand_in_for_one_that_is_lacking():
    frame = hw.simulate().to_frame()
    with pytest.raises(hw.DataError, match="lack x1"):
        hw.fit(frame, 1).scores(frame.drop(columns="x1").assign(other=frame.x2 * 2))


def test_only_ordered_categories_give_an_order(ratings):
    numbers = ratings()
    words = numbers.map(lambda number: LEVELS[number - 1])
    in_polars = pl.DataFrame(words.to_dict("list"))
    for table in (in_polars.cast(pl.Enum(LEVELS)), KINDS["arrow"](words.astype(pd.CategoricalDtype(LEVELS, True)))):
        np.testing.assert_array_equal(hw.read_table(table).values, numbers)
    for table in (in_polars.cast(pl.Categorical), KINDS["arrow"](words.astype("category"))):
        with pytest.raises(hw.DataError, match="In which order"):
            hw.read_table(table)
    with pytest.raises(hw.DataError, match="collect"):
        hw.read_table(in_polars.lazy())


def test_a_qualtrics_export_loaded_by_pandas(ratings):
    top = pd.DataFrame([[f"Item {i}" for i in range(8)], ['{"ImportId":"QID"}'] * 8], columns=list(ratings()))
    data = hw.read_table(pd.concat([top, ratings().astype(str)], ignore_index=True))
    assert data.labels["q2"] == "Item 1" and data.index[0] == 2
    np.testing.assert_array_equal(data.values, ratings())
