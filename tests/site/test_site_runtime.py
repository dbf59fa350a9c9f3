"""Getting Pyodide and the wheels: what is pinned, what is kept, and what happens when they cannot be had."""

import gzip
import json
import os
import re
import shutil
import sys
from pathlib import Path

import pytest

from hbic_widgets.site.runtime import downloads, parts
from hbic_widgets.site.runtime.parts import prepared_runtime

ROOT = Path(__file__).parents[2]
PINS = ROOT / "hbic_widgets/site/runtime"
TALK = '[[scene]]\nname = "A"\npanels = ["holes"]\ncontrols = ["m"]'


def test_every_download_is_pinned_by_its_hash_and_names_no_registry():
    wheels = [line for line in (PINS / "wheels.txt").read_text().splitlines() if not line.startswith("#")]
    assert wheels and all(re.fullmatch(r"[\w-]+==[\w.]+ --hash=sha256:[0-9a-f]{64}", line) for line in wheels)
    packages = json.loads((PINS / "package-lock.json").read_text())["packages"]
    assert all(each["integrity"] and "resolved" not in each for place, each in packages.items() if place)


def test_the_editor_is_checked_against_the_versions_that_it_is_bundled_with():
    bundled = json.loads((PINS / "package.json").read_text())["dependencies"]
    checked = json.loads((ROOT / "package.json").read_text())["devDependencies"]
    assert "@codemirror/view" in checked and all(bundled.get(name, each) == each for name, each in checked.items())


@pytest.fixture
def empty_machine(tmp_path, monkeypatch, build_talk):
    """No cache and no programs. Returns the folder that is the PATH."""
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr("hbic_widgets.site.build.prepared_runtime", prepared_runtime)
    return tmp_path / "bin"


def assert_recorded_site(folder):
    page = (folder / "lecture.html").read_text(encoding="utf-8")
    assert '"python":null' in page and '"frames"' in page and not list(folder.rglob("*.bin"))


def test_without_npm_the_recorded_site_is_built(empty_machine, build_talk, tmp_path, capsys):
    assert build_talk(TALK, "--coarse") == 0
    assert re.search("This site has no Python.*npm was not found. Install Node.js", capsys.readouterr().err)
    assert_recorded_site(tmp_path / "site")


@pytest.mark.skipif(sys.platform == "win32", reason="The stand-in for npm is a shell script.")
def test_a_failed_download_gives_the_recorded_site_and_is_not_kept(empty_machine, build_talk, tmp_path, capsys):
    (empty_machine / "npm").write_text("#!/bin/sh\necho 'npm error code ENOTFOUND' >&2\nexit 1")
    (empty_machine / "npm").chmod(0o755)
    assert build_talk(TALK, "--coarse") == 0
    assert re.search("could not download.*ENOTFOUND.*Connect to the internet", capsys.readouterr().err)
    assert_recorded_site(tmp_path / "site")
    assert list((tmp_path / "cache/hbic-widgets").iterdir()) == []


@pytest.fixture(scope="module")
def runtime(lacking):
    if not shutil.which("npm"):
        lacking("needs npm on the PATH")
    return prepared_runtime()


@pytest.mark.thorough
def test_all_that_a_reader_can_download_is_within_11_megabytes(runtime):
    assert sum(map(len, runtime.parts.values())) + len(runtime.editor.encode()) < 11e6
    assert gzip.decompress(runtime.parts["wasm"]).startswith(b"\0asm")


@pytest.mark.thorough
def test_each_maker_has_its_licence(runtime):
    wheels = re.findall(r"(?m)^([\w-]+)==", (PINS / "wheels.txt").read_text())
    headings = "\n".join(re.findall(r"(?m)^=+\n(.*)\n=+$", runtime.licences)).replace("_", "-")
    assert [name for name in [*wheels, "Pyodide", "Python", "@codemirror/view"] if name not in headings] == []
    assert "Mozilla Public License" in runtime.licences


@pytest.mark.thorough
def test_a_second_build_runs_no_program_unless_the_package_has_changed(runtime, monkeypatch):
    monkeypatch.setenv("PATH", os.devnull)
    assert prepared_runtime() == runtime
    files = parts.archives.package_files() | {"hbic_widgets/new.py": b""}
    monkeypatch.setattr(parts.archives, "package_files", lambda: files)
    with pytest.raises(downloads.Unavailable, match="node was not found"):
        prepared_runtime()


@pytest.mark.thorough
def test_compiling_outlives_the_temporary_folder_of_a_lesson_that_is_being_recorded(runtime, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "removed"))
    assert list(parts.archives.compiled({"one.py": b"1"}, downloads.downloaded())) == ["one.pyc"]
