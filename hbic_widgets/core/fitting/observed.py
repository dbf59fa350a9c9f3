"""Data in the form the solvers use: standardised, and grouped by missingness pattern."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.arrays import Array, components
from ...data.dataset import Dataset
from ...data.moments import Moments

RELATIVE_FLOOR = 0.005
THIN_PAIR = 10  # rows
SMALL_SAMPLE = 25_000  # cells
LEAST_FLOOR = 1e-6  # of a variance; below it, rounding error swamps the updates
# Small enough for a block's arrays to stay in cache, which keeps the cost linear in the rows.
PATTERNS_PER_BLOCK = 512


class Block(NamedTuple):
    """P missingness patterns and the R rows that have them. Variables run down, rows across.

    A pattern with many rows keeps only the triangular factor of [1, X]. Those d + 1 stand-in rows
    have the same sums and cross products, which is all that a normal likelihood reads. `ones` is
    their first column: the weight that each row gives to the mean.
    """

    masks: Array  # (d, P), 1 where observed
    sizes: Array  # (P,), the rows of the data that have each pattern
    pattern_of_row: Array  # (R,)
    values: Array  # (d, R), 0 where missing
    seen: Array  # (d, R)
    ones: Array  # (R,)

    def by_row(self, by_pattern: Array) -> Array:
        if len(self.ones) == len(self.sizes):
            return by_pattern
        return by_pattern.take(self.pattern_of_row, axis=-1)

    def part(self, columns: Array) -> "Block":
        patterns = self.masks[columns].sum(axis=0) > 0
        rows = patterns[self.pattern_of_row]
        owners = (np.cumsum(patterns) - 1)[self.pattern_of_row[rows]]
        cells = np.ix_(columns, rows)
        masks = self.masks[np.ix_(columns, patterns)]
        return Block(masks, self.sizes[patterns], owners, self.values[cells], self.seen[cells], self.ones[rows])

    def with_patterns(self, kept: Array) -> "Block":
        if kept.all():
            return self
        rows = kept[self.pattern_of_row]
        owners = (np.cumsum(kept) - 1)[self.pattern_of_row[rows]]
        masks, values, seen = self.masks.compress(kept, 1), self.values.compress(rows, 1), self.seen.compress(rows, 1)
        return Block(masks, self.sizes[kept], owners, values, seen, self.ones[rows])


def joined_blocks(blocks: list[Block]) -> list[Block]:
    """The same patterns, with neighbouring blocks joined while there is room."""
    joined = blocks[:1]
    for block in blocks[1:]:
        if (before := len(joined[-1].sizes)) + len(block.sizes) > PATTERNS_PER_BLOCK:
            joined.append(block)
        else:
            renumbered = block._replace(pattern_of_row=block.pattern_of_row + before)
            joined[-1] = Block(*map(np.hstack, zip(joined[-1], renumbered, strict=True)))
    return joined


class Observed:
    """Standardised columns, and the centre and scale that lead back to the data's own units."""

    def __init__(self, blocks: list[Block], centre: Array, scale: Array, floor: Array) -> None:
        self.blocks, self.centre, self.scale, self.floor = blocks, centre, scale, floor
        self.n, self.d = round(sum(block.sizes.sum() for block in blocks)), len(scale)
        self.counts = np.sum([block.masks @ block.sizes for block in blocks], axis=0)
        self.cross_products = np.sum([block.values @ block.values.T for block in blocks], axis=0)
        self.rows = sum(len(block.ones) for block in self.blocks)
        # With this constant, log-likelihoods are in the data's own units and hold their 2π terms.
        self.constant = float(-self.counts @ (np.log(self.scale) + np.log(2 * np.pi) / 2))

    @property
    def is_small(self) -> bool:
        """Whether the data are too small for the short cuts that large data take, or have too few rows to gain."""
        return self.n * self.d <= SMALL_SAMPLE or self.n <= self.d + 1

    @cached_property
    def pair_counts(self) -> Array:
        """(d, d): the rows in which both variables were observed."""
        return np.sum([(block.masks * block.sizes) @ block.masks.T for block in self.blocks], axis=0)

    @cached_property
    def pair_sums(self) -> tuple[Array, Array]:
        """(d, d) each: variable i's sum, and its sum of squared deviations, over the rows that also hold j."""
        sums = np.sum([(block.values * block.ones) @ block.seen.T for block in self.blocks], axis=0)
        squares = np.sum([block.values**2 @ block.seen.T for block in self.blocks], axis=0)
        return sums, squares - sums**2 / np.maximum(self.pair_counts, 1)

    @property
    def pair_products(self) -> Array:
        """(d, d): each pair's sum of products of deviations, over the rows that hold both."""
        sums = self.pair_sums[0]
        return self.cross_products - sums * sums.T / np.maximum(self.pair_counts, 1)

    @cached_property
    def vary_together(self) -> Array:
        """(d, d): whether both variables vary over the rows that hold both."""
        spread = self.pair_sums[1]
        return np.minimum(spread, spread.T) > 1e-9 * np.maximum(self.pair_counts, 1)

    @cached_property
    def pairwise(self) -> Array:
        """(d, d): each pair's mean product, over the rows that hold both."""
        return self.cross_products / np.maximum(self.pair_counts, 1)

    @cached_property
    def pairwise_spectrum(self) -> tuple[Array, Array]:
        """Its eigenvalues and eigenvectors, which serve a start at every k."""
        return np.linalg.eigh(self.pairwise)

    @cached_property
    def imputed_spectrum(self) -> tuple[Array, Array]:
        """The same for the covariance after mean imputation."""
        return np.linalg.eigh(self.cross_products / self.n)

    @cached_property
    def forms(self) -> list[tuple[Array, "Observed"]]:
        """If the variables fall into groups that no pair links: each group's columns, and its data.

        A variable links nothing where it is constant, as the one that says who got which form is.
        """
        if self.vary_together.all():
            return []
        groups = components(self.vary_together)
        groups.sort(key=lambda group: self.rank[group].min())
        return [(group, self._part(group)) for group in groups] if len(groups) > 1 else []

    def _part(self, columns: Array) -> "Observed":
        blocks = [part for block in self.blocks if len((part := block.part(columns)).ones)]
        return Observed(blocks, self.centre[columns], self.scale[columns], self.floor[columns])

    @cached_property
    def rank(self) -> Array:
        """A place for each variable that ignores column order and units.

        Random starts are dealt out by it, so shuffling the columns gives the same search.
        """
        association = np.round((self.cross_products**2).sum(axis=0) / self.n**2, 5)
        return np.argsort(np.lexsort((association, self.counts)))


def observe_dataset(dataset: Dataset, floor: float | None = None) -> Observed:
    """Prepare a Dataset, of rows or of a matrix, for the solvers."""
    if not isinstance(dataset, Moments):
        return observe(dataset.values, floor)
    d, scale = len(dataset.columns), np.sqrt(dataset.covariance.diagonal())
    block = complete_block(dataset.n, np.zeros(d), dataset.n * dataset.covariance / np.outer(scale, scale))
    return Observed([block], np.full(d, np.nan), scale, _floors(floor, scale))


def complete_block(n: int, mean: Array, products: Array) -> Block:
    """Stand-in rows for n complete ones: the first carries the mean, and the others the cross products about it."""
    d = len(mean)
    values, ones = np.column_stack([np.sqrt(n) * mean, np.linalg.cholesky(products)]), np.sqrt(n) * np.eye(d + 1)[0]
    return Block(np.ones((d, 1)), np.array([float(n)]), np.zeros(d + 1, int), values, np.ones(values.shape), ones)


def observe(values: Array, floor: float | None = None) -> Observed:
    """Prepare rows for the solvers. `floor` is in the data's own units; by default it is relative."""
    seen = ~np.isnan(values)
    used = seen.any(axis=1)
    seen, standard = seen[used], values[used]
    centre, scale = standardise(standard, seen)
    return Observed(_blocks(standard, seen), centre, scale, _floors(floor, scale))


def _floors(floor: float | None, scale: Array) -> Array:
    return np.full(len(scale), RELATIVE_FLOOR) if floor is None else np.maximum(floor / scale**2, LEAST_FLOOR)


def standardise(values: Array, seen: Array) -> tuple[Array, Array]:
    """Standardise the columns in place, with 0 in the holes. Returns their means and deviations."""
    counts = seen.sum(axis=0)
    # Shifting and shrinking first keeps huge offsets and extreme units from costing digits.
    lowest = np.nanmin(values, axis=0)
    spread = np.nanmax(values, axis=0) - lowest
    values -= lowest
    values /= spread
    values[~seen] = 0.0
    mean = values.sum(axis=0) / counts
    values -= mean
    values *= seen
    deviation = np.sqrt(np.einsum("ni,ni->i", values, values) / counts)
    values /= deviation
    return lowest + spread * mean, spread * deviation


def _blocks(values: Array, seen: Array) -> list[Block]:
    """Group the rows by their missingness pattern, as `Block` describes."""
    d = seen.shape[1]
    packed = np.ascontiguousarray(np.packbits(seen, axis=1))
    keys = packed.view(f"V{packed.shape[1]}").ravel()
    _, pattern, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    order = np.argsort(pattern, kind="stable")
    ends = np.cumsum(sizes)
    begins = ends - sizes

    blocks = []
    for first in range(0, len(sizes), PATTERNS_PER_BLOCK):
        part = slice(first, first + PATTERNS_PER_BLOCK)
        rows = order[begins[first] : ends[part][-1]]
        local = pattern[rows] - first
        crowded = sizes[part] > d + 1
        kept = ~crowded[local]
        pieces, owners = [_with_ones(values[rows[kept]])], [local[kept]]
        for p in np.flatnonzero(crowded):
            members = order[begins[first + p] : ends[first + p]]
            pieces.append(np.asarray(np.linalg.qr(_with_ones(values[members]), mode="r")))
            owners.append(np.full(d + 1, p))
        table, owner = np.vstack(pieces).T, np.concatenate(owners)
        masks = np.ascontiguousarray(seen[order[begins[part]]].T, dtype=float)
        row_masks = masks if len(owner) == masks.shape[1] else masks.take(owner, axis=1)
        row_values = np.ascontiguousarray(table[1:] * row_masks)
        blocks.append(Block(masks, sizes[part].astype(float), owner, row_values, row_masks, table[0].copy()))
    return blocks


def _with_ones(rows: Array) -> Array:
    return np.column_stack([np.ones(len(rows)), rows])
