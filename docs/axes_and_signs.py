"""Draws the manual's picture of axes, signs and supports."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from compare.plots.style import BLUE, CONCRETE, GREY, INK, VERMILION

Point = tuple[float, float]
HEIGHTS = np.linspace(0, 1, 60)
# Each support's base and top, and the shape in which it buckles.
SUPPORTS = {
    "pinned": ("pin", "pin", np.sin(np.pi * HEIGHTS)),
    "cantilever": ("clamp", "free", 1 - np.cos(np.pi * HEIGHTS / 2)),
    "propped": ("clamp", "pin", HEIGHTS**2 * (1 - HEIGHTS) * 6.75),
    "fixed": ("clamp", "clamp", (1 - np.cos(2 * np.pi * HEIGHTS)) / 2),
    "guided": ("clamp", "slider", (1 - np.cos(np.pi * HEIGHTS)) / 2),
}
TOPS = {"pin": "held, turns", "free": "sways, turns", "clamp": "held, clamped", "slider": "sways, clamped"}


def arrow(ax: Axes, start: Point, end: Point, colour: str = INK, style: str = "-|>") -> None:
    ax.annotate("", end, start, arrowprops={"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0})


def section(ax: Axes) -> None:
    ax.add_patch(Rectangle((-0.3, -0.45), 0.6, 0.9, facecolor=CONCRETE, edgecolor=INK))
    for end, name in (((0.48, 0.0), "x"), ((0.0, 0.64), "y")):
        arrow(ax, (0, 0), end)
        ax.text(end[0] + 0.03, end[1], name, va="center", style="italic", size=11)
    ax.plot([0.17, 0.17, 0], [0, 0.28, 0.28], ":", color=VERMILION)
    ax.plot(0.17, 0.28, "o", color=VERMILION)
    ax.text(0.33, 0.28, "The load, at\ny = eccentricity,\nx = eccentricity_x", color=VERMILION, va="center")
    ax.text(-0.05, 0.5, "moment (Mx) > 0\ncompresses this face", ha="right", color=BLUE)
    ax.text(0.33, -0.25, "moment_y (My) > 0\ncompresses this face", va="center", color=BLUE)
    arrow(ax, (-0.3, -0.53), (0.3, -0.53), GREY, "<->")
    arrow(ax, (-0.38, -0.45), (-0.38, 0.45), GREY, "<->")
    ax.text(0, -0.57, "width", ha="center", va="top")
    ax.text(-0.42, 0, "depth", ha="right", va="center", rotation=90)
    ax.set(xlim=(-0.8, 1.1), ylim=(-0.7, 0.75), title="The section")


def end(ax: Axes, kind: str, x: float, height: float) -> None:
    out = 1 if height else -1
    if kind == "pin":
        corners = [(x, height), (x - 0.05, height + 0.08 * out), (x + 0.05, height + 0.08 * out)]
        ax.add_patch(Polygon(corners, facecolor="white", edgecolor=INK))
    elif kind != "free":
        ax.add_patch(Rectangle((x - 0.12, height), 0.24, 0.05 * out, hatch="////", facecolor="white", edgecolor=INK))
    if kind == "slider":
        arrow(ax, (x - 0.16, height + 0.1), (x + 0.16, height + 0.1), style="<->")


def member(ax: Axes) -> None:
    ax.add_patch(Rectangle((-0.05, 0), 0.1, 1, facecolor=CONCRETE, edgecolor=INK))
    end(ax, "clamp", 0, 0)
    ax.plot(0.3 * SUPPORTS["cantilever"][2], HEIGHTS, "--", color=BLUE)
    ax.text(0.24, 0.68, "deflection > 0", color=BLUE)
    ax.plot([0, 0.14], [1, 1], color=INK)
    arrow(ax, (0.14, 1.25), (0.14, 1), VERMILION)
    ax.text(0.19, 1.14, "axial > 0, at\neccentricity > 0", color=VERMILION, va="center")
    for height in np.linspace(0.15, 0.95, 5):
        arrow(ax, (-0.25, height), (-0.05, height), VERMILION)
    ax.text(-0.28, 0.55, "lateral\nload > 0", color=VERMILION, ha="right", va="center")
    for tip, name in (((0.55, 0.0), "y"), ((0.35, 0.2), "height")):
        arrow(ax, (0.35, 0), tip)
        ax.text(tip[0] + 0.03, tip[1], name, va="center", style="italic")
    ax.set(xlim=(-0.75, 1.0), ylim=(-0.12, 1.33), title="The member")


def supports(ax: Axes) -> None:
    for place, (name, (base, top, shape)) in enumerate(SUPPORTS.items()):
        x = 0.8 * place
        ax.plot([x, x], [0, 1], color=GREY, linewidth=1)
        ax.plot(x + 0.16 * shape, HEIGHTS, color=BLUE, linewidth=2)
        end(ax, base, x, 0)
        end(ax, top, x + 0.16 * shape[-1], 1)
        ax.text(x, -0.14, name, ha="center", va="top", family="monospace", size=10)
        ax.text(x, 1.19, TOPS[top], ha="center", color=GREY)
    ax.set(xlim=(-0.4, 3.6), ylim=(-0.3, 1.35), title="The supports, and what the top does")


if __name__ == "__main__":
    figure = Figure(figsize=(8, 6.4), layout="constrained")
    axes = figure.subplot_mosaic("ab\ncc")
    for key, draw in zip("abc", (section, member, supports), strict=True):
        draw(axes[key])
        axes[key].set_aspect("equal")
        axes[key].set_axis_off()
    figure.savefig(Path(__file__).parent / "images" / "axes-and-signs.png", dpi=100)
