"""Read a talk from a TOML file, and refuse a mistake by naming its scene and its key."""

import difflib
import os
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

from ..common.errors import DataError
from ..common.paths import expanded
from ..common.text import listed
from ..common.validation import one_of
from ..figures.style import STYLES
from ..views.demos import DEMOS
from ..views.sample import SampleView
from ..views.sample_sentences import about_panels
from ..views.sample_state import FITTED_PANELS, QUICK_PANELS
from ..views.settings import CONTROLS, NAMES, PICKED_SCHOOL, Settings
from ..views.view import View

FORMAT = 1
SHIPPED = files(__package__).joinpath("scenes.toml")
PANELS = (*QUICK_PANELS, *FITTED_PANELS)
MOST_PANELS = 4
# What double quotes make of \frac, \beta, \rho and \theta; and of \nu, \neq and the like.
_LOST, _LOST_IN_MATHS = r"[\x08\f]|\r(?!\n)|(?<![\n\t])\t[a-z]", r"|\n(u|eq?|abla|ot|otin|i|mid)(?![a-z])"
_QUOTES = "Put it in single quotes, which keep backslashes as they are."
_KINDS = {
    str: "text in quotes",
    int: "a whole number",
    bool: "true or false",
    list: "a list in [ ]",
    dict: "a table in { }",
}
_SCENE_KEYS = {
    **dict.fromkeys(("name", "title", "figure", "notes", "citation"), str),
    **dict.fromkeys(("panels", "controls", "stage"), list),
    **dict.fromkeys(("settings", "colours"), dict),
    **dict.fromkeys(("title_slide", "captions"), bool),
    "pin": int,
}


class SceneStage(NamedTuple):
    """One stage of a scene."""

    text: str = ""
    formula: str = ""
    settings: Mapping[str, Any] = {}
    show: tuple[str, ...] = ()  # those of the scene's panels that are under discussion; by default all


class Scene(NamedTuple):
    """One figure, or only words, and the stages in which it is explained."""

    name: str
    title: str
    figure: str  # a demo's name. Without one, `panels` are the explorer's.
    panels: tuple[str, ...]
    controls: tuple[str, ...]
    settings: Mapping[str, Any]
    pin: int | None
    notes: str
    stages: tuple[SceneStage, ...]
    colours: Mapping[str, str] = {}  # the role of each phrase that names a mark
    citation: str = ""
    is_title_slide: bool = False
    has_captions: bool = True  # whether the slide keeps all the words that a lesson shows with the figure

    def panels_at(self, stage: int) -> tuple[str, ...]:
        """The panels that the slide shows at that stage."""
        return self.stages[stage].show or self.panels

    def settings_at(self, stage: int) -> dict[str, Any]:
        """The scene's own, overridden by those of each stage up to this one. Stages count from 0."""
        layers = (self.settings, *(each.settings for each in self.stages[: stage + 1]))
        return {name: value for layer in layers for name, value in layer.items()}

    def view_at(self, stage: int) -> View:
        """A new view of the scene's figure, as the file sets it at that stage. With no panels, it draws nothing."""
        if self.figure:
            view = DEMOS[self.figure](**self.settings_at(stage))
            view.panels = self.panels
            return view
        settings = opening_settings()
        settings.reset(self.settings_at(stage), self.pin)
        return SampleView(settings, self.panels, self.controls, partial(about_panels, self.panels))


class Talk(NamedTuple):
    title: str
    scenes: tuple[Scene, ...]


def opening_settings() -> Settings:
    """Where the explorer's controls stand in a talk, unless a scene moves them."""
    return Settings("school", opening={"seed": PICKED_SCHOOL.seed})


def read_talk(path: str | os.PathLike[str] | None = None) -> Talk:
    """Read and check a scenes file; by default, the shipped one."""
    source = SHIPPED if path is None else expanded(path)
    with _prefixing_errors(source.name):
        try:
            table = tomllib.loads(source.read_bytes().decode("utf-8-sig"))
        except OSError as error:
            raise DataError(f"it cannot be read ({error.strerror}). Check the path.") from None
        except UnicodeDecodeError:
            raise DataError("it is not UTF-8 text. Save it again as UTF-8.") from None
        except tomllib.TOMLDecodeError as error:
            raise DataError(_bad_toml(error, source.read_text(encoding="utf-8-sig"))) from None
        if table.get("format") != FORMAT or isinstance(table["format"], bool):
            found = f"is {table['format']!r}" if "format" in table else "is missing"
            raise DataError(f"format {found}. This version reads files that begin with format = {FORMAT}.")
        _check_keys(table, {"format": int, "title": str, "captions": bool, "scene": list})
        if not table.get("scene"):
            raise DataError("it has no scene. Begin each with a line [[scene]].")
        scenes: list[Scene] = []
        for number, each in enumerate(table["scene"], start=1):
            name = each.get("name") if isinstance(each, dict) else None
            with _prefixing_errors(f"scene {number} ({name!r})" if isinstance(name, str) else f"scene {number}"):
                scenes.append(_scene(each, has_captions=table.get("captions", True)))
                if name in [scene.name for scene in scenes[:-1]]:
                    raise DataError("name is also that of an earlier scene. The address holds it, so it must differ.")
    return Talk(table.get("title", ""), tuple(scenes))


@contextmanager
def _prefixing_errors(place: str) -> Iterator[None]:
    """Begin the message of any DataError with where in the file it arose."""
    try:
        yield
    except DataError as error:
        raise DataError(f"{place}: {error}") from None


def _bad_toml(error: Exception, text: str) -> str:
    """The parser's message, with the scene and the key that it is about, and a likely remedy."""
    line = re.search(r"at line (\d+)", str(error))
    lines = text.splitlines()[: int(line[1]) if line else None]
    starts = [place for place, each in enumerate(lines) if re.match(r"\s*\[\[\s*scene\s*\]\]", each)]
    where = f"scene {len(starts)}: " if starts and line else ""
    if line and lines and (key := re.match(r"\s*([\w.-]+)\s*=", lines[-1])):
        where += f"{key[1]}: "
    last, hint = "".join(lines[-1:]), "Check the quotes and brackets there, and above."
    if re.search(r"=\s*[“”‘’]|[”’]\s*$|\xa0", last):
        hint = "Retype it with straight quotes and plain spaces, which a word processor replaces."
    elif "\\" in last:
        hint = _QUOTES
    return f"{where}this is not valid TOML: {error}. {hint}"


def _check_keys(table: Any, kinds: Mapping[str, type]) -> None:
    """Refuse a table with an unknown key, a value of the wrong type, or LaTeX that double quotes have spoiled."""
    if not isinstance(table, dict):
        raise DataError("this must be a table of keys, under a line in double brackets.")
    _check_names(table, kinds)
    for key, value in table.items():
        if type(value) is not kinds[key]:
            double = {"scene": "scene", "stage": "scene.stage"}.get(key)
            raise DataError(f"{key} must be {f'written under [[{double}]]' if double else _KINDS[kinds[key]]}.")
        lost = _LOST + _LOST_IN_MATHS if key == "formula" else _LOST
        if isinstance(value, str) and re.search(lost, value):
            raise DataError(f"{key}: a backslash has been lost. {_QUOTES}")


def _check_names(given: Iterable[str], known: Iterable[str]) -> None:
    """Refuse an unknown name, and suggest the nearest known one."""
    known = list(known)
    for key in given:
        if key not in known:
            near = difflib.get_close_matches(key, known, 1)
            remedy = f"Did you mean {near[0]}?" if near else f"The keys here are {listed(known, 12)}."
            remedy = (
                "Put it under a line [[scene.stage]]." if key in ("text", "formula") and "stage" in known else remedy
            )
            raise DataError(f"there is no key {key!r}. {remedy}")


def _scene(table: Any, *, has_captions: bool) -> Scene:
    """One [[scene]] of the file, checked. `has_captions` is the talk's setting, which a scene may override."""
    _check_keys(table, _SCENE_KEYS)
    if not table.get("name", "").strip():
        raise DataError('name is missing. Add one, such as name = "Summary".')
    demo = DEMOS[one_of("figure", table["figure"], DEMOS)] if "figure" in table else None
    panels = _chosen(table, "panels", demo.panels if demo else PANELS, demo.panels if demo else ())
    panels = tuple(sorted(panels, key=demo.panels.index)) if demo else panels  # Its layout needs its own order.
    if len(panels) > MOST_PANELS:
        raise DataError(f"panels names {len(panels)}, and a screen holds {MOST_PANELS}. Split the scene.")
    own_controls = list(demo().values) if demo else []
    controls = _chosen(table, "controls", own_controls if demo else CONTROLS, own_controls)
    if "pin" in table and not {"gain", "decision"} & {*panels}:
        raise DataError("pin names a factor of the gain or decision panel. Add one of them, or leave pin out.")
    if table.get("title_slide") and panels:
        raise DataError("title_slide is for a scene of words alone. Leave out its figure and panels.")
    stages = []
    for number, each in enumerate(table.get("stage") or [{}], start=1):
        with _prefixing_errors(f"stage {number}"):
            stages.append(_stage(each, panels))
    scene = Scene(
        table["name"],
        table.get("title", table["name"]),
        table.get("figure", ""),
        panels,
        controls,
        table.get("settings", {}),
        table.get("pin"),
        table.get("notes", "").strip(),
        tuple(stages),
        _colours(table.get("colours", {})),
        table.get("citation", "").strip(),
        table.get("title_slide", False),
        table.get("captions", has_captions),
    )
    if not panels and (controls or scene.settings_at(len(stages))):
        raise DataError(f"{'controls' if controls else 'settings'} need something to act on. Add a figure or panels.")
    for stage in range(-1, len(stages)):
        with _prefixing_errors(f"stage {stage + 1}: settings" if stage >= 0 else "settings"):
            _check_names(scene.settings_at(stage), own_controls if demo else NAMES)
            view = scene.view_at(stage)
        if isinstance(view, SampleView) and scene.pin is not None:
            ks = view.settings.now.ks
            if scene.pin < 1 or scene.pin not in ks:
                raise DataError(f"pin must be one of the factors on show, up to {ks[-1]}; got {scene.pin}.")
    return scene


def _stage(table: Any, panels: tuple[str, ...]) -> SceneStage:
    """One [[scene.stage]] of a scene with those panels, checked."""
    from ..figures.printing.formula import formula_svg  # The site's pages make scenes, and have no matplotlib.

    _check_keys(table, {"text": str, "formula": str, "settings": dict, "show": list})
    if table.get("formula"):
        with _prefixing_errors("formula"):
            formula_svg(table["formula"])
    if table.get("show") and not panels:
        raise DataError("show chooses among the scene's panels. Add a figure or panels.")
    return SceneStage(**{**table, "show": _chosen(table, "show", panels, ())})


def _colours(table: Mapping[str, Any]) -> dict[str, str]:
    if not all(phrase.strip() for phrase in table):
        raise DataError('colours has an empty phrase. Write each as in { "spare factor" = "muted" }.')
    return {phrase: one_of(f"colours: the colour of {phrase!r}", role, STYLES) for phrase, role in table.items()}


def _chosen(table: Mapping[str, Any], key: str, known: Iterable[str], default: Iterable[str]) -> tuple[str, ...]:
    """The names that the table lists under the key, each once. All must be known."""
    return tuple(dict.fromkeys(one_of(f"Each of {key}", name, known) for name in table.get(key, default)))
