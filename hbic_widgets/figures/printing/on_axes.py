"""The plot_ functions: one panel on an Axes that the caller may go on to change."""

from collections.abc import Iterable

from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from ...common.validation import instance_of, one_of, one_or_many
from ...core.choosing.scree import Scree
from ...core.choosing.selection import Selection
from ...core.fitting.fit_result import Fit
from ...core.fitting.rotation import Rotation
from ..marks import Panel
from ..panels.curves import curves_panel
from ..panels.loadings import LONG_NAME, loadings_panel
from ..panels.scree import scree_panel
from ..style import STYLES
from .plot import draw_plot
from .text import SIZE, plain_text


def plot_selection(selection: Selection, ax: Axes | None = None, *, criteria: Iterable[str] | None = None) -> Axes:
    """Draw each criterion's value, less its own best, against k. A large marker shows a choice.

    `criteria` names the ones to draw; by default, all. The y axis shows the top of the curves;
    `ax.set_ylim` shows more.
    """
    instance_of("plot_selection", selection, Selection, "select(data)")
    wanted = selection.score if criteria is None else one_or_many(criteria)
    return _draw(curves_panel(selection, [one_of("A criterion", name, selection.score) for name in wanted]), ax)


def plot_loadings(rotation: Rotation | Fit, ax: Axes | None = None) -> Axes:
    """Draw a fit, or the result of `Fit.rotate`, as a heat map. A crowded map prints only the loadings from 0.3 up."""
    rotation = rotation.rotate() if isinstance(rotation, Fit) else rotation
    instance_of("plot_loadings", rotation, Rotation, "fit(data, k), selection.fits[k] or their rotate()")
    d, k = rotation.loadings.shape
    longest = min(LONG_NAME, max(map(len, rotation.columns)))
    inches = min(max(7.0, 2.0 + 0.33 * d), 36.0), 1.0 + 0.075 * longest + 0.32 * max(k, 2)
    return _draw(loadings_panel(rotation, LONG_NAME), ax, inches)


def plot_scree(scree: Scree, ax: Axes | None = None) -> Axes:
    """Draw the result of `scree`, with Kaiser's line and the parallel-analysis threshold."""
    instance_of("plot_scree", scree, Scree, "scree(data)")
    return _draw(scree_panel(scree), ax)


def _draw(panel: Panel, ax: Axes | None, inches: tuple[float, float] = (7.0, 3.2)) -> Axes:
    """Draw a panel's first plot on the Axes, or on a new figure of that size."""
    if ax is None:
        import matplotlib.pyplot as plt  # so that notebooks and plt.show() display it

        ax = plt.subplots(figsize=inches, layout="constrained", facecolor="white")[1]
    ink = STYLES["ink"].text
    ax.set_title(panel.title, loc="left", size=1.2 * SIZE, weight="bold", color=ink, pad=7, **plain_text())
    if not panel.plots:
        ax.set_axis_off()
        ax.text(0.5, 0.5, panel.alt, transform=ax.transAxes, ha="center", color=ink, **plain_text())
        return ax
    draw_plot(ax, panel.plots[0], clip=True)
    if panel.key:
        # Not ax.legend, which stays the caller's own.
        legend = Legend(
            ax,
            [Line2D([], [], linestyle="none") for _ in panel.key],
            [entry.words for entry in panel.key],
            labelcolor=[STYLES[entry.role].text for entry in panel.key],
            loc="upper left",
            bbox_to_anchor=(1, 1),
            frameon=False,
            handlelength=0,
            handletextpad=0,
        )
        ax.add_artist(legend).set_clip_on(False)
        for text in legend.get_texts():
            text.set(size=SIZE, weight="bold", **plain_text())
    return ax
