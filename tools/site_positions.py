"""Positions that no site records, and what CPython draws there. The tests of each browser share them."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np

from hbic_widgets.data.mechanisms import MECHANISMS
from hbic_widgets.views.explorer import ExplorerView
from hbic_widgets.views.view import View, last_picture

# For one figure's root: its sentence, and each plot's text alternative, which holds its main numbers.
READ_FIGURE = """(root) => root.querySelector("[data-notice='']") && [
    root.querySelector(".hbic-says, .hbic-problem").textContent,
    ...[...root.querySelectorAll(".hbic-plot > svg")].map((plot) => plot.getAttribute("aria-label"))]"""


def as_read(view: View) -> list[str]:
    """What READ_FIGURE should give."""
    panels, sentence = last_picture(view)
    return [sentence.text(), *(panel.alt for panel in panels.values() for _ in panel.plots)]


def explorer_positions(seed: int) -> Iterator[tuple[str, ExplorerView]]:
    """A random address for each mechanism, and a view that was given the same settings through its own arguments."""
    rng = np.random.default_rng(seed)
    for mechanism, design in zip(MECHANISMS, rng.permutation(["low", "low", "low", "cereal"]).tolist(), strict=True):
        m, n, sample = int(rng.integers(1, 20)) / 20, int(rng.integers(150, 600)), int(rng.integers(2**32))
        settings = {"m": m, "n": n, "seed": sample, "mechanism": mechanism}
        criterion, highest = str(rng.choice(["AIC", "HQ", "sBIC"])), int(rng.integers(3, 6))
        address = {"design": design, **settings, "highest-k": highest, f"show-{criterion}": "yes"}
        view = ExplorerView(design, settings={**settings, "k_range": (1, highest), "shown": ["HBIC", "BIC", criterion]})
        yield f"index.html#{urlencode(address)}", view


def page_data(page: Path) -> dict[str, Any]:
    """What a built page gives its script."""
    (text,) = re.findall('id="site-data">(.*?)</script>', page.read_text(encoding="utf-8"))
    return json.loads(text)
