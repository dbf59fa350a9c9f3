"""`site --serve` builds only when it must, and serves the folder to this machine."""

import json
import mimetypes
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from hbic_widgets.cli import site as command
from hbic_widgets.cli.main import main
from hbic_widgets.course.scenes import read_talk
from hbic_widgets.site.folder import MANIFEST, publish
from hbic_widgets.site.server import serving

WORDS = '[[scene]]\nname = "Words"\n'


def get(origin, path, **headers):
    connection = HTTPConnection(urlsplit(origin).netloc, timeout=30)
    connection.request("GET", path, headers={name.replace("_", "-"): value for name, value in headers.items()})
    with connection.getresponse() as response:
        return response.status, response.headers, response.read()


@pytest.fixture
def builds(tmp_path, monkeypatch, build_talk):
    """The options of each build. The shipped talk is one slide, and the server stops as soon as it has started."""
    done, real = [], command.build_site

    def build(folder, notebooks, talk, options, force):
        done.append(options)
        return real(folder, notebooks, talk, options._replace(n_jobs=1), force)._replace(has_python=True)

    def interrupt():
        raise KeyboardInterrupt

    (tmp_path / "shipped.toml").write_text('format = 1\n[[scene]]\nname = "Shipped"\n')
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "read_talk", lambda path: read_talk(path or "shipped.toml"))
    monkeypatch.setattr(command, "build_site", build)
    monkeypatch.setattr(command, "_wait_for_ctrl_c", interrupt)
    monkeypatch.setattr(command, "USUAL_PORT", 0)
    return done


def serve(*options):
    return main(["site", "--serve", "--no-browser", *options])


def edit_origin(**changes):
    manifest = json.loads(Path("site", MANIFEST).read_bytes())
    manifest["origin"] |= changes
    Path("site", MANIFEST).write_text(json.dumps(manifest))


def test_it_builds_once_and_opens_the_browser_on_the_site(builds, monkeypatch, capsys):
    opened = []
    monkeypatch.setattr("webbrowser.open", lambda address: opened.append((address, get(address, "/")[2])))
    assert main(["site", "--serve"]) == 0
    [(address, page)] = opened
    assert page == Path("site/index.html").read_bytes() and address in capsys.readouterr().out
    assert serve("site", "--jobs", "2") == 0
    assert len(builds) == len(opened) == 1 and "up to date" in capsys.readouterr().err


CHANGES = {
    "package": lambda: Path("package/code.py").write_text("changed"),
    "notebook": lambda: shutil.copy("two-notebooks/01_lesson.ipynb", "two-notebooks/02_lesson.ipynb"),
    "talk": lambda: Path("shipped.toml").write_text(f"format = 1\n{WORDS}"),
    "lost file": lambda: Path("site/lecture.html").unlink(),
    "no Python": lambda: edit_origin(has_python=False),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_rebuilds_the_site_with_the_options_that_it_had(builds, monkeypatch, capsys, change):
    Path("package/__pycache__").mkdir(parents=True)
    monkeypatch.setattr("hbic_widgets.site.origin.PACKAGE", Path("package"))
    assert main(["site", "site", "--url", "https://example.org/年", "--repository", "me/name", "--coarse"]) == 0
    Path("package/__pycache__/code.pyc").write_text("no change")
    assert serve() == 0 and len(builds) == 1
    assert "keeps its earlier --url, --repository and --coarse" in capsys.readouterr().err
    CHANGES[change]()
    assert serve() == serve() == 0 and builds == [builds[0]] * 2


def test_force_restores_an_edited_page_of_a_site_that_is_up_to_date(builds):
    page = Path("site/index.html")
    assert serve() == 0
    page.write_text("mine")
    assert serve() == 0 and page.read_text() == "mine"
    assert serve("--force", str(page)) == 0 and page.read_bytes() != b"mine"


def test_other_options_rebuild_it(builds):
    assert serve("--url", "https://example.org") == serve("--coarse") == serve("--coarse") == 0
    assert [(each.url, each.coarse) for each in builds] == [("https://example.org/", False), (None, True)]


def test_a_site_with_its_own_talk_is_never_rebuilt_without_it(builds, build_talk, capsys):
    assert build_talk(WORDS) == serve("--scenes", "talk.toml") == 0
    assert "talk.toml" not in Path("site", MANIFEST).read_text()
    CHANGES["notebook"]()
    assert serve() == 0 and "served as it is" in capsys.readouterr().err
    CHANGES["lost file"]()
    assert serve() == 2 and "add --scenes" in capsys.readouterr().err
    assert len(builds) == 1
    assert serve("--scenes", "talk.toml") == 0 and len(builds) == 2


@pytest.mark.parametrize("damage", [{}, {"url": 5}, {"from a later version": True}])
def test_a_site_whose_options_are_unknown_is_served_as_it_is(builds, capsys, damage):
    if damage:
        assert serve() == 0
        edit_origin(**damage)
        builds.clear()
    else:
        publish(Path("site"), {"index.html": b"from an earlier version"})
    assert serve() == 0 and not builds and "no record of its options" in capsys.readouterr().err


@pytest.mark.parametrize("arguments", [[], ["site", "--no-browser"]])
def test_what_needs_serve_is_refused_without_it(builds, capsys, arguments):
    assert main(["site", *arguments]) == 2 and "--serve" in capsys.readouterr().err and not builds


def test_scripts_have_their_types_whatever_the_system_says(tmp_path, monkeypatch):
    mimetypes.init()
    expected = {".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm", ".css": "text/css"}
    for suffix in expected:
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
        (tmp_path / f"a{suffix}").touch()
    with serving(tmp_path) as origin:
        assert {suffix: get(origin, f"/a{suffix}")[1]["Content-Type"] for suffix in expected} == expected


def test_it_serves_only_the_folders_files_and_only_by_this_machines_name(tmp_path):
    publish(tmp_path / "site", {"index.html": b"page", "assets/a.js": b"a"})
    (tmp_path / "private.txt").touch()
    with serving(tmp_path / "site") as origin:
        assert urlsplit(origin).hostname == "127.0.0.1"
        assert [get(origin, path)[0] for path in ("/", "/assets/", "/../private.txt")] == [200, 404, 404]
        assert [get(origin, "/", Host=host)[0] for host in ("localhost:1", "example.org")] == [200, 403]


def test_a_page_never_comes_from_the_browsers_cache(tmp_path):
    publish(tmp_path, {"index.html": b"page", "assets/a.js": b"a"})
    later = "Fri, 01 Jan 2100 00:00:00 GMT"
    with serving(tmp_path) as origin:
        status, headers, _ = get(origin, "/", If_Modified_Since=later)
        assert (status, headers["Cache-Control"]) == (200, "no-cache")
        assert get(origin, "/assets/a.js", If_Modified_Since=later)[0] == 304


def test_it_takes_the_port_that_it_is_given_unless_that_is_in_use(tmp_path):
    with serving(tmp_path) as first, serving(tmp_path, urlsplit(first).port) as second:
        assert first != second
    with serving(tmp_path, urlsplit(first).port) as again:
        assert again == first


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_stops_it_quietly_while_a_browser_is_connected(tmp_path):
    publish(tmp_path, {"index.html": b"page"})
    with subprocess.Popen(
        [sys.executable, "-m", "hbic_widgets", "site", tmp_path, "--serve", "--no-browser"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # Tests in the background ignore it.
    ) as process:
        try:
            origin = re.search(r"http://[\d.:]+", process.stdout.readline())[0]
            with socket.create_connection(("127.0.0.1", urlsplit(origin).port)):
                assert get(origin, "/")[2] == b"page"
                process.send_signal(signal.SIGINT)
                _, errors = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode == 0 and "Traceback" not in errors
