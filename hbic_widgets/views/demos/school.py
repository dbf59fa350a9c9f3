"""The running example: ten school tests, and the six of them that the small figures use."""

import numpy as np

from ...data.designs import SCHOOL_TESTS
from ..controls import Control
from ..settings import M_CONTROL, PICKED_SCHOOL

TESTS = tuple(SCHOOL_TESTS)
SIX = TESTS[:6]  # those that the first two abilities drive
ABILITIES = ("Words", "Sums")
LOADINGS = np.array([SCHOOL_TESTS[name][:2] for name in SIX])
BY_HAND = "your own"  # the last of a row of presets, which keeps what was made by hand
M_SLIDER = Control("m", "slider", "Missing-rate multiplier, m", M_CONTROL.options, PICKED_SCHOOL.m, play_seconds=0.5)
