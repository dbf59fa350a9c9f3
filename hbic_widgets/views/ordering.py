"""Worded answers, as the user puts them in order. A host shows the list and its buttons."""

from collections.abc import Sequence

from ..reading.findings import Question
from ..reading.options import Options
from ..reading.word_order import ORDER


class Ordering:
    """Offers one set of answers at a time, in the proposed order. Nothing counts until it is confirmed."""

    def __init__(self) -> None:
        self.question: Question | None = None
        self.order: list[str] = []  # of the offered answers, lowest first
        self.place = 0  # of the answer that the buttons act on

    def offer(self, questions: Sequence[Question]) -> tuple[Question, ...]:
        """Take up the first of these that proposes an order, and return them without the others that do."""
        orders = [each for each in questions if each.kind == ORDER and each.answers[0].options.scale]
        self.question = orders[0] if orders else None
        proposed = self.question.answers[0].options.scale[0] if self.question else []
        if set(proposed) != set(self.order):  # Otherwise the order made so far stays.
            self.order, self.place = list(proposed), 0
        return tuple(each for each in questions if each not in orders[1:])

    def move(self, step: int) -> None:
        if 0 <= self.place + step < len(self.order):
            self.order.insert(self.place + step, self.order.pop(self.place))
            self.place += step

    def drop(self) -> Options | None:
        """The option that treats the selected answer as missing in its columns. Elsewhere it may be an answer."""
        if self.question is None or len(self.order) < 3:
            return None
        dropped, self.place = self.order.pop(self.place), 0
        return Options(missing={self.question.columns: [dropped]})
