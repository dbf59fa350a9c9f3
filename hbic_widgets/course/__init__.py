"""What the lessons and the homework call."""

from ..views.playgrounds import playground
from .homework import homework_data
from .practice.checking import check
from .quizzes import predict, quiz, verdict

__all__ = ["check", "homework_data", "playground", "predict", "quiz", "verdict"]
