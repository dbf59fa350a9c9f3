"""`course.playground`: a lesson's figure as a widget."""

from typing import Any

from ..views.playgrounds import playground_view
from ..views.sample import SampleView
from .adapter import ViewWidget
from .sample_widget import SampleWidget


def playground(name: str, *arguments: Any, **settings: Any) -> ViewWidget:
    """One of the lessons' or the lecture's figures, by its name. The settings say where its controls open."""
    view = playground_view(name, *arguments, **settings)
    return SampleWidget(view) if isinstance(view, SampleView) else ViewWidget(view)
