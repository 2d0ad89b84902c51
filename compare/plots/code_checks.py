"""A design code's methods, beside the rigorous answer."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from cases.arrays import Array
from cases.results.code import CodeSolution
from cases.units import KN, KNM
from compare.plots import style
from compare.plots.load_marks import BEYOND, VERDICTS, lead_from, mark_load, own_load
from compare.plots.style import LABELS, plain
from compare.studies.code_check import CodeCheck
from compare.studies.load_diagram import crossing
from compare.studies.stated_load import another_check_governs

_FARTHEST = 1.5  # of the largest resistance: a moment beyond it would squeeze the diagram


def _path(solution: CodeSolution, pushed: bool) -> Array:
    """The design moments and the axial forces, up to the capacity."""
    axial, _, _, design = solution.diagram
    end = [[solution.last_moment], [solution.last_axial]]
    if np.isnan(design).all():  # a straight line: level if the axial load is held, and else from the origin
        return np.hstack([[[0.0], [solution.last_axial if pushed else 0.0]], end])
    below = axial < solution.last_axial
    return np.hstack([[design[below], axial[below]], end])


def code_diagram(check: CodeCheck, ax: Axes | None = None) -> Axes:
    """The code's N-M curve of the section, and the path of the load on it by each method.

    Args:
        check: From `compare.codes`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax = style.axes(ax, (6.3, 5.0))
    solutions = [run.solution for run in check.runs.values() if isinstance(run.solution, CodeSolution)]
    axial, resistance, first_order, _ = solutions[0].diagram
    ax.plot(resistance / KNM, axial / KN, color=style.INK, linewidth=1.3, label="Resistance of the section")
    if np.isfinite(first_order).any():
        ax.plot(first_order / KNM, axial / KN, ":", color=style.GREY, label="First-order moment")
    widest = resistance.max()
    for index, solution in enumerate(solutions, 1):
        if index > 1 and check.case.two_planes:  # each method's moments have a direction of their own
            along: dict[str, Any] = {"color": style.COLOURS[index], "linewidth": 0.8}
            ax.plot(
                *solution.diagram[1::-1] / [[KNM], [KN]],
                label=f"Resistance, for {LABELS[solution.method].lower()}",
                **along,
            )
        if solution.limit != "axial":
            label = (
                f"{LABELS[solution.method]}, up to {'H = ' if check.case.lateral else ''}{solution.capacity_kN:.1f} kN"
            )
            moments, loads = _path(solution, bool(check.case.lateral))
            look = style.series(index) | {"marker": style.MARKERS[index], "markevery": [-1]}
            ax.plot(moments / KNM, loads / KN, label=label, **look)
        if solution.at_load and np.isfinite(solution.at_load).all():
            load, moment = solution.at_load
            drawn = min(moment, _FARTHEST * resistance.max())
            carries, limit = (
                check.runs[solution.method].carries,
                crossing(solution.diagram[1], solution.diagram[0] - load),
            )
            if carries is False and drawn <= limit:  # by the other axis, or by a limit of the method
                start, drawn = drawn, limit + BEYOND * resistance.max()
                words = "It fails in a way that this curve does not show"
                lead_from(ax, (start / KNM, load / KN), (drawn / KNM, load / KN), True, words)
            off = f", off the scale at {moment / KNM:.0f} kNm" if drawn < moment else ""
            label = f"The load by {LABELS[solution.method].lower()}{off}: {VERDICTS[carries]}"
            mark_load(ax, (drawn / KNM, load / KN), carries, label)
            widest = max(widest, drawn)
    ax.set_xlim(0, 1.15 * widest / KNM)
    if axial.min() >= 0:
        ax.set_ylim(bottom=0)
    style.dress(ax, "Resultant moment (kNm)" if check.case.two_planes else "Moment (kNm)", "Axial load (kN)")
    return style.caption(ax, f"{plain(check.name, 36)}: the load's path on the code's diagram")


def capacity_against_length(check: CodeCheck, ax: Axes | None = None) -> Axes:
    """The capacity in the plane of the same column at other lengths, by every method.

    Args:
        check: From `compare.codes`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax, (lengths, curves) = style.axes(ax, (6.3, 5.0)), check.against_length()
    nominal = check.case.design and check.case.design.nominal
    for index, (method, capacities) in enumerate(curves.items(), 1):
        label = f"Rigorous{', nominal' if nominal else ''}" if method == "general" else LABELS[method]
        ax.plot(lengths / 1000, capacities / KN, label=label, **style.series(0 if method == "general" else index))
    ax.axvline(check.case.real_length / 1000, color=style.GREY, linestyle=":", label="The case's length")
    length, best = check.case.real_length / 1000, check.best
    if best.capacity_kN is not None and another_check_governs(best):
        look: dict[str, Any] = {"color": style.PURPLE, "markersize": 22, "markeredgewidth": 2.5}
        ax.plot(length, best.capacity_kN, "_", label=f"The check '{best.governing_check}' governs", **look)
    if check.case.demand:
        own_load(ax, (length, check.case.demand / KN), check.carries)
    ax.set_xlim(left=0)
    if not check.case.sections_only:
        ax.set_ylim(bottom=0)
    style.dress(ax, "Length (m)", "Lateral capacity H (kN)" if check.case.lateral else "Capacity in the plane (kN)")
    return style.caption(ax, f"{plain(check.name, 36)}: capacity against length")
