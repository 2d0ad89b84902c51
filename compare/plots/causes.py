"""The causes of a deviation."""

from typing import Any

from matplotlib.axes import Axes

from compare.core.formatter import force
from compare.plots import style
from compare.plots.style import plain
from compare.studies.causes import Explanation


def waterfall(explanation: Explanation, ax: Axes | None = None) -> Axes:
    """The capacity after each change of the model.

    Args:
        explanation: From `compare.explain`.
        ax: To draw on. By default a new figure.

    Returns:
        The axes.
    """
    rows = [
        (step.name.removeprefix("the ").removeprefix("a "), step.capacity_kN, step.change_percent)
        for step in explanation.steps
    ]
    before = list(range(-1, len(rows) - 1))  # for each row, the one that its change is measured from
    outside, nearest = explanation.reference_kN, explanation.nearest_step
    if outside is not None and nearest:
        name = f"{plain(explanation.reference_name, 16)}, from the nearest"
        rows.append((name, outside, explanation.nearest_percent or 0.0))
        before.append(explanation.steps.index(nearest))
    ax = style.axes(ax, (6.8, 1.5 + 0.36 * len(rows)))
    names, values, changes = zip(*rows, strict=True)
    for row in range(1, len(rows)):
        look: dict[str, Any] = {"color": style.BLUE} if changes[row] < 0 else {"color": style.ORANGE}
        if row == len(explanation.steps):
            look = {"color": "white", "hatch": "///"}
        start = values[before[row]]
        ax.barh(row, values[row] - start, 0.6, start, edgecolor=style.INK, linewidth=0.6, **look)
        ax.plot([start] * 2, [before[row], row], color=style.GREY, linewidth=0.7)
    ax.plot(values, range(len(rows)), "o", color=style.INK, markersize=4)
    ax.set_yticks(range(len(rows)), [name[0].upper() + name[1:] for name in names])
    ax.use_sticky_edges = False
    ax.margins(x=0.05)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.locator_params(axis="x", nbins=4)
    ax.ticklabel_format(axis="x", useOffset=False)
    figures = ax.secondary_yaxis("right")
    labels = [
        force(value) + f"  ({change:+.2f} %)" * (row > 0)
        for row, (value, change) in enumerate(zip(values, changes, strict=True))
    ]
    figures.set_yticks(range(len(rows)), labels)
    figures.tick_params(length=0)
    style.dress(ax, "Capacity (kN)")
    return style.caption(ax, f"{plain(explanation.name, 24)}: step by step")
