"""A talk as data for browser/talk.js: each stage's words, its figure, and a QR code for every position."""

from collections.abc import Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

import segno

from ...common.errors import DataError
from ...course.talk.scenes import Scene, Talk
from ...course.talk.words import dots_html, heading_html, notes_html
from .recording.recorder import Recording
from .reels import Assets, compact

PAGE = "lecture.html"
LONGEST_NAME = 600  # characters, once it is encoded for an address


def check_names_fit_codes(talk: Talk) -> None:
    for number, scene in enumerate(talk.scenes, start=1):
        if len(urlencode({"": scene.name})) > LONGEST_NAME:
            raise DataError(
                f"Scene {number}'s name is too long for a QR code. Shorten it, and put the rest in its title."
            )


def talk_data(
    talk: Talk, recorded: Mapping[tuple[str, int], tuple[Recording, int]], assets: Assets, url: str | None, notes: bool
) -> dict[str, Any]:
    """`recorded` maps a scene's name and a stage to a recording, and to that stage's place among its openings."""
    figures: list[dict[str, Any]] = []
    numbers: dict[int, int] = {}
    slides = []
    for scene in talk.scenes:
        for stage, reveal in enumerate(scene.stages):
            slide: dict[str, Any] = {
                "scene": scene.name,
                "stage": stage + 1,
                "heading": heading_html(scene, stage),
                "dots": dots_html(scene, stage),
                "notes": notes_html(scene) if notes else "",
                "panels": len(scene.panels),
                "moves": bool(reveal.settings),
            }
            recording, place = recorded.get((scene.name, stage), (None, 0))
            if recording:
                if id(recording) not in numbers:
                    numbers[id(recording)] = len(figures)
                    figures.append(assets.figure(recording))
                slide |= {"figure": numbers[id(recording)], "opening": recording.openings[place]}
            if url:
                slide["codes"] = assets.reels(_addresses(url, scene, stage, recording), _code_lines)
            slides.append(slide)
    return {"slides": slides, "figures": figures}


def _addresses(url: str, scene: Scene, stage: int, recording: Recording | None) -> list[str]:
    """In the order of the frames."""
    knobs, count = (recording.knobs, len(recording.frames)) if recording else ([], 1)
    positions = (
        {knob["name"]: knob["values"][number // knob["stride"] % len(knob["values"])] for knob in knobs}
        for number in range(count)
    )
    return [f"{url}{PAGE}#{urlencode({'scene': scene.name, 'stage': stage + 1, **each})}" for each in positions]


def _code_lines(addresses: Sequence[str]) -> list[str]:
    # Choosing the best of the eight masks takes several times as long, and any of them is valid.
    codes = [segno.make_qr(address, mask=2) for address in addresses]
    return [
        compact({"address": each, "image": code.png_data_uri()}) for each, code in zip(addresses, codes, strict=True)
    ]
