"""The command that the page "Your data" offers must read the file just as the page did."""

import shlex

import numpy as np
import pandas as pd
import pytest

from hbic_widgets.cli import select
from hbic_widgets.cli.main import main
from hbic_widgets.common.errors import DataError
from hbic_widgets.site.worker.own_data import select_command
from hbic_widgets.views.own_data import OwnDataView
from hbic_widgets.views.table_reader import TableReader
from hbic_widgets.views.view import last_picture


@pytest.fixture
def opened(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def open_(content, name="data.csv", **choices):
        (tmp_path / name).write_bytes(content)
        reader = TableReader(content, name)
        reader.choose(choices)
        return reader

    return open_


@pytest.fixture
def read_by_command(monkeypatch):
    """Check that the command gets the reader's data, and return the command."""

    def check(reader):
        expected, found = reader.read().data, []
        monkeypatch.setattr(select, "run", lambda options: found.append(select.read(options)[0]) or 0)
        command = select_command(reader, OwnDataView())
        assert main(shlex.split(command)[1:]) == 0
        assert (found[0].columns, found[0].n) == (expected.columns, expected.n)
        np.testing.assert_array_equal(
            *(each.covariance if reader.is_matrix else each.values for each in (found[0], expected))
        )
        return command

    return check


@pytest.mark.parametrize("name", ["my data.csv", "-k.csv", "~root", "it's $(echo) `a`; b.csv"])
def test_a_files_name_stays_one_argument(opened, read_by_command, ratings, name):
    command = read_by_command(opened(ratings().to_csv(index=False).encode(), name))
    assert shlex.split(command)[2].removeprefix("./") == name


def test_every_setting_is_passed_on(opened, read_by_command, ratings):
    frame = ratings(d=12).assign(group=[1, 2, 3] * 100, größe=np.linspace(0.5, 9.5, 300).round(1))
    frame.iloc[:30, :12], frame.iloc[40:50, :3] = 5, [-99, -98, 9]
    content = ("A title\n" + frame.to_csv(index=False, sep="\t", decimal=",")).encode("cp1252")
    reader = opened(content, sep="\t", decimal=",", encoding="cp1252", header=2, exclude_rows=("straight-lined",))
    reader.choose({"missing": "-99, -98; q3=9", "rows": "group=1,2; größe>=1"})
    flags = {word.partition("=")[0] for word in shlex.split(read_by_command(reader))}
    assert flags >= {"--sep", "--header", "--encoding", "--decimal", "--missing", "--rows", "--exclude-rows"}
    assert "--as-is" in read_by_command(opened(content, as_is=True))
    read_by_command(opened(ratings().to_csv(index=False, header=False).encode(), header=False))
    assert "--n 1200" in read_by_command(opened(ratings().corr().to_csv().encode(), n="1,200"))


def test_any_choice_of_awkward_columns_keeps_its_order(opened, read_by_command, ratings):
    names = ["a1", "b1", "a2", "--json", "x,y", "a3", "q*", "it's", "2", "b2", "c:d", "a4"]
    reader, rng = opened(ratings(d=12).set_axis(names, axis=1).to_csv(index=False).encode()), np.random.default_rng(0)
    reader.read()
    for _ in range(40):
        reader.choose({"columns": tuple(names[i] for i in sorted(rng.choice(12, rng.integers(2, 12), replace=False)))})
        assert "--columns" in read_by_command(reader)


def test_ordered_answers_are_passed_on(opened, read_by_command, ratings):
    words = ["-nooit", "zelden, echt", "vaak", "weet niet, sorry"]
    reader = opened(ratings(high=4).map(lambda n: words[n - 1]).join(ratings(seed=1).add_prefix("s")).to_csv().encode())
    with pytest.raises(DataError):
        reader.read()
    reader.ordering.order, reader.ordering.place = list(words), 3
    reader.decide(reader.ordering.drop())
    with pytest.raises(DataError):
        reader.read()
    reader.decide(reader.answer(0, 0))
    assert "--scale" in read_by_command(reader) and len(reader.columns) == 16


def test_each_answer_and_each_undoing_is_passed_on(opened, read_by_command, ratings):
    frame = pd.concat([ratings(n=150, seed=wave).assign(id=range(150), wave=wave) for wave in (1, 2)])
    frame.iloc[::10, :3] = -99
    for answer in range(3):
        reader = opened(frame.to_csv(index=False).encode())
        with pytest.raises(DataError):
            reader.read()
        reader.decide(reader.answer(0, answer))
        commands = {read_by_command(reader)}
        for options in list(reader.undoing.values()):
            reader.decide(options)
            commands.add(read_by_command(reader))
        assert len(commands) == len(reader.decisions) > 2


def test_the_report_is_for_the_k_and_rotation_on_show(opened, ratings, tmp_path):
    reader, view = opened(ratings(factors=2).to_csv(index=False).encode()), OwnDataView(fits_at_once=True)
    view.load(reader.read)
    for changes in ({}, {"k_range": (1, 3)}, {"k": 3, "rotation": "varimax", "normalize": True}):
        view.assign(changes)
        last_picture(view)
    command = select_command(reader, view)
    assert list(view.analysis.selection.fits) == [1, 2, 3]
    assert command.endswith("data.csv --k 1:3 --factors 3 --rotation varimax --normalize --report report.html")
    assert main(shlex.split(command)[1:]) == 0 and b"Loadings at k = 3" in (tmp_path / "report.html").read_bytes()
