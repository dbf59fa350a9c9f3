"""Small pieces that widgets are arranged from."""

import base64
from collections.abc import Iterator
from typing import Any

import ipywidgets as widgets

from ..common.markup import escape_html

VIEW = "application/vnd.jupyter.widget-view+json"
# Labels are typeset, and under ipywidgets 7 are HTML, so these in a user's name are swapped for lookalikes.
NOT_MARKUP = str.maketrans("$\\<>&", "＄＼＜＞＆")


class WithFallback(widgets.VBox):
    """A box whose output also holds something to show where the widget cannot run."""

    _ipython_display_ = None  # ipywidgets 7 displays through this, and would leave the fallback out.

    def _fallback(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """MIME data, and its metadata."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self._fallback()
        # The JupyterLab extension saves outputs with this mark without their view, which dies with the kernel.
        return {**data, VIEW: self.get_view_spec()}, {**metadata, "hbic_widgets": {"view": self.get_view_spec()}}


def parts_of(widget: widgets.Widget) -> Iterator[widgets.Widget]:
    """Every widget inside this one, with their layouts and styles."""
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)):
        if isinstance(part, widgets.Widget):
            yield from parts_of(part)
            yield part


def row(*children: widgets.Widget) -> widgets.HBox:
    return widgets.HBox(children).add_class("hbic-row")


def spacer() -> widgets.Box:
    """Pushes the rest of a row to the right."""
    return widgets.Box().add_class("hbic-spacer")


def text_area() -> widgets.HTML:
    return widgets.HTML().add_class("hbic-text")


def unlabelled(control: widgets.DOMWidget) -> widgets.DOMWidget:
    """Hide a control's description from everyone but screen readers."""
    return control.add_class("hbic-unlabelled")


def show(widget: widgets.DOMWidget, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def disclosure(label: str, content: widgets.DOMWidget) -> widgets.ToggleButton:
    """A button that shows and hides the content, which starts hidden."""
    button = widgets.ToggleButton(description=label)
    button.observe(lambda change: show(content, change["new"]), "value")
    show(content, False)
    return button


def download_link(name: str, content: bytes, mime: str) -> str:
    """A data URL, because Voilà refuses links to files."""
    address = f"data:{mime};base64,{base64.b64encode(content).decode()}"
    return f'<a download="{name}" href="{address}">Download {escape_html(name)}</a>'
