"""How a stated load is marked in every figure: by its verdict. One that fails is never drawn within a limit."""

from typing import Any

from matplotlib.axes import Axes

from compare.plots import style

Point = tuple[float, float]
_LOOKS: dict[bool | None, dict[str, Any]] = {
    True: {"marker": "o", "color": style.BLUE, "markersize": 6.5},
    False: {"marker": "X", "color": style.VERMILION, "markersize": 10, "markeredgecolor": style.INK},
    None: {"marker": "D", "color": style.GREY, "markersize": 6.5, "markerfacecolor": "white"},
}
VERDICTS = {True: "carried", False: "NOT carried", None: "not checked"}
BEYOND = 0.08  # of the diagram's width: how far outside its limit a load is drawn that has no place of its own


def mark_load(ax: Axes, place: Point, carries: bool | None, label: str) -> None:
    ax.plot(*place, linestyle="none", label=label, zorder=5, **_LOOKS[carries])


def lead_from(ax: Axes, start: Point, place: Point, fails: bool, label: str = "") -> None:
    """A line to a load's mark, from where its first-order moment lies."""
    colour, dash = (style.VERMILION, ":") if fails else (style.GREY, "-")
    look: dict[str, Any] = {"marker": "|", "markevery": [0], "markersize": 6, "linewidth": 1.3 if fails else 0.7}
    ax.plot(*zip(start, place, strict=True), color=colour, linestyle=dash, label=label, zorder=4, **look)


def own_load(ax: Axes, place: Point, carries: bool | None, outside: Point | None = None) -> None:
    """The one load of a case. If it fails although it lies within the curves, `outside` is where it is drawn."""
    if carries is False and outside:
        lead_from(ax, place, outside, True, "It fails in a way that these curves do not show")
        place = outside
    if carries is None:
        ax.plot(*place, "*", color=style.INK, markersize=11, label="The case's load", zorder=5)
    elif carries:
        ax.plot(*place, "*", color=style.INK, markersize=11, label="The case's load: carried", zorder=5)
    else:
        mark_load(ax, place, False, f"The case's load: {VERDICTS[False]}")
