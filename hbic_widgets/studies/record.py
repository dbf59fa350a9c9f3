"""A contest's samples on disk: a line of JSON for the file, then one for each sample, added as it finishes.

A line of version 1 lacks the last two fields. Lines are only ever added, so a file that version 1 began keeps its first
line, and a sample may stand in it twice: as it was, and then with those fields.
"""

import json
import math
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..common.errors import DataError
from ..common.outputs import write_outputs
from ..common.writing import naming_failures
from ..data.families import FAMILIES, holes_of
from .baselines import FIRST_RIVALS, LATER_RIVALS, RIVALS
from .outcome import Outcome, sample_seed

FORMAT, VERSION = "hbic-widgets contest", 2


@dataclass(frozen=True, eq=False, kw_only=True)
class Entry(Outcome):
    family: str

    @property
    def holes(self) -> str:
        return holes_of(self.family, self.number)

    @property
    def has_every_rule(self) -> bool:
        return self.error is not None or set(RIVALS) <= set(self.baselines)


class Record:
    """The file from which a contest resumes."""

    def __init__(self, path: Path, seed: int) -> None:
        self._path, self._seed = path, seed
        self._header = {"format": FORMAT, "version": VERSION, "seed": seed, "rules": list(RIVALS)}
        if path.is_dir() or not path.parent.is_dir():
            raise DataError(f"Cannot keep the record in {str(path)!r}. Name a file in a folder that exists.")

    def entries(self) -> list[Entry]:
        """The samples that the file holds. Raises DataError if it is another file, or a whole line is damaged."""
        content = self._path.read_bytes() if self._path.exists() else b""
        if not content:
            return []
        first, *lines = content.split(b"\n")
        self._check(first if lines else b"")
        entries = []
        for place, line in enumerate(lines[:-1], start=2):  # A last line with no end was cut short, and is redone.
            try:
                entries.append(self._entry(json.loads(line)))
            except (ValueError, TypeError, OverflowError, RecursionError):
                raise DataError(
                    f"Line {place} of {str(self._path)!r} is damaged. Delete that line, and its sample is drawn again."
                ) from None
        if not _is_start_of_sample(lines[-1]):
            raise DataError(
                f"Line {len(lines) + 1} of {str(self._path)!r} is not a sample. Move that line to another file."
            )
        return entries

    def add(self, entry: Entry) -> None:
        """Append a sample, in place of any last line that was cut short. A failed write leaves only whole lines."""
        loglik = entry.error if entry.loglik is None else entry.loglik.tolist()
        sample = entry.family, entry.number, entry.true_k, entry.rows, entry.counts.tolist(), entry.k[-1]
        choices = ([entry.baselines.get(name) for name in names] for names in (FIRST_RIVALS, LATER_RIVALS))
        line = _as_line([*sample, loglik, entry.converged, *choices, entry.worth_reading])
        if not self._path.exists() or not self._path.stat().st_size:
            write_outputs({self._path: _as_line(self._header) + line})
            return
        with naming_failures(self._path):
            content = self._path.read_bytes()
            whole_lines = content.rfind(b"\n") + 1
            if whole_lines < len(content):  # Otherwise it could only cut off what another run has just added.
                os.truncate(self._path, whole_lines)
            try:
                with self._path.open("ab") as file:
                    file.write(line)
            except OSError:
                os.truncate(self._path, whole_lines)
                raise

    def _check(self, first: bytes) -> None:
        """Raise DataError unless the first line is the header of this contest's record."""
        name = repr(str(self._path))
        try:
            header = json.loads(first)
        except (ValueError, RecursionError):
            header = None
        if not isinstance(header, dict) or header.get("format") != FORMAT:
            raise DataError(f"{name} is not a contest's record, and was left as it is. Write somewhere else.")
        if header.get("seed") != self._seed:
            raise DataError(
                f"{name} holds samples from seed {header.get('seed')}. Use that seed, or write somewhere else."
            )
        if header not in (self._header, self._header | {"version": 1, "rules": list(FIRST_RIVALS)}):
            raise DataError(f"{name} was written by a later hbic_widgets. Upgrade, or write somewhere else.")

    def _entry(self, line: Any) -> Entry:
        """Raises ValueError or TypeError unless every field is one that `add` could have written."""
        family, number, true_k, rows, counts, largest, loglik, converged, first, *added = line
        choices, worth_reading = dict(zip(FIRST_RIVALS, first, strict=True)), []
        if added:
            later, worth_reading = added
            choices |= zip(LATER_RIVALS, later, strict=True)
        failed, chosen = isinstance(loglik, str), [k for k in choices.values() if k is not None]
        whole_numbers = [number, true_k, rows, largest, *counts, *chosen, *worth_reading]
        is_sound = (
            family in FAMILIES
            and all(type(each) is int and each >= 0 for each in whole_numbers)
            and largest < len(counts)
            and max(counts) <= rows
            and isinstance(converged, bool)
            and (failed or (min(counts) > 0 and all(type(x) in (int, float) and math.isfinite(x) for x in loglik)))
        )
        if not is_sound:
            raise ValueError
        return Entry(
            family=family,
            number=number,
            seed=sample_seed(self._seed, number),
            true_k=true_k,
            rows=rows,
            counts=np.array(counts, dtype=int),
            k=tuple(range(largest + 1)),
            loglik=None if failed else np.array(loglik, dtype=float).reshape(largest + 1),
            converged=converged,
            baselines=choices,
            worth_reading=tuple(worth_reading),
            error=loglik if failed else None,
        )


def _is_start_of_sample(text: bytes) -> bool:
    """Whether a write that was cut short could have left this. After a power cut, a file may end in zeros."""
    return b'["'.startswith(text.strip(b"\0 \t\r")[:2])


def _as_line(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode() + b"\n"
