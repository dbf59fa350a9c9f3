"""Film the README's picture from a built site: python -m tools.screenshot SITE"""

import io
import sys
from pathlib import Path

from PIL import Image

from .browser import chromium, static_host

LEFT, RIGHT = "ArrowLeft", "ArrowRight"
# It ends where it began, so that it loops.
MOVES = [("Missing rate × m", key) for key in [LEFT] * 4 + [RIGHT] * 5 + [LEFT]]
MOVES += [("Rows, N", key) for key in [RIGHT] * 2 + [LEFT] * 2]
GLIDE_MS = (30, 70, 200)  # the moments of each move that are filmed
HOLD_MS, STEP_MS, OPENING_MS = 650, 50, 2200

if __name__ == "__main__":
    with chromium() as browser, static_host(Path(sys.argv[1])) as origin:
        page = browser.new_page(viewport={"width": 1280, "height": 760})
        page.clock.install(time=0)
        page.goto(origin)
        page.wait_for_timeout(1500)
        page.clock.pause_at(100)

        def shot() -> Image.Image:
            return Image.open(io.BytesIO(page.screenshot(clip={"x": 16, "y": 42, "width": 1248, "height": 700})))

        frames, durations = [shot().convert("RGB")], [OPENING_MS]
        for label, key in MOVES:
            page.get_by_role("slider", name=label).press(key)
            for before, moment in zip((0, *GLIDE_MS), GLIDE_MS, strict=False):
                page.clock.run_for(moment - before)
                frames.append(shot().convert("RGB"))
                durations.append(HOLD_MS if moment == GLIDE_MS[-1] else STEP_MS)
    palette = frames[0].quantize(255, method=Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(
        Path(__file__).parents[1] / "docs/explorer.gif", save_all=True, append_images=rest, duration=durations, loop=0
    )
