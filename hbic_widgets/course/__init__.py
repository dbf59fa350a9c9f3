"""What the lessons call: `check` for an exercise, `quiz` for a question, `playground` for a widget."""

from .playgrounds import playground
from .practice.checking import check
from .quizzes import quiz

__all__ = ["check", "playground", "quiz"]
