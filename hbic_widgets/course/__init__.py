"""What the lessons and the homework call."""

from .homework import homework_data
from .playgrounds import playground
from .practice.checking import check
from .quizzes import predict, quiz, verdict

__all__ = ["check", "homework_data", "playground", "predict", "quiz", "verdict"]
