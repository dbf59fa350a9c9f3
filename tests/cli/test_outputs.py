"""The one mechanism behind every output: what it replaces, and what a failure leaves."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from hbic_widgets import DataError
from hbic_widgets.common import receipts
from hbic_widgets.common.outputs import check_destinations, is_replaceable, write_outputs

A, B, C = map(Path, ("a.csv", "b.csv", "c.csv"))
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX's links, devices and permissions")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch, empty_cache):
    monkeypatch.chdir(tmp_path)


def contents():
    return {path: path.read_bytes() for path in Path().iterdir()}


def files_in(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


def test_only_an_unedited_output_in_its_own_place_is_replaced():
    write_outputs({A: b"first", B: b"first"})
    shutil.copy(A, C)
    B.write_bytes(b"First")
    assert [is_replaceable(path) for path in (A.absolute(), B, C)] == [True, False, False]
    before = contents()
    with pytest.raises(DataError, match=r"--force b\.csv c\.csv"):
        write_outputs(dict.fromkeys((A, B, C), b"second"))
    assert contents() == before
    write_outputs(dict.fromkeys((A, B, C), b"second"), force=[B, C.absolute()])
    assert contents() == dict.fromkeys((A, B, C), b"second") and is_replaceable(B)


def test_an_empty_file_and_one_with_the_new_content_hold_nothing_to_lose():
    A.touch()
    B.write_bytes(b"same")
    write_outputs({A: b"new", B: b"same"})
    assert contents() == {A: b"new", B: b"same"} and is_replaceable(B)


@needs_posix
@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_an_input_or_another_output_is_known_under_any_name(link):
    write_outputs({A: b"ours"})
    link(B, A)
    with pytest.raises(DataError, match="input"):
        check_destinations([B], force=[B], inputs=[A])
    with pytest.raises(DataError, match="one file"):
        write_outputs({A: b"1", B: b"2"}, force=[A, B])


@needs_posix
@pytest.mark.parametrize("name", ["folder", "absent/a.csv", "read-only/a.csv", "circle", "read-only"])
def test_what_cannot_be_written_is_refused_beforehand_even_by_force(name):
    Path("folder").mkdir()
    Path("circle").symlink_to("circle")
    Path("read-only").touch(mode=0o444)
    with pytest.raises(DataError, match=name):
        check_destinations([Path(name)], force=[Path(name)])


@needs_posix
def test_a_replaced_file_keeps_its_permissions_and_a_link_stays_a_link():
    A.touch(mode=0o600)
    B.symlink_to(A)
    write_outputs({B: b"new"})
    assert A.read_bytes() == b"new" and A.stat().st_mode & 0o777 == 0o600 and B.is_symlink() and is_replaceable(A)


@needs_posix
def test_a_pipe_is_written_to_and_not_replaced():
    os.mkfifo(A)
    reader = os.open(A, os.O_RDONLY | os.O_NONBLOCK)
    write_outputs({A: b"new"})
    assert os.read(reader, 10) == b"new" and A.is_fifo()
    os.close(reader)


@needs_posix
def test_standard_output_keeps_its_order_when_it_goes_to_a_file():
    code = (
        "from pathlib import Path; from hbic_widgets.common.outputs import write_outputs;"
        "print(1); write_outputs({Path('/dev/stdout'): b'2'}); print(3)"
    )
    with A.open("wb") as file:
        subprocess.run([sys.executable, "-c", code], stdout=file, check=True, cwd=Path(__file__).parents[2])
    assert A.read_bytes() == b"1\n23\n"


@pytest.mark.parametrize("error", [KeyboardInterrupt, OSError])
@pytest.mark.parametrize("step", [(os, "fsync"), (Path, "replace")], ids=["writing", "renaming"])
@pytest.mark.parametrize("failing_call", range(3))
@pytest.mark.parametrize("took_effect", [False, True])
def test_a_failure_at_any_step_changes_no_file(monkeypatch, error, step, failing_call, took_effect):
    write_outputs({A: b"old", C: b"old"})
    genuine, calls = getattr(*step), iter(range(100))

    def failing(*arguments):
        fails = next(calls) == failing_call
        if took_effect or not fails:
            genuine(*arguments)
        if fails:
            raise error

    with monkeypatch.context() as patch, pytest.raises(error):
        patch.setattr(*step, failing)
        write_outputs(dict.fromkeys((A, B, C), b"new"))
    assert contents() == {A: b"old", C: b"old"} and is_replaceable(A)


@pytest.mark.parametrize("edited", [B, C])
def test_a_file_that_is_edited_or_appears_after_the_last_check_is_kept(monkeypatch, edited):
    write_outputs({A: b"old", B: b"old"})
    before = contents()
    monkeypatch.setattr(os, "fsync", lambda _: edited.write_bytes(b"mine"))
    with pytest.raises(DataError, match=edited.name):
        write_outputs(dict.fromkeys((A, B, C), b"new"))
    assert contents() == before | {edited: b"mine"}


def test_another_run_may_write_the_same_file_meanwhile(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: A.write_bytes(b"same"))
    write_outputs({A: b"same", B: b"new"})
    assert contents() == {A: b"same", B: b"new"}


def test_runs_at_the_same_time_lose_no_receipt():
    paths = [Path(f"{number}.csv") for number in range(40)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda path: write_outputs({path: b"new"}), paths))
    assert all(map(is_replaceable, paths))


@pytest.mark.parametrize("trouble", ["a file in its place", "no home folder"])
def test_without_a_cache_folder_outputs_are_written_and_then_kept(monkeypatch, empty_cache, trouble):
    if trouble == "no home folder":
        monkeypatch.delenv("XDG_CACHE_HOME")
        monkeypatch.setattr("hbic_widgets.common.paths.expanded", Path)
    else:
        (empty_cache / "hbic-widgets").touch()
    write_outputs({A: b"first"})
    assert contents() == {A: b"first"} and not is_replaceable(A)
    write_outputs({A: b"second"}, force=[A])
    assert contents() == {A: b"second"}


def test_receipts_hold_nothing_and_the_oldest_make_way(monkeypatch, empty_cache):
    monkeypatch.setattr(receipts, "MOST_RECEIPTS", 2)
    for content in (b"first", b"second"):
        write_outputs({A: content})
    (receipt,) = files_in(empty_cache)
    assert receipt.read_bytes() == b"" and A.name not in receipt.name
    os.utime(receipt, (0, 0))
    write_outputs({B: b"new", C: b"new"})
    assert len(files_in(empty_cache)) == 2 and [is_replaceable(path) for path in (A, B, C)] == [False, True, True]
