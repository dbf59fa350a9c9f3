"""What the lessons call: `check` for an exercise, `playground` for a widget, and the rest for a question."""

from .playgrounds import playground
from .practice.checking import check
from .quizzes import predict, quiz, verdict

__all__ = ["check", "playground", "predict", "quiz", "verdict"]
