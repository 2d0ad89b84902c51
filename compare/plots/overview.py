"""Many cases in one figure."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from cases.units import KN
from compare.core.comparison import Comparison, paired
from compare.plots import style
from compare.plots.style import plain
from compare.verification.laboratory import LabStudy

MAX_CURVES = 8
# For each quantity of a family: the path's columns along x and y with their factors, and the two labels.
_FAMILIES = {
    "load": ("deflection_mm", 1, "load_kN", "Deflection (mm)", "Load (kN)"),
    "neutral_axis": ("strain", 1000, "neutral_axis_mm", style.STRAIN_LABEL, "Depth of the neutral axis (mm)"),
    "concrete_force": ("strain", 1000, "concrete_kN", style.STRAIN_LABEL, "Force in the concrete (kN)"),
    "steel_force": ("strain", 1000, "steel_kN", style.STRAIN_LABEL, "Force in the steel (kN)"),
    "concrete_moment": ("strain", 1000, "concrete_kNm", style.STRAIN_LABEL, "Moment of the concrete (kNm)"),
    "steel_moment": ("strain", 1000, "steel_kNm", style.STRAIN_LABEL, "Moment of the steel (kNm)"),
}
QUANTITIES = tuple(_FAMILIES)


def family(comparisons: Sequence[Comparison], ax: Axes | None = None, quantity: str = "load") -> Axes:
    """The curves of the first eight solved cases.

    Args:
        comparisons: From `compare.run_many`.
        ax: To draw on. By default a new figure.
        quantity: One of `QUANTITIES`.

    Returns:
        The axes.
    """
    x_key, factor, y_key, x_label, y_label = _FAMILIES[quantity]
    ax, solved = style.axes(ax, (6.3, 5.2)), paired(comparisons)
    for index, comparison in enumerate(solved[:MAX_CURVES]):
        colour = style.COLOURS[index % len(style.COLOURS)]
        for solution in comparison.solutions:
            columns, own = solution.path.columns(), solution is comparison.analytic
            look = style.line(solution.method) | {"color": colour, "linewidth": 1.2, "marker": style.MARKERS[index]}
            look |= {"label": plain(comparison.name, 30)} if own else {"markerfacecolor": "none"}
            look["markevery"] = [int(solution.path.load.argmax())]
            ax.plot(factor * columns[x_key], columns[y_key], **look)
        if (entry := comparison.published) and quantity == "load" and "strain" in entry.printed:
            ax.plot(
                entry.printed["deflection_mm"],
                entry.printed["capacity_kN"],
                "x",
                color=style.INK,
                markersize=9,
                label="Printed in the paper",
            )
    ax.plot([], [], "-", color=style.GREY, label="Analytic, peak filled")
    ax.plot([], [], "--", color=style.GREY, label="FE fibre model, peak open")
    if quantity == "neutral_axis":
        ax.set_ylim(0, min(ax.get_ylim()[1], 12 * max((c.case.section.depth for c in solved if c.case), default=1.0)))
    style.dress(ax, x_label, y_label)
    return style.caption(
        ax, f"The first {MAX_CURVES} of {len(solved)} cases" if len(solved) > MAX_CURVES else "Family of curves"
    )


def _verdicts(ax: Axes, comparisons: list[Comparison], x: list[float], y: list[float]) -> None:
    within = np.array([abs(c.deviation_percent or 0) <= c.tolerance_percent for c in comparisons], bool)
    for chosen, shape, colour, label in (
        (within, "o", style.BLUE, "Within"),
        (~within, "X", style.VERMILION, "Outside"),
    ):
        if chosen.any():
            look: dict[str, Any] = {"markerfacecolor": "none" if shape == "o" else colour, "rasterized": len(x) > 2000}
            ax.plot(
                np.array(x)[chosen],
                np.array(y)[chosen],
                shape,
                color=colour,
                markersize=5,
                label=f"{label} the tolerance ({chosen.sum()})",
                **look,
            )


def _diagonal(ax: Axes, values: list[float]) -> Any:
    """The line of equality, on logarithmic axes if the values span more than a decade and a half."""
    low, high = min(values, default=1.0), max(values, default=2.0)
    ends = np.array([low / 1.3, high * 1.3] if high > 30 * low else [0, 1.08 * high])
    if high > 30 * low:
        ax.set(xscale="log", yscale="log")
    ax.plot(ends, ends, color=style.INK, linewidth=0.8, label="Equal")
    ax.set(xlim=ends, ylim=ends, aspect="equal")
    return ends


def parity(comparisons: Sequence[Comparison], ax: Axes | None = None) -> Axes:
    """The FE capacity against the analytic one, with the band of the tolerance and any references.

    Args:
        comparisons: From `compare.run_many`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax, solved = style.axes(ax, (5.4, 5.6)), paired(comparisons)
    x, y = (
        [max(s.capacity / KN, 1e-9) for s in side if s]
        for side in ([c.analytic for c in solved], [c.fem for c in solved])
    )
    outside = [(one, c.reference_kN) for one, c in zip(x, solved, strict=True) if c.reference_kN]
    ends, share = _diagonal(ax, x + y + [value for _, value in outside]), comparisons[0].tolerance_percent / 100
    ax.fill_between(
        ends, ends * max(1 - share, 1e-6), ends * (1 + share), color=style.CONCRETE, label=f"±{100 * share:g} %"
    )
    _verdicts(ax, solved, x, y)
    if outside:
        label = f"Reference ({len(outside)})"
        ax.plot(*np.array(outside).T, "D", color=style.PURPLE, markersize=4, label=label)
    style.dress(ax, "Analytic capacity (kN)", f"{'FE or reference' if outside else 'FE'} capacity (kN)")
    return style.caption(ax, "FE against analytic")


def deviation_slenderness(comparisons: Sequence[Comparison], ax: Axes | None = None) -> Axes:
    """The deviation against the effective length over the radius of gyration.

    Args:
        comparisons: From `compare.run_many`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax, solved = style.axes(ax), paired(comparisons)
    deviations = [c.deviation_percent or 0.0 for c in solved]
    _verdicts(ax, solved, [c.case.slenderness for c in solved if c.case], deviations)
    ax.axhline(0, color=style.INK, linewidth=0.8)
    tolerance = comparisons[0].tolerance_percent
    if tolerance < 3 * max(map(abs, deviations), default=0):
        for side in (1, -1):
            ax.axhline(
                side * tolerance, color=style.GREY, linestyle="--", linewidth=1, label=f"Tolerance, ±{tolerance:g} %"
            )
    ax.set_xlim(left=0)
    style.dress(ax, "Slenderness, effective length over radius of gyration (-)", "Deviation of FE from analytic (%)")
    return style.caption(ax, "Deviation against slenderness")


def lab_scatter(study: LabStudy, ax: Axes | None = None) -> Axes:
    """Measured against predicted peak moments, failure loads or peak lateral forces.

    Args:
        study: From `compare.lab`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    ax = style.axes(ax, (5.4, 5.6))
    y, x = ([r.values[side] or 0.0 for r in study.results if r.ratio] for side in (0, 1))
    ends = _diagonal(ax, x + y)
    if study.mean:
        scatter = "" if study.coefficient_of_variation is None else f", CoV {study.coefficient_of_variation:.3f}"
        ax.plot(
            ends,
            study.mean * ends,
            "--",
            color=style.VERMILION,
            linewidth=1,
            label=f"Mean ratio {study.mean:.3f}{scatter}",
        )
    ax.plot(x, y, "o", color=style.BLUE, markerfacecolor="none", markersize=5, label=f"{len(x)} tests")
    what = "failure load (kN)" if study.eccentric else "peak moment (kNm)"
    if study.lateral:
        what = "peak lateral force (kN)"
    style.dress(ax, f"Predicted {what}", f"Measured {what}")
    return style.caption(ax, f"Laboratory tests against {study.materials} materials")


def lab_slenderness(study: LabStudy, ax: Axes | None = None) -> Axes:
    """Test over prediction against slenderness, for eccentric tests and cantilevers, with a mark for each series.

    Args:
        study: From `compare.lab`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    series = study.by_series()
    if not series or len(series) > 24 or not all(result.series for result in study.results):
        series = {"Tests": study}
    ax = style.axes(ax, (6.3, 4.4 + 0.1 * len(series)))
    for index, (name, part) in enumerate(series.items()):
        points = np.array([(r.slenderness, r.ratio) for r in part.results if r.ratio]).reshape(-1, 2)
        look: dict[str, Any] = {"color": style.COLOURS[index % 7], "marker": style.MARKERS[index % 8], "markersize": 5}
        ax.plot(*points.T, linestyle="none", markerfacecolor="none", label=plain(name, 34), **look)
    ax.axhline(1, color=style.INK, linewidth=0.8)
    ax.set_xlim(left=0)
    tests, length = ("Pushed cantilevers", "twice the length") if study.lateral else ("Eccentric tests", "length")
    style.dress(ax, f"Slenderness, {length} over radius of gyration (-)", "Test over prediction (-)")
    return style.caption(ax, f"{tests} against {study.materials} materials")
