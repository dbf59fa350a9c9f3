"""The lecture's scenes. Each makes one point, and tests/course/test_lecture.py checks that it holds."""

from typing import Any, NamedTuple

from ..widgets.readings import FOUR_PANELS


class Scene(NamedTuple):
    name: str
    point: str
    prompt: str
    panels: tuple[str, ...]
    controls: tuple[str, ...]
    settings: dict[str, Any]  # what differs from the explorer's opening state


SCENES = (
    Scene(
        "Better fit",
        "More factors always fit better",
        "The data have three factors, yet the likelihood is highest at six. Does a larger N cure that?",
        ("likelihood",),
        ("n",),
        {"m": 0.0, "shown": ()},
    ),
    Scene(
        "Holes",
        "With missing data there is no single N",
        "Raise m. The rows stay, but x1 to x5 are seen less and less. Which number is the sample size?",
        ("holes",),
        ("m", "n"),
        {"m": 0.3},
    ),
    Scene(
        "Two penalties",
        "BIC charges for data it never saw",
        "BIC charges every parameter ½ log N; HBIC charges ½ log Nᵢ. Raise m and the shaded gap opens.",
        ("penalty",),
        ("m", "n"),
        {"m": 0.5},
    ),
    Scene(
        "Triangle",
        "Each variable pays for its own parameters",
        "HBIC's penalty is Σ ½ Dᵢ log Nᵢ, where Dᵢ counts the dots. The least observed variables get the fewest.",
        ("triangle",),
        ("m",),
        {},
    ),
    Scene(
        "Gain and price",
        "A factor is kept when its gain beats its price",
        "The third factor's gain falls between the two prices. Lower m to 0.9 and it clears both.",
        ("gain",),
        ("m",),
        {},
    ),
    Scene(
        "Disagreement",
        "So HBIC can find a factor that BIC misses",
        "At m = 0.9 both are right, and at 1.1 both are wrong. In between, the lighter penalty wins.",
        ("curves",),
        ("m", "seed"),
        {},
    ),
    Scene(
        "Large N",
        "With enough rows they agree",
        "The gain grows like N and the price like log N. Raise N from 250 to 1000.",
        ("curves",),
        ("n", "m"),
        {},
    ),
    Scene(
        "Too light",
        "A penalty can also be too light",
        "AIC's price does not grow with N. On this sample, picked to show it, AIC keeps a factor that is not there.",
        ("gain",),
        ("seed", "m"),
        {"seed": 0, "shown": ("HBIC", "BIC", "AIC")},
    ),
    Scene(
        "Weak factors",
        "No penalty can find what the data do not show",
        "With the loadings halved, both criteria miss a factor. Raise N to 2000 to bring it back.",
        ("curves",),
        ("strength", "n"),
        {"strength": 0.5},
    ),
    Scene(
        "Explore",
        "The whole picture",
        "Take questions here. Choose the high design for 40 variables and six factors.",
        FOUR_PANELS,
        ("design", "m", "n"),
        {},
    ),
)
