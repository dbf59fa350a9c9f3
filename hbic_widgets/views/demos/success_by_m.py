"""Success against m, for HBIC and BIC, as simulated schools are added."""

from ...common.steps import scale_progress
from ...common.text import counted
from ...common.validation import number_between
from ...figures.axes import number
from ...figures.panels.demos.success_by_m import success_by_m_panel
from ...studies.intervals import paired_interval
from ...studies.school_choices import KS, MS, RECORDED, Choice, choice_steps, recorded_choices, success_counts
from ..controls import Control
from ..sentence import Sentence
from ..view import FLUSH, Frames, Picture, RecordingPlan, View

SAMPLES = (*range(1, 11), *range(12, 21, 2), *range(25, RECORDED + 1, 5))
BATCH = 5  # of new samples at each m
MOST_IN_AN_ADDRESS = 1000  # new samples
QUOTED_M = 1.1  # The sentence keeps to one m, since the largest of six leads would overstate it.

_COMPUTED: dict[tuple[int, float], Choice] = {}  # beyond the record; shared, so that nothing is fitted twice


class SuccessByM(View):
    """The slider replays the recorded samples. The button simulates further ones, and lengthens the slider."""

    style = "demo"
    panels = ("success by m",)
    declared_controls = (
        Control("samples", "slider", "Samples at each m", SAMPLES, RECORDED, play_seconds=0.4),
        Control("more", "button", f"Simulate {BATCH} more"),
    )
    _further: tuple[int, ...] = ()  # the stops that the button has added

    def controls(self) -> list[Control]:
        slider, button = super().controls()
        return [slider._replace(options=SAMPLES + self._further), button]

    def press(self, id: str) -> None:
        most = self.control("samples").options[-1] + BATCH
        self._further += (most,)
        self.assign({"samples": most})

    def extra_state(self) -> dict[str, str]:
        return {"simulated": str(BATCH * len(self._further))}

    def restore(self, name: str, text: str) -> None:
        most = RECORDED + number_between(name, int(text), 0, MOST_IN_AN_ADDRESS)
        self._further = tuple(range(RECORDED + BATCH, most + 1, BATCH))

    def recording_plan(self) -> RecordingPlan:
        return RecordingPlan(controls=("samples",))

    def frames(self) -> Frames:
        wanted = self.values["samples"]
        for sample in range(RECORDED, wanted):
            lacking = [m for m in MS if (sample, m) not in _COMPUTED]
            if lacking:
                yield _picture(sample)
                yield FLUSH
            for m in lacking:
                share_done = (sample - RECORDED) / (wanted - RECORDED)
                _COMPUTED[sample, m] = yield from scale_progress(choice_steps(sample, m), share_done, 0.0)
        yield _picture(wanted)


def _picture(samples: int) -> Picture:
    known = recorded_choices() | _COMPUTED
    counts = [success_counts([known[sample, m] for sample in range(samples)]) for m in MS]
    quoted = counts[MS.index(QUOTED_M)]
    low, high = paired_interval(quoted.only_hbic, quoted.only_bic, samples)
    sentence = Sentence.coloured(
        f"At m = {QUOTED_M:g}, HBIC finds all 3 factors in {quoted.hbic} of {counted(samples, 'school')}, "
        f"and BIC finds them in {quoted.bic}.",
        f"The 95% interval for HBIC's lead there is {number(low, 0)} to {number(high, 0)} percentage points. "
        f"Each criterion chooses among k = {KS[0]} to {KS[-1]}. The first {RECORDED} samples were fitted in advance.",
    )
    return Picture({"success by m": success_by_m_panel(MS, counts)}, sentence)
