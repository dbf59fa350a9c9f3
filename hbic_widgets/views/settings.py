"""The settings that decide one simulated sample and what is fitted to it, and their controls."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any, NamedTuple

from ..common.errors import DataError
from ..common.validation import number_between, one_of, one_or_many, whole_number
from ..core.choosing.criteria import BUILT_IN, STANDARD, Criteria, Rule, with_standard
from ..core.fitting.checks import DEFAULT_LARGEST_K
from ..core.fitting.counting import max_factors
from ..data.dataset import Dataset
from ..data.designs import PAPER_DESIGNS, Design, RealRows, Recipe, as_recipe, plain_label, simulate
from ..data.mechanisms import MECHANISMS
from .controls import Control, even_steps

M_STEP, M_MAX = 0.05, 1.3
N_MIN, N_MAX = 50, 5000
# Roughly even in log N, which is how N enters the penalties.
N_STOPS = (
    *(50, 60, 70, 80, 100, 125, 150, 175, 200, 225, 250, 275, 300, 350, 400),
    *(500, 600, 800, 1000, 1250, 1500, 2000, 2500, 3000, 4000, 5000),
)
SEED_MAX = 2**32 - 1


class Sample(NamedTuple):
    """Everything that decides the data."""

    recipe: Recipe
    m: float
    n: int
    seed: int
    mechanism: str
    strength: float

    def draw(self) -> Dataset:
        return simulate(self.recipe, self.m, self.n, self.seed, mechanism=self.mechanism, strength=self.strength)


# Picked from the first thirty seeds: at m = 0.9 both criteria are right, at 1 only HBIC, at 1.1 neither.
PICKED = Sample(as_recipe("low"), 1.0, 250, 5, "mcar", 1.0)
# Picked from the first hundred, to do the same for the school tests.
PICKED_SCHOOL = Sample(as_recipe("school"), 1.0, 250, 62, "mcar", 1.0)


class ControlValues(NamedTuple):
    """Where every control stands."""

    design: str = "low"
    m: float = PICKED.m
    n: int = PICKED.n
    k_range: tuple[int, int] = (1, 6)
    seed: int = PICKED.seed
    mechanism: str = "mcar"
    strength: float = 1.0
    shown: tuple[str, ...] = ("HBIC", "BIC")
    pinned: int | None = None  # the factor that the gain and decision panels read off

    @property
    def ks(self) -> range:
        return range(self.k_range[0], self.k_range[1] + 1)


NAMES = tuple(name for name in ControlValues._fields if name != "pinned")  # those that a user can assign
CONTROLS = tuple(name for name in NAMES if name != "shown")  # those that have one control, with the name as its id
M_CONTROL = Control("m", "number", "Missing rate × m", even_steps(0, M_MAX, M_STEP), PICKED.m)
MECHANISM_LABELS = ("by chance (MCAR)", "by another variable (MAR)", "when high (MNAR)", "by plan (three forms)")
STRENGTH_CONTROL = Control("strength", "number", "Factor strength", even_steps(0.1, 1.5, 0.05))


class Settings:
    """Holds the present ControlValues, and checks each change to them."""

    def __init__(self, source: Any = None, criteria: Criteria = None, opening: Mapping[str, Any] | None = None) -> None:
        self.recipes = {name: as_recipe(name) for name in PAPER_DESIGNS}
        recipe = as_recipe("low" if source is None else source)
        name = recipe.name if self.recipes.get(recipe.name, recipe) is recipe else f"your {recipe.name}"
        self.recipes[name] = recipe
        asked_for = with_standard(criteria)
        self.criteria = {**BUILT_IN, **asked_for}
        usual: dict[str, Any] = {"design": name, "shown": ("HBIC", "BIC", *(n for n in asked_for if n not in STANDARD))}
        if isinstance(recipe, RealRows) and not recipe.path:
            usual["m"] = 0.0  # The user's data open as they are.
        self.now = self._opening = self._moved(ControlValues(), {**usual, **(opening or {})})

    def assign(self, changes: Mapping[str, Any]) -> None:
        """A value out of range raises DataError, and then nothing changes."""
        self.now = self._moved(self.now, changes)

    def reset(self, changes: Mapping[str, Any] | None = None, pinned: int | None = None) -> None:
        """Return to the opening position, with these changes to it."""
        self.now = self._moved(self._opening, changes or {})._replace(pinned=pinned)

    def pin(self, k: int) -> None:
        """Pinning the same factor again lets it go."""
        self.now = self.now._replace(pinned=None if k == self.now.pinned else k)

    @property
    def recipe(self) -> Recipe:
        return self.recipes[self.now.design]

    @property
    def sample(self) -> Sample:
        now = self.now
        return Sample(self.recipe, now.m, now.n, now.seed, now.mechanism, now.strength)

    @property
    def active_criteria(self) -> dict[str, Rule]:
        """The standard four, the user's own, and any other that is ticked."""
        return {
            name: rule
            for name, rule in self.criteria.items()
            if name in self.now.shown or name in STANDARD or rule is not BUILT_IN.get(name)
        }

    @property
    def k_max(self) -> int:
        return max_factors(len(self.recipe.columns))

    @property
    def n_stops(self) -> list[int]:
        return sorted(n for n in {*N_STOPS, self.recipe.n} if n <= n_limits(self.recipe)[1])

    def neighbours(self) -> list[ControlValues]:
        """The positions one step away on the m and N sliders."""
        here, sizes = self.now, sorted({*self.n_stops, self.now.n})
        place = sizes.index(here.n)
        ms = [m for m in (round(here.m + M_STEP, 10), round(here.m - M_STEP, 10)) if 0 <= m <= M_MAX]
        ns = [sizes[i] for i in (place + 1, place - 1) if 0 <= i < len(sizes)]
        return [here._replace(m=m) for m in ms] + [here._replace(n=n) for n in ns]

    def controls(self) -> list[Control]:
        """A control for each setting but `shown`, as it stands now."""
        now, k_max = self.now, self.k_max
        return [
            Control("design", "menu", "Data", tuple(self.recipes), now.design, tuple(map(plain_label, self.recipes))),
            M_CONTROL._replace(value=now.m),
            Control("n", "count", "Rows, N", self.n_stops, now.n),
            k_range_control(k_max)._replace(value=now.k_range, enabled=k_max > 0),
            Control("seed", "seed", "Sample number (seed)", range(SEED_MAX + 1), now.seed),
            Control("mechanism", "buttons", "Values go missing", tuple(MECHANISMS), now.mechanism, MECHANISM_LABELS),
            STRENGTH_CONTROL._replace(value=now.strength, enabled=isinstance(self.recipe, Design)),
        ]

    def _moved(self, position: ControlValues, changes: Mapping[str, Any]) -> ControlValues:
        """The position after the changes. A new design first puts back the settings that depend on it."""
        for name in changes:
            one_of("A setting", name, NAMES)
        design = one_of("design", changes.get("design", position.design), self.recipes)
        recipe = self.recipes[design]
        if design != position.design:
            position = position._replace(
                design=design, n=recipe.n, k_range=_usual_range(recipe), strength=1.0, pinned=None
            )
        return position._replace(**{name: self._checked(name, value, recipe) for name, value in changes.items()})

    def _checked(self, name: str, value: Any, recipe: Recipe) -> Any:
        """The value as the setting holds it. Raises DataError if this design cannot take it."""
        match name:
            case "mechanism":
                return one_of(name, value, MECHANISMS)
            case "m":
                return M_CONTROL.checked(value)
            case "n":
                return checked_n(value, recipe)
            case "seed":
                return number_between(name, whole_number(name, value, 0), 0, SEED_MAX)
            case "strength":
                if value != 1 and not isinstance(recipe, Design):
                    raise DataError(f"strength scales loadings, and {recipe.name!r} has none. Leave it at 1.")
                return STRENGTH_CONTROL.checked(value)
            case "shown":
                return tuple(dict.fromkeys(one_of("A criterion", item, self.criteria) for item in one_or_many(value)))
            case "k_range":
                return k_range_control(max_factors(len(recipe.columns))).checked(value)
        return value


def k_range_control(k_max: int) -> Control:
    return Control("k_range", "range", "Factors to try, k", range(k_max + 1))


def n_limits(recipe: Recipe) -> tuple[int, int]:
    """The fewest and the most rows that can be asked for."""
    return min(N_MIN, recipe.n), recipe.max_n or max(N_MAX, recipe.n)


def checked_n(value: Any, recipe: Recipe) -> int:
    least, most = n_limits(recipe)
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise DataError(f"N must be a whole number from {least} to {most} here; got {value!r}.")
    return int(value)


def _usual_range(recipe: Recipe) -> tuple[int, int]:
    d = len(recipe.columns)
    largest = min(max(6 if d <= 10 else DEFAULT_LARGEST_K, (recipe.true_k or 0) + 1), max_factors(d))
    return min(1 if recipe.true_k else 0, largest), largest  # Unknown data may have no factor at all.
