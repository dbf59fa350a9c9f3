"""Frames packed into scripts, since a file:// page may load a script but may not fetch. browser/chunks.js unpacks them.

A chunk is lines of JSON, gzipped and in base64. Its frames come first, and name their panels by line.
"""

import base64
import gzip
import hashlib
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ..figures.browser.source import browser_file
from ..figures.marks import to_json
from .recording.recorder import Frame, Recording
from .runtime.parts import Runtime

FRAMES_IN_A_CHUNK = 200
Item = TypeVar("Item")


class Assets(dict[str, bytes]):
    """The scripts and stylesheets that the pages load, by their paths.

    Each is named by its content, so no cache and no half-finished upload can pair a page with another's numbers.
    """

    def add(self, text: str | bytes, suffix: str) -> str:
        content = text.encode(errors="replace") if isinstance(text, str) else text
        path = f"assets/{hashlib.sha256(content).hexdigest()[:16]}{suffix}"
        self[path] = content
        return path

    def chunks(self, items: Sequence[Item], lines_of: Callable[[Sequence[Item]], list[str]]) -> dict[str, Any]:
        """Add the items as scripts of a few hundred each. Returns a ChunkList, as in browser/chunks.js."""
        paths = []
        for start in range(0, len(items), FRAMES_IN_A_CHUNK):
            text = "\n".join(lines_of(items[start : start + FRAMES_IN_A_CHUNK]))
            packed = base64.b64encode(gzip.compress(text.encode(errors="replace"), mtime=0)).decode()
            paths.append(self.add(f'hbicChunk("{packed}");\n', ".js"))
        return {"files": paths, "size": FRAMES_IN_A_CHUNK}

    def figure(self, recording: Recording) -> dict[str, Any]:
        """Add a recording's frames. Returns a Spec, as in browser/position.js."""
        frames = self.chunks(recording.frames, frame_lines)
        return {"controls": recording.controls, "frames": frames, "live": recording.live}

    def python(self, runtime: Runtime) -> dict[str, Any]:
        """Add Python's parts. Returns a Runtime, as in browser/python.js."""
        # With the ending .gz, some hosts would have the browser unpack them on the way.
        parts = {
            name: {"address": self.add(content, f".{name}.bin"), "size": len(content)}
            for name, content in runtime.parts.items()
        }
        return {
            "worker": self.add(browser_file("site", "worker.bundle.js"), ".js"),
            "editor": self.add(runtime.editor, ".js"),
            "extras": {"reader": parts.pop("reader")},
            "parts": parts,
            "licences": self.add(runtime.licences.encode("utf-8-sig"), ".txt"),
        }


def frame_lines(frames: Sequence[Frame]) -> list[str]:
    lines: dict[str, int] = {}
    heads = []
    for sentence, panels, idle in frames:
        placed = [[name, len(frames) + lines.setdefault(text, len(lines))] for name, text in panels.items()]
        heads.append(to_json({"sentence": sentence._asdict(), "panels": placed, "idle": idle}))
    return [*heads, *lines]
