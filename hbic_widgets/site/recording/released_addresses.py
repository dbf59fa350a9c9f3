"""What the addresses of the site at commit bd3d711 called things. They were made from the labels of that time.

Links and printed QR codes still use them, so nothing here may change when a label is reworded.
"""

from collections.abc import Sequence

# By a control's id.
_NAMES = {
    "preset": ["model", "holes"],
    "lost": ["percent-lost"],
    "first": ["n1"],
    "second": ["n2"],
    "mechanism": ["missing"],
    "add": ["add-80-more"],
}
# By a control's id, and then by its option.
_VALUES = {
    "design": {
        "low": "10 variables, 3 factors (low)",
        "high": "40 variables, 6 factors (high)",
        "cereal": "cereal survey, simulated",
        "school": "ten school tests, simulated",
    },
    "mechanism": {
        "mcar": "completely at random",
        "mar": "at random, given the last variable",
        "mnar": "not at random: high values hide",
        "planned": "planned: three forms",
    },
    "data": {
        "exact": "Exact models",
        "minor": "Minor factors",
        "ratings": "Skewed ratings",
        "average": "All random designs",
        "light": "Random designs, light holes",
        "uneven": "Random designs, uneven holes",
        "planned": "Random designs, planned holes",
        "MAR": "Random designs, MAR holes",
        "low": "The paper's design: low at m = 1.05",
        "high": "The paper's design: high at m = 1.05",
        "cereal": "The paper's design: cereal (simulated) at m = 1.1",
    },
}


def earlier_names(name: str) -> list[str]:
    return _NAMES.get(name, [])


def earlier_values(name: str, values: Sequence[str]) -> list[str]:
    """One for each of the control's values, or none if they have not changed."""
    return [_VALUES[name].get(value, value) for value in values] if name in _VALUES else []
