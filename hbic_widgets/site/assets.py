"""Frames packed into scripts, since a file:// page may load a script but may not fetch. browser/reels.js unpacks them.

A reel is lines of JSON, gzipped and in base64. Its frames come first, and name their panels by line.
"""

import base64
import gzip
import hashlib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ..figures.marks import to_json
from .recording.recorder import Frame, Recording

FRAMES_IN_A_REEL = 200
Item = TypeVar("Item")


class Assets(dict[str, bytes]):
    """The scripts and stylesheets that the pages load, by their paths.

    Each is named by its content, so no cache and no half-finished upload can pair a page with another's numbers.
    """

    def add(self, text: str, suffix: str) -> str:
        content = text.encode(errors="replace")
        path = f"assets/{hashlib.sha256(content).hexdigest()[:16]}{suffix}"
        self[path] = content
        return path

    def reels(self, items: Sequence[Item], lines_of: Callable[[Sequence[Item]], list[str]]) -> dict[str, Any]:
        """Returns a Film, as in browser/reels.js."""
        paths = []
        for start in range(0, len(items), FRAMES_IN_A_REEL):
            text = "\n".join(lines_of(items[start : start + FRAMES_IN_A_REEL]))
            packed = base64.b64encode(gzip.compress(text.encode(errors="replace"), mtime=0)).decode()
            paths.append(self.add(f'hbicReel("{packed}");\n', ".js"))
        return {"reels": paths, "size": FRAMES_IN_A_REEL}

    def figure(self, recording: Recording) -> dict[str, Any]:
        """Returns a Spec, as in browser/figure.js."""
        return {"knobs": recording.controls, "film": self.reels(recording.frames, frame_lines)}


def frame_lines(frames: Sequence[Frame]) -> list[str]:
    lines: dict[str, int] = {}
    heads = []
    for sentence, panels, idle in frames:
        placed = [[name, len(frames) + lines.setdefault(text, len(lines))] for name, text in panels.items()]
        heads.append(to_json({"sentence": sentence._asdict(), "panels": placed, "idle": idle}))
    return [*heads, *lines]
