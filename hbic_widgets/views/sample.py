"""Keeps a stage's panels in step with a Settings: the quick ones at once, then a first answer, then the final one."""

from collections.abc import Callable

from ..common.errors import DataError
from ..common.text import counted
from ..core.choosing.criteria import needs_every_k
from ..core.choosing.increments import increments
from ..core.choosing.selection import Selection, score_fits
from ..figures.marks import Gesture, Panel
from .chance import Chance
from .fit_cache import FitCache, Fits
from .sample_state import FITTED_PANELS, QUICK_PANELS, Describer, Fitted, SampleState, about_choices, in_words
from .scheduler import FLUSH, LOCK, Job
from .settings import Settings
from .state import ViewState

PREFETCH_CELLS = 20_000  # Larger samples would keep a shared CPU busy for too long.


class SampleView:
    def __init__(
        self, settings: Settings, stage: ViewState, describe: Describer = about_choices, *, prefetch: bool = True
    ) -> None:
        self.settings, self.stage = settings, stage
        self.selection: Selection | None = None  # only ever the final one
        self.on_finish: Callable[[], None] = lambda: None
        self._describe, self._prefetch = describe, prefetch
        self.cache = FitCache()
        self.chance = Chance(stage, self.refresh)
        settings.listeners.append(lambda before: self.refresh())
        stage.on_gesture = self.handle

    def refresh(self) -> None:
        with LOCK:
            self.selection = None
            self.chance.follow(self.settings.sample, self.settings.now.ks)
            self.stage.run(self._redraw(), self._fit_neighbours())

    @property
    def _fitted_names(self) -> list[str]:
        return [name for name in self.stage.names if name in FITTED_PANELS]

    def handle(self, gesture: Gesture) -> None:
        if gesture.topic == "k" and "gain" in self.stage.names:
            self.settings.pin(gesture.id)

    def _redraw(self) -> Job:
        position, sample = self.settings.now, self.settings.sample
        at = SampleState(position, sample, sample.draw())
        try:
            for name in self.stage.names:
                if name in QUICK_PANELS:
                    self.stage.draw(name, QUICK_PANELS[name](at))
            if self._fitted_names:
                yield from self._fit(at)
            else:
                self._say(at, None)
                self.on_finish()
        except (Exception, KeyboardInterrupt) as error:  # A first answer must not outlive its notice.
            for name in self._fitted_names:
                words = "There is no answer here. The sentence above says why."
                self.stage.draw(name, Panel(FITTED_PANELS[name][0], words))
            self.chance.give_up()
            self.on_finish()
            raise _in_slider_terms(error, at) from None

    def _fit(self, at: SampleState) -> Job:
        ks = at.position.ks
        # The fits below the range are made apart, as `select` makes them.
        ranges = [range(ks[0]), ks] if ks[0] > 1 and needs_every_k(self.settings.active_criteria.values()) else [ks]
        if any(self.cache.get(at.sample, each) is None for each in ranges):
            yield FLUSH
            if self.stage.scheduler.live:
                whole = range(ranges[0][0], ks[-1] + 1)
                self._show(at, (yield from self.cache.first_answer(at.sample, at.data, whole)), final=False)
                yield FLUSH
        fits: Fits = {}
        for each in ranges:
            known = self.cache.get(at.sample, each)
            fits |= known or (yield from self.stage.with_progress(self.cache.fit(at.sample, at.data, each)))
        self.selection = self._show(at, fits, final=True)
        self.on_finish()
        yield from self.chance.simulate(at, fits, lambda: self._show(at, fits, final=True))

    def _show(self, at: SampleState, fits: Fits, *, final: bool) -> Selection:
        criteria, ks = self.settings.active_criteria, at.position.ks
        selection = score_fits(at.data, {k: fits[k] for k in ks}, criteria, fits)
        steps = increments(at.data, {k: fit for k, fit in fits.items() if k >= ks[0] - 1}, criteria, fits)
        fitted = Fitted(selection, steps, final, self.chance.gains)
        for name in self._fitted_names:
            self.stage.draw(name, FITTED_PANELS[name][1](at, fitted))
        self._say(at, fitted)
        self.stage.provisional = not final
        return selection

    def _say(self, at: SampleState, fitted: Fitted | None) -> None:
        self.stage.say(self._describe(at, fitted)._replace(setting=in_words(at.position)))

    def _fit_neighbours(self) -> Job:
        now = self.settings.now
        if self._prefetch and self._fitted_names and now.n * len(self.settings.recipe.columns) <= PREFETCH_CELLS:
            for sample in self.settings.neighbours():
                if self.cache.get(sample, now.ks) is None:
                    try:
                        yield from self.cache.fit(sample, sample.draw(), now.ks)
                    except DataError:
                        continue  # It will be explained if the slider goes there.


def _in_slider_terms(error: BaseException, at: SampleState) -> BaseException:
    scarcest = int(at.data.counts.argmin())
    count = int(at.data.counts[scarcest])
    if not isinstance(error, DataError) or count >= 2 or at.position.m == 0:
        return error
    left = counted(count, "observation").replace("0 ", "no ")
    return DataError(
        f"{at.data.columns[scarcest]} has {left} left, too few to estimate a variance. Lower m or raise N."
    )
