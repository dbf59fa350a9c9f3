"""Where a figure comes from: a notebook's cells, or a scene. A source is small, so it can be sent to a worker."""

import ast
import io
import math
import tempfile
from collections.abc import Sequence
from contextlib import redirect_stdout
from symtable import symtable
from typing import Any, NamedTuple

from ...course.scenes import Scene
from .rigs import FITTED_POSITIONS, Rig, scene_rig, widget_rig


class CellSource(NamedTuple):
    """Code from the package's own notebooks. The last cell ends in a figure, and the others define what it needs."""

    cells: tuple[str, ...]

    @classmethod
    def at_end_of(cls, cells: Sequence[str]) -> "CellSource":
        chosen, needed = [cells[-1]], _used(cells[-1]) - _defined(cells[-1])
        for cell in reversed(cells[:-1]):
            if needed & _defined(cell):
                chosen.insert(0, cell)
                needed = (needed | _used(cell)) - _defined(cell)
        return cls(tuple(chosen))

    def rig(self) -> Rig:
        *statements, last = ast.parse("\n".join(self.cells)).body
        assert isinstance(last, ast.Expr)
        names: dict[str, Any] = {}
        with tempfile.TemporaryDirectory() as scratch, redirect_stdout(io.StringIO()):
            usual, tempfile.tempdir = tempfile.tempdir, scratch  # Lesson 8 makes a folder, and leaves it.
            try:
                exec(compile(ast.Module(statements, []), "<lesson>", "exec"), names)
                return widget_rig(eval(compile(ast.Expression(last.value), "<lesson>", "eval"), names))
            finally:
                tempfile.tempdir = usual


class SceneSource(NamedTuple):
    """Those stages of a scene that differ only in where its controls stand."""

    scene: Scene
    stages: tuple[int, ...]

    def rig(self) -> Rig:
        return scene_rig(self.scene, self.stages)


def scene_sources(scene: Scene) -> list[SceneSource]:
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
    # Turning the design puts other settings back, so its control cannot lead from one stage to another.
    if any(count > 1 and (name == "design" or name not in scene.controls) for name, count in counts.items()):
        return False
    mixtures = math.prod(max(2, counts.get(name, 1)) for name in scene.controls)
    return mixtures <= max(FITTED_POSITIONS, 2 ** len(scene.controls))


def _used(cell: str) -> set[str]:
    return {node.id for node in ast.walk(ast.parse(cell)) if isinstance(node, ast.Name)}


def _defined(cell: str) -> set[str]:
    table = symtable(cell, "<lesson>", "exec")
    return {each.get_name() for each in table.get_symbols() if each.is_assigned() or each.is_imported()}
