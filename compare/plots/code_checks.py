"""A design code's methods, beside the rigorous answer."""

import numpy as np
from matplotlib.axes import Axes

from cases.results.code import CodeSolution
from cases.units import KN, KNM
from compare.plots import style
from compare.plots.style import LABELS, plain
from compare.studies.code_check import CodeCheck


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
    order = axial.argsort()
    ax.plot([0, *first_order[order] / KNM], [0, *axial[order] / KN], ":", color=style.GREY, label="First-order moment")
    for index, solution in enumerate(solutions, 1):
        below = order[axial[order] < solution.capacity]
        loads, moments = (
            np.append(axial[below], solution.capacity),
            np.append(solution.diagram[3, below], solution.last_moment),
        )
        label = f"{LABELS[solution.method]}, up to {solution.capacity_kN:.1f} kN"
        ax.plot(
            [0, *moments / KNM],
            [0, *loads / KN],
            marker=style.MARKERS[index],
            markevery=[-1],
            label=label,
            **style.series(index),
        )
        if solution.values["design_kNm"] is not None and check.case.axial:
            ax.plot(
                solution.values["design_kNm"],
                check.case.axial / KN,
                "*",
                color=style.INK,
                markersize=11,
                label="The case's load",
            )
    ax.set_xlim(0, 1.15 * resistance.max() / KNM)
    ax.set_ylim(bottom=0)
    style.dress(ax, "Moment (kNm)", "Axial load (kN)")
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
    if check.case.axial:
        ax.plot(
            check.case.real_length / 1000,
            check.case.axial / KN,
            "*",
            color=style.INK,
            markersize=11,
            label="The case's load",
        )
    ax.set(xlim=(0, None), ylim=(0, None))
    style.dress(ax, "Length (m)", "Capacity in the plane (kN)")
    return style.caption(ax, f"{plain(check.name, 36)}: capacity against length")
