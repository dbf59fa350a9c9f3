"""A DataFrame of factor scores that shows its rotation, and is otherwise a plain one."""

import pandas as pd

from .markup import escape_html


class ScoreFrame(pd.DataFrame):
    @property
    def _constructor(self) -> type["ScoreFrame"]:  # pandas' documented way to keep a subclass
        return ScoreFrame

    def _caption(self) -> str:
        return f"Rotation: {self.attrs['rotation']}" if "rotation" in self.attrs else ""

    def __repr__(self) -> str:
        return f"{pd.DataFrame(self)!r}\n{self._caption()}".rstrip()

    def _repr_html_(self) -> str | None:
        table = super()._repr_html_()
        return table and f"{table}<p>{escape_html(self._caption())}</p>"
