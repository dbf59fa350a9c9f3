"""Which columns are the items, judged beside one another: by their scales, their names and their correlations."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from itertools import groupby

import numpy as np

from ..common.arrays import Array
from .codes.blocks import BLOCK, HIGHEST, Scale
from .columns import Column, side_by_side
from .non_items import ATTENTION, BACKGROUND, IDENTIFIER, TOTAL, WEIGHT, role_of
from .relations import MOST_ROWS, pair_correlations

UNLIKE = "unlike the items"
UNSURE = "perhaps no item"  # so the user is asked
RELATED = 0.25  # the correlation with some item that an item usually has
FEWEST_ROWS = 20  # With fewer, only names are evidence.
RUN = 4  # columns of one kind that stand together, and so are a set of items


def family_of(name: str) -> str | None:
    """What the names of a set of items share: "q" for Q12b, "agree" for agree_trust. None for a plain word."""
    found = re.match(r"\D*?(?=[ ._-]?\d)|[^\W_]+(?=[._\[])|.+(?= \[)", name)
    return found and found[0].lower()


class Lineup:
    """The columns that could be items. `scales` has those of the ratings among them."""

    def __init__(self, columns: list[Column], scales: Mapping[str, Scale]) -> None:
        self._columns, self._scales = columns, scales
        roles = {column.name: role for column in columns if (role := role_of(column))}
        uses = Counter(roles.values())
        # A word in the names of many columns describes the items.
        self._roles = {
            name: role for name, role in roles.items() if 2 * uses[role] < len(columns) or self._has_set(roles)
        }
        self._plain = [column for column in columns if column.name not in self._roles]
        self._sharing = Counter(scales[column.name] for column in self._plain if column.name in scales)
        self._families = Counter(family_of(column.name) for column in self._plain)
        self._kinds = Counter(map(self._kind, self._plain))
        self._in_runs = {
            column.name for _, run in groupby(self._plain, self._kind) if len(own := list(run)) >= RUN for column in own
        }
        numbered = [column for column in self._plain if self._is_numbered(column)]
        self._has_names = len(numbered) >= max(RUN, len(self._plain) / 2)
        self.scale = self._main_scale()
        on_scale = [column for column in self._plain if self.scale and scales.get(column.name) == self.scale]
        self._core = numbered if self._has_names else on_scale or self._plain

    def reasons(self) -> dict[str, str]:
        """What each column is, if it is no item. UNSURE is for one that only the user can judge."""
        found = {column.name: reason for column in self._columns if (reason := self._reason(column))}
        # If measurements are as many as the ratings, they may well be what the user came for.
        others = [
            c.name
            for c in self._plain
            if c.name in found and c.name not in self._scales and self._is_related(c, self._plain)
        ]
        if self.scale and not self._has_names and len(others) >= self._sharing[self.scale]:
            found |= dict.fromkeys(others, UNSURE)
        return found

    def _has_set(self, roles: Mapping[str, str]) -> bool:
        """Whether the columns without a role include a set of ratings."""
        sharing = Counter(scale for name, scale in self._scales.items() if name not in roles)
        return max(sharing.values(), default=0) >= RUN

    def _main_scale(self) -> Scale | None:
        """The scale that the most columns share, if enough of them do. One of two points needs more."""
        for scale, users in sorted(self._sharing.items(), key=lambda pair: (pair[0].high - pair[0].low < 2, -pair[1])):
            if users >= max(RUN, len(self._plain) / (4 if scale.high - scale.low > 1 else 2)):
                return scale
        return None

    def _reason(self, column: Column) -> str | None:
        scale, role = self._scales.get(column.name), self._roles.get(column.name)
        is_on_scale = self.scale is not None and scale == self.scale
        if role:
            return self._reason_with_role(column, role, is_on_scale)
        if column.length < FEWEST_ROWS or not (self.scale or self._has_names):
            return None
        family, kind = self._kind(column)
        is_rating = kind == "rating"
        if is_on_scale:
            is_named_alike = not self._has_names or self._is_numbered(column) or re.search(r"\d", column.name)
            return None if is_named_alike or self._is_related(column, self._core) else UNLIKE
        if self._is_numbered(column):
            is_in_a_set = column.name in self._in_runs or 2 * self._kinds[family, kind] > self._families[family]
            if is_in_a_set or is_rating or not self.scale:
                return None
            return UNLIKE if not self._is_related(column, self._core) else None if kind == "binary" else UNSURE
        if not self.scale:
            return UNSURE if kind == "measurement" and self._is_related(column, self._core) else UNLIKE
        fellows = [other for other in self._plain if scale and self._scales.get(other.name) == scale]
        if len(fellows) >= BLOCK and (self._stand_together(fellows, column) or self._is_related(column, fellows)):
            return None
        if self._has_names or (not is_rating and len(column.levels) > HIGHEST + 1):
            return UNLIKE
        # Names tell nothing here, and an item on which nobody chose an end can seem to have a scale of its own.
        is_inside = self._places[self._core[0].name] < self._places[column.name] < self._places[self._core[-1].name]
        is_near = is_rating and any(
            abs(own.low - scale.low) + abs(own.high - scale.high) <= 1 and users >= BLOCK
            for own, users in self._sharing.items()
            if scale
        )
        return (
            None
            if column.is_whole and (is_inside or is_near or (is_rating and self._is_related(column, self._plain)))
            else UNLIKE
        )

    def _stand_together(self, fellows: list[Column], column: Column) -> bool:
        """Whether at least RUN of these stand within RUN places of the column."""
        return sum(abs(self._places[other.name] - self._places[column.name]) <= RUN for other in fellows) >= RUN

    def _reason_with_role(self, column: Column, role: str, is_on_scale: bool) -> str | None:
        if is_on_scale:  # An item may be called "mean" or "income", but age groups can share the items' scale.
            if role == BACKGROUND:
                return role if self._has_names or column.nominal or not self._is_related(column, self._core) else None
            return role if role == ATTENTION or (self._has_names and not self._is_related(column, self._core)) else None
        is_plain = self.scale or self._has_names or role in (IDENTIFIER, WEIGHT) or len(column.levels) <= 12
        # Among measurements, age or income may be a variable like the others.
        return role if is_plain or (role != TOTAL and not self._is_related(column, self._core)) else UNSURE

    def _is_numbered(self, column: Column) -> bool:
        """Whether it is named like several other columns."""
        return (family := family_of(column.name)) is not None and self._families[family] >= BLOCK

    def _kind(self, column: Column) -> tuple[str | None, str]:
        scale = self._scales.get(column.name)
        points = scale.high - scale.low + 1 if scale else 2 if len(column.levels) == 2 else 0
        return family_of(column.name), "rating" if points > 2 else "binary" if points else "measurement"

    def _is_related(self, column: Column, others: list[Column]) -> bool:
        places = [self._places[other.name] for other in others if other is not column]
        sizes = np.abs(self._correlations[self._places[column.name], places])
        return bool(np.isnan(sizes).all() or (sizes >= RELATED).any())

    @cached_property
    def _places(self) -> dict[str, int]:
        return {column.name: place for place, column in enumerate(self._columns)}

    @cached_property
    def _correlations(self) -> Array:
        correlations, together = pair_correlations(side_by_side(self._columns, MOST_ROWS))
        return np.where(together >= FEWEST_ROWS, correlations, np.nan)
