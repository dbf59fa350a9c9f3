"""A talk as data for browser/talk.js: each stage's words, its figure, and a QR code for every position."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from ..common.errors import DataError
from ..course.scene_html import dots_html, heading_html, presenters_cue
from ..course.scenes import Scene, Talk
from ..figures.marks import to_json
from .assets import Assets
from .recording.recorder import Recording
from .recording.sources import SceneSource
from .worker.qr import code_for

PAGE = "lecture.html"
LONGEST_NAME = 600  # characters, once it is encoded for an address


def check_names_fit_codes(talk: Talk) -> None:
    for number, scene in enumerate(talk.scenes, start=1):
        if len(urlencode({"": scene.name})) > LONGEST_NAME:
            raise DataError(
                f"Scene {number}'s name is too long for a QR code. Shorten it, and put the rest in its title."
            )


def talk_data(
    talk: Talk, recorded: Sequence[tuple[SceneSource, Recording]], assets: Assets, url: str | None, notes: bool
) -> dict[str, Any]:
    """What the lecture's script needs: a slide for each stage, and the figures that they share."""
    by_stage = {
        (source.scene.name, stage): (recording, {"figure": number, "opening": opening})
        for number, (source, recording) in enumerate(recorded)
        for stage, opening in zip(source.stages, recording.openings, strict=True)
    }
    slides = []
    for index, scene in enumerate(talk.scenes):
        for stage, reveal in enumerate(scene.stages):
            slide: dict[str, Any] = {
                "scene": scene.name,
                "stage": stage + 1,
                "heading": heading_html(scene, stage),
                "dots": dots_html(scene, stage),
                "cue": presenters_cue(talk, index, stage, notes=notes),
                "panels": len(scene.panels_at(stage)),
                "moves": bool(reveal.settings),
            }
            recording, figure = by_stage.get((scene.name, stage), (None, {}))
            slide |= figure
            if url:
                slide["codes"] = assets.chunks(_addresses(url, scene, stage, recording), _code_lines)
            slides.append(slide)
    figures = [assets.figure(recording) for _, recording in recorded]
    return {"slides": slides, "figures": figures, "hasNotes": notes, "url": url and url + PAGE}


def _addresses(url: str, scene: Scene, stage: int, recording: Recording | None) -> list[str]:
    """The address of each position of a stage's figure, in the order of the frames."""
    controls, count = (recording.controls, len(recording.frames)) if recording else ([], 1)
    positions = (
        {
            control["name"]: control["values"][number // control["stride"] % len(control["values"])]
            for control in controls
        }
        for number in range(count)
    )
    return [f"{url}{PAGE}#{urlencode({'scene': scene.name, 'stage': stage + 1, **each})}" for each in positions]


def _code_lines(addresses: Sequence[str]) -> list[str]:
    return [to_json(code_for(address)) for address in addresses]
