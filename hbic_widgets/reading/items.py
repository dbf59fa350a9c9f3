"""Which columns are the items, judged beside one another: by their scales, their names and their correlations."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from itertools import groupby

import numpy as np

from ..common.arrays import Array
from ..common.relations import MOST_ROWS, pair_correlations
from .codes.blocks import BLOCK, HIGHEST, Scale
from .columns import Column, side_by_side
from .non_items import ATTENTION, BACKGROUND, IDENTIFIER, TOTAL, WEIGHT, role_of

UNLIKE = "unlike the items"
UNSURE = "perhaps no item"  # so the user is asked
RELATED = 0.25  # the correlation with some item that an item usually has
FEWEST_ROWS = 20  # With fewer, only names are evidence.
RUN = 4  # columns of one kind that stand together, and so are a set of items


def family_of(name: str) -> str | None:
    """What the names of a set of items share: "q" for Q12b, "agree" for agree_trust. None for a plain word."""
    found = re.match(r"\D*?(?=[ ._-]?\d)|[^\W_]+(?=[._\[])|.+(?= \[)", name[:1000])
    return found[0].lower() if found else None


class Lineup:
    """The columns that could be items. `scales` has those of the ratings among them.

    The items show themselves by sharing a scale, by being named alike, or both. In a table of measurements with plain
    names they do neither, and then only a column whose name gives it away is doubted.
    """

    def __init__(self, columns: list[Column], scales: Mapping[str, Scale]) -> None:
        self._columns, self._scales = columns, scales
        self._places = {column: place for place, column in enumerate(columns)}
        roles = {column: role for column in columns if (role := role_of(column))}
        sharing = Counter(scales[column.name] for column in columns if column.name in scales and column not in roles)
        uses, has_ratings = Counter(roles.values()), max(sharing.values(), default=0) >= RUN
        # A word in the names of many columns describes the items.
        self._roles = {column: role for column, role in roles.items() if has_ratings or 2 * uses[role] < len(columns)}
        self._plain = plain = [column for column in columns if column not in self._roles]
        self._sharing = Counter(scales[column.name] for column in plain if column.name in scales)
        self._kinds = {column: (family_of(column.name), self._sort_of(column)) for column in plain}
        families = Counter(family for family, _ in self._kinds.values())
        families[None] = 0
        self._numbered = {c: families[family] for c, (family, _) in self._kinds.items() if families[family] >= BLOCK}
        self._has_names = len(self._numbered) >= max(RUN, len(plain) / 2)
        self._scale = self._main_scale()
        on_scale = [column for column in plain if self._scale and scales.get(column.name) == self._scale]
        self._core = list(self._numbered) if self._has_names else on_scale or plain

    def reasons(self) -> dict[str, str]:
        """What each column is, if it is no item. UNSURE is for one that only the user can judge."""
        found = {column: reason for column in self._columns if (reason := self._reason(column))}
        if self._scale and not self._has_names:  # As many measurements as ratings may be what the user came for.
            measured = [column for column in self._plain if column in found and column.name not in self._scales]
            if sum(self._is_related(column, measured) for column in measured) >= self._sharing[self._scale]:
                found |= dict.fromkeys(measured, UNSURE)
        return {column.name: reason for column, reason in found.items()}

    def _main_scale(self) -> Scale | None:
        """The scale that the most columns share, if enough of them do. One of two points needs more."""
        for scale, users in sorted(self._sharing.items(), key=lambda pair: (pair[0].high - pair[0].low < 2, -pair[1])):
            if users >= max(RUN, len(self._plain) / (4 if scale.high - scale.low > 1 else 2)):
                return scale
        return None

    def _sort_of(self, column: Column) -> str:
        if scale := self._scales.get(column.name):
            return "rating" if scale.high - scale.low > 1 else "binary"
        is_short = column.is_whole and np.abs(column.levels).max(initial=0) <= HIGHEST
        return "binary" if len(column.levels) == 2 else "rating" if is_short else "measurement"

    def _reason(self, column: Column) -> str | None:
        if role := self._roles.get(column):
            return self._reason_with_role(column, role)
        if column.length < FEWEST_ROWS or not (self._scale or self._has_names):
            return None
        if column in self._numbered:
            return self._reason_in_family(column)
        sort, scale = self._kinds[column][1], self._scales.get(column.name)
        if sort == "measurement":
            return UNSURE if not self._scale and self._is_related(column, self._core) else UNLIKE
        fellows = [other for other in self._plain if scale and self._scales.get(other.name) == scale]
        if not self._has_names:
            return None if self._stands_among_items(column, fellows) else UNLIKE
        # The name is unlike the items', so it takes a shared scale and a correlation, or a set of its own, to stay.
        is_shared = len(fellows) >= BLOCK and (self._is_related(column, fellows) or bool(re.search(r"\d", column.name)))
        unnumbered = [other for other in fellows if other not in self._numbered]
        return None if is_shared or self._stand_together(column, unnumbered) else UNLIKE

    def _reason_with_role(self, column: Column, role: str) -> str | None:
        if self._scale and self._scales.get(column.name) == self._scale:
            # An item may be called "mean" or "income", but age groups can share the items' scale.
            is_named_apart = self._has_names and family_of(column.name) not in {self._kinds[c][0] for c in self._core}
            is_unrelated = not self._is_related(column, self._core)
            is_other = (is_named_apart or is_unrelated) if role == BACKGROUND else (self._has_names and is_unrelated)
            return role if role == ATTENTION or column.nominal or is_other else None
        if self._scale or self._has_names or role in (IDENTIFIER, WEIGHT) or len(column.levels) <= HIGHEST + 1:
            return role
        # Among measurements, age or income may be a variable like the others.
        return UNSURE if role == TOTAL or self._is_related(column, self._core) else role

    def _reason_in_family(self, column: Column) -> str | None:
        """Survey tools number the background questions along with the items, so a name alone is not enough."""
        kind = self._kinds[column]
        is_usual = column in self._in_runs or 2 * self._kind_counts[kind] > self._numbered[column]
        if kind[1] == "rating" or not self._scale or is_usual:
            return UNSURE if self._is_outside_the_sets(column) else None
        if self._is_outside_the_sets(column) or not self._is_related(column, self._core):
            return UNLIKE
        return UNSURE if kind[1] == "measurement" else None

    def _is_outside_the_sets(self, column: Column) -> bool:
        """Whether most columns come in sets, and this one neither belongs to a set nor is related to any."""
        in_sets = self._in_sets
        is_usual = 3 * len(in_sets) >= 2 * len(self._plain)
        return is_usual and column not in in_sets and not self._is_related(column, in_sets)

    def _stands_among_items(self, column: Column, fellows: list[Column]) -> bool:
        """Where names tell nothing, other columns show themselves by standing at an end, unrelated to the items."""
        strengths, place = self._strengths, self._places[column]
        usual = np.nanmedian(np.append(strengths[self._sharers], 0))
        firm = [each for each in self._sharers if not strengths[each] < usual / 2]
        if firm and firm[0] < place < firm[-1] and (len(fellows) >= BLOCK or self._kinds[column][1] == "rating"):
            return True
        if len(fellows) < BLOCK:
            return self._kinds[column][1] == "rating" and not strengths[place] < max(RELATED, 0.7 * usual)
        ends = np.median([(other.levels[0], other.levels[-1]) for other in fellows], axis=0)
        among = np.nanmedian(np.append(strengths[[self._places[other] for other in fellows]], 0))
        is_weak = strengths[place] < min(RELATED, among / 2)
        is_alike = tuple(ends) == (column.levels[0], column.levels[-1])
        return not is_weak or (is_alike and not strengths[place] < among / 4)

    def _stand_together(self, column: Column, fellows: list[Column]) -> bool:
        """Whether at least RUN of these stand within RUN places of the column."""
        return sum(abs(self._places[other] - self._places[column]) <= RUN for other in fellows) >= RUN

    def _is_related(self, column: Column, others: list[Column]) -> bool:
        sizes = self._sizes[self._places[column], [self._places[other] for other in others]]
        return not np.fmax.reduce(sizes, initial=np.nan) < RELATED

    @cached_property
    def _kind_counts(self) -> Counter[tuple[str | None, str]]:
        return Counter(self._kinds.values())

    @cached_property
    def _in_sets(self) -> list[Column]:
        """The columns that share their value labels with others, or else a question's number, as Q5_1 and Q5_2 do."""
        keys = {c: tuple(c.raw.value_labels.values()) or re.sub(r"(?<=\d)[._]\d+$", "", c.name) for c in self._plain}
        sizes = Counter(keys.values())
        return [column for column, key in keys.items() if sizes[key] >= BLOCK]

    @cached_property
    def _in_runs(self) -> set[Column]:
        runs = (list(run) for _, run in groupby(self._plain, self._kinds.get))
        return {column for run in runs if len(run) >= RUN for column in run}

    @cached_property
    def _sizes(self) -> Array:
        """(d, d): the size of each correlation. NaN on the diagonal, and where there are too few rows to tell."""
        correlations, together = pair_correlations(side_by_side(self._columns, MOST_ROWS))
        return np.where((together >= FEWEST_ROWS) & ~np.eye(len(together), dtype=bool), np.abs(correlations), np.nan)

    @cached_property
    def _strengths(self) -> Array:
        """(d,): each column's largest correlation with any of the `_sharers`."""
        return np.fmax.reduce(self._sizes[:, self._sharers], axis=1, initial=np.nan)

    @cached_property
    def _sharers(self) -> list[int]:
        """The places of the ratings that share their scale with others."""
        shared = {name for name, scale in self._scales.items() if self._sharing[scale] >= BLOCK}
        return [self._places[column] for column in self._plain if column.name in shared]
