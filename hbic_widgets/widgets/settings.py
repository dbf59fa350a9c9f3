"""The explorer's state, apart from any view of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import traitlets

from ..common.errors import DataError, one_of, one_or_many, real_number, whole_number
from ..core.choosing.criteria import BUILT_IN, STANDARD, Criteria, with_standard
from ..core.fitting.checks import DEFAULT_LARGEST_K
from ..core.fitting.counting import max_factors
from ..data.dataset import Dataset
from ..data.designs import PAPER_DESIGNS, Design, RealRows, Recipe, as_recipe, simulate
from ..data.mechanisms import MECHANISMS

M_STEP, M_MAX = 0.05, 1.3
N_MIN, N_MAX = 50, 5000
# Roughly even in log N, which is how N enters the penalties.
N_LADDER = (
    *(50, 60, 70, 80, 100, 125, 150, 175, 200, 225, 250, 275, 300, 350, 400),
    *(500, 600, 800, 1000, 1250, 1500, 2000, 2500, 3000, 4000, 5000),
)
STRENGTHS = (0.1, 1.5)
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


class _Setting(traitlets.TraitType[Any, Any]):
    """Any value, left to `Settings._validate`. traitlets.Any would let None past it."""


class Settings(traitlets.HasTraits):
    """Assigning a value out of range raises DataError and changes nothing."""

    design = _Setting("low")
    m = _Setting(PICKED.m)
    n = _Setting(PICKED.n)
    k_range = _Setting((1, 6))
    seed = _Setting(PICKED.seed)
    mechanism = _Setting("mcar")
    strength = _Setting(1.0)
    shown = _Setting(("HBIC", "BIC"))

    _NAMES = ("design", "m", "n", "k_range", "seed", "mechanism", "strength", "shown")

    def _start(self, source: Any, criteria: Criteria, settings: dict[str, Any]) -> None:
        self._depth = 1
        self._recipes = {name: as_recipe(name) for name in PAPER_DESIGNS}
        recipe = as_recipe("low" if source is None else source)
        name = recipe.name if self._recipes.get(recipe.name, recipe) is recipe else f"your {recipe.name}"
        self._recipes[name] = recipe
        asked_for = with_standard(criteria)
        self._criteria = {**BUILT_IN, **asked_for}
        self.observe(self._on_change, self._NAMES)
        opening: dict[str, Any] = {
            "design": name,
            "shown": ("HBIC", "BIC", *(own for own in asked_for if own not in STANDARD)),
        }
        if isinstance(recipe, RealRows) and not recipe.path:
            opening["m"] = 0.0  # The user's data open as they are.
        self._assign({**opening, **settings})
        self._opening = {name: getattr(self, name) for name in self._NAMES}
        self._depth = 0

    def reset(self) -> None:
        """Return to the opening state."""
        self._assign(self._opening)

    def _changed(self) -> None:
        """Called once after each change, or batch of changes."""

    def _assign(self, settings: dict[str, Any]) -> None:
        for name in settings:
            one_of("A setting", name, self._NAMES)
        with self._batch():
            for name in self._NAMES:  # The design comes first, because it resets others.
                if name in settings:
                    setattr(self, name, settings[name])

    @contextmanager
    def _batch(self) -> Iterator[None]:
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1
            if not self._depth:
                self._changed()

    def _on_change(self, change: dict[str, Any]) -> None:
        with self._batch():
            if change["name"] == "design":
                recipe = self._recipe
                largest = min(self._k_max, 6 if len(recipe.columns) <= 10 else DEFAULT_LARGEST_K)
                largest = min(max(largest, (recipe.true_k or 0) + 1), self._k_max)
                smallest = min(1 if recipe.true_k else 0, largest)  # Unknown data may have no factor at all.
                self.n, self.k_range, self.strength = recipe.n, (smallest, largest), 1.0

    @property
    def _recipe(self) -> Recipe:
        return self._recipes[self.design]

    @property
    def _sample(self) -> Sample:
        return Sample(self._recipe, self.m, self.n, self.seed, self.mechanism, self.strength)

    @property
    def _ks(self) -> range:
        return range(self.k_range[0], self.k_range[1] + 1)

    @property
    def _k_max(self) -> int:
        return max_factors(len(self._recipe.columns))

    @property
    def _n_limits(self) -> tuple[int, int]:
        return min(N_MIN, self._recipe.n), self._recipe.max_n or max(N_MAX, self._recipe.n)

    @property
    def _n_options(self) -> list[int]:
        most = self._n_limits[1]
        return sorted(n for n in {*N_LADDER, self._recipe.n, self.n} if n <= most)

    def _neighbours(self) -> list[Sample]:
        """The positions one step away on the m and N sliders."""
        here, sizes = self._sample, self._n_options
        place = sizes.index(self.n)
        ms = [m for m in (round(self.m + M_STEP, 10), round(self.m - M_STEP, 10)) if 0 <= m <= M_MAX]
        ns = [sizes[i] for i in (place + 1, place - 1) if 0 <= i < len(sizes)]
        return [here._replace(m=m) for m in ms] + [here._replace(n=n) for n in ns]

    @traitlets.validate(*_NAMES)
    def _validate(self, proposal: dict[str, Any]) -> Any:
        name, value = proposal["trait"].name, proposal["value"]
        match name:
            case "design":
                return one_of(name, value, self._recipes)
            case "mechanism":
                return one_of(name, value, MECHANISMS)
            case "m":
                return _between(name, round(real_number(name, value), 10), 0, M_MAX)
            case "n":
                return _between(name, whole_number(name, value, 1), *self._n_limits)
            case "seed":
                return _between(name, whole_number(name, value, 0), 0, SEED_MAX)
            case "strength":
                if value != 1 and not isinstance(self._recipe, Design):
                    raise DataError(f"strength scales loadings, and {self.design!r} has none. Leave it at 1.")
                return _between(name, round(real_number(name, value), 10), *STRENGTHS)
            case "shown":
                return tuple(dict.fromkeys(one_of("A criterion", item, self._criteria) for item in one_or_many(value)))
        return self._checked_range(value)

    def _checked_range(self, value: Any) -> tuple[int, int]:
        ends = (value[0], value[-1]) if isinstance(value, range) and value else value
        if not isinstance(ends, tuple | list) or len(ends) != 2:
            raise DataError(f"k_range must be the lowest and highest k, such as (1, 6); got {value!r}.")
        low, high = (_between("k", whole_number("k", k, 0), 0, self._k_max) for k in ends)
        if low > high:
            raise DataError(f"k_range runs backwards. Write ({high}, {low}).")
        return low, high


def _between(name: str, value: Any, low: float, high: float) -> Any:
    if not low <= value <= high:
        raise DataError(f"{name} must be from {low} to {high} here; got {value}.")
    return value
