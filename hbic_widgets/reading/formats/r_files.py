"""R's .rds and .RData files. Objects are taken apart here, since converting them whole would lose their labels."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from rdata.conversion import SimpleConverter
from rdata.parser import RObject, RObjectType, parse_data

from ...common.errors import DataError
from ...common.notes import Note
from ...common.text import default_names, listed, short
from ..cells import as_text
from ..limits import check_columns, check_rows, check_size
from ..raw import RawColumn, RawTable
from .frames import from_series
from .signatures import unpacked

_NUMERIC = (RObjectType.LGL, RObjectType.INT, RObjectType.REAL)
_DATES = {"Date", "POSIXt", "difftime", "yearmon", "yearqtr", "hms"}


def read_r(content: bytes, wanted: str | None, encoding: str | None) -> RawTable:
    """The data frame or matrix in an R file. `wanted` names one of several in a workspace."""
    content = unpacked(content)
    check_size(len(content), "Unpacked, the file")
    is_workspace = content.startswith(b"RD")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of every class that has no constructor, as none has here
            parsed = parse_data(content, extension=".rda" if is_workspace else ".rds")
            converter = SimpleConverter({}, default_encoding=encoding or parsed.extra.encoding or "utf-8")
            objects = dict(_named(parsed.object, converter)) if is_workspace else {"": parsed.object}
            tables = [name for name, each in objects.items() if _is_table(each, converter)]
            if not tables:
                raise DataError("The R file holds no data frame or matrix. In R, save one with saveRDS.")
            if is_workspace and wanted not in (None, *tables):
                raise DataError(f"There is no table {wanted!r}. Choose from {listed(map(repr, tables))}.")
            name = wanted if is_workspace and wanted else tables[0]
            table = _to_table(objects[name], converter)
    except (DataError, MemoryError):
        raise
    except Exception as error:  # The parser has no error class of its own.
        raise DataError(
            f"The R file cannot be read ({type(error).__name__}: {error}). In R, export the table with write.csv."
        ) from None
    if others := [repr(other) for other in tables if other != name]:
        words = f"Read the object {name!r}. The sheet option chooses another: {listed(others)}."
        table.notes.append(Note("sheet", words))
    return table


def _named(pair: RObject, converter: SimpleConverter) -> Iterator[tuple[str, RObject]]:
    while pair.info.type is RObjectType.LIST and pair.tag is not None:
        yield str(converter.convert(pair.tag)), pair.value[0]
        pair = pair.value[1]


def _attributes(each: RObject, converter: SimpleConverter) -> dict[str, RObject]:
    """Unconverted, so that one odd attribute cannot spoil the rest."""
    return dict(_named(each.attributes, converter)) if each.attributes else {}


def _attribute(each: RObject, name: str, converter: SimpleConverter) -> list[Any]:
    found = _attributes(each, converter).get(name)
    return [] if found is None else np.asarray(converter.convert(found)).ravel().tolist()


def _is_table(each: RObject, converter: SimpleConverter) -> bool:
    if each.info.type is RObjectType.VEC:
        return "data.frame" in _attribute(each, "class", converter)
    return each.info.type in _NUMERIC and len(_attribute(each, "dim", converter)) == 2


def _to_table(each: RObject, converter: SimpleConverter) -> RawTable:
    notes: list[Note] = []
    if each.info.type is RObjectType.VEC:
        names = _attribute(each, "names", converter)
        check_columns(len(names))
        pairs = zip(names, each.value, strict=True)
        columns = [column for name, vector in pairs for column in _columns(str(name or ""), vector, converter, notes)]
    else:
        columns = _columns("", each, converter, notes)
    rows = len(columns[0].cells.which) if columns else 0
    if not rows:
        raise DataError("The table in the R file is empty. Check that it was saved with its data.")
    check_rows(rows)
    return RawTable(columns, np.arange(1, rows + 1), notes)


def _columns(name: str, vector: RObject, converter: SimpleConverter, notes: list[Note]) -> list[RawColumn]:
    """One column, or several if the vector is a matrix."""

    def attribute(key: str) -> list[Any]:
        return _attribute(vector, key, converter)

    if vector.info.type is RObjectType.STR:
        series = pd.Series([converter.convert(cell) for cell in vector.value], dtype=object)
    elif vector.info.type not in _NUMERIC or "integer64" in attribute("class"):
        notes.append(Note.done("left-out", f"The column {short(name)} was left out as neither numbers nor text."))
        return []
    else:
        series = pd.Series(np.ma.filled(np.ma.asarray(vector.value).astype(float), np.nan))
    if len(shape := attribute("dim")) == 2:
        check_columns(shape[1])
        dimnames = _attributes(vector, converter).get("dimnames")
        given = converter.convert(dimnames.value[1]) if dimnames else None
        inner = default_names(shape[1]) if given is None else list(map(str, given))
        names = [name] if name and shape[1] == 1 else [f"{name}.{each}".lstrip(".") for each in inner]
        parts = series.to_numpy().reshape(shape[::-1])
        return [from_series(each, pd.Series(part)) for each, part in zip(names, parts, strict=True)]

    classes = set(attribute("class"))
    if "factor" in classes:
        levels = np.array([*attribute("levels"), None], dtype=object)
        series = pd.Series(levels[series.fillna(0).to_numpy(dtype=int) - 1], dtype=object)
    elif vector.info.type in _NUMERIC and (attribute("na_values") or attribute("na_range")):
        low, high = attribute("na_range") or (np.nan, np.nan)
        series = series.mask(series.isin(attribute("na_values")) | series.between(low, high))
        notes.append(Note.done("declared-codes", "The values that the file declares missing were read as missing."))
    column = from_series(name, series)
    column.order = [level for level in attribute("levels") if level] if "ordered" in classes else ()
    column.label = as_text(" ".join(map(str, attribute("label"))))
    column.is_date = bool(classes & _DATES)
    if vector.info.type in _NUMERIC and (labels := _attributes(vector, converter).get("labels")):
        pairs = zip(attribute("labels"), _attribute(labels, "names", converter), strict=False)
        column.value_labels = {float(value): str(label) for value, label in pairs if isinstance(value, int | float)}
    return [column]
