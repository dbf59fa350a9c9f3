from ..widgets.playground import playground as playground
from ..widgets.quiz_cards import predict as predict
from ..widgets.quiz_cards import quiz as quiz
from ..widgets.quiz_cards import verdict as verdict
from .homework import homework_data as homework_data
from .practice.checking import check as check
from .practice.density import normal_logpdf as normal_logpdf
