"""hbic-widgets site: the explorer, the lessons and the lecture as static pages."""

import argparse
import sys
import time
import webbrowser
from contextlib import suppress
from pathlib import Path

from ..common.errors import DataError
from ..common.paths import real
from ..common.text import listed
from ..course.scenes import read_talk
from ..site.build import Options, build_site
from ..site.folder import has_site, is_whole
from ..site.links import branch_name, github_repository, site_url
from ..site.origin import Origin, fingerprint, read_origin, write_origin
from ..site.server import serving
from .console import printable
from .jupyter import shipped

DEFAULT_FOLDER = Path("site")
# A browser keeps a reader's answers for each port apart, so the same one is used whenever it is free.
USUAL_PORT = 8642
_KEPT_OPTIONS = ("url", "repository", "colab_branch", "coarse")  # those that an Origin records


def run(options: argparse.Namespace) -> int:
    if options.serve:
        folder = options.folder or DEFAULT_FOLDER
        _build_if_need_be(folder, options)
        _serve(folder, open_browser=not options.no_browser)
        return 0
    if options.folder is None:
        raise DataError("The site needs a folder. Name one, as in: hbic-widgets site site. Or add --serve.")
    if options.no_browser:
        raise DataError("--no-browser has no effect without --serve. Add --serve, or leave it out.")
    _build(options.folder, options)
    return 0


def _build_if_need_be(folder: Path, options: argparse.Namespace) -> None:
    """Someone who gives no options wants to see the site that is there, so it must not lose those that it has."""
    earlier = read_origin(folder)
    if has_site(folder) and options.scenes is None and not _given(options):
        if earlier is None or earlier.has_own_talk:
            _keep_as_it_is(folder, has_own_talk=earlier is not None)
            return
        options = argparse.Namespace(**vars(options) | {name: getattr(earlier, name) for name in _KEPT_OPTIONS})
        if kept := _given(options):
            _say(f"The site keeps its earlier {listed(kept)}. To change that, build it again without --serve.")
    _build(folder, options, earlier if is_whole(folder) and options.force is None else None)


def _given(options: argparse.Namespace) -> list[str]:
    return [f"--{name.replace('_', '-')}" for name in _KEPT_OPTIONS if getattr(options, name) not in (None, False)]


def _keep_as_it_is(folder: Path, *, has_own_talk: bool) -> None:
    """Say why this site cannot be brought up to date. Raises DataError if it cannot be served either."""
    if has_own_talk:
        cause, remedy = "was built with your own talk", "add --scenes and the other options that you gave then"
    else:
        cause, remedy = "has no record of its options", "build it once without --serve, with the options that you want"
    if not is_whole(folder):
        raise DataError(f"The site in {str(folder)!r} lacks some of its files, and {cause}. To restore it, {remedy}.")
    _say(f"The site in {str(folder)!r} {cause}, so it is served as it is. To bring it up to date, {remedy}.")


def _build(folder: Path, options: argparse.Namespace, present: Origin | None = None) -> None:
    """Build the site, unless the one that is `present` came from the same things and has Python."""
    chosen = Options(
        url=None if options.url is None else site_url(options.url),
        repository=None if options.repository is None else github_repository(options.repository),
        notes=options.notes or options.scenes is None,  # A lecturer's own notes may not be meant for the hall.
        coarse=options.coarse,
        n_jobs=options.jobs,
        colab_branch=None if options.colab_branch is None else branch_name(options.colab_branch),
    )
    if chosen.colab_branch and not chosen.repository:
        raise DataError("--colab-branch names a branch, but not its repository. Add --repository OWNER/NAME.")
    notebooks, talk = shipped("notebooks"), read_talk(options.scenes)
    inputs = fingerprint(notebooks, talk, chosen)
    if present and present.fingerprint == inputs and present.has_python:
        _say(f"The site in {str(folder)!r} is up to date.")
        return
    if options.serve:
        _say(f"Building the site in {str(folder)!r} first. This takes some minutes.")
    built = build_site(folder, notebooks, talk, chosen, _forced(folder, options))
    kept = {name: getattr(chosen, name) for name in _KEPT_OPTIONS}
    write_origin(folder, Origin(inputs, built.has_python, options.scenes is not None, **kept))
    what_next = "" if options.serve else " Upload the folder, or add --serve to open it on this machine."
    _say("\n".join([*built.warnings, f"Wrote {built.size / 1e6:.1f} MB.{what_next}"]))


def _forced(folder: Path, options: argparse.Namespace) -> list[Path]:
    """A site's files are known only once it is built, so --force may name any file in its folder but the talk."""
    if options.force is None:
        return []
    for path in options.force:
        if real(folder) not in real(path).parents:
            raise DataError(f"--force names {str(path)!r}, which is not in {str(folder)!r}. Name a file of the site.")
    covered = options.force or [*folder.glob("*"), *folder.glob("*/*")]
    return [path for path in covered if options.scenes is None or real(path) != real(options.scenes)]


def _serve(folder: Path, *, open_browser: bool) -> None:
    with serving(folder, USUAL_PORT) as origin, suppress(KeyboardInterrupt):
        print(f"The site is at {origin}/ on this machine only. Press Ctrl-C to stop.", flush=True)
        if open_browser and not webbrowser.open(f"{origin}/"):
            _say("No browser could be started. Open that address in yours.")
        _wait_for_ctrl_c()


def _wait_for_ctrl_c() -> None:
    while True:
        time.sleep(1)  # On Windows, Ctrl-C interrupts a sleep, but not a wait for a thread.


def _say(text: str) -> None:
    print(printable(text), file=sys.stderr)
