"""Plain remarks on what in the data may make a fit less trustworthy than it looks."""

from collections.abc import Iterator

import numpy as np

from ...common.arrays import Array, components
from ...common.notes import Note, by_urgency
from ...common.relations import WHY_NOT_RANKS, relations_in
from ...common.text import counted, listed, short
from ...data.dataset import Dataset
from ...data.moments import Moments
from .checks import check_data
from .observed import THIN_PAIR, Observed, observe_dataset


def notes_before_fitting(dataset: Dataset) -> tuple[Note, ...]:
    """All that can be said of the data before the long work begins. Raises DataError if they cannot be fitted."""
    check_data(dataset)
    return by_urgency([*dataset.notes, *data_notes(dataset, observe_dataset(dataset))])


def data_notes(dataset: Dataset, data: Observed) -> Iterator[Note]:
    """Every note on the data that holds whatever k is fitted."""
    names = tuple(map(short, dataset.columns))
    if below_floor := [name for name, floor in zip(names, data.floor, strict=True) if floor >= 1]:
        yield Note.check(
            "floor",
            f"the floor exceeds the whole variance of {listed(below_floor)}. Rescale the data, or lower the floor.",
        )
    if isinstance(dataset, Moments):
        return
    if empty := len(dataset.values) - dataset.rows_left_out - dataset.n:
        yield Note("empty-rows", f"N leaves out {counted(empty, 'row')} with nothing observed.")
    if dataset.n <= data.d:
        yield Note.check(
            "few-rows", f"there are only {dataset.n} rows for {data.d} variables, so every estimate is unstable."
        )
    together = data.pair_counts
    yield from _form_notes(names, data)
    if never := _pairs(names, together == 0):
        yield (
            Note(
                "unseen-pairs",
                f"Never observed together: {listed(never, 4)}. "
                "The model alone decides how they correlate; the data cannot check it.",
            )
        )
    if thin := _pairs(names, (together > 0) & (together < THIN_PAIR)):
        yield Note("thin-pairs", f"Fewer than {THIN_PAIR} rows hold both of {listed(thin, 4)}.")
    if duplicates := _pairs(names, _perfectly_correlated(data)):
        yield (
            Note.check(
                "duplicate-columns",
                f"duplicate columns, perfectly correlated where both are observed: {listed(duplicates, 4)}. "
                "Each pair will claim a factor of its own. Keep one of the two.",
            )
        )
    yield from _relation_notes(dataset.values, names)
    at_an_end = (dataset.values == np.nanmin(dataset.values, axis=0)) | (
        dataset.values == np.nanmax(dataset.values, axis=0)
    )
    two_valued = (at_an_end.sum(axis=0) == dataset.counts) & (dataset.counts >= THIN_PAIR)
    if two_valued.any():
        yield (
            Note(
                "binary-items",
                f"Binary items: {listed(np.array(names)[two_valued])}. The model is normal, so items of similar "
                "difficulty can form extra factors.",
            )
        )


def _relation_notes(values: Array, names: tuple[str, ...]) -> Iterator[Note]:
    """Checks on columns that are tied by arithmetic. The reader keeps such columns only if it is told to."""
    computed, sums = relations_in(values)
    for members, total in sums:
        yield Note.check(
            "constant-sum",
            f"{listed(names[i] for i in members)} add up to {total:.4g}, as ranks and shares do. {WHY_NOT_RANKS} The "
            "chosen k means little, even if one of them is left out.",
        )
    if computed:
        each = (f"{names[i]} is computed from {listed((names[j] for j in own), 4)}" for i, own in computed.items())
        yield Note.check(
            "computed-column",
            f"{'; '.join(each)}, as a total or a mean is. That creates false factors. "
            f"Leave out {listed((names[i] for i in computed), 40)}.",
        )


def _form_notes(names: tuple[str, ...], data: Observed) -> Iterator[Note]:
    """A check if the variables fall into groups that few rows, or none, link together."""

    def shown(groups: list[Array]) -> str:
        return listed((f"({listed((names[i] for i in group), 4)})" for group in sorted(groups, key=min)), 4)

    if data.forms:
        yield (
            Note.check(
                "unlinked-forms",
                f"these groups of variables share no item, so they cannot be linked: "
                f"{shown([columns for columns, _ in data.forms])}. k is then the most factors that any one group "
                "needs, not their total, and may be too low, since the penalties count parameters that the data cannot "
                "fix. Each group's factors can be rotated alone, so loadings and scores cannot be compared across "
                "groups. Analyse each group by itself.",
            )
        )
        return
    firm = [group for group in components(data.vary_together & (data.pair_counts >= THIN_PAIR)) if len(group) > 1]
    if len(firm) > 1:
        yield (
            Note.check(
                "thin-link",
                f"fewer than {THIN_PAIR} rows link these groups of variables: {shown(firm)}. Whether they share "
                "factors rests on those few rows, and so may k. Analyse each group by itself as well.",
            )
        )


def _pairs(names: tuple[str, ...], flagged: Array) -> list[str]:
    return [f"({names[i]}, {names[j]})" for i, j in zip(*np.nonzero(np.triu(flagged, 1)), strict=True)]


def _perfectly_correlated(data: Observed) -> Array:
    """Correlations over the rows that hold both variables. Few rows can line up by chance."""
    covariance, spread, together = data.pair_products, data.pair_sums[1], np.maximum(data.pair_counts, 1)
    return data.vary_together & (together >= min(THIN_PAIR, data.n)) & (covariance**2 > (1 - 1e-9) * spread * spread.T)
