"""A factor's gain and its price, drawn against the number of pupils and against the missing-rate multiplier.

Each curve has a value for every stop of a slider. A gain that has not been computed yet is NaN.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....common.arrays import Array
from ...axes import even_axis, round_ticks
from ...marks import Area, Arrows, Axis, Labels, Line, Mark, Panel, Plot, Points, Readout, Rules
from .pieces import HOW_TO_MOVE

GAIN_LABEL = "gain in log-likelihood"
HINT = "Drag the large dot sideways."


class Window(NamedTuple):
    """The part of a curve that the axes show."""

    left: float
    right: float
    bottom: float
    top: float

    def holds(self, x: float) -> bool:
        return self.left <= x <= self.right

    def across(self, share: float) -> float:
        return self.left + share * (self.right - self.left)

    def up(self, share: float) -> float:
        return self.bottom + share * (self.top - self.bottom)


# From the narrowest to the widest. Those for N leave room below zero for the spare factor's label.
N_WINDOWS = tuple(Window(0, n, -0.036 * n, 0.36 * n) for n in (400, 1000, 2500, 5000))
M_WINDOWS = (Window(0.75, 1.3, 12.5, 30.5), Window(0, 1.3, 0, 98))


def gain_by_n_panel(ns: Array, real: Array, spare: Array, prices: Array | None, n: int, window: Window) -> Panel:
    """The gains of factors 3 and 4, with a marker at `n`. `prices` are BIC's for factor 3, or None to hide them."""
    here = ns.tolist().index(n)
    # Each factor's name keeps to the half of the plot that the marker and its values leave free.
    is_marker_left = n < window.across(0.5)
    named_at, is_known = window.across(0.9 if is_marker_left else 0.42), np.isfinite(real)
    named_height = np.interp(named_at, ns[is_known], real[is_known]) if is_known.any() else np.nan
    marks: list[Mark] = [
        Rules("zero", window.left, window.right, 0, 0, width=0.06, role="soft"),
        Rules("now", n, n, 0, np.fmin(real[here], window.top), width=0.08, role="strong"),
    ]
    if prices is not None:
        marks += [
            Line("price", ns, prices, role="BIC"),
            _name("price", window.right, prices[-1], "BIC's price for factor 3", "BIC's price", "BIC", rise=0.9),
        ]
    marks += [
        Line("spare", ns, spare, role="muted"),
        Line("real", ns, real, role="positive"),
        Points("spare now", n, spare[here], size=0.7, role="muted"),
        Points("real now", n, real[here], size=1.15, role="positive"),
        Labels("real value", n, real[here], [f"{real[here]:,.1f}"], rise=1.3, bold=True, role="positive"),
        Labels("spare value", n, 0, [f"{spare[here]:.1f}"], rise=-0.8, bold=True, role="muted"),
        _name("real", named_at, named_height, "a real factor (factor 3)", "a real factor", "positive", rise=0.8),
        Labels(
            "spare name",
            window.across(1 if is_marker_left else 0.02),
            0,
            ["a spare factor (factor 4)"],
            ["a spare factor"],
            anchor="end" if is_marker_left else "start",
            rise=-0.8,
            bold=True,
            role="muted",
        ),
    ]
    reading = f"At N = {n:,}, factor 3 gains {real[here]:,.1f} and factor 4 gains {spare[here]:.1f}."
    if np.isnan(real[here]):
        reading = f"The models for N = {n:,} are being fitted."
    x = Axis((0, window.across(1.05)), round_ticks(0, window.right, 5), "number of pupils, N")
    y = Axis((window.bottom, window.top), round_ticks(0, window.top, 7), GAIN_LABEL)
    alt = f"Gain against the number of pupils. A real factor's line climbs, and a spare factor's stays flat. {reading}"
    caption = "This sample was picked as an example. No marks are missing."
    if prices is not None:
        alt += " BIC's price runs between the two lines."
        caption = f"Factor 4's price is a little lower than factor 3's. {caption}"
    return Panel(
        "A real factor gains more as pupils are added; a spare factor does not",
        alt,
        [Plot(x, y, marks, _handle("n", n, real[here], reading, window), least_height=15)],
        caption=caption,
        hint=HINT,
        wide=True,
    )


def gain_by_m_panel(
    ms: Array, missing: Array, gains: Array, hbic: Array, bic: Array, m: float, window: Window
) -> Panel:
    """Factor 3's gain beside its two prices, with a marker at `m`. `missing` is the share of marks at each m."""
    here, is_zoomed = ms.tolist().index(m), window == M_WINDOWS[0]
    left = window.across(0.015)
    marks: list[Mark] = [
        Area("band", [*ms, *ms[::-1]], [*bic, *hbic[::-1]], role="gap"),
        Rules("now", m, m, window.bottom, np.fmin(gains[here], window.top), width=0.08, role="strong"),
        Line("price BIC", ms, bic, role="BIC"),
        Line("price HBIC", ms, hbic, role="HBIC"),
        Line("gain", ms, gains, dots=0.35, role="positive"),
        Points("gain now", m, gains[here], size=1.15, role="positive"),
        _name("BIC", window.right, bic[-1], "BIC's price", "", "BIC", rise=0.9),
        Labels("HBIC name", left, hbic[0], ["HBIC's price"], anchor="start", rise=-1.3, bold=True, role="HBIC"),
        Labels("both", window.right, window.up(0.74), ["both criteria keep it"], anchor="end"),
        Labels("neither", left, window.up(0.17 if is_zoomed else 0.05), ["neither keeps it"], anchor="start"),
        *_band_name(ms, (hbic + bic) / 2, window, is_zoomed=is_zoomed),
        Labels(
            "gain name",
            window.across(0.22),
            window.up(0.92 if is_zoomed else 0.75),
            ["the gain of factor 3, which is real"],
            ["the gain of factor 3"],
            anchor="start",
            rise=0 if is_zoomed else 1,
            bold=True,
            role="positive",
        ),
    ]
    prices = f"HBIC's price is {hbic[here]:.1f} and BIC's is {bic[here]:.1f}."
    reading = f"At m = {m:g}, the gain is {gains[here]:.1f}. {prices}"
    if np.isnan(gains[here]):
        reading = f"At m = {m:g}, {prices}"
    x = Axis(
        (window.left, window.across(1.02)),
        round_ticks(window.left, window.right, 7),
        "missing-rate multiplier, m",
    )
    percentages = Axis(x.stops, {tick: f"{np.interp(tick, ms, missing):.0%}" for tick in x.ticks}, "missing")
    y = even_axis(window.bottom, window.top, GAIN_LABEL, 5)
    scale = (
        "The axes are zoomed in on the crossing." if is_zoomed else f"The axes zoom in from m = {M_WINDOWS[0].left}."
    )
    return Panel(
        "As marks go missing, a real factor's gain falls below BIC's price, then HBIC's",
        f"The gain of factor 3 against m. It falls through the band between BIC's price and HBIC's. {reading}",
        [Plot(x, y, marks, _handle("m", m, gains[here], reading, window), percentages, least_height=15)],
        caption=f"The top row is the share of marks missing. {scale} This sample was picked to show a disagreement.",
        hint=HINT,
        wide=True,
    )


def _band_name(ms: Array, middles: Array, window: Window, *, is_zoomed: bool) -> Sequence[Mark]:
    """The band's name stands inside it, or points at it where the band is too thin."""
    words = ["only HBIC keeps it"]
    if is_zoomed:
        return [Labels("band name", window.across(0.015), middles[0], words, anchor="start", role="HBIC")]
    x, y = window.across(0.72), window.up(0.08)
    return [
        Arrows("band pointer", x, x, y, np.interp(x, ms, middles), width=0.08, role="HBIC"),
        Labels("band name", x, y, words, rise=-0.6, role="HBIC"),
    ]


def _name(key: str, x: float, y: float, words: str, brief: str, role: str, rise: float = 0) -> Labels:
    """A line's name, which ends at x."""
    return Labels(f"{key} name", x, y, [words], [brief], anchor="end", rise=rise, bold=True, role=role)


def _handle(topic: str, x: float, y: float, reading: str, window: Window) -> Readout:
    """The marker, which can be seized from anywhere in the plot."""
    up = window.up(0.5) if np.isnan(y) else y
    track = (window.left, up, window.right, up)
    return Readout(topic, [x], [reading], [0], up=[up], gesture="drag", tracks=[track], hints=[HOW_TO_MOVE])
