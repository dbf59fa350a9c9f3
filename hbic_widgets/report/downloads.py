"""Results as CSV files."""

from collections.abc import Mapping, Sequence

from ..common.markup import csv_text
from ..core.choosing.selection import Selection, columns_by_k
from ..core.fitting.fit_result import Fit
from ..core.fitting.rotation import Rotation
from ..data.dataset import Dataset


def criteria_csv(selection: Selection) -> bytes:
    columns = columns_by_k(selection)
    return _encoded(csv_text(list(columns), zip(*(column.tolist() for column in columns.values()), strict=True)))


def loadings_csv(rotation: Rotation) -> bytes:
    header = ["variable", *_factors(rotation), "communality"]
    columns = [rotation.columns, *rotation.loadings.T.tolist(), rotation.communalities.tolist()]
    if rotation.labels:
        header.append("label")
        columns.append([rotation.labels.get(name, "") for name in rotation.columns])
    return _encoded(csv_text(header, zip(*columns, strict=True)))


def scores_csv(data: Dataset, fit: Fit, rotation: Rotation, identifiers: Mapping[str, Sequence[object]]) -> bytes:
    """Every row of the data, in order. One with no values has no scores."""
    scores = fit.scores(data, rotation).to_numpy().round(6).T.tolist()
    return _encoded(csv_text([*identifiers, *_factors(rotation)], zip(*identifiers.values(), *scores, strict=True)))


def _factors(rotation: Rotation) -> list[str]:
    return [f"{name} ({rotation.title})" for name in rotation.factors]


def _encoded(text: str) -> bytes:
    return text.encode("utf-8-sig", "replace")  # The byte-order mark makes Excel read the names as UTF-8.
