"""The view of one simulated sample: the quick panels at once, then a first answer, then the final one."""

from collections.abc import Generator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ..common.errors import DataError
from ..common.steps import scale_progress
from ..common.validation import number_between, whole_number
from ..core.choosing.criteria import STANDARD, needs_every_k
from ..core.choosing.increments import increments
from ..core.choosing.selection import Selection, in_display_order, score_fits
from ..figures.marks import Gesture, Panel
from ..figures.style import STYLES, roles_for
from .chance import Chance
from .controls import Control
from .fit_cache import FitCache, Fits
from .sample_sentences import Describer, about_choices, position_in_words
from .sample_state import FITTED_PANELS, QUICK_PANELS, Fitted, SampleState
from .settings import SEED_MAX, ControlValues, Settings
from .view import FLUSH, Frames, Picture, RecordingPlan, View

PREFETCH_CELLS = 20_000  # Larger samples would keep a shared CPU busy for too long.
SHOW = "show-"  # and a criterion's name: the id of its checkbox
# How many positions are worth recording in advance.
QUICK_POSITIONS, FITTED_POSITIONS, FITTED_POSITIONS_OF_ONE_SLIDER = 200, 48, 16


class SampleView(View):
    """One sample, in the named `panels`. It offers the `controls` with those ids, or all of them."""

    def __init__(
        self,
        settings: Settings,
        panels: Sequence[str],
        controls: Sequence[str] | None = None,
        describe: Describer = about_choices,
    ) -> None:
        self.settings, self.panels, self._offered, self._describe = settings, tuple(panels), controls, describe
        self.fitted_panels = [name for name in panels if name in FITTED_PANELS]
        self.selection: Selection | None = None  # only ever the final one
        self.cache, self.chance, self.prefetch = FitCache(), Chance(), True
        self._prepared: dict[ControlValues, tuple[Picture, Selection]] = {}  # by idle work
        self._moved()

    def controls(self) -> list[Control]:
        roles, shown = roles_for(self.settings.criteria), self.settings.now.shown
        controls = self.settings.controls()
        for name in in_display_order(roles):
            label = f"{STYLES[roles[name]].symbol} {name}"
            controls.append(Control(SHOW + name, "checkbox", label, value=name in shown, role=roles[name]))
        controls.append(self.chance.button())
        controls.append(Control("new-sample", "button", "New sample", advances="seed"))
        controls.append(Control("reset", "button", "Reset"))
        by_id = {control.id: control for control in controls}
        return controls if self._offered is None else [by_id[id] for id in self._offered]

    def assign(self, changes: Mapping[str, Any]) -> bool:
        """As for any view. It also takes `shown`, the list of all the ticked criteria."""
        before = self.settings.now
        checkboxes = {SHOW + name: name for name in in_display_order(self.settings.criteria)}
        settings = {id: value for id, value in changes.items() if id not in checkboxes}
        if len(settings) < len(changes):
            settings["shown"] = [name for id, name in checkboxes.items() if changes.get(id, name in before.shown)]
        self.settings.assign(settings)
        if self.settings.now == before:
            return False
        self._moved()
        return True

    def press(self, id: str) -> None:
        if id == "by-chance":
            self.chance.press()
        elif id == "new-sample":
            self.assign({"seed": (self.settings.now.seed + 1) % (SEED_MAX + 1)})
        elif id == "reset":
            self.settings.reset()
            self._moved()

    def handle(self, gesture: Gesture) -> bool:
        if gesture.topic != "k" or not {"gain", "decision"} & set(self.panels):
            return False
        self.settings.pin(gesture.id)
        return True

    def extra_state(self) -> dict[str, str]:
        numbers = {"pin": self.settings.now.pinned, "stopped-at": self.chance.stopped_at}
        return {name: "" if number is None else str(number) for name, number in numbers.items()}

    def restore(self, name: str, text: str) -> None:
        if name == "pin":
            pinned = number_between(name, int(text), 0, self.settings.k_max) if text else None
            self.settings.now = self.settings.now._replace(pinned=pinned)
        elif self.chance.state != "hidden":
            self.chance.stopped_at = whole_number(name, int(text), 1) if text else None

    def frames(self) -> Frames:
        if self.settings.now in self._prepared and self.chance.state == "hidden":
            picture, self.selection = self._prepared[self.settings.now]
            yield picture
            return
        sample = self.settings.sample
        at, quick = SampleState(self.settings.now, sample, sample.draw()), {}
        try:
            for name in self.panels:
                if name in QUICK_PANELS:
                    quick[name] = QUICK_PANELS[name](at)
            if self.fitted_panels:
                yield from self._fitted_frames(at, quick)
            else:
                yield Picture(quick, self._describe(at, None))
        except (Exception, KeyboardInterrupt) as error:  # A first answer must not outlive its notice.
            self.chance.state, words = "hidden", "This sample could not be fitted. The sentence above says why."
            yield Picture(quick | {name: Panel(FITTED_PANELS[name][0], words) for name in self.fitted_panels})
            raise _in_slider_terms(error, at) from None

    def idle_steps(self) -> Generator[Any, None, None]:
        """Fit and draw the samples that are one step away on a slider."""
        settings, self._prepared = self.settings, {}
        if self.prefetch and self.fitted_panels and settings.now.n * len(settings.recipe.columns) <= PREFETCH_CELLS:
            for position in settings.neighbours():
                sample = settings.sample._replace(m=position.m, n=position.n)
                with suppress(DataError):  # It will be explained if the slider goes there.
                    yield from self._prepare(SampleState(position, sample, sample.draw()))

    def recording_plan(self) -> RecordingPlan:
        kinds = {control.id: control.kind for control in self.controls()}
        options: dict[str, Sequence[Any]] = {}
        if "by-chance" in kinds:  # Each position then takes hundreds of fits.
            options = {"m": (0.5, 1), "n": (250, 1000)}
        elif "design" in kinds:  # Forty variables are slow to fit.
            options = {"n": (100, 250, 1000)}
        if not self.fitted_panels:
            return RecordingPlan(options, most_positions=QUICK_POSITIONS)
        if len(kinds) == 1 and "range" not in kinds.values():
            return RecordingPlan(options, most_positions=FITTED_POSITIONS_OF_ONE_SLIDER)
        return RecordingPlan(options, most_positions=FITTED_POSITIONS)

    def in_words(self) -> str:
        return position_in_words(self.settings.now)

    def _moved(self) -> None:
        self.selection = None
        self.chance.follow(self.settings.sample, self.settings.now.ks)

    def _fitted_frames(self, at: SampleState, quick: dict[str, Panel]) -> Frames:
        """Unless the fits are cached, show the quick panels and then a first answer before the final one."""
        ks = at.position.ks
        # The fits below the range are made apart, as `select` makes them.
        ranges = [range(ks[0]), ks] if ks[0] > 1 and needs_every_k(self.settings.active_criteria.values()) else [ks]
        if any(self.cache.get(at.sample, each) is None for each in ranges):
            yield Picture(quick)
            yield FLUSH
            if self.is_watched:
                whole = range(ranges[0][0], ks[-1] + 1)
                rough = yield from scale_progress(self.cache.first_answer(at.sample, at.data, whole), 0.0, 0.0)
                yield self._picture(at, quick, rough, is_final=False)
                yield FLUSH
        fits: Fits = {}
        for each in ranges:
            fits |= self.cache.get(at.sample, each) or (yield from self.cache.fit(at.sample, at.data, each))
        yield self._picture(at, quick, fits)
        if self.chance.state == "running":
            yield from self.chance.frames(at, fits, lambda: self._picture(at, quick, fits))

    def _prepare(self, at: SampleState) -> Generator[Any, None, None]:
        ks = at.position.ks
        fits = self.cache.get(at.sample, ks) or (yield from self.cache.fit(at.sample, at.data, ks))
        # A user's penalty may have changed by the time that the slider arrives, and sBIC may need more fits.
        if self.settings.active_criteria.keys() <= STANDARD.keys():
            quick = {name: QUICK_PANELS[name](at) for name in self.panels if name in QUICK_PANELS}
            yield
            picture, _ = self._prepared[at.position] = self._drawn(at, quick, fits, {}, is_final=True)
            for panel in picture.panels.values():
                yield panel.json  # The panel keeps it.

    def _picture(self, at: SampleState, quick: dict[str, Panel], fits: Fits, *, is_final: bool = True) -> Picture:
        """The picture of the present position. Final fits also give the view its `selection`."""
        picture, selection = self._drawn(at, quick, fits, self.chance.gains, is_final=is_final)
        self.selection = selection if is_final else None
        return picture

    def _drawn(
        self,
        at: SampleState,
        quick: dict[str, Panel],
        fits: Fits,
        chance: Mapping[int, Sequence[float]],
        *,
        is_final: bool,
    ) -> tuple[Picture, Selection]:
        """Score the fits, and add the panels that need them to the quick ones."""
        criteria, ks = self.settings.active_criteria, at.position.ks
        selection = score_fits(at.data, {k: fits[k] for k in ks}, criteria, fits)
        steps = increments(at.data, {k: fit for k, fit in fits.items() if k >= ks[0] - 1}, criteria, fits)
        fitted = Fitted(selection, steps, is_final, chance)
        panels = quick | {name: FITTED_PANELS[name][1](at, fitted) for name in self.fitted_panels}
        return Picture(panels, self._describe(at, fitted), is_provisional=not is_final), selection


def _in_slider_terms(error: BaseException, at: SampleState) -> BaseException:
    """The fit advises leaving a column out, which nobody at the sliders can do."""
    scarcest = int(at.data.counts.argmin())
    count = int(at.data.counts[scarcest])
    if not isinstance(error, DataError) or count >= 2 or at.position.m == 0:
        return error
    left = "1 observation" if count else "no observations"
    return DataError(
        f"{at.data.columns[scarcest]} has {left} left, too few to estimate a variance. Lower m or raise N."
    )
