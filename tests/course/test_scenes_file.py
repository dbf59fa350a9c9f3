"""A lecturer's own talk."""

import os
import re
import tomllib
from pathlib import Path

import pytest

import hbic_widgets as hw
from hbic_widgets.cli import present
from hbic_widgets.cli.main import main
from hbic_widgets.course.scenes import PANELS, read_talk
from hbic_widgets.figures.printing.formula import formula_svg
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.settings import CONTROLS

# Format 1, with every key. Lecturers keep such files, so this text must go on opening as it is.
FORMAT_1 = r"""format = 1
title = "Mine"

[[scene]]
name = "First"
title = "Costs $5 <b>and</b> $6"
notes = "<script>alert(1)</script>"
[[scene.stage]]
text = "<img src=x> {{ 7 * 7 }} \\(x\\)"
formula = 'a < b'

[[scene]]
name = "Second"
panels = ["gain", "holes"]
controls = ["m", "k_range"]
settings = { design = "low", m = 0.5, k_range = [2, 4], shown = ["AIC"] }
pin = 3
[[scene.stage]]
settings = { n = 100 }

[[scene]]
name = "Third"
figure = "ghosts"
panels = ["ghosts"]
controls = ["why"]
settings = { lost = 20 }
"""
# The keys that were added to format 1 later. All are optional.
LATER_KEYS = r"""format = 1
captions = false
[[scene]]
name = "Opening"
title_slide = true
citation = "<i>Someone</i>, 2024"

[[scene]]
name = "Model"
figure = "model"
captions = true
colours = { "<b> & loadings" = "positive" }
[[scene.stage]]
text = "HBIC, <b> & loadings"
formula = 'a + {\color{BIC}{b}}'
show = ["scatter"]
[[scene.stage]]
"""


@pytest.fixture
def write(tmp_path):
    def written(text=FORMAT_1, encoding="utf-8"):
        (tmp_path / "mine.toml").write_text(text, encoding=encoding, newline="")
        return tmp_path / "mine.toml"

    return written


def test_a_format_1_file_plays_and_its_text_stays_text(write, html):
    lecture = hw.Lecture(write(FORMAT_1.replace("\n", "\r\n"), "utf-8-sig"))
    page = html(lecture)
    assert not re.search("<script|<img|<b>and", page) and "{{ 7 * 7 }}" in page and 'aria-label="a &lt; b"' in page
    lecture.scene = "Second"
    assert (lecture.design, lecture.m, lecture.n, lecture.selection.k.tolist()) == ("low", 0.5, 100, [2, 3, 4])
    lecture.scene = "Third"
    assert list(lecture._state.panels) == ["ghosts"] and "completely at random" in lecture.sentence


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "", "format is missing"),
        ("format = 1", "format = 2", "format is 2"),
        ("format = 1", "format = true", "format is True"),
        ('name = "Second"', "", "scene 2: name is missing"),
        ('"Second"', '"First"', r"scene 2 \('First'\): name is also"),
        ("pin = 3", "pins = 3", r"scene 2 \('Second'\): there is no key 'pins'. Did you mean pin\?"),
        ("pin = 3", 'pin = "3"', "'Second'.*pin must be a whole number"),
        ("pin = 3", "pin = 9", "'Second'.*pin"),
        ('"gain", "holes"', '"gain", "hole"', "'Second'.*panels must be one of.*got 'hole'"),
        ('"gain", "holes"', '"gain", ["holes"]', "'Second'.*panels"),
        ('["why"]', '["m"]', "'Third'.*controls must be one of 'why'"),
        ('figure = "ghosts"', "figure = \"__import__('os')\"", "'Third'.*figure must be one of"),
        ("m = 0.5", "m = 5", "'Second'.*settings: m must be from 0 to 1.3"),
        ("n = 100", "N = 100", "'Second'.*stage 1: settings: there is no key 'N'"),
        ("lost = 20", "lost = 25", "'Third'.*settings: lost can be 0 to 70, in steps of 10"),
        ("'a < b'", r"'\nope'", "'First'.*stage 1: formula: it cannot be typeset"),
        ("'a < b'", "'$a$'", "'First'.*formula: write it with no dollar"),
        ("'a < b'", r'"\sum a"', "scene 1: formula: this is not valid TOML.*single quotes"),
        ("'a < b'", r'"\frac{a}{b}"', "'First'.*formula: .*single quotes"),
        ("'a < b'", r'"a \neq b"', "'First'.*formula: a backslash has been lost"),
        ('"Mine"', r'"On \theta"', "title: a backslash has been lost"),
        ('"Third"', "“Third”", "scene 3: name: .*straight quotes"),
        ("pin = 3", 'text = "x"', r"'Second'.*under a line \[\[scene.stage"),
        ("'a < b'", "'5%'", "'First'.*% lacks its backslash"),
        ("'a < b'", r"'\text{因}'", "'First'.*has no '因'"),
        ("'a < b'", f"'{'{' * 190}a{'}' * 190}'", "'First'.*formula: it cannot be typeset"),
        (
            "[[scene.stage]]\nsettings",
            "[scene.stage]\nsettings",
            r"'Second'.*stage must be written under \[\[scene.stage",
        ),
        ('title = "Costs', 'controls = ["m"]\ntitle = "Costs', "'First'.*controls need something to act on"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_names_the_scene_and_the_key(write, old, new, message):
    assert FORMAT_1.count(old) == 1
    with pytest.raises(hw.DataError, match=f"mine.toml: .*{message}"):
        read_talk(write(FORMAT_1.replace(old, new)))


def test_the_later_keys(write, html):
    lecture = hw.Lecture(write(LATER_KEYS))
    assert 'data-layout="title"' in html(lecture) and "&lt;i&gt;Someone" in html(lecture)
    lecture.scene = "Model"
    page = html(lecture)
    assert re.findall(r'hbic-role-(\w+)">([^<]+)', lecture._heading.value) == [
        ("HBIC", "HBIC"),
        ("positive", "&lt;b&gt; &amp; loadings"),
    ]
    assert re.findall(r'data-panel="(\w+)"\]\{display:none', page) == ["paths", "correlations"]
    assert 'data-layout="captioned"' in page and "hbic-shows-1" in lecture._dom_classes
    lecture._move(1)  # A stage with no words keeps the formula of the one before.
    assert "hbic-shows-3" in lecture._dom_classes and 'class="hbic-formula"' in lecture._heading.value
    assert lecture._bridge.cue["place"] == "Scene 2 of 2, stage 2 of 2" and "the end" in lecture._bridge.cue["next"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("title_slide = true", 'title_slide = "yes"', "'Opening'.*title_slide must be true or false"),
        ("captions = true", "title_slide = true", "'Model'.*title_slide is for a scene of words"),
        ('"positive"', """'x" onclick="y'""", "'Model'.*colours: the colour of .* must be one of"),
        ('"positive"', '["BIC"]', "'Model'.*colours: the colour of"),
        ('{ "<b> & loadings"', '{ ""', "'Model'.*empty phrase"),
        ('["scatter"]', '["gain"]', "'Model'.*stage 1: Each of show must be one of"),
        ('figure = "model"', "", "'Model'.*stage 1: show chooses among"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_in_a_later_key(write, old, new, message):
    with pytest.raises(hw.DataError, match=message):
        read_talk(write(LATER_KEYS.replace(old, new)))


def test_the_references_example_opens(write):
    reference = (Path(__file__).parents[2] / "docs/lecture.md").read_text(encoding="utf-8")
    assert read_talk(write(re.search("```toml\n(.*?)```", reference, re.DOTALL)[1])).title == "Week 7"


def test_everyday_latex_is_typeset_as_its_longer_form():
    short = r"\displaystyle \tfrac12 \mathbf x \le \big(\sqrt n\big) \left[ \bm\mu \right]"
    assert (
        formula_svg(short).split("<path")[1]
        == formula_svg(r"\frac{1}{2} \mathbf{x} \leq (\sqrt{n}) \left[ \boldsymbol{\mu} \right]").split("<path")[1]
    )


def test_a_handout_says_when_a_letter_has_no_font(write, tmp_path):
    with pytest.warns(hw.HbicWarning, match="page 1,"):
        hw.Lecture(write('format = 1\n[[scene]]\nname = "\U00012000"')).save_handout(tmp_path / "talk.pdf")


def test_a_file_that_is_no_talk(write, tmp_path):
    for path, message in [(tmp_path / "none.toml", "cannot be read"), (tmp_path, "cannot be read")]:
        with pytest.raises(hw.DataError, match=message):
            hw.Lecture(path)
    for text, encoding, message in [
        (FORMAT_1, "utf-16", "Save it again as UTF-8"),
        ("format = 1", "utf-8", "no scene"),
    ]:
        with pytest.raises(hw.DataError, match=message):
            hw.Lecture(write(text, encoding))


def test_the_shipped_scenes_are_written_once_and_read_back(tmp_path, capsys):
    arguments = ["present", "--write-scenes", str(tmp_path / "start.toml")]
    assert main(arguments) == 0 and read_talk(tmp_path / "start.toml") == read_talk()
    (tmp_path / "start.toml").write_text("edited")
    assert main(arguments) == 2 and (tmp_path / "start.toml").read_text() == "edited"


def test_the_released_scenes_file_opens_whole():
    path = Path(__file__).parents[1] / "released/bd3d711/scenes.toml"
    written, lecture = tomllib.loads(path.read_text(encoding="utf-8"))["scene"], hw.Lecture(path)
    for table, scene in zip(written, read_talk(path).scenes, strict=True):
        assert (scene.name, scene.title, scene.notes) == (table["name"], table["title"], table["notes"].strip())
        assert [(each.text, each.formula, each.settings) for each in scene.stages] == [
            (each["text"], each.get("formula", ""), each.get("settings", {})) for each in table["stage"]
        ]
    lecture.scene = "Too light"
    assert lecture.selection.best["AIC"] == 4


def test_every_stage_of_the_scenes_file_of_69ec936_opens():
    path = Path(__file__).parents[1] / "released/69ec936/scenes.toml"
    written = tomllib.loads(path.read_text(encoding="utf-8"))["scene"]
    for table, scene in zip(written, read_talk(path).scenes, strict=True):
        assert scene.name == table["name"]
        for place, stage in enumerate(table.get("stage", ())):
            assert scene.stages[place].text == stage.get("text", "")
            assert set(scene.view_at(place).panels) >= set(table.get("panels", ()))


def test_voilas_options_pass_by_the_file(write, monkeypatch):
    launched = []
    monkeypatch.setattr(present, "launch", lambda module, defaults, given, folder: launched.append(given) or 0)
    monkeypatch.setenv("HBIC_SCENES", "left over")
    assert main(["present", "--port", "8866"]) == 0 and os.environ["HBIC_SCENES"] == ""
    assert main(["present", "--port", "8866", str(write())]) == 0 and os.environ["HBIC_SCENES"] == str(write())
    assert main(["present", str(write("format = 3"))]) == 2 and launched == [["--port", "8866"]] * 2


def test_a_handout_is_a_pdf_and_replaces_nothing_else(write, tmp_path):
    assert main(["present", str(write()), "--handout", str(tmp_path / "talk.pdf"), "--notes"]) == 0
    assert (tmp_path / "talk.pdf").read_bytes().count(b"/Type /Page ") == 3
    assert main(["present", "--handout", str(write())]) == 2 and (tmp_path / "mine.toml").read_text() == FORMAT_1


def test_the_reference_names_everything_that_a_file_can():
    reference = (Path(__file__).parents[2] / "docs/lecture.md").read_text(encoding="utf-8")
    names = [*PANELS, *CONTROLS, *DEMOS, *(name for demo in DEMOS.values() for name in (*demo().values, *demo.panels))]
    assert [name for name in names if f"`{name}`" not in reference] == []


def test_a_released_talk_keeps_its_captions_and_the_shipped_one_has_none():
    released = read_talk(Path(__file__).parents[1] / "released/bd3d711/scenes.toml")
    assert all(scene.has_captions for scene in released.scenes)
    assert not any(scene.has_captions for scene in read_talk().scenes)
