"""Each command and function that writes keeps the promises of docs/running.md, "Files"."""

import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import hbic_widgets as hw
from hbic_widgets.cli import lab, reproduce
from hbic_widgets.cli.main import main
from hbic_widgets.studies import contest, study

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
    "reproduce": (["reproduce", "cereal", *ONE_SAMPLE, "~"], "cereal.md"),
}
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX's limits, links and permissions")


@pytest.fixture
def home(tmp_path, monkeypatch, ratings, empty_cache):
    """The folder that ~ stands for. The commands' inputs are beside it."""
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lab, "launch", lambda *_: 0)
    monkeypatch.setattr(reproduce, "_figure", lambda *_: b"The figure is slow to draw.")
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
@pytest.mark.parametrize("name", COMMANDS)
def test_a_failed_write_names_its_file_and_changes_nothing(home, capsys, name):
    arguments, written = COMMANDS[name]
    assert main(arguments) == 0
    if name in ("lab", "homework"):  # These do not write a copy that is up to date.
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


@pytest.mark.parametrize("name", [name for name in COMMANDS if name not in ("lab", "homework")])
def test_an_edited_output_stops_a_command_before_its_work_until_it_is_forced(home, capsys, name):
    arguments, written = COMMANDS[name]
    assert main(arguments) == 0
    edited = (home / written).read_bytes()[:-20]
    (home / written).write_bytes(edited)
    before, _ = contents(home), capsys.readouterr()
    assert main(arguments) == 2 and contents(home) == before
    printed = capsys.readouterr()
    assert "--force" in printed.err and written in printed.err and not printed.out
    assert main([*arguments, "--force", f"~/{written}"]) == 0 and (home / written).read_bytes() != edited


def test_force_covers_the_files_that_it_names_or_all_the_outputs(home):
    arguments = [*COMMANDS["loadings"][0], "--scores", "~/f.csv", "--force"]
    for name in ("l.csv", "f.csv", "other.csv"):
        (home / name).write_text("mine")
    before = contents(home)
    for named in (["~/l.csv"], ["~/l.csv", "~/f.csv", "~/other.csv"]):
        assert main([*arguments, *named]) == 2 and contents(home) == before
    assert main(arguments) == 0
    assert [path.name for path, content in contents(home).items() if content == b"mine"] == ["other.csv"]


def test_force_is_refused_where_nothing_is_written(home, capsys):
    assert main(["present", "--force"]) == 2 and "--force" in capsys.readouterr().err


def test_no_input_is_replaced_even_by_force(home):
    Path("talk.toml").rename("talk.pdf")
    Path("contest.md").write_text("def mine(k, counts, n):\n    return k\n")
    before = contents(home.parent)
    assert main(["select", "s.csv", "--k", "1", "--scores", "s.csv", "--force"]) == 2
    assert main(["present", "talk.pdf", "--handout", "talk.pdf", "--force"]) == 2
    assert main([*COMMANDS["compare"][0], "--out", ".", "--penalty", "contest.md:mine", "--force"]) == 2
    with pytest.raises(hw.DataError):
        hw.Lecture("talk.pdf").save_handout("talk.pdf", force=True)
    assert contents(home.parent) == before


def test_force_does_not_discard_a_contests_samples(home, monkeypatch):
    assert main(COMMANDS["compare"][0]) == 0
    monkeypatch.setattr(contest, "fit_entry", lambda *_: pytest.fail("A kept sample was drawn again."))
    assert main([*COMMANDS["compare"][0], "--force"]) == 0


def test_a_run_that_fails_leaves_no_new_loadings_beside_old_scores(home):
    arguments = ["select", "s.csv", "--loadings", "~/l.csv", "--scores", "~/f.csv", "--k"]
    assert main([*arguments, "2"]) == 0
    before = contents(home)
    assert main([*arguments, "0"]) == 2 and contents(home) == before


@pytest.mark.parametrize(
    ("name", "module", "function", "options", "finished"),
    [
        ("reproduce", study, "replicate", [], 5),
        ("reproduce", study, "replicate", ["--paper-protocol"], 8),  # The second of its studies has no sample yet.
        ("compare", contest, "fit_entry", [], 1),
    ],
)
def test_an_interrupted_run_prints_what_it_has_and_keeps_the_finished_result(
    home, monkeypatch, capsys, name, module, function, options, finished
):
    arguments, genuine, calls = [*COMMANDS[name][0], *options], getattr(module, function), []
    assert main(arguments) == 0

    def interrupted(*sample):
        calls.append(sample)
        if len(calls) > finished:
            raise KeyboardInterrupt
        return genuine(*sample)

    def results():
        return {path: content for path, content in contents(home).items() if path.suffix != ".jsonl"}

    before, _ = results(), capsys.readouterr()
    monkeypatch.setattr(module, function, interrupted)
    more = "3" if name == "compare" else "2"
    assert main([*arguments, "--replications", more, "--force"]) == 130
    assert results() == before and "HBIC" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["f.png", "f.svg", "f.pdf", "r.html", "handout.pdf"])
def test_python_replaces_its_own_output_until_that_is_edited(home, name):
    explorer = hw.Explorer(k_range=(1, 2), n=100, m=0)

    def save(**options):
        if name == "r.html":
            hw.write_report(explorer.selection, f"~/{name}", **options)
        elif name == "handout.pdf":
            Path("talk.toml").write_text(f'format = 1\n[[scene]]\nname = "{explorer.n}"')
            hw.Lecture("talk.toml").save_handout(f"~/{name}", **options)
        else:
            explorer.save(f"~/{name}", **options)
        return (home / name).read_bytes()

    first = save()
    explorer.n = 125
    assert save() != first
    (home / name).write_bytes(edited := (home / name).read_bytes() + b" ")
    with pytest.raises(hw.DataError, match="force=True"):
        save()
    assert (home / name).read_bytes() == edited != save(force=True)
