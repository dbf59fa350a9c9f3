"""The figures of many samples, each against a computation of its own."""

from hypothesis import given
from hypothesis import strategies as st

import hbic_widgets as hw
from hbic_widgets.figures.panels.demos.histogram import histogram_panel
from hbic_widgets.views.demos import DEMOS
from hbic_widgets.views.demos.samples import sample
from hbic_widgets.views.view import last_picture


def test_the_band_holds_the_samples_on_which_hbic_alone_is_right():
    panel = last_picture(DEMOS["samples"](samples=16))[0]["histogram"]
    best = [hw.select(sample(1.0, number), range(2, 5)).best for number in range(16)]
    wins = sum(each["HBIC"] == 3 != each["BIC"] for each in best)
    assert wins > 0 and panel.mark("count 1").brief == [str(wins)]


@given(st.lists(st.floats(0, 90), min_size=1, max_size=50))
def test_every_brick_lies_on_its_own_side_of_both_prices(gains):
    panel = histogram_panel([*gains, 0.0], 19.9, 22.1)
    for kind, (low, high) in enumerate([(-1, 19.9), (19.9, 22.1), (22.1, 99)]):
        bricks = panel.mark(f"beat {kind}")
        assert len(bricks.x0) == sum(low < gain <= high for gain in gains)
        assert (low < bricks.x0).all() and (bricks.x1 < high).all()
