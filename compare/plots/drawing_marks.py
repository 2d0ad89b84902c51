"""Arrows, dimensions and lettering, which the parts of the drawing share."""

from typing import Any

from matplotlib.axes import Axes

from compare.plots import style

TEXT: dict[str, Any] = {"fontsize": 8.5, "color": style.INK, "ha": "center", "va": "center"}


def _line(ax: Axes, tail: Any, tip: Any, **look: Any) -> None:
    ax.annotate("", tip, tail, arrowprops={"shrinkA": 0, "shrinkB": 0, **look}, annotation_clip=False).set_in_layout(
        False
    )


def arrow(ax: Axes, tail: tuple[float, float], tip: tuple[float, float], colour: str, width: float = 1.0) -> None:
    _line(ax, tail, tip, arrowstyle="-|>", color=colour, linewidth=width, mutation_scale=8 * width)


def dimension(ax: Axes, start: Any, end: Any, label: str, side: int = 1) -> None:
    _line(ax, start, end, arrowstyle="<|-|>", color=style.INK, linewidth=0.6, mutation_scale=6)
    upright = abs(start[0] - end[0]) < abs(start[1] - end[1])
    offset = (7 * side, 0) if upright else (0, -8)
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    ax.annotate(label, middle, offset, textcoords="offset points", rotation=90 * upright, annotation_clip=False, **TEXT)
