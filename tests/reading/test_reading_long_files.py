"""A long file is gathered a stretch at a time, and its measurements are read as they come."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import hbic_widgets as hw
from hbic_widgets.cli.main import main
from hbic_widgets.reading import grid, raw
from hbic_widgets.reading.reading import Reading

ROWS = 3000
WORDS = ["Never", "Rarely", "Sometimes", "Often", "Always"]


def table(seed):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.integers(1, 6, (ROWS, 5)), columns=list("abcde")).astype("Int64")
    frame = frame.assign(x=rng.normal(size=ROWS).round(5), big=rng.integers(1, 900, ROWS), w=rng.choice(WORDS, ROWS))
    frame = frame.mask(rng.random(frame.shape) < 0.1).astype({"big": "Int64"})
    return frame.assign(remark=rng.choice(["", "fine", 'said "no", twice', "two\nlines", "très; bien"], ROWS))


def with_row(text):
    return lambda frame: frame[:2300].to_csv(index=False) + text + "\n" + frame[2300:].to_csv(index=False, header=False)


FILES = {
    "plain": lambda frame: frame.to_csv(index=False),
    "all quoted": lambda frame: frame.to_csv(index=False, quoting=1),
    "european": lambda frame: frame.to_csv(sep=";", decimal=",", na_rep="NA", lineterminator="\r\n"),
    "spaces": lambda frame: frame.drop(columns="remark").to_csv(sep=" ", index=False, na_rep="."),
    "no header": lambda frame: frame.to_csv(index=False, header=False),
    "blank lines": lambda frame: frame.to_csv(index=False, lineterminator="\n\n"),
    "trailing separator": lambda frame: frame.assign(end="").to_csv(index=False).replace(",end", ""),
    "title and footer": lambda frame: f"Wave 2\n{frame.to_csv(index=False)}\nSource: us\n" + ",,,,,,,,\n" * 900,
    "empty row": with_row(",,,,,,,,"),
    "short row": with_row("1,2,3"),
    "long row": with_row("1,2,3,4,5,0.5,7,Often,x,y"),
    "stray word": with_row("1,2,3,4,5,refused,7,Often,x"),
    "stray short word": with_row("1,dk,3,4,5,0.5,7,Often,x"),
    "long rating": with_row("1,-9999,３,4, 5,0.5,7,Often,x"),
    "thousands": with_row('1,2,3,4,5,0.5,"1,200",Often,x'),
    "perhaps thousands": with_row("1,2,3,4,5,0.5,1.200,Often,x"),
    "round thousands": with_row("1,2,3,4,5,0.5,2.000,Often,x"),
    "quoted blanks below": lambda frame: frame.to_csv(index=False) + '"","","","","","","","",""\n' * 500,
    "truth value": with_row("1,2,3,4,5,0.5,7,True,x"),
    "thousands in a measurement": with_row('1,2,3,4,5,"1,200.5",7,Often,x'),
    "infinity": with_row("1,2,3,4,5,inf,7,Often,x"),
    "inch mark": with_row('1,2,3,4,5,0.5,7,Often,5" tall'),
    "ditto marks": with_row('1,2,3,4,5,0.5,7,Often,"\n1,2,3,4,5,0.5,7,Often,"'),
}


def outcome(content):
    try:
        data = hw.read_table(content, "1:8")
    except hw.DataError as error:
        return str(error)
    return data.columns, data.notes, data.values.shape, np.nan_to_num(data.values, nan=-1).tolist()


@pytest.mark.parametrize(("seed", "name"), list(enumerate(FILES)))
def test_stretches_change_no_value_note_or_error(monkeypatch, seed, name):
    content = FILES[name](table(seed)).encode()
    monkeypatch.setattr(grid, "CELLS_AT_ONCE", 1000)
    in_stretches = outcome(content)
    monkeypatch.setattr(grid, "CELLS_AT_ONCE", 10**9)
    monkeypatch.setattr(raw, "MEASUREMENTS", 10**9)
    assert outcome(content) == in_stretches


def test_long_aligned_text_may_leave_a_column_blank_for_long():
    frame = table(0)[list("abcde")].fillna(3).astype(float)
    frame.iloc[-400:, 3] = np.nan
    np.testing.assert_array_equal(hw.read_table(frame.to_string(index=False, na_rep="").encode()).values, frame)


def test_a_long_file_equals_what_was_written():
    frame = pd.concat([table(seed) for seed in range(8)], ignore_index=True)
    content = frame.to_csv(index=False).encode()
    expected = frame.drop(columns="remark").assign(w=frame.w.map(dict(zip(WORDS, range(1, 6), strict=True))))
    np.testing.assert_array_equal(hw.read_table(content, "a:w").values, expected.astype(float))


def test_running_out_of_memory_gives_one_message(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(Reading, "variables", lambda *_: np.empty(2**58))
    (path := tmp_path / "s.csv").write_text("a,b,c\n1,2,3\n4,4,1\n")
    with pytest.raises(hw.DataError, match=r"not enough memory.*fewer rows") as caught:
        hw.read_table(path)
    assert isinstance(caught.value, MemoryError)
    assert main(["select", str(path)]) == 2 and capsys.readouterr().err == f"hbic-widgets: {caught.value}\n"
    assert hw.DataExplorer(path).sentence == str(caught.value)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
@pytest.mark.parametrize("spare", [5, 40])
def test_a_real_shortage_gives_that_message_too(tmp_path, spare):
    (path := tmp_path / "s.csv").write_text("a,b,c,d,e,f,g,h,i,j\n" + "1,2,3,4,5,4,3,2,1,2\n2,1,,,,,,,,\n" * 400_000)
    script = (
        "import resource, sys, hbic_widgets.cli.select, hbic_widgets.cli.main as cli;"
        "used = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize();"
        f"resource.setrlimit(resource.RLIMIT_AS, (used + {spare}_000_000,) * 2); sys.exit(cli.main())"
    )
    run = subprocess.run([sys.executable, "-c", script, "select", path], capture_output=True, text=True)
    assert run.returncode == 2 and "not enough memory" in run.stderr and run.stderr.count("\n") == 1


@pytest.mark.parametrize("sep", [",", "\t", " "])
def test_a_table_of_800_000_columns_is_refused_before_any_column_is_built(monkeypatch, sep):
    monkeypatch.delattr("hbic_widgets.reading.opening.to_table")
    row = sep.join(["1"] * 800_000) + "\n"
    with pytest.raises(hw.DataError, match="800,000 columns, over the limit"):
        hw.read_table((row * 4).encode(), columns="1:5")


def test_a_wide_file_is_refused_before_its_cells_are_read_unless_columns_are_named(monkeypatch, ratings):
    content = pd.DataFrame(np.tile(ratings(30), 2500)).add_prefix("q").to_csv(index=False).encode()
    np.testing.assert_array_equal(hw.read_table(content, "1:8").values, ratings(30))
    monkeypatch.delattr("hbic_widgets.reading.reading.parse")
    with pytest.raises(hw.DataError, match=r"20,000 columns.*columns option"):
        hw.read_table(content)
