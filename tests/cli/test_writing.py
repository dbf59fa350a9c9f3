"""Every file appears whole or not at all, and replaces only the package's own earlier output."""

import base64
import io
import os
import re
import shutil
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

import hbic_widgets as hw
from hbic_widgets.cli import lab
from hbic_widgets.cli.main import main
from hbic_widgets.common.outputs import write_output
from hbic_widgets.common.writing import write_new, write_whole

EARLIER = sorted((Path(__file__).parents[1] / "released/bd3d711/outputs").iterdir())
ONE_SAMPLE = ["--replications", "1", "--jobs", "1", "--out"]
# Each command, and a file that it writes.
COMMANDS = {
    "report": (["select", "s.csv", "--k", "1:2", "--report", "~/r.html"], "r.html"),
    "loadings": (["select", "s.csv", "--k", "2", "--loadings", "~/l.csv"], "l.csv"),
    "scores": (["select", "s.csv", "--k", "2", "--scores", "~/f.csv"], "f.csv"),
    "handout": (["present", "talk.toml", "--handout", "~/h.pdf"], "h.pdf"),
    "compare": (["compare", "--families", "low", *ONE_SAMPLE, "~"], "contest.md"),
    "scenes": (["present", "--write-scenes", "~/new.toml"], "new.toml"),
    "lab": (["lab", "--folder", "~"], "00_explorer.ipynb"),
    "homework": (["homework", "~"], "RUBRIC.md"),
    "reproduce": (["reproduce", "cereal", *ONE_SAMPLE, "~"], "cereal.md"),  # the slow one
}
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX's limits, links and permissions")


@pytest.fixture
def home(tmp_path, monkeypatch, ratings):
    """The folder that ~ stands for. The commands' inputs are beside it."""
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lab, "launch", lambda *_: 0)
    ratings(100, factors=2).to_csv("s.csv", index=False)
    Path("talk.toml").write_text('format = 1\n[[scene]]\nname = "A"')
    (tmp_path / "home").mkdir()
    return tmp_path / "home"


@contextmanager
def file_size_limit(size):
    """What `ulimit -f` sets."""
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@needs_posix
@pytest.mark.parametrize("name", [*list(COMMANDS)[:-1], pytest.param("reproduce", marks=pytest.mark.thorough)])
def test_a_failed_write_names_its_file_and_changes_nothing(home, capsys, name):
    arguments, written = COMMANDS[name]
    assert main(arguments) == 0
    if name in ("scenes", "lab", "homework"):  # These never replace a file.
        (home / written).unlink()
    before = contents(home)
    with file_size_limit(200):
        status = main(arguments)
    assert status == 2 and f"{home / written}: File too large" in capsys.readouterr().err
    assert contents(home) == before
    assert main(arguments) == 0 and (home / written).stat().st_size > 200


@needs_posix
def test_a_failed_write_of_the_site_or_a_record_names_its_file(home, build_talk, capsys):
    scene, record = '[[scene]]\nname = "A"', home / "c.jsonl"
    hw.compare(1, families="low", n_jobs=1, record="~/c.jsonl", progress=False)
    before = record.read_bytes()
    with file_size_limit(len(before) + 50):
        status = build_talk(scene)
        with pytest.raises(OSError, match=r"c\.jsonl"):
            hw.compare(2, families="low", n_jobs=1, record=record, progress=False)
    assert record.read_bytes() == before
    assert status == 2 and f"{home.parent / 'site/.hbic-site.json'}: File too large" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["report", "handout", "compare", "reproduce"])
def test_a_users_own_file_stops_a_command_before_its_work(home, capsys, name):
    arguments, written = COMMANDS[name]
    (home / written).write_text("<!doctype html><h1>My notes on hbic_widgets</h1>")
    before = contents(home)
    assert main(arguments) == 2 and contents(home) == before
    printed = capsys.readouterr()
    assert f"would overwrite {str(home / written)!r}" in printed.err and not printed.out


@pytest.mark.parametrize("name", ["f.png", "f.svg", "f.pdf", "r.html"])
def test_python_replaces_its_own_output_until_that_is_edited(home, name):
    explorer = hw.Explorer(k_range=(1, 2), n=100, m=0)
    save = explorer.save if name != "r.html" else lambda path: hw.write_report(explorer.selection, path)
    save(f"~/{name}")
    first = (home / name).read_bytes()
    explorer.n = 125
    save(f"~/{name}")
    second = (home / name).read_bytes()
    assert second != first
    if name == "f.png":
        Image.open(io.BytesIO(second)).verify()
    if name == "f.svg":
        assert ElementTree.fromstring(second).tag.endswith("svg")
    edited = second[:3000] + b" " + second[3000:]
    (home / name).write_bytes(edited)
    with pytest.raises(hw.DataError, match="edited since"):
        save(home / name)
    assert (home / name).read_bytes() == edited


@pytest.mark.parametrize("path", EARLIER, ids=lambda path: path.name)
def test_what_the_released_version_wrote_is_replaced(tmp_path, path):
    write_output(shutil.copy(path, tmp_path / "old"), b"new")
    assert (tmp_path / "old").read_bytes().startswith(b"new")


def test_an_old_table_that_ends_in_the_readers_notes_is_replaced(tmp_path):
    table = next(path for path in EARLIER if path.name == "cereal-paper-protocol.md")
    notes = hw.read_table("A title\n\na;a;é\n1,5;2;3\n2,5;1;1\n3;5;2\n".encode("cp1252")).notes
    assert len(notes) >= 4
    (tmp_path / "old.md").write_bytes(table.read_bytes() + "".join(f"\n{note}\n" for note in notes).encode())
    write_output(tmp_path / "old.md", b"new")


def test_an_old_table_with_a_remark_and_a_users_own_plot_are_kept(tmp_path):
    from matplotlib.figure import Figure

    table = next(path for path in EARLIER if path.name == "contest.md")
    (tmp_path / "own.md").write_bytes(table.read_bytes() + b"\nMy remark.\n")
    for ending in ("png", "svg", "pdf"):
        Figure().savefig(tmp_path / f"own.{ending}")
    for path in tmp_path.iterdir():
        with pytest.raises(hw.DataError, match="would overwrite"):
            write_output(path, b"new")


@needs_posix
def test_a_replaced_file_keeps_its_permissions_and_its_links(tmp_path):
    (tmp_path / "file").touch(mode=0o600)
    (tmp_path / "link").symlink_to("file")
    write_whole(tmp_path / "link", b"new")
    assert (tmp_path / "file").read_bytes() == b"new" and (tmp_path / "file").stat().st_mode & 0o777 == 0o600
    assert (tmp_path / "link").is_symlink()


def test_a_new_file_needs_no_hard_links(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    assert write_new(tmp_path / "a", b"first") and not write_new(tmp_path / "a", b"second")
    assert contents(tmp_path) == {tmp_path / "a": b"first"}


@needs_posix
def test_an_empty_file_that_the_caller_holds_open_is_filled_or_left_empty(tmp_path):
    with tempfile.NamedTemporaryFile(dir=tmp_path) as file:
        with file_size_limit(200), pytest.raises(OSError, match="File too large"):
            write_output(file.name, bytes(300))
        assert file.read() == b""
        write_output(file.name, b"new")
        assert file.read().startswith(b"new")


@needs_posix
def test_a_notebook_that_cannot_be_updated_is_named_and_jupyter_still_starts(home, capsys):
    for path in EARLIER[0].parents[1].glob("*.ipynb"):
        shutil.copy(path, home)
    shutil.copy(Path(__file__).parents[2] / "notebooks/glossary.ipynb", home)  # That release had none.
    before = contents(home)
    with file_size_limit(200):
        status = main(["lab", "--folder", "~"])
    assert status == 0 and contents(home) == before and "04_hbic.ipynb: File too large" in capsys.readouterr().err


def test_a_downloaded_report_is_ours_only_until_it_is_edited(tmp_path, control, html, ratings):
    widget = hw.DataExplorer(ratings(60, d=4))
    control(widget, "Fit").click()
    page = base64.b64decode(re.search(r'download="report.html" href="[^,]*,(.*?)"', html(widget))[1])
    (tmp_path / "r.html").write_bytes(page.replace(b"<h1>", b"<p>Mine</p><h1>"))
    with pytest.raises(hw.DataError, match="edited since"):
        hw.write_report(widget.selection, tmp_path / "r.html")
    (tmp_path / "r.html").write_bytes(page)
    hw.write_report(widget.selection, tmp_path / "r.html")
