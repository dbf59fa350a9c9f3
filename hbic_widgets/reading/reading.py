"""From a table of cells to its variables: find the items, and then act on each finding, ask about it or note it."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import TypeAlias

import numpy as np

from ..common.arrays import Array
from ..common.errors import DataError
from ..common.notes import Note
from ..common.relations import MOST_ROWS, WHY_NOT_RANKS, copies_in, relations_in
from ..common.text import counted, listed, named, rows_in_words, short
from ..common.validation import one_of
from .cell_notes import coding_notes, declared_code_notes, number_notes
from .codes.declared import codes_by_column
from .codes.off_scale import OffScale
from .codes.settling import ask_about_jumps, settle_codes
from .columns import Column, file_decimal, parse, side_by_side
from .findings import Findings, Interface
from .formats.lost_cells import lost_notes
from .items import UNLIKE, UNSURE, Lineup
from .limits import MOST_SEARCHED, check_search, check_variables
from .matrices import matrix_variables
from .non_items import EMPTY, TEXT, TOTAL, UNUSABLE, in_plural, plain_reasons
from .opening import with_unique_names
from .options import REPEATED, Options, by_pattern
from .picking import positions_of
from .raw import RawTable
from .rows import settling
from .rows.conditions import conditions_of, named_in, rows_meeting
from .rows.people import could_be_long, long_format, tells_of_rows, widened
from .scales import Coding, code_answers, given_scales
from .unread import settle_words
from .variables import Variables
from .word_order import ask_about_declared_orders

Suggest: TypeAlias = Callable[[Array, list[str]], int | None]  # the suggested k for some values and their names
ROWS_AT_ONCE = 2000  # few enough to stay in the processor's cache


class Reading:
    """One table, read under one set of options. A mistake in the options raises DataError at once.

    Attributes
    ----------
    table : the cells; those of a long table are rearranged with a row for each person
    columns : the columns that were read, by name, in the rows that are kept
    items : the names of those to analyse
    reasons : what each of the others is, unless the user left it out
    findings : the notes and the questions
    """

    def __init__(
        self,
        table: RawTable,
        options: Options,
        interface: Interface = "python",
        *,
        suggest: Suggest | None = None,
        codings: Mapping[str, Coding] | None = None,
    ) -> None:
        """`suggest` judges whether some rows matter. `codings` are a fit's, which new rows must follow."""
        self._options, self._scales, self._codings = options, given_scales(options.scale), codings or {}
        self._suggest, self._codes = suggest, dict[str, dict[float, bool]]()
        self.reasons: dict[str, str] = {}
        self.items: list[str] = []
        self._open(table, interface)
        if table.is_matrix:
            self._matrix = matrix_variables(table, self._asked(), self.findings)
            self.items = self._matrix.names
        elif options.n is not None:
            raise DataError(
                "The n option is for a correlation or covariance matrix, and none was found. Save one as a plain "
                "square or triangle of numbers; if the table holds a row for each person, leave n out."
            )
        else:
            self._choose_rows()
            off_scale = self._find_items()
            self._settle_cells(off_scale)
            if self.items and not table.is_array:
                self._settle_rows(off_scale)

    def variables(self) -> Variables:
        """The items as numbers. Raises Unanswered if there are questions."""
        self.findings.raise_questions()
        if self.table.is_matrix:
            return self._matrix._replace(notes=self.findings.notes)
        if not self.items:
            said = " ".join(note.text for note in self.findings.notes if note.kind == "left-out")
            raise DataError(f"No column of numbers was found. {said} Check the sep or header option.")
        items = self._named(self.items)
        labels = {column.name: column.raw.label for column in items if column.raw.label not in ("", column.name)}
        codings = {column.name: column.coding for column in items if column.coding}
        left_out, codes = len(self.table.row_numbers) - len(self._kept), None if self._options.as_is else self._codes
        return Variables(
            self._values(), self.items, self.findings.notes, self.table.index, labels, codings, None, left_out, codes
        )

    def _open(self, table: RawTable, interface: Interface) -> None:
        self.table, self._kept = table, np.arange(len(table.row_numbers))
        self.findings = Findings(table.names, self._options, interface)
        self.findings.add(*table.notes)
        for kind, text, answers, _ in table.questions:
            self.findings.ask(kind, text, dict(answers))

    def _asked(self) -> list[str]:
        """The names of the columns that the user has chosen, or has not left out."""
        names, options = self.table.names, self._options
        asked = range(len(names)) if options.columns is None else positions_of(options.columns, names)
        kept, unwanted = ([] if each is None else positions_of(each, names) for each in (options.keep, options.exclude))
        chosen = dict.fromkeys([*asked, *kept])
        if removed := [names[position] for position in unwanted if chosen.pop(position, False) is None]:
            self.findings.act("excluded", f"{_columns(removed, 40)} left out as asked.")
        if not chosen:
            raise DataError("No columns are chosen. Choose at least one.")
        self._stated = {names[position] for position in (kept if options.columns is None else chosen)}
        return [names[position] for position in chosen]

    def _parse(self, names: set[str], options: Options) -> None:
        """Read the cells of these columns as numbers and worded answers."""
        table, decimal = self.table, options.decimal and one_of("decimal", options.decimal, ".,")
        missing = codes_by_column(by_pattern(options.missing), table.names)
        kept = codes_by_column(by_pattern(options.keep_values), table.names, "keep_values")
        places = [place for place, name in enumerate(table.names) if name in names]
        usual = file_decimal([table.columns[i] for i in places], table.sep)
        answers = [None if options.as_is else own.words.union(*self._scales) for own in kept]
        columns = [parse(table.columns[i], table, missing[i], answers[i], decimal, usual) for i in places]
        code_answers(columns, self._scales, self._codings)
        self.columns = {column.name: column for column in columns}
        self._whole, self._kept_values = columns, {table.names[i]: kept[i].numbers for i in places}

    def _choose_rows(self) -> None:
        """Keep the rows that the user asks for, and give a long table a row for each person."""
        table, options = self.table, self._options
        is_narrow = len(table.names) <= MOST_SEARCHED or not table.from_file
        if could_be_long(table.names) and not table.is_array and options.says_of_rows(REPEATED) != "keep":
            self._parse(set(table.names), Options(decimal=options.decimal))
            if long_format(self._whole):
                self._widen()
                return
        self._wanted = self._asked()
        check_search(len(self._wanted) if table.from_file else 0)
        needed = {*self._wanted, *filter(tells_of_rows, table.names), *named_in(options.rows, table.names)}
        self._parse(set(table.names) if is_narrow else needed, options)
        self._meet_conditions()

    def _meet_conditions(self) -> None:
        conditions = conditions_of(self._options.rows, list(self.columns.values()))
        for place, condition in enumerate(conditions):
            if condition.sign != "=" and not self._options.as_is:  # A missing age of −99 is not below 18.
                column, off = condition.column, OffScale([condition.column], self._kept_values)
                cleaned = settle_codes([column], self._whole, off, self._row_numbers, self.findings, may_change=True)
                conditions[place] = condition._replace(column=cleaned[0])
        if conditions:
            kept = rows_meeting(conditions)
            words = f"Of {counted(len(kept), 'row')}, only the {kept.sum():,} in which {listed(conditions)} were used."
            self.findings.act("rows-left-out", words)
            self._leave_out(~kept)

    def _widen(self) -> None:
        self._meet_conditions()
        self._wanted, self._stated, found = [], set(), long_format(list(self.columns.values()))
        person, item, answer = (self.columns[column.name] for column in found or long_format(self._whole) or ())
        what = f"The table is in long format, with one {short(answer.name)} in each row"
        if not (wide := widened(person, item, answer)):
            self.findings.ask(
                "long-format",
                f"{what}, but {short(person.name)} and {short(item.name)} do not tell the rows apart. Choose one "
                "occasion with the rows option, or save the table with a row for each person.",
                {"Or treat each row as a person": Options(keep_rows=[REPEATED])},
            )
            return
        earlier, table = self.findings, RawTable(wide[0], self._row_numbers[wide[1]], sep=self.table.sep)
        self._open(with_unique_names(table), earlier.interface)
        self.findings.notes, self.findings.questions = earlier.notes, earlier.questions
        self.findings.undoing = earlier.undoing
        words = f"{what}, and was given a row for each {short(person.name)} and a column for each {short(item.name)}."
        self.findings.act("long-format", f"{words} Its other columns were not used.", Options(keep_rows=[REPEATED]))
        self._wanted = self._asked()
        self._parse(set(table.names), self._options)

    def _find_items(self) -> OffScale:
        """Decide which columns are the items. Returns their scales, and the values that lie off them."""
        table, options, findings = self.table, self._options, self.findings
        if not table.is_array:
            self._leave_out(settling.without_summaries(self._named(self._wanted), self._row_numbers, findings))
            self._leave_out(settling.without_imputations(list(self.columns.values()), findings))
            self.reasons = plain_reasons(list(self.columns.values()), has_header=table.has_header)
        candidates = self._named([name for name in self._wanted if name not in self.reasons or name in self._stated])
        check_search(len(candidates) if table.from_file else 0)
        off_scale = OffScale(candidates, self._kept_values)
        if candidates and not table.is_array:
            lineup = Lineup([off_scale.on_scale(c) for c in candidates if c.name not in self.reasons], off_scale.scales)
            self.reasons |= lineup.reasons()
        if options.as_is:
            self._stated |= {name for name in self._wanted if self.reasons.get(name) not in UNUSABLE}
        self._find_computed([off_scale.on_scale(c) for c in candidates if self.reasons.get(c.name) in (None, UNSURE)])
        self.items = [name for name in self._wanted if name in self._stated or name not in self.reasons]
        if table.from_file:
            check_variables(len(self.items))
        self._say_left_out()
        return off_scale

    def _find_computed(self, columns: list[Column]) -> None:
        """Copies, totals and means are no items. Ranks and shares are a question."""
        if len(columns) < 2 or all(column.name in self._stated for column in columns):
            return
        values = side_by_side(columns, MOST_ROWS)
        copies = copies_in(values)
        found = {columns[i].name: "a reversed copy" if turned else "a copy" for i, (_, turned) in copies.items()}
        names = [column.name for column in columns if column.name not in found]
        computed, sums = relations_in(np.delete(values, list(copies), axis=1))
        found |= {names[place]: TOTAL for place in computed}
        self.reasons |= {name: reason for name, reason in found.items() if name not in self._stated}
        for members, total in sums[:2]:
            if ranks := [names[place] for place in members if names[place] not in self._stated]:
                patterns = self.findings.patterns(ranks)
                answers = {"Leave them out": Options(exclude=patterns)} if len(ranks) + 2 < len(names) else {}
                self.findings.ask(
                    "constant-sum",
                    f"The columns {self.findings.where(ranks)} add up to {total:.4g}, as ranks and shares do. "
                    f"{WHY_NOT_RANKS} Use a method for rankings or for compositional data.",
                    answers | {"Fit them all the same": Options(keep=patterns)},
                )

    def _say_left_out(self) -> None:
        findings, by_reason = self.findings, defaultdict(list)
        for name in self._wanted:
            if reason := self.reasons.get(name):
                by_reason[reason, name in self.items].append(name)
        for (reason, is_kept), names in by_reason.items():
            one, patterns = len(names) == 1, findings.patterns(names) if reason not in UNUSABLE else []
            looks = f"looks like {reason}" if one else f"look like {in_plural(reason)}"
            if is_kept:
                if reason not in (*UNUSABLE, UNLIKE, UNSURE) and self._options.keep is None:
                    verb = "was" if one else "were"
                    findings.add(Note.check("not-an-item", f"{named(names, 12)} {looks}, but {verb} kept as asked."))
            elif reason == UNSURE or self.table.is_array:
                why = f"may not be {'an item' if one else 'items'}" if reason == UNSURE else looks
                they, them = ("It", "it") if one else ("They", "them")
                answers = {f"No, leave {them} out": Options(exclude=patterns), "Yes": Options(keep=patterns)}
                words = f"Should {named(names, 12)} be analysed? {they} {why}, and that can change k."
                findings.ask("not-an-item", words, answers)
            elif reason != TEXT:  # Some of the text may yet be asked about.
                why = f"as {reason if one else in_plural(reason)}{self._typed_in(names)}"
                undo = Options(keep=patterns) if patterns else None
                findings.act("left-out", f"{_columns(names, 12)} left out {why}.", undo)

    def _typed_in(self, names: list[str]) -> str:
        """Whoever wants such a column kept will have to correct these cells."""
        typed = [column for column in self._named(names) if column.kind == "number" and column.stray.any()][:2]
        where = (f"{short(c.name)} has text in {rows_in_words(self._row_numbers[c.rows(c.stray)], 2)}" for c in typed)
        return f" ({'; '.join(where)})" if typed else ""

    def _settle_cells(self, off_scale: OffScale) -> None:
        """Interpret the items' words and codes."""
        findings, items, rows = self.findings, self._named(self.items), self._row_numbers
        spare = [name for name in self._wanted if name not in self.items]
        texts = self._named([name for name in spare if self.reasons[name] == TEXT])
        items, asked = settle_words(items, [] if self._options.as_is else texts, rows, findings)
        if unasked := [column.name for column in texts if column.name not in asked]:
            findings.act("left-out", f"{_columns(unasked, 12)} left out as text.")
        ask_about_declared_orders(items, findings)
        findings.add(*number_notes(items, decimal_given=self._options.decimal is not None))
        findings.add(*coding_notes(items, self._scales), *declared_code_notes(items, self._whole))
        if not self.table.has_header:
            findings.add(Note("header", "No header, so the columns are x1, x2, etc. The header option changes that."))
        left_out = set(np.delete(self.table.row_numbers, self._kept).tolist())
        shown = [*self.items, *(name for name in spare if self.reasons[name] == EMPTY)]
        findings.add(*lost_notes([cell for c in self._named(shown) for cell in c.raw.lost if cell.row not in left_out]))
        if not self._options.as_is:
            items = settle_codes(items, self._whole, off_scale, rows, findings, may_change=not self.table.is_array)
            ask_about_jumps([] if self.table.is_array else items, self._kept_values, findings)
            for column in items:
                missing = [*off_scale.clear[column.name], *column.codes.numbers]
                if codes := dict.fromkeys(self._kept_values[column.name], False) | dict.fromkeys(missing, True):
                    self._codes[column.name] = codes
        self.columns |= {column.name: column for column in items}

    def _settle_rows(self, off_scale: OffScale) -> None:
        spare = [name for name in self.columns if name not in self.items or name in self.reasons]
        self._leave_out(settling.without_copies(self._named(self.items), self._named(spare), self.findings))
        self._leave_out(settling.without_repeats(self._named(self.items), self._named(spare), self.findings))

        def suggest(rows: Array) -> int | None:
            return self._suggest(self._values()[self._kept[rows]], self.items) if self._suggest else None

        items = self._named(self.items)
        self._leave_out(settling.without_straight_lines(items, off_scale.scales, self.findings, suggest))

    def _named(self, names: list[str]) -> list[Column]:
        return [self.columns[name] for name in names]

    @property
    def _row_numbers(self) -> Array:
        return self.table.row_numbers[self._kept]

    def _leave_out(self, unwanted: Array | None) -> None:
        if unwanted is not None:
            self.columns = {name: column.in_rows(~unwanted) for name, column in self.columns.items()}
            self._kept = self._kept[~unwanted]

    def _values(self) -> Array:
        """A row for every row of the table, so that scores line up. Read-only, so that a Dataset need not copy it."""
        items, values = self._named(self.items), np.full((len(self.table.row_numbers), len(self.items)), np.nan)
        for first in range(0, len(self._kept), ROWS_AT_ONCE):
            rows = slice(first, first + ROWS_AT_ONCE)
            values[self._kept[rows]] = np.transpose([column.values(rows) for column in items])
        values.flags.writeable = False
        return values


def _columns(names: list[str], most: int) -> str:
    return f"The column {short(names[0])} was" if len(names) == 1 else f"The columns {named(names, most)} were"
