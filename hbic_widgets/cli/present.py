"""hbic-widgets present: a talk, served by Voilà or saved as a handout."""

import argparse
import os
import sys
from pathlib import Path

from tqdm import tqdm

from ..common.errors import DataError
from ..common.outputs import check_destinations, write_outputs
from ..common.paths import expanded
from ..common.steps import run_steps
from ..course.scenes import SHIPPED, read_talk
from ..report.handout import handout_steps
from .destinations import forced
from .jupyter import launch, shipped

SCENES_VARIABLE = "HBIC_SCENES"  # notebooks/lecture.ipynb reads it


def run(options: argparse.Namespace) -> int:
    path, for_voila = _split(options.passed_on)
    if (options.write_scenes or options.handout) and for_voila:
        raise DataError(f"{for_voila[0]} is not an option for writing a file. See hbic-widgets present --help.")
    if options.notes and not options.handout:
        raise DataError("--notes goes with --handout. In the lecture itself, press P for the presenter's window.")
    force = forced(options.force, filter(None, [options.write_scenes, options.handout]))
    if options.write_scenes:
        if path or options.handout:
            raise DataError("--write-scenes copies the shipped talk, and takes nothing else.")
        _write_scenes(options.write_scenes, force)
        return 0
    if options.handout:
        _write_handout(path, options.handout, options.notes, force)
        return 0
    read_talk(path)  # A mistake in the file is easier to see here than in the browser.
    os.environ[SCENES_VARIABLE] = str(expanded(path).resolve()) if path else ""
    return launch("voila", [str(shipped("notebooks") / "lecture.ipynb"), "--template=hbic-offline"], for_voila, None)


def _split(arguments: list[str]) -> tuple[str | None, list[str]]:
    """Separate the scenes file, if there is one, from the options for Voilà.

    As a positional argument, the file would take the 8866 out of Voilà's `--port 8866`.
    """
    for place, argument in enumerate(arguments):
        if not argument.startswith("-") and (place == 0 or argument.lower().endswith(".toml")):
            return argument, arguments[:place] + arguments[place + 1 :]
    return None, arguments


def _write_scenes(path: Path, force: list[Path]) -> None:
    write_outputs({path: SHIPPED.read_bytes()}, force=force)
    print(f"Wrote {path}. Edit it, and give its name to hbic-widgets present.", file=sys.stderr)


def _write_handout(scenes: str | None, path: Path, notes: bool, force: list[Path]) -> None:
    talk = read_talk(scenes)
    if path.suffix.lower() != ".pdf":
        raise DataError(f"Cannot write the handout to {str(path)!r}. End the name in .pdf.")
    check_destinations([path], force=force, inputs=[expanded(scenes)] if scenes else [])
    with tqdm(total=len(talk.scenes), desc="Drawing", unit="page", disable=None, leave=False) as bar:
        handout = run_steps(handout_steps(talk, notes), lambda _: bar.update())
    write_outputs({path: handout.pdf}, force=force)
    print(f"Wrote {path}. {handout.warning}".rstrip(), file=sys.stderr)
