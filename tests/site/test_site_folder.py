"""A build replaces its own files, whole or not at all, and nobody else's."""

import hashlib
import json
import os
import shutil
from pathlib import Path

import pytest

from hbic_widgets import DataError
from hbic_widgets.site.folder import MANIFEST, publish
from hbic_widgets.site.origin import read_origin

FIRST = {"index.html": b"one", "old.html": b"old", "assets/a.js": b"a", "notebooks/n.ipynb": b"n"}
SECOND = {"index.html": b"two", "new.html": b"new", "assets/b.js": b"b", "notebooks/n.ipynb": b"n"}


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def without_manifest(folder):
    return {name: content for name, content in contents(folder).items() if name != MANIFEST}


def test_a_rebuild_removes_its_own_stale_files_and_no_others(tmp_path):
    publish(tmp_path, FIRST)
    own = {"CNAME": b"mine", "assets/logo.png": b"mine", "old.html": b"edited since"}
    for name, content in own.items():
        (tmp_path / name).write_bytes(content)
    publish(tmp_path, SECOND)
    assert without_manifest(tmp_path) == SECOND | own


@pytest.mark.parametrize("name", ["index.html", "notebooks/n.ipynb", "new.html"])
def test_an_edited_or_foreign_file_in_the_way_stops_the_build(tmp_path, name):
    publish(tmp_path, FIRST)
    (tmp_path / name).write_bytes(b"my work")
    before = contents(tmp_path)
    with pytest.raises(DataError, match=f"--force .*{name}"):
        publish(tmp_path, SECOND, force=[tmp_path / "old.html"])
    assert contents(tmp_path) == before
    publish(tmp_path, SECOND, force=[tmp_path / name])
    assert without_manifest(tmp_path) == SECOND


def test_a_read_only_page_stops_the_build(tmp_path):
    publish(tmp_path, FIRST)
    (tmp_path / "index.html").chmod(0o444)
    with pytest.raises(DataError, match="read-only"):
        publish(tmp_path, SECOND)
    assert without_manifest(tmp_path) == FIRST


def test_force_replaces_only_the_sites_own_names(tmp_path, build_talk):
    site, talk = tmp_path / "site", '[[scene]]\nname = "A"'
    assert build_talk(talk) == 0
    built, own = contents(site), dict.fromkeys(["index.html", "lecture.html", "CNAME", "assets/logo.png"], b"mine")
    for name, content in own.items():
        (site / name).write_bytes(content)
    for named in (site / "index.html", tmp_path / "talk.toml"):
        assert build_talk(talk, "--force", str(named)) == 2 and contents(site) == built | own
    assert build_talk(talk, "--force") == 0
    assert contents(site) == own | built


def test_a_file_that_was_already_there_is_never_claimed(tmp_path):
    (tmp_path / "old.html").write_bytes(FIRST["old.html"])
    publish(tmp_path, FIRST)
    publish(tmp_path, SECOND)
    assert (tmp_path / "old.html").read_bytes() == FIRST["old.html"]


@pytest.mark.parametrize("error", [KeyboardInterrupt, OSError])
@pytest.mark.parametrize("step", [(os, "fsync"), (Path, "replace")], ids=["writing", "renaming"])
@pytest.mark.parametrize("survived", range(4))
def test_a_failure_at_any_step_leaves_the_earlier_site(tmp_path, monkeypatch, error, step, survived):
    publish(tmp_path, FIRST)
    before, real, calls = contents(tmp_path), getattr(*step), iter(range(100))

    def failing(path, *arguments):
        result = real(path, *arguments)
        if next(calls) == survived:
            raise error
        return result

    with monkeypatch.context() as patch, pytest.raises(error):
        patch.setattr(*step, failing)
        publish(tmp_path, SECOND)
    assert contents(tmp_path) == before


def test_a_build_that_is_killed_outright_leaves_working_pages_and_can_be_run_again(tmp_path, monkeypatch):
    site, moments, real = tmp_path / "site", [], Path.replace
    publish(site, FIRST)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", lambda *both: (real(*both), moments.append(contents(site))))
        publish(site, SECOND)
    assert len(moments) > 3
    for number, moment in enumerate(moments):
        assert {b"one": "assets/a.js", b"two": "assets/b.js"}[moment["index.html"]] in moment
        again = tmp_path / str(number)
        for name in (name for name in moment if not name.endswith((".new", ".old"))):
            (again / name).parent.mkdir(parents=True, exist_ok=True)
            (again / name).write_bytes(moment[name])
        publish(again, FIRST)
        assert without_manifest(again) == FIRST


@pytest.mark.parametrize("name", ["index.html", "assets"])
def test_links_are_not_followed_out_of_the_folder(tmp_path, name):
    (tmp_path / "site").mkdir()
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "site" / name).symlink_to(tmp_path / "elsewhere")
    with pytest.raises(DataError, match=f"would replace {name}"):
        publish(tmp_path / "site", FIRST, force=[tmp_path / "site" / name])
    assert not contents(tmp_path)


@pytest.mark.parametrize(("release", "url"), [("bd3d711", None), ("69ec936", "https://example.org/hbic/")])
def test_a_released_versions_manifest_is_honoured(tmp_path, release, url):
    shutil.copy(Path(__file__).parents[1] / f"released/{release}/site-manifest.json", tmp_path / MANIFEST)
    assert getattr(read_origin(tmp_path), "url", None) == url
    (tmp_path / "assets").mkdir()
    (tmp_path / "notebooks").mkdir()
    for name, content in FIRST.items():  # which are the files that it lists
        (tmp_path / name).write_bytes(content)
    publish(tmp_path, SECOND)
    assert without_manifest(tmp_path) == SECOND


def test_a_manifest_of_format_1_is_honoured_only_inside_the_folder(tmp_path):
    site, digest = tmp_path / "site", hashlib.sha256(b"x").hexdigest()
    site.mkdir()
    for folder in (tmp_path, site):
        (folder / "stale.html").write_bytes(b"x")
    for damaged in (
        "{",
        "[]",
        '{"format": 2, "files": {}}',
        json.dumps({"format": 1, "files": {"../stale.html": [digest]}}),
    ):
        (site / MANIFEST).write_text(damaged)
        with pytest.raises(DataError, match="damaged or from a later version"):
            publish(site, FIRST)
    (site / MANIFEST).write_text(json.dumps({"format": 1, "files": {"stale.html": [digest]}}))
    publish(site, FIRST)
    assert without_manifest(site) == FIRST and (tmp_path / "stale.html").exists()
