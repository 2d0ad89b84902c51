"""The ground around a pile: its layers behind a diagram or a drawing, and its p-y curves."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from cases import Case
from cases.arrays import Array, spread
from cases.body import Body
from compare.core.comparison import Outcome
from compare.core.formatter import quantity, significant, unit
from compare.plots import style
from compare.plots.ticks import thin_out

BED = "#7A5C2E"
REACTION_LABEL = "Soil reaction (kN/m)"
_SHADES = ("#F3E9D2", "#E4D3AE")
_LAYERS_SHOWN = 3
_REACH = 10  # widths below the scoured bed, within which a pile usually moves
_HAIR = 1e-6  # of the length: this far to each side of a boundary lies in one layer


class Stratum(NamedTuple):
    """What is left of a layer between the scoured bed and the toe. Heights are in mm."""

    number: int
    model: str
    bottom: float
    top: float

    @property
    def shade(self) -> str:
        return _SHADES[self.number % 2]


def strata(pile: Body) -> list[Stratum]:
    """From the scoured bed down. There are none without soil."""
    if (soil := pile.soil) is None:
        return []
    found = [
        Stratum(number, layer.model.name, max(bottom, 0.0), min(top, soil.bed))
        for number, (layer, (top, bottom)) in enumerate(zip(soil.layers, pairwise(soil.levels), strict=True), 1)
    ]
    return [one for one in found if one.top - one.bottom > _HAIR * pile.length]


def mark_the_ground(ax: Axes, pile: Body) -> None:
    """Behind a diagram whose y is the height in metres."""
    if (soil := pile.soil) is None:
        return
    for one in strata(pile):
        ax.axhspan(one.bottom / 1000, one.top / 1000, color=one.shade, alpha=0.6, linewidth=0, zorder=0)
    ax.axhline(soil.bed / 1000, color=BED, linewidth=1, label="Scoured bed" if soil.scour else "Bed")
    if soil.scour:
        ax.axhline(soil.embedment / 1000, color=BED, linewidth=0.8, linestyle="--", label="Original bed")


def reaction_along(pile: Body, heights: Array, deflections: Array) -> tuple[Array, Array]:
    """Heights, and the soil's reaction there to this deflected shape. It jumps where two layers meet."""
    assert pile.soil
    jumps = np.add.outer([pile.soil.bed, *pile.soil.boundaries], _HAIR * pile.length * np.array([-1, 1]))
    at = np.union1d(heights, np.minimum(jumps, pile.length))
    return at, pile.springs(at).resistance(np.interp(at, heights, deflections))


def _heights_shown(case: Case, stratum: Stratum) -> Array:
    """Three in the layer. In a thick one they keep to the upper part, which does the work."""
    thickness = min(stratum.top - stratum.bottom, _REACH * case.section.shape.width)
    return stratum.top - thickness * np.array([0.1, 0.4, 0.8])


def soil_curves(result: Outcome | Case, ax: Axes | None = None) -> Axes:
    """The p-y curves of a pile at three depths in each layer. Of more than three layers, some are shown.

    Args:
        result: From `compare.run`, which marks on each curve where the pile is at its peak, or from `cases.load`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.

    Raises:
        ValueError: The case has no soil.
    """
    case = result if isinstance(result, Case) else result.case
    if case is None or case.soil is None:
        raise ValueError(f"{result.name} has no soil, so there are no p-y curves to draw")
    solutions = [] if isinstance(result, Case) else result.solutions
    profile = next((one.profile for one in solutions if one.has_states), None)
    layers, limit = strata(case), case.soil_deflection_limit
    within_reach = sum(case.soil.bed - one.top < _REACH * case.section.shape.width for one in layers)
    shown = [layers[place] for place in spread(min(max(within_reach, _LAYERS_SHOWN), len(layers)), _LAYERS_SHOWN)]
    frame = style.axes(ax, (7.0, 3.3))
    frame.set_axis_off()
    deflections = 1.15 * limit * np.linspace(0, 1, 150) ** 2  # closer near 0, where the curves turn
    for place, stratum in enumerate(shown):
        panel = frame.inset_axes(((place + 0.03) / (len(shown) - 0.33), 0, 0.64 / (len(shown) - 0.33), 0.9))
        heights = _heights_shown(case, stratum)
        springs, lines = case.springs(heights), []
        for row, height in enumerate(heights):
            curve, look = springs.row(row), style.series(row)
            depth = f"{significant((case.soil.bed - height) / 1000, 'm', 3)} {unit('m').name}"
            lines += panel.plot(deflections, curve.resistance(deflections), label=f"{depth} below the bed", **look)
            if profile is not None:
                moved = np.abs(np.interp([height], profile.height, profile.deflection))
                panel.plot(moved, curve.resistance(moved), "o", color=look["color"], markersize=5, clip_on=False)
        panel.axvline(limit, color=style.GREY, linestyle=":", linewidth=1.2)
        panel.set(xlim=(0, deflections[-1]), ylim=(0, None))
        panel.set_title(f"Layer {stratum.number}: {stratum.model}", fontsize=9, pad=4)
        style.dress(panel, "Deflection y (mm)", "Resistance p (kN/m)")
        thin_out(panel)
        below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4.4}
        panel.legend(handles=lines, frameon=False, fontsize=8.5, **below)
    frame.plot([], [], ":", color=style.GREY, label=f"Limit of the deflection, {quantity(limit, 'mm')}")
    if profile is not None:
        frame.plot([], [], "o", color=style.GREY, markersize=5, label="The pile at its peak")
    scoured = ", by depth below the scoured bed" if case.soil.scour else ""
    title = f"{style.plain(case.name, 28)}: {case.soil.loading + ' ' if _has_loading(case) else ''}p-y curves{scoured}"
    return style.caption(frame, title, drop=1.15)


def _has_loading(case: Case) -> bool:
    return bool(case.soil and any(layer.model.empirical for layer in case.soil.layers))
