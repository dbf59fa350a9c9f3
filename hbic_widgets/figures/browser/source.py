"""What a page needs beside the SVG renderer's script: its stylesheet, its colours and its words."""

from functools import cache
from importlib.resources import files

from ..style import STYLES

_DARK = ':is([data-jp-theme-light="false"], html[theme="dark"], .vscode-dark, [data-theme="dark"])'

KEYBOARD_HINT = "The arrow keys read the values"  # what a screen reader says of each plot
PALETTE = {role: style._asdict() for role, style in STYLES.items()}


def browser_file(folder: str, name: str) -> str:
    """A stylesheet or a bundle from the browser/ folder inside one of the package's, such as "widgets"."""
    return files("hbic_widgets").joinpath(folder, "browser", name).read_text(encoding="utf-8")


@cache
def renderer_css() -> str:
    """Under a role's class, --mark and --text are its colours in the present theme."""
    roles = "".join(
        f".hbic-role-{role}{{--mark:{style.colour};--text:{style.text}}}"
        f"{_DARK} .hbic-role-{role}{{--mark:{style.on_dark};--text:{style.on_dark}}}"
        for role, style in STYLES.items()
    )
    page = f"{_DARK} .hbic-panels{{--hbic-paper:#1b1e22}}"
    return browser_file("figures", "renderer.css") + roles + page
