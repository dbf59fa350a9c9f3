"""Build the whole site in memory, and only then put it in its folder."""

from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..course.scenes import Talk
from .articles import read_article
from .assets import Assets
from .folder import check_room, publish
from .notebook_copies import offered_copy
from .pages import OWN_DATA, Pages
from .prose import GLOSSARY
from .recording.grid import SEEDS
from .recording.recorder import record_all
from .recording.sources import scene_sources
from .runtime.downloads import Unavailable
from .runtime.parts import prepared_runtime
from .slides import PAGE, check_names_fit_codes, talk_data

WITHOUT_PYTHON = (
    "This site has no Python, so it shows only recorded pictures, and readers cannot write the exercises or open "
    "their own data."
)


class Options(NamedTuple):
    url: str | None = None
    repository: str | None = None
    notes: bool = True  # whether the speaker's are published
    coarse: bool = False
    n_jobs: int = -1
    colab_branch: str | None = None  # of the repository; it holds the site's notebooks/ folder


class Built(NamedTuple):
    size: int  # bytes
    warnings: list[str]
    has_python: bool


def build_site(folder: Path, notebooks: Path, talk: Talk, options: Options, force: Collection[Path] = ()) -> Built:
    """Record every figure, fill every page, and publish them in the folder."""
    published = [*sorted(notebooks.glob("[0-9]*.ipynb")), *notebooks.glob(GLOSSARY)]
    articles = [read_article(notebook, options.coarse) for notebook in published]
    files = {
        f"notebooks/{notebook.name}": offered_copy(notebook, options.repository, options.url, options.colab_branch)
        for notebook in published
    }
    assets = Assets()
    pages = Pages(articles, assets, options.repository, options.colab_branch)
    if options.url:
        check_names_fit_codes(talk)
    unwritten = dict.fromkeys([PAGE, OWN_DATA, *(article.page for article in articles)])
    check_room(folder, {**files, **assets, **unwritten}, force)

    # The explorer is most of the work. It comes last and in pieces, which keeps every worker busy to the end.
    for block in articles[0].blocks:
        block.source = block.source and replace(block.source, pieces=SEEDS)
    cells = {block.source: each for each in (*articles[1:], articles[0]) for block in each.blocks if block.source}
    scenes = [source for scene in talk.scenes for source in scene_sources(scene)]
    missing = []
    with ThreadPoolExecutor(1) as background:  # Much of its time is spent waiting for the network.
        runtime = background.submit(prepared_runtime)
        recordings = record_all([*scenes, *cells], options.coarse, options.n_jobs)
    try:
        pages.add_python(runtime.result())
    except Unavailable as error:
        missing.append(f"{WITHOUT_PYTHON} {error}")
    of_cells = dict(zip(cells, recordings[len(scenes) :], strict=True))
    of_scenes = list(zip(scenes, recordings[: len(scenes)], strict=True))

    files |= {article.page: pages.article(article, of_cells) for article in articles}
    files[PAGE] = pages.lecture(talk, talk_data(talk, of_scenes, assets, options.url, options.notes))
    files[OWN_DATA] = pages.own_data()
    publish(folder, files | assets, force)

    warnings = [
        f"{cells[source].page} has a still picture in place of a figure. {recording.failure}"
        for source, recording in of_cells.items()
        if recording.failure
    ]
    warnings += [
        f"The scene {source.scene.name!r} opens on an error. {frame.sentence.text()}"
        for source, recording in of_scenes
        for frame in recording.opening_frames
        if frame.sentence.is_problem
    ]
    return Built(sum(map(len, (files | assets).values())), list(dict.fromkeys([*warnings, *missing])), not missing)
