"""Fill the templates, and gather the one script and the one stylesheet that every page loads."""

from collections.abc import Mapping, Sequence
from typing import Any

import jinja2

from ..course.scenes import Talk
from ..figures.browser.source import KEYBOARD_HINT, PALETTE, browser_file, renderer_css
from ..reading.limits import MAX_BYTES
from ..views.explorer import PRIMER, QUESTION
from ..views.table_reader import MENUS, ROW_BOXES
from .articles import Article
from .assets import Assets, frame_lines
from .links import notebook_links
from .prose import GLOSSARY
from .recording.recorder import Recording
from .recording.sources import CellSource
from .runtime.parts import Runtime
from .slides import PAGE

OWN_DATA = "your_data.html"
GOING_FURTHER = ("06_", "07_", "09_")  # how those notebooks' names begin. The other lessons are the core path.


class Pages:
    """Renders the site's pages, and adds what they load to the assets."""

    def __init__(
        self, articles: Sequence[Article], assets: Assets, repository: str | None, colab_branch: str | None = None
    ) -> None:
        """The explorer's article comes first."""
        self._assets, self._repository = assets, repository
        self._colab_branch = colab_branch
        self._glossary = next((each for each in articles if each.notebook.name == GLOSSARY), None)
        lessons = [each for each in articles[1:] if each is not self._glossary]
        further = [each for each in lessons if each.notebook.name.startswith(GOING_FURTHER)]
        core = [each for each in lessons if each not in further]
        self._reading_order = [articles[0], *core, *further]
        self._templates = jinja2.Environment(
            loader=jinja2.PackageLoader(__package__),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._templates.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
        self._templates.globals |= {
            "script": assets.add(browser_file("site", "site.bundle.js"), ".js"),
            "sheet": assets.add(_sheet(), ".css"),
            "renderer": {"palette": PALETTE, "hint": KEYBOARD_HINT},
            "lessons": lessons,
            "core": core,
            "further": further,
            "glossary": self._glossary,
            "lecture": PAGE,
            "own_data": OWN_DATA,
            "question": QUESTION,
            "primer": PRIMER,
            "python": None,
        }

    def add_python(self, runtime: Runtime) -> None:
        """Let the pages that are rendered from now on run Python."""
        self._templates.globals["python"] = self._assets.python(runtime)

    def article(self, article: Article, recorded: Mapping[CellSource, Recording]) -> bytes:
        blocks, figures = [], []
        for block in article.blocks:
            recording = recorded[block.source] if block.source else None
            fields = dict(block.fields)
            if recording and recording.frames:
                # The first picture comes with the page, and so needs no second request.
                opening, first = recording.openings[0], frame_lines(recording.opening_frames[:1])
                figures.append({**self._assets.figure(recording), "opening": opening, "first": first})
                fields |= {"figure": fields["address"], "classes": f"hbic-{recording.style}" if recording.style else ""}
            blocks.append((block.kind, fields))
        values = {"article": article, "blocks": blocks, "data": {"figures": figures}}
        if article is self._glossary:
            return self._render("glossary.html", **values)
        order = self._reading_order
        place = order.index(article)
        return self._render(
            "lesson.html" if place else "explorer.html",
            **values,
            previous=order[place - 1],
            next=order[place + 1] if place + 1 < len(order) else None,
            hosts=notebook_links(article.notebook.name, self._repository, self._colab_branch),
            repository=self._repository,
        )

    def lecture(self, talk: Talk, data: Mapping[str, Any]) -> bytes:
        return self._render("lecture.html", talk=talk, data=data)

    def own_data(self) -> bytes:
        data = {"figures": [], "largest": MAX_BYTES}
        values = {"menus": MENUS, "row_kinds": ROW_BOXES, "repository": self._repository}
        return self._render("own_data.html", **values, article={"page": OWN_DATA}, data=data)

    def _render(self, template: str, **values: Any) -> bytes:
        return self._templates.get_template(template).render(values).encode(errors="replace")


def _sheet() -> str:
    shared = [browser_file("widgets", name) for name in ("style.css", "lecture.css")]
    own = [
        browser_file("site", name)
        for name in ("page.css", "figure.css", "talk.css", "status.css", "exercises.css", "own_data.css")
    ]
    return "\n".join([*shared, renderer_css(), *own])
