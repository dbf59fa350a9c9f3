"""The pen's JavaScript and CSS as text, for whatever page will hold it."""

import re
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable

from ..style import STYLES

# Each comes after those that it imports.
_MODULES = ("frame.js", "shapes.js", "glide.js", "places.js", "hand.js", "plot.js", "pen.js", "still.js")
_DARK = ':is([data-jp-theme-light="false"], html[theme="dark"], .vscode-dark, [data-theme="dark"])'

KEYBOARD_HINT = "The arrow keys read the values"  # what a screen reader says of each plot
PALETTE = {role: style._asdict() for role, style in STYLES.items()}


def joined(folder: Traversable, *names: str) -> str:
    """Several ES modules as one. Neither anywidget nor a file:// page can follow an import."""
    text = "\n".join(folder.joinpath(name).read_text(encoding="utf-8") for name in names)
    return re.sub(r'^import \{[^}]*\} from "\.[^"]*";\n', "", text, flags=re.MULTILINE)


def renderer_module(host: str = "") -> str:
    """One ES module, ending with the `host`'s code."""
    return f"{joined(files(__package__), *_MODULES)}\n{host}"


@cache
def renderer_css() -> str:
    """Under a role's class, --mark and --text are its colours in the present theme."""
    roles = "".join(
        f".hbic-role-{role}{{--mark:{style.colour};--text:{style.text}}}"
        f"{_DARK} .hbic-role-{role}{{--mark:{style.on_dark};--text:{style.on_dark}}}"
        for role, style in STYLES.items()
    )
    page = f"{_DARK} .hbic-panels{{--hbic-paper:#1b1e22}}"
    return files(__package__).joinpath("pen.css").read_text(encoding="utf-8") + roles + page
