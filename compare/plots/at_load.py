"""A column under its stated loads: along the member, on its N-M diagram, and on the contour of its two moments."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from cases.units import KN, KNM
from compare.core.at_load import AtLoad
from compare.core.formatter import force, quantity
from compare.plots import style
from compare.plots.damage_marks import mark_the_zones
from compare.plots.ground import REACTION_LABEL, mark_the_ground, reaction_along
from compare.plots.load_marks import BEYOND, VERDICTS, Point, lead_from, mark_load
from compare.plots.style import LABELS, plain
from compare.plots.ticks import thin_out
from compare.studies.load_diagram import LoadDiagram, LoadPoint, radius

_FARTHEST = 1.5  # of the largest resistance: a moment beyond it is drawn there, or it would squeeze the curve
_MOST_LEADS = 25  # loads that get a name, and a line from their first-order moment
_SIDEWAYS = 0.01  # of the moment in y: with less in x, that plane is not drawn
_LEAST_PANEL = (230, 140)  # points: the axes are never smaller, so names that fit into this cannot overlap
_NAME_LETTERS = 14


def along_the_member(name: str, found: AtLoad, ax: Axes | None = None) -> Axes:
    """The moments of both orders, the deflection and any soil's reaction. Needs a state that has diagrams."""
    drawn = [(state, state.diagrams) for state in found.states if state.diagrams and state.in_equilibrium]
    first, reference = drawn[0]
    assert reference.moment is not None
    largest = np.abs(reference.moment).max(axis=1)
    planes = 2 if len(largest) == 2 and largest[1] > _SIDEWAYS * largest[0] else 1
    frame, panels = style.panels(ax, [1.0] * (3 if found.pile else 2 * planes), (7.0, 3.9 if found.pile else 3.4))
    for plane in range(planes):
        moment, deflection = panels[plane], panels[planes + plane]
        look: dict[str, Any] = {"color": style.GREY, "linestyle": ":", "label": "First order, with the imperfection"}
        moment.plot(reference.first_order[plane] / KNM, reference.height / 1000, **look)
        for state, diagrams in drawn:
            assert diagrams.moment is not None
            assert diagrams.deflection is not None
            look = style.line(state.method) | {"label": f"{LABELS[state.method]}, with the second order"}
            moment.plot(diagrams.moment[plane] / KNM, diagrams.height / 1000, **look)
            deflection.plot(diagrams.deflection[plane], diagrams.height / 1000, **look)
            if found.pile:
                heights, reaction = reaction_along(found.pile, diagrams.height, diagrams.deflection[0])
                panels[2].plot(reaction, heights / 1000, **look)
                style.dress(panels[2], REACTION_LABEL)
        style.dress(moment, f"Moment M{'xy'[plane ^ found.turned]} (kNm)", "" if plane else "Height (m)")
        style.dress(deflection, f"Deflection in {'yx'[plane ^ found.turned]} (mm)")
    forces = first.largest
    label = f"M_Ed = {quantity(forces.moment / KNM, 'kNm', '.1f')}"
    if forces.resistance is not None:
        label += f", where M_Rd = {quantity(forces.resistance / KNM, 'kNm', '.1f')}"
    place = forces.moments[0] / KNM, (forces.height or 0.0) / 1000
    panels[0].plot(*place, "o", color=style.INK, markersize=5, clip_on=False, label=label)
    if (used := first.most_used) is not forces and used.resistance:
        label = f"Most used section, where M_Rd = {quantity(used.resistance / KNM, 'kNm', '.1f')}"
        place = used.moments[0] / KNM, (used.height or 0.0) / 1000
        panels[0].plot(*place, "D", color=style.INK, markerfacecolor="white", markersize=5, clip_on=False, label=label)
    for panel in panels:
        panel.axvline(0, color=style.GREY, linewidth=0.7)
        if found.pile:
            mark_the_ground(panel, found.pile)
        if found.problem:
            mark_the_zones(panel, found.problem)
        panel.set_ylim(0, reference.height[-1] / 1000)
        panel.margins(x=0.15)
        thin_out(panel)
        panel.tick_params(labelleft=panel is panels[0])
    return style.caption(frame, f"{plain(name, 40)}: moments and deflection under the stated load", panels[0])


def _drawn_moment(point: LoadPoint, limit: float, widest: float) -> tuple[float, bool]:
    """Its moment on a diagram whose limit is `limit` there, and whether it was moved outside that."""
    moment = point.moment * (limit / point.resistance if point.resistance else 1.0)
    if point.carries is False and not limit < moment < math.inf:
        return max((1 + 2 * BEYOND) * widest, min(point.first_order, _FARTHEST * widest)), True
    return min(moment if math.isfinite(moment) else point.first_order, _FARTHEST * widest), False


def _mark(
    ax: Axes, points: Sequence[LoadPoint], starts: list[Point], places: list[Point], moved: list[bool], governs: bool
) -> None:
    for start, place, was_moved in zip(starts, places, moved, strict=True):
        if was_moved:
            lead_from(ax, start, place, True, "It fails before its moment reaches the curve, so it is drawn outside")
        elif len(points) <= _MOST_LEADS:
            lead_from(ax, start, place, False, "From the first-order moment")
    for verdict, words in VERDICTS.items():
        own = [place for point, place in zip(points, places, strict=True) if point.carries is verdict]
        label = f"The stated load: {words}" if len(points) == 1 else f"Combinations {words} ({len(own)})"
        for place in own:
            mark_load(ax, place, verdict, label)
    if len(points) > 1 and governs:
        look: dict[str, Any] = {"color": style.INK, "markersize": 15, "markerfacecolor": "none"}
        ax.plot(*places[0], "o", label=f"Governs: {plain(points[0].name, 24)}", **look)
        ax.margins(x=0.12, y=0.07)
        leads = [start if was_moved else place for start, place, was_moved in zip(starts, places, moved, strict=True)]
        _name(ax, [point.name for point in points[:_MOST_LEADS]], places, leads)


def _name(ax: Axes, names: Sequence[str], places: Sequence[Point], leads: Sequence[Point]) -> None:
    """Each name that has room beside its mark, clear of the other marks, of their dotted leads and of the names."""
    low, high = np.array([ax.get_xlim(), ax.get_ylim()]).T
    spots, tails = (np.array([places, leads]) - low) / (high - low) * _LEAST_PANEL
    taken = [(min(x, tail) - 4, max(x, tail) + 4, y) for (x, y), (tail, _) in zip(spots, tails, strict=True)]
    for name, place, (x, y) in zip(names, places, spots.tolist(), strict=False):
        text = plain(name, _NAME_LETTERS)
        width = (5.6 if text.isascii() else 8.0) * len(text)
        for side, (left, right) in ((1, (x + 9, x + 9 + width)), (-1, (x - 9 - width, x - 9))):
            clear = all(right < start or end < left or abs(y - level) > 9 for start, end, level in taken)
            if clear and left > 0 and right < _LEAST_PANEL[0]:
                look: dict[str, Any] = {"fontsize": 7.5, "va": "center", "ha": "left" if side > 0 else "right"}
                ax.annotate(text, place, (9 * side, 0), textcoords="offset points", color=style.INK, **look)
                taken.append((left, right, y))
                break


def _resistance(diagram: LoadDiagram) -> dict[str, Any]:
    section = "damaged section" if diagram.damaged else "section"
    words = f"Nominal strength of the {section}" if diagram.nominal else f"Resistance of the {section}, M_Rd"
    return {"color": style.INK, "linewidth": 1.3, "label": words}


def _explain_scaling(ax: Axes, words: str) -> None:
    ax.plot([], [], " ", label=f"{words} is drawn at the share that it takes of its own resistance.")


def loads_on_the_curve(diagram: LoadDiagram, ax: Axes | None = None) -> Axes:
    """The N-M curve of the section, with each load at its moment of the second order."""
    ax, points, (axial, moment) = style.axes(ax, (6.3, 5.0)), diagram.points, diagram.curve
    ax.plot(moment / KNM, axial / KN, **_resistance(diagram))
    ax.axhline(0, color=style.GREY, linewidth=0.7)
    widest = float(moment.max())
    drawn = [_drawn_moment(point, point.resistance, widest) for point in points]
    starts = [(min(point.first_order, _FARTHEST * widest) / KNM, point.axial / KN) for point in points]
    places = [(size / KNM, point.axial / KN) for point, (size, _) in zip(points, drawn, strict=True)]
    ax.set_xlim(-0.03 * widest / KNM, (1.15 if len(points) == 1 else 1.3) * max(widest / KNM, *(x for x, _ in places)))
    _mark(ax, points, starts, places, [was_moved for _, was_moved in drawn], diagram.first_governs)
    if beyond := [point.moment for point in points if _FARTHEST * widest < point.moment < math.inf]:
        ax.plot([], [], " ", label=f"Off the scale: up to {quantity(max(beyond) / KNM, 'kNm')}")
    if diagram.left_out:
        ax.plot([], [], " ", label=f"Not drawn, for want of a moment: {plain(', '.join(diagram.left_out), 60)}")
    if any(point.scaled for point in points):
        _explain_scaling(ax, "A load with another direction or section")
    skew = abs(points[0].direction[1]) > _SIDEWAYS
    style.dress(ax, f"{'Resultant moment' if skew else 'Moment'} M_Ed (kNm)", "Axial force N_Ed (kN)")
    return style.caption(ax, f"{plain(diagram.name, 32)}: N\N{EN DASH}M diagram")


def loads_on_the_contour(diagram: LoadDiagram, ax: Axes | None = None) -> Axes:
    """The moments about both axes that the section resists, under the axial force of the load that governs."""
    ax, points, contour = style.axes(ax, (6.3, 5.0)), diagram.points, diagram.contour
    assert contour is not None
    ax.plot(contour[1] / KNM, contour[0] / KNM, **_resistance(diagram))
    ax.axhline(0, color=style.GREY, linewidth=0.7)
    ax.axvline(0, color=style.GREY, linewidth=0.7)
    starts, places, moved = [], [], []
    for point in points:
        limit, (in_y, in_x) = radius(contour, point.direction), point.direction
        if point.resistance:
            size, was_moved = _drawn_moment(point, limit, limit)
        else:  # the section resists no moment under that load's axial force
            size, was_moved = (1 + 2 * BEYOND) * limit, point.carries is False
        size = min(size, _FARTHEST * limit)
        start = min(point.first_order * limit / point.resistance, size) if point.resistance else size
        starts.append((start * in_x / KNM, start * in_y / KNM))
        places.append((size * in_x / KNM, size * in_y / KNM))
        moved.append(was_moved)
    _mark(ax, points, starts, places, moved, diagram.first_governs)
    if len(points) > 1:
        _explain_scaling(ax, "Each other combination")
    ax.locator_params(nbins=6)
    style.dress(ax, "My, which compresses +x (kNm)", "Mx, which compresses +y (kNm)")
    under = force(points[0].axial / KN)
    return style.caption(ax, f"{plain(diagram.name, 24)}: Mx\N{EN DASH}My contour under N = {under}")
