"""The Python that reproduces an explorer's state."""

from ..core.choosing.criteria import BUILT_IN, STANDARD
from ..data.designs import NAMED_DESIGNS, RealRows
from .settings import Settings


def python_for(settings: Settings) -> str:
    """A script that draws the same sample, and makes the same selection."""
    recipe, now, remarks = settings.recipe, settings.now, []
    if now.design in NAMED_DESIGNS:
        source = repr(now.design)
    elif isinstance(recipe, RealRows) and recipe.path:
        source = f"hw.cereal({recipe.path!r})"
    else:
        source = "my_data" if isinstance(recipe, RealRows) else "my_design"
        remarks.append(f"# {source} is what the explorer was opened on.")

    sample = f"{source}, m={now.m!r}, n={now.n}, seed={now.seed}"
    if now.mechanism != "mcar":
        sample += f", mechanism={now.mechanism!r}"
    if now.strength != 1:
        sample += f", strength={now.strength!r}"

    own = [name for name, rule in settings.criteria.items() if rule is not BUILT_IN.get(name)]
    optional = [name for name in now.shown if name not in own and name not in STANDARD]
    criteria = f", criteria={optional!r}" if optional else ""
    if own:
        entries = [f"{name!r}: {name!r}" for name in optional]
        for name in own:
            function = getattr(settings.criteria[name], "__name__", "")
            entries.append(f"{name!r}: {function if function.isidentifier() else 'my_penalty'}")
        criteria = f", criteria={{{', '.join(entries)}}}"
        remarks.append("# Your own penalties must be defined first.")

    lines = [
        "import hbic_widgets as hw",
        "",
        *remarks,
        f"data = hw.simulate({sample})",
        f"selection = hw.select(data, k={now.ks!r}{criteria})",
        f"hw.plot_selection(selection, criteria={list(now.shown)!r})",
    ]
    return "\n".join(lines)
