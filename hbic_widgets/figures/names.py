"""Users' names, cut to fit an axis."""

import os
import re
import textwrap
from collections.abc import Mapping, Sequence


def shortened(name: str, most: int) -> str:
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most - 4]}…{name[-3:]}"


def described(name: str, labels: Mapping[str, str]) -> str:
    """For pointing at: the name, and the question behind it."""
    return "\n".join([shortened(name, 80), *textwrap.wrap(labels.get(name, ""), 48, max_lines=5, placeholder="…")])


def short_names(names: Sequence[str], most: int) -> list[str]:
    """Labels that still differ. Survey tools repeat the question in each name, often with the item in brackets."""
    if max(map(len, names)) > most:
        names = [re.sub(r".+\[(.+)\]$", r"\1", name) for name in names]
        shared = len(re.sub(r"[^\W_]*$", "", os.path.commonprefix(names)))  # noqa: RUF071 (not paths)
        names = [name[shared:] or name for name in names]
    labels = [shortened(name, most) for name in names]
    if len(set(labels)) == len(labels):
        return labels
    return [f"{place} {' '.join(name.split())}"[: most - 1] + "…" for place, name in enumerate(names, start=1)]
