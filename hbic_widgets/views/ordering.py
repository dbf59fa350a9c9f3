"""Worded answers, as the user puts them in order. A host shows the list and its buttons."""

from ..reading.scale_notes import Unordered


class Ordering:
    """Offers one set of answers at a time. Nothing counts until the order is confirmed."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self.scales: list[list[str]] = []
        self.no_answers: list[tuple[str, list[str]]] = []  # each with its columns: elsewhere it may be an answer
        self.offered: Unordered | None = None
        self.order: list[str] = []  # of the offered answers, lowest first
        self.place = 0  # of the answer that the buttons act on

    @property
    def can_undo(self) -> bool:
        return bool(self.scales or self.no_answers)

    def offer(self, block: Unordered | None) -> None:
        """Ask for the order of these answers, or with None, ask nothing."""
        if block != self.offered:
            self.offered, self.order, self.place = block, list(block.answers) if block else [], 0

    def move(self, step: int) -> None:
        if 0 <= self.place + step < len(self.order):
            self.order.insert(self.place + step, self.order.pop(self.place))
            self.place += step

    def drop(self) -> bool:
        """Treat the selected answer as missing in its columns, and say whether the table must be read again."""
        if self.offered is None or len(self.order) < 2:
            return False
        dropped, self.place = self.order.pop(self.place), 0
        self.no_answers.append((dropped, self.offered.names))
        # The order made so far stays, if the other answers still need one.
        self.offered = self.offered._replace(answers=[answer for answer in self.offered.answers if answer != dropped])
        return True

    def confirm(self) -> bool:
        """Use the order, and say whether the table must be read again."""
        if len(self.order) < 2:
            return False
        self.scales.append(list(self.order))
        return True
