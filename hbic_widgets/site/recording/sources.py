"""Where a figure comes from: a notebook's cells, or a scene. A source is small, so it can be sent to a worker."""

import ast
import io
import math
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from symtable import symtable
from typing import Any, TypeAlias

from ...course.scenes import Scene, SceneStage
from ...views.sample import FITTED_POSITIONS
from ...views.view import View
from .notebook_views import LIVE_VIEW_FOR_CALL, VIEW_FOR_CALL


@dataclass(frozen=True)
class CellSource:
    """Code from the package's own notebooks. The last cell shows a figure, and the others define what it needs."""

    cells: tuple[str, ...]
    pieces: int = 1  # that its recording is cut into, for the workers to share
    controls = None  # The view itself says which to record.

    @classmethod
    def at_end_of(cls, cells: Sequence[str]) -> "CellSource":
        """The source for the last of these cells, with only the earlier ones whose names it uses."""
        chosen, needed = [cells[-1]], _used(cells[-1]) - _defined(cells[-1])
        for cell in reversed(cells[:-1]):
            if needed & _defined(cell):
                chosen.insert(0, cell)
                needed = (needed | _used(cell)) - _defined(cell)
        return cls(tuple(chosen))

    def views(self, calls: Mapping[str, Callable[..., View]] = VIEW_FOR_CALL) -> list[View]:
        """Run the code up to the call that shows the figure, and make that call for a view in place of a widget."""
        statements = ast.parse("\n".join(self.cells)).body
        *_, (place, call) = (
            (place, node)
            for place, statement in enumerate(statements)
            for node in ast.walk(statement)
            if isinstance(node, ast.Call) and ast.unparse(node.func) in calls
        )
        names: dict[str, Any] = {"make_view": calls[ast.unparse(call.func)]}
        call.func = ast.copy_location(ast.Name("make_view", ast.Load()), call)
        with tempfile.TemporaryDirectory() as scratch, redirect_stdout(io.StringIO()):
            usual, tempfile.tempdir = tempfile.tempdir, scratch  # Lesson 8 makes a folder, and leaves it.
            try:
                exec(compile(ast.Module(statements[:place], []), "<lesson>", "exec"), names)
                return [eval(compile(ast.Expression(call), "<lesson>", "eval"), names)]
            finally:
                tempfile.tempdir = usual

    def view_to_move(self, opening: View) -> View:
        return opening  # It keeps the work that it did for earlier positions.

    def described(self) -> dict[str, Any]:
        return {"cells": self.cells}


@dataclass(frozen=True)
class SceneSource:
    """Those stages of a scene that differ only in where its controls stand."""

    scene: Scene
    stages: tuple[int, ...]
    pieces = 1

    @property
    def controls(self) -> Sequence[str]:
        return self.scene.controls

    def views(self) -> list[View]:
        return [self.scene.view_at(stage) for stage in self.stages]

    def view_to_move(self, opening: View) -> View:
        return self.scene.view_at(self.stages[0])  # A change of design would lose the scene's other settings.

    def described(self) -> dict[str, Any]:
        """Only what decides the figure, since the speaker's notes may be private."""
        scene = self.scene
        fields = {name: getattr(scene, name) for name in ("figure", "panels", "controls", "pin")}
        return fields | {"settings": scene.settings_at(self.stages[0])}


Source: TypeAlias = CellSource | SceneSource


def live_view(described: Mapping[str, Any]) -> tuple[View, Sequence[str] | None]:
    """For a page's Python: the view of a source that was `described`, and the ids of the controls to offer."""
    if "cells" in described:
        view, ids = CellSource(tuple(described["cells"])).views(LIVE_VIEW_FOR_CALL)[0], None
    else:
        figure, panels, ids = described["figure"], tuple(described["panels"]), tuple(described["controls"])
        scene = Scene("", "", figure, panels, ids, described["settings"], described["pin"], "", (SceneStage(),))
        view = scene.view_at(0)
    if described.get("work"):
        view.load_work(described["work"])
    return view, ids


def scene_sources(scene: Scene) -> list[SceneSource]:
    """The fewest sources that together show every stage of the scene."""
    groups: list[list[int]] = []
    for stage in range(len(scene.stages) if scene.panels else 0):
        if group := next((group for group in groups if _can_share(scene, [*group, stage])), None):
            group.append(stage)
        else:
            groups.append([stage])
    return [SceneSource(scene, tuple(stages)) for stages in groups]


def _can_share(scene: Scene, stages: Sequence[int]) -> bool:
    """A recording holds every mixture of its stages' values, so there must be few."""
    settings = [scene.settings_at(stage) for stage in stages]
    counts = {name: len({repr(each.get(name)) for each in settings}) for each in settings for name in each}
    # Changing the design puts other settings back, so its control cannot lead from one stage to another.
    if any(count > 1 and (name == "design" or name not in scene.controls) for name, count in counts.items()):
        return False
    mixtures = math.prod(max(2, counts.get(name, 1)) for name in scene.controls)
    return mixtures <= max(FITTED_POSITIONS, 2 ** len(scene.controls))


def _used(cell: str) -> set[str]:
    return {node.id for node in ast.walk(ast.parse(cell)) if isinstance(node, ast.Name)}


def _defined(cell: str) -> set[str]:
    table = symtable(cell, "<lesson>", "exec")
    return {each.get_name() for each in table.get_symbols() if each.is_assigned() or each.is_imported()}
