"""The notebooks that a site offers install the package, and its links lead only to those that do."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import nbformat
import pytest
from IPython.core.inputtransformer2 import TransformerManager

from hbic_widgets.site.notebook_copies import offered_copy

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("0*.ipynb"))
GLOSSARY = ROOT / "notebooks/glossary.ipynb"
WORDS = '[[scene]]\nname = "Words"\n'
COLAB = "https://colab.research.google.com/github/me/name/blob/copies/notebooks/"


def copy_of(notebook, url=None, colab_branch=None):
    return nbformat.reads(offered_copy(notebook, "me/name", url, colab_branch).decode(), nbformat.NO_CONVERT)


def links_in(notebook):
    return re.findall(r"\]\(([^)]*)\)", "".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown"))


@pytest.mark.parametrize("notebook", [*NOTEBOOKS, GLOSSARY], ids=lambda path: path.stem)
def test_a_copy_is_valid_and_gains_one_cell_if_it_has_code(notebook):
    copy, original = copy_of(notebook), nbformat.read(notebook, nbformat.NO_CONVERT)
    nbformat.validate(copy)
    if notebook != GLOSSARY:
        assert "%pip install" in copy.cells.pop(0).source
    assert copy == original
    assert offered_copy(notebook, None, "https://example.org/", None) == notebook.read_bytes()
    assert not [link for link in links_in(copy_of(notebook, "https://example.org/")) if ".ipynb" in link]


@pytest.mark.parametrize(
    ("url", "branch", "expected"),
    [
        ("https://example.org/hbic/", "copies", "https://example.org/hbic/glossary.html#Spare-factor"),
        (None, "copies", f"{COLAB}glossary.ipynb#Spare-factor"),
        (None, None, "glossary.ipynb#Spare-factor"),
    ],
)
def test_a_link_to_another_notebook_leads_to_the_best_place_that_is_known(url, branch, expected):
    assert expected in links_in(copy_of(NOTEBOOKS[1], url, branch))


@pytest.mark.parametrize("found", ["nothing", "a mere folder", "the package"])
def test_the_first_cell_runs_pip_only_if_the_package_is_missing(tmp_path, monkeypatch, found):
    code, shell = TransformerManager().transform_cell(copy_of(NOTEBOOKS[0]).cells[0].source), Mock()
    if found == "a mere folder":
        (tmp_path / "hbic_widgets").mkdir()
    with monkeypatch.context() as patch:
        if found != "the package":
            patch.delitem(sys.modules, "hbic_widgets")
            patch.setattr(sys, "path", [str(tmp_path)])
        exec(code, {"get_ipython": lambda: shell})
    install = ("pip", 'install --quiet "hbic_widgets[data] @ git+https://github.com/me/name"')
    assert [call.args for call in shell.run_line_magic.call_args_list] == ([] if found == "the package" else [install])


def test_a_page_links_to_colab_only_when_the_copies_are_on_a_branch(tmp_path, build_talk, capsys):
    def page(*options):
        assert build_talk(WORDS, *options) == 0
        return (tmp_path / "site/01_lesson.html").read_text(encoding="utf-8")

    assert build_talk(WORDS, "--colab-branch", "copies") == 2 and "Add --repository" in capsys.readouterr().err
    assert "Colab" not in page()
    without = page("--repository", "me/name")
    assert "Upload notebook" in without and "colab.research.google.com/github" not in without
    with_branch = page("--repository", "me/name", "--colab-branch", "copies")
    assert f'"{COLAB}01_lesson.ipynb"' in with_branch and "Upload notebook" not in with_branch


@pytest.mark.skipif(os.name == "nt" or not shutil.which("git"), reason="the workflow's script needs bash and git")
def test_the_workflow_pushes_the_notebooks_only_to_a_branch_of_its_own(tmp_path):
    clone, remote = tmp_path / "clone", tmp_path / "remote.git"
    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path)}

    def git(*arguments, folder=clone):
        command = ["git", "-c", "user.name=A", "-c", "user.email=a@example.org", *arguments]
        return subprocess.check_output(command, cwd=folder, env=environment, text=True).strip()

    def push(content, branch="copies"):
        (clone / "site/notebooks/a.ipynb").write_text(content)
        command = ["bash", ROOT / ".github/push_notebooks.sh", "site", branch]
        return subprocess.run(command, cwd=clone, env=environment, capture_output=True, text=True)

    git("init", "--bare", remote, folder=tmp_path)
    git("clone", remote.as_uri(), clone, folder=tmp_path)
    (clone / "site/notebooks").mkdir(parents=True)
    (clone / "site/index.html").touch()
    (clone / ".gitignore").write_text("/site/\n")
    git("add", ".")
    git("commit", "--message", "My work")
    git("push", "origin", "HEAD:refs/heads/mine")

    assert [push(content).returncode for content in ("one", "two", "two")] == [0, 0, 0]
    assert git("ls-tree", "-r", "--name-only", "copies", folder=remote) == "notebooks/a.ipynb"
    assert git("show", "copies:notebooks/a.ipynb", folder=remote) == "two"
    assert git("rev-list", "--count", "copies", folder=remote) == "2"
    refused = push("three", "mine")
    assert refused.returncode == 1 and "did not make" in refused.stderr
    assert git("rev-parse", "mine", folder=remote) == git("rev-parse", "HEAD") and not git("status", "--short")
